//! Equations of all kinds.

use cas_core::functions::{self as f, AND};
use cas_core::syntax::Scope;
use cas_core::{Error, Expr, Property, Result, Syntax, budget};
use cas_rules::context;

use super::types::{Digits, Equation, List, Rest, Text};
use super::{flattened, only_variable};
use crate::session::{Evaluator, Labelled};

commands! {
    /// The roots of an equation, the solutions of a system, or the intervals where inequalities hold. Further
    /// equations, and conditions on the roots, may follow. With dict=True each solution is a dictionary.
    fn solve(&mut evaluator, equations: Expr, unknowns: Rest<Equation>; dict: bool = "False") -> Expr {
        solutions(evaluator, equations, &unknowns, dict)
    }
        .wolfram(&["Solve", "SolveValues"]).ignoring(&["check", "simplify", "rational", "manual", "cubics", "quartics", "Cubics", "Quartics"])
        .example("solve(x^2 == 4, x)", "[-2, 2]");

    /// A numeric solution near the start, or between the ends of a pair (low, high).
    fn nsolve(equations: Expr, unknowns: Expr, start: Option<Expr>, digits: Digits = "15") -> Expr {
        numeric_solution(&equations, unknowns, start, digits)
    }
        .ignoring(&["solver", "verify"]).example("nsolve(cos(x) == x, x, 1)", "0.739085133215161");

    /// The reduced Groebner basis, in the order 'lex' or 'grevlex'.
    pub fn groebner(polynomials: List, unknowns: Rest<Expr>; order: Text = "'lex'") -> Vec<Expr> {
        basis(&polynomials, &unknowns, &order)
    }
        .wolfram(&["GroebnerBasis"]).example("groebner([x^2 + y^2 - 1, x - y], [x, y])", "[x - y, 2*y**2 - 1]");
}

/// The distinct roots of an equation, or the zeros of an expression.
pub fn solve(equation: impl Into<Expr>, x: impl Into<Expr>) -> Result<Vec<Expr>> {
    let equation = equation.into();
    budget::guard(|| cas_calculus::solve(&equation, &equation.own_variable(&x.into())))
}

/// The solutions of a system, each in the order of the unknowns.
pub fn solve_system(equations: &[Expr], unknowns: &[Expr]) -> Result<Vec<Vec<Expr>>> {
    let unknowns: Vec<Expr> = unknowns.iter().map(|x| Expr::list(equations).own_variable(x)).collect();
    budget::guard(|| cas_calculus::solve_system(equations, &unknowns))
}

/// The intervals of the real `x` on which a condition holds.
pub fn solve_inequality(condition: impl Into<Expr>, x: impl Into<Expr>) -> Result<Expr> {
    budget::guard(|| cas_calculus::solve_inequality(&condition.into(), &x.into()))
}

/// A numeric solution near `start`.
pub fn nsolve(equations: &[Expr], unknowns: &[Expr], start: &[Expr], digits: u32) -> Result<Vec<Expr>> {
    budget::guard(|| cas_calculus::nsolve(equations, unknowns, start, digits))
}

/// The single equations and inequalities in lists, conjunctions and equations between vectors.
pub(super) fn separate(given: &Expr) -> Vec<Expr> {
    let inner =
        || given.args_of(AND).map(<[Expr]>::to_vec).or_else(|| super::wolfram::lists::threaded(given));
    match (flattened(std::slice::from_ref(given)), inner()) {
        (_, Some(parts)) => parts.iter().flat_map(separate).collect(),
        (parts, _) if parts.first() == Some(given) => parts,
        (parts, _) => parts.iter().flat_map(|part| budget::deeper(|| separate(part))).collect(),
    }
}

fn is_inequality(part: &Expr) -> bool {
    let orders = [f::LESS, f::LESS_EQUAL, f::GREATER, f::GREATER_EQUAL, f::UNEQUAL, f::OR, f::NOT];
    orders.iter().any(|order| part.args_of(*order).is_some())
}

/// What `solve` is asked, sorted out of its loose arguments.
struct Problem {
    equations: Vec<Expr>,
    unknowns: Vec<Expr>,
    /// Inequalities that only choose among the roots.
    conditions: Vec<Expr>,
    domain: Option<Property>,
}

