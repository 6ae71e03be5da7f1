//! Bounds on the work for one method among several.

use crate::budget;

/// The work for one method, after which the next is tried, and for making a result look better.
const METHOD_STEPS: u64 = 30_000_000;
const POLISH_STEPS: u64 = 2_000_000;

/// Runs a method that may run out of steps.
pub fn tried<T>(method: impl FnOnce() -> Option<T>) -> Option<T> {
    budget::attempt(METHOD_STEPS, method).flatten()
}

/// Runs something optional for a short while.
pub fn briefly<T>(work: impl FnOnce() -> Option<T>) -> Option<T> {
    budget::attempt(POLISH_STEPS, work).flatten()
}
