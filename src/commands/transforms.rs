//! Integral transforms, Fourier series, recurrences and convergence.

use cas_calculus::Transformed;
use cas_core::functions::{EQUAL, MATRIX};
use cas_core::{Error, Expr, Result, Truth};

use super::types::{Equation, Rest};
use super::{flattened, range};

commands! {
    /// The integral of f*exp(-s*t) from 0. With noconds=False also the least real part of s, and a condition.
    fn laplace_transform(f: Expr, t: Expr, s: Expr; noconds: bool = "True") -> Expr {
        each(&f, &|f| {
            let Transformed { value, strip: [low, _], condition, .. } = cas_calculus::laplace_transform(f, &t, &s)?;
            Ok(if noconds { value } else { Expr::tuple([value, low, condition]) })
        })
    }
        .ignoring(&["simplify", "legacy_matrix"]).example("laplace_transform(t*sin(t), t, s)", "2*s/(s**2 + 1)**2");

    /// The function of t, 0 below 0, whose Laplace transform is f.
    fn inverse_laplace_transform(f: Expr, s: Expr, t: Expr) -> Expr {
        each(&f, &|f| cas_calculus::inverse_laplace_transform(f, &s, &t))
    }
        .ignoring(&["simplify", "noconds"]).example("inverse_laplace_transform(1/(s^2 + 4), s, t)", "Heaviside(t)*sin(2*t)/2");

    /// The integral of f*exp(-2*pi*I*x*k) over the real line. With noconds=False also a condition.
    fn fourier_transform(f: Expr, x: Expr, k: Expr; noconds: bool = "True") -> Expr {
        conditional(cas_calculus::fourier_transform, [&f, &x, &k], noconds)
    }
        .example("fourier_transform(exp(-x^2), x, k)", "sqrt(pi)*exp(-pi**2*k**2)");

    /// The integral of f*exp(2*pi*I*x*k) over all real k.
    fn inverse_fourier_transform(f: Expr, k: Expr, x: Expr; noconds: bool = "True") -> Expr {
        conditional(cas_calculus::inverse_fourier_transform, [&f, &k, &x], noconds)
    }
        .example("inverse_fourier_transform(exp(-Abs(k)), k, x)", "2/(4*pi**2*x**2 + 1)");

    /// sqrt(2/pi) times the integral of f*sin(x*k) from 0. It is its own inverse.
    fn sine_transform(f: Expr, x: Expr, k: Expr; noconds: bool = "True") -> Expr {
        conditional(cas_calculus::sine_transform, [&f, &x, &k], noconds)
    }
        .aliases(&["inverse_sine_transform"]).example("sine_transform(1/sqrt(x), x, k)", "1/sqrt(k)");

    /// sqrt(2/pi) times the integral of f*cos(x*k) from 0. It is its own inverse.
    fn cosine_transform(f: Expr, x: Expr, k: Expr; noconds: bool = "True") -> Expr {
        conditional(cas_calculus::cosine_transform, [&f, &x, &k], noconds)
    }
        .aliases(&["inverse_cosine_transform"]).example("cosine_transform(1/sqrt(x), x, k)", "1/sqrt(k)");

    /// The integral of f*x^(s - 1) from 0. With noconds=False also the strip of s, and a condition.
    fn mellin_transform(f: Expr, x: Expr, s: Expr; noconds: bool = "True") -> Expr {
        each(&f, &|f| {
            let Transformed { value, strip, condition, .. } = cas_calculus::mellin_transform(f, &x, &s)?;
            Ok(if noconds { value } else { Expr::tuple([value, Expr::tuple(strip), condition]) })
        })
    }
        .example("mellin_transform(exp(-x), x, s)", "gamma(s)");

    /// The function of positive x whose Mellin transform is f in the strip (low, high).
    fn inverse_mellin_transform(f: Expr, s: Expr, x: Expr, strip: Expr) -> Expr {
        let Some([low, high]) = strip.as_items() else { return Err(Error::domain("write the strip as (low, high)")) };
        each(&f, &|f| cas_calculus::inverse_mellin_transform(f, &s, &x, low, high))
    }
        .example("inverse_mellin_transform(gamma(s), s, x, (0, oo))", "exp(-x)");

    /// The Fourier series of f over the period (x, low, high), which is (x, -pi, pi) if only x is given.
    fn fourier_series(f: Expr, period: Option<Expr>) -> Expr {
        let period = period.map_or_else(|| super::only_variable(&f), Ok)?;
        let turn = Expr::from(cas_core::Constant::Pi);
        let [x, low, high] = if period.as_items().is_some() { range(&period)? } else { [period, -&turn, turn] };
        cas_calculus::fourier_series(&f, &x, &low, &high)
    }
        .example("fourier_series(x, (x, -pi, pi))", "Sum(-2*(-1)**n*sin(n*x)/n, (n, 1, oo))");

    /// The first n terms of a series with an infinite Sum that are not 0.
    fn truncate(series: Expr, n: i64 = "3") -> Expr { cas_calculus::truncate(&series, usize::try_from(n).unwrap_or(0)) }
        .example("truncate(fourier_series(x, (x, -pi, pi)), 2)", "2*sin(x) - sin(2*x)");

    /// The value of y(n) that solves a linear recurrence, and conditions such as y(0) == 1.
    fn rsolve(equation: Equation, sequence: Expr, conditions: Rest<Equation>) -> Expr {
        let pair = |given: Expr| match given.args() {
            [term, value] if given.args_of(cas_core::functions::RULE).is_some() => EQUAL.call([term, value]),
            _ => given,
        };
        let conditions: Vec<Expr> = flattened(&conditions).into_iter().map(pair).collect();
        cas_calculus::rsolve(&equation, &sequence, &conditions)
    }
        .example("rsolve(y(n + 1) == 2*y(n) + 1, y(n), y(0) == 0)", "2**n - 1");

    /// Whether a Sum or a Product converges. A product that tends to 0 does not.
    fn is_convergent(series: Expr) -> Expr {
        match cas_calculus::is_convergent(&series)? {
            Truth::Unknown => Err(Error::unsupported(format!("no test decides whether {series} converges"))),
            verdict => Ok(verdict.is_yes().into()),
        }
    }
        .example("is_convergent(Sum(1/(k*log(k)), (k, 2, oo)))", "False");
}

/// Goes into lists and matrices, and to both sides of an equation.
fn each(f: &Expr, transform: &dyn Fn(&Expr) -> Result<Expr>) -> Result<Expr> {
    if f.as_items().or(f.args_of(MATRIX)).or(f.args_of(EQUAL)).is_none() {
        return transform(f);
    }
    Ok(f.with_args(&f.args().iter().map(|part| each(part, transform)).collect::<Result<Vec<_>>>()?))
}

fn conditional(
    transform: fn(&Expr, &Expr, &Expr) -> Result<Transformed>,
    [f, from, to]: [&Expr; 3],
    noconds: bool,
) -> Result<Expr> {
    each(f, &|f| {
        let Transformed { value, condition, .. } = transform(f, from, to)?;
        if noconds && condition != true.into() {
            cas_rules::context::hint(format!("this holds if {condition}"));
        }
        Ok(if noconds { value } else { Expr::tuple([value, condition]) })
    })
}
