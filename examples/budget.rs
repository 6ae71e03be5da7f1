//! Bounds a computation by time, and cancels one from another thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use cas::prelude::*;

fn main() -> cas::Result<()> {
    let hard: Expr = "x^3000 + x + 1".parse()?;

    match Budget::new().timeout(Duration::from_millis(50)).run(|| factor(&hard)) {
        Err(error) if error.kind() == ErrorKind::Timeout => println!("gave up: {error}"),
        outcome => println!("{}", outcome?),
    }

    let cancel = Arc::new(AtomicBool::new(false));
    let budget = Budget::new().interrupt(Arc::clone(&cancel));
    let worker = std::thread::spawn(move || budget.run(|| factor(&hard)));
    cancel.store(true, Ordering::Relaxed);
    if let Ok(Err(error)) = worker.join() {
        println!("the worker says: {error}");
    }
    Ok(())
}
