//! Greatest common divisors: shortcuts by shape, then images modulo primes.

use cas_core::{Integer, budget};
use fastrand::Rng;

use crate::Poly;
use crate::dense::{Dense, Ring};
use crate::modular::{Bivariate, Image, Point, Remainders, Word, factor_bits};

impl Poly {
    /// The greatest common divisor, with a positive leading coefficient.
    pub fn gcd(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return (self + other).with_positive_lead();
        }
        let (content_a, content_b) = (self.content(), other.content());
        let content = Self::constant(content_a.gcd(&content_b));
        if self.is_constant() || other.is_constant() {
            return content;
        }
        let (monomial_a, monomial_b) = (self.monomial_content(), other.monomial_content());
        let common = if monomial_a.is_one() || monomial_b.is_one() {
            content
        } else {
            (&monomial_a + &monomial_b).monomial_content() * content
        };
        if self.term_count() == 1 || other.term_count() == 1 {
            return common;
        }
        let stripped = |poly: &Self, monomial: Self, content: Integer| {
            (!monomial.is_one() || !content.is_one()).then(|| poly.over(&monomial.scale(&content)))
        };
        let (a, b) = (stripped(self, monomial_a, content_a), stripped(other, monomial_b, content_b));
        let rest = budget::deeper(|| primitive_gcd(a.as_ref().unwrap_or(self), b.as_ref().unwrap_or(other)));
        if common.is_one() { rest } else { rest * common }
    }

    /// The [`gcd`](Self::gcd), and both polynomials over it.
    pub fn gcd_cofactors(&self, other: &Self) -> (Self, Self, Self) {
        let gcd = self.gcd(other);
        let [a, b] = [self, other]
            .map(|poly| if gcd.is_one() || gcd.is_zero() { poly.clone() } else { poly.over(&gcd) });
        (gcd, a, b)
    }

    /// The least common multiple, with a positive leading coefficient.
    pub fn lcm(&self, other: &Self) -> Self {
        (self.gcd_cofactors(other).1 * other).with_positive_lead()
    }

    /// The gcd of the coefficients of the powers of `variable`.
    pub fn content_in(&self, variable: usize) -> Self {
        common_coefficient(&[self], variable)
    }

    fn with_positive_lead(self) -> Self {
        if self.leading_coefficient().is_negative() { -self } else { self }
    }
}

/// The gcd of all coefficients of the powers of `variable`.
fn common_coefficient(polys: &[&Poly], variable: usize) -> Poly {
    let mut coefficients: Vec<_> = polys.iter().flat_map(|poly| poly.sparse_coefficients(variable)).collect();
    coefficients.sort_by_key(|(_, c)| c.term_count());
    let mut coefficients = coefficients.into_iter().map(|(_, c)| c);
    let mut gcd = coefficients.next().unwrap_or_default().with_positive_lead();
    while let Some(next) = coefficients.next().filter(|_| !gcd.is_one()) {
        gcd = gcd.gcd(&next);
    }
    gcd
}

/// The gcd of primitive polynomials without monomial content.
fn primitive_gcd(a: &Poly, b: &Poly) -> Poly {
    let (a, b) = if a.term_count() >= b.term_count() { (a, b) } else { (b, a) };
    let (degrees_a, degrees_b) = (a.degrees(), b.degrees());
    let lacks = |degrees: &[(usize, u32)], variable: usize| degrees.iter().all(|power| power.0 != variable);
    if degrees_a.iter().all(|power| lacks(&degrees_b, power.0)) {
        return Poly::one();
    }
    for (dividend, divisor) in [(a, b), (b, a)] {
        if dividend.div_exact(divisor).is_some() {
            return divisor.clone();
        }
    }
    if a.is_plainly_irreducible(&degrees_a) || b.is_plainly_irreducible(&degrees_b) {
        return Poly::one();
    }
    let unshared = |power: &&(usize, u32)| lacks(&degrees_a, power.0) || lacks(&degrees_b, power.0);
    if let Some(&(variable, _)) = degrees_a.iter().chain(&degrees_b).find(unshared) {
        return common_coefficient(&[a, b], variable);
    }
    let step = |variable| {
        let mut steps = a.terms().chain(b.terms()).scan(0, |step, term| {
            (*step != 1).then(|| *step = num_integer::gcd(*step, term.exponent(variable))).map(|()| *step)
        });
        steps.by_ref().last().unwrap_or(1)
    };
    if let Some((variable, step)) = a.variables().map(|v| (v, step(v))).find(|&(_, step)| step > 1) {
        let deflate = |poly: &Poly| poly.map_powers(|v, e| (v, if v == variable { e / step } else { e }));
        return primitive_gcd(&deflate(a), &deflate(b))
            .map_powers(|v, e| (v, if v == variable { e * step } else { e }));
    }
    // A simple leading coefficient keeps the interpolated multiple of the gcd small.
    let mut variables: Vec<_> = a.variables().collect();
    variables.sort_by_cached_key(|&v| a.leading_terms_in(v).min(b.leading_terms_in(v)));
    let (content, primitive) = (common_coefficient(&[a, b], variables[0]), modular_gcd(a, b, &variables));
    if content.is_one() { primitive } else { content * primitive }
}

