use cas_core::{ErrorKind, Expr};
use cas_simplify::is_identically_zero;
use cas_solve::Matrix;

fn matrix(text: &str) -> Matrix {
    Matrix::from_expr(&text.parse().unwrap()).unwrap()
}

/// By value at a point, which also serves for roots that have no radicals.
fn vanishes(matrix: &Matrix) -> bool {
    let point = |symbol: cas_core::Symbol| Some((f64::from(symbol.name().as_bytes()[0]) / 128.0).into());
    matrix.entries().iter().all(|entry| entry.evaluate_at(point).unwrap().norm() < 1e-20)
}

fn minus(a: &Matrix, b: &Matrix) -> Matrix {
    a.plus(&b.map(|entry| -entry)).unwrap()
}

#[test]
fn elimination_obeys_the_laws_of_rank_and_inverse() {
    let entries = ["0", "0", "1", "-2", "1/3", "x", "1/(x + 1)", "y", "sqrt(2)", "I", "sin(x)"]
        .map(|text| text.parse::<Expr>().unwrap());
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..40 {
        let (m, k, n) = (rng.usize(1..4), rng.usize(1..4), rng.usize(1..4));
        let mut random =
            |m, n| Matrix::from_fn(m, n, |_, _| entries[rng.usize(..entries.len())].clone()).unwrap();
        let a = random(m, k).times(&random(k, n)).unwrap();
        let (rank, basis, (reduced, pivots)) =
            (a.rank().unwrap(), a.null_space().unwrap(), a.rref().unwrap());
        assert!(
            rank <= k
                && rank + basis.len() == n
                && rank == pivots.len()
                && rank == a.transpose().rank().unwrap()
        );
        assert!(
            basis.iter().all(|v| vanishes(&a.times(v).unwrap()) && vanishes(&reduced.times(v).unwrap())),
            "{a:?}"
        );
        if m == n {
            assert_eq!(is_identically_zero(&a.determinant().unwrap()).is_yes(), rank < n);
            match a.inverse() {
                Ok(inverse) => {
                    assert!(vanishes(&minus(&a.times(&inverse).unwrap(), &Matrix::identity(n).unwrap())))
                }
                Err(error) => assert!(rank < n && error.kind() == ErrorKind::Domain),
            }
        }
    }
}

#[test]
fn hidden_zeros_are_no_pivots() {
    let singular = [
        "[[1, sin(x)], [sin(x), 1 - cos(x)^2]]",
        "[[sqrt(2), sqrt(3)], [2, sqrt(6)]]",
        "[[sqrt(x + 1), x + 1], [1, sqrt(x + 1)]]",
        "[[log(6), 1], [log(2) + log(3), 1]]",
        "[[0.1, 0.2], [0.3, 0.6]]",
    ];
    for text in singular {
        assert_eq!(
            (matrix(text).rank().unwrap(), matrix(text).determinant().unwrap()),
            (1, Expr::zero()),
            "{text}"
        );
    }
    assert_eq!(
        matrix("[[cos(x)^2 + sin(x)^2 - 1, 1], [1, 0]]").inverse().unwrap(),
        matrix("[[0, 1], [1, 0]]")
    );
}

#[test]
fn eigenvectors_are_scaled_by_their_values() {
    let cases = [
        ("[[3, 1, 1], [1, 3, 1], [1, 1, 3]]", 3),
        ("[[0, 1, 0], [0, 0, 1], [8, -12, 6]]", 1),
        ("[[0, 1, 0], [0, 0, 1], [1, 1, 0]]", 3),
        ("[[a, b], [c, d]]", 2),
        ("[[cos(x), -sin(x)], [sin(x), cos(x)]]", 2),
        ("[[1, I], [I, -1]]", 1),
        ("[[sqrt(2), 1, 0], [1, 0, 0], [0, 0, 1/3]]", 3),
        ("[[1, 1], [0, cos(x)^2 + sin(x)^2]]", 1),
    ];
    for (text, vectors) in cases {
        let (a, spaces) = (matrix(text), matrix(text).eigenspaces().unwrap());
        assert_eq!(spaces.iter().map(|space| space.multiplicity).sum::<usize>(), a.shape().0, "{text}");
        assert_eq!(spaces.iter().map(|space| space.basis.len()).sum::<usize>(), vectors, "{text}");
        for (value, v) in spaces.iter().flat_map(|space| space.basis.iter().map(|v| (&space.value, v))) {
            assert!(vanishes(&minus(&a.times(v).unwrap(), &v.map(|entry| entry * value))), "{text}");
        }
    }
}

#[test]
fn functions_of_a_matrix_obey_their_laws() {
    let (t, z, mut rng) = (Expr::symbol("t"), Expr::symbol("z"), fastrand::Rng::with_seed(4));
    for round in 0..24 {
        // Triangles have repeated eigenvalues, often without enough vectors.
        let (order, is_triangle) = if round % 2 == 0 { (2, false) } else { (3, true) };
        let entry = |row, column| if is_triangle && row > column { 0 } else { rng.i64(-1..3) }.into();
        let a = Matrix::from_fn(order, order, entry).unwrap();
        let flow = a.function(&(&t * &z).exp(), &z).unwrap();
        assert!(vanishes(&minus(&flow.map(|entry| entry.diff(&t)), &a.times(&flow).unwrap())), "{a:?}");
        let power = a.function(&z.pow(&t), &z).unwrap().map(|entry| entry.subs(&t, 5));
        assert!(vanishes(&minus(&power, &a.pow(5).unwrap())), "{a:?}");
    }
}
