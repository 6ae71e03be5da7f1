//! Commands that turn matrix formulas into BLAS and LAPACK calls.

use std::sync::{Arc, PoisonError};

use cas_core::functions::EQUAL;
use cas_core::syntax::{Ast, Node};
use cas_core::{Error, Expr, Func, MatrixProperty, MatrixType, Result, Symbol, budget};
use cas_linalg::{Kernels, Plan, formula};

use super::types::{Held, Rest, Text};
use crate::session::Evaluator;

/// Beyond this many, the plans that no name holds are forgotten.
const MOST_PLANS: usize = 1000;

commands! {
    /// A cheap sequence of BLAS and LAPACK calls for the assignments name = formula. Later ones may use earlier ones.
    fn kernels(&mut evaluator, assignment: Held, further: Rest<Held>) -> Expr {
        listing(evaluator, &[vec![assignment], further].concat())
    }
        .example(
            "declare(A, matrix(30, 30))\ndeclare(x, vector(30))\nkernels(y = A*A*x)",
            "given A 30x30, x 30x1\ngemv   t1 = A*x   1,800\ngemv   y = A*t1   1,800\nflops             3,600\nnaive            55,800"
        );

    /// The floating-point operations of a plan.
    fn flops(&mut evaluator, plan: Expr) -> Expr { Ok(plan_of(evaluator, &plan)?.flops().into()) }
        .example("declare(S, matrix(30, 30), spd)\nflops(kernels(X = inverse(S)))", "27000");

    /// The operations of a plan's formulas as they are written.
    fn naive_flops(&mut evaluator, plan: Expr) -> Expr { Ok(plan_of(evaluator, &plan)?.naive_flops().into()) }
        .example("declare(S, matrix(30, 30), spd)\nnaive_flops(kernels(X = inverse(S)))", "54000");

    /// A plan's flow of data, in the language of Graphviz.
    fn graphviz(&mut evaluator, plan: Expr) -> String { Ok(plan_of(evaluator, &plan)?.to_dot()) }
        .example(
            "declare(x, vector(3))\ngraphviz(kernels(y = x))",
            "digraph plan {\n    node [shape=box];\n    matrix0 [shape=ellipse, label=\"x\\n3x1\"];\n    \
             output0 [shape=ellipse, peripheries=2, label=\"y\"];\n    matrix0 -> output0;\n}"
        );

    /// Each routine that applies in a formula, or one routine, with its place and its flops.
    pub fn find_kernels(&mut evaluator, formula: Expr, routine: Option<Text>) -> Vec<(Expr, Expr, Expr)> {
        let found = evaluator.session.kernels().find(&formula)?.into_iter();
        let found = found.filter(|found| routine.as_ref().is_none_or(|name| name == found.routine));
        Ok(found.map(|found| (Expr::symbol(found.routine), found.place, found.flops.into())).collect())
    }
        .example("declare(A, matrix(4, 3))\nfind_kernels(transpose(A)*A, syrk)", "[(syrk, transpose(A)*A, 36)]");

    /// What follows for a matrix formula from the declarations.
    pub fn properties(formula: Expr) -> Vec<MatrixProperty> {
        let kind = formula::infer(&formula)?;
        Ok(MatrixProperty::all().filter(|property| kind.has(*property)).collect())
    }
        .example("declare(X, matrix(5, 3), full_rank)\nproperties(transpose(X)*X)", "[full_rank, symmetric, spd, spsd]");
}

/// A cheap sequence of BLAS and LAPACK calls that gives each target its formula's value.
pub fn kernels(assignments: &[(Expr, Expr)]) -> Result<Plan> {
    budget::guard(|| Kernels::standard().plan(assignments))
}

/// A plan's value is its listing, which names all that it depends on. The session keeps the plan under it.
fn listing(evaluator: &mut Evaluator, args: &[Ast]) -> Result<Expr> {
    let outer = evaluator.locals.len();
    let assignments: Result<Vec<_>> = args.iter().map(|arg| assignment(evaluator, arg)).collect();
    evaluator.locals.drain(..evaluator.locals.len() - outer);
    let plan = evaluator.session.kernels().plan(&assignments?)?;
    let listing = Expr::text(&plan.to_string());
    let mut plans = evaluator.session.plans.lock().unwrap_or_else(PoisonError::into_inner);
    if plans.len() >= MOST_PLANS + evaluator.session.values.len() {
        plans.retain(|listing, _| evaluator.session.values.values().any(|value| value.has(listing)));
    }
    plans.insert(listing.clone(), Arc::new(plan));
    Ok(listing)
}

/// The target and the formula. From here on, the target's name stands for the result.
fn assignment(evaluator: &mut Evaluator, arg: &Ast) -> Result<(Expr, Expr)> {
    let sides = match &arg.node {
        Node::Assign(target, value) => target.as_name().zip(Some(&**value)),
        Node::Apply(func, sides) if *func == Func::Function(EQUAL) => sides[0].as_name().zip(sides.get(1)),
        _ => None,
    };
    let (name, value) =
        sides.ok_or_else(|| Error::domain("write kernels(name = formula, ...)").at(arg.span.clone()))?;
    let value = value.evaluate(evaluator)?;
    // An input may have the same name.
    let symbol = Symbol::new(name).private(0);
    let (target, meaning) = match formula::shape(&value) {
        Some((rows, columns)) => {
            let target = Expr::from(symbol.matrix(MatrixType::new(rows as u32, columns as u32)));
            (target.clone(), target)
        }
        None => (symbol.into(), value.clone()),
    };
    evaluator.locals.insert(0, (name.to_owned(), meaning));
    Ok((target, value))
}

pub(super) fn plan_of(evaluator: &Evaluator, listing: &Expr) -> Result<Arc<Plan>> {
    let plans = evaluator.session.plans.lock().unwrap_or_else(PoisonError::into_inner);
    plans
        .get(listing)
        .cloned()
        .ok_or_else(|| Error::domain("expected a plan").with_hint("kernels(name = formula) makes one"))
}
