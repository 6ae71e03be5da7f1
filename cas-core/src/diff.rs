//! Derivatives. Each distinct subexpression is differentiated once.

use rustc_hash::FxHashMap;

use crate::functions::{
    ABS, AND, ARG, CONJUGATE, DERIVATIVE, DERIVED, DET, DIRAC_DELTA, EQUAL, EQUIVALENT, HEAVISIDE, HYPER, IM,
    IMPLIES, INTEGRAL, INVERSE, LAMBDA, LOG, MAX, MIN, NOT, OR, ORDER, PIECEWISE, RE, ROOT_SUM, SIGN, SUBS,
    SUM, TRACE, TRANSPOSE, XOR,
};
use crate::{Expr, Func, Function, Property, Syntax, View, budget};

impl Expr {
    /// The derivative by the symbol `variable`, as [`own_variable`](Self::own_variable) reads it. What has no closed
    /// form stays as a `Derivative`.
    #[must_use]
    pub fn diff(&self, variable: &Expr) -> Expr {
        Differentiator { variable: &self.own_variable(variable), done: FxHashMap::default() }.of(self)
    }
}

/// Up to this depth, copying the factors of each level costs little.
const LONG_CHAIN: usize = 64;

struct Differentiator<'a> {
    variable: &'a Expr,
    done: FxHashMap<&'a Expr, Expr>,
}

impl<'a> Differentiator<'a> {
    fn of(&mut self, expr: &'a Expr) -> Expr {
        if expr == self.variable {
            return Expr::one();
        }
        if expr.is_truth_value() {
            return expr.clone();
        }
        if !expr.may_have(self.variable) && expr.func().is_none_or(|func| !is_structural(func)) {
            return Expr::zero();
        }
        if let Some(known) = self.done.get(expr) {
            return known.clone();
        }
        let derivative = budget::deeper(|| self.of_long_chain(expr).unwrap_or_else(|| self.of_node(expr)));
        self.done.insert(expr, derivative.clone());
        derivative
    }

    fn of_node(&mut self, expr: &'a Expr) -> Expr {
        match expr.view() {
            View::Add(terms) => terms.iter().map(|term| self.of(term)).sum(),
            View::Mul(factors) => self.chain(factors, |place, slope| {
                Expr::product(factors[..place].iter().chain([&slope]).chain(&factors[place + 1..]))
            }),
            View::Pow(base, exponent) => self.of_power(expr, base, exponent),
            View::Call(function, args) => self.of_call(expr, function, args),
            _ => Expr::zero(),
        }
    }

    /// The chain rule over many levels as one product. Level by level, each would copy the factors below it.
    fn of_long_chain(&mut self, mut expr: &'a Expr) -> Option<Expr> {
        let mut factors = Vec::new();
        while expr.depth() > LONG_CHAIN
            && !self.done.contains_key(expr)
            && let Some((partial, inner)) = self.link(expr)
        {
            factors.push(partial);
            expr = inner;
        }
        (!factors.is_empty()).then(|| Expr::product(factors.into_iter().chain([self.of(expr)])))
    }

    /// The only argument that may vary, after the derivative by it, if the plain chain rule holds.
    fn link(&self, expr: &'a Expr) -> Option<(Expr, &'a Expr)> {
        let args = expr.args();
        let mut varying = args.iter().enumerate().filter(|(_, arg)| arg.may_have(self.variable));
        let (place, inner) = varying.next().filter(|_| varying.next().is_none())?;
        let partial = match expr.view() {
            _ if !expr.is_commutative()
                || expr.has_infinity()
                || args.iter().filter_map(Expr::func).any(is_structural) =>
            {
                return None;
            }
            View::Add(_) => Expr::one(),
            View::Mul(_) => Expr::product(args[..place].iter().chain(&args[place + 1..])),
            View::Pow(base, exponent) if place == 0 => exponent * base.pow(exponent - 1),
            View::Pow(base, _) => expr * LOG.call([base]),
            View::Call(function, _) if function.is_undefined() => {
                formal_derivative(function, args, place, &Expr::one())
            }
            View::Call(function, _) => function.partial(place, args)?,
            _ => return None,
        };
        (!partial.has_infinity()).then_some((partial, inner))
    }

    /// Sums `term(place, slope)` over the arguments that vary.
    fn chain(&mut self, args: &'a [Expr], mut term: impl FnMut(usize, Expr) -> Expr) -> Expr {
        let slopes = args.iter().map(|arg| self.of(arg)).enumerate();
        slopes.filter(|(_, slope)| !slope.is_zero()).map(|(place, slope)| term(place, slope)).sum()
    }

    fn of_power(&mut self, power: &'a Expr, base: &'a Expr, exponent: &Expr) -> Expr {
        if !power.is_commutative() {
            let slope = self.of(base);
            return match exponent.as_i64() {
                _ if slope.is_zero() && !exponent.has(self.variable) => slope,
                Some(n @ 1..) => (0..n).map(|k| base.pow(k) * &slope * base.pow(n - 1 - k)).sum(),
                Some(n) => (n..0).map(|k| -(base.pow(k) * &slope * base.pow(n - 1 - k))).sum(),
                None => self.unevaluated(power),
            };
        }
        self.chain(power.args(), |place, slope| match place {
            0 => Expr::product([exponent, &base.pow(exponent - 1), &slope]),
            _ => Expr::product([power, &LOG.call([base]), &slope]),
        })
    }

