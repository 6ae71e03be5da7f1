//! Several variables: factor at an integer point, then restore the variables by sparse Hensel lifting.
//!
//! The leading coefficients of the factors are fixed beforehand by Wang's method: each irreducible
//! factor of the leading coefficient is recognised by a divisor of its value that no other has.

use cas_core::Integer;
use fastrand::Rng;

use super::{Factorization, univariate, yun};
use crate::Poly;
use crate::dense::{Dense, Modular, Ring};
use crate::modular::{Bivariate, Image, Point, Remainders, Word, factor_bits, is_prime};

/// The factors of a polynomial that is primitive in the first of its `variables`.
pub(super) fn factor(poly: Poly, variables: &[usize]) -> Vec<(Poly, u32)> {
    let main = variables[0];
    let (mut rng, mut lead) = (Rng::with_seed(0), None);
    let mut range = 16 * variables.len() as u64;
    loop {
        range = (range + range / 2).min(1 << 58);
        let mut values = vec![1; poly.variable_count()];
        for &variable in &variables[1..] {
            values[variable] =
                (rng.u64(3..range)..).find(|n| is_prime(*n) && !values.contains(n)).unwrap_or(1);
        }
        let value_of = |poly: &Poly| poly.evaluate(|variable| values[variable].into());
        let image =
            Poly::from_terms(poly.sparse_coefficients(main).iter().map(|(e, c)| (value_of(c), [(main, *e)])));
        if image.degree(main) < poly.degree(main) || image.low_degree(main) > 0 {
            continue;
        }
        let (content, image) = image.into_primitive();
        if !image.gcd(&image.derivative(main)).is_constant() {
            let parts = yun(&poly, main);
            if let [(_, 1)] = parts[..] {
                continue;
            }
            let mut factors = Vec::new();
            parts.into_iter().for_each(|(part, power)| super::split(part, power, &mut factors));
            return factors;
        }
        let images = univariate::factor_square_free(image, main);
        if images.len() == 1 {
            return vec![(poly, 1)];
        }
        let lead = lead.get_or_insert_with(|| poly.leading_coefficient_in(main).factor());
        // With as many factors as an image has, each is irreducible.
        if let Some(leads) = share_lead(lead, &content, &images, value_of)
            && let Some(factors) = lift(&poly, variables, &values, &images, &leads, &lead.content, &mut rng)
        {
            return factors.into_iter().map(|factor| (factor, 1)).collect();
        }
    }
}

/// The primitive part of the leading coefficient of each factor.
fn share_lead(
    lead: &Factorization,
    content: &Integer,
    images: &[Poly],
    value_of: impl Fn(&Poly) -> Integer,
) -> Option<Vec<Poly>> {
    let values: Vec<_> = lead.factors.iter().map(|(factor, _)| value_of(factor)).collect();
    let mut leads = vec![Poly::one(); images.len()];
    for (index, (factor, multiplicity)) in lead.factors.iter().enumerate() {
        let mut mark = values[index].abs();
        for other in values[..index].iter().chain(&values[index + 1..]).chain([content, &lead.content]) {
            while let common = mark.gcd(other)
                && !common.is_one()
            {
                mark /= common;
            }
        }
        if mark.is_one() {
            return None;
        }
        let mut shared = 0;
        for (image, lead) in images.iter().zip(&mut leads) {
            let quotients = std::iter::successors(image.leading_coefficient().div_exact(&mark), |rest| {
                rest.div_exact(&mark)
            });
            let power = quotients.count() as u32;
            *lead *= factor.pow(power);
            shared += power;
        }
        if shared != *multiplicity {
            return None;
        }
    }
    Some(leads)
}

