//! One entry of the table, and the words in which entries are written.

use std::sync::OnceLock;

use cas_number::ball::Complex;
use num_complex::Complex64;

use super::{Family, Laws, Singularity};
use crate::assume::Values;
use crate::code::Code;
use crate::{Expr, budget};

/// Where a call holds the variable that it binds.
#[derive(Clone, Copy)]
pub(crate) enum Binding {
    /// `f(variable, body)`
    First,
    /// `f(body, variable, ...)`
    Second,
    /// `f(body, (variable, ...))`
    Range,
}

#[derive(Clone, Copy)]
pub(super) enum Symmetry {
    Even,
    Odd,
}

type ExactValue = fn(&[Expr]) -> Option<Expr>;
type Singularities = fn(&[Expr]) -> Vec<Singularity>;

pub(crate) struct Definition {
    /// The call with its parameters' names, such as `polylog(s, z)`. A last `...` admits any number more.
    pub(super) signature: &'static str,
    pub(super) name: &'static str,
    pub(super) wolfram: &'static str,
    pub(super) help: &'static str,
    pub(super) least_args: usize,
    pub(super) variadic: bool,
    pub(super) hash: u64,
    pub(super) laws: Laws,
    pub(super) symmetry: Option<Symmetry>,
    /// The Wolfram syntax takes the arguments in the opposite order.
    pub wolfram_reverses: bool,
    pub binding: Option<Binding>,
    /// Whether a call commutes in a product, if its arguments do not decide that.
    pub commutes: Option<bool>,
    /// The value is a list, a relation or the like, on which there is no arithmetic.
    pub structural: bool,
    pub(super) family: Family,
    /// Arguments, with commas between them, and the value there.
    pub(super) special_values: &'static [(&'static str, &'static str)],
    pub(super) special_points: OnceLock<Vec<Expr>>,
    pub(super) singularities: Option<Singularities>,
    pub(super) exact: Option<ExactValue>,
    /// The partial derivatives in the signature's names; an empty one has no closed form.
    pub(super) derivatives: &'static [&'static str],
    pub(super) parsed_derivatives: OnceLock<(Vec<Expr>, Vec<Option<Expr>>)>,
    pub double: Option<fn(Complex64) -> Complex64>,
    /// The value, with a bound on its error.
    pub ball: Option<fn(&[Complex]) -> Complex>,
    /// What is known of the value, from what is known of the arguments.
    pub values: Option<fn(&[Values]) -> Values>,
    /// Conjugating the arguments conjugates the value, as for a real function without a cut.
    pub(super) reflects: bool,
    /// The usual notation in LaTeX, with `#1`, `#2`, ... for the arguments. Its brackets grow.
    pub latex: &'static str,
    pub code: Option<Code>,
}

impl Definition {
    pub(super) const fn new(signature: &'static str, wolfram: &'static str, help: &'static str) -> Self {
        let bytes = signature.as_bytes();
        let (mut at, mut name_length, mut count, mut hash) = (0, bytes.len(), 0, 0u64);
        while at < bytes.len() {
            if bytes[at] == b'(' {
                name_length = at;
            }
            count += matches!(bytes[at], b'(' | b',') as usize;
            hash = (hash ^ bytes[at] as u64).wrapping_mul(0x0100_0000_01b3);
            at += 1;
        }
        // A user's name may be any text, with or without brackets.
        let variadic = count > 0 && matches!(bytes, [.., b'.', b')']);
        Self {
            signature,
            name: signature.split_at(name_length).0,
            wolfram,
            help,
            least_args: count - variadic as usize,
            variadic,
            hash,
            laws: Laws { associative: false, commutative: false, one_identity: false },
            symmetry: None,
            wolfram_reverses: false,
            binding: None,
            commutes: None,
            structural: false,
            family: Family::Other,
            special_values: &[],
            special_points: OnceLock::new(),
            singularities: None,
            exact: None,
            derivatives: &[],
            parsed_derivatives: OnceLock::new(),
            double: None,
            ball: None,
            values: None,
            reflects: false,
            latex: "",
            code: None,
        }
    }

    pub(super) const fn exact(mut self, exact: ExactValue) -> Self {
        self.exact = Some(exact);
        self
    }

    pub(super) const fn latex(mut self, notation: &'static str) -> Self {
        self.latex = notation;
        self
    }

    pub(super) const fn code(mut self, code: Code) -> Self {
        self.code = Some(code);
        self
    }

    pub(super) const fn family(mut self, family: Family) -> Self {
        self.family = family;
        self
    }

    /// The values at a few points. They come before `exact`.
    pub(super) const fn at(mut self, values: &'static [(&'static str, &'static str)]) -> Self {
        self.special_values = values;
        self
    }

    /// All the places at which the function is not analytic in its arguments.
    pub(super) const fn singular(mut self, singularities: Singularities) -> Self {
        self.singularities = Some(singularities);
        self
    }

    pub(super) const fn entire(self) -> Self {
        self.singular(|_| Vec::new())
    }

    /// The value that `at` gives for these arguments.
    pub(super) fn special_value(&self, args: &[Expr]) -> Option<Expr> {
        if self.special_values.is_empty() || args.iter().any(Expr::has_symbols) {
            return None;
        }
        let read = |text: &str| budget::suspended(|| text.parse::<Expr>()).expect("the table is well formed");
        let points = self.special_points.get_or_init(|| {
            self.special_values.iter().map(|(point, _)| read(&format!("[{point}]"))).collect()
        });
        points.iter().position(|point| point.args() == args).map(|row| read(self.special_values[row].1))
    }

    pub(super) const fn derivatives(mut self, derivatives: &'static [&'static str]) -> Self {
        self.derivatives = derivatives;
        self
    }

    pub(super) const fn double(mut self, double: fn(Complex64) -> Complex64) -> Self {
        self.double = Some(double);
        self
    }

    pub(super) const fn ball(mut self, ball: fn(&[Complex]) -> Complex) -> Self {
        self.ball = Some(ball);
        self
    }

    pub(super) const fn values(mut self, values: fn(&[Values]) -> Values) -> Self {
        self.values = Some(values);
        self
    }

    /// Real wherever the arguments are.
    pub(super) const fn real(self) -> Self {
        self.values(|args| Values::REAL.when(args.iter().all(|arg| arg.is_real())))
    }

    pub(super) const fn reflects(mut self) -> Self {
        self.reflects = true;
        self
    }

    pub(super) const fn odd(mut self) -> Self {
        self.symmetry = Some(Symmetry::Odd);
        self
    }

    pub(super) const fn even(mut self) -> Self {
        self.symmetry = Some(Symmetry::Even);
        self
    }

    pub(super) const fn reversed_in_wolfram(mut self) -> Self {
        self.wolfram_reverses = true;
        self
    }

    pub(super) const fn binds(mut self, binding: Binding) -> Self {
        self.binding = Some(binding);
        self
    }

    pub(super) const fn structural(mut self) -> Self {
        self.structural = true;
        self
    }

    pub(super) const fn commuting(mut self, commutes: bool) -> Self {
        self.commutes = Some(commutes);
        self
    }

    pub(super) const fn unordered(mut self) -> Self {
        self.laws.commutative = true;
        self
    }

    /// Associative, commutative and with one identity.
    pub(super) const fn like_a_sum(mut self) -> Self {
        self.laws = Laws { associative: true, commutative: true, one_identity: true };
        self
    }
}
