use cas_core::{ErrorKind, MatrixProperty};

use super::Names;
use super::dense::{evaluate, operands};
use super::problems::random_assignments;
use crate::formula::{infer, simplify};

#[test]
fn formulas_simplify() {
    let mut names =
        Names::of("M1 3x3 diagonal, M2 3x3 symmetric, M3 3x3 lower_triangular, Q 3x3 orthogonal, X 5x3");
    let cases = [
        // The examples of MatchPy's manual.
        ("M1*inv(M1)*M2", "M2"),
        ("M1*inv(M1)", "identity(3)"),
        ("M1*M1*M2*inv(M1*M2)*M2", "M1*M2"),
        ("M1*M2*inv(M3*M1*M2)", "inv(M3)"),
        ("M1*M2*inv(M3*M2)", "M1*inv(M3)"),
        ("t(a*X*M2 + X*M3)", "a*M2*t(X) + t(M3)*t(X)"),
        ("2*inv(t(X)*X)*t(X)*X*M3", "2*M3"),
        ("inv(Q)*Q*inv(a*M3)", "inv(M3)/a"),
        ("t(M2) - M2", "zero_matrix(3, 3)"),
        ("X*t(X)*X*inv(t(X)*X)", "X"),
    ];
    for (formula, simplest) in cases {
        assert_eq!(
            simplify(&names.read(formula).unwrap(), None).unwrap(),
            names.read(simplest).unwrap(),
            "{formula}"
        );
    }
}

#[test]
fn simplification_and_inference_hold_of_random_operands() {
    for seed in 1000..1400 {
        let Some((_, formula)) = random_assignments(seed).map(|mut all| all.swap_remove(0)) else { continue };
        let operands = operands(&formula.free_symbols(), &mut fastrand::Rng::with_seed(seed));
        let Some(value) = evaluate(&formula, &operands) else { continue };
        let (simpler, kind) = (simplify(&formula, None).unwrap(), infer(&formula).unwrap());
        assert!(
            evaluate(&simpler, &operands).is_none_or(|other| other.is_near(&value)),
            "{formula} is not {simpler}"
        );
        assert_eq!(
            MatrixProperty::all().find(|property| kind.has(*property) && !value.has(*property)),
            None,
            "{formula}"
        );
    }
}

#[test]
fn doubtful_properties_are_not_inferred() {
    let mut names = Names::of("A B 4x4 full_rank, W 2x4 full_rank, S T 4x4 spd, C 4x4 unit_diagonal");
    let cases = [
        ("A + B", "full_rank"),
        ("t(W)*W", "spd"),
        ("S*T", "symmetric"),
        ("a*S", "spsd"),
        ("inv(C)", "unit_diagonal"),
    ];
    for (formula, property) in cases {
        assert!(
            !infer(&names.read(formula).unwrap()).unwrap().has(MatrixProperty::named(property).unwrap()),
            "{formula}"
        );
    }
}

#[test]
fn a_mismatch_names_both_shapes() {
    let mut names = Names::of("A 2x3, B 4x5");
    for formula in ["A*B", "A + B", "A*(2*B - B)", "Matrix([[1, 2, 3], [4, 5, 6]])*B"] {
        let error = names.read(formula).unwrap_err();
        assert!(error.kind() == ErrorKind::Domain && error.message().contains("a 2x3 and a 4x5"), "{error}");
    }
    for formula in ["A + 1", "A^2", "inv(A)", "inv(t(A)*A)"] {
        assert_eq!(names.read(formula).unwrap_err().kind(), ErrorKind::Domain, "{formula}");
    }
}