    fn of_call(&mut self, call: &'a Expr, function: Function, args: &'a [Expr]) -> Expr {
        let variable = self.variable;
        match args {
            [_, _] if function == LAMBDA && &args[0] == variable => {
                call.with_args(&[args[0].clone(), Expr::zero()])
            }
            [bound, body] if function == LAMBDA => call.with_args(&[bound.clone(), self.of(body)]),
            _ if is_condition(function) => self.unevaluated(call),
            _ if function.definition().structural => {
                call.with_args(&args.iter().map(|arg| self.of(arg)).collect::<Vec<_>>())
            }
            _ if !call.has(variable) => Expr::zero(),
            [size, point @ ..] if function == ORDER => {
                ORDER.call([&self.of(size).coefficient_and_rest().1].into_iter().chain(point))
            }
            [matrix] if function == INVERSE => -Expr::product([call, &self.of(matrix), call]),
            [matrix] if function == TRANSPOSE => TRANSPOSE.call([self.of(matrix)]),
            _ if function == DET || function == TRACE => self.unevaluated(call),
            [integrand, by] if function == INTEGRAL && by.as_symbol().is_some() => {
                if by == variable {
                    integrand.clone()
                } else {
                    INTEGRAL.call([&self.of(integrand), by])
                }
            }
            [polynomial, term] if function == ROOT_SUM && !polynomial.has(variable) => {
                ROOT_SUM.call([polynomial, &self.of(term)])
            }
            [z] if function == ABS && z.is(Property::Real).is_yes() => SIGN.call([z]) * self.of(z),
            [z] if function == SIGN && z.is(Property::Real).is_yes() => {
                2 * DIRAC_DELTA.call([z]) * self.of(z)
            }
            _ if [MAX, MIN].contains(&function) && args.iter().all(|z| z.is(Property::Real).is_yes()) => self
                .chain(args, |place, slope| {
                    let lead = &args[place] - function.call(args[..place].iter().chain(&args[place + 1..]));
                    HEAVISIDE.call([if function == MAX { lead } else { -lead }]) * slope
                }),
            [z] if [RE, IM, CONJUGATE].contains(&function) && variable.is(Property::Real).is_yes() => {
                function.call([self.of(z)])
            }
            _ if function == PIECEWISE => {
                let inside = args.iter().map(|piece| match piece.args() {
                    [value, condition] => Expr::tuple([&self.of(value), condition]),
                    _ => piece.clone(),
                });
                let inside: Vec<Expr> = inside.collect();
                let undone = self.unevaluated(call);
                PIECEWISE
                    .call(crate::diff_limits::at_joins(call, variable, &undone).into_iter().chain(inside))
            }
            [upper, lower, z] if function == HYPER && !upper.has(variable) && !lower.has(variable) => {
                let raised = |list: &Expr| list.map_args(|parameter| parameter + 1);
                let ratio = Expr::product(upper.args()) / Expr::product(lower.args());
                ratio * HYPER.call([&raised(upper), &raised(lower), z]) * self.of(z)
            }
            [name, orders, points @ ..] if function == DERIVED => self.chain(points, |place, slope| {
                let raised =
                    orders.args().iter().enumerate().map(|(at, order)| order + usize::from(at == place));
                DERIVED.call([name, &Expr::list(raised)].into_iter().chain(points)) * slope
            }),
            _ if call.scope().is_some() => self.of_binder(call, function),
            _ if [ABS, SIGN, RE, IM, CONJUGATE, ARG, HYPER, ROOT_SUM, DERIVATIVE].contains(&function) => {
                self.unevaluated(call)
            }
            _ => self.chain(args, |place, slope| {
                let formal = || formal_derivative(function, args, place, &Expr::one());
                function.partial(place, args).unwrap_or_else(formal) * slope
            }),
        }
    }

    /// Leibniz's rule for definite integrals, and the like for sums and substitutions.
    fn of_binder(&mut self, call: &'a Expr, function: Function) -> Expr {
        let Some(scope) = call.scope() else { return self.unevaluated(call) };
        let inner = if scope.variable == self.variable { Expr::zero() } else { self.of(scope.body) };
        if !inner.is_zero() && !crate::diff_limits::may_pass_inside(function, &scope, self.variable) {
            return self.unevaluated(call);
        }
        let within = if inner.is_zero() {
            inner
        } else {
            call.with_scope(scope.variable.clone(), inner, scope.outside)
        };
        let at = |body: &Expr, point: &Expr| body.subs(scope.variable, point);
        match scope.outside {
            [_, _] if function == INTEGRAL => {
                let sign = |place| if place == 0 { -1 } else { 1 };
                let at_ends = self.chain(scope.outside, |place, slope| {
                    at(scope.body, &scope.outside[place]) * slope * sign(place)
                });
                if at_ends.has_infinity() { self.unevaluated(call) } else { within + at_ends }
            }
            [point] if function == SUBS => {
                within + at(&scope.body.diff(scope.variable), point) * self.of(point)
            }
            ends if ends.iter().all(|end| !end.has(self.variable))
                && (function == SUM || within.is_zero()) =>
            {
                within
            }
            _ => self.unevaluated(call),
        }
    }

