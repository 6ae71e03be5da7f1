//! From a syntax tree to an expression, with names looked up in a scope.

use super::{Ast, Form, Node, Syntax, items, wolfram};
use crate::functions::EQUAL;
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

    /// The value of a constant's name, which a scope may let the user take.
    fn constant(&mut self, constant: Constant) -> Expr {
        constant.into()
    }

    /// The value of `items[index, ...]`, given as the items and then the indices.
    fn index(&mut self, parts: &[Ast]) -> Result<Expr>
    where
        Self: Sized,
    {
        let parts = Ast::evaluate_all(parts, self)?;
        items::item(&parts[0], &parts[1..])
    }

    /// The value of a method, an attribute or a form.
    fn construct(&mut self, _: &Ast) -> Result<Expr> {
        Err(Error::unsupported("this is no plain expression").with_hint("a session runs it as a statement"))
    }

    /// The value of an operator.
    fn apply(&mut self, func: Func, args: Vec<Expr>) -> Result<Expr> {
        match self.syntax() {
            Syntax::Wolfram if let Some(order) = wolfram::power_of_order(func, &args) => Ok(order),
            _ => apply_checked(func, &args),
        }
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
            Node::Literal(value) => match value.as_constant() {
                Some(constant) if !self.span.is_empty() => Ok(scope.constant(constant)),
                _ => Ok(value.clone()),
            },
            Node::Name(name) => scope.name(name),
            Node::Call(name, args) => scope.call(name, args),
            Node::Apply(func @ Func::Function(_), args) => {
                Self::evaluate_all(args, scope).and_then(|args| scope.apply(*func, args))
            }
            Node::Apply(func, args) => {
                let args: Result<_> = args.iter().map(|arg| arg.evaluate_scalar(scope)).collect();
                scope.apply(*func, args?)
            }
            Node::Assign(left, right) => {
                let sides = vec![left.evaluate(scope)?, right.evaluate(scope)?];
                scope.apply(Func::Function(EQUAL), sides)
            }
            Node::Index(parts) => scope.index(parts),
            Node::Method(..) | Node::Attribute(..) | Node::Form(..) => scope.construct(self),
        });
        value.map_err(|error| error.at(self.span.clone()))
    }

    /// The value where a scalar is due. The row `v[0]` of a column serves as its entry there.
    pub fn evaluate_scalar(&self, scope: &mut impl Scope) -> Result<Expr> {
        let value = self.evaluate(scope)?;
        Ok(match &self.node {
            Node::Index(_) if let Some([only]) = value.as_items() => only.clone(),
            _ => value,
        })
    }

    /// The values of several trees, from the left, with those of `*items` in its place.
    pub fn evaluate_all(trees: &[Ast], scope: &mut impl Scope) -> Result<Vec<Expr>> {
        let mut values = Vec::with_capacity(trees.len());
        for tree in trees {
            match &tree.node {
                Node::Form(Form::Spread, inner) => {
                    let members = items::members(&inner[0].evaluate(scope)?);
                    values.extend(members.map_err(|error| error.at(tree.span.clone()))?);
                }
                _ => values.push(tree.evaluate(scope)?),
            }
        }
        Ok(values)
    }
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
    if syntax == Syntax::Wolfram
        && let Some(value) = wolfram::read(name, &args)
    {
        return Ok(value);
    }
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
