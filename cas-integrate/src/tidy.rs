//! Makes an antiderivative short: drops constants, collects like terms, and pulls out common factors.

use std::collections::BTreeMap;

use cas_core::functions::{LAMBDA, ROOT_SUM};
use cas_core::{Expr, Func, Property, View, budget};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::measure::weighted_size;
use crate::names::{NAMES, split_constant, varies};
use crate::polynomial::{compact, multiply_out, normal};
use crate::shape::has_higher_function;
use crate::trig::{has_ratio, shorten};

/// A sum up to this size reads best term by term.
const PLAIN_SIZE: usize = 36;
/// No normal form is sought for a sum above this size.
const LARGEST_COMPACTED: usize = 400;
const STEPS_FOR_A_TRIAL: u64 = 2_000;

pub(crate) struct Tidier<'a> {
    /// The integrand's own subexpressions, which stay as they are written.
    written: FxHashSet<&'a Expr>,
    radicands: Vec<&'a Expr>,
    is_of_sum: bool,
    /// A shorter expression that differs from a term by a constant, if one is known.
    up_to_constant: &'a mut dyn FnMut(&Expr) -> Option<Expr>,
    inner: FxHashMap<Expr, Expr>,
    /// The coefficients of each product of factors that vary.
    terms: BTreeMap<Expr, Vec<Expr>>,
}

impl<'a> Tidier<'a> {
    pub(crate) fn new(integrand: &'a Expr, up_to_constant: &'a mut dyn FnMut(&Expr) -> Option<Expr>) -> Self {
        let powers = integrand.preorder().map(Expr::base_and_exponent);
        let radicands = powers.filter(|(_, exponent)| !exponent.is_integer()).map(|(base, _)| base).collect();
        Self {
            written: integrand.preorder().collect(),
            radicands,
            is_of_sum: integrand.is_sum(),
            up_to_constant,
            inner: FxHashMap::default(),
            terms: BTreeMap::new(),
        }
    }

    /// The antiderivative as a flat sum with like terms collected.
    pub(crate) fn collect(mut self, antiderivative: &Expr) -> Expr {
        self.add(antiderivative, &Expr::one());
        self.collected().map(|(coefficient, part)| coefficient * part).sum()
    }

    /// `is_reduced` says that one reduction wrote the algebraic part, and so has compared its forms already.
    pub(crate) fn tidy(mut self, antiderivative: &Expr, is_reduced: bool) -> Expr {
        self.add(antiderivative, &Expr::one());
        self.join_sums_over_roots();
        let mut cofactors: BTreeMap<Expr, Vec<Expr>> = BTreeMap::new();
        let mut seen = Vec::new();
        for (coefficient, part) in self.collected() {
            let (higher, others): (Vec<&Expr>, Vec<&Expr>) =
                part.factors().iter().partition(|factor| has_higher_function(factor));
            cofactors
                .entry(Expr::product(higher))
                .or_default()
                .push(Expr::product(oriented(&coefficient, &mut seen).iter().chain(others)));
        }
        let mut terms = Vec::new();
        for (higher, parts) in cofactors {
            let plain = Expr::sum(&parts);
            let (is_single, parts_have_sums) =
                (parts.len() == 1, parts.iter().any(|part| count_sums(part) > 0));
            let factored = pull_common_factors(least_saving(&plain), parts);
            let is_worth_trying = if is_single {
                count_sums(&plain) > 1 && !(is_reduced && higher.is_one())
            } else {
                !higher.is_one() || (!is_reduced && (plain.size() > PLAIN_SIZE / 2 || parts_have_sums))
            };
            let compacted =
                (is_worth_trying && plain.size() < LARGEST_COMPACTED).then(|| shorten(&compact(&plain)));
            let margin = if higher.is_one() && !is_single { 4 } else { 5 };
            match compacted
                .filter(|compacted| 5 * weighted_size(compacted, 1) < margin * weighted_size(&factored, 1))
            {
                Some(compacted) => terms.push(compacted * higher),
                None if higher.is_one() => terms.extend(factored.terms().iter().cloned()),
                None => terms.push(factored * higher),
            }
        }
        let whole = pull_common_factors(least_saving(&Expr::sum(&terms)), terms);
        // The integrals of a sum's terms may cancel in parts that each has put in brackets.
        let opened = self.is_of_sum.then(|| opened(&whole)).flatten();
        opened.filter(|opened| 2 * opened.size() < whole.size()).unwrap_or(whole)
    }

