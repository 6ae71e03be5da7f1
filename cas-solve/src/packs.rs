//! The tables of this crate.

use cas_rules::{Library, embed};
use cas_simplify::tables::BUILTINS;

/// The pack `inverses.rules`.
pub static INVERSES: Library = Library::new("inverses", embed!("inverses"), &[BUILTINS]);
/// The pack `singularities.rules`.
pub static SINGULARITIES: Library = Library::new("singularities", embed!("singularities"), &[BUILTINS]);
