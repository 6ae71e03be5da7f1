//! Rewrites an expression, for large `x`, so that every function in it is regular where its argument goes.
//!
//! Steps and kinks are replaced by the branch that finally holds. An unbounded real angle, or the fractional
//! part of an unbounded number, becomes a symbol, its phase. What follows must then hold for all phases at once.

use std::cmp::Ordering;

use cas_core::functions::{Family, Singularity};
use cas_core::parts::{dummy, exponent_of, i, log, pi, split_factors, split_terms};
use cas_core::{Constant, Expr, Function, Property, Truth, View, functions as f};
use cas_simplify::decide::is_zero;
use cas_simplify::polish::normal;
use cas_simplify::tables::NAMES;
use cas_simplify::{complex_parts, polish};

use super::Asymptotics;
use super::gruntz::Phase;
use crate::obstacle::Obstacle::{Oscillation, UnknownExpansion, UnknownSign};
use crate::obstacle::Outcome;
use crate::packs::EXPANSIONS;

impl Asymptotics {
    pub fn regular(&mut self, expr: &Expr) -> Outcome<Expr> {
        if !expr.has(&self.x) || *expr == self.x {
            return Ok(expr.clone());
        }
        if let Some(known) = self.regular.get(expr) {
            return Ok(known.clone());
        }
        let regular = self.nested(|this| match expr.view() {
            View::Call(function, pieces) if function == f::PIECEWISE => this.final_piece(pieces),
            View::Call(function, [integrand, range]) if function == f::INTEGRAL => {
                this.integral(integrand, range)
            }
            View::Call(function, _) if function == f::ORDER || function == NAMES.change => Ok(expr.clone()),
            View::Call(function, _) if [f::INTEGRAL, f::SUM, f::PRODUCT, f::LIMIT].contains(&function) => {
                Err(UnknownExpansion)
            }
            View::Call(function, args) => {
                let args = this.each_regular(args)?;
                match function.call(&args) {
                    call if call.args_of(function) == Some(&args) => this.call(function, &call),
                    other => this.regular(&other),
                }
            }
            View::Pow(base, exponent) => {
                let (base, exponent) = (this.regular(base)?, this.regular(exponent)?);
                this.power(&base, &exponent)
            }
            _ => Ok(expr.with_args(&this.each_regular(expr.args())?)),
        })?;
        self.regular.insert(expr.clone(), regular.clone());
        Ok(regular)
    }

    fn each_regular(&mut self, parts: &[Expr]) -> Outcome<Vec<Expr>> {
        parts.iter().map(|part| self.regular(part)).collect()
    }

    pub(super) fn has_phase(&self, expr: &Expr) -> bool {
        self.phases.iter().any(|phase| expr.has(&phase.symbol))
    }

    /// The real and imaginary parts, unless a call in the expression may be on its cut.
    pub fn parts(&self, expr: &Expr) -> Option<(Expr, Expr)> {
        complex_parts(expr, &self.x).filter(|_| !self.on_cuts.iter().any(|call| expr.has(call)))
    }

    fn is_real(&self, expr: &Expr) -> bool {
        self.parts(expr).is_some_and(|(_, imaginary)| normal(&imaginary).is_zero())
    }

    /// Whether the argument of a root or logarithm is finally negative. If that is not known, neither is it
    /// whether `value` is real.
    fn is_negative(&mut self, argument: &Expr, value: &Expr) -> bool {
        if argument.is(Property::Nonnegative).is_yes() || !self.is_real(argument) {
            return false;
        }
        let sign = self.optional(|this| this.sign(argument));
        if sign.is_none() && argument.has(&self.x) {
            self.on_cuts.push(value.clone());
        }
        sign == Some(Ordering::Less)
    }

