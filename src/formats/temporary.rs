//! Keeps the process from exiting on a signal while it has a temporary file, or another program running.

use std::sync::{PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

static IN_USE: RwLock<()> = RwLock::new(());

/// Hold this from before a temporary thing is made until it is gone. A thread may hold only one at a time.
pub(crate) fn in_use() -> RwLockReadGuard<'static, ()> {
    IN_USE.read().unwrap_or_else(PoisonError::into_inner)
}

/// Waits until every temporary thing is gone. While this is held, no other is made.
pub(crate) fn all_gone() -> RwLockWriteGuard<'static, ()> {
    IN_USE.write().unwrap_or_else(PoisonError::into_inner)
}
