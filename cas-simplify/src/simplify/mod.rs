//! The search for the smallest form.
//!
//! Arguments are simplified before the functions that hold them, and sums before the products. At each
//! such place the search tries every form that the expression's features suggest, tidies each with the
//! packs that always shorten, and starts again from the cheapest while that gains anything. Work is
//! counted in steps, not in time, so the answer is the same on every machine.

mod features;
mod forms;
mod waves;

use std::collections::BTreeMap;

use cas_core::functions::{EQUAL, GREATER, GREATER_EQUAL, LESS, LESS_EQUAL, UNEQUAL};
use cas_core::{Expr, Func, Result, budget};
use cas_rules::Step;
use features::{Features, cost};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::algebra::is_container;
use crate::derivation::{Derivation, is_arithmetic};
use crate::{logic, packs};

/// The steps that one way of rewriting may take, and how many more for each node of its subject.
const STEPS_PER_ATTEMPT: u64 = 400_000;
const STEPS_PER_NODE: u64 = 400;
/// After this many attempts have run out of steps, the others get a tenth as many.
const MOST_FAILURES: u32 = 12;
/// From this depth on, the links of a chain are not searched one by one, which would take quadratic time.
const DEEP: usize = 64;
const MOST_ROUNDS: usize = 4;
/// A candidate that is this many times larger than the subject is not even tidied.
const MOST_GROWTH: usize = 4;

/// The smallest form that the packs and the polynomial forms reach. It has the same value wherever
/// `expr` has one, for complex symbols unless they are declared otherwise.
///
/// ```
/// let simple = cas_simplify::simplify(&"(1 - cos(2x))/sin(2x)".parse()?, None)?;
/// assert_eq!(simple.to_string(), "tan(x)");
/// # Ok::<(), cas_core::Error>(())
/// ```
pub fn simplify(expr: &Expr, steps: Option<&mut Vec<Step>>) -> Result<Expr> {
    Derivation::run(expr, steps, |start| Ok(Search::default().all_of(&start.expr)))
}

/// Like [`simplify`], with the identities of the circular and hyperbolic functions alone.
pub fn trigsimp(expr: &Expr, steps: Option<&mut Vec<Step>>) -> Result<Expr> {
    Derivation::run(expr, steps, |start| {
        Ok(Search { only_waves: true, ..Search::default() }.all_of(&start.expr))
    })
}

/// Whether one argument is deep, and no other is near enough to it in depth to cancel it.
fn is_link(expr: &Expr) -> bool {
    expr.depth() > DEEP
        && !is_container(expr)
        && expr.args().iter().filter(|arg| is_deep_in(expr, arg)).count() == 1
}

fn is_deep_in(expr: &Expr, arg: &Expr) -> bool {
    2 * arg.depth() > expr.depth()
}

/// Sums of terms, each with the factor that was taken out of it.
type Groups = Vec<(Expr, Vec<Expr>)>;

#[derive(Default)]
struct Search {
    only_waves: bool,
    failures: u32,
    done: FxHashMap<Expr, Expr>,
}

impl Search {
    /// Like [`Self::everywhere`], and searches the top of a chain too.
    fn all_of(&mut self, expr: &Expr) -> Derivation {
        let parts = self.everywhere(expr);
        if !is_link(&parts.expr) {
            return parts;
        }
        let whole = self.here(&parts.expr);
        parts.then(whole)
    }

    /// Simplifies the parts of `expr`, and then the whole, unless that is a link.
    fn everywhere(&mut self, expr: &Expr) -> Derivation {
        if let Some(known) = self.done.get(expr) {
            return Derivation::of(known);
        }
        if expr.args().is_empty() {
            return Derivation::of(expr);
        }
        let mut steps = Vec::new();
        let rebuilt = expr.map_args(|arg| {
            // The search on a sum sees all that a search on one of its terms would.
            let part = match expr {
                _ if expr.is_sum() || expr.is_product() => self.inside(arg),
                _ if is_container(expr) => self.all_of(arg),
                _ => self.everywhere(arg),
            };
            steps.extend(part.steps);
            part.expr
        });
        let whole = if is_link(&rebuilt) { self.beside_the_chain(&rebuilt) } else { self.here(&rebuilt) };
        let mut result = Derivation { expr: rebuilt.clone(), steps }.then(whole);
        // The smallest form of an argument may hide what its function needs.
        if rebuilt != *expr && !is_arithmetic(expr) && !is_container(expr) && !is_link(expr) {
            result = std::cmp::min_by_key(result, self.here(expr), |form| cost(&form.expr));
        }
        self.done.insert(expr.clone(), result.expr.clone());
        result
    }

