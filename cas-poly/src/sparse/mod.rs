//! Sparse polynomials over the integers in any number of variables: storage, and looking at terms.

use std::borrow::Cow;
use std::fmt;

use cas_core::{Error, Integer, budget};
use smallvec::SmallVec;

use monomial::{Monomial, Packing, Wide};

/// Runs generic code on the terms of a polynomial, whichever way they are stored.
macro_rules! with_terms {
    ($poly:expr, |$terms:ident| $body:expr) => {
        match &$poly.terms {
            $crate::sparse::Terms::Narrow($terms) => $body,
            $crate::sparse::Terms::Wide($terms) => $body,
        }
    };
}

/// Runs generic code on the terms of two polynomials, after giving both one packing.
macro_rules! with_both {
    ($left:expr, $right:expr, |$packing:ident, $a:ident, $b:ident| $body:expr) => {{
        use $crate::sparse::Terms::{Narrow, Wide};
        let (left, right) = $left.aligned($right);
        let $packing = left.packing;
        match (&left.terms, &right.terms) {
            (Narrow($a), Narrow($b)) => $body,
            (Wide($a), Wide($b)) => $body,
            _ => unreachable!("aligned polynomials are stored alike"),
        }
    }};
}

mod add;
mod divide;
mod monomial;
mod multiply;
mod variables;

/// A polynomial with integer coefficients, in variables that are plain indices.
///
/// Terms are kept in falling lexicographic order, in which variable 0 weighs most. Operands need not
/// use the same variables. Exponents are below 2^31; a larger one is refused through the budget.
///
/// ```
/// use cas_poly::Poly;
///
/// let (x, y) = (Poly::variable(0), Poly::variable(1));
/// let product = (&x + &y) * (&x - &y);
/// assert_eq!(product.to_string(), "x0^2 - x1^2");
/// assert_eq!(product.div_exact(&(&x + &y)), Some(&x - &y));
/// ```
// The storage is always the tightest that fits, so the derived comparisons are right.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Poly {
    packing: Packing,
    terms: Terms,
}

#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Terms {
    Narrow(Vec<(u128, Integer)>),
    Wide(Vec<(Wide, Integer)>),
}

/// A variable and its exponent, for each variable that has one, in rising order of variables.
pub type Powers = SmallVec<[(usize, u32); 16]>;

/// One term of a [`Poly`].
#[derive(Clone, Copy)]
pub struct Term<'a> {
    packing: Packing,
    words: &'a [u128],
    coefficient: &'a Integer,
}

impl<'a> Term<'a> {
    /// The coefficient, which is not zero.
    pub fn coefficient(self) -> &'a Integer {
        self.coefficient
    }

    /// The exponent of `variable`.
    #[inline]
    pub fn exponent(self, variable: usize) -> u32 {
        self.packing.exponent(self.words, variable)
    }

    /// The variables that occur, in rising order, with their exponents.
    #[inline]
    pub fn powers(self) -> impl Iterator<Item = (usize, u32)> + 'a {
        self.packing.powers(self.words)
    }

    /// The sum of the exponents.
    pub fn total_degree(self) -> u64 {
        self.powers().map(|(_, exponent)| u64::from(exponent)).sum()
    }

    /// This term as a polynomial.
    pub fn to_poly(self) -> Poly {
        Poly::monomial(self.coefficient.clone(), self.powers())
    }
}

impl Poly {
    /// The polynomial 0.
    pub const fn zero() -> Self {
        Self { packing: Packing::TIGHTEST, terms: Terms::Narrow(Vec::new()) }
    }

    /// The polynomial 1.
    pub fn one() -> Self {
        Self::constant(1)
    }

    /// A constant polynomial.
    pub fn constant(value: impl Into<Integer>) -> Self {
        let value = value.into();
        let terms = if value.is_zero() { Vec::new() } else { vec![(0, value)] };
        Self { packing: Packing::TIGHTEST, terms: Terms::Narrow(terms) }
    }

