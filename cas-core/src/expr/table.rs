//! The table that keeps one copy of each expression.
//!
//! It holds a reference to every node, so dropping an expression never frees anything and never recurses.
//! Nodes that only the table holds are freed when it has doubled. `docs/architecture.md` says why this is not
//! the `hashconsing` crate.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use hashbrown::HashTable;

use super::Expr;
use super::intern::{Body, Node};

/// Enough that two threads seldom want the same lock.
const SHARDS: usize = 64;
/// No shard is swept below this size, at which the whole table still fits a processor's cache.
const LEAST_SWEPT: usize = 256;

/// Each on a cache line of its own.
#[repr(align(64))]
struct Shard(Mutex<HashTable<(u64, Arc<Node>)>>);

static TABLE: [Shard; SHARDS] = [const { Shard(Mutex::new(HashTable::new())) }; SHARDS];
static SWEEP_AT: AtomicUsize = AtomicUsize::new(LEAST_SWEPT);
static SWEEPING: AtomicBool = AtomicBool::new(false);

impl Shard {
    fn of(hash: u64) -> &'static Self {
        // A shard's own table uses the lowest and the highest bits.
        &TABLE[(hash >> 40) as usize % SHARDS]
    }

    fn lock(&self) -> MutexGuard<'_, HashTable<(u64, Arc<Node>)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The node with this hash whose body passes `is_wanted`, made by `make` if there is none yet.
#[inline]
pub(super) fn share(hash: u64, is_wanted: impl Fn(&Body) -> bool, make: impl FnOnce() -> Node) -> Expr {
    crate::budget::tick();
    let mut shard = Shard::of(hash).lock();
    if let Some((_, known)) = shard.find(hash, |(own, node)| *own == hash && is_wanted(&node.body)) {
        return Expr(known.clone());
    }
    let node = Arc::new(make());
    shard.insert_unique(hash, (hash, node.clone()), |(hash, _)| *hash);
    let is_full = shard.len() > SWEEP_AT.load(Relaxed);
    drop(shard);
    if is_full && !SWEEPING.swap(true, Relaxed) {
        sweep();
        SWEEPING.store(false, Relaxed);
    }
    Expr(node)
}

/// Frees what only the table holds. Other threads work on meanwhile: a new reference to such a node can
/// only come from its shard, which is locked while the node is judged and removed.
#[cold]
fn sweep() {
    let mut dead: Vec<Arc<Node>> = Vec::new();
    for shard in &TABLE {
        dead.extend(shard.lock().extract_if(|(_, node)| Arc::strong_count(node) == 1).map(|(_, node)| node));
        while let Some(node) = dead.pop() {
            let Some(Node { body: Body::Compound(_, args), .. }) = Arc::into_inner(node) else { continue };
            for Expr(child) in args.into_iter().filter(|child| Arc::strong_count(&child.0) == 2) {
                let mut home = Shard::of(child.hash).lock();
                if Arc::strong_count(&child) == 2
                    && let Ok(entry) = home.find_entry(child.hash, |(_, node)| Arc::ptr_eq(node, &child))
                {
                    entry.remove();
                    dead.push(child);
                }
            }
        }
    }
    let largest = TABLE.iter().map(|shard| shard.lock().len()).max().unwrap_or(0);
    SWEEP_AT.store(LEAST_SWEPT.max(2 * largest), Relaxed);
    TABLE.iter().for_each(|shard| shard.lock().shrink_to(2 * SWEEP_AT.load(Relaxed), |(hash, _)| *hash));
}

#[cfg(test)]
mod tests {
    use crate::Expr;
    use crate::functions::SIN;

    #[test]
    fn dead_chains_are_freed_and_live_nodes_stay_unique() {
        let chain = |name: &str| (0..5000).fold(Expr::symbol(name), |inner, _| SIN.call([inner]));
        let (kept, bottom) = (chain("kept"), std::sync::Arc::downgrade(&SIN.call([Expr::symbol("dead")]).0));
        drop(chain("dead"));
        std::thread::scope(|scope| {
            for start in [0, 500_000] {
                scope.spawn(move || (start..start + 200_000).for_each(|n: i64| drop(Expr::from(n))));
            }
        });
        assert!(bottom.upgrade().is_none() && chain("kept") == kept);
    }
}
