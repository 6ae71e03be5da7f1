//! Gruntz's algorithm (thesis, ETH Zurich, 1996) for the limit as `x` grows.
//!
//! The subexpressions that vary most rapidly are written by one of them, `w`, which tends to 0. The leading
//! term `c*w^e` of the series in `w` decides the limit, unless `e` is 0: then `c`, which is simpler, does.

use std::cmp::Ordering;

use cas_core::effort::tried;
use cas_core::parts::{dummy, exponent_of, infinity, split_terms};
use cas_core::{Expr, Property, View, budget, functions as f, parts};
use cas_simplify::polish::normal;
use cas_simplify::tables::NAMES;
use cas_simplify::{complex_parts, decide, polish};
use rustc_hash::FxHashMap;

use crate::obstacle::Obstacle::{self, UnknownExpansion, UnknownSign};
use crate::obstacle::Outcome;
use crate::series::expander::Expander;
use crate::series::truncated::{Term, compare};

/// The numbers of terms that are tried in turn, until one survives cancellation.
const LENGTHS: [usize; 7] = [2, 4, 7, 11, 16, 24, 40];
const DEEPEST: usize = 100;

/// A real symbol that stands for a quantity which stays bounded but may have no limit.
#[derive(Clone)]
pub(super) struct Phase {
    pub symbol: Expr,
    /// The growing angle that it is, modulo a turn. A fractional part has none.
    pub angle: Option<Expr>,
    /// Whether it is proven to take every value again and again.
    pub is_swept: bool,
}

/// What is known about functions of one large positive variable.
pub(crate) struct Asymptotics {
    pub x: Expr,
    pub(super) phases: Vec<Phase>,
    pub(super) regular: FxHashMap<Expr, Expr>,
    /// The calls whose real arguments may lie on a branch cut.
    pub(super) on_cuts: Vec<Expr>,
    leading: FxHashMap<Expr, Term>,
    depth: usize,
}

impl Asymptotics {
    pub fn new(taken: &[&Expr]) -> Self {
        let (phases, regular, on_cuts, leading) = Default::default();
        Self { x: dummy(&[Property::Positive], taken), phases, regular, on_cuts, leading, depth: 0 }
    }

    pub fn oscillates(&self) -> bool {
        !self.phases.is_empty()
    }

    /// The limit of a regular expression. An infinite one is `oo` times a direction.
    pub fn limit(&mut self, expr: &Expr) -> Outcome<Expr> {
        if !expr.has(&self.x) {
            return Ok(expr.clone());
        }
        let Term { coefficient, exponent } = self.leading_term(expr)?;
        match compare(&exponent, &Expr::zero())? {
            Ordering::Greater => Ok(Expr::zero()),
            Ordering::Equal => self.nested(|this| this.limit(&coefficient)),
            Ordering::Less => {
                let direction = self.direction(&coefficient)?;
                match decide::sign(&direction) {
                    Some(Ordering::Equal) => Err(UnknownSign),
                    Some(sign) => Ok(infinity() * sign as i32),
                    None => Ok(infinity() * f::SIGN.call([direction])),
                }
            }
        }
    }

    /// The constant whose product with something positive the expression approaches, relatively.
    pub fn direction(&mut self, expr: &Expr) -> Outcome<Expr> {
        if !expr.has(&self.x) {
            Ok(expr.clone())
        } else if expr.is(Property::Positive).is_yes() {
            Ok(Expr::one())
        } else {
            let Term { coefficient, exponent } = self.leading_term(expr)?;
            // A power with an exponent that is not real turns for ever.
            Obstacle::Oscillation.if_met(!decide::is_real(&exponent).is_yes())?;
            self.nested(|this| this.direction(&coefficient))
        }
    }

    /// The final sign of a real expression.
    pub fn sign(&mut self, expr: &Expr) -> Outcome<Ordering> {
        decide::sign(&self.direction(expr)?).ok_or(UnknownSign)
    }

