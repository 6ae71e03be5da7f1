//! What an expression holds, which says which packs and forms are worth trying, and what it costs.

use std::ops::BitOr;

use cas_core::functions::Family;
use cas_core::{Constant, Expr, View};
use rustc_hash::FxHashMap;

/// A set of kinds of subexpression.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Features(u16);

impl Features {
    pub const SUM: Self = Self(1);
    pub const CIRCULAR: Self = Self(1 << 1);
    pub const HYPERBOLIC: Self = Self(1 << 2);
    pub const EXPONENTIAL: Self = Self(1 << 3);
    pub const POWER: Self = Self(1 << 4);
    pub const RADICAL: Self = Self(1 << 5);
    pub const LOGARITHM: Self = Self(1 << 6);
    pub const INVERSE: Self = Self(1 << 7);
    pub const ABSOLUTE: Self = Self(1 << 8);
    pub const GAMMA: Self = Self(1 << 9);
    pub const FACTORIAL: Self = Self(1 << 10);
    pub const RECURRENT: Self = Self(1 << 11);
    pub const WAVE: Self = Self::CIRCULAR.or(Self::HYPERBOLIC);
    pub const SPECIAL: Self = Self::GAMMA.or(Self::FACTORIAL).or(Self::RECURRENT);

    pub const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn of(expr: &Expr) -> Self {
        expr.preorder().map(Self::of_node).fold(Self::default(), Self::or)
    }

    pub fn of_node(expr: &Expr) -> Self {
        match expr.view() {
            View::Add(_) => Self::SUM,
            View::Constant(Constant::I) => Self::RADICAL,
            View::Pow(base, _) if base.as_constant() == Some(Constant::E) => Self::EXPONENTIAL,
            View::Pow(_, exponent) if exponent.is_integer() => Self::default(),
            View::Pow(_, exponent) if exponent.is_number() => Self::RADICAL,
            View::Pow(..) => Self::POWER,
            View::Call(function, _) => match function.family() {
                Family::Circular => Self::CIRCULAR,
                Family::Hyperbolic => Self::HYPERBOLIC,
                Family::Inverse => Self::INVERSE,
                Family::Logarithm => Self::LOGARITHM,
                Family::ComplexPart | Family::Stepped => Self::ABSOLUTE,
                Family::Gamma => Self::GAMMA,
                Family::Factorial => Self::FACTORIAL,
                Family::Special => Self::RECURRENT,
                _ => Self::default(),
            },
            _ => Self::default(),
        }
    }
}

impl BitOr for Features {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        self.or(other)
    }
}

/// The size of an expression as a reader feels it: its nodes, with more for long numbers, for functions,
/// and for radicals that are nested or below the bar.
pub(super) fn cost(expr: &Expr) -> u64 {
    const NODE: u64 = 8;
    let mut known = FxHashMap::<&Expr, (u64, Features)>::default();
    for part in expr.postorder() {
        let children = part.args().iter().map(|arg| known[arg]);
        let (below, inside) = children
            .fold((0u64, Features::default()), |all, child| (all.0.saturating_add(child.0), all.1 | child.1));
        let kind = Features::of_node(part);
        let own = match part.view() {
            View::Rational(q) if q.to_i64() == Some(-1) => NODE / 2,
            View::Rational(q) => NODE + (q.numerator().bits() + q.denominator().bits()) / 3,
            View::Pow(..) if kind == Features::EXPONENTIAL => NODE / 4,
            View::Pow(base, k)
                if !base.has_symbols()
                    && base.is_sum()
                    && inside.meets(Features::RADICAL)
                    && (!k.is_integer() || k.has_minus_sign()) =>
            {
                4 * NODE
            }
            View::Call(..) if kind.meets(Features::SPECIAL) => 3 * NODE,
            View::Call(..) if kind.meets(Features::WAVE) && !part.has_symbols() => 3 * NODE,
            View::Call(..) => NODE + NODE / 2,
            _ => NODE,
        };
        known.insert(part, (below.saturating_add(own), inside | kind));
    }
    known[expr].0
}
