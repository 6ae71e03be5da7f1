//! The factors of a field's elements.

use std::cell::{OnceCell, RefCell};
use std::cmp::Ordering;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::Poly;

/// A factor: a generator, or a primitive polynomial with several terms and no monomial factor.
/// Below the fraction bar it is irreducible; above it, only after [`factored`](super::Element::factored).
#[derive(Clone, Debug)]
pub enum Prime {
    /// The generator with this index.
    Generator(usize),
    /// A polynomial with several terms.
    Sum(Rc<Sum>),
}

/// A polynomial that knows its factors.
#[derive(Debug)]
pub struct Sum {
    pub(super) poly: Poly,
    /// The factors, or `None` if there is only this one.
    factors: OnceCell<Option<Powers>>,
}

pub(super) type Powers = SmallVec<[(Prime, i32); 4]>;

impl Prime {
    pub(super) fn sum(poly: Poly) -> Self {
        Self::Sum(Rc::new(Sum { poly, factors: OnceCell::new() }))
    }

    /// The degree in `generator`.
    pub fn degree(&self, generator: usize) -> u32 {
        match self {
            Self::Generator(index) => u32::from(*index == generator),
            Self::Sum(sum) => sum.poly.degree(generator),
        }
    }

    /// This as a polynomial.
    pub fn to_poly(&self) -> Poly {
        match self {
            Self::Generator(index) => Poly::variable(*index),
            Self::Sum(sum) => sum.poly.clone(),
        }
    }

    /// Whether `generator` occurs.
    pub fn has(&self, generator: usize) -> bool {
        match self {
            Self::Generator(index) => *index == generator,
            Self::Sum(sum) => sum.poly.has_variable(generator),
        }
    }

    pub(super) fn order(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Generator(a), Self::Generator(b)) => a.cmp(b),
            (Self::Generator(_), Self::Sum(_)) => Ordering::Less,
            (Self::Sum(_), Self::Generator(_)) => Ordering::Greater,
            (Self::Sum(a), Self::Sum(b)) if Rc::ptr_eq(a, b) => Ordering::Equal,
            (Self::Sum(a), Self::Sum(b)) => a.poly.cmp(&b.poly),
        }
    }
}

impl PartialEq for Prime {
    fn eq(&self, other: &Self) -> bool {
        self.order(other).is_eq()
    }
}

impl Sum {
    /// The polynomial.
    pub fn poly(&self) -> &Poly {
        &self.poly
    }

    pub(super) fn factors(&self) -> Option<&Powers> {
        let factors = self.factors.get_or_init(|| {
            if is_plainly_irreducible(&self.poly) {
                return None;
            }
            let factors = factors_of(&self.poly);
            let irreducible = |(poly, count): (Poly, u32)| {
                (Prime::Sum(Rc::new(Sum { poly, factors: OnceCell::from(None) })), count as i32)
            };
            let mut powers: Powers = factors.into_iter().map(irreducible).collect();
            powers.sort_by(|a, b| a.0.order(&b.0));
            (!matches!(powers[..], [(_, 1)])).then_some(powers)
        });
        factors.as_ref()
    }
}

/// A polynomial with no monomial factor is irreducible if a generator occurs in just one term, to the
/// first power. Most are of this kind.
fn is_plainly_irreducible(poly: &Poly) -> bool {
    let occurs_once = |index| poly.terms().filter(|term| term.exponent(index) > 0).nth(1).is_none();
    poly.term_count() < 10 && poly.degrees().iter().any(|(index, degree)| *degree == 1 && occurs_once(*index))
}

type Factors = Vec<(Poly, u32)>;

thread_local! {
    /// Like the budget it is in force for a scope, since operators have no other way to reach it.
    static REMEMBERED: RefCell<Option<FxHashMap<Poly, Factors>>> = const { RefCell::new(None) };
}

/// Runs `work`, in which elements factor no polynomial twice. It starts from nothing, so the work counted
/// never depends on what came before.
pub fn remembering_factors<T>(work: impl FnOnce() -> T) -> T {
    struct Restore(Option<FxHashMap<Poly, Factors>>);
    impl Drop for Restore {
        fn drop(&mut self) {
            REMEMBERED.set(self.0.take());
        }
    }
    let _outer = Restore(REMEMBERED.replace(Some(FxHashMap::default())));
    work()
}

fn factors_of(poly: &Poly) -> Factors {
    REMEMBERED.with_borrow(|known| known.as_ref()?.get(poly).cloned()).unwrap_or_else(|| {
        let factors = poly.factor().factors;
        REMEMBERED.with_borrow_mut(|known| known.as_mut()?.insert(poly.clone(), factors.clone()));
        factors
    })
}
