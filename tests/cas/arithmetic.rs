//! Number theory against plain searches, and the polynomial tools against their definitions.

use cas::Integer;
use cas::prelude::*;

use crate::expr;

#[test]
fn residues_agree_with_a_search() {
    for m in (1..=66_i64).chain([72, 81, 128]) {
        for a in -1..m {
            let roots = (0..m).filter(|x| (x * x - a) % m == 0).map(Expr::from);
            assert_eq!(sqrt_mod(a, m, true), Ok(Expr::list(roots.clone())), "{a} modulo {m}");
            assert_eq!(is_quad_residue(a, m), Ok(roots.count() > 0));
            for base in [2, 3, 6, 10] {
                let powers = std::iter::successors(Some(1 % m), |last| Some(last * base % m));
                let least = powers.take(2 * m as usize).position(|power| power == a.rem_euclid(m));
                assert_eq!(
                    discrete_log(m, a, base).ok(),
                    least.map(|k| Integer::from(k as i64)),
                    "{a}, {base}, {m}"
                );
            }
        }
        if let Ok(root) = primitive_root(m) {
            assert_eq!(n_order(root, m), totient(m));
        }
    }
}

#[test]
fn kroneckers_symbol_is_eulers_criterion_and_multiplicative() {
    let symbol = |a: i64, n: i64| kronecker_symbol(a, n).unwrap().to_i64().unwrap();
    for a in -20..20 {
        for p in [3, 5, 7, 13, 101] {
            assert_eq!(powermod(a, (p - 1) / 2, p), Ok(symbol(a, p).rem_euclid(p).into()));
            assert_eq!(symbol(a, -6 * p), symbol(a, -1) * symbol(a, 2) * symbol(a, 3) * symbol(a, p));
        }
    }
}

#[test]
fn primes_are_counted_and_found() {
    let primes = primerange(0, Some(&70_000.into())).unwrap();
    for place in (0..40).chain([4999, 5001, 6000, primes.len() - 1]) {
        assert_eq!(prime(place + 1).as_ref(), Ok(&primes[place]));
        assert_eq!(primepi(primes[place].clone()), Ok((place as i64 + 1).into()));
    }
}

#[test]
fn continued_fractions_come_back() {
    for text in ["-24/29", "sqrt(61)", "(1 - sqrt(5))/2", "3 - sqrt(7)/4", "2/3 + sqrt(2)"] {
        let terms = continued_fraction(expr(text), None).unwrap();
        assert_eq!(continued_fraction_reduce(Expr::list(terms)), expand(expr(text)), "{text}");
    }
}

#[test]
fn polynomial_tools_meet_their_definitions() {
    let ([x], mut rng) = (symbols(["x"]), fastrand::Rng::with_seed(3));
    let mut random = |degree| x.pow(degree) + (0..degree).map(|k| rng.i64(-3..4) * x.pow(k)).sum::<Expr>();
    for _ in 0..10 {
        let (f, g) = (random(3), random(2));
        let (s, t, shared) = gcdex(&f, &g, &[]).unwrap();
        assert_eq!(expand(s * &f + t * &g), Ok(shared));
        let whole = compose(&f, &g, &[]).unwrap();
        let parts = decompose(&whole, &[]).unwrap();
        assert!(parts.len() == 2 && compose(&parts[0], &parts[1], &[]) == Ok(whole));
        assert!(
            real_roots(&f, &[]).unwrap().iter().all(|root| f
                .subs(&x, root.to_f64().unwrap())
                .to_f64()
                .unwrap()
                .abs()
                < 1e-9)
        );
    }
    for (number, polynomial) in [
        ("2^(1/3) + 1", "x^3 - 3x^2 + 3x - 3"),
        ("cos(pi/7)", "8x^3 - 4x^2 - 4x + 1"),
        ("sqrt(a)/2", "4x^2 - a"),
    ] {
        assert_eq!(minimal_polynomial(expr(number), &x), Ok(expr(polynomial)));
    }
}