    /// Requires that the expression finally stays away from 0, whatever the phases.
    fn require_uniform(&mut self, expr: &Expr) -> Outcome<()> {
        if !self.has_phase(expr) {
            return Ok(());
        }
        let direction = self.direction(expr)?;
        // A positive sum may still lose its leading term at some phase.
        let terms_are_uniform = !expr.is(Property::Positive).is_yes() || !expr.has(&self.x) || {
            let steady = Expr::sum(expr.terms().iter().filter(|term| !self.has_phase(term)));
            !expr.is_sum() || !steady.is_zero() && !self.limit(&(expr / steady))?.has_infinity()
        };
        let is_nonzero = |part: &Expr| !self.has_phase(part) || part.is(Property::Nonzero).is_yes();
        Oscillation.if_met(!terms_are_uniform || !direction.factors().iter().all(is_nonzero))
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Outcome<Expr> {
        if exponent.has(&self.x) || exponent.has(&i()) && base.has(&self.x) {
            let logarithm = self.log(base)?;
            return self.exp(&(exponent * logarithm));
        }
        if (!exponent.is_integer() && base.has(&self.x)) || !exponent.is(Property::Positive).is_yes() {
            self.require_uniform(base)?;
        }
        if !exponent.is_integer() && self.is_negative(base, &base.pow(exponent)) {
            return Ok(Expr::from(-1).pow(exponent) * (-base).pow(exponent));
        }
        Ok(base.pow(exponent))
    }

    fn log(&mut self, z: &Expr) -> Outcome<Expr> {
        self.require_uniform(z)?;
        let is_real_exponential = |factor: &&Expr| exponent_of(factor).is_some_and(|u| self.is_real(u));
        if let Some(factor) = z.factors().iter().find(is_real_exponential) {
            return Ok(&factor.args()[1] + self.log(&(z / factor))?);
        }
        Ok(if z.has(&self.x) && self.is_negative(z, &log(z)) { log(&-z) + i() * pi() } else { log(z) })
    }

    fn exp(&mut self, exponent: &Expr) -> Outcome<Expr> {
        if exponent.any(|part| !part.has_symbols() && part.is(Property::Real).is_no())
            && let Some((real, angle)) = self.parts(exponent)
            && self.is_real(&angle)
            && self.limit(&angle)?.has_infinity()
        {
            return Ok(real.exp() * (i() * self.phase(&angle)?).exp());
        }
        Ok(exponent.exp())
    }

    /// A bounded stand-in for an angle that grows.
    fn phase(&mut self, angle: &Expr) -> Outcome<Expr> {
        for Phase { symbol, angle: known, .. } in self.phases.clone() {
            let Some(known) = known else { continue };
            let ratio = self.limit(&(angle / &known))?;
            let rest = normal(&(angle - &ratio * known));
            if ratio.is_integer() && !self.limit(&rest)?.has_infinity() {
                return Ok(ratio * symbol + rest);
            }
        }
        let (steady, growing) = split_terms(angle, &self.x);
        Ok(self.new_phase(angle, Some(growing)) + steady)
    }

    /// A phase that is independent of all others, for the unbounded real quantity `z`.
    fn new_phase(&mut self, z: &Expr, angle: Option<Expr>) -> Expr {
        let taken: Vec<&Expr> = self.phases.iter().map(|phase| &phase.symbol).chain([&self.x, z]).collect();
        let symbol = dummy(&[Property::Real], &taken);
        // Without phases, a regular expression is continuous, and so skips no value on its way.
        self.phases.push(Phase { symbol: symbol.clone(), angle, is_swept: !self.has_phase(z) });
        symbol
    }

    fn call(&mut self, function: Function, call: &Expr) -> Outcome<Expr> {
        let Some(z) = call.args().last().filter(|_| call.has(&self.x) || self.has_phase(call)) else {
            return Ok(call.clone());
        };
        if function == f::LOG {
            return self.log(z);
        }
        if function == NAMES.powers || function == f::LIST || function == f::TUPLE {
            return Ok(call.clone());
        }
        if self.has_phase(call) {
            let is_clear = |one: &Singularity| match one {
                Singularity::Jump(_) => function != f::DIRAC_DELTA && self.is_real(z),
                other => other.expr().is(Property::Positive).is_yes(),
            };
            let is_bounded = call.singularities().is_some_and(|all| all.iter().all(is_clear));
            if !call.has(&self.x) {
                return Oscillation.if_met(!is_bounded).map(|()| call.clone());
            }
            let point = self.limit(z)?;
            Oscillation.if_met(!is_bounded && self.has_phase(&point))?;
        }
        if function == f::FLOOR {
            return self.floor(z);
        }
        if let Some(plain) = EXPANSIONS.call("plain", &[call]) {
            return self.regular(&plain);
        }
        if function.family() == Family::ComplexPart {
            return self.complex_part(function, z);
        }
        let Some(place) = call.args().iter().rposition(|arg| arg.has(&self.x)) else {
            return Ok(call.clone());
        };
        UnknownExpansion.if_met(call.args()[place].as_items().is_some())?;
        let point = self.limit(&call.args()[place])?;
        Oscillation.if_met(point.has_infinity() && self.has_phase(&point))?;
        if point.has_infinity() && [f::SIN, f::COS].contains(&function) && self.is_real(z) {
            return Ok(function.call([self.phase(z)?]));
        }
        let is_last_alone = call.args()[..call.args().len() - 1].iter().all(|arg| !arg.has(&self.x));
        let point = if point.has_infinity() || point.has_symbols() { point } else { polish::tidy(&point) };
        if let Some(near) = is_last_alone.then(|| EXPANSIONS.call("near", &[call, &point])).flatten() {
            return self.regular(&near);
        }
        UnknownExpansion.if_met(point.has_infinity())?;
        if self.may_be_on_cut(call) {
            self.on_cuts.push(call.clone());
        }
        Ok(call.clone())
    }

    /// Whether a function of real arguments may finally fail to be real.
    fn may_be_on_cut(&mut self, call: &Expr) -> bool {
        if call.is(Property::Real).is_yes() || !self.is_real(call) {
            return false;
        }
        let Some(all) = call.singularities() else { return false };
        all.iter().filter(|one| matches!(one, Singularity::Cut(_))).any(|cut| {
            self.optional(|this| this.regular(cut.expr()).and_then(|u| this.sign(&u)))
                .is_none_or(Ordering::is_lt)
        })
    }

    fn floor(&mut self, z: &Expr) -> Outcome<Expr> {
        let point = self.limit(z)?;
        UnknownExpansion.if_met(!self.is_real(z))?;
        if point.has_infinity() {
            // The sine only serves to say that the fractional part lies between 0 and 1.
            return Ok(z - (1 + f::SIN.call([self.new_phase(z, None)])) / 2);
        }
        let floor = f::FLOOR.call([&point]);
        match is_zero(&(&point - &floor)) {
            _ if floor.calls(f::FLOOR) || self.has_phase(&point) => Err(UnknownSign),
            Truth::Yes => Ok(&floor - i32::from(self.sign(&(z - &floor))?.is_lt())),
            Truth::No => Ok(floor),
            Truth::Unknown => Err(UnknownSign),
        }
    }

    fn complex_part(&mut self, function: Function, z: &Expr) -> Outcome<Expr> {
        let Some((re, im)) = self.parts(z) else { return Ok(function.call([z])) };
        let size = match () {
            () if function == f::RE => return Ok(re),
            () if function == f::IM => return Ok(im),
            () if function == f::CONJUGATE => return Ok(re - im * i()),
            () if normal(&im).is_zero() => {
                let direction = self.direction(z)?;
                if self.has_phase(&direction) && !direction.is(Property::Nonzero).is_yes() {
                    let (steady, varying) = split_factors(z, &self.x);
                    Oscillation.if_met(self.has_phase(&varying))?;
                    return Ok(function.call([steady]) * self.complex_part(function, &varying)?);
                }
                let sign = f::SIGN.call([direction]);
                return Ok(if function == f::SIGN { sign } else { sign * z });
            }
            () => self.regular(&polish::simplify(&(re.pow(2) + im.pow(2))).sqrt())?,
        };
        Ok(if function == f::ABS { size } else { z / size })
    }

    /// An integral whose ends tend to finite points, and which depends on `x` in no other way.
    fn integral(&mut self, integrand: &Expr, range: &Expr) -> Outcome<Expr> {
        let Some([t, low, high]) = range.as_items().filter(|_| !integrand.has(&self.x)) else {
            return Err(UnknownExpansion);
        };
        let mut at = |end: &Expr| {
            if !end.has(&self.x) {
                return Ok((end.clone(), Expr::zero()));
            }
            let end = self.regular(end)?;
            let point = self.limit(&end)?;
            UnknownExpansion.if_met(point.has_infinity() || self.has_phase(&end) || !self.is_real(&end))?;
            Ok((point, NAMES.change.call([self.regular(&integrand.subs(t, &end))?, end])))
        };
        let ((from, before), (to, after)) = (at(low)?, at(high)?);
        let steady = if from == to {
            Expr::zero()
        } else {
            f::INTEGRAL.call([integrand, &Expr::tuple([t, &from, &to])])
        };
        Ok(steady + after - before)
    }

    fn final_piece(&mut self, pieces: &[Expr]) -> Outcome<Expr> {
        for piece in pieces {
            let Some([value, condition]) = piece.as_items() else { break };
            let settled = condition.replace(|part| match part.view() {
                View::Call(relation, [a, b]) if relation.is_relation() => {
                    let side = self.regular(&(a - b)).and_then(|gap| self.sign(&gap));
                    Some(side.map_or_else(
                        |_| part.clone(),
                        |side| relation.call([Expr::from(side as i32), Expr::zero()]),
                    ))
                }
                _ => None,
            });
            match settled.as_constant() {
                Some(Constant::True) => return self.regular(value),
                Some(Constant::False) => {}
                _ => break,
            }
        }
        Err(UnknownSign)
    }
}
