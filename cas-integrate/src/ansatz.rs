//! The Risch-Norman method: guess the form of the antiderivative and solve for its coefficients.
//!
//! The exponentials, logarithms and circular functions of the integrand become unknowns, on which the
//! derivative acts as a vector field. The guess is a polynomial in them over a denominator read from the
//! integrand, plus logarithms of that denominator's factors and exponential integrals. Finding none
//! proves nothing.

use std::collections::BTreeMap;
use std::rc::Rc;

use cas_core::functions::{DERIVED, EI, LOG, TAN, TANH};
use cas_core::{Constant, Expr, Property, Symbol, Truth, View};
use cas_poly::Poly;

use crate::field::{Element, Field, Prime};
use crate::names::{varies, x};
use crate::polynomial::multiply_out;
use crate::substitution::{replace, replace_powers};
use crate::trig::{Ratio, has_ratio};

const MOST_UNKNOWNS: usize = 5;
const MOST_MONOMIALS: usize = 200;

/// The functions of `x` that the integrand is a rational function of.
#[derive(Default)]
struct Tower {
    /// What each unknown stands for.
    values: Vec<Expr>,
    symbols: Vec<Expr>,
    slopes: Vec<Expr>,
    /// Each cosine is the square root that goes with its sine.
    cosines: Vec<(Expr, Expr)>,
    /// Whether only tangents and cotangents occur, which need no square root.
    in_tangents: bool,
}

impl Tower {
    /// The symbol for `value`, and its place if it is new.
    fn unknown(&mut self, value: &Expr) -> Option<(Expr, Option<usize>)> {
        if let Some(place) = self.values.iter().position(|known| known == value) {
            return Some((self.symbols[place].clone(), None));
        }
        let place = Some(self.values.len()).filter(|place| *place < MOST_UNKNOWNS)?;
        let symbol =
            if value == x() { value.clone() } else { Symbol::new("u").private(place as u32 + 1).into() };
        self.values.push(value.clone());
        self.symbols.push(symbol.clone());
        self.slopes.push(Expr::one());
        Some((symbol, Some(place)))
    }

    fn with_slope(&mut self, value: &Expr) -> Option<Expr> {
        let (symbol, new) = self.unknown(value)?;
        if let Some(place) = new {
            self.slopes[place] = self.rewrite(&value.diff(x()))?;
        }
        Some(symbol)
    }

    fn rewrite(&mut self, expr: &Expr) -> Option<Expr> {
        if let Some((ratio, angle)) = Ratio::call(expr) {
            if self.in_tangents {
                let tangent = if ratio.hyperbolic { TANH } else { TAN }.call([angle]);
                return Some(self.with_slope(&tangent)?.pow(ratio.powers.0));
            }
            let [sine, cosine] = crate::trig::sine_and_cosine(ratio.hyperbolic, angle);
            let sine = self.with_slope(&sine)?;
            let root = (if ratio.hyperbolic { sine.pow(2) } else { -sine.pow(2) } + 1).sqrt();
            self.cosines.push((root.clone(), cosine));
            return Some(ratio.at(&sine, &root));
        }
        match expr.view() {
            _ if !varies(expr) => Some(expr.clone()),
            // A root of a cosine, itself a root here, would lose its branch.
            View::Pow(base, exponent)
                if exponent.is_integer() || exponent.is_number() && !has_ratio(base) =>
            {
                Some(self.rewrite(base)?.pow(exponent))
            }
            View::Pow(base, exponent) if exponent.is_number() => {
                let (whole, order) =
                    (exponent.as_rational()?.floor(), exponent.as_rational()?.denominator().clone());
                let root = self.with_slope(&base.pow(Expr::from(order.clone()).recip()))?;
                Some(self.rewrite(base)?.pow(whole.clone()) * root.pow((exponent - whole) * order))
            }
            View::Pow(base, exponent) => {
                let power = |term: &Expr| {
                    let (multiple, rest) = term.coefficient_and_rest();
                    let unit = base.pow(rest / multiple.denominator().clone());
                    let unknown = if varies(&unit) && matches!(unit.view(), View::Pow(..)) {
                        self.with_slope(&unit)
                    } else {
                        self.rewrite(&unit)
                    };
                    Some(unknown?.pow(multiple.numerator().clone()))
                };
                multiply_out(exponent, &|_| true).terms().iter().map(power).product()
            }
            View::Add(parts) | View::Mul(parts) => Some(
                expr.with_args(&parts.iter().map(|part| self.rewrite(part)).collect::<Option<Vec<_>>>()?),
            ),
            View::Call(function, [argument]) if function == LOG && argument.is_product() => {
                let (positive, others): (Vec<&Expr>, Vec<&Expr>) =
                    argument.factors().iter().partition(|factor| factor.is(Property::Positive).is_yes());
                let logarithms: Expr = positive.into_iter().map(|factor| LOG.call([factor])).sum();
                Some(logarithms + self.with_slope(&LOG.call([Expr::product(others)]))?)
            }
            // An unknown function has no end of derivatives, so they stay as they are written.
            View::Call(function, _) if function == DERIVED || function.is_undefined() => Some(expr.clone()),
            _ => self.with_slope(expr),
        }
    }

