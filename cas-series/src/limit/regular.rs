//! Rewrites an expression, for large `x`, so that every function in it is regular where its argument goes.
//!
//! Steps and kinks are replaced by the branch that finally holds. An unbounded real angle becomes a symbol,
//! its phase, and what follows must then hold for all phases at once.

use std::cmp::Ordering;

use cas_core::effort::give_up;
use cas_core::parts::{dummy, exponent_of, i, log, pi, split_factors, split_terms};
use cas_core::{Constant, Expr, Function, Property, View, functions as f};
use cas_simplify::decide::is_zero;
use cas_simplify::polish::normal;
use cas_simplify::tables::NAMES;
use cas_simplify::{complex_parts, decide, polish};
use cas_solve::packs::SINGULARITIES;

use super::Asymptotics;
use crate::packs::EXPANSIONS;

impl Asymptotics {
    pub fn regular(&mut self, expr: &Expr) -> Expr {
        if !expr.has(&self.x) || *expr == self.x {
            return expr.clone();
        }
        if let Some(known) = self.regular.get(expr) {
            return known.clone();
        }
        let regular = self.nested(|this| match expr.view() {
            View::Call(function, pieces) if function == f::PIECEWISE => this.final_piece(pieces),
            View::Call(function, [integrand, range]) if function == f::INTEGRAL => {
                this.integral(integrand, range)
            }
            View::Call(function, _) if [f::INTEGRAL, f::SUM, f::PRODUCT, f::LIMIT].contains(&function) => {
                give_up()
            }
            View::Call(function, _) if function == f::ORDER || function == NAMES.change => expr.clone(),
            View::Call(function, args) => {
                let args: Vec<Expr> = args.iter().map(|arg| this.regular(arg)).collect();
                match function.call(&args) {
                    call if call.args_of(function) == Some(&args) => this.call(function, &call),
                    other => this.regular(&other),
                }
            }
            View::Pow(base, exponent) => {
                let (base, exponent) = (this.regular(base), this.regular(exponent));
                this.power(&base, &exponent)
            }
            _ => expr.map_args(|arg| this.regular(arg)),
        });
        self.regular.insert(expr.clone(), regular.clone());
        regular
    }

    pub(super) fn has_phase(&self, expr: &Expr) -> bool {
        self.phases.iter().any(|(_, phase)| expr.has(phase))
    }