    /// The variable with this index.
    pub fn variable(index: usize) -> Self {
        Self::monomial(1, [(index, 1)])
    }

    /// One term, from its coefficient and pairs of a variable and its exponent.
    pub fn monomial(coefficient: impl Into<Integer>, powers: impl IntoIterator<Item = (usize, u32)>) -> Self {
        Self::from_terms([(coefficient.into(), powers)])
    }

    /// The sum of terms in any order, each a coefficient and pairs of a variable and its exponent.
    pub fn from_terms<P: IntoIterator<Item = (usize, u32)>>(
        terms: impl IntoIterator<Item = (Integer, P)>,
    ) -> Self {
        let terms = terms.into_iter();
        let (mut narrow, mut others) = (Vec::with_capacity(terms.size_hint().0), Vec::new());
        let tightest = Packing::TIGHTEST;
        for (coefficient, powers) in terms {
            budget::tick();
            let powers: Powers = powers.into_iter().filter(|power| power.1 != 0).collect();
            // The sum bounds every exponent, even if a variable is named twice.
            let degree = powers.iter().fold(0u32, |sum, power| sum.saturating_add(power.1));
            let last = powers.iter().map(|power| power.0).max().unwrap_or(0);
            if degree < 0x100 && last < tightest.fields_per_word() {
                narrow.push((tightest.pack::<u128>(powers), coefficient));
            } else {
                let packing = Packing::holding(degree);
                others.push(Self::from_unsorted(packing, vec![(packing.pack::<Wide>(powers), coefficient)]));
            }
        }
        let narrow = Self::from_unsorted(tightest, narrow);
        if others.is_empty() { narrow } else { narrow + others.into_iter().sum::<Self>() }
    }

    /// The number of terms.
    #[inline]
    pub fn term_count(&self) -> usize {
        with_terms!(self, |terms| terms.len())
    }

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.term_count() == 0
    }

    /// Whether this is 1.
    pub fn is_one(&self) -> bool {
        self.as_constant().is_some_and(Integer::is_one)
    }

    /// Whether no variable occurs.
    pub fn is_constant(&self) -> bool {
        self.as_constant().is_some()
    }

    /// The value, if no variable occurs.
    #[inline]
    pub fn as_constant(&self) -> Option<&Integer> {
        match &self.terms {
            Terms::Narrow(terms) if terms.is_empty() => Some(&ZERO),
            Terms::Narrow(terms) if terms[0].0 == 0 => Some(&terms[0].1),
            _ => None,
        }
    }

    /// The terms, from the leading one down.
    #[inline]
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = Term<'_>> + ExactSizeIterator + Clone {
        (0..self.term_count()).map(|index| {
            let (words, coefficient) = with_terms!(self, |terms| (terms[index].0.words(), &terms[index].1));
            Term { packing: self.packing, words, coefficient }
        })
    }

    /// The coefficient of the lexicographically greatest term, or 0.
    pub fn leading_coefficient(&self) -> &Integer {
        self.terms().next().map_or(&ZERO, Term::coefficient)
    }

    /// The number of bits in the largest coefficient.
    pub fn coefficient_bits(&self) -> u64 {
        with_terms!(self, |terms| coefficient_bits(terms))
    }

    /// Replaces each coefficient, and drops the terms that become zero.
    pub fn map_coefficients(&self, mut change: impl FnMut(&Integer) -> Integer) -> Self {
        budget::spend(self.term_count() as u64);
        with_terms!(self, |terms| {
            let mut changed: Vec<_> =
                terms.iter().map(|(monomial, c)| (Clone::clone(monomial), change(c))).collect();
            changed.retain(|term| !term.1.is_zero());
            Self::from_sorted(self.packing, changed)
        })
    }

    /// From nonzero terms in falling order, whose exponents may have reached the guard bits.
    fn from_sorted<M: Monomial>(packing: Packing, terms: Vec<(M, Integer)>) -> Self {
        let used = used_bits(&terms);
        let poly = Self { packing, terms: M::store(terms) };
        let narrow = matches!(poly.terms, Terms::Narrow(_));
        if narrow && packing == Packing::TIGHTEST && used.words()[0] & packing.guards() == 0 {
            return poly;
        }
        let (last, bits) =
            packing.powers(used.words()).fold((0, 0), |(_, all), (last, bits)| (last, all | bits));
        let tightest = Packing::holding(bits);
        let fits_word = last < tightest.fields_per_word();
        if (tightest, fits_word) == (packing, narrow) { poly } else { poly.repacked(tightest, fits_word) }
    }

    fn from_unsorted<M: Monomial>(packing: Packing, mut terms: Vec<(M, Integer)>) -> Self {
        terms.sort_unstable_by(|a, b| b.0.cmp(&a.0));
        terms.dedup_by(|later, kept| {
            let alike = later.0 == kept.0;
            if alike {
                kept.1 += &later.1;
            }
            alike
        });
        terms.retain(|term| !term.1.is_zero());
        Self::from_sorted(packing, terms)
    }

    fn repacked(&self, packing: Packing, narrow: bool) -> Self {
        fn repack<M: Monomial>(poly: &Poly, packing: Packing) -> Terms {
            M::store(
                poly.terms().map(|term| (packing.pack(term.powers()), term.coefficient.clone())).collect(),
            )
        }
        Self {
            packing,
            terms: if narrow { repack::<u128>(self, packing) } else { repack::<Wide>(self, packing) },
        }
    }

    #[inline]
    fn aligned<'a>(&'a self, other: &'a Self) -> (Cow<'a, Self>, Cow<'a, Self>) {
        if self.storage() == other.storage() {
            return (Cow::Borrowed(self), Cow::Borrowed(other));
        }
        let packing = self.packing.max(other.packing);
        let narrow = self.variable_count().max(other.variable_count()) <= packing.fields_per_word();
        let align = |poly: &'a Self| {
            if poly.storage() == (packing, narrow) {
                Cow::Borrowed(poly)
            } else {
                Cow::Owned(poly.repacked(packing, narrow))
            }
        };
        (align(self), align(other))
    }

    #[inline]
    fn storage(&self) -> (Packing, bool) {
        (self.packing, matches!(self.terms, Terms::Narrow(_)))
    }
}

