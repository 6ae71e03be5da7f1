//! A graph as an SVG document.

use super::Graph;

/// The page, and the frame of the graph on it.
const PAGE: (f64, f64) = (720.0, 460.0);
const LEFT: f64 = 70.0;
const TOP: f64 = 40.0;
const WIDTH: f64 = 620.0;
const HEIGHT: f64 = 370.0;
const COLOURS: [&str; 5] = ["#1f5fbf", "#d1491f", "#2a8a3c", "#8a3fb0", "#8a6d1f"];
const LONGEST_LABEL: usize = 80;

fn escaped(text: &str) -> String {
    let shown: String =
        text.chars().filter(|character| !character.is_control()).take(LONGEST_LABEL).collect();
    shown.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

pub(super) fn draw(graph: &Graph) -> String {
    let across = |x: f64| LEFT + WIDTH * graph.across.share(x);
    // Far beyond the frame, so that a line leaves it at the right slope.
    let down = |y: f64| TOP + HEIGHT * (1.0 - graph.up.share(y)).clamp(-20.0, 20.0);
    let (frame, bottom) =
        (format!(r#"x="{LEFT}" y="{TOP}" width="{WIDTH}" height="{HEIGHT}""#), TOP + HEIGHT);
    let mut parts = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" font-family="sans-serif" font-size="13">"#,
            PAGE.0, PAGE.1
        ),
        format!(
            r#"<rect width="100%" height="100%" fill="white"/><clipPath id="frame"><rect {frame}/></clipPath>"#
        ),
    ];
    let rule = |path: String, value: f64| {
        format!(r##"<path d="{path}" stroke="#{}"/>"##, if value == 0.0 { "888" } else { "e4e4e4" })
    };
    let text = |x: f64, y: f64, anchor: &str, content: &str| {
        format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{content}</text>"#)
    };
    for (x, label) in graph.across.ticks(10) {
        parts.extend([
            rule(format!("M{:.1} {TOP}v{HEIGHT}", across(x)), x),
            text(across(x), bottom + 18.0, "middle", &label),
        ]);
    }
    for (y, label) in graph.up.ticks(8) {
        parts.extend([
            rule(format!("M{LEFT} {:.1}h{WIDTH}", down(y)), y),
            text(LEFT - 8.0, down(y) + 4.0, "end", &label),
        ]);
    }
    let mut legend = String::new();
    for (curve, colour) in graph.curves.iter().zip(COLOURS.iter().cycle()) {
        legend += &format!(r#"<tspan dx="12" fill="{colour}">{}</tspan>"#, escaped(&curve.label));
        for line in &curve.lines {
            let points: Vec<String> =
                line.iter().map(|(x, y)| format!("{:.2},{:.2}", across(*x), down(*y))).collect();
            parts.push(format!(
                r#"<polyline points="{}" fill="none" stroke="{colour}" stroke-width="1.8" stroke-linejoin="round" clip-path="url(#frame)"/>"#,
                points.join(" ")
            ));
        }
    }
    parts.push(text(LEFT - 12.0, TOP - 14.0, "start", &legend));
    parts.push(text(LEFT + WIDTH / 2.0, bottom + 38.0, "middle", &escaped(&graph.variable)));
    format!("{}\n<rect {frame} fill=\"none\" stroke=\"#888\"/>\n</svg>\n", parts.join("\n"))
}
