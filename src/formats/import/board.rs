//! A file's boards or bins. Only the chosen one counts, with its faults and its losses.

use super::{Notes, Options, Sheet};
use crate::formats::Error;

pub(super) struct Board {
    pub sheet: Result<Sheet, Error>,
    pub notes: Notes,
    pub is_in_stock: bool,
}

impl Board {
    pub fn plain(sheet: Sheet) -> Board {
        Board { sheet: Ok(sheet), notes: Notes::default(), is_in_stock: true }
    }
}

/// The board that `options` names, or the only one in stock. Adds its notes, unless another container replaces it.
pub(super) fn pick(mut boards: Vec<Board>, options: &Options, notes: &mut Notes) -> Result<Sheet, Error> {
    if let Some(height) = options.strip {
        return Ok(Sheet::Strip(height));
    }
    let count = boards.len();
    let in_stock: Vec<usize> = (1..=count).filter(|number| boards[number - 1].is_in_stock).collect();
    let only = if count == 1 { Some(1) } else { in_stock.first().copied().filter(|_| in_stock.len() == 1) };
    let board = match options.board.or(only) {
        Some(number) if (1..=count).contains(&number) => boards.swap_remove(number - 1),
        _ if count == 0 => {
            return Err(Error::new(
                "the file has no container",
                "set `rectangle`, `circle`, `strip` or `smallest`, as in --rectangle 2440x1220, --circle 50, \
                 --strip 1500 or --smallest square",
            ));
        }
        _ => {
            return Err(Error::new(
                format!("the file has {count} kinds of board, and an instance has one container"),
                format!("set `board` (--board) to a number from 1 to {count}"),
            ));
        }
    };
    if !options.replaces_container() {
        notes.losses.extend(board.notes.losses);
        notes.unread.extend(board.notes.unread);
        if !board.is_in_stock {
            notes.remarks.push("the container is a bin whose stock is 0, which jagua-rs would not use".to_owned());
        }
    }
    board.sheet
}
