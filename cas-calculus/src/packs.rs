//! The tables of this crate.

use cas_rules::{Library, embed};
use cas_simplify::tables::BUILTINS;

/// The pack `definite.rules`.
pub static DEFINITE: Library = Library::new("definite", embed!("definite"), &[BUILTINS]);
