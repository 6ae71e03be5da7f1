//! Grades an antiderivative: right or wrong by its derivative, and then by its class and size.

use cas::functions::INTEGRAL;
use cas::{Constant, Expr, View};

use crate::suite::Problem;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Grade {
    /// Right, and at most twice the size of the best known answer.
    A,
    /// Right, and larger.
    B,
    /// Right, with a higher class of function or a needless `I`.
    C,
    Unsolved,
    Unverified,
    Wrong,
    Stopped,
}

/// The grade, and the ratio of sizes if the answer is right and there is one to compare it with.
pub fn grade(problem: &Problem, answer: Option<&Expr>) -> (Grade, Option<f64>) {
    let Some(answer) = answer else { return (Grade::Stopped, None) };
    if answer.calls(INTEGRAL) {
        return (Grade::Unsolved, None);
    }
    match (cas_integrate::check(&problem.integrand, answer, &problem.variable), &problem.optimal) {
        (cas::Truth::No, _) => (Grade::Wrong, None),
        (cas::Truth::Unknown, _) => (Grade::Unverified, None),
        (cas::Truth::Yes, None) => (Grade::A, None),
        (cas::Truth::Yes, Some(optimal)) => {
            let (ratio, i) = (leaves(answer) as f64 / leaves(optimal) as f64, Constant::I.into());
            let is_worse = class(answer) > class(optimal) || (answer.has(&i) && !optimal.has(&i));
            (
                if is_worse {
                    Grade::C
                } else if ratio > 2.0 {
                    Grade::B
                } else {
                    Grade::A
                },
                Some(ratio),
            )
        }
    }
}

/// As the suite counts: a fraction and `I` are three leaves each.
fn leaves(expr: &Expr) -> usize {
    match expr.view() {
        View::Rational(value) if !value.is_integer() => 3,
        View::Constant(Constant::I) => 3,
        _ => 1 + expr.args().iter().map(leaves).sum::<usize>(),
    }
}

/// 0 for an elementary function, then special, hypergeometric, Appell's, and a sum over roots.
fn class(expr: &Expr) -> usize {
    let own = |part: &Expr| {
        let View::Call(function, _) = part.view() else { return 0 };
        let name = function.name();
        let stem = name.strip_prefix('a').unwrap_or(name).trim_end_matches('h');
        match name {
            "RootSum" => 4,
            "appellf1" => 3,
            "hyper" | "hyp2f1" => 2,
            _ => usize::from(
                !["log", "sin", "cos", "tan", "cot", "sec", "csc", "tan2", "List", "Lambda"].contains(&stem),
            ),
        }
    };
    expr.preorder().map(own).max().unwrap_or(0)
}