    /// Adds up the residues of the sums over the roots of one polynomial that have the same logarithm.
    fn join_sums_over_roots(&mut self) {
        let mut residues: BTreeMap<[Expr; 2], Vec<Expr>> = BTreeMap::new();
        self.terms.retain(|part, coefficients| {
            let Some([roots, term]) =
                part.args_of(ROOT_SUM).filter(|args| args[0].args().first() == Some(&NAMES.root))
            else {
                return true;
            };
            let (residue, logarithm) = split_constant(&term.args()[1]);
            residues.entry([roots.clone(), logarithm]).or_default().push(residue * Expr::sum(&*coefficients));
            false
        });
        for ([roots, logarithm], all) in residues {
            let residue = compact(&Expr::sum(all));
            let (scale, residue): (Vec<&Expr>, Vec<&Expr>) =
                residue.factors().iter().partition(|factor| !factor.has(&NAMES.root));
            let term = LAMBDA.call([&NAMES.root, &(Expr::product(residue) * logarithm)]);
            self.terms.entry(ROOT_SUM.call([roots, term])).or_default().push(Expr::product(scale));
        }
    }

    fn collected(&self) -> impl Iterator<Item = (Expr, &Expr)> {
        let total = |coefficients: &[Expr]| match Expr::sum(coefficients) {
            only if coefficients.len() == 1 && count_sums(&only) < 2 => only,
            sum => compact(&sum),
        };
        self.terms
            .iter()
            .map(move |(part, coefficients)| (total(coefficients), part))
            .filter(|(total, _)| !total.is_zero())
    }

    /// Adds `scale*expr`, opening the sums that stand alone or hold new functions.
    fn add(&mut self, expr: &Expr, scale: &Expr) {
        for term in expr.terms().iter().filter(|term| varies(term)) {
            let (constant, part) = split_constant(term);
            let scale = scale * constant;
            let opens = |factor: &Expr| {
                factor.is_sum() && has_higher_function(factor) && !self.written.contains(factor)
            };
            if part.is_sum() {
                budget::deeper(|| self.add(&part, &scale));
            } else if let Some(place) = part.factors().iter().position(opens) {
                let factors = part.factors();
                let rest = Expr::product(factors[..place].iter().chain(&factors[place + 1..]));
                factors[place]
                    .args()
                    .iter()
                    .for_each(|inner| budget::deeper(|| self.add(&(inner * &rest), &scale)));
            } else {
                let (constant, part) = split_constant(&shorten(&self.with_short_arguments(&part)));
                let is_call = matches!(part.view(), View::Call(..));
                match is_call.then(|| (self.up_to_constant)(&part)).flatten() {
                    Some(shorter) => budget::deeper(|| self.add(&shorter, &(scale * constant))),
                    None if part.is_one() => {}
                    None => self.terms.entry(part).or_default().push(scale * constant),
                }
            }
        }
    }

    /// A new radicand as a positive multiple of one of the integrand's, with which it can then cancel.
    fn as_written_radicand(&self, radicand: &Expr) -> Option<Expr> {
        let is_candidate = radicand.is_sum() && varies(radicand) && radicand.size() < PLAIN_SIZE;
        let own = is_candidate.then(|| radicand.free_symbols())?;
        let ratio = |known: &Expr| budget::attempt(STEPS_FOR_A_TRIAL, || normal(&(radicand / known)));
        let mut similar = self.radicands.iter().filter(|known| known.is_sum() && known.free_symbols() == own);
        similar.find_map(|known| {
            Some(ratio(known).filter(|ratio| ratio.is(Property::Positive).is_yes())? * *known)
        })
    }

