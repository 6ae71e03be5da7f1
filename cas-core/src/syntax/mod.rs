//! Reading text: a grammar for each syntax, one tree for both, and the step from that tree to an expression.

mod brackets;
mod direct;
mod habits;
pub mod items;
mod literals;
mod lower;
mod parser;
mod pasted;
mod precedence;
pub mod wolfram;

use std::ops::Range;
use std::str::FromStr;

pub use brackets::is_incomplete;
pub use lower::{NoBindings, Scope, apply_checked, call_checked};
pub(crate) use pasted::SUPERSCRIPTS;

use crate::{Error, Expr, Func, Result, budget};

/// The name of the last value, for which `%` stands.
pub const ANSWER: &str = "ans";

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
    /// `object.name(arguments)`, as the object and then the arguments.
    Method(String, Vec<Ast>),
    /// `object.name`, with the object alone.
    Attribute(String, Vec<Ast>),
    /// A construct of a script, whose parts a session evaluates in its own way.
    Form(Form, Vec<Ast>),
}

/// The kinds of [`Node::Form`], each with its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// `a; b`. The last is absent after a final `;` in the Wolfram syntax.
    Sequence,
    /// Python's `import` or `from`, as its text.
    Import,
    /// `lambda x: body`, as a tuple of parameters and the body; or `body &` with the parameters `#1`, `#2`, ...
    Function,
    /// A function that is not given by its name, and its arguments.
    Invoke,
    /// `body for target in items if condition`: the body, then these three for each `for`.
    Comprehension,
    /// `*items` among arguments.
    Spread,
    /// `(f)''`, as `f` and the number of primes.
    Primes,
    /// An f-string, as values and their formats by turns.
    Text,
}

impl Node {
    /// The trees inside it, unless it is an assignment.
    pub fn parts(&self) -> &[Ast] {
        match self {
            Self::Apply(_, parts)
            | Self::Call(_, parts)
            | Self::Index(parts)
            | Self::Method(_, parts)
            | Self::Attribute(_, parts)
            | Self::Form(_, parts) => parts,
            Self::Literal(_) | Self::Name(_) | Self::Assign(..) => &[],
        }
    }

    fn parts_mut(&mut self) -> &mut [Ast] {
        match self {
            Self::Apply(_, parts)
            | Self::Call(_, parts)
            | Self::Index(parts)
            | Self::Method(_, parts)
            | Self::Attribute(_, parts)
            | Self::Form(_, parts) => parts,
            Self::Literal(_) | Self::Name(_) | Self::Assign(..) => &mut [],
        }
    }
}

impl Ast {
    /// Parses one statement. Blank text, or a comment alone, gives `None`.
    pub fn parse(text: &str, syntax: Syntax) -> Result<Option<Ast>> {
        let named = if syntax == Syntax::Wolfram { pasted::Plain::of_named_characters(text)? } else { None };
        let (plain, parse): (_, fn(&str, Syntax) -> _) = match named {
            Some(plain) => (plain, Self::parse),
            None if text.is_ascii() => return parser::parse(text, syntax),
            None => (pasted::Plain::of(text, syntax)?, parser::parse),
        };
        let mut ast = parse(&plain.text, syntax).map_err(|error| error.moved(|span| plain.origin(span)))?;
        ast.iter_mut().for_each(|ast| ast.relocate(&|span| plain.origin(span)));
        Ok(ast)
    }

    /// A value in the place of text.
    pub fn literal(value: Expr, span: Range<usize>) -> Self {
        Self { span, node: Node::Literal(value) }
    }

    /// A part that is left out. Its value is the empty tuple.
    fn absent(at: usize) -> Self {
        Self::literal(Expr::tuple::<Expr>([]), at..at)
    }

    /// Whether this is a part that was left out.
    pub fn is_absent(&self) -> bool {
        self.span.is_empty() && matches!(&self.node, Node::Literal(value) if value.as_items() == Some(&[]))
    }

    /// Lets `change` alter each tree, before those inside it. Where it gives false, those are passed over.
    pub fn edit(&mut self, change: &mut impl FnMut(&mut Ast) -> bool) {
        if change(self) {
            budget::deeper(|| match &mut self.node {
                Node::Assign(left, right) => [left, right].into_iter().for_each(|side| side.edit(change)),
                node => node.parts_mut().iter_mut().for_each(|part| part.edit(change)),
            });
        }
    }

    fn relocate(&mut self, to: &dyn Fn(Range<usize>) -> Range<usize>) {
        self.edit(&mut |part| {
            part.span = to(part.span.clone());
            true
        });
    }

    /// The tree and all the trees inside it, each before its own.
    pub fn walk(&self) -> impl Iterator<Item = &Ast> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            match &next.node {
                Node::Assign(left, right) => pending.extend([&**right, &**left]),
                node => pending.extend(node.parts().iter().rev()),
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

    /// The name, also if it is that of a constant which the user may take for a value, such as `E`.
    pub fn as_target(&self, syntax: Syntax) -> Option<&str> {
        match &self.node {
            Node::Literal(value) if !self.span.is_empty() && !value.is_truth_value() => {
                Some(value.as_constant()?.name(syntax))
            }
            _ => self.as_name(),
        }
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
