//! Cuts a stream of bytes into JSON values, wherever its pieces happen to end.
//!
//! serde_json can read values one after another, but would read an unfinished one anew with each piece.

const BYTE_ORDER_MARK: [u8; 3] = [0xef, 0xbb, 0xbf];

#[derive(Default)]
pub(super) struct Splitter {
    /// The value that has begun.
    value: Vec<u8>,
    depth: usize,
    is_in_string: bool,
    is_escaped: bool,
}

impl Splitter {
    /// Takes bytes up to the end of the next value, and gives that. Text that begins with no bracket ends with its line.
    pub fn next(&mut self, bytes: &mut &[u8]) -> Option<String> {
        if self.value.is_empty() {
            let is_filler = |byte: &&u8| byte.is_ascii_whitespace() || BYTE_ORDER_MARK.contains(byte);
            *bytes = &bytes[bytes.iter().take_while(is_filler).count()..];
        }
        let end = match self.value.first().or(bytes.first())? {
            b'{' | b'[' => bytes.iter().position(|&byte| self.closes(byte)),
            _ => bytes.iter().position(|&byte| byte == b'\n'),
        };
        let (taken, rest) = bytes.split_at(end.map_or(bytes.len(), |end| end + 1));
        self.value.extend(taken);
        *bytes = rest;
        end.map(|_| self.rest())
    }

    /// Whether this byte closes the outermost bracket.
    fn closes(&mut self, byte: u8) -> bool {
        match byte {
            _ if self.is_escaped => self.is_escaped = false,
            b'"' => self.is_in_string = !self.is_in_string,
            b'\\' => self.is_escaped = self.is_in_string,
            b'{' | b'[' if !self.is_in_string => self.depth += 1,
            b'}' | b']' if !self.is_in_string => self.depth -= 1,
            _ => {}
        }
        self.depth == 0
    }

    /// How many bytes the unfinished value has.
    pub fn length(&self) -> usize {
        self.value.len()
    }

    /// Takes the unfinished value.
    pub fn rest(&mut self) -> String {
        let bytes = std::mem::take(self).value;
        String::from_utf8(bytes).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_values_are_the_same_wherever_the_pieces_end() {
        let values = [r#"{"a": "}\"é{\\", "b": [{}]}"#, "{\r\n  \"c\": 1\r\n}", "[1]", "{}", "done {\n"];
        let stream =
            format!("\u{feff}{}\r\n{}{} \t{}\n\n{}{{\"cut", values[0], values[1], values[2], values[3], values[4]);
        for size in 1..=stream.len() {
            let (mut splitter, mut found) = (Splitter::default(), Vec::new());
            for mut piece in stream.as_bytes().chunks(size) {
                found.extend(std::iter::from_fn(|| splitter.next(&mut piece)));
            }
            assert_eq!((found, splitter.rest()), (values.map(str::to_owned).to_vec(), "{\"cut".to_owned()));
        }
    }
}
