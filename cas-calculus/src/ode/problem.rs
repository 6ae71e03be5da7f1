//! Between the user's names and those of the packs.

use cas_core::decimals::{as_exact_as, exact};
use cas_core::functions::{ARG, CONJUGATE, DERIVATIVE, DERIVED, IM, INTEGRAL, RE, SUBS};
use cas_core::{Error, Expr, Function, Result, Symbol, View, budget};
use cas_solve::residual;

use super::jet::{self, substitute, t, x};
use super::{conditions, curve};

/// Equations and conditions in the packs' names, and the way back.
pub struct Problem {
    pub equations: Vec<Expr>,
    pub conditions: Vec<Expr>,
    /// The point of a series.
    pub point: Option<Expr>,
    functions: Vec<Function>,
    /// The user's symbols, each after the one that stands for it.
    names: Vec<(Expr, Expr)>,
    input: Expr,
}

/// The order and the point, if `part` is a value of the function or of a derivative of it.
fn as_derived(part: &Expr, function: Function) -> Option<(usize, &Expr)> {
    match part.view() {
        View::Call(head, [point]) if head == function => Some((0, point)),
        View::Call(head, [name, orders, point])
            if head == DERIVED && name.as_text() == Some(function.name()) =>
        {
            Some((usize::try_from(orders.args().first()?.as_i64()?).ok()?, point))
        }
        _ => None,
    }
}

impl Problem {
    /// In the equations, as in the conditions, an unknown is a [`conditions::value`], there at `x`.
    pub fn read(equations: &[Expr], functions: &[Expr], conditions: &[Expr]) -> Result<Self> {
        Self::read_at(equations, functions, conditions, None)
    }

    pub fn read_at(
        equations: &[Expr],
        functions: &[Expr],
        conditions: &[Expr],
        point: Option<&Expr>,
    ) -> Result<Self> {
        let call = |function: &Expr| match function.view() {
            View::Call(head, [variable]) if head.is_undefined() && variable.as_symbol().is_some() => {
                Ok((head, variable.clone()))
            }
            _ => Err(Error::domain(format!("expected an unknown function such as y(x), found {function}"))),
        };
        let (heads, variables): (Vec<Function>, Vec<Expr>) =
            functions.iter().map(call).collect::<Result<Vec<_>>>()?.into_iter().unzip();
        let is_repeated = heads.iter().enumerate().any(|(at, head)| heads[..at].contains(head));
        let variable = match &variables[..] {
            [first, others @ ..] if others.iter().all(|other| other == first) && !is_repeated => first,
            _ => return Err(Error::domain("expected different unknown functions of one variable")),
        };
        if equations.len() != functions.len() {
            return Err(Error::domain("there must be as many equations as unknown functions"));
        }
        let input = Expr::list(equations.iter().chain(conditions).chain(functions).chain(point));
        // A declared namesake of one of the packs' symbols gives way too, and keeps its declaration.
        let is_taken = |plain: Expr| jet::is_variable(&plain) || jet::as_constant(&plain).is_some();
        let clashes = input.postorder().filter(|part| *part != variable).filter_map(Expr::as_symbol);
        let renamed = |(k, own): (usize, cas_core::Symbol)| {
            Some((jet::private("a", k).as_symbol()?.assuming(own.assumptions()).into(), own.into()))
        };
        let mut names: Vec<(Expr, Expr)> = clashes
            .filter(|own| is_taken(Expr::symbol(own.name())))
            .enumerate()
            .filter_map(renamed)
            .collect();
        names.push((x().clone(), variable.clone()));
        let mut this = Self {
            point: None,
            equations: Vec::new(),
            conditions: Vec::new(),
            functions: heads,
            names,
            input,
        };
        let read = |all: &[Expr]| {
            all.iter().map(|equation| Ok(this.translated(&residual(equation)?))).collect::<Result<Vec<_>>>()
        };
        (this.equations, this.conditions, this.point) =
            (read(equations)?, read(conditions)?, point.map(|point| this.translated(point)));
        this.validate(functions).map(|()| this)
    }

    /// `expr` in the packs' names.
    pub fn translated(&self, expr: &Expr) -> Expr {
        let plain = exact(expr)
            .replace(|part| self.names.iter().find(|pair| pair.1 == *part).map(|pair| pair.0.clone()));
        plain.map_bottom_up(|part| {
            let value = |(k, head): (usize, &Function)| {
                as_derived(&part, *head).map(|(order, point)| conditions::value(k, order, point))
            };
            self.functions.iter().enumerate().find_map(value).unwrap_or(part)
        })
    }

