//! Progress and warnings on standard error.

/// Stands in for the standard macro throughout the crate. That one panics when the reader has gone, as `head` does, and
/// no work may be lost for want of a message.
macro_rules! eprintln {
    ($($argument:tt)*) => {{
        let line = format!($($argument)*) + "\n";
        let _ = std::io::Write::write_all(&mut std::io::stderr(), line.as_bytes());
    }};
}
