//! The tables of this crate.

use cas_rules::{Library, embed};
use cas_simplify::tables::BUILTINS;

/// The pack `expansions.rules`.
pub static EXPANSIONS: Library = Library::new("expansions", embed!("expansions"), &[BUILTINS]);
/// The pack `sums.rules`.
pub static SUMS: Library = Library::new("sums", embed!("sums"), &[BUILTINS]);
