//! Terms, random patterns and generated matchers for the tests and benchmarks of `cas-match`.

pub mod random;
pub mod spec;
pub mod tree;
pub mod workloads;

/// The matchers that the build script writes.
pub mod generated {
    use crate::spec::conditions::*;
    use crate::spec::term;
    use crate::tree::{Name, Tree};

    include!(concat!(env!("OUT_DIR"), "/matchers.rs"));
}
