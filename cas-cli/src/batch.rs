//! Runs a stream of statements on one thread or several, with the same output.
//!
//! There is no dispatcher: a thread that is free reads the next statement itself, and the one that finishes
//! the oldest statement prints all that is ready. A statement that changes the session, or reads `ans`,
//! keeps the input locked until those before it are printed and it has run.

use std::collections::BTreeMap;
use std::io;
use std::iter::Fuse;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use cas::{Reply, Session};

use crate::STACK;
use crate::progress::Progress;
use crate::report::{Report, Reporter};
use crate::script::Statement;

/// How far the other threads may run ahead of a slow statement.
const MOST_WAITING: usize = 1 << 14;

struct Batch<'a, I> {
    reporter: &'a Reporter<'a>,
    input: Mutex<Input<I>>,
    output: Mutex<Output>,
    advanced: Condvar,
}

struct Input<I> {
    statements: Fuse<I>,
    taken: usize,
    session: Arc<Session>,
}

#[derive(Default)]
struct Output {
    printed: usize,
    waiting: BTreeMap<usize, Report>,
    answer: Option<Reply>,
    failed: bool,
    progress: Option<Progress>,
    fault: Option<io::Error>,
    /// Whether the thread that holds the input waits for `printed` to grow.
    is_watched: bool,
}

/// Runs all the statements, and tells whether one failed.
pub fn run(
    session: Session,
    statements: impl Iterator<Item = io::Result<Statement>> + Send,
    reporter: &Reporter,
    progress: Option<Progress>,
) -> io::Result<bool> {
    let input = Mutex::new(Input { statements: statements.fuse(), taken: 0, session: Arc::new(session) });
    let batch = Batch {
        reporter,
        input,
        output: Mutex::new(Output { progress, ..Output::default() }),
        advanced: Condvar::new(),
    };
    std::thread::scope(|scope| {
        for _ in 1..reporter.options.jobs {
            // If the system has no more threads to give, fewer do the same work.
            _ = std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, || batch.work());
        }
        batch.work();
    });
    let mut output = lock(&batch.output);
    output.fault.take().map_or(Ok(output.failed), Err)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<I: Iterator<Item = io::Result<Statement>>> Batch<'_, I> {
    fn work(&self) {
        while self.run_next().is_some() {}
    }

    fn run_next(&self) -> Option<()> {
        let mut input = lock(&self.input);
        let number = input.taken;
        drop(self.wait_for(number.saturating_sub(MOST_WAITING))?);
        let statement = match input.statements.next()? {
            Ok(statement) => statement,
            Err(fault) => {
                self.wait_for(number)?.fault = Some(fault);
                return None;
            }
        };
        input.taken += 1;
        if self.reporter.options.jobs > 1 && input.session.is_independent(&statement.text) {
            let session = Arc::clone(&input.session);
            drop(input);
            let report = self.reporter.query(&statement, &session);
            drop(session);
            self.deliver(number, report);
        } else {
            let answer = self.wait_for(number)?.answer.take();
            let session = Arc::make_mut(&mut input.session);
            answer.into_iter().for_each(|answer| session.adopt(answer));
            let mut report = self.reporter.execute(&statement, session);
            // The session has its last value already.
            report.reply = None;
            self.deliver(number, report);
        }
        Some(())
    }

    /// Waits until `count` statements are printed. `None` if nothing more can be.
    fn wait_for(&self, count: usize) -> Option<MutexGuard<'_, Output>> {
        let output = self.advanced.wait_while(lock(&self.output), |output| {
            output.is_watched = output.printed < count && output.fault.is_none();
            output.is_watched
        });
        Some(output.unwrap_or_else(PoisonError::into_inner)).filter(|output| output.fault.is_none())
    }

    fn deliver(&self, number: usize, report: Report) {
        let output = &mut *lock(&self.output);
        output.waiting.insert(number, report);
        while output.fault.is_none()
            && let Some(report) = output.waiting.remove(&output.printed)
        {
            output.progress.iter_mut().for_each(|progress| progress.before_output(report.has_messages()));
            output.fault = report.print().err();
            output.printed += 1;
            output
                .progress
                .iter_mut()
                .for_each(|progress| progress.advance(output.printed, report.input_length));
            output.failed |= report.failed;
            let has_value =
                |reply: &Reply| matches!(&reply.value, Ok(Some(value)) if value.as_text().is_none());
            output.answer = report.reply.filter(has_value).or(output.answer.take());
        }
        if output.is_watched {
            self.advanced.notify_one();
        }
    }
}
