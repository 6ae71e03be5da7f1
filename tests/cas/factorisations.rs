//! The factors of random matrices multiply back.

use cas::prelude::*;

#[track_caller]
fn assert_equal(a: &Matrix, b: &Matrix) {
    assert!((a - b).entries().iter().all(|gap| gap.equals_zero().is_yes()), "{a} is not {b}");
}

#[test]
fn factors_multiply_back() {
    let mut rng = fastrand::Rng::with_seed(5);
    for round in 0..30 {
        let (rows, columns, unit) = (rng.usize(1..5), rng.usize(1..5), imaginary_unit() * (round % 2));
        let mut a = Matrix::from_fn(rows, columns, |_, _| rng.i64(-1..2) + rng.i64(0..2) * &unit).unwrap();
        a[(rows - 1, columns - 1)] = 2.into();
        let (lower, upper, swaps) = a.lu().unwrap();
        let mut order: Vec<usize> = (0..rows).collect();
        swaps.into_iter().for_each(|[one, other]| order.swap(one, other));
        assert_equal(
            &(lower * upper),
            &Matrix::from_fn(rows, columns, |row, column| a[(order[row], column)].clone()).unwrap(),
        );
        let [q, r] = a.qr().unwrap();
        assert_equal(&(&q * r), &a);
        assert_equal(&(q.adjoint() * &q), &eye(a.rank().unwrap()).unwrap());
        let inverse = pinv(&a).unwrap();
        assert_equal(&(&a * &inverse * &a), &a);
        assert_equal(&(&a * &inverse).adjoint(), &(&a * &inverse));
        let definite = a.adjoint() * &a + eye(columns).unwrap();
        let root = cholesky(&definite).unwrap();
        assert_equal(&(&root * root.adjoint()), &definite);
        assert_equal(
            &(adjugate(&definite).unwrap() * &definite),
            &(eye(columns).unwrap() * definite.determinant().unwrap()),
        );
    }
}

#[test]
fn jordans_form_is_similar() {
    let mut rng = fastrand::Rng::with_seed(6);
    for _ in 0..20 {
        let triangle =
            Matrix::from_fn(5, 5, |row, column| (rng.i64(0..2) * i64::from(row <= column)).into()).unwrap();
        let mixing = Matrix::from_fn(5, 5, |row, column| {
            (if row > column { rng.i64(-1..2) } else { (row == column).into() }).into()
        })
        .unwrap();
        let a = &mixing * triangle * mixing.inverse().unwrap();
        let (p, j) = jordan_form(&a).unwrap();
        assert_equal(&(&p * j * p.inverse().unwrap()), &a);
    }
}
