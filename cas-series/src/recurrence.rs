//! Linear recurrences.
//!
//! A hypergeometric solution `h` of the homogeneous equation comes from the characteristic polynomial, or from
//! Petkovsek's algorithm (1992). Writing `y = h*u` then lowers the order by one, for the difference of `u`.

use cas_core::decimals::{as_exact_as, exact};
use cas_core::effort::tried;
use cas_core::functions::{PRODUCT, SUM};
use cas_core::parts::{dummy, split_factors};
use cas_core::{Error, Expr, Func, Property, Result, View, budget};
use cas_simplify::polish::{expand, factor, normal, simplify, tidy};
use cas_simplify::univariate::{Quotient, coefficients, polynomial};
use cas_solve::linear::solve_linear;
use cas_solve::polynomial::{Radicals, roots};

use crate::{product, summation};

const HIGHEST_ORDER: i64 = 50;
const HIGHEST_DEGREE: i64 = 60;

/// The sum of `factors[j]*y(n + j)` is `force`.
pub(crate) struct Recurrence {
    pub factors: Vec<Expr>,
    pub force: Expr,
    pub n: Expr,
}

/// The solutions are `particular` plus any combination of `basis`.
pub(crate) struct Solutions {
    pub basis: Vec<Expr>,
    pub particular: Expr,
}

/// The value of `function`, such as `y(n)`, that solves a linear recurrence and the conditions. What they leave
/// open is a constant `C0`, `C1` and so on.
///
/// ```
/// let [equation, y, start] = ["y(n + 1) == 2*y(n) + 1", "y(n)", "y(0) == 0"].map(|text| text.parse().unwrap());
/// assert_eq!(cas_series::rsolve(&equation, &y, &[start])?.to_string(), "2**n - 1");
/// # Ok::<(), cas_core::Error>(())
/// ```
pub fn rsolve(equation: &Expr, function: &Expr, conditions: &[Expr]) -> Result<Expr> {
    let View::Call(head, [variable]) = function.view() else {
        return Err(Error::domain(format!("expected an unknown sequence such as y(n), found {function}")));
    };
    cas_core::require::require_variable(variable)?;
    budget::guard(|| {
        let all = Expr::list(conditions.iter().chain([equation]));
        let n = dummy(&[Property::Integer], &[&all]);
        let recurrence = Recurrence::read(
            &exact(&cas_solve::residual(equation)?).subs(variable, &n),
            Func::Function(head),
            &n,
        )?;
        let places = all.postorder().filter_map(|part| part.args_of(head)?.first()?.as_i64());
        let start = recurrence.regular_from().into_iter().chain(places.min()).max().unwrap_or(0);
        let unsupported =
            || Error::unsupported("this recurrence has no basis of hypergeometric terms and their sums");
        let Solutions { basis, particular } = tried(|| recurrence.solve(start)).ok_or_else(unsupported)?;
        let is_free =
            |name: &String| !all.any(|part| part.as_symbol().is_some_and(|symbol| symbol.name() == name));
        let constants: Vec<Expr> = (0..)
            .map(|k| format!("C{k}"))
            .filter(is_free)
            .take(basis.len())
            .map(|name| Expr::symbol(&name))
            .collect();
        let general =
            |constants: &[Expr]| Expr::sum(constants.iter().zip(&basis).map(|(c, h)| c * h)) + &particular;
        let at = |part: &Expr| Some(worked_out(&general(&constants).subs(&n, part.args_of(head)?.first()?)));
        let given: Vec<Expr> = conditions
            .iter()
            .map(|one| Ok(exact(&cas_solve::residual(one)?).replace(at)))
            .collect::<Result<_>>()?;
        if given.iter().any(Expr::has_infinity) {
            return Err(Error::unsupported(
                "a condition lies at or before a singular point of the recurrence",
            ));
        }
        let values =
            solve_linear(&given, &constants).ok_or_else(|| Error::domain("the conditions must be linear"))?;
        let values = values.ok_or_else(|| Error::domain("no solution meets the conditions"))?;
        let value = general(&values.iter().map(tidy).collect::<Vec<_>>());
        let shortest = [expand(&value), simplify(&value), value]
            .into_iter()
            .min_by_key(Expr::size)
            .unwrap_or_else(Expr::zero);
        as_exact_as(shortest.subs(&n, variable), &all)
    })
}

