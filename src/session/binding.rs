//! The variable of a range belongs to its call: what was declared of that name does not reach it.

use cas_core::functions::{LIST, TUPLE};
use cas_core::syntax::{Ast, Node};
use cas_core::{Assumptions, Expr, Func, Property, Result, Symbol};

use super::Evaluator;

impl Evaluator<'_> {
    /// Runs `call` on a body and its ranges. The body is evaluated without the declarations of their variables,
    /// since `Abs(x)` is `x` as soon as it is built from a positive `x`.
    pub(super) fn binding(
        &mut self,
        args: &[Ast],
        call: &dyn Fn(&mut Self, &[Ast]) -> Result<Expr>,
    ) -> Result<Expr> {
        let found = (1..args.len()).find_map(|place| Some((place, self.declared(variable(args, place)?)?)));
        let Some((place, (declared, bound))) = found else { return call(self, args) };
        let mut args = args.to_vec();
        let range = match &mut args[place..] {
            [Ast { node: Node::Apply(_, range), .. }, ..] => &mut range[..],
            flat => flat,
        };
        // An end that is the name itself, as in (x, 0, x), is the free symbol.
        for part in &mut range[1..] {
            if matches!(&part.node, Node::Name(name) if name == declared.name()) {
                *part = Ast::literal(declared.into(), part.span.clone());
            }
        }
        let rebound = vec![(declared.name().to_owned(), bound.into())];
        let value = self.with_rebound(rebound, |evaluator| evaluator.binding(&args, call))?;
        Ok(value.subs(&Expr::from(bound), declared))
    }

    /// The symbol of a name that has been declared more than real, and the symbol that is bound in its place.
    fn declared(&mut self, name: &str) -> Option<(Symbol, Symbol)> {
        let declared = self
            .bound(name)?
            .as_symbol()
            .filter(|symbol| symbol.name() == name && symbol.is_commutative())?;
        let is_real = Expr::from(declared).is(Property::Real).is_yes();
        let bound = if is_real {
            Symbol::new(name).assuming(Assumptions::from(Property::Real))
        } else {
            Symbol::new(name)
        };
        (bound != declared).then_some((declared, bound))
    }
}

/// The name that is bound at a place among the arguments, by `(x, low, high)` or by `x, low, high`.
fn variable(args: &[Ast], place: usize) -> Option<&str> {
    let is_name = |part: &Ast| matches!(part.node, Node::Name(_));
    let is_end = |part: &Ast| items(part).is_none() && !matches!(part.node, Node::Assign(..));
    let range = match &args[place..] {
        flat @ [x, low, high] if place == 1 && is_name(x) => {
            Some(flat).filter(|_| is_end(low) && is_end(high) && !(is_name(low) && is_name(high)))
        }
        rest => items(&rest[0]),
    };
    if let [Ast { node: Node::Name(name), .. }, _, _] = range? { Some(name) } else { None }
}

fn items(part: &Ast) -> Option<&[Ast]> {
    match &part.node {
        Node::Apply(Func::Function(head), items) if [LIST, TUPLE].contains(head) => Some(items),
        _ => None,
    }
}
