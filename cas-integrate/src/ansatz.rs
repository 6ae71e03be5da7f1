//! The Risch-Norman method: guess the form of the antiderivative and solve for its coefficients.
//!
//! The exponentials, logarithms and circular functions of the integrand become unknowns, on which the
//! derivative acts as a vector field. The guess is a polynomial in them over a denominator read from the
//! integrand, plus logarithms of that denominator's factors. A solution is always right; none proves nothing.

use std::collections::BTreeMap;
use std::rc::Rc;

use cas_core::{Expr, Symbol, View};
use cas_poly::Poly;

use crate::field::{Element, Field, Prime};
use crate::names::{varies, x};
use crate::trig::Ratio;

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
            let [sine, cosine] = crate::trig::sine_and_cosine(ratio.hyperbolic, angle);
            let sine = self.with_slope(&sine)?;
            let root = (if ratio.hyperbolic { sine.pow(2) } else { -sine.pow(2) } + 1).sqrt();
            self.cosines.push((root.clone(), cosine));
            return Some(ratio.at(&sine, &root));
        }
        match expr.view() {
            _ if !varies(expr) => Some(expr.clone()),
            View::Pow(base, exponent) if exponent.is_integer() => Some(self.rewrite(base)?.pow(exponent)),
            View::Pow(base, exponent) if varies(exponent) => {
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
                exponent.terms().iter().map(power).product()
            }
            View::Add(parts) | View::Mul(parts) => Some(
                expr.with_args(&parts.iter().map(|part| self.rewrite(part)).collect::<Option<Vec<_>>>()?),
            ),
            View::Pow(..) => None,
            _ => self.with_slope(expr),
        }
    }

    fn derivative(&self, expr: &Expr) -> Expr {
        self.symbols.iter().zip(&self.slopes).map(|(symbol, slope)| expr.diff(symbol) * slope).sum()
    }

    fn is_constant(&self, expr: &Expr) -> bool {
        self.symbols.iter().all(|symbol| !expr.has(symbol))
    }

    fn restore(&self, expr: &Expr) -> Expr {
        let plain = self.cosines.iter().fold(expr.clone(), |expr, (root, cosine)| {
            crate::substitution::replace_powers(&expr, root, cosine)
        });
        plain
            .replace(|part| Some(self.values[self.symbols.iter().position(|symbol| symbol == part)?].clone()))
    }
}

pub(crate) fn risch_norman(integrand: &Expr) -> Option<Expr> {
    let mut tower = Tower::default();
    tower.unknown(x())?;
    let function = tower.rewrite(integrand)?;
    let field = Field::new(&[&function]);
    let target = field.read(&function).factored();
    let slopes: Vec<Element> = tower.slopes.iter().map(|slope| field.read(slope)).collect();
    let unknowns: Vec<usize> =
        (0..field.generator_count()).filter(|index| !tower.is_constant(&field.generator(*index))).collect();
    let (guesses, logarithms) = guesses(&tower, &field, &target, &unknowns)?;
    let of_logarithm = |argument: &Expr| field.read(&tower.derivative(argument)) / field.read(argument);
    let of_guess = |guess: &Expr| {
        let parts =
            tower.symbols.iter().zip(&slopes).map(|(symbol, slope)| field.read(&guess.diff(symbol)) * slope);
        Element::sum(&parts.collect::<Vec<_>>())
    };
    let columns: Vec<Element> =
        guesses.iter().map(of_guess).chain(logarithms.iter().map(of_logarithm)).chain([target]).collect();
    let solution = solve(equations(&field, &columns, &unknowns), columns.len() - 1)?;
    let parts = guesses
        .into_iter()
        .chain(logarithms.iter().map(|argument| cas_core::functions::LOG.call([argument])));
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
) -> Option<(Vec<Expr>, Vec<Expr>)> {
    let (mut denominator, mut logarithms) = (Element::one(), Vec::new());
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
        denominator *= factor.pow(-exponent - i32::from(!is_special));
        logarithms.extend((!is_special || matches!(prime, Prime::Sum(_))).then_some(spelled));
    }
    let degree = |element: &Element, index: usize| -> i64 {
        element
            .powers()
            .iter()
            .map(|(prime, exponent)| i64::from(prime.to_poly().degree(index)) * i64::from(*exponent))
            .sum()
    };
    let mut guesses = vec![field.render(&denominator).recip()];
    for &index in unknowns {
        let generator = field.generator(index);
        let is_exponential = |place: usize| !(&tower.slopes[place] / &generator).has(&generator);
        let highest = match tower.symbols.iter().position(|symbol| *symbol == generator) {
            Some(place) => {
                degree(target, index).max(0) + degree(&denominator, index) + i64::from(!is_exponential(place))
            }
            None => 1,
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