    fn unevaluated(&self, expr: &Expr) -> Expr {
        Expr::node(Func::Function(DERIVATIVE), &[expr.clone(), self.variable.clone()])
    }
}

/// From this order on, tables of monomials beat building every derivative on the way.
const HIGH_ORDER: i64 = 5;

const HIGHEST_ORDER: i64 = 1_000_000;

/// False of the parts of a polynomial of a modest degree.
fn does_not_run_out(part: &Expr, variable: &Expr) -> bool {
    let is_modest =
        |exponent: &Expr| exponent.as_i64().is_some_and(|count| (0..HIGHEST_ORDER).contains(&count));
    part.has(variable) && (matches!(part.view(), View::Call(..)) || !is_modest(part.base_and_exponent().1))
}

fn is_plain(expr: &Expr) -> bool {
    expr.is_commutative()
        && !expr.has_float()
        && !expr.has_infinity()
        && !expr.is_truth_value()
        && !expr.any(|part| part.func().is_some_and(is_structural))
}

fn is_structural(func: Func) -> bool {
    matches!(func, Func::Function(function) if function.definition().structural)
}

/// Both sides of an equation have equal derivatives, but no other condition survives differentiation.
fn is_condition(function: Function) -> bool {
    function != EQUAL && function.is_relation()
        || [AND, OR, NOT, XOR, IMPLIES, EQUIVALENT].contains(&function)
}

fn formal_derivative(function: Function, args: &[Expr], place: usize, order: &Expr) -> Expr {
    let orders = (0..args.len()).map(|at| if at == place { order.clone() } else { Expr::zero() });
    DERIVED.call([&Expr::text(function.name()), &Expr::list(orders)].into_iter().chain(args))
}

/// The function that a formal derivative names.
pub(crate) fn derived_function(name: &str, count: usize) -> Function {
    let known = Function::named(name, Syntax::Sympy).iter().find(|function| function.accepts(count));
    known.copied().unwrap_or_else(|| Function::undefined(name))
}

/// A formal derivative of order 0 is the call itself.
pub(crate) fn underived(args: &[Expr]) -> Option<Expr> {
    let (name, orders, points) = (args[0].as_text()?, args[1].as_items()?, &args[2..]);
    orders.iter().all(Expr::is_zero).then(|| derived_function(name, points.len()).call(points))
}

/// Differentiates by SymPy's list of variables: `x`, `x, 2` or `(x, 2)`, in any succession.
pub(crate) fn derivative(expr: &Expr, by: &[Expr]) -> Option<Expr> {
    if matches!(expr.view(), View::Call(function, _) if is_condition(function)) {
        if budget::in_force() {
            let error = crate::Error::domain(format!("the condition {expr} has no derivative"));
            budget::refuse(error.with_hint("differentiate its sides one at a time"));
        }
        return None;
    }
    // Each side is taken to the end, as a relation between earlier derivatives may already be decided.
    if expr.func().is_some_and(is_structural) && expr.args_of(LAMBDA).is_none() {
        let parts = expr.args().iter().map(|part| budget::deeper(|| derivative(part, by)));
        return Some(expr.with_args(&parts.collect::<Option<Vec<_>>>()?));
    }
    let (mut result, mut rest, one) = (expr.clone(), by, Expr::one());
    while let Some((first, after)) = rest.split_first() {
        let (variable, order);
        (variable, order, rest) = match (first.as_items(), after) {
            (Some([variable, order]), _) => (variable, order, after),
            (None, [order, after @ ..]) if order.is_integer() => (first, order, after),
            _ => (first, &one, after),
        };
        variable.as_symbol()?;
        result = match (order.as_i64(), result.view()) {
            (Some(HIGHEST_ORDER..), _)
                if budget::in_force() && result.any(|part| does_not_run_out(part, variable)) =>
            {
                budget::refuse(crate::Error::limit(format!(
                    "the order of a derivative must be below {HIGHEST_ORDER}"
                )))
            }
            (Some(count @ HIGH_ORDER..), _) if is_plain(&result) => {
                crate::diff_repeated::derivative_of_order(&result, variable, count as u64)
            }
            (Some(count @ 0..), _) => {
                let next = |last: Expr, _| {
                    budget::tick();
                    (!last.is_zero()).then(|| last.diff(variable))
                };
                (0..count).try_fold(result, next).unwrap_or_else(Expr::zero)
            }
            (_, View::Call(function, [only])) if function.is_undefined() && only == variable => {
                formal_derivative(function, result.args(), 0, order)
            }
            _ => return None,
        };
    }
    Some(result)
}