/// With the sums and products that have become finite.
fn worked_out(expr: &Expr) -> Expr {
    expr.map_bottom_up(|part| match part.view() {
        View::Call(head, [term, range])
            if let [k, low, high] = range.args()
                && [SUM, PRODUCT].contains(&head) =>
        {
            (if head == SUM { summation } else { product })(term, k, low, high).unwrap_or(part)
        }
        _ => part,
    })
}

impl Recurrence {
    fn read(residual: &Expr, head: Func, n: &Expr) -> Result<Self> {
        let calls: Vec<&Expr> = residual.postorder().filter(|part| part.func() == Some(head)).collect();
        let shift = |call: &&Expr| (call.args().len() == 1).then(|| (&call.args()[0] - n).as_i64())?;
        let shifts: Option<Vec<i64>> = calls.iter().map(shift).collect();
        let shifts = shifts.filter(|shifts| !shifts.is_empty());
        let shifts = shifts.ok_or_else(|| {
            Error::unsupported("the sequence must occur at its variable plus whole numbers")
        })?;
        let least = shifts.iter().copied().min().unwrap_or(0);
        let order = shifts
            .iter()
            .map(|shift| shift.saturating_sub(least))
            .max()
            .filter(|order| *order <= HIGHEST_ORDER);
        let order =
            order.ok_or_else(|| Error::limit(format!("the order must be at most {HIGHEST_ORDER}")))?;
        let stem = dummy(&[], &[residual]).as_symbol().expect("a dummy is a symbol");
        let unknown = |j: i64| Expr::from(stem.private(j as u32 + 1));
        let pairs: Vec<_> = calls
            .iter()
            .zip(&shifts)
            .map(|(call, shift)| ((*call).clone(), unknown(shift - least)))
            .collect();
        let plain = residual.subs_all(&pairs).subs(n, &(n - least));
        let factors: Vec<Expr> = (0..=order).map(|j| normal(&plain.diff(&unknown(j)))).collect();
        if factors.iter().any(|factor| (0..=order).any(|j| factor.has(&unknown(j))))
            || factors[0].is_zero()
            || factors[order as usize].is_zero()
        {
            return Err(Error::unsupported("only linear recurrences are solved"));
        }
        let force = -plain.subs_all(&(0..=order).map(|j| (unknown(j), Expr::zero())).collect::<Vec<_>>());
        Ok(Self { factors, force, n: n.clone() })
    }

    /// The first index beyond the whole zeros and poles of the outer factors, and the poles of the force.
    pub(crate) fn regular_from(&self) -> Option<i64> {
        let ends = [&self.factors[0], &self.factors[self.factors.len() - 1]];
        let poles =
            self.force.postorder().map(Expr::base_and_exponent).filter(|(_, power)| power.has_minus_sign());
        let parts = ends
            .into_iter()
            .flat_map(|end| [end.clone(), end.recip()])
            .chain(poles.map(|(base, _)| base.clone()));
        let zeros = parts.filter_map(|part| roots(&part, &self.n, Radicals::IfShort)).flatten();
        zeros.filter_map(|(root, _)| root.as_i64()?.checked_add(1)).max()
    }

