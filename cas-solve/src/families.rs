//! From families of solutions to a list. Representatives are chosen last, when every condition is known.
//!
//! A family is a point whose coordinates hold turns, integer symbols. The list gets one member for each phase
//! of the shortest period that the whole problem has.

use cas_core::parts::dummy;
use cas_core::{Expr, Property, Truth, budget, functions as f};
use cas_simplify::decide::{is_zero, real_number};
use cas_simplify::polish::{expand, normal};

use crate::check::{has_property, is_defined, is_root, obeys};
use crate::equation::Solver;

const LONGEST_PERIOD: i64 = 60;
/// A member that is a hole of the equations gives way to one of so many next ones.
const HOLES: i64 = 6;

pub(crate) struct Problem<'a> {
    pub unknowns: &'a [Expr],
    /// The equations as they were typed, which must have values at a solution.
    pub domain: &'a Expr,
    /// What must be 0.
    pub residuals: &'a [Expr],
    pub turns: &'a [Expr],
    /// Whether a point is known to solve the equations, but for the branches of functions of parameters.
    pub is_exact: bool,
}

/// The arguments of functions multiplied out, so that whole turns leave them.
fn opened(expr: &Expr) -> Expr {
    expr.map_bottom_up(|part| match cas_core::parts::exponent_of(&part) {
        Some(exponent) => expand(exponent).exp(),
        None if matches!(part.view(), cas_core::View::Call(..)) => part.map_args(expand),
        None => part,
    })
}