impl Problem {
    /// With `wants_roots`, inequalities beside equations choose among their roots.
    fn read(given: &Expr, rest: &[Expr], wants_roots: bool) -> Result<Self> {
        let domains =
            [("Reals", Some(Property::Real)), ("Integers", Some(Property::Integer)), ("Complexes", None)];
        let mut problem =
            Self { equations: separate(given), unknowns: Vec::new(), conditions: Vec::new(), domain: None };
        for part in rest.iter().flat_map(separate) {
            let name = part
                .args_of(f::EQUAL)
                .and_then(|sides| sides[0].as_symbol())
                .filter(|name| name.name().len() > 2);
            let set = part.args_of(f::EQUAL).map_or(&part, |sides| &sides[1]).as_symbol();
            if let Some((_, domain)) = domains
                .iter()
                .find(|row| set.is_some_and(|set| set.name() == row.0 && !given.has(&set.into())))
            {
                problem.domain = *domain;
            } else if let Some(name) =
                name.filter(|name| !given.has(&(*name).into()) && !problem.unknowns.is_empty())
            {
                return Err(Error::domain(format!("solve has no keyword {name}"))
                    .with_hint("its only one is dict=True"));
            } else if is_inequality(&part) {
                problem.conditions.push(part);
            } else if part.args_of(f::EQUAL).is_some()
                || part.as_constant().is_some_and(|_| part == true.into() || part == false.into())
            {
                problem.equations.push(part);
            } else {
                problem.unknowns.push(part);
            }
        }
        if problem.equations.iter().all(is_inequality) {
            problem.equations.append(&mut problem.conditions);
        } else if wants_roots || problem.unknowns.len() > 1 {
            problem.conditions.extend(
                problem.equations.extract_if(.., |part| is_inequality(part) && part.args_of(f::OR).is_none()),
            );
        }
        if problem.unknowns.is_empty() {
            let symbols = Expr::list(&problem.equations).free_symbols();
            let is_system =
                given.as_items().is_some() || (2..=problem.equations.len()).contains(&symbols.len());
            let all = if let [only] = &problem.equations[..] {
                only.clone()
            } else {
                Expr::list(&problem.equations)
            };
            problem.unknowns = if is_system {
                symbols.into_iter().map(Expr::from).collect()
            } else {
                vec![only_variable(&all)?]
            };
        }
        Ok(problem)
    }

    /// The equations with a symbol for each unknown, such as `f(x)` or `w^2`, and with what the domain says of it.
    fn in_symbols(&self) -> Result<(Vec<Expr>, Vec<Expr>)> {
        let all = Expr::list(self.equations.iter().chain(&self.unknowns));
        let name = |(place, unknown): (usize, &Expr)| {
            let symbol = unknown
                .as_symbol()
                .or_else(|| Expr::fresh_symbol(&format!("unknown{place}"), &[&all]).as_symbol());
            let known = symbol
                .zip(self.domain)
                .and_then(|(own, domain)| Some(own.assuming(own.assumptions().and(domain)?)));
            known.or(symbol).filter(|_| unknown.has_symbols()).map_or_else(|| unknown.clone(), Expr::from)
        };
        let names: Vec<Expr> = self.unknowns.iter().enumerate().map(name).collect();
        let pairs: Vec<_> = self.unknowns.iter().cloned().zip(names.iter().cloned()).collect();
        let equations: Vec<Expr> = self.equations.iter().map(|equation| equation.subs_all(&pairs)).collect();
        let is_left = |unknown: &&Expr| {
            let is_formula = !matches!(unknown.func(), None | Some(cas_core::Func::Function(_)));
            is_formula
                && unknown.free_symbols().into_iter().any(|own| Expr::list(&equations).has(&own.into()))
        };
        match self.unknowns.iter().find(is_left) {
            Some(formula) => Err(Error::domain(format!("expected a variable, found {formula}"))
                .with_hint("several equations go in a list")),
            None => Ok((equations, names)),
        }
    }

    /// Whether the solution is not known to break a condition.
    fn admits(&self, solution: &[Expr]) -> bool {
        let pairs: Vec<_> = self.unknowns.iter().cloned().zip(solution.iter().cloned()).collect();
        self.conditions.iter().all(|condition| {
            let verdict = condition.subs_all(&pairs);
            let is_complex = verdict.args_of(f::UNEQUAL).is_none()
                && verdict.args().iter().any(|side| side.is(Property::Real).is_no());
            if verdict.func().is_some() && !is_complex {
                context::hint(format!("a solution is listed that holds only if {verdict}"));
            }
            verdict != false.into() && !is_complex
        })
    }
}