static ZERO: Integer = Integer::ZERO;

fn refuse_degree() -> ! {
    budget::refuse(Error::limit("the degree of the polynomial is too large"))
}

/// The bitwise or of all exponents.
fn used_bits<M: Monomial>(terms: &[(M, Integer)]) -> M {
    terms.iter().fold(M::default(), |used, term| used.zip(&term.0, |a, b| a | b))
}

/// The least common multiple of the monomials, which holds the degree in each variable.
fn degrees<M: Monomial>(packing: Packing, terms: &[(M, Integer)]) -> M {
    terms.iter().fold(M::default(), |highest, term| packing.lcm(&highest, &term.0))
}

fn coefficient_bits<M>(terms: &[(M, Integer)]) -> u64 {
    terms.iter().map(|term| term.1.bits()).max().unwrap_or(0)
}

impl Default for Poly {
    fn default() -> Self {
        Self::zero()
    }
}

impl<T: Into<Integer>> From<T> for Poly {
    fn from(value: T) -> Self {
        Self::constant(value)
    }
}

/// Writes variable `k` as `xk`.
impl fmt::Display for Poly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_zero() {
            return f.write_str("0");
        }
        for (index, term) in self.terms().enumerate() {
            let signs = if index == 0 { ["", "-"] } else { [" + ", " - "] };
            let mut parts: Vec<_> = term
                .powers()
                .map(|(v, e)| if e == 1 { format!("x{v}") } else { format!("x{v}^{e}") })
                .collect();
            let size = term.coefficient.abs();
            if parts.is_empty() || !size.is_one() {
                parts.insert(0, size.to_string());
            }
            write!(f, "{}{}", signs[usize::from(term.coefficient.is_negative())], parts.join("*"))?;
        }
        Ok(())
    }
}

impl fmt::Debug for Poly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