    /// The solutions from the index `start` on.
    pub(crate) fn solve(&self, start: i64) -> Option<Solutions> {
        let (n, order) = (&self.n, self.factors.len() - 1);
        if order == 0 {
            return Some(Solutions { basis: Vec::new(), particular: &self.force / &self.factors[0] });
        }
        let is_constant = self.factors.iter().all(|factor| !factor.has(n));
        let t = dummy(&[], &[&Expr::list(&self.factors), n]);
        let characteristic =
            is_constant.then(|| roots(&polynomial(&self.factors, &t), &t, Radicals::IfShort)).flatten();
        if let Some(all) = characteristic
            .as_ref()
            .filter(|_| self.force.is_zero() || !self.force.any(|part| matches!(part.view(), View::Call(..))))
        {
            let basis = all
                .iter()
                .flat_map(|(root, count)| (0..*count).map(move |j| n.pow(j) * root.pow(n)))
                .collect();
            if let Some(particular) = self.by_undetermined_coefficients(all) {
                return Some(Solutions { basis, particular });
            }
        }
        let ratio = match (&characteristic, order) {
            (_, 1) => -&self.factors[0] / &self.factors[1],
            (Some(all), _) => all.first()?.0.clone(),
            _ => self.hypergeometric_ratio()?,
        };
        let k = dummy(&[Property::Integer], &[&ratio, &self.force, n, &t]);
        let up_to_n = |operation: fn(&Expr, &Expr, &Expr, &Expr) -> Result<Expr>, term: &Expr| {
            let value = operation(&term.subs(n, &k), &k, &start.into(), &(n - 1)).ok()?;
            let name = Expr::fresh_symbol("k", &[&value, &self.force, &ratio]);
            Some(value.replace(|part| (*part == k).then(|| name.clone())))
        };
        let term =
            if ratio.has(n) { split_factors(&up_to_n(product, &factor(&ratio))?, n).1 } else { ratio.pow(n) };
        let steps = (0..=order)
            .scan(Expr::one(), |step, j| Some(std::mem::replace(step, &*step * ratio.subs(n, &(n + j)))));
        let scaled: Vec<Expr> = steps.zip(&self.factors).map(|(step, factor)| step * factor).collect();
        let factors: Vec<Expr> = (1..=order).map(|j| normal(&Expr::sum(&scaled[j..]))).collect();
        let lower = Self { factors, force: &self.force / &term, n: n.clone() };
        (lower.regular_from().is_none_or(|first| first <= start)).then_some(())?;
        let Solutions { basis, particular } = budget::deeper(|| lower.solve(start))?;
        let lifted = |difference: &Expr| Some(&term * up_to_n(summation, &simplify(difference))?);
        let basis =
            [Some(term.clone())].into_iter().chain(basis.iter().map(lifted)).collect::<Option<_>>()?;
        Some(Solutions { basis, particular: lifted(&particular)? })
    }

    /// With constant factors, a force `p(n)*r^n` has a solution of the same kind.
    fn by_undetermined_coefficients(&self, characteristic: &[(Expr, u32)]) -> Option<Expr> {
        let n = &self.n;
        let of_term = |term: &Expr| {
            let (powers, rest): (Vec<_>, Vec<_>) =
                term.factors().iter().partition(|factor| factor.base_and_exponent().1.has(n));
            let (power, rest) = (Expr::product(powers), Expr::product(rest));
            let rate = Some(simplify(&(power.subs(n, &(n + 1)) / &power))).filter(|rate| !rate.has(n))?;
            let is_rate = |(root, _): &&(Expr, u32)| cas_simplify::decide::is_zero(&(root - &rate)).is_yes();
            let degree = coefficients(&rest, n)?.len() as i64 - 1
                + i64::from(characteristic.iter().find(is_rate).map_or(0, |root| root.1));
            let factors: Vec<Expr> =
                self.factors.iter().enumerate().map(|(j, factor)| factor * rate.pow(j)).collect();
            Some(polynomial_solution(&factors, &rest, n, degree)? * power)
        };
        if self.force.is_zero() {
            Some(Expr::zero())
        } else {
            expand(&self.force).terms().iter().map(of_term).sum()
        }
    }

