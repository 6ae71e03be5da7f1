//! Boolean normal forms, and short forms from the truth table, after Quine and McCluskey.

use std::collections::BTreeSet;

use cas_core::functions::{AND, EQUIVALENT, IMPLIES, NOT, OR, XOR};
use cas_core::{Constant, Expr, Func, Result, budget};
use cas_rules::Step;

use crate::derivation::Derivation;
use crate::packs;

/// With more conditions than this, the truth table is not drawn up.
const MOST_ATOMS: usize = 10;

/// Negation normal form: `And` and `Or` of conditions and their negations.
pub fn to_nnf(expr: &Expr, steps: Option<&mut Vec<Step>>) -> Result<Expr> {
    Derivation::run(expr, steps, |derivation| derivation.rewrite(&packs::TO_NNF))
}

/// Disjunctive normal form: an `Or` of `And`s.
pub fn to_dnf(expr: &Expr, steps: Option<&mut Vec<Step>>) -> Result<Expr> {
    Derivation::run(expr, steps, |derivation| derivation.rewrite(&packs::TO_NNF)?.rewrite(&packs::TO_DNF))
}

/// Conjunctive normal form: an `And` of `Or`s.
pub fn to_cnf(expr: &Expr, steps: Option<&mut Vec<Step>>) -> Result<Expr> {
    Derivation::run(expr, steps, |derivation| derivation.rewrite(&packs::TO_NNF)?.rewrite(&packs::TO_CNF))
}

/// Algebraic normal form: an `Xor` of `And`s without negations. Equal functions of symbols have equal forms.
///
/// ```
/// let form = cas_simplify::to_anf(&"p | q".parse()?, None)?;
/// assert_eq!(form, "Xor(p, q, p & q)".parse()?);
/// # Ok::<(), cas_core::Error>(())
/// ```
pub fn to_anf(expr: &Expr, steps: Option<&mut Vec<Step>>) -> Result<Expr> {
    Derivation::run(expr, steps, |derivation| derivation.rewrite(&packs::TO_ANF))
}

/// The shortest of the condition itself and its reduced disjunctive and conjunctive forms.
pub fn simplify_logic(expr: &Expr, steps: Option<&mut Vec<Step>>) -> Result<Expr> {
    Derivation::run(expr, steps, shortest)
}

pub(crate) fn is_connective(expr: &Expr) -> bool {
    matches!(expr.func(), Some(Func::Function(f)) if [AND, OR, NOT, XOR, IMPLIES, EQUIVALENT].contains(&f))
}

pub(crate) fn shortest(derivation: Derivation) -> Result<Derivation> {
    let expr = &derivation.expr;
    let mut atoms = BTreeSet::new();
    _ = expr.replace(|part| {
        (!is_connective(part)).then(|| {
            if !matches!(part.as_constant(), Some(Constant::True | Constant::False))
                && !atoms.contains(&NOT.call([part]))
            {
                atoms.insert(part.clone());
            }
            part.clone()
        })
    });
    let atoms = Vec::from_iter(atoms);
    if atoms.len() > MOST_ATOMS || !is_connective(expr) {
        let normal = derivation.clone().rewrite(&packs::TO_NNF)?;
        return Ok(if normal.expr.size() < expr.size() { normal } else { derivation });
    }
    let negations: Vec<_> = atoms.iter().map(|atom| NOT.call([atom])).collect();
    let holds = |row: u32| {
        let value_of = |part: &Expr| {
            let place =
                |list: &[Expr]| list.iter().position(|atom| atom == part).map(|bit| row >> bit & 1 == 1);
            place(&atoms).or_else(|| place(&negations).map(|value| !value)).map(Expr::from)
        };
        expr.replace(value_of) == true.into()
    };
    let (ones, zeros): (Vec<_>, Vec<_>) = (0..1u32 << atoms.len()).partition(|&row| holds(row));
    let literals = |cube: &Cube, flip: bool| -> Vec<_> {
        let fixed = (0..atoms.len()).filter(|bit| cube.free >> bit & 1 == 0);
        fixed
            .map(|bit| if (cube.bits >> bit & 1 == 1) != flip { &atoms[bit] } else { &negations[bit] })
            .collect()
    };
    let disjunctive = OR.call(cover(&ones, atoms.len()).iter().map(|cube| AND.call(literals(cube, false))));
    let conjunctive = AND.call(cover(&zeros, atoms.len()).iter().map(|cube| OR.call(literals(cube, true))));
    let best = [disjunctive, conjunctive, expr.clone()]
        .into_iter()
        .min_by_key(Expr::size)
        .unwrap_or_else(|| expr.clone());
    Ok(derivation.step("truth_table", "Cover the truth table with prime implicants.", best))
}

/// The rows that agree with `bits` except in the `free` places.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cube {
    free: u32,
    bits: u32,
}

impl Cube {
    fn holds(self, row: u32) -> bool {
        row & !self.free == self.bits
    }
}

/// Prime implicants that together hold exactly `rows`, none of which can be left out.
fn cover(rows: &[u32], width: usize) -> Vec<Cube> {
    let mut level: BTreeSet<_> = rows.iter().map(|&bits| Cube { free: 0, bits }).collect();
    let mut primes = Vec::new();
    while !level.is_empty() {
        let mut wider = BTreeSet::new();
        for cube in &level {
            budget::spend(width as u64);
            let pairs =
                |bit: &u32| cube.free & bit == 0 && level.contains(&Cube { bits: cube.bits ^ bit, ..*cube });
            let places: Vec<_> = (0..width).map(|place| 1 << place).filter(pairs).collect();
            wider.extend(places.iter().map(|bit| Cube { free: cube.free | bit, bits: cube.bits & !bit }));
            primes.extend(places.is_empty().then_some(*cube));
        }
        level = wider;
    }
    // The row with the fewest choices is covered first, so essential implicants lead.
    let mut open = rows.to_vec();
    open.sort_by_cached_key(|&row| primes.iter().filter(|cube| cube.holds(row)).count());
    let mut chosen: Vec<Cube> = Vec::new();
    while let Some(&row) = open.first() {
        budget::spend(open.len() as u64);
        let gain =
            |cube: &&Cube| (open.iter().filter(|&&row| cube.holds(row)).count(), cube.free.count_ones());
        let best = *primes
            .iter()
            .filter(|cube| cube.holds(row))
            .max_by_key(gain)
            .expect("every row lies in a prime");
        open.retain(|&row| !best.holds(row));
        chosen.push(best);
    }
    for index in (0..chosen.len()).rev() {
        let cube = chosen.remove(index);
        if rows.iter().any(|&row| cube.holds(row) && !chosen.iter().any(|other| other.holds(row))) {
            chosen.insert(index, cube);
        }
    }
    chosen
}
