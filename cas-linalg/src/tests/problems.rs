//! The formulas that plans are tested on: known applications at small sizes, and seeded random ones.

use std::sync::LazyLock;

use cas_core::Expr;
use fastrand::Rng;

use super::Names;
use super::dense::{self, Dense, Operands};
use crate::search::EFFORT;
use crate::{Kernels, Plan};

const RANDOM_PROBLEMS: u64 = 200;

/// Declarations and assignments.
const APPLICATIONS: &[(&str, &str)] = &[
    // Least squares: ordinary, weighted, and with Tikhonov's regularization.
    ("X 9x4 full_rank, y 9x1", "b = inv(t(X)*X)*t(X)*y"),
    ("X 9x4 full_rank, C 9x9 spd, y 9x1", "b = inv(t(X)*inv(C)*X)*t(X)*inv(C)*y"),
    ("A 9x3 full_rank, G 3x3 full_rank, b 9x1", "x = inv(t(A)*A + t(G)*G)*t(A)*b"),
    ("A 9x3 full_rank, b 9x1, a positive", "x = inv(t(A)*A + a*identity(3))*t(A)*b"),
    ("A 9x3, P 9x9 spsd, R 3x3 spsd, b 9x1, z 3x1", "x = inv(t(A)*P*A + R)*(t(A)*P*b + R*z)"),
    ("A 9x3, P 9x9 spsd, R 3x3 spsd, b 9x1, z 3x1", "x = z + inv(t(A)*P*A + R)*t(A)*P*(b - A*z)"),
    // Steps of an interior-point method.
    ("A 4x8 full_rank, W 8x8 diagonal spd, b 4x1, c 8x1", "x = W*(t(A)*inv(A*W*t(A))*b - c)"),
    (
        "A 4x8 full_rank, W 8x8 diagonal spd, b 4x1, c x 8x1",
        "f = W*t(A)*inv(A*W*t(A))*(b - A*x); g = W*(t(A)*inv(A*W*t(A))*A*x - c)",
    ),
    // Signal processing, and the blocks of a triangle's inverse.
    (
        "A B 6x6 full_rank, R 5x6 upper_triangular, D 5x5 diagonal, y 6x1",
        "x = inv(t(inv(A))*t(B)*B*inv(A) + t(R)*D*R)*t(inv(A))*t(B)*B*inv(A)*y",
    ),
    (
        "K M 7x7 lower_triangular, L 2x2 lower_triangular, A 2x7, B 7x7, C 7x2",
        "W = A*inv(K); X = B + inv(M)*C*inv(L)*A; Y = inv(L); Z = -inv(M)*C",
    ),
    // Ensemble Kalman filters.
    ("B R 6x6 spsd, H 6x6, X Y 6x2", "Z = X + inv(inv(B) + t(H)*inv(R)*H)*(Y - H*X)"),
    ("B 9x9 spsd, R 3x3 spsd, H 3x9, X 9x2, Y 3x2", "Z = inv(inv(B) + t(H)*inv(R)*H)*t(H)*inv(R)*(Y - H*X)"),
    ("L 9x9 lower_triangular, R 3x3 spsd, H 3x9, X 9x2, Y 3x2", "Z = L*t(H*L)*inv(R + H*L*t(H*L))*(Y - H*X)"),
    // Image restoration.
    ("H 3x9, y 3x1, u v 9x1, a b positive", "x = inv(t(H)*H + a*b*identity(9))*(t(H)*y + a*b*(v - u))"),
    ("H 3x9 full_rank, y 3x1, x 9x1", "P = t(H)*inv(H*t(H)); z = P*y + (identity(9) - P*H)*x"),
    // Randomized inversion.
    (
        "W 12x12 spd, Z 12x2 full_rank, A X 12x12 full_rank",
        "G = Z*inv(t(Z)*A*W*t(A)*Z)*t(Z); Y = X + W*t(A)*G*(identity(12) - A*X)",
    ),
    (
        "W 12x12 spd, Z 12x2 full_rank, A X 12x12 full_rank",
        "G = Z*inv(t(Z)*t(A)*W*A*Z)*t(Z); Y = X + (identity(12) - X*t(A))*G*t(A)*W",
    ),
    (
        "W 12x12 spd, Z 12x2 full_rank, A X 12x12 symmetric full_rank",
        "G = Z*inv(t(Z)*A*W*A*Z)*t(Z); F = G*A*W; M = X*A - identity(12); Y = X - M*F - t(M*F) + t(F)*(A*X*A - A)*F",
    ),
    (
        "Z 12x2 full_rank, A 12x12 spd, X 12x12 symmetric",
        "Y = Z*inv(t(Z)*A*Z)*t(Z) + (identity(12) - Z*inv(t(Z)*A*Z)*t(Z)*A)*X*(identity(12) - A*Z*inv(t(Z)*A*Z)*t(Z))",
    ),
    // Stochastic Newton methods.
    (
        "W 9x3, A 9x5, B 5x5 spd, k positive",
        "C = k/(k - 1)*B*(identity(5) - t(A)*W*inv((k - 1)*identity(3) + t(W)*A*B*t(A)*W)*t(W)*A*B)",
    ),
    ("W 9x3, A 9x5, a positive", "B = (identity(5) - t(A)*W*inv(a*identity(3) + t(W)*A*t(A)*W)*t(W)*A)/a"),
    // Estimators of least mean square error, and the Kalman filter.
    ("A 4x6, C 6x6 spsd, R 4x4 spsd, x 6x1, y 4x1", "z = C*t(A)*inv(A*C*t(A) + R)*(y - A*x) + x"),
    (
        "A 4x6, C 6x6 spsd, R 4x4 spsd, x 6x1, y 4x1",
        "z = inv(t(A)*inv(R)*A + inv(C))*t(A)*inv(R)*(y - A*x) + x",
    ),
    (
        "H 4x6, P 6x6 spd, R 4x4 spsd, x 6x1, y 4x1",
        "K = P*t(H)*inv(H*P*t(H) + R); x = x + K*(y - H*x); P = (identity(6) - K*H)*P",
    ),
    // Conjugate gradients, and Sherman and Morrison's update: 1x1 results serve as scalars.
    ("A 6x6 spd, r p x 6x1", "a = (t(r)*r)/(t(p)*A*p); x = x + a*p; r = r - a*A*p"),
    ("B 5x5, u v 5x1", "C = B - B*u*t(v)*B/(5 + t(v)*B*u)"),
    // Routines and results that the others leave out.
    ("S 5x5 symmetric, C 5x5 spd, A 5x5", "X = inv(S); Y = inv(C); Z = inv(A)"),
    ("S 5x5 symmetric, A B 5x3, x 5x1", "X = S + A*t(B) + B*t(A); Y = S - 2*x*t(x); Z = t(A)*B + t(B)*A"),
    (
        "U 5x5 upper_triangular, P Q 5x5 permutation, D 5x5 diagonal",
        "X = U*t(U); Y = P*t(Q); Z = inv(D)/3; W = t(P)",
    ),
    (
        "A 4x4, P 4x4 permutation, r 1x4",
        "X = A; Y = A - A; Z = A*inv(A); W = P + t(A); s = r*A^3; c = 2*k + 1",
    ),
];

