//! Times the polynomial algebra and simplification: `cargo bench --bench algebra [FILTER]`.
//!
//! Each figure is the median time of one call. The machine's noise shows in the spread beside it.

use std::hint::black_box;
use std::time::{Duration, Instant};

use cas::Expr;
use cas_poly::{Generators, Poly};
use cas_simplify::{expand, simplify};

const SAMPLES: usize = 9;
/// Calls are batched until a sample takes this long.
const SAMPLE_TIME: Duration = Duration::from_millis(20);

fn time<T>(name: &str, mut work: impl FnMut() -> T) {
    if std::env::args().skip(1).any(|filter| !filter.starts_with('-') && !name.contains(&filter)) {
        return;
    }
    let mut sample = |calls: u32| {
        let start = Instant::now();
        (0..calls).for_each(|_| drop(black_box(work())));
        start.elapsed()
    };
    let calls =
        (0..30).map(|doublings| 1 << doublings).find(|&calls| sample(calls) >= SAMPLE_TIME).unwrap_or(1);
    let mut times = [(); SAMPLES].map(|()| sample(calls) / calls);
    times.sort();
    println!("{name:<34}{:>10.2?}   {:.2?} to {:.2?}", times[SAMPLES / 2], times[0], times[SAMPLES - 1]);
}

fn expr(text: &str) -> Expr {
    text.parse().expect("the workloads are well formed")
}

fn polys<const N: usize>(texts: [&str; N]) -> [Poly; N] {
    let exprs = texts.map(expr);
    let mut generators = Generators::of(&exprs);
    exprs.map(|expr| generators.poly(&expr).expect("the workloads are polynomials"))
}

/// The polynomial whose roots are all sums of the square roots of `primes`, with either sign.
fn swinnerton_dyer(primes: &[i32]) -> Poly {
    let (x, y) = (Poly::variable(0), Poly::variable(1));
    primes
        .iter()
        .fold(x.clone(), |poly, &p| poly.substitute(0, &(&x + &y)).resultant(&(y.pow(2) - Poly::from(p)), 1))
}

fn small() {
    let [a, b, c] = polys(["a*d - b*c", "c*d^2 - b*d*e + a*e^2", "b^2 - 4*a*c + f*g"]);
    let (ab, ac, abc) = (&a * &b, &a * &c, &a * &b * &c);
    time("small multiply", || &b * &c);
    time("small division, exact", || abc.div_exact(&b));
    time("small division, failing", || ab.div_exact(&c));
    time("small gcd", || ab.gcd(&ac));
    time("small factor, irreducible", || b.factor());
    time("small factor, three factors", || abc.factor());
    let [powers] = polys(["(a*d - b*c)^3*(a*f - b*e)^2*(c*f - d*e)"]);
    time("small factor, powers", || powers.factor());
}

fn large() {
    let [dense, f, g] = polys([
        "(1 + x - y + 2*z + t)^14",
        "(1 + x + 2*y^2 + 3*z^3 + t^5 + u^7)^8",
        "(1 + u + 2*t^2 + 3*z^3 + y^5 + x^7)^6",
    ]);
    time("multiply, dense", || &dense * &dense);
    time("multiply, sparse", || &f * &g);
    let [a, b] = polys([
        "((x + 2*y - z + 3*t + 1)^6 + x)*((x - y + z*t + 2)^4 - 3)",
        "((x + 2*y - z + 3*t + 1)^6 + x)*((2*x + y + z - t)^5 + 7)",
    ]);
    time("gcd, four variables", || a.gcd(&b));
    time("factor, four variables", || a.factor());
    for primes in [&[2, 3, 5, 7, 11, 13][..], &[2, 3, 5, 7, 11, 13, 17]] {
        let hard = swinnerton_dyer(primes);
        time(&format!("factor, Swinnerton-Dyer {}", hard.degree(0)), || hard.factor());
    }
}

fn expressions() {
    let power = expr("(a + 2*b - c + d + 1)^20");
    time("expand to 10626 terms", || expand(&power));
    for (name, text) in [
        ("rational", "(x^3 + x^2 - x - 1)/(x^2 + 2*x + 1)"),
        ("trigonometric", "(cos(x) - cos(5*x))/(sin(x) + sin(5*x))"),
        ("gamma", "binomial(n + 1, k + 1)/binomial(n, k)"),
    ] {
        let subject = expr(text);
        time(&format!("simplify, {name}"), || simplify(&subject, None));
    }
}

fn main() {
    small();
    large();
    expressions();
}
