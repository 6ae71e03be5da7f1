//! Pattern matching and rewriting on any tree type, with associative, commutative and one-identity
//! operations and sequence variables.
//!
//! Implement [`Operation`] for your tree and write [`Pattern`]s. A [`Matcher`] matches one of them; a
//! [`Net`] matches thousands at once. A [`Replacer`] rewrites with [`Rule`]s, and [`combinators`] build other
//! strategies. For fixed sets of patterns there are also the [`DiscriminationNet`], the [`SequenceMatcher`]
//! and [`codegen`].
//!
//! ```
//! use cas_match::{Constraint, Filter, Laws, Matcher, Net, Operation, Pattern};
//!
//! #[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
//! enum Tree {
//!     Leaf(&'static str),
//!     Node(char, Vec<Tree>),
//! }
//! use Tree::{Leaf, Node};
//!
//! impl Operation for Tree {
//!     type Head = char;
//!
//!     fn head(&self) -> Option<char> {
//!         if let Node(head, _) = self { Some(*head) } else { None }
//!     }
//!     fn children(&self) -> &[Tree] {
//!         if let Node(_, children) = self { children } else { &[] }
//!     }
//!     fn build(head: &char, mut children: Vec<Tree>) -> Tree {
//!         children.sort();
//!         Node(*head, children)
//!     }
//!     fn laws(_: &char) -> Laws {
//!         Laws::ACI
//!     }
//! }
//!
//! // a_. + b_.*x, where a and b take only terms that are free of x.
//! fn is_constant(tree: &Tree) -> bool {
//!     *tree != Leaf("x") && tree.children().iter().all(is_constant)
//! }
//! let constant = Filter::new(is_constant);
//! let linear = Pattern::op('+', [
//!     Pattern::optional("a", Leaf("0")).filter(constant.clone()),
//!     Pattern::op('*', [Pattern::optional("b", Leaf("1")).filter(constant), Pattern::term(Leaf("x"))]),
//! ]);
//!
//! let found = Matcher::new(linear.clone())?.matches(&Leaf("x")).next().unwrap();
//! assert_eq!((found.term("a"), found.term("b")), (Some(&Leaf("0")), Some(&Leaf("1"))));
//!
//! let mut net = Net::new();
//! net.add(linear.clone().when(Constraint::new(["a"], |v| *v.term("a") == Leaf("0"))), "proportional")?;
//! net.add(linear, "linear")?;
//! net.add(Pattern::op('+', [Pattern::dot("term").single(), Pattern::plus("rest")]), "sum")?;
//!
//! let subject = Node('+', vec![Leaf("p"), Leaf("q"), Leaf("x")]);
//! let mut matches = net.matches(&subject);
//! let first = matches.advance().unwrap();
//! assert_eq!(*first.label, "linear");
//! assert_eq!(*first.bindings.term("a"), Node('+', vec![Leaf("p"), Leaf("q")]));
//! assert_eq!(matches.count(), 3);
//! # Ok::<(), cas_match::PatternError>(())
//! ```

mod bindings;
pub mod codegen;
mod compile;
#[cfg(feature = "hashconsing")]
pub mod consed;
mod constraint;
mod display;
mod error;
mod explain;
mod form;
mod keyed;
mod machine;
mod matcher;
mod net;
mod operation;
mod pattern;
mod program;
mod rewrite;
mod substitution;
mod syntactic;
mod template;
mod tree;
mod variables;

pub use bindings::{Bindings, Variable};
pub use constraint::{Constraint, Filter};
pub use error::PatternError;
pub use explain::{Mismatch, Reason};
pub use form::Form;
pub use keyed::Keyed;
pub use matcher::{Matcher, Matches};
pub use net::{Match, Net, NetMatches};
pub use operation::{Laws, Operation};
pub use pattern::Pattern;
pub use rewrite::{Normalizer, Replacer, RewriteError, Rule, Traversal, combinators};
pub use substitution::{Context, Substitution, Value};
pub use syntactic::{BuildError, DiscriminationNet, SequenceMatcher};
pub use tree::{Replacement, replace, replace_many, subterm, tree_children, tree_map};
pub use variables::Sort;

#[cfg(doctest)]
#[doc = include_str!("../../docs/matching.md")]
struct Manual;