    /// Compacts the arguments, radicands and exponents that the integration made.
    fn with_short_arguments(&mut self, expr: &Expr) -> Expr {
        if expr.args().is_empty() || self.written.contains(expr) {
            return expr.clone();
        }
        if let Some(known) = self.inner.get(expr) {
            return known.clone();
        }
        let is_opaque = match expr.view() {
            View::Pow(_, exponent) => !exponent.is_integer(),
            view => matches!(view, View::Call(..)),
        };
        let short = expr.map_args(|arg| {
            let inner = self.with_short_arguments(arg);
            let is_new = is_opaque && !self.written.contains(arg) && inner.size() < LARGEST_COMPACTED;
            match is_new
                .then(|| (expr.func() == Some(Func::Pow)).then(|| self.as_written_radicand(&inner)).flatten())
            {
                Some(Some(multiple)) => multiple,
                Some(None) => shortest_argument(&inner),
                None => inner,
            }
        });
        self.inner.insert(expr.clone(), short.clone());
        short
    }
}

/// The shortest of a few forms. Among equals, a sum of waves is preferred, since `(tan(x) + 1)*cos(x)` has gaps.
fn shortest_argument(argument: &Expr) -> Expr {
    let (constant, varying) = split_constant(argument);
    let is_factored_wave =
        varying.is_product() && varying.factors().iter().any(Expr::is_sum) && has_ratio(&varying);
    let opened = is_factored_wave.then(|| opened(&varying)).flatten().map(|sum| constant * sum);
    let forms = opened.into_iter().chain([argument.clone(), compact(argument)]).map(|form| shorten(&form));
    forms.min_by_key(|form| weighted_size(form, 1)).unwrap_or_else(|| argument.clone())
}

/// A short expression multiplied out.
fn opened(expr: &Expr) -> Option<Expr> {
    let open = || expr.terms().iter().map(|term| multiply_out(term, &|_| true)).sum();
    (expr.size() < 2 * PLAIN_SIZE).then(|| budget::attempt(STEPS_FOR_A_TRIAL, open))?
}

/// How many factors are sums or their powers; two of them may have something to cancel.
fn count_sums(product: &Expr) -> usize {
    product.factors().iter().filter(|factor| factor.base_and_exponent().0.is_sum()).count()
}

/// How many nodes a common factor must save to be taken out of `sum`.
fn least_saving(sum: &Expr) -> usize {
    if sum.size() > PLAIN_SIZE { 5 } else { 9 }
}

/// Takes out, again and again, the factor whose repetition costs most.
fn pull_common_factors(least_saving: usize, mut terms: Vec<Expr>) -> Expr {
    loop {
        let mut counts: FxHashMap<&Expr, usize> = FxHashMap::default();
        for factor in terms.iter().flat_map(Expr::factors).filter(|factor| !factor.is_number()) {
            *counts.entry(factor).or_default() += 1;
        }
        budget::spend(terms.len() as u64);
        let saving =
            |(factor, count): (&Expr, usize)| ((count - 1) * weighted_size(factor, 1), factor.clone());
        let best = counts.into_iter().filter(|(_, count)| *count > 1).map(saving).max();
        let Some((_, factor)) = best.filter(|(saving, _)| *saving >= least_saving) else {
            return Expr::sum(terms);
        };
        let (holders, others): (Vec<Expr>, Vec<Expr>) =
            terms.into_iter().partition(|term| term.factors().contains(&factor));
        let shared: Vec<&Expr> = holders[0]
            .factors()
            .iter()
            .filter(|one| holders.iter().all(|term| term.factors().contains(one)))
            .collect();
        let inner = holders
            .iter()
            .map(|term| Expr::product(term.factors().iter().filter(|one| !shared.contains(one))));
        let inner = budget::deeper(|| pull_common_factors(least_saving, inner.collect()));
        terms = others;
        terms.push(Expr::product(shared.into_iter().chain([&inner])));
    }
}

/// The factors of a coefficient, each sum with the sign that it has among those `seen`, so that terms can
/// share it.
fn oriented(coefficient: &Expr, seen: &mut Vec<Expr>) -> Vec<Expr> {
    let mut factors = Vec::new();
    for factor in coefficient.factors() {
        let (base, exponent) = factor.base_and_exponent();
        match (base.is_sum() && !seen.contains(base)).then(|| -base) {
            Some(opposite) if exponent.is_integer() && seen.contains(&opposite) => {
                factors.extend([opposite.pow(exponent), Expr::from(-1).pow(exponent)]);
            }
            unseen => {
                seen.extend(unseen.map(|_| base.clone()));
                factors.push(factor.clone());
            }
        }
    }
    factors
}
