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
mod ansatz;
mod builtins;
mod cache;
mod check;
mod decimals;
mod engine;
mod exponential;
mod field;
mod measure;
mod names;
mod parity;
mod polynomial;
mod roots;
mod shape;
mod substitution;
mod tidy;
mod trig;

pub use builtins::BUILTINS;
use cas_core::functions::INTEGRAL;
use cas_core::{Error, Expr, Function, Property, Result, budget};
use cas_rules::{Library, RuleSet, Rules, Step, context, embed};
pub use check::check;
use engine::Engine;
use names::{NAMES, PRIVATE, split_constant, x};

/// The work after which an integrand is given up, and more for each of its nodes. It is counted in steps,
/// not in seconds, so that the outcome is the same on every machine.
const STEPS: u64 = 1_000_000;
const STEPS_PER_NODE: u64 = 2_000;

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
    "tidy"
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
    /// cannot be done stays as an `Integral`. Every rule that took part is added to `steps`; those without an
    /// explanation are of no interest to a reader.
    pub fn integrate(
        &self,
        integrand: &Expr,
        variable: &Expr,
        steps: Option<&mut Vec<Step>>,
    ) -> Result<Expr> {
        if variable.as_symbol().is_none() {
            return Err(Error::domain(format!("expected a variable, found {variable}")));
        }
        budget::guard(|| {
            let renaming = renaming(integrand, variable);
            let back: Vec<(Expr, Expr)> =
                renaming.iter().map(|(old, new)| (new.clone(), old.clone())).collect();
            let mut found = Vec::new();
            let renamed = rename(&decimals::exact(integrand), &renaming);
            let entry =
                if variable.is(Property::Real).is_yes() { NAMES.on_real_line } else { NAMES.antiderivative };
            let (done, left) =
                self.as_far_as_possible(entry, &renamed, steps.is_some().then_some(&mut found));
            for step in &mut found {
                (step.before, step.after) = (rename(&step.before, &back), rename(&step.after, &back));
            }
            steps.into_iter().for_each(|steps| steps.append(&mut found));
            let restore = |expr: &Expr| rename(&decimals::like(integrand, expr), &back);
            Ok(match (done.is_zero(), left.is_zero()) {
                (_, true) => restore(&done),
                (true, false) => INTEGRAL.call([integrand, variable]),
                (false, false) => restore(&done) + INTEGRAL.call([&restore(&left), variable]),
            })
        })
    }

    /// An antiderivative of some of the terms, and the terms that are left.
    fn as_far_as_possible(
        &self,
        entry: Function,
        integrand: &Expr,
        mut steps: Option<&mut Vec<Step>>,
    ) -> (Expr, Expr) {
        let mut antiderivative =
            |part: &Expr| context::with_caches(|| self.antiderivative(entry, part, steps.as_deref_mut()));
        if let Some(whole) = antiderivative(integrand) {
            return (whole, Expr::zero());
        }
        let (constant, sum) = split_constant(integrand);
        if !sum.is_sum() || constant.has_infinity() {
            return (Expr::zero(), integrand.clone());
        }
        let (mut done, mut left) = (Vec::new(), Vec::new());
        for term in sum.terms() {
            match antiderivative(term) {
                Some(antiderivative) => done.push(antiderivative),
                None => left.push(term),
            }
        }
        (&constant * Expr::sum(done), constant * Expr::sum(left))
    }

    fn antiderivative(
        &self,
        entry: Function,
        integrand: &Expr,
        steps: Option<&mut Vec<Step>>,
    ) -> Option<Expr> {
        let is_private = |part: &Expr| {
            [NAMES.formal, NAMES.pending, NAMES.either].iter().any(|head| part.args_of(*head).is_some())
                || part.as_symbol().is_some_and(|symbol| {
                    PRIVATE.contains(&symbol.name())
                        && *part == Expr::symbol(symbol.name())
                        && *part != NAMES.root
                })
        };
        let is_ordered = |part: &Expr| !part.is_commutative();
        if integrand.has_infinity() || is_ordered(integrand) || integrand.any(is_private) {
            return None;
        }
        let rules = self.packs.clone().unwrap_or_else(|| LIBRARY.rules());
        let mut engine = Engine::new(&rules, steps.is_some());
        let allowed = STEPS + STEPS_PER_NODE * integrand.size().min(1 << 20) as u64;
        let found = budget::attempt(allowed, || engine.run(&entry.call([integrand])))??;
        let tidy = budget::attempt(allowed, || engine.tidy(&found, integrand, true))
            .filter(|tidy| !tidy.has_infinity());
        steps.into_iter().for_each(|steps| steps.extend(engine.steps.take().into_iter().flatten().flatten()));
        let result = Some(tidy.unwrap_or(found))
            .filter(|result| !result.any(is_private) && polynomial::has_sound_divisors(result))?;
        Some(if result.has(&NAMES.root) {
            rename(&result, &[(NAMES.root.clone(), Expr::fresh_symbol("t", &[&result]))])
        } else {
            result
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
