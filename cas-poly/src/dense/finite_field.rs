//! Factorisation over a prime field, after Cantor and Zassenhaus: first by degree, then at random.

use cas_core::{Integer, budget};
use fastrand::Rng;

use super::{Dense, Modular, Residues, Ring};

/// The linear map `g -> g^p` modulo a polynomial.
struct Frobenius<R: Ring> {
    /// Row `k` holds the coefficients of `x^k` in the images of the powers of `x`, the highest first.
    rows: Vec<Vec<R::Element>>,
}

impl<R: Modular> Frobenius<R> {
    fn new(modulus: &Dense<R>) -> Self {
        let degree = modulus.degree();
        budget::reserve((degree as f64).powi(2) * size_of::<R::Element>() as f64, "the factorisation");
        let image = modulus.power_of_x(1).pow_modulo(&modulus.ring.modulus(), modulus);
        let mut rows = vec![vec![modulus.ring.zero(); degree]; degree];
        let mut power = modulus.power_of_x(0);
        for column in (0..degree).rev() {
            rows.iter_mut().zip(&power.coefficients).for_each(|(row, c)| row[column] = c.clone());
            power = (&power * &image).remainder(modulus);
        }
        Self { rows }
    }

    fn apply(&self, poly: &Dense<R>) -> Dense<R> {
        let (given, size) = (&poly.coefficients, self.rows.len());
        budget::spend((size * size / 16) as u64);
        poly.with(self.rows.iter().map(|row| poly.ring.convolve(given, &row[size - given.len()..])).collect())
    }
}

/// A monic square-free polynomial, split into the products of its factors of each degree.
pub(crate) struct ByDegree<R: Ring> {
    frobenius: Frobenius<R>,
    parts: Vec<(usize, Dense<R>)>,
}

impl<R: Modular> ByDegree<R> {
    /// The factors of degree `d` are those shared with `x^(p^d) - x`.
    pub fn new(poly: &Dense<R>) -> Self {
        let (frobenius, x) = (Frobenius::new(poly), poly.power_of_x(1));
        let (mut rest, mut power, mut parts) = (poly.clone(), x.clone(), Vec::new());
        let mut degree = 0;
        while 2 * (degree + 1) <= rest.degree() {
            degree += 1;
            power = frobenius.apply(&power);
            let part = (&power - &x).gcd(&rest);
            if part.degree() > 0 {
                rest = rest.div_rem(&part).0;
                parts.push((degree, part));
            }
        }
        if rest.degree() > 0 {
            parts.push((rest.degree(), rest));
        }
        Self { frobenius, parts }
    }

    pub fn factor_count(&self) -> usize {
        self.parts.iter().map(|(degree, part)| part.degree() / degree).sum()
    }

    pub fn into_factors(mut self) -> Vec<Dense<R>> {
        let (mut rng, mut factors) = (Rng::with_seed(0), Vec::new());
        while let Some((degree, part)) = self.parts.pop() {
            if part.degree() == degree {
                factors.push(part);
                continue;
            }
            let common = self.splitter(&part, degree, &mut rng).gcd(&part);
            let pieces = [part.div_rem(&common).0, common];
            self.parts
                .extend(pieces.into_iter().filter(|piece| piece.degree() > 0).map(|piece| (degree, piece)));
        }
        factors
    }

    /// A polynomial that about half of the factors divide. A trace is a constant modulo each of them.
    fn splitter(&self, part: &Dense<R>, degree: usize, rng: &mut Rng) -> Dense<R> {
        let mut power =
            part.with((0..part.degree()).map(|_| part.ring.element(&rng.u64(..).into())).collect());
        let mut trace = power.clone();
        for _ in 1..degree {
            power = self.frobenius.apply(&power).remainder(part);
            trace = &trace + &power;
        }
        &trace.pow_modulo(&(part.ring.modulus() / Integer::from(2)), part) - &part.power_of_x(0)
    }
}

impl Dense<Residues> {
    /// The monic irreducible factors with their multiplicities. The modulus must be prime.
    pub fn factor(&self) -> Vec<(Self, u32)> {
        let (mut rest, mut factors) = (self.monic(), Vec::new());
        let mut core = rest.clone();
        while rest.degree() > 0 {
            let derivative = core.derivative();
            if derivative.is_zero() {
                // A polynomial in x^p is a p-th power.
                let prime = self.ring.modulus().to_i64().map_or(usize::MAX, |p| p as usize);
                core = core.with(core.coefficients.iter().step_by(prime).cloned().collect());
                continue;
            }
            for factor in ByDegree::new(&core.div_rem(&core.gcd(&derivative)).0).into_factors() {
                let mut multiplicity = 0;
                while let (quotient, remainder) = rest.div_rem(&factor)
                    && remainder.is_zero()
                {
                    (rest, multiplicity) = (quotient, multiplicity + 1);
                }
                factors.push((factor, multiplicity));
            }
            core = rest.clone();
        }
        factors.sort_by(|(a, _), (b, _)| (a.degree(), &a.coefficients).cmp(&(b.degree(), &b.coefficients)));
        factors
    }
}
