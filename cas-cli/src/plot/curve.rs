//! Samples a function, breaks its line at poles and jumps, and chooses what to show of it.

use cas::Result;

const SAMPLES: usize = 600;
/// How often a steep step is halved, to tell a steep slope from a break.
const HALVINGS: usize = 24;

#[derive(Clone, Copy)]
pub struct Range {
    pub low: f64,
    pub high: f64,
}

impl Range {
    fn length(self) -> f64 {
        self.high - self.low
    }

    pub fn is_drawable(&self) -> bool {
        self.length().is_normal() && self.length() > 1e-12 * self.high.abs()
    }

    /// 0 at the low end and 1 at the high end.
    pub fn share(self, value: f64) -> f64 {
        (value - self.low) / self.length()
    }

    /// At most about `count` round values, each with its label.
    pub fn ticks(self, count: usize) -> Vec<(f64, String)> {
        let rough = self.length() / count as f64;
        let unit = 10f64.powf(rough.log10().floor());
        let step = [1.0, 2.0, 5.0].into_iter().find(|factor| factor * unit >= rough).unwrap_or(10.0) * unit;
        let label = |value: f64| match step.log10().floor() as i32 {
            _ if value == 0.0 => "0".into(),
            exponent @ -5..6 => format!("{value:.*}", (-exponent).max(0) as usize),
            exponent => {
                format!("{value:.*e}", (value.abs().log10().floor() as i32 - exponent).max(0) as usize)
            }
        };
        let multiples = (self.low / step).ceil() as i64..=(self.high / step + 1e-9).floor() as i64;
        multiples.map(|multiple| multiple as f64 * step).map(|value| (value, label(value))).collect()
    }
}

type Point = (f64, f64);

pub struct Curve {
    pub label: String,
    /// Unbroken lines.
    pub lines: Vec<Vec<Point>>,
    /// The finite values at even distances, and whether the function grows without bound somewhere.
    values: Vec<f64>,
    has_pole: bool,
}

impl Curve {
    pub fn sample(label: String, across: Range, value: impl Fn(f64) -> Result<f64>) -> Result<Self> {
        let places = (0..=SAMPLES).map(|step| across.low + across.length() * step as f64 / SAMPLES as f64);
        let points: Vec<Point> = places.map(|x| Ok((x, value(x)?))).collect::<Result<_>>()?;
        let values: Vec<f64> = points.iter().map(|point| point.1).filter(|y| y.is_finite()).collect();
        let steep = quantiles(&values, 0.1).map_or(0.0, |usual| usual.length() / 50.0);
        let has_pole = points.iter().any(|point| point.1.is_infinite());
        let mut curve = Self { label, lines: vec![Vec::new()], values, has_pole };
        curve.add(points[0]);
        for pair in points.windows(2) {
            let rise = (pair[1].1 - pair[0].1).abs();
            let is_edge = pair[0].1.is_finite() != pair[1].1.is_finite();
            if is_edge || rise > steep {
                let [left, right] = narrow([pair[0], pair[1]], &value)?;
                let gap = (right.1 - left.1).abs();
                if is_edge || !gap.is_finite() || gap > rise / 16.0 {
                    let largest = |points: &[Point]| {
                        points.iter().map(|point| point.1.abs()).filter(|y| y.is_finite()).fold(0.0, f64::max)
                    };
                    curve.has_pole |= largest(&[left, right]) > 100.0 * (largest(pair) + steep);
                    [left, (0.0, f64::NAN), right].into_iter().for_each(|point| curve.add(point));
                }
            }
            curve.add(pair[1]);
        }
        curve.lines.retain(|line| !line.is_empty());
        Ok(curve)
    }

    /// A point with no value ends the line.
    fn add(&mut self, point: Point) {
        match self.lines.last_mut().filter(|_| point.1.is_finite()) {
            Some(line) => line.push(point),
            None => self.lines.push(Vec::new()),
        }
    }
}

/// Closes in on the largest change between two points, or on the edge of the values.
fn narrow([mut left, mut right]: [Point; 2], value: impl Fn(f64) -> Result<f64>) -> Result<[Point; 2]> {
    let change =
        |a: f64, b: f64| if a.is_finite() == b.is_finite() { (a - b).abs().max(0.0) } else { f64::INFINITY };
    for _ in 0..HALVINGS {
        let x = (left.0 + right.0) / 2.0;
        let middle = (x, value(x)?);
        *if change(left.1, middle.1) > change(middle.1, right.1) { &mut right } else { &mut left } = middle;
    }
    Ok([left, right])
}

/// The range without this share of the values at either end.
fn quantiles(values: &[f64], share: f64) -> Option<Range> {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    let skipped = (sorted.len() as f64 * share) as usize;
    Some(Range { low: *sorted.get(skipped)?, high: sorted[sorted.len() - 1 - skipped] })
}

/// All of each curve, or around a pole what most of it fits into.
pub fn view(curves: &[Curve]) -> Option<Range> {
    let own = |curve: &Curve| {
        let (all, usual) = (quantiles(&curve.values, 0.0)?, quantiles(&curve.values, 0.1)?);
        let margin = if curve.has_pole { usual.length() / 2.0 } else { f64::INFINITY };
        Some(Range { low: all.low.max(usual.low - margin), high: all.high.min(usual.high + margin) })
    };
    let whole = curves
        .iter()
        .filter_map(own)
        .reduce(|a, b| Range { low: a.low.min(b.low), high: a.high.max(b.high) })?;
    let margin = if whole.is_drawable() { whole.length() / 25.0 } else { whole.high.abs().max(1.0) };
    Some(Range { low: whole.low - margin, high: whole.high + margin }).filter(Range::is_drawable)
}
