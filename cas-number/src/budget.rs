//! One budget of time, steps and size that reaches every long loop.
//!
//! The budget belongs to the thread. Loops call [`tick`] or [`spend`]; when nothing is left, the stack
//! unwinds to the [`Budget::run`] that set the bound, which returns an [`Error`]. This lets `a * b` on
//! polynomials stay an operator and still stop on time. No panic hook runs and nothing is printed, but
//! a program built with `panic = "abort"` cannot recover from a spent budget.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use crate::{Error, ErrorKind, Result, memory};

/// Steps between looks at the clock. A step is about one operation on a polynomial's term.
const STEPS_PER_POLL: u64 = 2048;
/// Steps between looks at the memory of the process, and the size of a result that is worth one.
const STEPS_PER_WEIGHING: u64 = 1 << 19;
const WEIGHED_SIZE: f64 = (32 << 20) as f64;
/// The largest single result, in bytes, unless a budget says otherwise.
const DEFAULT_SIZE: u64 = 1 << 30;

/// Bounds on a computation.
///
/// ```
/// use cas_number::{Budget, ErrorKind, budget};
/// use std::time::Duration;
///
/// let outcome: cas_number::Result<()> = Budget::new().timeout(Duration::from_millis(5)).run(|| loop {
///     budget::tick();
/// });
/// assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Timeout);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Budget {
    timeout: Option<Duration>,
    interrupt: Option<Arc<AtomicBool>>,
    steps: Option<u64>,
    size: Option<u64>,
}

impl Budget {
    /// A budget that bounds only the size of a result, to 1 GiB.
    pub fn new() -> Self {
        Self::default()
    }

    /// Bounds the time of each [`run`](Self::run).
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Stops the work when another thread or a signal handler sets `flag`.
    #[must_use]
    pub fn interrupt(self, flag: Arc<AtomicBool>) -> Self {
        Self { interrupt: Some(flag), ..self }
    }

    /// Bounds the work in steps, which unlike time are the same on every run.
    #[must_use]
    pub fn steps(self, steps: u64) -> Self {
        Self { steps: Some(steps), ..self }
    }

    /// Bounds the size of a single result, in bytes.
    #[must_use]
    pub fn size(self, bytes: u64) -> Self {
        Self { size: Some(bytes), ..self }
    }

    /// Runs `work` within these bounds and those of any enclosing budget.
    pub fn run<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let frame = Frame {
            deadline: self.timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            last_step: self.steps.map_or(u64::MAX, |steps| STEPS.get().saturating_add(steps)),
            interrupt: self.interrupt.clone(),
            size: self.size,
        };
        let level = FRAMES.with_borrow_mut(|frames| {
            frames.push(frame);
            frames.len() - 1
        });
        NEXT_POLL.set(0);
        let outcome = catch_unwind(AssertUnwindSafe(work));
        FRAMES.with_borrow_mut(|frames| frames.truncate(level));
        outcome.unwrap_or_else(|payload| match payload.downcast::<Spent>() {
            Ok(spent) if spent.level >= level => Err(spent.error),
            Ok(spent) => resume_unwind(spent),
            Err(panic) => resume_unwind(panic),
        })
    }
}

struct Frame {
    deadline: Option<Instant>,
    last_step: u64,
    interrupt: Option<Arc<AtomicBool>>,
    size: Option<u64>,
}

/// What unwinds the stack, as far as the budget at `level`.
struct Spent {
    level: usize,
    error: Error,
}

thread_local! {
    static FRAMES: RefCell<Vec<Frame>> = const { RefCell::new(Vec::new()) };
    static STEPS: Cell<u64> = const { Cell::new(0) };
    static NEXT_WEIGHING: Cell<u64> = const { Cell::new(4 * STEPS_PER_WEIGHING) };
    static NEXT_POLL: Cell<u64> = const { Cell::new(0) };
}

/// Counts one step of work.
#[inline]
pub fn tick() {
    spend(1);
}

/// Counts `steps` steps of work.
#[inline]
pub fn spend(steps: u64) {
    let spent = STEPS.get().saturating_add(steps.min(1 << 40));
    STEPS.set(spent);
    if spent >= NEXT_POLL.get() {
        poll(spent);
    }
}

/// The steps counted on this thread so far. Only differences mean anything.
pub fn steps_spent() -> u64 {
    STEPS.get()
}

#[cold]
fn poll(spent: u64) {
    if spent >= NEXT_WEIGHING.get() {
        NEXT_WEIGHING.set(spent + STEPS_PER_WEIGHING);
        require_memory(0);
    }
    let mut next = spent + STEPS_PER_POLL;
    let stop = FRAMES.with_borrow(|frames| {
        frames.iter().enumerate().find_map(|(level, frame)| {
            next = next.min(frame.last_step);
            let error = if frame.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
                Error::new(ErrorKind::Timeout, "interrupted")
            } else if frame.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                Error::new(ErrorKind::Timeout, "the time limit was reached")
            } else if spent >= frame.last_step {
                Error::limit("the limit on steps was reached")
            } else {
                return None;
            };
            Some(Spent { level, error })
        })
    });
    match stop {
        Some(spent) => resume_unwind(Box::new(spent)),
        None => NEXT_POLL.set(next),
    }
}

