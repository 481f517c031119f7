//! A limit on the bytes that one kind of picture may take, so that the page of a large study still opens quickly.

use maud::Markup;

/// The bytes that are left. None, once a piece has not fitted.
pub(super) struct Room(Option<usize>);

impl Room {
    pub fn of(bytes: usize) -> Room {
        Room(Some(bytes))
    }

    /// The piece, if it and all before it fit.
    pub fn take(&mut self, piece: impl FnOnce() -> Markup) -> Option<Markup> {
        let (left, piece) = (self.0?, piece());
        self.0 = left.checked_sub(piece.0.len());
        self.0.map(|_| piece)
    }

    pub fn is_full(&self) -> bool {
        self.0.is_none()
    }
}
