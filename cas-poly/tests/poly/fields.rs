use cas_core::Rational;
use cas_poly::{Dense, GaussianRationals, Poly, RationalFunction, Rationals, Residues, Ring, Tower};
use fastrand::Rng;

use crate::Shape;

fn obeys_euclid<R: Ring>(ring: R, mut element: impl FnMut(&mut Rng) -> R::Element) {
    let mut rng = Rng::with_seed(1);
    for _ in 0..20 {
        let [a, b, c] = [5, 3, 2].map(|degree| {
            Dense::new(ring.clone(), (0..degree).map(|_| element(&mut rng)).chain([ring.one()]).collect())
        });
        let (quotient, remainder) = a.div_rem(&b);
        assert!(remainder.degree() < b.degree());
        assert_eq!(&(&quotient * &b) + &remainder, a);
        assert_eq!((&a * &c).gcd(&(&b * &c)), &a.gcd(&b) * &c);
        match a.inverse_modulo(&b) {
            Some(inverse) => assert_eq!((&inverse * &a).remainder(&b).coefficients(), [ring.one()]),
            None => assert!(a.gcd(&b).degree() > 0),
        }
    }
}

#[test]
fn dense_polynomials_over_each_field() {
    let fraction = |rng: &mut Rng| Rational::new(rng.i32(-9..9), rng.i32(1..5));
    obeys_euclid(Rationals, fraction);
    obeys_euclid(GaussianRationals, |rng| (fraction(rng), fraction(rng)));
    obeys_euclid(Residues::new(7.into()).unwrap(), |rng| rng.i32(0..7).into());
    let mut tower = Tower::default();
    tower.adjoin(0, Poly::univariate(0, [-2, 0, 0, 1].map(Into::into)));
    obeys_euclid(tower, |rng| Poly::univariate(0, [(); 3].map(|()| rng.i32(-2..3).into())).into());
}

#[test]
fn fractions_agree_with_cross_multiplication() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..200 {
        let [a, b, c, d, e] = [(); 5].map(|()| Shape::new(3, 1, 3, 2).sample(&mut rng));
        let (b, d) = (b * &e, d * &e);
        let quotient =
            |above: &Poly, below: &Poly| RationalFunction::new(above.clone(), below.clone()).unwrap();
        let (left, right) = (quotient(&a, &b), quotient(&c, &d));
        assert_eq!(&left + &right, quotient(&(&a * &d + &c * &b), &(&b * &d)));
        assert_eq!(&left * &right.recip().unwrap(), quotient(&(&a * &d), &(&b * &c)));
        assert_eq!(&left - &left, Poly::zero().into());
    }
}
