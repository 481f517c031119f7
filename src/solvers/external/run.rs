//! One run of a program: a thread watches it while this one reads its output, and then comes the verdict.

use std::io;
use std::sync::atomic::Ordering;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use super::process::{End, Finished, Program};
use super::spool::{Spool, Taken};
use super::stream::{Orders, Stream};
use super::{External, printed};
use crate::model::{Instance, Layout};
use crate::search::{Context, INTERRUPTED, Outside, Stop};
use crate::solvers::Failure;
use crate::verify::verify;

/// The exit status by which a program says that it cannot take the instance.
const UNSUPPORTED: i32 = 3;
/// After so long a silence, the layouts that wait are verified.
const SILENCE: Duration = Duration::from_millis(250);

impl External<'_> {
    pub(super) fn run(
        &self,
        command: std::process::Command,
        instance: &Instance,
        context: &mut Context,
    ) -> Result<Layout, Failure> {
        let unkept = |cause| Failure::Failed(format!("cannot keep its output in a temporary file: {cause}"));
        let (spool, name) = (Spool::new().map_err(unkept)?, command.get_program().to_owned());
        let mut stream = Stream::new(instance, self.budget, self.target);
        let program = Program::start(command)
            .map_err(|cause| Failure::Failed(format!("cannot start `{}`: {cause}", name.display())))?;
        let finished = self.follow(program, &spool, &mut stream, context).map_err(unkept)?;
        self.conclude(stream, finished, instance, context)
    }

    fn follow(
        &self,
        program: Program,
        spool: &Spool,
        stream: &mut Stream,
        context: &mut Context,
    ) -> io::Result<Finished> {
        let shared = Mutex::new(Orders::default());
        let orders = || shared.lock().unwrap_or_else(PoisonError::into_inner);
        std::thread::scope(|scope| {
            let watcher = scope.spawn(|| {
                let finished = program.watch(spool, self.budget, self.command.timeout, || *orders());
                spool.close();
                finished
            });
            let reading = loop {
                match spool.take(SILENCE) {
                    _ if INTERRUPTED.load(Ordering::Relaxed) => break Ok(()),
                    Ok(Taken::Piece(moment, bytes)) => stream.read(&bytes, moment, context),
                    Ok(Taken::NothingYet) => stream.selection.settle(context),
                    Ok(Taken::End) => break Ok(()),
                    Err(cause) => {
                        orders().end_now = true;
                        break Err(cause);
                    }
                }
                stream.heed_others(context);
                *orders() = stream.orders();
            };
            let finished = watcher.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            reading.and(finished)
        })
    }

    fn conclude(
        &self,
        mut stream: Stream,
        finished: Finished,
        instance: &Instance,
        context: &mut Context,
    ) -> Result<Layout, Failure> {
        let is_cut = stream.finish(finished.ended, context);
        let end = decisive_end(&stream, &finished);
        let (stop, moment) = match (end, stream.closed) {
            (End::Interrupted, _) => (Stop::Interrupted, finished.ended),
            (_, Some((Stop::Seconds, moment))) => {
                (Stop::Seconds, finished.due.filter(|due| due.seconds < moment.seconds).unwrap_or(moment))
            }
            (_, Some(closed)) => closed,
            _ if stream.is_out_of_evaluations() => (Stop::Evaluations, finished.due.unwrap_or(finished.ended)),
            (End::Ordered | End::Timeout, _) => (Stop::Seconds, finished.due.unwrap_or(finished.ended)),
            _ => (Stop::Solver, finished.ended),
        };
        let (timeout, has_several) = (self.command.timeout, stream.has_several_values());
        let (mut refused, best) = (stream.selection.take_refused(), stream.selection.best.take());
        let mut outside =
            Outside { stop, moment, evaluations: stream.evaluations, stderr: finished.stderr, ..Outside::default() };
        let failed = |reason: String| Err(Failure::Failed(outside.with_stderr(&reason)));
        let result = match (end, stream.flaw, best) {
            (End::Exit(UNSUPPORTED), ..) if outside.stderr.is_empty() => {
                Err(Failure::Unsupported(format!("it exited with status {UNSUPPORTED}, and gave no reason")))
            }
            (End::Exit(UNSUPPORTED), ..) => Err(Failure::Unsupported(outside.stderr.clone())),
            (End::Exit(status @ 1..), ..) => failed(format!("it exited with status {status}")),
            (End::Signal(signal), ..) => failed(format!("it crashed with signal {signal}")),
            (End::Interrupted, _, None) => failed("it was interrupted".to_owned()),
            (End::Timeout, flaw, best) if flaw.is_some() || best.is_none() || !has_several => {
                Err(Failure::Timeout(outside.with_stderr(&format!("it was ended after {timeout} s"))))
            }
            (_, Some(flaw), _) => failed(flaw),
            (_, None, Some((_, best))) => Ok(best),
            (_, None, None) => refused.take().map_or_else(|| failed("it printed no layout".to_owned()), Ok),
        };
        let mut measures = stream.measures;
        let layout = result.map(|mut offer| {
            outside.warnings.extend(match end {
                End::Timeout => Some(format!("its timeout of {timeout} s ended it, and not a budget")),
                End::Exit(_) if is_cut => Some("its output ends in the middle of a value".to_owned()),
                _ => None,
            });
            if let Some(refused) = refused
                && let Err(faults) = verify(instance, &refused.layout)
            {
                outside.warnings.push(format!("a layout that might have been better is infeasible: {}", faults[0]));
                outside.refused = if faults[0].is_fatal() { Layout::new() } else { refused.layout };
            }
            printed::add(&mut offer.measures, std::mem::take(&mut measures));
            (measures, outside.stated_value) = (offer.measures, offer.stated_value);
            offer.layout
        });
        (context.observations.measures, context.observations.outside) = (measures, Some(outside));
        layout
    }
}

/// What a program that prints as it goes does after its budget or its target is of no account.
fn decisive_end(stream: &Stream, finished: &Finished) -> End {
    let is_over = stream.closed.is_some() || finished.due.is_some();
    match finished.end {
        _ if INTERRUPTED.load(Ordering::Relaxed) => End::Interrupted,
        End::Timeout if is_over => End::Ordered,
        _ if is_over && stream.has_several_values() => End::Ordered,
        end => end,
    }
}