/// The factors that have `images` at `values`, if there are such. `scale` is the content of the
/// leading coefficient, which makes the factors with the leading coefficients `leads` integral.
fn lift(
    poly: &Poly,
    variables: &[usize],
    values: &[u64],
    images: &[Poly],
    leads: &[Poly],
    scale: &Integer,
    rng: &mut Rng,
) -> Option<Vec<Poly>> {
    let mut remainders = Remainders::new();
    // Starting at random keeps a prime that divides something it should not from spoiling every attempt.
    for field in Word::large_fields().skip(rng.usize(..4)) {
        let point =
            Point { field, variables, values: variables.iter().map(|&v| field.word(values[v])).collect() };
        let mut inputs: Vec<_> = leads.iter().map(|lead| point.reduce(lead)).collect();
        let mut starts = Vec::new();
        for (image, lead) in images.iter().zip(&inputs) {
            let inverse = field.inverse(&field.element(image.leading_coefficient()))?;
            starts.push(
                Dense::from_poly(field, image, variables[0])
                    .scale(&field.mul(&inverse, &point.image(lead).coefficient(0))),
            );
        }
        let inverse_scale = field.inverse(&field.element(scale))?;
        inputs.push(point.reduce(poly));
        let lifted = point.restore(&inputs, &starts, rng, |mut leads, starts, value| {
            let product = leads.pop()?.iter().map(|row| row.scale(&inverse_scale)).collect();
            lift_bivariate(product, leads, &starts, value)
        })?;
        let scaled = |c: &Integer| field.symmetric(&field.element(&(c * scale)));
        if let Some(multiples) =
            remainders.include(field, lifted.iter().map(|factor| factor.map_coefficients(scaled)).collect())
        {
            let factors: Vec<_> = multiples.iter().map(Poly::primitive_part).collect();
            if factors.iter().cloned().product::<Poly>() == *poly {
                return Some(factors);
            }
        }
        if remainders.bits() > factor_bits(poly) {
            break;
        }
    }
    None
}

/// Replaces the second variable `y` by `y + value`.
fn translated(mut poly: Bivariate, value: u64) -> Bivariate {
    while poly.len() > 1 && poly.pop_if(|row| row.is_zero()).is_some() {}
    for done in 0..poly.len() {
        for k in (done + 1..poly.len()).rev() {
            let (lower, upper) = poly.split_at_mut(k);
            lower[k - 1].add_scaled(&upper[0], &value);
        }
    }
    poly
}

/// The factors of `product` with the leading coefficients `leads` that are `starts` at `value`.
fn lift_bivariate(
    product: Bivariate,
    leads: Vec<Bivariate>,
    starts: &[Image],
    value: u64,
) -> Option<Vec<Bivariate>> {
    let field = *starts[0].ring();
    let product = translated(product, value);
    let leads: Vec<_> = leads.into_iter().map(|lead| translated(lead, value)).collect();
    let mut factors: Vec<_> = starts.iter().map(|start| vec![start.clone()]).collect();
    // Entry i is the product of the factors up to i.
    let mut partial = vec![factors[0].clone()];
    for start in &starts[1..] {
        partial.push(vec![&partial.last()?[0] * start]);
    }
    if partial.last()?[0] != product[0] || starts.iter().any(Dense::is_zero) {
        return None;
    }
    let inverses = starts
        .iter()
        .map(|start| product[0].div_rem(start).0.inverse_modulo(start))
        .collect::<Option<Vec<_>>>()?;
    let zero = Dense::new(field, Vec::new());
    for (order, wanted) in product.iter().enumerate().skip(1) {
        for (factor, lead) in factors.iter_mut().zip(&leads) {
            factor.push(Dense::monomial(
                field,
                lead.get(order).map_or(0, |c| c.coefficient(0)),
                factor[0].degree(),
            ));
        }
        let inner = |i: usize| {
            (1..order).fold(zero.clone(), |sum, k| &sum + &(&partial[i - 1][k] * &factors[i][order - k]))
        };
        let inner: Vec<_> = (1..factors.len()).map(inner).collect();
        let coefficients = |factors: &[Bivariate]| {
            let mut found = vec![factors[0][order].clone()];
            for i in 1..factors.len() {
                let outer = &(&partial[i - 1][0] * &factors[i][order]) + &(&found[i - 1] * &starts[i]);
                found.push(&outer + &inner[i - 1]);
            }
            found
        };
        let error = wanted - coefficients(&factors).last()?;
        for ((factor, start), inverse) in factors.iter_mut().zip(starts).zip(&inverses) {
            factor[order] = &factor[order] + &(&error.remainder(start) * inverse).remainder(start);
        }
        let found = coefficients(&factors);
        partial.iter_mut().zip(found).for_each(|(partial, coefficient)| partial.push(coefficient));
    }
    let factors: Vec<_> =
        factors.into_iter().map(|factor| translated(factor, field.sub(&0, &value))).collect();
    (factors.iter().map(|factor| factor.len() - 1).sum::<usize>() < product.len()).then_some(factors)
}
