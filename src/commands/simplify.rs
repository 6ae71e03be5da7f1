//! Commands that simplify.

use cas_core::{Expr, Property, Result, Truth};
use cas_simplify::pack::Step;

use crate::session::Evaluator;

commands! {
    /// The smallest form that the rule packs and the polynomial forms reach.
    pub fn simplify(&mut evaluator, f: Expr) -> Expr {
        let formula = cas_linalg::formula::simplify(&f, evaluator.steps.as_mut())?;
        evaluator.session.pointwise("simplify", &[formula], |f| cas_simplify::simplify(&f[0], evaluator.steps.as_mut()))
    }
        .wolfram(&["Simplify"]).example("simplify((1 - cos(2x))/sin(2x))", "tan(x)");

    /// Simplifies circular and hyperbolic functions.
    pub fn trigsimp(&mut evaluator, f: Expr) -> Expr {
        cas_simplify::trigsimp(&f, evaluator.steps.as_mut())
    }
        .example("trigsimp(2sin(x)*cos(x))", "sin(2*x)");

    /// Opens circular and hyperbolic functions of sums and multiples.
    pub fn expand_trig(&mut evaluator, f: Expr) -> Expr {
        cas_simplify::expand_trig(&f, evaluator.steps.as_mut())
    }
        .wolfram(&["TrigExpand"]).example("expand_trig(cos(2x))", "2*cos(x)**2 - 1");

    /// Joins powers with equal exponents. With force=True, symbols count as positive.
    pub fn powsimp(&mut evaluator, f: Expr; force: bool = "False") -> Expr {
        forcible(cas_simplify::powsimp, evaluator, &f, force)
    }
        .example("powsimp(2^x*3^x)", "6**x");

    /// Joins logarithms. With force=True, symbols count as positive.
    pub fn logcombine(&mut evaluator, f: Expr; force: bool = "False") -> Expr {
        forcible(cas_simplify::logcombine, evaluator, &f, force)
    }
        .example("logcombine(log(x) + 2log(3))", "log(9*x)");

    /// Splits logarithms. With force=True, symbols count as positive.
    pub fn expand_log(&mut evaluator, f: Expr; force: bool = "False") -> Expr {
        forcible(cas_simplify::expand_log, evaluator, &f, force)
    }
        .example("expand_log(log(x*y^2), force=True)", "log(x) + 2*log(y)");

    /// Clears radicals from denominators.
    pub fn radsimp(&mut evaluator, f: Expr) -> Expr {
        cas_simplify::radsimp(&f, evaluator.steps.as_mut())
    }
        .example("radsimp(1/(sqrt(3) + sqrt(2)))", "-sqrt(2) + sqrt(3)");

    /// Takes square roots out of square roots.
    pub fn sqrtdenest(&mut evaluator, f: Expr) -> Expr {
        cas_simplify::sqrtdenest(&f, evaluator.steps.as_mut())
    }
        .example("sqrtdenest(sqrt(5 + 2sqrt(6)))", "sqrt(2) + sqrt(3)");

    /// A short form of a condition, from its truth table.
    pub fn simplify_logic(&mut evaluator, p: Expr) -> Expr {
        cas_simplify::simplify_logic(&p, evaluator.steps.as_mut())
    }
        .wolfram(&["BooleanMinimize"]).example("simplify_logic((p & q) | (p & ~q))", "p");

    /// A condition with negations only on its atoms.
    pub fn to_nnf(&mut evaluator, p: Expr) -> Expr {
        cas_simplify::to_nnf(&p, evaluator.steps.as_mut())
    }
        .example("to_nnf(~(p & q))", "~p | ~q");

    /// A condition as an Or of Ands.
    pub fn to_dnf(&mut evaluator, p: Expr) -> Expr {
        cas_simplify::to_dnf(&p, evaluator.steps.as_mut())
    }
        .wolfram(&["LogicalExpand"]).example("to_dnf(Xor(p, q))", "(p & ~q) | (q & ~p)");

    /// A condition as an And of Ors.
    pub fn to_cnf(&mut evaluator, p: Expr) -> Expr {
        cas_simplify::to_cnf(&p, evaluator.steps.as_mut())
    }
        .example("to_cnf(p | (q & r))", "(p | q) & (p | r)");

    /// A condition as an Xor of Ands.
    pub fn to_anf(&mut evaluator, p: Expr) -> Expr {
        cas_simplify::to_anf(&p, evaluator.steps.as_mut())
    }
        .example("to_anf(p | q)", "Xor(p, q, p & q)");

    /// Whether f is 0 for all values of its symbols: True, False or Unknown.
    pub fn is_zero(f: Expr) -> Truth {
        Ok(cas_simplify::is_identically_zero(&f))
    }
        .wolfram(&["PossibleZeroQ"]).example("is_zero(cosh(x)^2 - sinh(x)^2 - 1)", "True");
}

type Simplifier = fn(&Expr, Option<&mut Vec<Step>>) -> Result<Expr>;

/// Runs `simplifier`; after `force=True`, as if each symbol that may be positive were so.
pub(super) fn forcible(
    simplifier: Simplifier,
    evaluator: &mut Evaluator,
    f: &Expr,
    forced: bool,
) -> Result<Expr> {
    let symbols = f.free_symbols().into_iter().filter(|symbol| forced && symbol.is_commutative());
    let positive = symbols.filter_map(|old| {
        Some((old.into(), old.assuming(old.assumptions().and(Property::Positive)?).into()))
    });
    let there: Vec<(Expr, Expr)> = positive.collect();
    let back: Vec<_> = there.iter().map(|(old, new)| (new.clone(), old.clone())).collect();
    Ok(simplifier(&f.subs_all(&there), evaluator.steps.as_mut())?.subs_all(&back))
}
