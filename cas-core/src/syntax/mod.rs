//! Reading text: a grammar for each syntax, one tree for both, and the step from that tree to an expression.

mod brackets;
mod lower;
mod parser;
mod precedence;

use std::ops::Range;
use std::str::FromStr;

pub use brackets::is_incomplete;
pub use lower::{NoBindings, Scope, apply_checked, call_checked};

use crate::{Error, Expr, Func, Result, budget};

/// A notation for expressions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Syntax {
    /// SymPy's names, with `^` for powers and `2x` for products as well.
    #[default]
    Sympy,
    /// The Wolfram language's arithmetic, calls, lists and comments.
    Wolfram,
}

impl Syntax {
    /// The first in the default syntax, the second in Wolfram's.
    pub fn pick<T>(self, sympy: T, wolfram: T) -> T {
        match self {
            Self::Sympy => sympy,
            Self::Wolfram => wolfram,
        }
    }
}

/// Parsed text in which nothing is evaluated yet, so names can still be given values.
#[derive(Clone, Debug)]
pub struct Ast {
    /// The bytes of the text.
    pub span: Range<usize>,
    /// What they say.
    pub node: Node,
}

/// A node of an [`Ast`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Node {
    /// A number, a constant or quoted text.
    Literal(Expr),
    /// A symbol, a wildcard or a variable.
    Name(String),
    /// An operator or a bracket, with its operands. `a - b` and `a/b` are a sum and a product.
    Apply(Func, Vec<Ast>),
    /// A name with arguments.
    Call(String, Vec<Ast>),
    /// `left = right`: an assignment as a statement, an equation inside a call.
    Assign(Box<Ast>, Box<Ast>),
    /// `items[index, ...]`, as the items and then the indices.
    Index(Vec<Ast>),
}

impl Ast {
    /// Parses one statement. Blank text, or a comment alone, gives `None`.
    pub fn parse(text: &str, syntax: Syntax) -> Result<Option<Ast>> {
        parser::parse(text, syntax)
    }

    /// The name, if this is a bare one.
    pub fn as_name(&self) -> Option<&str> {
        if let Node::Name(name) = &self.node { Some(name) } else { None }
    }
}

impl Expr {
    /// Reads an expression. Commands such as `integrate` are not run: they stay as calls.
    pub fn parse(text: &str, syntax: Syntax) -> Result<Expr> {
        budget::guard(|| {
            let ast =
                Ast::parse(text, syntax)?.ok_or_else(|| Error::parse(0..0, "expected an expression"))?;
            ast.evaluate(&mut NoBindings(syntax))
        })
    }
}

impl FromStr for Expr {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text, Syntax::Sympy)
    }
}
