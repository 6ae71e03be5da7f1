use num_complex::Complex64;

use super::{Property, Truth};
use crate::{Expr, Function, Symbol};

/// A symbol that is named after its property.
fn symbol(property: Property) -> Expr {
    Symbol::new(property.name()).assuming(property.into()).into()
}

fn parse(text: &str) -> Expr {
    let plain: Expr = text.parse().unwrap();
    plain.replace(|part| Property::named(part.as_symbol()?.name()).map(symbol))
}

/// Whether a value has the property, unless rounding could have decided that.
fn holds(property: Property, z: Complex64) -> Option<bool> {
    let (real, gap) = (z.im == 0.0, (z.re - z.re.round()).abs());
    let whole = || (!real || gap > 1e-9 && z.re.abs() < 1e5).then_some(false);
    match property {
        _ if z.norm() < 1e-25 => None,
        Property::Real => Some(real),
        Property::Positive | Property::Nonnegative => Some(real && z.re > 0.0),
        Property::Negative | Property::Nonpositive => Some(real && z.re < 0.0),
        Property::Nonzero => Some(true),
        Property::Imaginary => Some(z.re == 0.0),
        _ if !real || gap != 0.0 || z.re.abs() > 1e5 => whole(),
        Property::Integer => Some(true),
        Property::Even => Some(z.re % 2.0 == 0.0),
        Property::Odd => Some(z.re % 2.0 != 0.0),
    }
}

fn sample(property: Property, rng: &mut fastrand::Rng) -> Complex64 {
    let allows_zero = Expr::zero().is(property).is_yes();
    loop {
        let mut part = || [0.0, f64::from(rng.i8(-3..=3)), f64::from(rng.i8(..)) / 64.0][rng.usize(..3)];
        let z = Complex64::new(part(), part());
        if holds(property, z).unwrap_or(allows_zero) {
            return z;
        }
    }
}

fn random(depth: u32, functions: &[Function], rng: &mut fastrand::Rng) -> Expr {
    let choice = rng.u8(if depth == 0 { 0..3 } else { 1..9 });
    let function = functions[rng.usize(..functions.len())];
    match choice {
        0 | 1 => symbol(Property::all().nth(rng.usize(..10)).unwrap()),
        2 => Expr::fraction(rng.i64(-3..=3), rng.i64(1..=2)),
        3 | 4 => random(depth - 1, functions, rng) + random(depth - 1, functions, rng),
        5 => random(depth - 1, functions, rng) * random(depth - 1, functions, rng),
        6 => random(depth - 1, functions, rng).pow(random(0, functions, rng)),
        _ => {
            let count = if function.accepts(2) { 2 } else { 1 };
            function.call((0..count).map(|_| random(depth - 1, functions, rng)).collect::<Vec<_>>())
        }
    }
}

#[test]
fn no_answer_contradicts_a_value() {
    let functions: Vec<_> =
        Function::all().filter(|function| function.definition().values.is_some()).collect();
    let (mut rng, mut checked) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..3000 {
        let expr = random(3, &functions, &mut rng);
        let point: Vec<_> = Property::all().map(|property| sample(property, &mut rng)).collect();
        let value_of = |symbol: Symbol| Some(point[Property::named(symbol.name())? as usize]);
        let Some(value) = crate::budget::attempt(50_000, || expr.evaluate_at(value_of)).flatten() else {
            continue;
        };
        for property in Property::all().filter(|property| expr.is(*property) != Truth::Unknown) {
            let claim = expr.is(property).is_yes();
            // A value may be nearer to an integer than a double shows.
            let is_rounded =
                !claim && value.re.fract() == 0.0 && expr.is(Property::Integer).is_no() && expr.size() > 1;
            let found = if value == Complex64::ZERO { None } else { holds(property, value) };
            assert!(
                found != Some(!claim) || is_rounded,
                "{expr} is {property:?}: {claim}, but {value} at {point:?}"
            );
            checked += 1;
        }
    }
    assert!(checked > 5000, "{checked}");
}

#[test]
fn inference_reaches_through_functions_and_bounds() {
    let known = [
        (
            Property::Positive,
            "exp(real), cosh(real), 2 + sin(real), log(1 + positive), exp(positive) - 1, pi - 3",
        ),
        (
            Property::Positive,
            "Abs(nonzero), gamma(positive), 1 - tanh(real), sqrt(real^2 + 2) - 1, 22/7 - pi",
        ),
        (Property::Nonnegative, "1 - cos(real)^2, cosh(real) - 1, 1 - exp(-nonnegative), Max(real, 0)"),
        (Property::Negative, "1/negative, atan(negative), negative^3"),
        (Property::Real, "imaginary^2, asin(sin(real)), re(z), log(Abs(z) + 1)"),
        (Property::Integer, "even/2, floor(real), (-1)^integer, binomial(integer, 2)"),
        (Property::Odd, "2*integer + 1, odd^2"),
        (Property::Nonzero, "exp(z), real + I, integer + 1/2"),
    ];
    for (property, texts) in known {
        for expr in parse(&format!("[{texts}]")).args() {
            assert_eq!(expr.is(property), Truth::Yes, "{expr} is {property:?}");
        }
    }
    for expr in parse("[z^2, real^2, sin(positive), log(positive), sqrt(real), 1 + cos(real), exp(z)]").args()
    {
        assert_eq!(expr.is(Property::Positive), Truth::Unknown, "{expr}");
    }
}
