//! Progress and warnings on standard error, and a listener that takes them in its place.

use std::cell::OnceCell;

/// Stands in for the standard macro throughout the crate. That one panics when the reader has gone, as `head` does, and
/// no work may be lost for want of a message.
macro_rules! eprintln {
    ($($argument:tt)*) => {{
        let line = format!($($argument)*) + "\n";
        if !$crate::messages::is_heard($crate::messages::Message::Remark, &line) {
            let line = $crate::screen::wrapped(&line, $crate::screen::stderr_width());
            let _ = std::io::Write::write_all(&mut std::io::stderr(), line.as_bytes());
        }
    }};
}

/// Text that a command would write.
pub enum Message {
    /// Results, for standard output.
    Output(String),
    /// Progress or a warning, for standard error.
    Remark(String),
}

type Listener = Box<dyn Fn(Message)>;

thread_local!(static LISTENER: OnceCell<Listener> = const { OnceCell::new() });

/// From here on, what this thread would write goes to the listener. A thread keeps its first.
pub fn listen(listener: impl Fn(Message) + 'static) {
    LISTENER.with(|place| drop(place.set(Box::new(listener))));
}

pub(crate) fn has_listener() -> bool {
    LISTENER.with(|listener| listener.get().is_some())
}

/// Gives the text to this thread's listener, and says whether there is one.
pub(crate) fn is_heard(kind: fn(String) -> Message, text: &str) -> bool {
    LISTENER.with(|listener| listener.get().map(|listener| listener(kind(text.to_owned()))).is_some())
}
