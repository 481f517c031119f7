//! A message of the TOML library as a problem in plain words, and a remedy that fits the mistake.

use crate::model::{Invalid, unknown};

/// A mistake, and what can be known about the file that it is in.
pub(super) struct Mistake<'a> {
    pub message: &'a str,
    pub text: &'a str,
    pub offset: usize,
    /// The library's message on another text of the same kind of file.
    pub message_on: &'a dyn Fn(&str) -> Option<String>,
}

const PLAIN_WORDS: [(&str, &str); 9] = [
    ("expected f64", "expected a number"),
    ("expected u64", "expected a whole number, 0 or more"),
    ("expected usize", "expected a whole number, 0 or more"),
    ("expected a sequence", "expected a list in [brackets]"),
    ("expected a string", "expected a text in \"quotes\""),
    ("expected a boolean", "expected true or false"),
    ("expected a map", "expected a table"),
    ("type: map", "type: table"),
    ("type: sequence", "type: list"),
];

/// The words in backticks.
fn quoted(message: &str) -> impl Iterator<Item = &str> {
    message.split('`').skip(1).step_by(2)
}

/// The name in a line such as `[name]`, and whether its brackets are double.
fn header(line: &str) -> Option<(&str, bool)> {
    let name = line.trim().strip_prefix('[')?.trim_start_matches('[').split([']', '.']).next()?.trim();
    name.starts_with(char::is_alphabetic).then_some((name, line.trim().starts_with("[[")))
}

/// For a message of the TOML library or of serde, where there is no text to look at.
pub(crate) fn explain(message: &str, general_remedy: &str) -> Invalid {
    let mut words = quoted(message);
    for (prefix, what) in [("unknown field", "key"), ("unknown variant", "choice")] {
        if message.starts_with(prefix) {
            return unknown(what, words.next().unwrap_or(""), words);
        }
    }
    if message.starts_with("missing field") {
        let key = words.next().unwrap_or("");
        return Invalid::new(format!("the key `{key}` is missing"), format!("add `{key} = ...` to this table"));
    }
    let problem = PLAIN_WORDS.iter().fold(message.trim().to_owned(), |text, (term, words)| text.replace(term, words));
    match problem.split_once("expected struct") {
        Some((start, _)) => Invalid::new(format!("{start}expected a table"), general_remedy),
        None => Invalid::new(problem, general_remedy),
    }
}

