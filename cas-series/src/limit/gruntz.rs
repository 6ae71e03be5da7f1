//! Gruntz's algorithm (thesis, ETH Zurich, 1996) for the limit as `x` grows.
//!
//! The subexpressions that vary most rapidly are written by one of them, `w`, which tends to 0. The leading
//! term `c*w^e` of the series in `w` decides the limit, unless `e` is 0: then `c`, which is simpler, does.

use std::cmp::Ordering;

use cas_core::effort::{give_up, tried};
use cas_core::parts::{dummy, exponent_of, infinity, split_terms};
use cas_core::sample::sample;
use cas_core::{Expr, Property, View, budget, parts};
use cas_simplify::polish::normal;
use cas_simplify::tables::NAMES;
use cas_simplify::{complex_parts, decide, polish};
use cas_solve::breaks::is_kink;
use rustc_hash::FxHashMap;

use crate::series::expander::Expander;
use crate::series::truncated::{Term, compare};

/// The numbers of terms that are tried in turn, until one survives cancellation.
const LENGTHS: [usize; 7] = [2, 4, 7, 11, 16, 24, 40];
const DEEPEST: usize = 100;

/// What is known about functions of one large positive variable. Its methods give up where they fail.
pub struct Asymptotics {
    pub x: Expr,
    /// Real arguments that grow without bound, and the symbols that stand for them modulo a period.
    pub(super) phases: Vec<(Expr, Expr)>,
    pub(super) regular: FxHashMap<Expr, Expr>,
    /// The calls whose real arguments may lie on a branch cut.
    pub(super) on_cuts: Vec<Expr>,
    leading: FxHashMap<Expr, Term>,
    pub(super) depth: usize,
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
    pub fn limit(&mut self, expr: &Expr) -> Expr {
        if !expr.has(&self.x) {
            return expr.clone();
        }
        let Term { coefficient, exponent } = self.leading_term(expr);
        match compare(&exponent, &Expr::zero()) {
            Ordering::Greater => Expr::zero(),
            Ordering::Equal => self.nested(|this| this.limit(&coefficient)),
            Ordering::Less => {
                let direction = self.direction(&coefficient);
                match decide::sign(&direction) {
                    Some(Ordering::Equal) => give_up(),
                    Some(sign) => infinity() * sign as i32,
                    None => infinity() * cas_core::functions::SIGN.call([direction]),
                }
            }
        }
    }

    /// The constant whose product with something positive the expression approaches, relatively.
    pub fn direction(&mut self, expr: &Expr) -> Expr {
        if !expr.has(&self.x) {
            expr.clone()
        } else if expr.is(Property::Positive).is_yes() {
            Expr::one()
        } else {
            let coefficient = self.leading_term(expr).coefficient;
            self.nested(|this| this.direction(&coefficient))
        }
    }

    /// The final sign of a real expression.
    pub fn sign(&mut self, expr: &Expr) -> Ordering {
        decide::sign(&self.direction(expr)).unwrap_or_else(|| give_up())
    }

