//! A graph in characters: Braille patterns of two by four dots, or ASCII marks.

use cas::Charset;

use super::Graph;

const ROWS: usize = 18;
const WIDEST: usize = 100;
/// The bit of each dot in a Braille pattern, by row and column.
const DOTS: [[u32; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];
const MARKS: [char; 4] = ['*', 'o', 'x', '#'];

pub(super) fn draw(graph: &Graph, width: usize, charset: Charset) -> String {
    let is_unicode = charset == Charset::Unicode;
    let [side, side_tick, corner, floor, floor_tick, level, upright] = if is_unicode {
        ['│', '┤', '└', '─', '┬', '┈', '┊']
    } else {
        ['|', '+', '+', '-', '+', '.', ':']
    };
    let labels = graph.up.ticks(6);
    let margin = labels.iter().map(|tick| tick.1.len()).max().unwrap_or(0) + 1;
    let columns = width.min(WIDEST).saturating_sub(margin + 2).max(8);
    let row_of = |y: f64| ((1.0 - graph.up.share(y)) * (4 * ROWS - 1) as f64).round() as usize / 4;
    let column_of = |x: f64| (graph.across.share(x) * (2 * columns - 1) as f64).round() as usize / 2;
    let zero_row = (graph.up.low..graph.up.high).contains(&0.0).then(|| row_of(0.0));
    let zero_column = (graph.across.low < 0.0 && graph.across.high > 0.0).then(|| column_of(0.0));
    let mut lines = Vec::new();
    for (row, cells) in dots(graph, columns).chunks(columns).enumerate() {
        let label = labels.iter().find(|tick| row_of(tick.0) == row).map(|tick| &*tick.1);
        let cell = |(column, (pattern, curve)): (usize, &(u32, usize))| match pattern {
            0 if Some(row) == zero_row => level,
            0 if Some(column) == zero_column => upright,
            0 => ' ',
            _ => {
                char::from_u32(0x2800 + pattern).filter(|_| is_unicode).unwrap_or(MARKS[curve % MARKS.len()])
            }
        };
        let (edge, cells) =
            (label.map_or(side, |_| side_tick), String::from_iter(cells.iter().enumerate().map(cell)));
        lines.push(format!("{:>1$} {edge}{cells}", label.unwrap_or_default(), margin - 1));
    }
    let (mut axis, mut numbers) = (vec![floor; columns], String::new());
    for (x, label) in graph.across.ticks((columns / 10).max(2)) {
        axis[column_of(x).min(columns - 1)] = floor_tick;
        let start = (margin + 1 + column_of(x)).saturating_sub(label.len() / 2);
        if start > numbers.len() && start + label.len() <= width {
            numbers = format!("{numbers:start$}{label}");
        }
    }
    lines.extend([format!("{:margin$}{corner}{}", "", String::from_iter(axis)), numbers]);
    lines.iter().map(|line| line.trim_end()).collect::<Vec<_>>().join("\n")
}

/// For each cell, row after row, its dots and the last curve that passes through it.
fn dots(graph: &Graph, columns: usize) -> Vec<(u32, usize)> {
    let (mut cells, right, bottom) =
        (vec![(0, 0); ROWS * columns], (2 * columns - 1) as f64, (4 * ROWS - 1) as f64);
    let place = |(x, y): (f64, f64)| {
        (graph.across.share(x) * right, ((1.0 - graph.up.share(y)) * bottom).clamp(-bottom, 2.0 * bottom))
    };
    for (number, curve) in graph.curves.iter().enumerate() {
        for pair in curve.lines.iter().flat_map(|line| line.windows(2)) {
            let (from, to) = (place(pair[0]), place(pair[1]));
            let steps = (to.1 - from.1).abs().ceil() + 1.0;
            for share in (0..=steps as usize).map(|step| step as f64 / steps) {
                let [x, y] =
                    [from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1)].map(f64::round);
                if (0.0..=bottom).contains(&y) && (0.0..=right).contains(&x) {
                    let (x, y) = (x as usize, y as usize);
                    let cell = &mut cells[y / 4 * columns + x / 2];
                    *cell = (cell.0 | DOTS[y % 4][x % 2], number);
                }
            }
        }
    }
    cells
}
