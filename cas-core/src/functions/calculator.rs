//! Heads that the calculator's own notation brings: `n!!` and `{key: value}`.

use cas_number::ball::Complex;
use cas_number::number_theory::product_of;
use cas_number::{Integer, special};

use super::{Definition as D, Family, RULE, Singularity};
use crate::{Constant, Expr, budget};

table! {
    FACTORIAL2 = D::new("factorial2(n)", "Factorial2", "The double factorial n*(n - 2)*(n - 4)*..., also written n!!.")
        .family(Family::Special).singular(|z| vec![Singularity::Poles(&z[0] / 2 + 1)])
        .ball(|z| continued_double_factorial(&z[0])).exact(|z| double_factorial(z[0].as_i64()?));
    DICT = D::new("Dict(...)", "Dict", "A dictionary of entries key -> value, written {key: value}.")
        .structural().exact(dictionary);
}

fn double_factorial(n: i64) -> Option<Expr> {
    match (n < -1, n % 2 == 0) {
        (true, true) => Some(Constant::ComplexInfinity.into()),
        (true, false) => Some(Expr::from(if n % 4 == -1 { 1 } else { -1 }) / double_factorial(-2 - n)?),
        _ => {
            budget::reserve(n as f64 * (n.max(2) as f64).log2() / 16.0, "the double factorial");
            let count = (n as u64).wrapping_add(1) / 2;
            Some(product_of(0..count, &|k| Integer::from(n as u64 - 2 * k)).into())
        }
    }
}

/// `2^(z/2)*(2/pi)^((1 - cos(pi*z))/4)*gamma(z/2 + 1)`, which is right at both the even and the odd integers.
fn continued_double_factorial(z: &Complex) -> Complex {
    let (two, pi) = (Complex::from(2), Complex::pi());
    let parity = (1 - &(&pi * z).cos()) / Complex::from(4);
    two.pow(&(z / &two)) * (&two / &pi).pow(&parity) * special::gamma(&(z / &two + 1))
}

/// Pairs become rules, and of equal keys the first place and the last value are kept.
fn dictionary(args: &[Expr]) -> Option<Expr> {
    let (mut entries, mut places) = (Vec::new(), rustc_hash::FxHashMap::default());
    for arg in args {
        let pair @ [key, _] = arg.args_of(RULE).or(arg.as_items())? else { return None };
        let place = *places.entry(key).or_insert(entries.len());
        entries.splice(place..entries.len().min(place + 1), [RULE.call(pair)]);
    }
    (entries != args).then(|| DICT.call(entries))
}