    fn parts(&self, expr: &Expr) -> Option<(Expr, Expr)> {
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

    /// Gives up unless the expression finally stays away from 0, whatever the phases.
    fn require_uniform(&mut self, expr: &Expr) {
        if !self.has_phase(expr) {
            return;
        }
        let direction = self.direction(expr);
        // A positive sum may still lose its leading term at some phase.
        let terms_are_uniform = !expr.is(Property::Positive).is_yes() || !expr.has(&self.x) || {
            let steady = Expr::sum(expr.terms().iter().filter(|term| !self.has_phase(term)));
            !steady.is_zero() && !self.limit(&(expr / steady)).has_infinity() || !expr.is_sum()
        };
        let is_nonzero = |part: &Expr| !self.has_phase(part) || part.is(Property::Nonzero).is_yes();
        if !terms_are_uniform || !direction.factors().iter().all(is_nonzero) {
            give_up();
        }
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Expr {
        if exponent.has(&self.x) || exponent.has(&i()) && base.has(&self.x) {
            let logarithm = self.log(base);
            return self.exp(&(exponent * logarithm));
        }
        if (!exponent.is_integer() && base.has(&self.x)) || !exponent.is(Property::Positive).is_yes() {
            self.require_uniform(base);
        }
        if !exponent.is_integer() && self.is_negative(base, &base.pow(exponent)) {
            return Expr::from(-1).pow(exponent) * (-base).pow(exponent);
        }
        base.pow(exponent)
    }

    fn log(&mut self, z: &Expr) -> Expr {
        self.require_uniform(z);
        let is_real_exponential = |factor: &&Expr| exponent_of(factor).is_some_and(|u| self.is_real(u));
        if let Some(factor) = z.factors().iter().find(is_real_exponential) {
            return &factor.args()[1] + self.log(&(z / factor));
        }
        if z.has(&self.x) && self.is_negative(z, &log(z)) { log(&-z) + i() * pi() } else { log(z) }
    }

    fn exp(&mut self, exponent: &Expr) -> Expr {
        if exponent.has(&i())
            && let Some((real, angle)) = self.parts(exponent)
            && self.is_real(&angle)
            && self.limit(&angle).has_infinity()
        {
            return real.exp() * (i() * self.phase(&angle)).exp();
        }
        exponent.exp()
    }

    /// A bounded stand-in for an angle that grows.
    fn phase(&mut self, angle: &Expr) -> Expr {
        for (known, phase) in self.phases.clone() {
            let ratio = self.limit(&(angle / &known));
            let rest = normal(&(angle - &ratio * known));
            if ratio.is_integer() && !self.limit(&rest).has_infinity() {
                return ratio * phase + rest;
            }
        }
        let mut taken: Vec<&Expr> = self.phases.iter().map(|(_, phase)| phase).collect();
        let (steady, growing) = split_terms(angle, &self.x);
        taken.extend([&self.x, angle]);
        let phase = dummy(&[Property::Real], &taken);
        self.phases.push((growing, phase.clone()));
        phase + steady
    }

    fn call(&mut self, function: Function, call: &Expr) -> Expr {
        let Some(z) = call.args().last().filter(|_| call.has(&self.x) || self.has_phase(call)) else {
            return call.clone();
        };
        if function == f::LOG {
            return self.log(z);
        }
        if function == NAMES.powers || function == f::LIST || function == f::TUPLE {
            return call.clone();
        }
        if self.has_phase(call) {
            let is_entire = [f::SIN, f::COS, f::SINH, f::COSH, f::ERF].contains(&function);
            let is_bounded =
                [f::ABS, f::ATAN, f::TANH, f::SIGN, f::FLOOR].contains(&function) && self.is_real(z);
            if !call.has(&self.x) {
                return if is_entire || is_bounded { call.clone() } else { give_up() };
            }
            let point = self.limit(z);
            if !is_entire && !is_bounded && self.has_phase(&point) {
                give_up();
            }
        }
        if [f::ABS, f::SIGN, f::FLOOR, f::RE, f::IM, f::CONJUGATE].contains(&function) {
            return self.step(function, z);
        }
        if let Some(plain) = EXPANSIONS.call("plain", &[call]) {
            return self.regular(&plain);
        }
        let Some(place) = call.args().iter().rposition(|arg| arg.has(&self.x)) else { return call.clone() };
        if call.args()[place].as_items().is_some() {
            give_up();
        }
        let point = self.limit(&call.args()[place]);
        if point.has_infinity() && self.has_phase(&point) {
            give_up();
        }
        if point.has_infinity() && [f::SIN, f::COS].contains(&function) && self.is_real(z) {
            return function.call([self.phase(z)]);
        }
        let is_last_alone = call.args()[..call.args().len() - 1].iter().all(|arg| !arg.has(&self.x));
        let point = if point.has_infinity() || point.has_symbols() { point } else { polish::tidy(&point) };
        match is_last_alone.then(|| EXPANSIONS.call("near", &[call, &point])).flatten() {
            Some(near) => self.regular(&near),
            None if point.has_infinity() => give_up(),
            None => {
                if self.is_on_cut(call, place, &point) {
                    self.on_cuts.push(call.clone());
                }
                call.clone()
            }
        }
    }

    /// Whether a function of real arguments is not real on the way of the one at `place` to `point`.
    fn is_on_cut(&mut self, call: &Expr, place: usize, point: &Expr) -> bool {
        let z = &call.args()[place];
        if call.is(Property::Real).is_yes() || !self.is_real(call) {
            return false;
        }
        if point.has_symbols() {
            return SINGULARITIES.call("critical", &[call]).is_some_and(|all| all.args().len() > 1);
        }
        let [below, above] = [-1, 1].map(|side| {
            let beside = call
                .map_args(|arg| if arg == z { point + Expr::fraction(side, 1 << 30) } else { arg.clone() });
            let value = beside.to_complex(|_| None).or_else(|| decide::number(&beside));
            value.is_some_and(|value| value.im.abs() > 1e-12 * value.re.abs())
        });
        if below == above {
            return below;
        }
        self.optional(|this| this.sign(&(z - point))).is_none_or(|side| side.is_gt() == above)
    }

    fn step(&mut self, function: Function, z: &Expr) -> Expr {
        if function == f::FLOOR {
            let point = self.limit(z);
            if !self.is_real(z) {
                give_up();
            }
            if point.has_infinity() {
                // The fractional part is any number between 0 and 1.
                return z - (1 + f::SIN.call([self.phase(&(z * pi() * 2))])) / 2;
            }
            let floor = f::FLOOR.call([&point]);
            return match is_zero(&(&point - &floor)) {
                _ if floor.calls(f::FLOOR) => give_up(),
                cas_core::Truth::Yes => &floor - i32::from(self.sign(&(z - &floor)).is_lt()),
                cas_core::Truth::No => floor,
                cas_core::Truth::Unknown => give_up(),
            };
        }
        let Some((re, im)) = self.parts(z) else { return function.call([z]) };
        let size = match () {
            () if function == f::RE => return re,
            () if function == f::IM => return im,
            () if function == f::CONJUGATE => return re - im * i(),
            () if normal(&im).is_zero() => {
                let direction = self.direction(z);
                if self.has_phase(&direction) && !direction.is(Property::Nonzero).is_yes() {
                    let (steady, varying) = split_factors(z, &self.x);
                    if self.has_phase(&varying) {
                        give_up();
                    }
                    return function.call([steady]) * self.step(function, &varying);
                }
                let sign = f::SIGN.call([direction]);
                return if function == f::SIGN { sign } else { sign * z };
            }
            () => self.regular(&polish::simplify(&(re.pow(2) + im.pow(2))).sqrt()),
        };
        if function == f::ABS { size } else { z / size }
    }

    /// An integral whose ends tend to finite points, and which depends on `x` in no other way.
    fn integral(&mut self, integrand: &Expr, range: &Expr) -> Expr {
        let Some([t, low, high]) = range.as_items().filter(|_| !integrand.has(&self.x)) else { give_up() };
        let [(from, before), (to, after)] = [low, high].map(|end| {
            if !end.has(&self.x) {
                return (end.clone(), Expr::zero());
            }
            let end = self.regular(end);
            let point = self.limit(&end);
            if point.has_infinity() || self.has_phase(&end) || !self.is_real(&end) {
                give_up();
            }
            (point, NAMES.change.call([self.regular(&integrand.subs(t, &end)), end]))
        });
        let steady = if from == to {
            Expr::zero()
        } else {
            f::INTEGRAL.call([integrand, &Expr::tuple([t, &from, &to])])
        };
        steady + after - before
    }

    fn final_piece(&mut self, pieces: &[Expr]) -> Expr {
        for piece in pieces {
            let Some([value, condition]) = piece.as_items() else { break };
            let settled = condition.replace(|part| match part.view() {
                View::Call(relation, [a, b]) if cas_solve::is_relation(relation) => {
                    let gap = self.regular(&(a - b));
                    Some(relation.call([Expr::from(self.sign(&gap) as i32), Expr::zero()]))
                }
                _ => None,
            });
            match settled.as_constant() {
                Some(Constant::True) => return self.regular(value),
                Some(Constant::False) => {}
                _ => break,
            }
        }
        give_up()
    }
}
