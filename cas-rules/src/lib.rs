//! Replacement rules as text, compiled into one many-to-one net. `docs/rule-packs.md` has the language.
//!
//! ```
//! use cas_rules::RuleSet;
//!
//! let rules = RuleSet::embedded(&[("demo", "pythagoras: sin(u_)^2 + cos(u_)^2 -> 1")], &[]);
//! let simpler = rules.rewrite(&"y + sin(2x)^2 + cos(2x)^2".parse()?, None)?;
//! assert_eq!(simpler.to_string(), "y + 1");
//! # Ok::<(), cas_core::Error>(())
//! ```

mod builtins;
mod compile;
pub mod context;
mod explain;
mod families;
mod layout;
mod left;
mod library;
mod lint;
mod load;
mod packs;
mod rewrite;
mod set;
mod template;
pub mod testing;

pub use builtins::Builtin;
pub use context::Context;
pub use families::Families;
pub use library::{Library, Rules};
pub use packs::Packs;
pub use set::{Host, PlainHost, Rule, RuleSet, Step};