    /// The ratio `z*a(n)/b(n)*c(n + 1)/c(n)` of a solution, where `a` divides the first factor and `b` the last.
    fn hypergeometric_ratio(&self) -> Option<Expr> {
        let (n, order) = (&self.n, self.factors.len() - 1);
        let below = self.factors.iter().try_fold(Expr::one(), |all, factor| {
            Quotient::of(factor, n)?;
            cas_simplify::lcm(&all, &cas_simplify::numerator_and_denominator(factor).1).ok()
        })?;
        let whole: Vec<Expr> = self.factors.iter().map(|factor| normal(&(factor * &below))).collect();
        let (firsts, lasts) =
            (monic_divisors(&whole[0], n)?, monic_divisors(&whole[order].subs(n, &(n + 1 - order)), n)?);
        let t = dummy(&[], &[&Expr::list(&whole), n]);
        firsts.iter().flat_map(|a| lasts.iter().map(move |b| (a, b))).find_map(|(a, b)| {
            let shifted =
                |p: &Expr, range: std::ops::Range<usize>| Expr::product(range.map(|j| p.subs(n, &(n + j))));
            let parts: Vec<Expr> =
                (0..=order).map(|j| expand(&(&whole[j] * shifted(a, 0..j) * shifted(b, j..order)))).collect();
            let lists: Vec<Vec<Expr>> =
                parts.iter().map(|part| coefficients(part, n)).collect::<Option<_>>()?;
            let top = lists.iter().map(Vec::len).max()? - 1;
            let leading: Vec<Expr> =
                lists.iter().map(|all| all.get(top).cloned().unwrap_or_else(Expr::zero)).collect();
            roots(&polynomial(&leading, &t), &t, Radicals::IfShort)?
                .into_iter()
                .filter(|(z, _)| !z.is_zero())
                .find_map(|(z, _)| {
                    let factors: Vec<Expr> =
                        parts.iter().enumerate().map(|(j, part)| part * z.pow(j)).collect();
                    let c = polynomial_solution(&factors, &Expr::zero(), n, degree_bound(&factors, n)?)?;
                    Some(normal(&(z * a / b * c.subs(n, &(n + 1)) / c)))
                })
        })
    }
}

fn monic_divisors(p: &Expr, n: &Expr) -> Option<Vec<Expr>> {
    let mut divisors = vec![Expr::one()];
    for (root, count) in roots(p, n, Radicals::IfShort)? {
        divisors = divisors
            .iter()
            .flat_map(|d| (0..=count).map(|j| d * (n - &root).pow(j)).collect::<Vec<_>>())
            .collect();
        budget::spend(1000 * divisors.len() as u64);
    }
    Some(divisors)
}

/// The highest degree of a polynomial solution: a root of the indicial polynomial of the operator in differences.
fn degree_bound(factors: &[Expr], n: &Expr) -> Option<i64> {
    let by_differences = |j: usize| {
        let terms = factors
            .iter()
            .enumerate()
            .skip(j)
            .map(|(i, factor)| factor * cas_core::number_theory::binomial(&i.into(), j as u64));
        coefficients(&expand(&Expr::sum(terms)), n)
    };
    let lists: Vec<Vec<Expr>> = (0..factors.len()).map(by_differences).collect::<Option<_>>()?;
    let excess = |(j, all): (usize, &Vec<Expr>)| {
        all.last().filter(|lead| !lead.is_zero()).map(|_| all.len() as i64 - j as i64)
    };
    let (most, d) = (lists.iter().enumerate().filter_map(excess).max()?, dummy(&[], &[&Expr::list(factors)]));
    let terms = lists.iter().enumerate().filter(|pair| excess(*pair) == Some(most));
    let indicial =
        Expr::sum(terms.map(|(j, all)| &all[all.len() - 1] * Expr::product((0..j).map(|i| &d - i))));
    roots(&indicial, &d, Radicals::IfShort)?
        .iter()
        .filter_map(|(root, _)| root.as_i64())
        .filter(|root| *root >= 0)
        .max()
}

/// A polynomial other than 0, of at most this degree, for which the sum of `factors[j]*p(n + j)` is `force`.
fn polynomial_solution(factors: &[Expr], force: &Expr, n: &Expr, degree: i64) -> Option<Expr> {
    let stem =
        dummy(&[], &[&Expr::list(factors), force, n]).as_symbol().filter(|_| degree <= HIGHEST_DEGREE)?;
    let unknowns: Vec<Expr> = (0..=degree as u32).map(|j| stem.private(j + 1).into()).collect();
    let general = polynomial(&unknowns, n);
    let left = Expr::sum(factors.iter().enumerate().map(|(j, factor)| factor * general.subs(n, &(n + j))));
    let values = solve_linear(&coefficients(&(left - force), n)?, &unknowns)??;
    let chosen = unknowns
        .iter()
        .zip(&values)
        .find(|(unknown, value)| unknown == value && force.is_zero())
        .map(|pair| pair.0);
    let free: Vec<_> = unknowns
        .iter()
        .map(|unknown| (unknown.clone(), usize::from(Some(unknown) == chosen).into()))
        .collect();
    Some(polynomial(&values.iter().map(|value| value.subs_all(&free)).collect::<Vec<_>>(), n))
        .filter(|p| !p.is_zero())
}
