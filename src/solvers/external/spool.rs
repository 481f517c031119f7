//! A program's output on its way to the verifier, with the time at which each piece came.
//!
//! It waits in a file without a name. So the program need not wait for the verifier, and memory does not grow.

use std::fs::File;
use std::io;
use std::os::unix::fs::FileExt;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::search::Moment;

/// A program that is this many bytes ahead must wait after all, or it could fill the disk.
const MOST_BYTES: u64 = 256 << 20;
/// Each piece begins with its two times and its length.
type Header = [[u8; 8]; 3];
const HEADER_BYTES: u64 = size_of::<Header>() as u64;

pub(super) struct Spool {
    file: File,
    state: Mutex<State>,
    changed: Condvar,
}

#[derive(Default)]
struct State {
    read: u64,
    written: u64,
    is_closed: bool,
}

pub(super) enum Taken {
    Piece(Moment, Vec<u8>),
    NothingYet,
    End,
}

impl Spool {
    pub fn new() -> io::Result<Spool> {
        Ok(Spool { file: tempfile::tempfile()?, state: Mutex::default(), changed: Condvar::new() })
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn is_full(&self) -> bool {
        self.state().written >= MOST_BYTES
    }

    pub fn put(&self, moment: Moment, bytes: &[u8]) -> io::Result<()> {
        let header: Header =
            [moment.seconds.to_ne_bytes(), moment.cpu_seconds.to_ne_bytes(), (bytes.len() as u64).to_ne_bytes()];
        let (record, mut state) = ([header.as_flattened(), bytes].concat(), self.state());
        self.file.write_all_at(&record, state.written)?;
        state.written += record.len() as u64;
        self.changed.notify_one();
        Ok(())
    }

    pub fn close(&self) {
        self.state().is_closed = true;
        self.changed.notify_one();
    }

    /// The next piece, if it comes within this time.
    pub fn take(&self, patience: Duration) -> io::Result<Taken> {
        let is_idle = |state: &mut State| state.written == 0 && !state.is_closed;
        let (state, _) =
            self.changed.wait_timeout_while(self.state(), patience, is_idle).unwrap_or_else(PoisonError::into_inner);
        if state.written == 0 {
            return Ok(if state.is_closed { Taken::End } else { Taken::NothingYet });
        }
        // Only this thread moves `read`, so the writer need not wait while the file is read.
        let (start, mut header) = (state.read, Header::default());
        drop(state);
        self.file.read_exact_at(header.as_flattened_mut(), start)?;
        let [seconds, cpu_seconds, length] = header;
        let mut bytes = vec![0; u64::from_ne_bytes(length) as usize];
        self.file.read_exact_at(&mut bytes, start + HEADER_BYTES)?;
        let mut state = self.state();
        state.read += HEADER_BYTES + bytes.len() as u64;
        if state.read == state.written {
            (state.read, state.written) = (0, 0);
        }
        let moment = Moment { seconds: f64::from_ne_bytes(seconds), cpu_seconds: f64::from_ne_bytes(cpu_seconds) };
        Ok(Taken::Piece(moment, bytes))
    }
}