    pub(super) fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        if self.depth > DEEPEST {
            give_up();
        }
        self.depth += 1;
        let value = budget::deeper(|| work(self));
        self.depth -= 1;
        value
    }

    /// Runs `work`, which may give up.
    pub(super) fn optional<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let depth = self.depth;
        let value = tried(|| Some(work(self)));
        self.depth = depth;
        value
    }

    /// The coefficient may be in a variable of another scale, which changes neither its limit nor its sign.
    fn leading_term(&mut self, expr: &Expr) -> Term {
        if let Some(term) = self.leading.get(expr) {
            return term.clone();
        }
        let term = self.nested(|this| this.find_leading_term(expr));
        self.leading.insert(expr.clone(), term.clone());
        term
    }

    fn find_leading_term(&mut self, expr: &Expr) -> Term {
        let x = self.x.clone();
        let w = dummy(&[Property::Positive], &[expr, &x]);
        let fastest = self.fastest(expr);
        let (rewritten, log_w) = match &fastest[..] {
            [] => return Term { coefficient: expr.clone(), exponent: Expr::zero() },
            [only] if *only == x => (expr.subs(&x, &w.recip()), -&x),
            _ if fastest.contains(&x) => return self.leading_term(&expr.subs(&x, &x.exp())),
            _ => self.rewrite(expr, &fastest, &w),
        };
        for length in LENGTHS {
            let Some(series) = Expander::new(self, &w, &log_w, length).series(&rewritten) else { continue };
            let series = series.trimmed();
            if let Some(term) = series.terms.first() {
                if may_vanish(&term.coefficient, &x) {
                    give_up();
                }
                return term.clone();
            }
            let is_zero =
                || length == LENGTHS[1] && !expr.calls(NAMES.powers) && decide::is_zero(expr).is_yes();
            if series.order.is_none() || is_zero() {
                return Term { coefficient: Expr::zero(), exponent: Expr::zero() };
            }
        }
        give_up()
    }

    /// The most rapidly varying subexpressions: `x`, or exponentials, whose logarithms have finite ratios.
    fn fastest(&mut self, expr: &Expr) -> Vec<Expr> {
        let x = self.x.clone();
        let mut fastest: Vec<Expr> = Vec::new();
        for part in expr.postorder().filter(|part| part.has(&x)) {
            if matches!(part.view(), View::Pow(_, exponent) if exponent.has(&x) && exponent_of(part).is_none())
            {
                give_up();
            }
            if fastest.contains(part)
                || *part != x && !exponent_of(part).is_some_and(|u| self.is_unbounded(u))
            {
                continue;
            }
            let logarithm = |part: &Expr| exponent_of(part).cloned().unwrap_or_else(|| parts::log(part));
            match fastest.first().map(|known| self.limit(&(logarithm(part) / logarithm(known)))) {
                Some(ratio) if ratio.is_zero() => {}
                Some(ratio) if !ratio.has_infinity() => fastest.push(part.clone()),
                _ => fastest = vec![part.clone()],
            }
        }
        fastest
    }

    fn is_unbounded(&mut self, expr: &Expr) -> bool {
        self.limit(expr).has_infinity()
    }

    /// The expression in `w`, and the logarithm of `w`.
    fn rewrite(&mut self, expr: &Expr, fastest: &[Expr], w: &Expr) -> (Expr, Expr) {
        // Parts come before what holds them, so the first holds none of the others.
        let mut first = split_terms(&fastest[0].args()[1], &self.x).1;
        // `w` is positive, so the angle of an exponential goes to the coefficients.
        if first.has(&parts::i()) {
            first = complex_parts(&first, &self.x).map_or_else(|| give_up(), |parts| parts.0);
        }
        let direction = self.direction(&first);
        let real = cas_core::functions::RE.call([&direction]);
        let log_w = match decide::sign(&real) {
            Some(Ordering::Greater) => -first * (real / direction),
            Some(Ordering::Less) => first * (real / direction),
            _ => give_up(),
        };
        let mut images: FxHashMap<Expr, Expr> = FxHashMap::default();
        for part in fastest {
            let exponent = &part.args()[1];
            let power = polish::tidy(&self.limit(&(exponent / &log_w)));
            let rest = exponent.replace(|inner| images.get(inner).cloned()) - &power * &log_w;
            let rest = if normal(&rest).size() < rest.size() { normal(&rest) } else { rest };
            images.insert(part.clone(), rest.exp() * w.pow(power));
        }
        (expr.replace(|part| images.get(part).cloned()), log_w)
    }
}

/// Whether a coefficient is 0 for a whole range of its parameters, as `a + Abs(a)` is.
fn may_vanish(coefficient: &Expr, x: &Expr) -> bool {
    let is_kinked =
        |factor: &&Expr| factor.is_sum() && factor.any(|part| part.has_symbols() && is_kink(part));
    coefficient.factors().iter().filter(is_kinked).any(|sum| {
        let mut symbols = sum.free_symbols();
        symbols.retain(|symbol| Some(*symbol) != x.as_symbol());
        (0..8).any(|round| sum.subs_all(&sample(&symbols, round)).is_zero())
    })
}