    /// Searches the terms or factors of a link without its deep one.
    fn beside_the_chain(&mut self, link: &Expr) -> Derivation {
        let Some(func @ (Func::Add | Func::Mul)) = link.func().filter(|_| link.is_commutative()) else {
            return Derivation::of(link);
        };
        let (deep, shallow): (Vec<_>, Vec<_>) =
            link.args().iter().cloned().partition(|arg| is_deep_in(link, arg));
        let rest = budget::deeper(|| self.everywhere(&func.apply(&shallow)));
        Derivation { expr: func.apply(&[deep, vec![rest.expr]].concat()), steps: rest.steps }
    }

    /// Simplifies the sums and the functions in an operand, but not the operand if it is a product.
    fn inside(&mut self, expr: &Expr) -> Derivation {
        if !expr.is_product() {
            return self.everywhere(expr);
        }
        let mut steps = Vec::new();
        let rebuilt = expr.map_args(|factor| {
            let part = self.everywhere(factor);
            steps.extend(part.steps);
            part.expr
        });
        Derivation { expr: rebuilt, steps }
    }

    fn here(&mut self, expr: &Expr) -> Derivation {
        let start = Derivation::of(expr);
        if logic::is_connective(expr) && !self.only_waves {
            return self.attempt(expr, || logic::shortest(start.clone()).ok()).unwrap_or(start);
        }
        if is_container(expr) {
            return self.relation(start);
        }
        let whole = self.best_form(start.clone());
        if !expr.is_sum() || !whole.expr.args().iter().any(|arg| arg.size() > 3) {
            return whole;
        }
        let mut best = whole;
        for grouping in [Self::by_coefficient, Self::by_symbols, Self::by_term] {
            let mut subjects = vec![start.clone(), best.clone()];
            subjects.dedup_by_key(|subject| subject.expr.clone());
            for subject in subjects {
                let Some(parts) = self.in_groups(subject, grouping) else { continue };
                let candidate = self.best_form(parts);
                if cost(&candidate.expr) < cost(&best.expr) {
                    best = candidate;
                }
            }
        }
        best
    }

    /// A relation whose sides differ by a number is decided, and one with a shorter difference takes that.
    fn relation(&mut self, start: Derivation) -> Derivation {
        let relations = [EQUAL, UNEQUAL, LESS, LESS_EQUAL, GREATER, GREATER_EQUAL];
        let (Some(Func::Function(function)), [left, right]) = (start.expr.func(), start.expr.args()) else {
            return start;
        };
        if !relations.contains(&function)
            || is_container(left)
            || is_container(right)
            || start.expr.has_infinity()
        {
            return start;
        }
        let difference = self.everywhere(&(left - right));
        let moved = function.call([difference.expr.clone(), Expr::zero()]);
        if cost(&moved) >= cost(&start.expr) {
            return start;
        }
        Derivation { expr: start.expr, steps: difference.steps }.step(
            "one_side",
            "Subtract the right side.",
            moved,
        )
    }

    /// Simplifies groups of terms apart from each other. `None` if that changes nothing.
    fn in_groups(&mut self, mut start: Derivation, grouping: fn(&[Expr]) -> Groups) -> Option<Derivation> {
        let groups = Some(grouping(start.expr.terms())).filter(|groups| groups.len() > 1)?;
        let sum = Expr::sum(groups.into_iter().map(|(coefficient, terms)| {
            let (before, plain) =
                (Expr::sum(&terms), Expr::sum(terms.iter().map(|term| term * &coefficient)));
            let part = budget::deeper(|| self.everywhere(&before));
            let after = &part.expr * coefficient;
            if cost(&after) >= cost(&plain) {
                return plain;
            }
            start.steps.extend(part.steps);
            after
        }));
        (sum != start.expr).then_some(Derivation { expr: sum, ..start })
    }

