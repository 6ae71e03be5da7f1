//! Graphs of real functions, in the terminal or as SVG.

mod curve;
mod svg;
mod text;

use cas::{Charset, Compiled, Error, Expr, Result};
use curve::{Curve, Range};

pub const SIGNATURE: &str = "plot(f, (x, low, high), (bottom, top), 'file.svg')";
pub const HELP: &str =
    "Draws a function, or a list of them, in the terminal or into the file. The last two are optional.";

struct Graph {
    variable: String,
    across: Range,
    up: Range,
    curves: Vec<Curve>,
}

pub fn plot(args: &[Expr], charset: Charset) -> Result<Expr> {
    let usage =
        || Error::domain("write plot(f, (x, low, high))").with_hint("add 'name.svg' to draw into a file");
    let (file, args) = match args.split_last() {
        Some((last, others)) if last.as_text().is_some() => (last.as_text(), others),
        _ => (None, args),
    };
    let ranges: Vec<&[Expr]> =
        args.iter().skip(1).map(|range| range.as_items().ok_or_else(usage)).collect::<Result<_>>()?;
    let (x, across, up) = match ranges[..] {
        [[x, low, high]] => (x, range(low, high)?, None),
        [[x, low, high], [bottom, top]] => (x, range(low, high)?, Some(range(bottom, top)?)),
        _ => return Err(usage()),
    };
    let functions = args[0].as_items().unwrap_or(&args[..1]);
    let curves: Vec<Curve> = functions.iter().map(|f| curve(f, x, across)).collect::<Result<_>>()?;
    let nothing = || Error::domain(format!("{} has no real value on this interval", args[0]));
    let graph = Graph {
        variable: x.to_string(),
        across,
        up: up.or_else(|| curve::view(&curves)).ok_or_else(nothing)?,
        curves,
    };
    let Some(file) = file else {
        return Ok(Expr::text(&text::draw(&graph, crate::terminal::width(), charset)));
    };
    if !file.to_lowercase().ends_with(".svg") {
        return Err(Error::domain(format!("a plot is written as SVG, so {file} must end in .svg")));
    }
    std::fs::write(file, svg::draw(&graph))
        .map_err(|error| Error::domain(format!("cannot write {file}: {error}")))?;
    Ok(Expr::text(&format!("wrote {file}")))
}

fn range(low: &Expr, high: &Expr) -> Result<Range> {
    let real = |end: &Expr| end.evaluate_at(|_| None).filter(|value| value.im == 0.0).map(|value| value.re);
    let range = real(low).zip(real(high)).map(|(a, b)| Range { low: a.min(b), high: a.max(b) });
    range
        .filter(Range::is_drawable)
        .ok_or_else(|| Error::domain(format!("{low} and {high} are not the ends of a finite real interval")))
}

fn curve(function: &Expr, x: &Expr, across: Range) -> Result<Curve> {
    let compiled = match Compiled::new(std::slice::from_ref(function), std::slice::from_ref(x)) {
        Err(error) if error.kind() == cas::ErrorKind::Domain => return Err(error),
        compiled => compiled.ok(),
    };
    Curve::sample(function.to_string(), across, |at| {
        let quick = compiled
            .as_ref()
            .map_or(Ok(f64::NAN), |compiled| Ok::<_, Error>(compiled.evaluate(&[at])?[0]))?;
        // A real value may be reached through complex ones.
        let through_complex =
            || function.to_complex(|_| Some(at.into())).or_else(|| function.evaluate_at(|_| Some(at.into())));
        let real = || {
            through_complex().filter(|value| value.im.abs() <= 1e-12 * value.re.abs()).map(|value| value.re)
        };
        Ok(if quick.is_nan() { real().unwrap_or(f64::NAN) } else { quick })
    })
}
