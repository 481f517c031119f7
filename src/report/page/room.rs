//! Limits on the bytes that pictures may take, so that the page of a large study still opens quickly.

use base64::prelude::{BASE64_STANDARD, Engine};
use maud::{Markup, html};

use crate::report::deflate::deflated;

/// For one kind of picture in the instances' views.
const PLAIN_BYTES: usize = 4 << 20;
const PACKED_BYTES: usize = 8 << 20;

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

/// The first pieces go in as they are. The next are compressed, for the script to unpack, and the last are left out.
pub(super) struct Shelf {
    plain: Room,
    packed: Room,
    /// What the pieces are, which is also the name of the folder that has them all.
    folder: &'static str,
}

impl Shelf {
    pub fn of(folder: &'static str) -> Shelf {
        Shelf { plain: Room::of(PLAIN_BYTES), packed: Room::of(PACKED_BYTES), folder }
    }

    pub fn take(&mut self, piece: impl Fn() -> Markup) -> Markup {
        let note = |packed: Option<String>| {
            html! { p.note data-packed=[packed] { "This instance's " (self.folder) " are in the folder " (self.folder) "/." } }
        };
        let packed = || note(Some(BASE64_STANDARD.encode(deflated(piece().0.as_bytes()))));
        self.plain.take(&piece).or_else(|| self.packed.take(packed)).unwrap_or_else(|| note(None))
    }
}
