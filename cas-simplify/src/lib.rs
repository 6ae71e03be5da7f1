//! Rule packs, and the simplification that is written in them.
//!
//! Programs should depend on the crate `cas`, which re-exports the part of this one that is stable.

pub mod pack;