impl Problem<'_> {
    fn pairs(&self, point: &[Expr]) -> Vec<(Expr, Expr)> {
        self.unknowns.iter().cloned().zip(point.iter().cloned()).collect()
    }

    /// Whether a point without turns is a solution. Assumptions count as obeyed unless they are seen not to be.
    pub fn is_solution(&self, point: &[Expr]) -> Truth {
        let pairs = self.pairs(point);
        if pairs.iter().any(|(x, value)| obeys(x, value).is_no()) {
            return Truth::No;
        }
        let holds =
            |all: Truth, expr| if all.is_no() { all } else { all & is_root(expr, &pairs, self.is_exact) };
        self.residuals.iter().fold(is_defined(self.domain, &pairs), holds)
    }

    /// The solutions that stand for a family, or `None` if that cannot be decided.
    pub fn members(&self, family: &[Expr]) -> Option<Vec<Vec<Expr>>> {
        let Some(turn) = self.turns.iter().rev().find(|turn| family.iter().any(|value| value.has(turn)))
        else {
            return match self.is_solution(family) {
                Truth::Unknown => None,
                verdict => Some(verdict.is_yes().then(|| family.to_vec()).into_iter().collect()),
            };
        };
        let at = |k: &Expr| family.iter().map(|value| opened(&value.subs(turn, k))).collect::<Vec<_>>();
        let pairs = self.pairs(family);
        let conditions =
            self.residuals.iter().filter(|_| !self.is_exact).map(|expr| opened(&expr.subs_all(&pairs)));
        let conditions: Vec<Expr> =
            conditions.filter(|rest| rest.has(turn) && !is_zero(rest).is_yes()).collect();
        let repeats = |period: &i64| {
            let step = |value: &Expr| normal(&(opened(&value.subs(turn, &(turn + *period))) - opened(value)));
            family.iter().all(|value| !step(value).has(turn))
                && conditions.iter().all(|rest| step(rest).is_zero())
        };
        let mut found = Vec::new();
        if let Some(period) = (1..=LONGEST_PERIOD).find(repeats) {
            for phase in 0..period {
                found.extend(self.first_of(&|k| at(&(k * period + phase)), turn)?);
            }
        } else if conditions.is_empty() {
            // Every turn gives a solution, and they form no progression.
            cas_rules::context::hint("further turns of the periodic functions give further solutions");
            let mut members =
                [0, 1, -1].into_iter().filter_map(|k| budget::deeper(|| self.members(&at(&k.into()))));
            found = members.find(|members| !members.is_empty())?;
        } else {
            for k in whole_roots(&conditions[0], turn)? {
                found.extend(budget::deeper(|| self.members(&at(&k)))?);
            }
        }
        Some(found)
    }

    /// The first solutions in an arithmetic progression of points, `at(k)`, all of which solve the equations or
    /// none.
    fn first_of(&self, at: &dyn Fn(&Expr) -> Vec<Expr>, turn: &Expr) -> Option<Vec<Vec<Expr>>> {
        let (start, next) = (at(&Expr::zero()), at(&Expr::one()));
        // The range of `k` that the signs allow, how long integers take to come back, and whether they must.
        let (mut least, mut most, mut cycle, mut is_exhaustive) = (None::<Expr>, None::<Expr>, 1, true);
        for ((x, value), next) in self.unknowns.iter().zip(&start).zip(&next) {
            let step = normal(&(next - value));
            if step.is_zero() || !x.is(Property::Real).is_yes() || value.has_symbols() || step.has_symbols() {
                continue;
            }
            if has_property(&step, Property::Real).is_no() {
                let crossing = real_number(&(-f::IM.call([value]) / f::IM.call([&step])))?;
                return self.members(&at(&(crossing.round() as i64).into()));
            }
            if has_property(value, Property::Real).is_no() && has_property(&step, Property::Real).is_yes() {
                return Some(Vec::new());
            }
            let side = [(Property::Nonnegative, 1), (Property::Nonpositive, -1)]
                .into_iter()
                .find(|side| x.is(side.0).is_yes());
            if let Some((_, side)) = side {
                let is_rising = real_number(&step)? * f64::from(side) > 0.0;
                let (bound, round, keep) =
                    if is_rising { (&mut least, f::CEILING, f::MAX) } else { (&mut most, f::FLOOR, f::MIN) };
                let own = Some(round.call([-value / &step])).filter(Expr::is_integer)?;
                *bound = Some(keep.call(bound.iter().chain([&own])));
            }
            if x.is(Property::Integer).is_yes() {
                match step.as_rational() {
                    Some(step) => cycle *= 2 * step.denominator().to_i64().filter(|n| *n <= 10_000)?,
                    // With an irrational step, one member at most is whole: that in which the step cancels.
                    None => {
                        let ratios = expand(&(value / &step));
                        let whole = Expr::sum(ratios.terms().iter().filter(|term| term.is_integer()));
                        let point = at(&-whole);
                        let is_plain = (&step / cas_core::Constant::Pi).as_rational().is_some()
                            && expand(value)
                                .terms()
                                .iter()
                                .all(|term| term.is_number() || (term / &step).is_number());
                        return self.members(&point).filter(|found| is_plain || !found.is_empty());
                    }
                }
            }
            is_exhaustive &= cycle < 100_000;
        }
        is_exhaustive.then_some(())?;
        let (first, way) = match (&least, &most) {
            (None, Some(most)) => (most.clone(), -1),
            (least, _) => (least.clone().unwrap_or_else(Expr::zero), 1),
        };
        let mut meets_hole = false;
        for k in (0..cycle + HOLES).map(|count| &first + way * count) {
            let point = at(&k);
            let found = budget::deeper(|| self.members(&point))?;
            if !found.is_empty() {
                return Some(found);
            }
            let has_turns = point.iter().any(|value| self.turns.iter().any(|turn| value.has(turn)));
            meets_hole = !has_turns && is_defined(self.domain, &self.pairs(&point)).is_no();
        }
        // Every member is a hole only if the general one is.
        let general = self.pairs(&at(turn));
        let is_always_hole = || {
            crate::check::divisors(self.domain)
                .iter()
                .any(|u| is_zero(&opened(&u.subs_all(&general))).is_yes())
        };
        (!meets_hole || is_always_hole()).then(Vec::new)
    }
}

/// The finitely many integers at which `condition` is 0.
fn whole_roots(condition: &Expr, turn: &Expr) -> Option<Vec<Expr>> {
    let k = dummy(&[], &[condition]);
    let mut solver = Solver::new(&k, None);
    let roots = solver
        .complete(&condition.subs(turn, &k), &k)
        .filter(|_| solver.turns.is_empty() && solver.endless.is_empty())?;
    let mut whole = Vec::new();
    for root in roots {
        match has_property(&root, Property::Integer) {
            Truth::Yes => whole.push(f::FLOOR.call([root])),
            Truth::No => {}
            Truth::Unknown => return None,
        }
    }
    Some(whole)
}
