//! Graphs of real functions, in the terminal or as SVG.

mod curve;
mod svg;
mod text;

use cas::{Charset, Compiled, Error, Expr, Result, functions};
use curve::{Curve, Range};

pub const SIGNATURE: &str = "plot(f, (x, low, high), (bottom, top), 'file.svg')";
pub const HELP: &str = "Draws a function, or a list of them, in the terminal or into the file. Only f is needed; x runs from -10 to 10 unless told.";

struct Graph {
    variable: String,
    across: Range,
    up: Range,
    curves: Vec<Curve>,
}

const USUAL_ENDS: [i64; 2] = [-10, 10];
/// Options of SymPy and of the Wolfram language that only change the looks.
const IGNORED: &str = "title xlabel ylabel label legend line_color show size adaptive nb_of_points n \
    PlotLabel PlotLegends PlotStyle AxesLabel Frame GridLines ImageSize Filling";

/// The arguments, told apart by their forms.
#[derive(Default)]
struct Request<'a> {
    functions: Vec<Expr>,
    across: Option<&'a [Expr]>,
    up: Option<&'a [Expr]>,
    file: Option<&'a str>,
}

impl<'a> Request<'a> {
    fn read(args: &'a [Expr]) -> Result<Self> {
        let usage =
            || Error::domain("write plot(f, (x, low, high))").with_hint("add 'name.svg' to draw into a file");
        let (first, mut rest) = args.split_first().ok_or_else(usage)?;
        let mut request =
            Self { functions: first.as_items().unwrap_or(&args[..1]).to_vec(), ..Self::default() };
        while let Some((arg, after)) = rest.split_first() {
            let option = arg.args_of(functions::EQUAL).or(arg.args_of(functions::RULE));
            match (option, arg.as_items(), rest) {
                (Some([name, ends]), ..) if ["ylim", "PlotRange"].contains(&&*name.to_string()) => {
                    request.up = ends.as_items()
                }
                (Some([name, _]), ..)
                    if IGNORED.split_whitespace().any(|known| known == name.to_string()) => {}
                (Some([name, _]), ..) => return Err(Error::domain(format!("plot has no keyword {name}"))),
                (_, Some(range @ [_, _, _]), _) => request.across = Some(range),
                (_, Some(ends @ [_, _]), _) if request.across.is_some() => request.up = Some(ends),
                (_, Some(ends @ [_, _]), _) => request.across = Some(ends),
                (_, Some(_), _) => return Err(usage()),
                _ if arg.as_text().is_some() => request.file = arg.as_text(),
                (.., [x, low, high, others @ ..])
                    if x.as_symbol().is_some() && !low.has_symbols() && high.as_items().is_none() =>
                {
                    (request.across, rest) = (Some(&rest[..3]), others);
                    continue;
                }
                // `plot(f, x)` names the variable.
                (.., [x]) if x.as_symbol().is_some() && first.has(x) => {}
                _ => request.functions.push(arg.clone()),
            }
            rest = after;
        }
        // An equation y(x) = f, as dsolve gives it, is the graph of f.
        for function in &mut request.functions {
            let sides = function.args_of(functions::EQUAL).filter(|sides| sides[0].is_variable());
            *function = sides.map_or(&*function, |sides| &sides[1]).clone();
        }
        Ok(request)
    }

    fn variable(&self) -> Result<Expr> {
        match (self.across, &Expr::list(&self.functions).free_symbols()[..]) {
            (Some([x, _, _]), _) => Ok(x.clone()),
            (_, [only]) => Ok((*only).into()),
            (_, []) => Ok(Expr::symbol("x")),
            (_, several) => Err(Error::domain(format!(
                "a plot has one variable, and this has {}",
                Expr::list(several.iter().map(|own| Expr::from(*own)))
            ))
            .with_hint("give the others values with subs")),
        }
    }
}

pub fn plot(args: &[Expr], charset: Charset) -> Result<Expr> {
    let request = Request::read(args)?;
    let (x, file, usual) = (&request.variable()?, request.file, USUAL_ENDS.map(Expr::from));
    let ends = |given: &[Expr]| match given {
        [.., low, high] => range(low, high),
        _ => Err(Error::domain("expected the two ends of a range")),
    };
    let (across, up) = (ends(request.across.unwrap_or(&usual))?, request.up.map(ends).transpose()?);
    let curves: Vec<Curve> = request.functions.iter().map(|f| curve(f, x, across)).collect::<Result<_>>()?;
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
    let verb = if std::path::Path::new(file).exists() { "replaced" } else { "wrote" };
    std::fs::write(file, svg::draw(&graph))
        .map_err(|error| Error::domain(format!("cannot write {file}: {error}")))?;
    Ok(Expr::text(&format!("{verb} {file}")))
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
