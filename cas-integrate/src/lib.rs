//! Indefinite integration by rule packs. `docs/integration.md` explains the method.
//!
//! Programs should depend on the crate `cas`, which re-exports the part of this one that is stable.
//!
//! ```
//! use cas_core::Expr;
//!
//! let found = cas_integrate::integrate(&"x*cos(x)".parse()?, &Expr::symbol("x"))?;
//! assert_eq!(found.to_string(), "x*sin(x) + cos(x)");
//! # Ok::<(), cas_core::Error>(())
//! ```

mod algebraic;
mod apart;
mod builtins;
mod cache;
mod check;
mod constants;
mod derivation;
mod engine;
mod exponential;
mod field;
mod holes;
mod measure;
mod names;
mod parity;
mod polynomial;
mod real;
mod refute;
mod risch;
mod roots;
mod shape;
mod substitution;
mod task;
mod tidy;
mod trig;

pub use builtins::BUILTINS;
use cas_core::functions::INTEGRAL;
use cas_core::{Error, Expr, Function, Property, Result, budget, decimals};
use cas_rules::{Library, RuleSet, Rules, Step, context, embed};
pub use check::check;
use engine::Mode;
use names::{NAMES, PRIVATE, x};
use task::Task;

/// The built-in packs' names and texts, in order of priority.
pub const PACKS: &[(&str, &str)] = embed!(
    "entry",
    "basic",
    "algebraic",
    "trigonometric",
    "exponential",
    "special",
    "bessel",
    "logarithm",
    "inverse",
    "general",
    "rational",
    "circle",
    "square_roots",
    "elliptic",
    "higher_roots",
    "hypergeometric",
    "tidy",
    "lessons"
);

/// The built-in packs. The user's come first if they have rules for `integrate`.
pub static LIBRARY: Library = Library::open("integration", PACKS, &[BUILTINS], &["integrate"]);

/// An antiderivative by the packs of the context. What cannot be done stays as an `Integral`.
pub fn integrate(integrand: &Expr, variable: &Expr) -> Result<Expr> {
    Integrator::standard().integrate(integrand, variable, None)
}

/// Integration packs, compiled. One integrator serves any number of threads.
pub struct Integrator {
    /// Those of the context, if absent.
    packs: Option<Rules>,
}

impl Integrator {
    /// The integrator with the packs of whichever context is in force.
    pub fn standard() -> &'static Self {
        static STANDARD: Integrator = Integrator { packs: None };
        &STANDARD
    }

    /// An integrator with exactly these packs, each a name and a text. See [`PACKS`].
    pub fn new(packs: &[(&str, &str)]) -> Result<Self> {
        Self::with_operations(packs, [])
    }

    /// Likewise, where the packs may name these functions from outside the table.
    pub fn with_operations(
        packs: &[(&str, &str)],
        operations: impl IntoIterator<Item = Function>,
    ) -> Result<Self> {
        let mut rules = RuleSet::new(builtins::BUILTINS).with_operations(operations);
        rules.load(packs).map(|()| Self { packs: Some(Rules::Loaded(rules.into())) })
    }

    /// The built-in packs with each rule tried by itself, to measure what the net gains.
    pub fn one_to_one() -> Self {
        let mut rules = RuleSet::embedded(PACKS, BUILTINS);
        rules.match_one_to_one();
        Self { packs: Some(Rules::Loaded(rules.into())) }
    }

    /// An antiderivative that holds for all complex values, with parameters in general position. What
    /// cannot be done stays as an `Integral`. The lines of a derivation are added to `steps`; one without a rule's
    /// name continues the step before it.
    pub fn integrate(
        &self,
        integrand: &Expr,
        variable: &Expr,
        steps: Option<&mut Vec<Step>>,
    ) -> Result<Expr> {
        self.run(integrand, variable, steps.map(|steps| (Mode::Teaching, steps)))
    }

    /// Every application of a rule on the way to an antiderivative, for the authors of packs. A step for an integral
    /// shows it and its value.
    pub fn trace(&self, integrand: &Expr, variable: &Expr) -> Result<Vec<Step>> {
        let mut steps = Vec::new();
        self.run(integrand, variable, Some((Mode::Tracing, &mut steps))).map(|_| steps)
    }

    fn run(&self, integrand: &Expr, variable: &Expr, steps: Option<(Mode, &mut Vec<Step>)>) -> Result<Expr> {
        if variable.as_symbol().is_none() {
            return Err(Error::domain(format!("expected a variable, found {variable}")));
        }
        budget::guard(|| {
            let renaming = renaming(integrand, variable);
            let back: Vec<(Expr, Expr)> =
                renaming.iter().map(|(old, new)| (new.clone(), old.clone())).collect();
            let mut task = Task {
                rules: self.packs.clone().unwrap_or_else(|| LIBRARY.rules()),
                entry: if variable.is(Property::Real).is_yes() {
                    NAMES.on_real_line
                } else {
                    NAMES.antiderivative
                },
                mode: steps.as_ref().map_or(Mode::Plain, |steps| steps.0),
                variable: variable.clone(),
                steps: Vec::new(),
            };
            let (done, left) =
                task.as_far_as_possible(&constants::plain(&rename(&decimals::exact(integrand), &renaming)));
            if !left.is_zero() && task::is_proved_nonelementary(&left) {
                let caveat =
                    if shape::is_numeric(&left) { "" } else { " for general values of its parameters" };
                context::hint(format!("{} has no elementary antiderivative{caveat}", rename(&left, &back)));
            }
            for step in &mut task.steps {
                (step.before, step.after) = (rename(&step.before, &back), rename(&step.after, &back));
            }
            steps.into_iter().for_each(|steps| steps.1.append(&mut task.steps));
            let restore = |expr: &Expr| rename(&decimals::fractions_as_exact_as(expr, integrand), &back);
            Ok(match (done.is_zero(), left.is_zero()) {
                (_, true) => restore(&done),
                (true, false) => INTEGRAL.call([integrand, variable]),
                (false, false) => restore(&done) + INTEGRAL.call([&restore(&left), variable]),
            })
        })
    }
}

/// The packs call the variable `x` and keep a few names for themselves.
fn renaming(integrand: &Expr, variable: &Expr) -> Vec<(Expr, Expr)> {
    let reserved = PRIVATE.iter().map(|name| cas_core::Symbol::new(name)).chain(x().as_symbol());
    let clashes = reserved.map(|symbol| (symbol.into(), symbol.private(0).into()));
    let mut pairs: Vec<(Expr, Expr)> =
        clashes.filter(|(old, _)| old != variable && integrand.has(old)).collect();
    pairs.extend((variable != x()).then(|| (variable.clone(), x().clone())));
    pairs
}

fn rename(expr: &Expr, pairs: &[(Expr, Expr)]) -> Expr {
    if pairs.is_empty() {
        expr.clone()
    } else {
        expr.replace(|part| pairs.iter().find(|pair| pair.0 == *part).map(|pair| pair.1.clone()))
    }
}