pub struct Problem {
    pub plan: Plan,
    pub operands: Operands,
    /// The value of each assignment, by direct evaluation.
    pub expected: Vec<Dense>,
}

impl Problem {
    /// With less effort than usual, which keeps the tests quick and also reaches the hurried search.
    pub fn new(kernels: &Kernels, assignments: &[(Expr, Expr)], rng: &mut Rng) -> Option<Self> {
        let plan = kernels
            .plan_within(assignments, EFFORT / 20)
            .unwrap_or_else(|error| panic!("{error}: {assignments:?}"));
        (0..5).find_map(|_| {
            let mut operands = dense::operands(&plan.inputs, rng);
            let mut expected = Vec::new();
            for (target, formula) in assignments {
                expected.push(dense::evaluate(formula, &operands)?);
                operands.insert(target.as_symbol()?, expected.last()?.clone());
            }
            Some(Self { plan: plan.clone(), operands, expected })
        })
    }
}

pub static PROBLEMS: LazyLock<Vec<Problem>> = LazyLock::new(|| {
    let (kernels, mut rng) = (Kernels::standard(), Rng::with_seed(0));
    let known = APPLICATIONS.iter().map(|(declarations, text)| Names::of(declarations).assignments(text));
    let mut problems: Vec<_> =
        known.map(|assignments| Problem::new(kernels, &assignments, &mut rng).unwrap()).collect();
    problems.extend(
        (0..RANDOM_PROBLEMS).filter_map(|seed| Problem::new(kernels, &random_assignments(seed)?, &mut rng)),
    );
    assert!(problems.len() as u64 > RANDOM_PROBLEMS * 3 / 4);
    problems
});

