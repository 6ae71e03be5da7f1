use std::collections::BTreeMap;

use cas_core::Integer;
use cas_poly::{Dense, Poly, Residues};
use fastrand::Rng;

use crate::Shape;

const SHAPES: [Shape; 8] = [
    Shape::new(1, 6, 7, 5),
    Shape::new(1, 12, 9, 90),
    Shape::new(2, 2, 5, 1),
    Shape::new(3, 2, 6, 4),
    Shape::new(3, 2, 4, 70),
    Shape::new(5, 2, 5, 2),
    Shape::new(10, 1, 5, 2),
    Shape::new(24, 2, 4, 2),
];

fn triples(seed: u64, rounds: usize, mut check: impl FnMut([Poly; 3])) {
    let mut rng = Rng::with_seed(seed);
    (0..rounds).for_each(|round| check([(); 3].map(|()| SHAPES[round % SHAPES.len()].sample(&mut rng))));
}

/// Euclid's method on primitive parts.
fn plain_gcd(a: &Poly, b: &Poly) -> Poly {
    let Some(variable) = a.variables().chain(b.variables()).next() else {
        return a.leading_coefficient().gcd(b.leading_coefficient()).into();
    };
    let content =
        |poly: &Poly| poly.coefficients(variable).iter().fold(Poly::zero(), |gcd, c| plain_gcd(&gcd, c));
    let primitive = |poly: &Poly| poly.div_exact(&content(poly)).unwrap_or_default();
    let (mut high, mut low) = (primitive(a), primitive(b));
    while !low.is_zero() {
        (low, high) = (primitive(&high.pseudo_divide(&low, variable).1), low);
    }
    high.primitive_part() * plain_gcd(&content(a), &content(b))
}

#[test]
fn gcd_agrees_with_euclid() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..200 {
        let [a, b, c] = [(); 3].map(|()| Shape::new(3, 1, 4, 2).sample(&mut rng));
        assert_eq!((&a * &c).gcd(&(&b * &c)), plain_gcd(&(&a * &c), &(&b * &c)), "{a}, {b}, {c}");
    }
}

#[test]
fn gcd_finds_the_common_factor() {
    triples(2, 800, |[a, b, c]| {
        let expected = (a.gcd(&b) * &c).gcd(&Poly::zero());
        assert_eq!((&a * &c).gcd(&(&b * &c)), expected, "{a}, {b}, {c}");
    });
}

#[test]
fn the_factors_of_a_product_are_those_of_its_parts() {
    triples(3, 800, |[a, b, c]| {
        let parts = if c.term_count() == 3 { [&a, &c, &c] } else { [&a, &b, &c] };
        let mut expected = BTreeMap::new();
        for (factor, power) in parts.iter().flat_map(|part| part.factor().factors) {
            *expected.entry(factor).or_default() += power;
        }
        let product: Poly = parts.into_iter().cloned().product();
        let (found, square_free) = (product.factor(), product.square_free());
        assert_eq!([found.expand(), square_free.expand()], [product.clone(), product]);
        assert_eq!(found.factors, Vec::from_iter(expected.clone()));
        for (part, power) in square_free.factors {
            assert_eq!(
                part,
                expected.iter().filter(|entry| *entry.1 == power).map(|entry| entry.0.clone()).product()
            );
        }
    });
}

fn swinnerton_dyer(primes: &[i32]) -> Poly {
    let (x, y) = (Poly::variable(0), Poly::variable(1));
    primes
        .iter()
        .fold(x.clone(), |poly, &p| poly.substitute(0, &(&x + &y)).resultant(&(y.pow(2) - Poly::from(p)), 1))
}

#[test]
fn many_local_factors_recombine() {
    let (large, other) = (swinnerton_dyer(&[2, 3, 5, 7, 11, 13]), swinnerton_dyer(&[3, 5, 17, 19]));
    assert_eq!((&large * &other).factor().factors, [(other, 1), (large, 1)]);
}

#[test]
fn binomials_agree_with_the_general_method() {
    let x = Poly::variable(0);
    for (n, constant) in (1..=36).flat_map(|n| [(n, 1), (n, -1), (n, -64), (n, 4)]) {
        let binomial = x.pow(n) + Poly::from(constant);
        let found = binomial.factor();
        assert_eq!(found.expand(), binomial);
        assert_eq!(found.factors.len() + 1, (binomial * (&x + Poly::from(7))).factor().factors.len());
    }
}

#[test]
fn a_resultant_is_a_product_of_values() {
    triples(4, 80, |[a, b, c]| {
        let (x, free) = (Poly::variable(0), |poly: &Poly| poly.coefficient(0, 0));
        let (r, s) = (free(&b), free(&c));
        let quadratic = (&x - &r) * (&x - &s);
        assert_eq!(quadratic.resultant(&a, 0), a.substitute(0, &r) * a.substitute(0, &s));
        assert_eq!((&x - &r).resultant(&a, 0), a.substitute(0, &r));
        assert_eq!(quadratic.discriminant(0), (r - s).pow(2));
    });
}

#[test]
fn factors_modulo_a_prime_multiply_back() {
    let mut rng = Rng::with_seed(5);
    for prime in [2, 3, 5, 101].repeat(25) {
        let field = Residues::new(prime.into()).unwrap();
        let [a, b] = [(); 2].map(|()| Shape::new(1, 5, 6, 6).sample(&mut rng) + Poly::variable(0).pow(6));
        let poly = Dense::from_poly(field.clone(), &(a.pow(3) * b), 0);
        let mut product = Dense::from_integers(field, &[Integer::ONE]);
        for (factor, power) in poly.factor() {
            assert!(factor.degree() == 1 || (0..prime).all(|x| !factor.evaluate(&x.into()).is_zero()));
            (0..power).for_each(|_| product = &product * &factor);
        }
        assert_eq!(product, poly.monic());
    }
}