/// Ends the outermost budget before the system would end the process.
fn require_memory(more: u64) {
    if in_force() && memory::is_short(more) {
        resume_unwind(Box::new(Spent {
            level: 0,
            error: Error::limit("there is not enough memory for this calculation"),
        }));
    }
}

/// Ends the innermost [`Budget::run`], [`guard`] or [`attempt`] with `error`.
pub fn refuse(error: Error) -> ! {
    match FRAMES.with_borrow(|frames| frames.len().checked_sub(1)) {
        Some(level) => resume_unwind(Box::new(Spent { level, error })),
        None => panic!("{error} (run the operation in `Budget::run` to get this as an error value)"),
    }
}

/// Whether a budget is in force on this thread, so that [`refuse`] has somewhere to go.
pub fn in_force() -> bool {
    FRAMES.with_borrow(|frames| !frames.is_empty())
}

/// Refuses, before memory is spent, a result of about `bytes` that the budget cannot hold.
pub fn reserve(bytes: f64, what: &str) {
    const ALWAYS_ALLOWED: f64 = 4096.0;
    if bytes > ALWAYS_ALLOWED {
        let most = FRAMES.with_borrow(|frames| frames.iter().filter_map(|frame| frame.size).min());
        if bytes > most.unwrap_or(DEFAULT_SIZE) as f64 {
            refuse(Error::limit(format!("{what} is too large to hold")));
        }
        if bytes > WEIGHED_SIZE {
            require_memory(bytes as u64);
        }
    }
}

/// Runs `work` with no further bound, and turns a refusal inside it into an error value.
pub fn guard<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    Budget::new().run(work)
}

/// Runs `work` for at most `steps` steps. An enclosing budget that runs out still stops everything.
pub fn attempt<T>(steps: u64, work: impl FnOnce() -> T) -> Option<T> {
    Budget::new().steps(steps).run(|| Ok(work())).ok()
}

/// Runs `work` outside every budget, for one-time set-up that must not be left half done.
pub fn suspended<T>(work: impl FnOnce() -> T) -> T {
    let (frames, steps) = (FRAMES.take(), STEPS.get());
    let value = work();
    FRAMES.set(frames);
    STEPS.set(steps);
    NEXT_POLL.set(0);
    value
}

/// Runs long `work` that cannot look at the budget, such as one product of vast integers. If a deadline or
/// an interrupt is in force it runs on another thread, which is left to finish alone when time is up.
pub fn watched<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    const PATIENCE: Duration = Duration::from_millis(10);
    let can_be_stopped = |frame: &Frame| frame.deadline.is_some() || frame.interrupt.is_some();
    if !FRAMES.with_borrow(|frames| frames.iter().any(can_be_stopped)) {
        return work();
    }
    let (sender, receiver) = mpsc::channel();
    let started = std::thread::Builder::new().spawn(move || sender.send(work()).is_ok());
    loop {
        match receiver.recv_timeout(PATIENCE) {
            Ok(value) => return value,
            Err(mpsc::RecvTimeoutError::Timeout) if started.is_ok() => poll(STEPS.get()),
            Err(_) => refuse(Error::limit("the system has no room for this calculation")),
        }
    }
}

/// An operation whose time grows with the product of its operands' lengths in `bits`. It is [`watched`] from
/// the size at which a quadratic method takes some milliseconds.
#[inline]
pub(crate) fn on_long_numbers<N: Clone + Send + 'static, T: Send + 'static>(
    [a, b]: [&N; 2],
    bits: [u64; 2],
    operation: impl FnOnce(&N, &N) -> T + Send + 'static,
) -> T {
    const LONG: u64 = 1 << 37;
    if bits[0].saturating_mul(bits[1]) < LONG {
        return operation(a, b);
    }
    let (a, b) = (a.clone(), b.clone());
    watched(move || operation(&a, &b))
}

/// Runs one level of a recursion whose depth follows the input, on a new stack segment if need be.
#[inline]
pub fn deeper<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, work)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spin() {
        loop {
            tick();
        }
    }

    #[test]
    fn an_attempt_gives_up_and_the_work_goes_on() {
        assert_eq!(guard(|| Ok((attempt(100, spin), attempt(100, || 7)))), Ok((None, Some(7))));
    }

    #[test]
    fn an_outer_bound_passes_through_inner_attempts() {
        let flag = Arc::new(AtomicBool::new(true));
        let outcome = Budget::new().interrupt(flag).run(|| Ok(attempt(u64::MAX, spin)));
        assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Timeout);
    }

    #[test]
    fn a_large_result_is_refused() {
        let outcome = Budget::new().size(1 << 20).run(|| {
            reserve(1e7, "the product");
            Ok(())
        });
        assert_eq!(outcome.unwrap_err().message(), "the product is too large to hold");
    }
}