/// `None` if a formula inverts what is plainly singular.
pub fn random_assignments(seed: u64) -> Option<Vec<(Expr, Expr)>> {
    let mut writer =
        Writer { rng: Rng::with_seed(seed), declarations: vec!["a positive".into()], written: Vec::new() };
    let mut assignments = Vec::new();
    for name in ["X", "Y"].into_iter().take(writer.rng.usize(1..=2)) {
        let (rows, columns) = (writer.size(), writer.size());
        assignments.push(format!("{name} = {}", writer.formula(rows, columns, 3)));
        writer.written.push((rows, columns, name.into()));
    }
    let (mut names, text) = (Names::of(&writer.declarations.join(", ")), assignments.join("; "));
    for (assignment, (rows, columns, name)) in
        assignments.iter().zip(writer.written.iter().filter(|known| known.2.len() == 1))
    {
        let value = names.read(&assignment[4..]).ok()?;
        let declared = Names::of(&format!("{name} {rows}x{columns}"));
        names.0.extend(declared.0);
        crate::formula::infer(&value).ok()?;
    }
    Some(names.assignments(&text))
}

struct Writer {
    rng: Rng,
    declarations: Vec<String>,
    /// Earlier formulas with their shapes, to be used again.
    written: Vec<(usize, usize, String)>,
}

impl Writer {
    fn size(&mut self) -> usize {
        [1, 3, 3, 7, 7, 7][self.rng.usize(..6)]
    }

    fn formula(&mut self, m: usize, n: usize, depth: usize) -> String {
        let earlier: Vec<_> = self.written.iter().filter(|known| (known.0, known.1) == (m, n)).collect();
        if !earlier.is_empty() && self.rng.usize(..4) == 0 {
            return earlier[self.rng.usize(..earlier.len())].2.clone();
        }
        let (k, less) = (self.size(), depth.saturating_sub(1));
        let text = match if depth == 0 { 0 } else { self.rng.usize(..14) } {
            1..=4 => format!("{}*{}", self.formula(m, k, less), self.formula(k, n, less)),
            5..=7 => format!(
                "({} {} {})",
                self.formula(m, n, less),
                ["+", "-"][self.rng.usize(..2)],
                self.formula(m, n, less)
            ),
            8 => format!("{}*{}", ["a", "b", "2", "(a + b)"][self.rng.usize(..4)], self.formula(m, n, depth)),
            9 => format!("t({})", self.formula(n, m, depth)),
            10 | 11 => format!("inv({})*{}", self.formula(m, m, less), self.formula(m, n, less)),
            12 if m == n => {
                let side = self.formula(k, n, less);
                format!("t({side})*{}*{side}", self.formula(k, k, 0))
            }
            13 if m == n => format!("({0} + t({0}) + identity({m}))", self.formula(m, n, less)),
            _ => self.operand(m, n),
        };
        self.written.push((m, n, text.clone()));
        text
    }

    fn operand(&mut self, m: usize, n: usize) -> String {
        let square = [
            "symmetric",
            "spd",
            "spsd",
            "diagonal",
            "diagonal spd",
            "lower_triangular",
            "upper_triangular",
            "lower_triangular unit_diagonal",
            "orthogonal",
            "permutation",
            "full_rank",
        ];
        let properties =
            if m == n { &square[..] } else { &["full_rank", "", "orthogonal", "upper_triangular"] };
        let name = format!("M{}", self.declarations.len());
        self.declarations.push(format!("{name} {m}x{n} {}", properties[self.rng.usize(..properties.len())]));
        if m == n && self.rng.usize(..4) == 0 { format!("inv({name})") } else { name }
    }
}
