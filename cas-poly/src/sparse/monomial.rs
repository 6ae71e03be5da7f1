//! Exponent vectors packed into words, so that one addition multiplies two monomials.
//!
//! Variable 0 has the highest field of the first word, which makes the order of the words the
//! lexicographic order of the monomials. The top bit of each field is a guard that is kept clear:
//! a sum of two exponents cannot carry, and a difference shows its borrow there.

use std::hash::Hash;

use smallvec::{SmallVec, smallvec};

/// A monomial whose fields take more than one word. Trailing zero words are left out.
pub(super) type Wide = SmallVec<[u128; 2]>;

/// The width of a field: 8, 16 or 32 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Packing {
    log_bits: u8,
}

impl Packing {
    pub const TIGHTEST: Self = Self { log_bits: 3 };

    /// The tightest packing that holds `exponent`.
    pub fn holding(exponent: u32) -> Self {
        match exponent {
            0..0x80 => Self::TIGHTEST,
            0x80..0x8000 => Self { log_bits: 4 },
            0x8000..0x8000_0000 => Self { log_bits: 5 },
            _ => super::refuse_degree(),
        }
    }

    #[inline]
    fn bits(self) -> usize {
        1 << self.log_bits
    }

    #[inline]
    pub fn fields_per_word(self) -> usize {
        128 >> self.log_bits
    }

    #[inline]
    pub fn guards(self) -> u128 {
        const GUARDS: [u128; 3] =
            [u128::MAX / 0xff * 0x80, u128::MAX / 0xffff * 0x8000, u128::MAX / 0xffff_ffff * 0x8000_0000];
        GUARDS[usize::from(self.log_bits) - 3]
    }

    /// The word that holds `variable`, and its field's shift.
    #[inline]
    fn place(self, variable: usize) -> (usize, usize) {
        (variable >> (7 - self.log_bits), 128 - self.bits() - (variable << self.log_bits) % 128)
    }

    #[inline]
    fn field(self, word: u128, shift: usize) -> u32 {
        (word >> shift) as u32 & (u32::MAX >> (32 - self.bits()))
    }

    #[inline]
    pub fn exponent(self, words: &[u128], variable: usize) -> u32 {
        let (word, shift) = self.place(variable);
        words.get(word).map_or(0, |&word| self.field(word, shift))
    }

    /// The variables that occur, in rising order, with their exponents.
    #[inline]
    pub fn powers(self, words: &[u128]) -> impl Iterator<Item = (usize, u32)> + '_ {
        let (mut next_word, mut rest) = (0, 0u128);
        std::iter::from_fn(move || {
            while rest == 0 {
                rest = *words.get(next_word)?;
                next_word += 1;
            }
            let field = rest.leading_zeros() as usize >> self.log_bits;
            let shift = self.place(field).1;
            let exponent = self.field(rest, shift);
            rest ^= u128::from(exponent) << shift;
            Some(((next_word - 1) * self.fields_per_word() + field, exponent))
        })
    }

    /// The monomial with the given powers, which must fit.
    #[inline]
    pub fn pack<M: Monomial>(self, powers: impl IntoIterator<Item = (usize, u32)>) -> M {
        let mut monomial = M::default();
        for (variable, exponent) in powers {
            if exponent != 0 {
                let (word, shift) = self.place(variable);
                *monomial.word_mut(word) += u128::from(exponent) << shift;
            }
        }
        monomial
    }

    /// Ones in the fields where `a` is at least `b`.
    #[inline]
    fn at_least(self, a: u128, b: u128) -> u128 {
        let no_borrow = ((a | self.guards()) - b) & self.guards();
        no_borrow - (no_borrow >> (self.bits() - 1))
    }

    #[inline]
    pub fn lcm<M: Monomial>(self, a: &M, b: &M) -> M {
        a.zip(b, |a, b| b ^ ((a ^ b) & self.at_least(a, b)))
    }

    #[inline]
    pub fn gcd<M: Monomial>(self, a: &M, b: &M) -> M {
        a.zip(b, |a, b| a ^ ((a ^ b) & self.at_least(a, b)))
    }

    #[inline]
    pub fn quotient<M: Monomial>(self, a: &M, b: &M) -> Option<M> {
        let difference = a.zip(b, u128::wrapping_sub);
        difference.words().iter().all(|word| word & self.guards() == 0).then_some(difference)
    }
}

/// What the arithmetic needs of packed exponents, be they one word or many.
pub(super) trait Monomial: Clone + Default + Ord + Hash {
    fn words(&self) -> &[u128];

    /// A word that is about to become nonzero.
    fn word_mut(&mut self, index: usize) -> &mut u128;

    fn zip(&self, other: &Self, combine: impl Fn(u128, u128) -> u128) -> Self;

    fn store(terms: Vec<(Self, cas_core::Integer)>) -> super::Terms;

    #[inline]
    fn times(&self, other: &Self) -> Self {
        self.zip(other, u128::wrapping_add)
    }

    /// The quotient by a monomial that is known to divide this one.
    #[inline]
    fn over(&self, other: &Self) -> Self {
        self.zip(other, u128::wrapping_sub)
    }
}

impl Monomial for u128 {
    #[inline]
    fn words(&self) -> &[u128] {
        std::slice::from_ref(self)
    }

    #[inline]
    fn word_mut(&mut self, index: usize) -> &mut u128 {
        debug_assert_eq!(index, 0);
        self
    }

    #[inline]
    fn zip(&self, other: &Self, combine: impl Fn(u128, u128) -> u128) -> Self {
        combine(*self, *other)
    }

    fn store(terms: Vec<(Self, cas_core::Integer)>) -> super::Terms {
        super::Terms::Narrow(terms)
    }
}

impl Monomial for Wide {
    #[inline]
    fn words(&self) -> &[u128] {
        self
    }

    fn word_mut(&mut self, index: usize) -> &mut u128 {
        if self.len() <= index {
            self.resize(index + 1, 0);
        }
        &mut self[index]
    }

    fn zip(&self, other: &Self, combine: impl Fn(u128, u128) -> u128) -> Self {
        let at = |words: &[u128], index: usize| words.get(index).copied().unwrap_or(0);
        let mut words: Self = smallvec![0; self.len().max(other.len())];
        for (index, word) in words.iter_mut().enumerate() {
            *word = combine(at(self, index), at(other, index));
        }
        while words.last() == Some(&0) {
            words.pop();
        }
        words
    }

    fn store(terms: Vec<(Self, cas_core::Integer)>) -> super::Terms {
        super::Terms::Wide(terms)
    }
}
