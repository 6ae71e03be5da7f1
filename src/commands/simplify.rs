//! Commands that simplify.

use cas_core::{Expr, Property, Result, Truth};
use cas_simplify::pack::Step;

use super::{Command, Run};
use crate::session::Evaluator;

pub(super) const COMMANDS: &[Command] = &[
    Command {
        signature: "simplify(f)",
        wolfram: "Simplify",
        arity: 1..=1,
        help: "The smallest form that the rule packs and the polynomial forms reach.",
        example: ("simplify((1 - cos(2x))/sin(2x))", "tan(x)"),
        run: Run::Values(|evaluator, args| {
            let formula = cas_linalg::formula::simplify(&args[0], evaluator.steps.as_mut())?;
            cas_simplify::simplify(&formula, evaluator.steps.as_mut())
        }),
    },
    Command {
        signature: "trigsimp(f)",
        wolfram: "",
        arity: 1..=1,
        help: "Simplifies circular and hyperbolic functions.",
        example: ("trigsimp(2sin(x)*cos(x))", "sin(2*x)"),
        run: Run::Values(|evaluator, args| cas_simplify::trigsimp(&args[0], evaluator.steps.as_mut())),
    },
    Command {
        signature: "expand_trig(f)",
        wolfram: "TrigExpand",
        arity: 1..=1,
        help: "Opens circular and hyperbolic functions of sums and multiples.",
        example: ("expand_trig(cos(2x))", "2*cos(x)**2 - 1"),
        run: Run::Values(|evaluator, args| cas_simplify::expand_trig(&args[0], evaluator.steps.as_mut())),
    },
    Command {
        signature: "powsimp(f)",
        wolfram: "",
        arity: 1..=2,
        help: "Joins powers with equal exponents. With force=True, symbols count as positive.",
        example: ("powsimp(2^x*3^x)", "6**x"),
        run: Run::Values(|evaluator, args| forcible(cas_simplify::powsimp, evaluator, args)),
    },
    Command {
        signature: "logcombine(f)",
        wolfram: "",
        arity: 1..=2,
        help: "Joins logarithms. With force=True, symbols count as positive.",
        example: ("logcombine(log(x) + 2log(3))", "log(9*x)"),
        run: Run::Values(|evaluator, args| forcible(cas_simplify::logcombine, evaluator, args)),
    },
    Command {
        signature: "expand_log(f)",
        wolfram: "",
        arity: 1..=2,
        help: "Splits logarithms. With force=True, symbols count as positive.",
        example: ("expand_log(log(x*y^2), force=True)", "log(x) + 2*log(y)"),
        run: Run::Values(|evaluator, args| forcible(cas_simplify::expand_log, evaluator, args)),
    },
    Command {
        signature: "radsimp(f)",
        wolfram: "",
        arity: 1..=1,
        help: "Clears radicals from denominators.",
        example: ("radsimp(1/(sqrt(3) + sqrt(2)))", "-sqrt(2) + sqrt(3)"),
        run: Run::Values(|evaluator, args| cas_simplify::radsimp(&args[0], evaluator.steps.as_mut())),
    },
    Command {
        signature: "sqrtdenest(f)",
        wolfram: "",
        arity: 1..=1,
        help: "Takes square roots out of square roots.",
        example: ("sqrtdenest(sqrt(5 + 2sqrt(6)))", "sqrt(2) + sqrt(3)"),
        run: Run::Values(|evaluator, args| cas_simplify::sqrtdenest(&args[0], evaluator.steps.as_mut())),
    },
    Command {
        signature: "simplify_logic(p)",
        wolfram: "BooleanMinimize",
        arity: 1..=1,
        help: "A short form of a condition, from its truth table.",
        example: ("simplify_logic((p & q) | (p & ~q))", "p"),
        run: Run::Values(|evaluator, args| cas_simplify::simplify_logic(&args[0], evaluator.steps.as_mut())),
    },
    Command {
        signature: "to_nnf(p)",
        wolfram: "",
        arity: 1..=1,
        help: "A condition with negations only on its atoms.",
        example: ("to_nnf(~(p & q))", "~p | ~q"),
        run: Run::Values(|evaluator, args| cas_simplify::to_nnf(&args[0], evaluator.steps.as_mut())),
    },
    Command {
        signature: "to_dnf(p)",
        wolfram: "LogicalExpand",
        arity: 1..=1,
        help: "A condition as an Or of Ands.",
        example: ("to_dnf(Xor(p, q))", "(p & ~q) | (q & ~p)"),
        run: Run::Values(|evaluator, args| cas_simplify::to_dnf(&args[0], evaluator.steps.as_mut())),
    },
    Command {
        signature: "to_cnf(p)",
        wolfram: "",
        arity: 1..=1,
        help: "A condition as an And of Ors.",
        example: ("to_cnf(p | (q & r))", "(p | q) & (p | r)"),
        run: Run::Values(|evaluator, args| cas_simplify::to_cnf(&args[0], evaluator.steps.as_mut())),
    },
    Command {
        signature: "to_anf(p)",
        wolfram: "",
        arity: 1..=1,
        help: "A condition as an Xor of Ands.",
        example: ("to_anf(p | q)", "Xor(p, q, p & q)"),
        run: Run::Values(|evaluator, args| cas_simplify::to_anf(&args[0], evaluator.steps.as_mut())),
    },
    Command {
        signature: "is_zero(f)",
        wolfram: "",
        arity: 1..=1,
        help: "Whether f is 0 for all values of its symbols: True, False or Unknown.",
        example: ("is_zero(cosh(x)^2 - sinh(x)^2 - 1)", "True"),
        run: Run::Values(|_, args| {
            Ok(match cas_simplify::is_identically_zero(&args[0]) {
                Truth::Unknown => Expr::text("Unknown"),
                known => known.is_yes().into(),
            })
        }),
    },
];

type Simplifier = fn(&Expr, Option<&mut Vec<Step>>) -> Result<Expr>;

/// Runs `simplifier`; after `force=True`, as if each symbol that may be positive were so.
fn forcible(simplifier: Simplifier, evaluator: &mut Evaluator, args: &[Expr]) -> Result<Expr> {
    let forced = super::algebra::flag(args.get(1), "force")?;
    let symbols = args[0].free_symbols().into_iter().filter(|symbol| forced && symbol.is_commutative());
    let positive = symbols.filter_map(|old| {
        Some((old.into(), old.assuming(old.assumptions().and(Property::Positive)?).into()))
    });
    let there: Vec<(Expr, Expr)> = positive.collect();
    let back: Vec<_> = there.iter().map(|(old, new)| (new.clone(), old.clone())).collect();
    Ok(simplifier(&args[0].subs_all(&there), evaluator.steps.as_mut())?.subs_all(&back))
}
