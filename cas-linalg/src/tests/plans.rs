use cas_core::{ErrorKind, Expr, MatrixProperty};

use super::Names;
use super::dense::{Dense, evaluate};
use super::problems::{PROBLEMS, Problem};
use crate::plan::{Call, Origin};
use crate::{Kernels, Plan};

/// Runs the calls, and checks on the way each property that they rely on and each count of flops.
fn run(Problem { plan, operands, expected }: &Problem) {
    let initial = plan.matrices.iter().map(|matrix| match matrix.origin {
        Origin::Input(symbol) => Some(operands[&symbol].clone()),
        Origin::Identity => Some(Dense::identity(matrix.kind.rows() as usize)),
        Origin::Zero => {
            Some(Dense::from_fn(matrix.kind.rows() as usize, matrix.kind.columns() as usize, |_, _| 0.0))
        }
        Origin::Computed => None,
    });
    let (mut matrices, mut scalars): (Vec<_>, _) = (initial.collect(), operands.clone());
    for call in plan.calls.iter().filter(|call| !call.results.is_empty()) {
        scalars.extend(
            plan.scalars.iter().filter_map(|(symbol, at)| symbol.as_symbol().zip(matrices[*at].clone())),
        );
        let terms = call.terms.iter().map(|(scale, factors)| {
            let factors = factors.iter().map(|operand| {
                let stored = matrices[operand.matrix].clone().unwrap();
                let wrong = MatrixProperty::all()
                    .find(|property| operand.kind.has(*property) && !stored.has(*property));
                assert_eq!(wrong, None, "{} in\n{plan}", plan.matrices[operand.matrix].name);
                let used = if operand.transposed { stored.transpose() } else { stored };
                if operand.inverted { used.inverse() } else { used }
            });
            factors.reduce(|a, b| a.times(&b)).unwrap().scaled(evaluate(scale, &scalars).unwrap().at(0, 0))
        });
        let value = terms.reduce(|a, b| a.plus(&b)).unwrap();
        if !call.routine.is_custom {
            approx::assert_relative_eq!(
                call.routine.flops.to_f64(),
                textbook_flops(call, &value),
                max_relative = 1e-12
            );
        }
        let results = match call.routine.name {
            "potrf" => vec![value.cholesky()],
            "getrf" => value.lu().to_vec(),
            _ => vec![value],
        };
        call.results.iter().zip(results).for_each(|(at, result)| matrices[*at] = Some(result));
    }
    for ((name, at), expected) in plan.outputs.iter().zip(expected) {
        assert!(matrices[*at].as_ref().unwrap().is_near(expected), "{name} in\n{plan}");
    }
}

/// From the sizes of the call alone: the result is m by n, and k is the inner size of its product.
fn textbook_flops(call: &Call, result: &Dense) -> f64 {
    let (m, n, first) = (result.rows as f64, result.columns as f64, call.terms[0].1[0]);
    let k = f64::from(if first.transposed { first.kind.rows() } else { first.kind.columns() });
    match call.routine.name {
        "gemm" | "symm" | "gemv" | "symv" | "dot" | "ger" | "syr2k" | "sytrs" => 2.0 * m * n * k,
        "trmm" | "trsm" | "trmv" | "trsv" | "syrk" | "syr" => m * n * k,
        "gemmt" => m * (m + 1.0) * k,
        "potrf" | "sytrf" | "trtri" | "lauum" => m * m * m / 3.0,
        "getrf" | "sytri" => 2.0 * m * m * m / 3.0,
        "mat_add" => 2.0 * m * n,
        "diag_op" | "diag_add" => m,
        "transpose" => f64::from(m.min(n) > 1.0),
        "perm_op" => 0.0,
        _ => m * n,
    }
}

fn plan(declarations: &str, assignments: &str) -> Plan {
    Kernels::standard().plan(&Names::of(declarations).assignments(assignments)).unwrap()
}

fn routines(plan: &Plan) -> String {
    let mut names: Vec<&str> = plan.routines().filter(|name| *name != "transpose").collect();
    names.sort_unstable();
    names.join(" ")
}

#[test]
fn plans_compute_their_formulas() {
    PROBLEMS.iter().for_each(run);
    let all = "scalar dot scal axpy gemv symv trmv trsv ger syr gemm gemmt symm syrk syr2k trmm trsm trtri lauum mat_add \
               mat_add_t diag_mul diag_solve diag_add diag_op permute perm_op transpose potrf getrf sytrf sytrs sytri";
    for name in all.split(' ') {
        assert!(
            PROBLEMS.iter().any(|problem| problem.plan.routines().any(|used| used == name)),
            "{name} is untested"
        );
    }
}

