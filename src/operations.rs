//! The calculator's operations as functions. [`Session::call`](crate::Session::call) reaches the others by name.

use cas_calculus::{self as calculus, Side};
use cas_core::functions::ORDER;
use cas_core::{Expr, Result, budget};
use cas_linalg::{Kernels, Plan};
use cas_simplify as algebra;

/// Each turns a spent budget into an error value.
macro_rules! operations {
    ($($(#[$doc:meta])+ $name:ident($($arg:ident: $type:ty),+) -> $result:ty = $body:expr;)+) => {$(
        $(#[$doc])+
        pub fn $name($($arg: $type),+) -> Result<$result> {
            budget::guard(|| $body)
        }
    )+};
}

operations! {
    /// Multiplies out products and powers of sums. An `O(...)` takes in the terms that it covers.
    expand(f: &Expr) -> Expr = if f.calls(ORDER) { calculus::absorb_orders(f) } else { algebra::expand(f) };
    /// The irreducible factors over the rational numbers.
    factor(f: &Expr) -> Expr = algebra::factor(f);
    /// One quotient of expanded polynomials, in lowest terms.
    cancel(f: &Expr) -> Expr = algebra::cancel(f);
    /// One quotient, with nothing expanded.
    together(f: &Expr) -> Expr = algebra::together(f);
    /// Partial fractions in `x`.
    apart(f: &Expr, x: &Expr) -> Expr = algebra::apart(f, x);
    /// Gathers the terms with equal powers of the variables.
    collect(f: &Expr, variables: &[Expr]) -> Expr = algebra::collect(f, variables);
    /// The coefficient of `x^n` in the expansion.
    coeff(f: &Expr, x: &Expr, n: impl Into<Expr>) -> Expr = algebra::coeff(f, x, &n.into());
    /// The degree of a polynomial in `x`; `-oo` for 0.
    degree(f: &Expr, x: &Expr) -> Expr = algebra::degree(f, x);
    /// The quotient and the remainder of polynomials in `x`.
    div(f: &Expr, g: &Expr, x: &Expr) -> (Expr, Expr) = algebra::div(f, g, Some(x));
    /// The greatest common divisor of numbers or polynomials.
    gcd(f: &Expr, g: &Expr) -> Expr = algebra::gcd(f, g);
    /// The least common multiple of numbers or polynomials.
    lcm(f: &Expr, g: &Expr) -> Expr = algebra::lcm(f, g);
    /// The resultant of two polynomials in `x`.
    resultant(f: &Expr, g: &Expr, x: &Expr) -> Expr = algebra::resultant(f, g, x);
    /// The discriminant of a polynomial in `x`.
    discriminant(f: &Expr, x: &Expr) -> Expr = algebra::discriminant(f, x);

    /// The smallest form that the rule packs and the polynomial forms reach.
    simplify(f: &Expr) -> Expr = algebra::simplify(&cas_linalg::formula::simplify(f, None)?, None);
    /// Simplifies circular and hyperbolic functions.
    trigsimp(f: &Expr) -> Expr = algebra::trigsimp(f, None);
    /// Opens circular and hyperbolic functions of sums and multiples.
    expand_trig(f: &Expr) -> Expr = algebra::expand_trig(f, None);
    /// Joins powers with equal exponents, where the assumptions allow it.
    powsimp(f: &Expr) -> Expr = algebra::powsimp(f, None);
    /// Joins logarithms, where the assumptions allow it.
    logcombine(f: &Expr) -> Expr = algebra::logcombine(f, None);
    /// Splits logarithms, where the assumptions allow it.
    expand_log(f: &Expr) -> Expr = algebra::expand_log(f, None);
    /// Clears radicals from denominators.
    radsimp(f: &Expr) -> Expr = algebra::radsimp(f, None);
    /// Takes square roots out of square roots.
    sqrtdenest(f: &Expr) -> Expr = algebra::sqrtdenest(f, None);
    /// The value with this many correct digits, also of an `Integral`, a `Sum` or a `Limit`.
    approximate(f: &Expr, digits: u32) -> Expr = calculus::approximate(f, digits);

    /// An antiderivative. What cannot be done stays as an `Integral`.
    integrate(f: &Expr, x: &Expr) -> Expr = cas_integrate::integrate(f, x);
    /// The integral from `low` to `high`. One that diverges is an infinity or a `Domain` error.
    definite_integral(f: &Expr, x: &Expr, low: impl Into<Expr>, high: impl Into<Expr>) -> Expr =
        calculus::definite_integral(f, x, &low.into(), &high.into());
    /// The limit at a point. Two sides that differ are a `Domain` error.
    limit(f: &Expr, x: &Expr, point: impl Into<Expr>, side: Side) -> Expr = calculus::limit(f, x, &point.into(), side);
    /// The series to the right of a point, below the power `order`, ending in `O(...)`.
    series(f: &Expr, x: &Expr, point: impl Into<Expr>, order: i64) -> Expr = calculus::series(f, x, &point.into(), order);
    /// The sum of `term` for `k` from `low` to `high`.
    summation(term: &Expr, k: &Expr, low: impl Into<Expr>, high: impl Into<Expr>) -> Expr =
        calculus::summation(term, k, &low.into(), &high.into());
    /// The product of `term` for `k` from `low` to `high`.
    product(term: &Expr, k: &Expr, low: impl Into<Expr>, high: impl Into<Expr>) -> Expr =
        calculus::product(term, k, &low.into(), &high.into());
    /// The distinct roots of an equation, or the zeros of an expression.
    solve(equation: &Expr, x: &Expr) -> Vec<Expr> = calculus::solve(equation, x);
    /// The solutions of a system, each in the order of the unknowns.
    solve_system(equations: &[Expr], unknowns: &[Expr]) -> Vec<Vec<Expr>> = calculus::solve_system(equations, unknowns);
    /// The intervals of the real `x` on which a condition holds.
    solve_inequality(condition: &Expr, x: &Expr) -> Expr = calculus::solve_inequality(condition, x);
    /// A numeric solution near `start`.
    nsolve(equations: &[Expr], unknowns: &[Expr], start: &[Expr], digits: u32) -> Vec<Expr> =
        calculus::nsolve(equations, unknowns, start, digits);
    /// The branches of the solution of an ordinary differential equation for `function`, such as `y(x)`.
    dsolve(equation: &Expr, function: &Expr, conditions: &[Expr]) -> Vec<Expr> = calculus::dsolve(equation, function, conditions);

    /// The transpose of a matrix formula.
    transpose(matrix: &Expr) -> Expr = cas_linalg::formula::transpose(matrix);
    /// The inverse of a matrix formula.
    inverse(matrix: &Expr) -> Expr = cas_linalg::formula::inverse(matrix);
    /// A cheap sequence of BLAS and LAPACK calls that gives each target its formula's value.
    kernels(assignments: &[(Expr, Expr)]) -> Plan = Kernels::standard().plan(assignments);
}