/// With `as_dictionaries`, each root stands beside its unknown. Otherwise the evaluator keeps that form.
pub(super) fn solutions(
    evaluator: &mut Evaluator,
    given: Expr,
    rest: &[Expr],
    as_dictionaries: bool,
) -> Result<Expr> {
    let problem = Problem::read(&given, rest, as_dictionaries || evaluator.syntax() == Syntax::Wolfram)?;
    let (equations, names) = problem.in_symbols()?;
    let back: Vec<_> = names.iter().cloned().zip(problem.unknowns.iter().cloned()).collect();
    let found = match (&equations[..], &names[..]) {
        (_, [x]) if equations.iter().any(is_inequality) => {
            let is_formula = |part: &Expr| {
                cas_core::syntax::apply_checked(cas_core::Func::Add, std::slice::from_ref(part)).is_ok()
            };
            let condition = |part: &Expr| {
                if is_formula(part) { f::EQUAL.call([part, &Expr::zero()]) } else { part.clone() }
            };
            return Ok(cas_calculus::solve_inequality(&AND.call(equations.iter().map(condition)), x)?
                .subs_all(&back));
        }
        _ if equations.iter().any(is_inequality) => {
            return Err(Error::unsupported("inequalities are solved for one unknown only"));
        }
        ([equation], [x]) => cas_calculus::solve(equation, x)?.into_iter().map(|root| vec![root]).collect(),
        _ => cas_calculus::solve_system(&equations, &names)?,
    };
    let restored = found
        .into_iter()
        .map(|solution| solution.iter().map(|root| root.subs_all(&back)).collect::<Vec<_>>());
    let found: Vec<Vec<Expr>> = restored.filter(|solution| problem.admits(solution)).collect();
    let entries = |solution: &Vec<Expr>| {
        f::DICT.call(
            problem
                .unknowns
                .iter()
                .zip(solution)
                .filter(|(x, root)| x != root)
                .map(|(x, root)| f::RULE.call([x, root])),
        )
    };
    let labelled = Expr::list(found.iter().map(entries));
    let plain = if names.len() == 1 {
        Expr::list(found.concat())
    } else {
        Expr::list(found.into_iter().map(Expr::list))
    };
    evaluator.solutions = Some(Labelled { plain: plain.clone(), labelled: labelled.clone() });
    Ok(if as_dictionaries { labelled } else { plain })
}

fn numeric_solution(equations: &Expr, unknowns: Expr, start: Option<Expr>, digits: u32) -> Result<Expr> {
    let (unknowns, start) = match start {
        Some(start) => (unknowns, start),
        None => (only_variable(equations)?, unknowns),
    };
    if let (None, Some([low, high])) = (unknowns.as_items(), start.as_items()) {
        return cas_calculus::nsolve_between(equations, &unknowns, low, high, digits);
    }
    let [equations, names, start] =
        [equations, &unknowns, &start].map(|arg| flattened(std::slice::from_ref(arg)));
    let root = nsolve(&equations, &names, &start, digits)?;
    Ok(if let (Some(_), [only]) = (unknowns.as_symbol(), &root[..]) {
        only.clone()
    } else {
        Expr::list(root)
    })
}

/// The order may also be the last of the unknowns.
fn basis(polynomials: &[Expr], unknowns: &[Expr], order: &str) -> Result<Vec<Expr>> {
    let last = unknowns.last().and_then(Expr::as_text);
    let is_graded = match last.unwrap_or(order) {
        "lex" | "Lexicographic" => false,
        "grevlex" | "DegreeReverseLexicographic" => true,
        _ => return Err(Error::domain("the order is 'lex' or 'grevlex'")),
    };
    let mut unknowns = flattened(&unknowns[..unknowns.len() - usize::from(last.is_some())]);
    if unknowns.is_empty() {
        unknowns.extend(Expr::list(polynomials).free_symbols().into_iter().map(Expr::from));
    }
    cas_calculus::groebner(polynomials, &unknowns, is_graded)
}
