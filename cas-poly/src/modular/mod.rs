//! From one variable to many, and from prime fields to the integers.
//!
//! Both the gcd and the factorisation find their answers at one point of all variables but the main
//! one, and then restore these variables one at a time, after Zippel. A stage assumes that the terms
//! seen so far are all there are, so it needs only as many images as a coefficient has terms. Each
//! image is a problem in two variables, which the caller solves. The caller also checks the outcome.

mod word;

use cas_core::{Integer, budget};
use fastrand::Rng;

pub(crate) use word::{Word, is_prime};

use crate::Poly;
use crate::dense::{Dense, Modular, Ring, zeros};

/// A polynomial in the main variable.
pub(crate) type Image = Dense<Word>;
/// A polynomial in two variables: the coefficients of the powers of the one that is being restored.
pub(crate) type Bivariate = Vec<Image>;

/// A prime field, an order of the variables with the main one first, and a value for each of the others.
pub(crate) struct Point<'a> {
    pub field: Word,
    pub variables: &'a [usize],
    /// The entry for the main variable is not used.
    pub values: Vec<u64>,
}

/// A polynomial over a prime field, with a row of exponents for each term in the order of a [`Point`].
pub(crate) struct Reduced {
    width: usize,
    exponents: Vec<u32>,
    coefficients: Vec<u64>,
}

impl Reduced {
    fn terms(&self) -> impl Iterator<Item = (&[u32], u64)> {
        self.exponents.chunks_exact(self.width).zip(self.coefficients.iter().copied())
    }

    fn degree(&self, position: usize) -> usize {
        self.terms().map(|(exponents, _)| exponents[position] as usize).max().unwrap_or(0)
    }
}

/// The images of a polynomial as the restored variables run through the powers of a point.
struct Progression {
    columns: usize,
    cells: usize,
    /// For each term its cell, its present value, and the ratio to the next.
    terms: Vec<(usize, u64, u64)>,
}

impl Progression {
    fn next(&mut self, field: Word) -> Bivariate {
        budget::spend(1 + self.terms.len() as u64 / 4);
        let mut cells = zeros(&field, self.cells);
        for (cell, value, ratio) in &mut self.terms {
            *value = field.mul(value, ratio);
            cells[*cell] = field.add(&cells[*cell], value);
        }
        cells.chunks(self.columns).map(|row| Dense::new(field, row.to_vec())).collect()
    }
}

