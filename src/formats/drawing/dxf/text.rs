//! A DXF file's bytes as text: code pages, and the binary form.

use std::fmt::Write;
use std::path::Path;

use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8, WINDOWS_1252};

use crate::formats::Error;

const BINARY_MARK: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";
/// The header names its code page this near the start.
const HEADER_BYTES: usize = 4096;

pub(in crate::formats::drawing) fn is_binary(bytes: &[u8]) -> bool {
    bytes.starts_with(BINARY_MARK)
}

/// Whether the text begins a section, after any comments.
pub(in crate::formats::drawing) fn is_dxf(text: &str) -> bool {
    let lines = text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
    let is_comment_first = lines.clone().next() == Some("999");
    let lines: Vec<&str> = lines.take(if is_comment_first { usize::MAX } else { 2 }).collect();
    lines.windows(2).any(|pair| pair[0].parse() == Ok(0) && pair[1].eq_ignore_ascii_case("SECTION"))
}

pub(in crate::formats::drawing) fn decode(bytes: &[u8], path: &Path) -> Result<String, Error> {
    if let Some(pairs) = bytes.strip_prefix(BINARY_MARK) {
        return from_binary(pairs, code_page(bytes).unwrap_or(WINDOWS_1252));
    }
    match code_page(bytes).filter(|_| std::str::from_utf8(bytes).is_err()) {
        Some(encoding) => crate::formats::text::decode(encoding.decode(bytes).0.as_bytes(), path),
        None => crate::formats::text::decode(bytes, path),
    }
}

/// Before AutoCAD 2007, names are in the Windows code page that `$DWGCODEPAGE` gives.
fn code_page(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(HEADER_BYTES)]).to_uppercase();
    let number: String = head.split_once("ANSI_")?.1.chars().take_while(char::is_ascii_digit).collect();
    match number.as_str() {
        "932" => Some(SHIFT_JIS),
        "936" => Some(GBK),
        "949" => Some(EUC_KR),
        "950" => Some(BIG5),
        _ => Encoding::for_label(format!("windows-{number}").as_bytes()),
    }
}

/// A group's code tells how its value is stored.
fn from_binary(mut bytes: &[u8], code_page: &'static Encoding) -> Result<String, Error> {
    fn take<const N: usize>(bytes: &mut &[u8]) -> Option<[u8; N]> {
        bytes.split_off(..N)?.try_into().ok()
    }
    let total = bytes.len() + BINARY_MARK.len();
    // The first code is 0. It takes one byte up to Release 12, and two after.
    let has_short_codes = bytes.get(1) != Some(&0);
    let pair = |bytes: &mut &[u8]| {
        let code = match has_short_codes.then(|| take::<1>(bytes)) {
            Some(Some([code])) if code != u8::MAX => u16::from(code),
            _ => u16::from_le_bytes(take(bytes)?),
        };
        let value = match code {
            10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => {
                format!("{:?}", f64::from_le_bytes(take(bytes)?))
            }
            60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => {
                i16::from_le_bytes(take(bytes)?).to_string()
            }
            90..=99 | 420..=429 | 440..=459 | 1071 => i32::from_le_bytes(take(bytes)?).to_string(),
            160..=169 => i64::from_le_bytes(take(bytes)?).to_string(),
            290..=299 => take::<1>(bytes)?[0].to_string(),
            310..=319 | 1004 => {
                let [length] = take(bytes)?;
                bytes.split_off(..usize::from(length)).map(|_| String::new())?
            }
            _ => {
                let length = bytes.iter().position(|&byte| byte == 0)?;
                let text = &bytes.split_off(..=length)?[..length];
                let encoding = if std::str::from_utf8(text).is_ok() { UTF_8 } else { code_page };
                encoding.decode(text).0.replace(['\n', '\r'], " ")
            }
        };
        Some((code, value))
    };
    let mut text = String::new();
    while !bytes.is_empty() && !text.ends_with("\n0\nEOF\n") {
        let place = total - bytes.len();
        let (code, value) = pair(&mut bytes).ok_or_else(|| {
            Error::new(format!("the binary DXF breaks off at byte {place}"), "save or copy it again, best as ASCII DXF")
        })?;
        let _ = writeln!(text, "{code}\n{value}");
    }
    Ok(text)
}
