use std::collections::BTreeMap;

use cas_core::{ErrorKind, Integer, budget};
use cas_poly::Poly;
use fastrand::Rng;

use crate::Shape;

/// Between them these reach every packing and every method of multiplying and dividing.
const SHAPES: [Shape; 9] = [
    Shape::new(3, 2, 5, 3),
    Shape::new(2, 3, 40, 10),
    Shape::new(2, 3, 40, 63),
    Shape::new(1, 60, 40, 100),
    Shape::new(4, 3, 150, 4),
    Shape::new(12, 70, 20, 8),
    Shape::new(40, 2, 20, 70),
    Shape::new(9, 30_000, 6, 3),
    Shape::new(17, 1, 2, 1),
];

fn pairs(mut check: impl FnMut(&Poly, &Poly)) {
    let mut rng = Rng::with_seed(1);
    for round in 0..360 {
        let shape = SHAPES[round % SHAPES.len()];
        let other = if round % 4 == 0 { SHAPES[rng.usize(..SHAPES.len())] } else { shape };
        check(&shape.sample(&mut rng), &other.sample(&mut rng));
    }
}

type Plain = BTreeMap<BTreeMap<usize, u32>, Integer>;

fn plain_product(a: &Poly, b: &Poly) -> Plain {
    let mut product = Plain::new();
    for (s, t) in a.terms().flat_map(|s| b.terms().map(move |t| (s, t))) {
        let mut powers = BTreeMap::new();
        s.powers().chain(t.powers()).for_each(|(v, e)| *powers.entry(v).or_default() += e);
        *product.entry(powers).or_default() += s.coefficient() * t.coefficient();
    }
    product.retain(|_, c| !c.is_zero());
    product
}

#[test]
fn products_agree_with_the_plain_method() {
    pairs(|a, b| {
        let (product, plain) = (a * b, plain_product(a, b));
        assert_eq!(plain_product(&product, &Poly::one()), plain);
        assert_eq!(product, Poly::from_terms(plain.into_iter().map(|(powers, c)| (c, powers))));
    });
}

#[test]
fn inverse_operations_undo() {
    pairs(|a, b| {
        assert_eq!(&(a + b - b), a);
        assert_eq!((a * b).div_exact(b).as_ref(), Some(a));
        let off = a * b + Poly::variable(0) - Poly::variable(1);
        assert!(off.div_exact(b).is_none_or(|quotient| quotient * b == off));
        assert_eq!(&Poly::from_coefficients(1, &a.coefficients(1)), a);
        assert_eq!(&a.primitive_part().scale(&a.content()), a);
        assert!(a.div_exact(&a.monomial_content()).unwrap().monomial_content().is_one());
        assert_eq!((a * b).derivative(0), a.derivative(0) * b + a * b.derivative(0));
    });
}

#[test]
fn powers_roots_and_substitution() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..200 {
        let [a, b] = [(); 2].map(|()| Shape::new(3, 2, 5, 3).sample(&mut rng));
        assert_eq!(a.pow(4), &a * &a * &a * &a);
        assert_eq!(a.pow(2).sqrt_exact().unwrap().pow(2), a.pow(2));
        assert!((a.pow(2) + &b).sqrt_exact().is_none_or(|root| root.pow(2) == a.pow(2) + &b));
        let point = |v: usize| Integer::from(v + 2);
        let moved = |v| if v == 1 { b.evaluate(point) } else { point(v) };
        assert_eq!(a.substitute(1, &b).evaluate(point), a.evaluate(moved));
        let (quotient, remainder, power) = a.pseudo_divide(&b, 0);
        assert!(remainder.is_zero() || remainder.degree(0) < b.degree(0));
        assert_eq!(b.leading_coefficient_in(0).pow(power) * &a, quotient * &b + remainder);
    }
}

#[test]
fn huge_results_are_refused() {
    let sum: Poly = (0..10).map(Poly::variable).sum();
    for (base, exponent) in [(&sum, 100), (&Poly::variable(0).pow(1 << 20), 1 << 20)] {
        assert_eq!(budget::guard(|| Ok(base.pow(exponent))).unwrap_err().kind(), ErrorKind::Limit);
    }
}
