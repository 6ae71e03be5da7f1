//! Reading text: a grammar for each syntax, one tree for both, and the step from that tree to an expression.

mod brackets;
mod direct;
mod lower;
mod parser;
mod pasted;
mod precedence;

use std::ops::Range;
use std::str::FromStr;

pub use brackets::is_incomplete;
pub use lower::{NoBindings, Scope, apply_checked, call_checked};
pub(crate) use pasted::{SUBSCRIPTS, SUPERSCRIPTS};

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
#[derive(Debug)]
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
        if text.is_ascii() {
            return parser::parse(text, syntax);
        }
        let plain = pasted::Plain::of(text, syntax)?;
        let mut ast =
            parser::parse(&plain.text, syntax).map_err(|error| error.moved(|span| plain.origin(span)))?;
        ast.iter_mut().for_each(|ast| plain.relocate(ast));
        Ok(ast)
    }

    /// The tree and all the trees inside it, each before its own.
    pub fn walk(&self) -> impl Iterator<Item = &Ast> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            match &next.node {
                Node::Apply(_, parts) | Node::Call(_, parts) | Node::Index(parts) => {
                    pending.extend(parts.iter().rev())
                }
                Node::Assign(left, right) => pending.extend([&**right, &**left]),
                Node::Literal(_) | Node::Name(_) => {}
            }
            Some(next)
        })
    }

    fn into_node(mut self) -> Node {
        std::mem::replace(&mut self.node, Node::Index(Vec::new()))
    }

    /// The name, if this is a bare one.
    pub fn as_name(&self) -> Option<&str> {
        if let Node::Name(name) = &self.node { Some(name) } else { None }
    }
}

impl Clone for Ast {
    fn clone(&self) -> Self {
        Self { span: self.span.clone(), node: budget::deeper(|| self.node.clone()) }
    }
}

impl Drop for Ast {
    fn drop(&mut self) {
        if !matches!(self.node, Node::Literal(_) | Node::Name(_)) {
            budget::deeper(|| self.node = Node::Name(String::new()));
        }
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
