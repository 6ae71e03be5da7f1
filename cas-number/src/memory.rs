//! How near the process is to the memory that the system will give it. Only Linux says.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// A table that doubles needs three times its size for a moment.
const USABLE_SHARE: f64 = 0.4;
/// The allocator keeps what a stopped computation has freed, so only growth beyond that counts again.
const REGROWTH: u64 = 64 << 20;

static STOPPED_AT: [AtomicU64; 2] = [const { AtomicU64::new(0) }; 2];

/// The first number after `label` in a file, times `unit`.
fn figure(path: &str, label: &str, unit: u64) -> Option<u64> {
    let text = std::fs::read_to_string(path).ok()?;
    text.split_once(label)?.1.split_whitespace().next()?.parse::<u64>().ok()?.checked_mul(unit)
}

/// The limits on the address space and on the resident memory, in bytes.
fn limits() -> [Option<u64>; 2] {
    static LIMITS: OnceLock<[Option<u64>; 2]> = OnceLock::new();
    *LIMITS.get_or_init(|| {
        let least = |all: [Option<u64>; 2]| all.into_iter().flatten().min();
        let own = ["Max address space", "Max data size"].map(|label| figure("/proc/self/limits", label, 1));
        [
            least(own),
            least([figure("/proc/meminfo", "MemTotal:", 1024), figure("/sys/fs/cgroup/memory.max", "", 1)]),
        ]
    })
}

/// Whether the work must stop rather than take `more` bytes.
pub(crate) fn is_short(more: u64) -> bool {
    let measures = ["VmData:", "VmRSS:"].into_iter().zip(limits()).zip(&STOPPED_AT);
    measures.into_iter().any(|((label, limit), stopped_at)| {
        let Some((limit, used)) =
            limit.and_then(|limit| Some((limit, figure("/proc/self/status", label, 1024)?)))
        else {
            return false;
        };
        let allowed = ((limit as f64 * USABLE_SHARE) as u64).max(stopped_at.load(Relaxed) + REGROWTH);
        let is_short = used + more > allowed;
        if is_short && used < limit / 4 * 3 {
            stopped_at.fetch_max(used, Relaxed);
        }
        is_short
    })
}