    /// Terms that differ only in their functions and numbers.
    fn by_coefficient(terms: &[Expr]) -> Groups {
        let mut groups = BTreeMap::<Expr, Vec<Expr>>::new();
        for term in terms {
            let is_plain = |factor: &&Expr| {
                factor.base_and_exponent().0.as_symbol().is_some() && factor.is_commutative()
            };
            let (plain, rest): (Vec<_>, Vec<_>) = term.factors().iter().partition(is_plain);
            groups.entry(Expr::product(plain)).or_default().push(Expr::product(rest));
        }
        groups.into_iter().collect()
    }

    /// Terms that hold the same symbols and the same kinds of function.
    fn by_symbols(terms: &[Expr]) -> Groups {
        let mut groups = BTreeMap::<_, Vec<Expr>>::new();
        for term in terms {
            let features = Features::of(term);
            let kinds =
                [Features::WAVE, Features::SPECIAL, Features::LOGARITHM].map(|kind| features.meets(kind));
            groups.entry((term.free_symbols(), kinds)).or_default().push(term.clone());
        }
        groups.into_values().map(|terms| (Expr::one(), terms)).collect()
    }

    fn by_term(terms: &[Expr]) -> Groups {
        terms.iter().map(|term| (Expr::one(), vec![term.clone()])).collect()
    }

    fn best_form(&mut self, start: Derivation) -> Derivation {
        let mut best = self.tidied(start.clone()).unwrap_or(start);
        let mut seen = FxHashSet::from_iter([best.expr.clone()]);
        let ways = if self.only_waves { forms::TRIGONOMETRIC } else { forms::ALL };
        for _ in 0..MOST_ROUNDS {
            let (subject, features) = (best.clone(), Features::of(&best.expr));
            let mut lowest = cost(&subject.expr);
            for (_, way) in ways.iter().filter(|way| features.meets(way.0)) {
                if best.expr.args().is_empty() || subject.expr.has_infinity() {
                    return best;
                }
                let mut found = Vec::new();
                self.attempt(&subject.expr, || way(Derivation::of(&subject.expr), features, &mut found));
                found.retain(|form| {
                    form.expr.size() <= MOST_GROWTH * subject.expr.size() + 20
                        && seen.insert(form.expr.clone())
                });
                for form in found {
                    let Some(form) = self.tidied(form).filter(|form| !form.expr.has_infinity()) else {
                        continue;
                    };
                    let price = cost(&form.expr);
                    if price < lowest {
                        (lowest, best) = (price, subject.clone().then(form));
                    }
                }
            }
            if best.expr == subject.expr {
                break;
            }
        }
        best
    }

    /// Applies the packs whose rules always shorten.
    fn tidied(&mut self, form: Derivation) -> Option<Derivation> {
        let features = Features::of(&form.expr);
        let all = [
            (Features::INVERSE | Features::LOGARITHM, &packs::INVERSE),
            (Features::WAVE, &packs::TRIGONOMETRIC),
            (Features::SPECIAL, &packs::GAMMA),
            (Features::ABSOLUTE, &packs::ABSOLUTE),
            (Features::POWER | Features::RADICAL | Features::EXPONENTIAL, &packs::POWERS),
        ];
        let mut wanted =
            all[..if self.only_waves { 2 } else { all.len() }].iter().filter(|row| features.meets(row.0));
        self.attempt(&form.expr.clone(), || wanted.try_fold(form, |form, row| form.rewrite(row.1).ok()))
    }

    fn attempt<T>(&mut self, subject: &Expr, work: impl FnOnce() -> Option<T>) -> Option<T> {
        let steps = STEPS_PER_ATTEMPT + STEPS_PER_NODE * subject.size().min(100_000) as u64;
        let outcome = budget::attempt(if self.failures < MOST_FAILURES { steps } else { steps / 10 }, work);
        self.failures += u32::from(outcome.is_none());
        outcome.flatten()
    }
}