    /// `Ei(v)` for each `exp(v)`, `Ei(log(u))` for each `log(u)` and `log(cos(u))` for each `tan(u)`, with their
    /// derivatives in the unknowns.
    fn known_integrals(&mut self) -> Vec<(Expr, Expr)> {
        let values = self.values.clone();
        let with_slope = |value: Expr| {
            let integral = match value.view() {
                View::Pow(base, exponent) if base.as_constant() == Some(Constant::E) => EI.call([exponent]),
                View::Call(function, _) if function == LOG => EI.call([&value]),
                _ => {
                    let (ratio, angle) = Ratio::call(&value).filter(|_| self.in_tangents)?;
                    let [_, cosine] = crate::trig::sine_and_cosine(ratio.hyperbolic, angle);
                    let slope = &value * angle.diff(x()) * if ratio.hyperbolic { 1 } else { -1 };
                    return Some((LOG.call([cosine]), self.rewrite(&slope)?));
                }
            };
            Some((integral.clone(), self.rewrite(&integral.diff(x()))?))
        };
        values.into_iter().filter_map(with_slope).collect()
    }

    fn derivative(&self, expr: &Expr) -> Expr {
        self.symbols.iter().zip(&self.slopes).map(|(symbol, slope)| expr.diff(symbol) * slope).sum()
    }

    fn is_constant(&self, expr: &Expr) -> bool {
        self.symbols.iter().all(|symbol| !expr.has(symbol))
    }

    fn restore(&self, expr: &Expr) -> Expr {
        let plain = self.cosines.iter().fold(expr.clone(), |expr, (root, cosine)| {
            let squares = [root.pow(2), cosine.pow(2), -root.pow(2), -cosine.pow(2)];
            replace(&replace_powers(&expr, root, cosine), &squares)
        });
        plain
            .replace(|part| Some(self.values[self.symbols.iter().position(|symbol| symbol == part)?].clone()))
    }
}

pub(crate) fn risch_norman(integrand: &Expr) -> Option<Expr> {
    let answer =
        by_guess(integrand, false).or_else(|| has_ratio(integrand).then(|| by_guess(integrand, true))?)?;
    (crate::check(integrand, &answer, x()) != Truth::No).then_some(answer)
}

/// With `over_cosines`, a cosine below the fraction bar keeps its power, which makes the guess larger.
fn by_guess(integrand: &Expr, over_cosines: bool) -> Option<Expr> {
    let needs_root =
        |part: &Expr| Ratio::call(part).is_some_and(|(ratio, _)| ratio.powers.0 != -ratio.powers.1);
    let mut tower = Tower { in_tangents: !integrand.any(needs_root), ..Tower::default() };
    tower.unknown(x())?;
    let function = tower.rewrite(integrand)?;
    let integrals = tower.known_integrals();
    let field = Field::new(&[&function]);
    let target = field.read(&function).factored();
    let slopes: Vec<Element> = tower.slopes.iter().map(|slope| field.read(slope)).collect();
    let unknowns = || -> Vec<usize> {
        (0..field.generator_count()).filter(|index| !tower.is_constant(&field.generator(*index))).collect()
    };
    let (guesses, logarithms) = guesses(&tower, &field, &target, &unknowns(), over_cosines)?;
    let of_logarithm = |argument: &Expr| field.read(&tower.derivative(argument)) / field.read(argument);
    let of_guess = |guess: &Expr| {
        let parts =
            tower.symbols.iter().zip(&slopes).map(|(symbol, slope)| field.read(&guess.diff(symbol)) * slope);
        Element::sum(&parts.collect::<Vec<_>>())
    };
    let columns = guesses.iter().map(of_guess).chain(logarithms.iter().map(of_logarithm));
    let columns: Vec<Element> =
        columns.chain(integrals.iter().map(|(_, slope)| field.read(slope))).chain([target]).collect();
    let solution = solve(equations(&field, &columns, &unknowns()), columns.len() - 1)?;
    let parts = guesses.into_iter().chain(logarithms.iter().map(|argument| LOG.call([argument])));
    let parts = parts.chain(integrals.into_iter().map(|(integral, _)| integral));
    Some(
        tower
            .restore(&parts.zip(solution).map(|(part, coefficient)| part * field.render(&coefficient)).sum()),
    )
}