impl Point<'_> {
    pub fn reduce(&self, poly: &Poly) -> Reduced {
        budget::spend(poly.term_count() as u64);
        let mut exponents = Vec::with_capacity(poly.term_count() * self.variables.len());
        for term in poly.terms() {
            exponents.extend(self.variables.iter().map(|&variable| term.exponent(variable)));
        }
        let coefficients = poly.terms().map(|term| self.field.element(term.coefficient())).collect();
        Reduced { width: self.variables.len(), exponents, coefficients }
    }

    #[inline]
    fn times_powers(&self, start: u64, values: &[u64], exponents: &[u32]) -> u64 {
        let powers = values.iter().zip(exponents).filter(|power| *power.1 != 0);
        powers.fold(start, |product, (&value, &e)| self.field.mul(&product, &self.field.pow(value, e.into())))
    }

    /// The polynomial in the main variable that is left at this point.
    pub fn image(&self, poly: &Reduced) -> Image {
        let mut coefficients = zeros(&self.field, poly.degree(0) + 1);
        for (exponents, c) in poly.terms() {
            let slot = &mut coefficients[exponents[0] as usize];
            *slot = self.field.add(slot, &self.times_powers(c, &self.values[1..], &exponents[1..]));
        }
        Dense::new(self.field, coefficients)
    }

    fn progression(&self, poly: &Reduced, stage: usize, ratios: &[u64]) -> Progression {
        budget::spend(poly.coefficients.len() as u64);
        let columns = poly.degree(0) + 1;
        let terms = poly.terms().map(|(exponents, c)| {
            let value = self.times_powers(c, &self.values[stage + 1..], &exponents[stage + 1..]);
            let ratio = self.times_powers(self.field.one(), ratios, &exponents[1..stage]);
            (exponents[stage] as usize * columns + exponents[0] as usize, value, ratio)
        });
        Progression { columns, cells: columns * (poly.degree(stage) + 1), terms: terms.collect() }
    }

    /// The polynomials that have `images` at this point and that `solve` makes of `inputs`.
    ///
    /// `solve` gets the inputs in two variables, the answers at one value of the second, and that value.
    pub fn restore(
        &self,
        inputs: &[Reduced],
        images: &[Image],
        rng: &mut Rng,
        mut solve: impl FnMut(Vec<Bivariate>, Vec<Image>, u64) -> Option<Vec<Bivariate>>,
    ) -> Option<Vec<Poly>> {
        let field = self.field;
        let mut answers: Vec<_> = images.iter().map(|image| self.unrestored(image)).collect();
        for stage in 1..self.variables.len() {
            let ratios: Vec<_> = (1..stage).map(|_| field.random(rng)).collect();
            let start = |polys: &[Reduced]| -> Vec<_> {
                polys.iter().map(|poly| self.progression(poly, stage, &ratios)).collect()
            };
            let (mut inputs, mut known) = (start(inputs), start(&answers));
            let groups: Vec<_> = known.iter().map(terms_by_power).collect();
            let mut samples = vec![Vec::new(); answers.len()];
            for _ in 0..groups.iter().flatten().map(Vec::len).max()? {
                let problem = inputs.iter_mut().map(|input| input.next(field)).collect();
                let at_value = known.iter_mut().map(|answer| answer.next(field).swap_remove(0)).collect();
                for (samples, solution) in
                    samples.iter_mut().zip(solve(problem, at_value, self.values[stage])?)
                {
                    samples.push(solution);
                }
            }
            for (index, answer) in answers.iter_mut().enumerate() {
                *answer = self.interpolate(answer, stage, &groups[index], &samples[index])?;
            }
        }
        let to_poly = |answer: &Reduced| {
            Poly::from_terms(answer.terms().map(|(exponents, c)| {
                (field.symmetric(&c), self.variables.iter().copied().zip(exponents.iter().copied()))
            }))
        };
        Some(answers.iter().map(to_poly).collect())
    }

    fn unrestored(&self, image: &Image) -> Reduced {
        let width = self.variables.len();
        let mut poly = Reduced { width, exponents: Vec::new(), coefficients: Vec::new() };
        for (exponent, &c) in (0..).zip(image.coefficients()).filter(|term| *term.1 != 0) {
            poly.exponents.extend(std::iter::once(exponent).chain(std::iter::repeat_n(0, width - 1)));
            poly.coefficients.push(c);
        }
        poly
    }

    /// Solves a transposed Vandermonde system for each power of the main and of the new variable.
    fn interpolate(
        &self,
        known: &Reduced,
        stage: usize,
        groups: &[Vec<(usize, u64)>],
        samples: &[Bivariate],
    ) -> Option<Reduced> {
        let (field, width) = (self.field, known.width);
        let mut next = Reduced { width, exponents: Vec::new(), coefficients: Vec::new() };
        let linear = |root: &u64| Dense::new(field, vec![field.sub(&0, root), field.one()]);
        for (power, group) in groups.iter().enumerate().filter(|(_, group)| !group.is_empty()) {
            let values_of = |row: usize| -> Vec<_> {
                let value = |sample: &Bivariate| sample.get(row).map_or(0, |image| image.coefficient(power));
                samples[..group.len()].iter().rev().map(value).collect()
            };
            let rows: Vec<_> = (0..samples[0].len()).map(values_of).collect();
            let master =
                group[1..].iter().fold(linear(&group[0].1), |product, (_, ratio)| &product * &linear(ratio));
            for (term, ratio) in group {
                let others = master.div_rem(&linear(ratio)).0;
                let scale = field.inverse(&field.mul(&others.evaluate(ratio), ratio))?;
                for (exponent, values) in (0..).zip(&rows) {
                    let c = field.mul(&field.convolve(others.coefficients(), values), &scale);
                    if c != 0 {
                        next.exponents.extend_from_slice(&known.exponents[term * width..][..width]);
                        next.exponents[next.coefficients.len() * width + stage] = exponent;
                        next.coefficients.push(c);
                    }
                }
            }
        }
        Some(next)
    }
}

/// For each power of the main variable, the indices of its terms and their ratios.
fn terms_by_power(progression: &Progression) -> Vec<Vec<(usize, u64)>> {
    let mut groups = vec![Vec::new(); progression.columns];
    for (index, &(power, _, ratio)) in progression.terms.iter().enumerate() {
        groups[power].push((index, ratio));
    }
    groups
}

/// Integer polynomials, as far as their images modulo some primes tell.
pub(crate) struct Remainders {
    modulus: Integer,
    polys: Vec<Poly>,
}

impl Remainders {
    pub fn new() -> Self {
        Self { modulus: Integer::ONE, polys: Vec::new() }
    }

    pub fn bits(&self) -> u64 {
        self.modulus.bits()
    }

    /// Takes in one more prime, and returns the polynomials if they look complete.
    pub fn include(&mut self, field: Word, images: Vec<Poly>) -> Option<&[Poly]> {
        /// Coefficients this far below the modulus are unlikely to be accidents.
        const SPARE_BITS: u64 = 5;
        if self.polys.is_empty() {
            self.polys = images;
        } else {
            let inverse = field.inverse(&field.element(&self.modulus))?;
            for (poly, image) in self.polys.iter_mut().zip(images) {
                let digit =
                    |c: &Integer| field.symmetric(&field.mul(&field.element(c), &inverse)) * &self.modulus;
                *poly += (image - &*poly).map_coefficients(digit);
            }
        }
        self.modulus *= field.modulus();
        self.polys
            .iter()
            .all(|poly| poly.coefficient_bits() + SPARE_BITS < self.bits())
            .then_some(&self.polys)
    }
}

/// A bound on the bits of a factor of `poly`, times a factor of its leading coefficient.
pub(crate) fn factor_bits(poly: &Poly) -> u64 {
    2 * (poly.coefficient_bits() + poly.degrees().iter().map(|power| u64::from(power.1)).sum::<u64>()) + 64
}
