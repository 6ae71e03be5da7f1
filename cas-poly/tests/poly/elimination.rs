//! Elimination against the definitions, on seeded sparse matrices.

use cas_core::Rational;
use cas_poly::{Echelon, Rationals};
use fastrand::Rng;

fn matrix(rng: &mut Rng, height: usize, width: usize) -> Vec<Vec<Rational>> {
    let mut entry = || if rng.bool() { Rational::ZERO } else { rng.i64(-2..=2).into() };
    (0..height).map(|_| (0..width).map(|_| entry()).collect()).collect()
}

fn dot(a: &[Rational], b: &[Rational]) -> Rational {
    a.iter().zip(b).fold(Rational::ZERO, |sum, (a, b)| sum + a * b)
}

fn by_minors(rows: &[Vec<Rational>]) -> Rational {
    let Some((first, rest)) = rows.split_first() else { return Rational::ONE };
    first.iter().enumerate().rev().fold(Rational::ZERO, |later, (at, entry)| {
        let minor: Vec<_> = rest.iter().map(|row| [&row[..at], &row[at + 1..]].concat()).collect();
        entry * by_minors(&minor) - later
    })
}

#[test]
fn solutions_null_spaces_and_reduced_rows_are_what_they_claim() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..300 {
        let (height, width) = (rng.usize(1..6), rng.usize(2..7));
        let rows = matrix(&mut rng, height, width);
        let echelon = Echelon::of(Rationals, rows.clone());
        let (null, reduced) = (echelon.null_space(width), echelon.rref(width));
        assert_eq!(null.len() + echelon.rank(), width);
        assert!(null.iter().all(|vector| rows.iter().chain(&reduced).all(|row| dot(row, vector).is_zero())));
        for (place, pivot) in echelon.pivots().enumerate() {
            assert!((0..reduced.len()).all(|at| reduced[at][pivot] == i64::from(at == place).into()));
        }
        let left = Echelon::of(Rationals, rows.iter().map(|row| row[..width - 1].to_vec()));
        match echelon.solve(width - 1) {
            Some(solution) => assert!(rows.iter().all(|row| dot(row, &solution) == row[width - 1])),
            None => assert!(left.rank() < echelon.rank()),
        }
    }
}

#[test]
fn the_determinant_is_that_by_minors() {
    let mut rng = Rng::with_seed(2);
    for size in (0..200).map(|count| count % 6) {
        let rows = matrix(&mut rng, size, size);
        assert_eq!(Echelon::determinant(Rationals, rows.clone()), by_minors(&rows));
    }
}