    fn validate(&self, functions: &[Expr]) -> Result<()> {
        let all = Expr::list(&self.equations);
        let values: Vec<_> = all.postorder().filter_map(conditions::as_value).collect();
        let order = values.iter().map(|value| value.1).max().unwrap_or(0);
        if order == 0 || values.iter().any(|value| value.2 != x()) {
            let function = &functions[values.iter().find(|value| value.2 != x()).map_or(0, |value| value.0)];
            return Err(Error::domain(format!(
                "the equation must hold a derivative of {function}, and no other argument of it"
            )));
        }
        budget::reserve(order as f64 * 4096.0, "the solution");
        let has_unknown = |expr: &Expr| expr.any(|part| conditions::as_value(part).is_some());
        let is_opaque = |part: &Expr| {
            [INTEGRAL, DERIVATIVE, CONJUGATE, RE, IM, ARG].iter().any(|head| part.args_of(*head).is_some())
                && has_unknown(part)
        };
        if all.any(is_opaque) || all.has_infinity() {
            return Err(Error::unsupported(
                "the equation must be finite, and hold no unknown function under an integral, an unevaluated derivative, conjugate, re, im or arg",
            ));
        }
        if self.conditions.iter().any(|condition| !has_unknown(condition) || condition.has(x())) {
            return Err(Error::unsupported(
                "each condition must give a value of the function at a regular point",
            ));
        }
        Ok(())
    }

    /// An equation in which only the unknown with this number is left, in `y` and its derivatives.
    pub fn scalar(equation: &Expr, unknown: usize) -> Expr {
        equation.replace(|part| {
            conditions::as_value(part)
                .filter(|value| value.0 == unknown)
                .map(|value| jet::derivative(value.1))
        })
    }

    /// `expr` in the user's names, with `y` for the unknown with this number. Constants, the parameter and bound
    /// variables get names that the input does not hold.
    pub fn restore(&self, expr: &Expr, unknown: usize) -> Expr {
        let call = self.functions[unknown].call([x()]);
        let calls = jet::derivatives_of(&call, jet::order(expr));
        let expr = jet::with_derivatives(expr, &calls);
        let is_taken =
            |name: &str| self.input.any(|part| part.as_symbol().is_some_and(|symbol| symbol.name() == name));
        let mut names = self.names.clone();
        let constants =
            (1..).map(|k| format!("C{k}")).filter(|name| !is_taken(name)).map(|name| Expr::symbol(&name));
        let count = jet::constants(&expr).last().and_then(jet::as_constant).unwrap_or(0);
        names.extend((1..=count).map(jet::constant).zip(constants));
        let bound = expr.postorder().filter_map(|part| match (part.args_of(SUBS), part.args_of(INTEGRAL)) {
            (Some([_, s, _]), _) => Some(s),
            (_, Some([_, range])) => range.as_items()?.first(),
            _ => None,
        });
        let letters =
            ["t", "s", "r", "w"].into_iter().map(String::from).chain((1..).map(|k| format!("t{k}")));
        let mut letters = letters.filter(|name| !is_taken(name)).map(|name| Expr::from(Symbol::new(&name)));
        for old in expr.has(t()).then(t).into_iter().chain(bound) {
            if !names.iter().any(|pair| pair.0 == *old) && !self.input.has(old)
                || old == t() && !names.iter().any(|pair| pair.0 == *old)
            {
                names.extend(letters.next().map(|new| (old.clone(), new)));
            }
        }
        expr.replace(|part| names.iter().find(|pair| pair.0 == *part).map(|pair| pair.1.clone()))
    }

    /// A branch as the user gets it: with the constants that are left numbered from 1, and in decimals if the input
    /// had any.
    pub fn answer(&self, branch: &Expr, unknown: usize) -> Result<Expr> {
        let restored = self.restore(branch, unknown);
        if curve::relations(&restored).is_none() || restored.has_infinity() {
            return Err(Error::unsupported("the solution that was found has no finite value"));
        }
        if let Some(open) = restored.postorder().find(|part| {
            part.args_of(cas_core::functions::HEAVISIDE).is_some()
                && !part.has(&self.names[self.names.len() - 1].1)
        }) {
            cas_rules::context::hint(format!("declare the signs of the symbols in {open} to decide it"));
        }
        let spread = |f: &Expr| {
            Some(cas_simplify::polish::expand(f))
                .filter(|sum| sum.size() <= 2 * f.size())
                .unwrap_or_else(|| f.clone())
        };
        let rounded = |equation: &Expr| match curve::as_explicit(branch) {
            Some(_) => Ok(curve::equation(
                &equation.args()[0],
                &as_exact_as(spread(&equation.args()[1]), &self.input)?,
            )),
            None => as_exact_as(equation.clone(), &self.input),
        };
        if self.input.has_float() { rounded(&restored) } else { Ok(restored) }
    }
}

/// Numbers the constants of `expr` from 1.
pub fn renumbered(expr: &Expr) -> Expr {
    substitute(expr, &jet::constants(expr).into_iter().zip((1..).map(jet::constant)).collect::<Vec<_>>())
}
