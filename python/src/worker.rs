//! Long work runs on a thread of its own. The caller waits without the GIL, and lets Python's signal handlers run.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use packbench::bindings::{self, Message};
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;

use crate::errors::log;

const BETWEEN_LOOKS: Duration = Duration::from_millis(20);
/// That of the command's main thread.
const STACK: usize = 8 << 20;

/// For work that cannot stop early. Ctrl-C leaves it to end by itself. Also gives what it prints.
pub fn compute<T: Send + 'static>(py: Python, work: impl FnOnce() -> T + Send + 'static) -> PyResult<(T, String)> {
    let mut worker = Worker::start(work)?;
    worker.wait(py)?;
    Ok(worker.finish())
}

/// For work that makes runs. Ctrl-C stops them and waits for what must be stored; a second one waits no longer.
pub fn search<T: Send + 'static>(py: Python, work: impl FnOnce() -> T + Send + 'static) -> PyResult<T> {
    let search = Arc::new(Search::begin(py)?);
    let shared = Arc::clone(&search);
    let mut worker = Worker::start(move || {
        let _under_way = shared;
        work()
    })?;
    if let Err(interruption) = worker.wait(py) {
        bindings::set_interrupted(true);
        worker.wait(py)?;
        return Err(interruption);
    }
    // The request to stop reaches every thread's runs, and one that it cut short must not pass for whole.
    if bindings::is_interrupted() {
        return Err(PyKeyboardInterrupt::new_err("a search in another thread was interrupted"));
    }
    Ok(worker.finish().0)
}

/// A search under way. A request to stop stands until the last of them has ended.
struct Search;

fn searches_under_way() -> MutexGuard<'static, usize> {
    static COUNT: Mutex<usize> = Mutex::new(0);
    COUNT.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Search {
    fn begin(py: Python) -> PyResult<Search> {
        loop {
            let mut count = searches_under_way();
            if !bindings::is_interrupted() {
                *count += 1;
                return Ok(Search);
            }
            drop(count);
            py.detach(|| thread::sleep(BETWEEN_LOOKS));
            py.check_signals()?;
        }
    }
}

impl Drop for Search {
    fn drop(&mut self) {
        let mut count = searches_under_way();
        *count -= 1;
        if *count == 0 {
            bindings::set_interrupted(false);
        }
    }
}

struct Worker<T> {
    thread: JoinHandle<T>,
    /// It closes when the thread ends.
    messages: Receiver<Message>,
    output: String,
}

impl<T: Send + 'static> Worker<T> {
    fn start(work: impl FnOnce() -> T + Send + 'static) -> PyResult<Worker<T>> {
        let (sender, messages) = mpsc::channel();
        let thread = thread::Builder::new().stack_size(STACK).spawn(move || {
            bindings::listen(move |message| drop(sender.send(message)));
            work()
        })?;
        Ok(Worker { thread, messages, output: String::new() })
    }

    /// Returns when the thread has ended, or a signal's handler has raised an exception.
    fn wait(&mut self, py: Python) -> PyResult<()> {
        loop {
            let messages = &mut self.messages;
            match py.detach(move || messages.recv_timeout(BETWEEN_LOOKS)) {
                Ok(Message::Output(text)) => self.output += &text,
                Ok(Message::Remark(line)) => log(py, &line)?,
                Err(RecvTimeoutError::Timeout) => py.check_signals()?,
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
            }
        }
    }

    fn finish(self) -> (T, String) {
        (self.thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), self.output)
    }
}