/// The factors of the gcd that hold the first of `variables`.
fn modular_gcd(a: &Poly, b: &Poly, variables: &[usize]) -> Poly {
    let main = variables[0];
    let (mut rng, mut lead) = (Rng::with_seed(0), None);
    let (mut remainders, mut degree) = (Remainders::new(), usize::MAX);
    for field in Word::large_fields() {
        let point =
            Point { field, variables, values: variables.iter().map(|_| field.random(&mut rng)).collect() };
        let (reduced_a, reduced_b) = (point.reduce(a), point.reduce(b));
        let (image_a, image_b) = (point.image(&reduced_a), point.image(&reduced_b));
        if image_a.degree() < a.degree(main) as usize || image_b.degree() < b.degree(main) as usize {
            continue;
        }
        // The image of the gcd divides the gcd of the images, so no true degree is higher than this one.
        let image = image_a.gcd(&image_b);
        if image.degree() == 0 {
            break;
        }
        if image.degree() != degree || remainders.bits() > factor_bits(a) {
            (remainders, degree) = (Remainders::new(), image.degree());
        }
        let lead =
            lead.get_or_insert_with(|| a.leading_coefficient_in(main).gcd(&b.leading_coefficient_in(main)));
        let lead = point.reduce(lead);
        let image = image.scale(&point.image(&lead).coefficient(0));
        if let Some(images) = point.restore(&[reduced_a, reduced_b, lead], &[image], &mut rng, bivariate_gcd)
            && let Some([multiple]) = remainders.include(field, images)
        {
            let candidate = multiple.over(&multiple.content_in(main)).with_positive_lead();
            if b.div_exact(&candidate).is_some() && a.div_exact(&candidate).is_some() {
                return candidate;
            }
        }
    }
    Poly::one()
}

/// The gcd of two inputs, scaled to have the third as leading coefficient, by Newton's interpolation.
fn bivariate_gcd(inputs: Vec<Bivariate>, mut gcd: Vec<Image>, start: u64) -> Option<Vec<Bivariate>> {
    let (field, degree) = (*gcd[0].ring(), gcd[0].degree());
    let at = |poly: &Bivariate, value: u64| {
        let (mut sum, mut power) = (poly[0].clone(), value);
        for row in &poly[1..] {
            sum.add_scaled(row, &power);
            power = field.mul(&power, &value);
        }
        sum
    };
    let linear = |root: u64| Dense::new(field, vec![field.sub(&0, &root), field.one()]);
    let (mut nodes, mut value) = (linear(start), start);
    for _ in 1..inputs[0].len().min(inputs[1].len()) + inputs[2].len() - 1 {
        value = field.add(&value, &start);
        let image = at(&inputs[0], value).gcd(&at(&inputs[1], value));
        if image.degree() != degree {
            return None;
        }
        let error = &image.scale(&at(&inputs[2], value).coefficient(0)) - &at(&gcd, value);
        if error.is_zero() {
            break;
        }
        let correction = error.scale(&field.inverse(&nodes.evaluate(&value))?);
        gcd.push(Dense::new(field, Vec::new()));
        gcd.iter_mut().zip(nodes.coefficients()).for_each(|(row, c)| row.add_scaled(&correction, c));
        nodes = &nodes * &linear(value);
    }
    Some(vec![gcd])
}
