//! From a syntax tree to an expression, with names looked up in a scope.

use super::{Ast, Node, Syntax};
use crate::functions::{EQUAL, MATRIX};
use crate::{Constant, Error, Expr, Func, Function, Result, View, budget};

/// Gives meaning to the names in a syntax tree.
pub trait Scope {
    /// The syntax whose function names apply.
    fn syntax(&self) -> Syntax;

    /// The value of a bare name.
    fn name(&mut self, name: &str) -> Result<Expr> {
        Ok(Expr::symbol(name))
    }

    /// The value of a call, whose arguments are not evaluated yet.
    fn call(&mut self, name: &str, args: &[Ast]) -> Result<Expr>
    where
        Self: Sized,
    {
        call_checked(name, Ast::evaluate_all(args, self)?, self.syntax())
    }

    /// The value of an operator.
    fn apply(&mut self, func: Func, args: Vec<Expr>) -> Result<Expr> {
        apply_checked(func, &args)
    }
}

/// The scope in which every name is a symbol or a function.
#[derive(Clone, Copy, Debug)]
pub struct NoBindings(pub Syntax);

impl Scope for NoBindings {
    fn syntax(&self) -> Syntax {
        self.0
    }
}

impl Ast {
    /// The expression that the tree means in `scope`. An error points at the innermost part at fault.
    pub fn evaluate(&self, scope: &mut impl Scope) -> Result<Expr> {
        let value = budget::deeper(|| match &self.node {
            Node::Literal(value) => Ok(value.clone()),
            Node::Name(name) => scope.name(name),
            Node::Call(name, args) => scope.call(name, args),
            Node::Apply(func, args) => {
                Self::evaluate_all(args, scope).and_then(|args| scope.apply(*func, args))
            }
            Node::Assign(left, right) => {
                let sides = vec![left.evaluate(scope)?, right.evaluate(scope)?];
                scope.apply(Func::Function(EQUAL), sides)
            }
            Node::Index(parts) => {
                let parts = Self::evaluate_all(parts, scope)?;
                parts[1..].iter().try_fold(parts[0].clone(), |items, index| item(&items, index))
            }
        });
        value.map_err(|error| error.at(self.span.clone()))
    }

    /// The values of several trees, from the left.
    pub fn evaluate_all(trees: &[Ast], scope: &mut impl Scope) -> Result<Vec<Expr>> {
        trees.iter().map(|tree| tree.evaluate(scope)).collect()
    }
}

/// Counts from 0, and from the end if negative, as Python does.
fn item(list: &Expr, index: &Expr) -> Result<Expr> {
    let Some(items) = list.args_of(MATRIX).map_or(list, |rows| &rows[0]).as_items() else {
        let error = Error::domain(format!("{list} is not a list, so it has no items"));
        return Err(error.with_hint("a call takes round brackets, as in sin(x)"));
    };
    let place = index.as_i64().map(|index| if index < 0 { index + items.len() as i64 } else { index });
    let found = place.and_then(|place| items.get(usize::try_from(place).ok()?));
    found.cloned().ok_or_else(|| Error::domain(format!("a list of {} has no item {index}", items.len())))
}

/// Like [`Func::apply`], but arithmetic on a list, a relation or text is an error.
pub fn apply_checked(func: Func, args: &[Expr]) -> Result<Expr> {
    let is_structure = |arg: &&Expr| match arg.view() {
        View::Call(function, _) => function.definition().structural,
        View::Text(_) | View::Constant(Constant::True | Constant::False) => true,
        _ => false,
    };
    match args.iter().find(is_structure) {
        Some(arg) if !matches!(func, Func::Function(_)) => {
            Err(Error::domain(format!("there is no arithmetic on {arg}")))
        }
        _ => Ok(func.apply(args)),
    }
}

/// The call of the function with this name in `syntax`. A wrong number of arguments is an error.
pub fn call_checked(name: &str, mut args: Vec<Expr>, syntax: Syntax) -> Result<Expr> {
    let namesakes = Function::named(name, syntax);
    match namesakes.iter().find(|function| function.accepts(args.len())) {
        Some(function) => {
            if syntax == Syntax::Wolfram && function.definition().wolfram_reverses {
                args.reverse();
            }
            Ok(function.call(args))
        }
        None if namesakes.iter().all(|function| function.is_recent()) => {
            Ok(Function::undefined(name).call(args))
        }
        None => {
            let forms: Vec<&str> = namesakes.iter().map(|function| function.signature()).collect();
            let error = Error::domain(format!("{name} does not take {} arguments", args.len()));
            Err(error.with_hint(format!("write {}", forms.join(" or "))))
        }
    }
}
