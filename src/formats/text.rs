//! The one place where users' files become text.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Error;

const MAX_FILE_BYTES: u64 = 64 << 20;
/// What messages call it.
pub(crate) const STANDARD_INPUT: &str = "standard input";

/// A file's bytes, within the size limit.
pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, Error> {
    read_limited(File::open(path), path)
}

/// The text on standard input, read as a file's is.
pub(crate) fn read_standard_input() -> Result<String, Error> {
    let name = Path::new(STANDARD_INPUT);
    decode(&read_limited(Ok(std::io::stdin()), name)?, name)
}

fn read_limited(source: std::io::Result<impl Read>, path: &Path) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let read = source.and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes));
    if read.map_err(|cause| Error::io("read the file", path, &cause))? as u64 > MAX_FILE_BYTES {
        return Err(
            Error::new("the file is larger than the limit of 64 MiB", "split it or make it smaller").in_file(path)
        );
    }
    Ok(bytes)
}

/// A file's text, whatever its encoding, with every line ending in `\n`.
pub(crate) fn read_text(path: &Path) -> Result<String, Error> {
    decode(&read_bytes(path)?, path)
}

/// The same for bytes that are already read. `path` is for messages.
pub(super) fn decode(bytes: &[u8], path: &Path) -> Result<String, Error> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
    let Some(text) = text.filter(|text| !text.contains('\0')) else {
        return Err(
            Error::new("the file is not text in an encoding that packbench knows", "save it as UTF-8").in_file(path)
        );
    };
    if encoding == WINDOWS_1252 {
        eprintln!(
            "warning: {} is not UTF-8, so it is read as Windows-1252; if names look wrong, save it as UTF-8",
            path.display()
        );
    }
    // Some tools add a second byte-order mark, or the end-of-file byte of DOS.
    Ok(text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}').replace("\r\n", "\n").replace('\r', "\n"))
}

/// Our formats are mostly ASCII, so UTF-16 shows in every other byte being zero.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let mostly_zero =
        |parity: usize| 4 * bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count() > bytes.len();
    if mostly_zero(1) {
        UTF_16LE
    } else if mostly_zero(0) {
        UTF_16BE
    } else if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(bytes: &[u8]) -> Result<String, Error> {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(file.path(), bytes).unwrap();
        read_text(file.path())
    }

    #[test]
    fn every_common_encoding_gives_the_same_text() {
        let little = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
        let big = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>();
        let (plain, marked) = ("a = 'é'\r\n", "\u{feff}a = 'é'\r\n");
        for bytes in [
            plain.into(),
            marked.into(),
            little(plain),
            little(marked),
            big(plain),
            big(marked),
            b"a = '\xe9'\r".to_vec(),
        ] {
            assert_eq!(decoded(&bytes).unwrap(), "a = 'é'\n", "{bytes:?}");
        }
    }

    #[test]
    fn binary_files_are_refused() {
        assert!(decoded(b"PK\x03\x04\x14\x00\x06\x08 and so on").unwrap_err().to_string().contains("save it as UTF-8"));
    }
}
