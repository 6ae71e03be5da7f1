//! The tables of this crate.

use cas_rules::{Library, embed};
use cas_simplify::tables::BUILTINS;

/// The pack `inverses.rules`.
pub static INVERSES: Library = Library::new("inverses", embed!("inverses"), &[BUILTINS]);