/// The rational terms of the guess, and the arguments of its logarithms.
fn guesses(
    tower: &Tower,
    field: &Rc<Field>,
    target: &Element,
    unknowns: &[usize],
    over_cosines: bool,
) -> Option<(Vec<Expr>, Vec<Expr>)> {
    let (mut denominator, mut logarithms) = (Element::one(), Vec::new());
    let squares: Vec<Element> =
        tower.cosines.iter().map(|(root, _)| field.read(&root.pow(2)).factored()).collect();
    let is_under_cosine =
        |prime: &Prime| squares.iter().flat_map(Element::powers).any(|(own, _)| own == prime);
    for (prime, exponent) in target
        .powers()
        .iter()
        .filter(|(prime, exponent)| *exponent < 0 && unknowns.iter().any(|index| prime.has(*index)))
    {
        let factor = Element::power_of(prime.clone(), 1, field.handle());
        let spelled = field.render(&factor);
        // A factor that divides its own derivative, as an exponential does, keeps its whole power.
        let rate = (field.read(&tower.derivative(&spelled)) / &factor).factored();
        let is_special = rate.powers().iter().all(|(other, exponent)| other != prime || *exponent > 0);
        let keeps_power = is_special || over_cosines && is_under_cosine(prime);
        denominator *= factor.pow(-exponent - i32::from(!keeps_power));
        logarithms.extend((!is_special || matches!(prime, Prime::Sum(_))).then_some(spelled));
    }
    let degree = |element: &Element, index: usize| -> i64 {
        element
            .powers()
            .iter()
            .map(|(prime, exponent)| i64::from(prime.to_poly().degree(index)) * i64::from(*exponent))
            .sum()
    };
    if over_cosines && !denominator.powers().iter().any(|(prime, _)| is_under_cosine(prime)) {
        return None;
    }
    let mut guesses = vec![field.render(&denominator).recip()];
    for &index in unknowns {
        let generator = field.generator(index);
        let is_exponential = |place: usize| !(&tower.slopes[place] / &generator).has(&generator);
        let highest = match tower.symbols.iter().position(|symbol| *symbol == generator) {
            Some(place) => {
                degree(target, index).max(0) + degree(&denominator, index) + i64::from(!is_exponential(place))
            }
            None => degree(target, index).max(1) + degree(&denominator, index),
        };
        guesses = (0..=highest)
            .flat_map(|power| guesses.iter().map(|guess| guess * generator.pow(power)).collect::<Vec<_>>())
            .collect();
        if guesses.len() > MOST_MONOMIALS {
            return None;
        }
    }
    Some((guesses, logarithms))
}

/// A sparse equation: the coefficient in each column.
type Row = BTreeMap<usize, Element>;

/// One equation for each monomial in the unknowns, once the columns are over a common denominator.
fn equations(field: &Rc<Field>, columns: &[Element], unknowns: &[usize]) -> Vec<Row> {
    let common = Element::common_factor(columns).formal_inverse();
    let mut rows: BTreeMap<Vec<u32>, Row> = BTreeMap::new();
    for (place, column) in columns.iter().enumerate() {
        let element = (column * &common).multiplied_out();
        let (varying, constant) = element.split(|prime| unknowns.iter().any(|index| prime.has(*index)));
        for term in varying.terms() {
            let parameters = term.powers().filter(|(index, _)| !unknowns.contains(index));
            let coefficient =
                Element::from_poly(Poly::monomial(term.coefficient().clone(), parameters), field.handle());
            let row = rows.entry(unknowns.iter().map(|index| term.exponent(*index)).collect()).or_default();
            *row.entry(place).or_default() += coefficient * &constant;
        }
    }
    rows.into_values().collect()
}

/// Gaussian elimination; the column `count` is the right side, and free unknowns are 0.
fn solve(mut rows: Vec<Row>, count: usize) -> Option<Vec<Element>> {
    rows.sort_by_key(Row::len);
    let mut pivots: BTreeMap<usize, Row> = BTreeMap::new();
    for mut row in rows {
        while let Some((column, lead)) = row.pop_first() {
            match pivots.get(&column) {
                _ if lead.is_zero() => {}
                _ if column == count => return None,
                Some(pivot) => {
                    pivot.iter().for_each(|(place, entry)| *row.entry(*place).or_default() -= entry * &lead)
                }
                None => {
                    let scale = lead.recip();
                    pivots.insert(
                        column,
                        row.into_iter().map(|(place, entry)| (place, entry * &scale)).collect(),
                    );
                    break;
                }
            }
        }
    }
    let mut solution = vec![Element::zero(); count];
    for (column, row) in pivots.into_iter().rev() {
        let part = |(place, entry): (usize, Element)| {
            if place == count { entry } else { -&entry * &solution[place] }
        };
        solution[column] = Element::sum(&row.into_iter().map(part).collect::<Vec<_>>());
    }
    Some(solution)
}