impl Mistake<'_> {
    pub fn explain(&self) -> Invalid {
        const GENERAL: &str = "correct this line: text goes in straight \"quotes\", and decimals take a point";
        let (mut words, mut invalid) = (quoted(self.message), explain(self.message, GENERAL));
        if self.message.starts_with("unknown field") {
            return self.unknown_key(words.next().unwrap_or(""), &words.collect::<Vec<_>>());
        } else if invalid.remedy == GENERAL
            && let Some(remedy) = self.for_type(&invalid.problem).or_else(|| self.for_syntax().map(str::to_owned))
        {
            invalid.remedy = remedy;
        }
        self.wrong_brackets().unwrap_or(invalid)
    }

    /// The text above the mistake's line, and that line.
    fn place(&self) -> (&str, &str) {
        let start =
            self.text[..self.text.floor_char_boundary(self.offset)].rfind('\n').map_or(0, |newline| newline + 1);
        (&self.text[..start], self.text[start..].lines().next().unwrap_or("").trim())
    }

    /// The keys that may follow this header. The types alone know them, and name them when they meet another.
    fn keys_under(&self, header: &str) -> Option<Vec<String>> {
        let message = (self.message_on)(&format!("{header}\n'?' = 0"))?;
        message.starts_with("unknown field `?`").then(|| quoted(&message).skip(1).map(str::to_owned).collect())
    }

    /// The header that starts the table of this name, and its keys.
    fn header_of(&self, name: &str) -> Option<(String, Vec<String>)> {
        let headers = [format!("[{name}]"), format!("[[{name}]]")];
        headers.into_iter().find_map(|header| self.keys_under(&header).map(|keys| (header, keys)))
    }

    /// It may be a good key in the wrong place.
    fn unknown_key(&self, key: &str, known: &[&str]) -> Invalid {
        let (mut invalid, top) = (unknown("key", key, known), self.keys_under("").unwrap_or_default());
        let ((above, line), has_key) = (self.place(), |keys: &[String]| keys.iter().any(|it| it == key));
        let starts_line = line.strip_prefix(key).is_some_and(|rest| rest.trim_start().starts_with(['=', '.']));
        let homes = top.iter().filter_map(|name| self.header_of(name)).filter(|(_, keys)| has_key(keys));
        let homes: Vec<String> = homes.map(|(header, _)| header).collect();
        let is_slip = invalid.remedy.starts_with("did you mean");
        let open = above.lines().rev().find_map(header).map(|(name, _)| name);
        let advice = if header(line).is_some_and(|(name, _)| name == key)
            && let Some(home) = homes.iter().find(|home| Some(home.trim_matches(['[', ']'])) == open)
        {
            Some(format!("it belongs to {home}, so write [{}.{key}]", home.trim_matches(['[', ']'])))
        } else if !starts_line {
            None
        } else if has_key(&top) && above.lines().any(|line| header(line).is_some()) {
            Some(
                "move this line above the first [table], since all below a table's header belongs to that table"
                    .to_owned(),
            )
        } else if let [home] = homes.as_slice() {
            Some(format!("move this line under {home}"))
        } else {
            (known.contains(&"params") && !is_slip).then(|| format!("write a parameter as `params.{key} = ...`"))
        };
        invalid.remedy = match advice {
            Some(advice) if is_slip => format!("{advice}; or {}", invalid.remedy),
            Some(advice) => format!("{advice}; here the keys are {}", known.join(", ")),
            None => invalid.remedy,
        };
        invalid
    }

    fn wrong_brackets(&self) -> Option<Invalid> {
        let line = self.place().1;
        let (name, is_double) = header(line)
            .filter(|_| self.message.starts_with("invalid type") || self.message.starts_with("duplicate key"))?;
        let right = self.header_of(name)?.0;
        // A header such as [solvers.params] is right below a [[solvers]].
        let is_part = line.contains('.') && self.text.contains(&right);
        let (problem, remedy) = match (is_double, right.starts_with("[[")) {
            _ if is_part => return None,
            (false, true) => {
                ("is a list of tables", format!("write {right}, with double brackets, above each of them"))
            }
            (true, false) => ("is one table", format!("write {right}, with single brackets")),
            _ => return None,
        };
        Some(Invalid::new(format!("`{name}` {problem}"), remedy))
    }

    /// For sound TOML that holds the wrong kind of value, or one twice.
    fn for_type(&self, problem: &str) -> Option<String> {
        if problem.starts_with("duplicate key") {
            return Some("it is set above already; keep one of the two".to_owned());
        }
        let ((above, line), (found, wanted)) = (self.place(), problem.split_once("expected ")?);
        if !(found.is_empty() || found.starts_with("invalid type")) {
            return None;
        }
        let key = line.split('=').next()?.trim();
        let table = self.header_of(key).filter(|_| !above.lines().any(|line| header(line).is_some()));
        let is_text = found.contains("string");
        Some(match (table, header(line)) {
            (Some((header, keys)), _) => {
                format!("write {header} on a line, and below it keys such as `{} = ...`", keys.first()?)
            }
            (_, Some((name, _))) if !line.contains('.') => {
                format!("this is no table: write `{name} = ...` above the first [table]")
            }
            (_, Some((_, true))) if wanted.starts_with("a table") => "write it with single brackets".to_owned(),
            _ if wanted.starts_with("a list") && key == "command" => {
                "write each word apart: [\"python3\", \"my.py\"]".to_owned()
            }
            _ if wanted.starts_with("a list") && line.contains('[') => {
                "put each point or entry in brackets of its own, as in [[0, 0], [1, 0]]".to_owned()
            }
            _ if wanted.starts_with("a list") => "put the values in [brackets], with commas between them".to_owned(),
            _ if wanted.starts_with("a table") => "write a table as { key = value }".to_owned(),
            _ if wanted.starts_with("a text") => "put it in \"quotes\"".to_owned(),
            _ if wanted.starts_with("true") => "write true or false, without quotes".to_owned(),
            _ if wanted.contains("number") && is_text => "write only the number, without quotes or a unit".to_owned(),
            _ if wanted.starts_with("a whole number") => "write digits only, such as 10 or 1_000".to_owned(),
            _ if wanted.starts_with("a number") => "write one number, such as 2.5".to_owned(),
            _ => return None,
        })
    }

    /// For text that is no TOML. It may follow the habits of another language.
    fn for_syntax(&self) -> Option<&'static str> {
        let (line, says) = (self.place().1, |words: &str| self.message.contains(words));
        if says("numbers, found") {
            return Some("count the commas: they part the numbers, and decimals take a point");
        } else if toml::de::DeTable::parse(self.text).is_ok() {
            return Some("give a value of the kind that is expected");
        }
        let value = line.split_once('=').map(|(_, value)| value.split('#').next().unwrap_or("").trim());
        let starts = |test: fn(char) -> bool| value.is_some_and(|value| value.starts_with(test));
        let is_number = starts(|letter| letter.is_ascii_digit());
        Some(match value {
            _ if line.starts_with("//") || line.starts_with([';', '%']) => "start a comment with #",
            _ if says("missing comma") => "put a comma between two values, and close each list with ]",
            _ if says("unclosed") => "close each bracket that is opened",
            _ if says("escape") => "write a path with /, or put it in 'single quotes', where \\ is a plain letter",
            _ if says("invalid basic string") || says("invalid literal string") => "close the quotes on the same line",
            _ if says("invalid boolean") => "write true or false, in small letters",
            _ if says("mantissa") || says("fraction") => "write a digit on each side of the point, such as 0.5",
            _ if line.contains(['“', '”', '‘', '’']) => {
                "use straight \"quotes\"; a word processor has curled these"
            }
            None if says("key") => "write each setting as `key = value`",
            Some("") => "give a value after the =, on the same line",
            Some(value) if value.starts_with('{') && value.contains(':') => {
                "write { key = value }, with = and no colon"
            }
            Some(value) if value.starts_with('(') || value.starts_with("[(") => "put a list in [square brackets]",
            Some(value) if is_number && value.contains(',') => {
                "write a decimal as 2.5, a thousand as 1_000, and a list as [2, 5]"
            }
            Some(_) if is_number => "write only the number, without a unit or arithmetic; a text goes in \"quotes\"",
            Some(_) if says("must be quoted") => "put each text in straight \"quotes\"",
            _ => return None,
        })
    }
}
