//! The harness that tests every rule of a pack by itself.
//!
//! A rule's wildcards get random values until it applies. A rule whose conditions are too narrow for that
//! names a subject in a comment, `# e.g. SUBJECT`. A judge then compares each subject with its result.

use cas_core::pattern::WildcardKind;
use cas_core::sample::Sample;
use cas_core::{Assumptions, Constant, Expr, Func, Property, Symbol, Truth, budget};
use fastrand::Rng;

use crate::{Library, PlainHost, Rule, RuleSet};

/// The tests of some rules.
pub struct Harness<'a> {
    rules: &'a RuleSet,
    examples: Vec<Expr>,
    instances: usize,
    tries: usize,
}

/// Reads an expression in which `p` is positive, `m` negative, `r` real, `k` an integer, `e` even and `o` odd.
///
/// # Panics
/// If the text is not an expression.
pub fn declared(text: &str) -> Expr {
    use Property::{Even, Integer, Negative, Odd, Positive, Real};
    let pairs = [("p", Positive), ("m", Negative), ("r", Real), ("k", Integer), ("e", Even), ("o", Odd)].map(
        |(name, property)| {
            (Expr::symbol(name), Symbol::new(name).assuming(Assumptions::from(property)).into())
        },
    );
    text.parse::<Expr>().unwrap_or_else(|fault| panic!("{text}: {fault}")).subs_all(&pairs)
}

/// Whether two expressions agree at sampled points, the branch cuts among them. Unknown if none has a value.
pub fn same_value(a: &Expr, b: &Expr) -> Truth {
    let at = |sample: Sample| {
        let value =
            |side: &Expr| budget::attempt(300_000, || side.evaluate_at(|symbol| sample.double(symbol)))?;
        let (left, right) = (value(a)?, value(b)?);
        Some((left - right).norm() <= 1e-10 * left.norm() + 1e-20)
    };
    let samples = [Sample::complex(0), Sample::complex(1), Sample::complex(2), Sample::real(1)];
    samples
        .into_iter()
        .filter_map(at)
        .map(Truth::from)
        .reduce(|all, next| all & next)
        .unwrap_or(Truth::Unknown)
}

impl Library {
    /// All the rules of the library as one set, for a [`Harness`].
    pub fn whole(&self) -> RuleSet {
        RuleSet::embedded(self.packs, &self.builtins())
    }
}

impl<'a> Harness<'a> {
    /// A rule with a wrong or missing condition shows it in a good share of its instances.
    const INSTANCES: usize = 12;

    /// A harness for `rules`, with the examples in the texts of `packs`.
    pub fn new(rules: &'a RuleSet, packs: &[(&str, &str)]) -> Self {
        let lines = packs.iter().flat_map(|(_, text)| text.lines());
        let examples = lines.filter_map(|line| line.strip_prefix("# e.g. ")).map(declared).collect();
        Self { rules, examples, instances: Self::INSTANCES, tries: 100_000 }
    }

    /// Takes these examples instead, for packs in which the letters of [`declared`] have a meaning of their own.
    #[must_use]
    pub fn examples(self, examples: Vec<Expr>) -> Self {
        Self { examples, ..self }
    }

    /// Judges so many instances of each rule, and looks for them among so many subjects.
    #[must_use]
    pub fn effort(self, instances: usize, tries: usize) -> Self {
        Self { instances, tries, ..self }
    }

    /// What is wrong with the rules: each needs an explanation, must not be shadowed, and must have an instance
    /// that `judge` confirms and none that it refutes. `values` gives the list that a rule's wildcards draw from.
    pub fn faults(
        &self,
        values: impl Fn(&Rule) -> Expr,
        mut judge: impl FnMut(&Expr, &Expr) -> Truth,
    ) -> Vec<String> {
        let mut faults = self.rules.warnings(&[]);
        for (matcher, rule) in self.rules.with_matchers() {
            if !rule.explanation().ends_with('.') {
                faults.push(format!("{} has no explanation", rule.name()));
            }
            let (values, mut rng, mut confirmed) = (values(rule), Rng::with_seed(1), 0);
            let mut seen = Vec::new();
            let random = (0..self.tries).map(|_| instance(rule.left(), values.args(), &mut rng));
            for (attempt, before) in self.examples.iter().cloned().chain(random).enumerate() {
                let is_fit = !seen.contains(&before)
                    && (!before.has_infinity()
                        || rule.left().has_infinity()
                        || attempt < self.examples.len());
                let apply = || self.rules.apply_one(matcher, rule, &before, &mut PlainHost::default());
                if let Some(after) = is_fit.then(|| budget::attempt(10_000_000, apply)).flatten().flatten() {
                    match judge(&before, &after) {
                        Truth::Yes => confirmed += 1,
                        Truth::No => faults.push(format!("{}: {before} is not {after}", rule.name())),
                        Truth::Unknown => {}
                    }
                    seen.push(before);
                }
                let is_enough = confirmed >= self.instances
                    || confirmed > 0 && attempt > self.examples.len() + self.tries / 100;
                if is_enough || seen.len() > 20 * self.instances {
                    break;
                }
            }
            faults.extend((confirmed == 0).then(|| format!("{}: no instance was confirmed", rule.name())));
        }
        faults
    }
}

/// The left side with values for its wildcards. Conditions often relate these, so many values are made from
/// earlier ones.
fn instance(left: &Expr, values: &[Expr], rng: &mut Rng) -> Expr {
    let left = left.map_bottom_up(|part| match part.func() {
        Some(Func::Function(form)) if form.name() == "either" => {
            part.args()[rng.usize(..part.args().len())].clone()
        }
        _ => part,
    });
    let are_numbers = values.iter().any(Expr::is_number);
    let mut pairs: Vec<(Expr, Expr)> = Vec::new();
    let mut symbols: Vec<Expr> = left.free_symbols().into_iter().map(Expr::from).collect();
    rng.shuffle(&mut symbols);
    for symbol in symbols {
        let Some((name, kind)) = symbol.as_wildcard() else { continue };
        let fresh = values[rng.usize(..values.len())].clone();
        let mut earlier =
            || pairs.get(rng.usize(..=pairs.len())).map_or(fresh.clone(), |pair| pair.1.clone());
        let (a, b) = (earlier(), earlier());
        let value = match rng.usize(..12) {
            _ if !are_numbers => fresh,
            0..=3 | 6..=8 if kind == WildcardKind::Optional => [1, -1, 2][rng.usize(..3)].into(),
            2 | 3 if name.starts_with("rest") => {
                a * [Expr::one(), (-1).into(), Expr::fraction(-1, 2), b.clone(), -b][rng.usize(..5)].clone()
            }
            4 => -a,
            8 => values[0].clone(),
            7 if pairs.len() > 1 => &a + Expr::fraction(rng.i64(-2..=2), 3),
            6 if !a.is_number() && !b.is_number() => a + b,
            5 => [a.clone(), &a + 1, &a - 1, &a + b, a * Constant::I][rng.usize(..5)].clone(),
            _ => fresh,
        };
        pairs.push((symbol, value));
    }
    left.subs_all(&pairs)
}