#[test]
fn the_cheap_routines_are_found() {
    let cases = [
        ("X 900x400 full_rank, y 900x1", "b = inv(t(X)*X)*t(X)*y", "gemv potrf syrk trsv trsv"),
        ("S 90x90 spd", "X = inv(S)", "lauum potrf trtri"),
        ("A B C 90x90", "X = A*B + A*C", "gemm mat_add"),
        ("A B 90x90, x 90x1", "y = (A + B)*x", "gemv mat_add"),
        ("A B C 90x90, x 90x1", "y = (A*B + C)*x", "gemv gemv gemv"),
        ("A B C D 90x90", "X = A*B*C; Y = D*t(B)*t(A)", "gemm gemm gemm"),
        ("A 90x90, x y 90x1", "u = inv(A)*x; v = inv(t(A))*y", "getrf permute permute trsv trsv trsv trsv"),
        ("A B 90x30, S 90x90 symmetric", "X = t(A)*B + t(B)*A + t(A)*S*A", "symm syr2k"),
        ("Q 90x90 orthogonal, x 90x1", "y = inv(Q)*x", "gemv"),
    ];
    for (declarations, assignments, wanted) in cases {
        assert_eq!(routines(&plan(declarations, assignments)), wanted, "{assignments}");
    }
}

#[test]
fn unsound_steps_are_not_taken() {
    // Only a symmetric matrix takes syr, and a semidefinite one may be singular unless it is inverted.
    assert_eq!(routines(&plan("A 90x90, x 90x1", "X = A + x*t(x)")), "ger");
    assert!(!routines(&plan("A 90x80, S 90x90 spsd", "X = t(A)*S*A")).contains("potrf"));
    assert!(routines(&plan("A 90x80, S 90x90 spd", "X = t(A)*S*A")).contains("potrf"));
    assert!(!routines(&plan("S T 90x90 spd, x 90x1", "y = inv(S - T)*x")).contains("potrf"));
    assert!(
        !routines(&plan("A 90x80, S 90x90 spsd", "S = S + identity(90); X = inv(S)*A")).contains("getrf")
    );
}

#[test]
fn a_listing_gives_each_call_and_the_naive_count() {
    let plan = plan("L 10x10 lower_triangular, x y 10x1", "z = y - 3*a*inv(L)*x");
    let wanted = "given L 10x10 lower_triangular, a scalar, x 10x1, y 10x1
trsv    t1 = inverse(L)*x    100
scalar  -3*a                   1
axpy    z = -3*a*t1 + y       10
flops                        111
naive                      2,311";
    assert_eq!(plan.to_string(), wanted);
    assert!(plan.to_dot().contains("call0 -> call2"));
}

#[test]
fn large_formulas_are_planned_or_refused() {
    let names: Vec<String> = (0..60).map(|k| format!("M{k}")).collect();
    let declarations = format!("{} 4x4 orthogonal", names.join(" "));
    for operator in ["*", " + "] {
        let assignments = Names::of(&declarations).assignments(&format!("X = {}", names.join(operator)));
        run(&Problem::new(Kernels::standard(), &assignments, &mut fastrand::Rng::with_seed(1)).unwrap());
    }
    let refusal = |text| Kernels::standard().plan(&Names::of("A 4x4").assignments(text)).unwrap_err().kind();
    assert_eq!(refusal("X = A^(10^12)"), ErrorKind::Limit);
    assert_eq!(refusal("X = I*A"), ErrorKind::Domain);
    assert_eq!(refusal("X = det(A)*A"), ErrorKind::Unsupported);
    assert_eq!(refusal("X = A; X = t(A)"), ErrorKind::Domain);
}

#[test]
fn a_users_kernel_takes_part() {
    let pack =
        "weighted: kernel(times(1, transpose(A_), D_, A_), R_) if diagonal(D) -> gram(rows(R)*entries(A))";
    let kernels = Kernels::with_packs(&[("mine", pack)], &[]).unwrap().unwrap();
    let assignments = Names::of("A 9x4, W 9x9 diagonal, x 4x1").assignments("G = t(A)*W*A; y = G*x");
    let problem = Problem::new(&kernels, &assignments, &mut fastrand::Rng::with_seed(1)).unwrap();
    assert!(routines(&problem.plan).starts_with("gram "), "{}", problem.plan);
    assert!(problem.plan.to_c("f").unwrap().contains("int gram(double, const double *, int, int,"));
    run(&problem);
    assert!(kernels.find(&assignments[0].1).unwrap().iter().any(|found| found.routine == "gram"));
}

#[test]
fn trmm_applies_in_three_places() {
    let mut names = Names::of("M1 9x9 diagonal, M2 9x9 symmetric, M3 9x9 lower_triangular");
    let found = Kernels::standard().find(&names.read("t(M3)*M1*M3*M2").unwrap()).unwrap();
    let places: Vec<Expr> =
        found.into_iter().filter(|found| found.routine == "trmm").map(|found| found.place).collect();
    assert_eq!(places, ["t(M3)*M1", "M1*M3", "M3*M2"].map(|place| names.read(place).unwrap()));
}
