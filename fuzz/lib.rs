//! What the targets share.

/// Runs `work` briefly. Its errors are fine; a panic or a hang is a find.
pub fn bounded(work: impl FnOnce() -> cas::Result<()>) {
    _ = cas::Budget::new().steps(100_000).size(1 << 22).run(work);
}