    pub(super) fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        Obstacle::TooDeep.if_met(self.depth > DEEPEST)?;
        self.depth += 1;
        let value = budget::deeper(|| work(self));
        self.depth -= 1;
        value
    }

    /// Runs `work` within a budget of its own.
    pub(super) fn optional<T>(&mut self, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Option<T> {
        let depth = self.depth;
        let value = tried(|| work(self).ok());
        self.depth = depth;
        value
    }

    /// The coefficient may be in a variable of another scale, which changes neither its limit nor its sign.
    fn leading_term(&mut self, expr: &Expr) -> Outcome<Term> {
        if let Some(term) = self.leading.get(expr) {
            return Ok(term.clone());
        }
        let term = self.nested(|this| this.find_leading_term(expr))?;
        self.leading.insert(expr.clone(), term.clone());
        Ok(term)
    }

    fn find_leading_term(&mut self, expr: &Expr) -> Outcome<Term> {
        let x = self.x.clone();
        let w = dummy(&[Property::Positive], &[expr, &x]);
        let fastest = self.fastest(expr)?;
        let (rewritten, log_w) = match &fastest[..] {
            [] => return Ok(Term { coefficient: expr.clone(), exponent: Expr::zero() }),
            [only] if *only == x => (expr.subs(&x, w.recip()), -&x),
            _ if fastest.contains(&x) => return self.leading_term(&expr.subs(&x, x.exp())),
            _ => self.rewrite(expr, &fastest, &w)?,
        };
        for length in LENGTHS {
            let series = match Expander::new(self, &w, &log_w, length).series(&rewritten) {
                Err(Obstacle::TooFewTerms) => continue,
                series => series?.trimmed()?,
            };
            if let Some(term) = series.terms.first() {
                return UnknownSign.if_met(may_vanish(&term.coefficient, &x)).map(|()| term.clone());
            }
            let is_zero =
                || length == LENGTHS[1] && !expr.calls(NAMES.powers) && decide::is_zero(expr).is_yes();
            if series.order.is_none() || is_zero() {
                return Ok(Term { coefficient: Expr::zero(), exponent: Expr::zero() });
            }
        }
        // Not `TooFewTerms`, which would make every enclosing expansion try again.
        Err(UnknownExpansion)
    }

    /// The most rapidly varying subexpressions: `x`, or exponentials, whose logarithms have finite ratios.
    fn fastest(&mut self, expr: &Expr) -> Outcome<Vec<Expr>> {
        let x = self.x.clone();
        let mut fastest: Vec<Expr> = Vec::new();
        for part in expr.postorder().filter(|part| part.has(&x)) {
            let is_candidate = match (exponent_of(part), part.view()) {
                _ if fastest.contains(part) => false,
                (Some(exponent), _) => self.limit(exponent)?.has_infinity(),
                (None, View::Pow(_, exponent)) if exponent.has(&x) => return Err(UnknownExpansion),
                _ => *part == x,
            };
            if !is_candidate {
                continue;
            }
            let logarithm = |part: &Expr| exponent_of(part).cloned().unwrap_or_else(|| parts::log(part));
            match fastest
                .first()
                .map(|known| self.limit(&(logarithm(part) / logarithm(known))))
                .transpose()?
            {
                Some(ratio) if ratio.is_zero() => {}
                Some(ratio) if !ratio.has_infinity() => fastest.push(part.clone()),
                _ => fastest = vec![part.clone()],
            }
        }
        Ok(fastest)
    }

    /// The expression in `w`, and the logarithm of `w`.
    fn rewrite(&mut self, expr: &Expr, fastest: &[Expr], w: &Expr) -> Outcome<(Expr, Expr)> {
        // Parts come before what holds them, so the first holds none of the others.
        let first = self.real_stand_in(&split_terms(&fastest[0].args()[1], &self.x).1)?;
        let log_w = match self.sign(&first)? {
            Ordering::Greater => -first,
            Ordering::Less => first,
            Ordering::Equal => return Err(Obstacle::Oscillation),
        };
        let mut images: FxHashMap<Expr, Expr> = FxHashMap::default();
        for part in fastest {
            let exponent = &part.args()[1];
            let power = polish::tidy(&self.limit(&(exponent / &log_w))?);
            UnknownExpansion.if_met(power.is_zero() || power.has_infinity())?;
            let rest = exponent.replace(|inner| images.get(inner).cloned()) - &power * &log_w;
            let rest = if normal(&rest).size() < rest.size() { normal(&rest) } else { rest };
            images.insert(part.clone(), rest.exp() * w.pow(power));
        }
        Ok((expr.replace(|part| images.get(part).cloned()), log_w))
    }

    /// A real function that grows as `exponent` does. `w` is positive, so any angle goes to the coefficients.
    fn real_stand_in(&self, exponent: &Expr) -> Outcome<Expr> {
        let real_part = |z: &Expr| {
            complex_parts(z, &self.x).map(|(re, im)| if normal(&im).is_zero() { z.clone() } else { re })
        };
        let without_parameters = || {
            let is_complex = |part: &Expr| part.as_symbol().is_some() && !part.is(Property::Real).is_yes();
            exponent.replace(|part| is_complex(part).then(|| Expr::fraction(7, 3)))
        };
        real_part(exponent).or_else(|| real_part(&without_parameters())).ok_or(UnknownExpansion)
    }
}

/// Whether a coefficient may be 0 for a whole range of its parameters, as `a + Abs(a)` is.
fn may_vanish(coefficient: &Expr, x: &Expr) -> bool {
    let is_kinked = |part: &Expr| {
        part.is_by_cases() && part.free_symbols().iter().any(|p| ![x, &NAMES.index].contains(&&(*p).into()))
    };
    coefficient
        .factors()
        .iter()
        .any(|sum| sum.is_sum() && sum.any(is_kinked) && !sum.is(Property::Nonzero).is_yes())
}
