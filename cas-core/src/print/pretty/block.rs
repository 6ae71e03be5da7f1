//! Rectangles of characters that line up on a baseline.

#[derive(Clone)]
pub(super) struct Block {
    /// Each is padded to `width`.
    rows: Vec<String>,
    pub width: usize,
    pub baseline: usize,
}

fn spaces(count: usize) -> String {
    " ".repeat(count)
}

impl Block {
    pub(super) fn line(text: &str) -> Self {
        Self { rows: vec![text.to_owned()], width: text.chars().count(), baseline: 0 }
    }

    pub(super) fn height(&self) -> usize {
        self.rows.len()
    }

    /// The text, if it takes one row.
    pub(super) fn as_line(&self) -> Option<&str> {
        if let [only] = &self.rows[..] { Some(only) } else { None }
    }

    pub(super) fn beside(parts: impl IntoIterator<Item = Self>) -> Self {
        let parts: Vec<Self> = parts.into_iter().collect();
        let baseline = parts.iter().map(|part| part.baseline).max().unwrap_or(0);
        let height = parts.iter().map(|part| baseline + part.height() - part.baseline).max().unwrap_or(1);
        let row = |row: usize| {
            let piece = |part: &Self| {
                let own = (row + part.baseline).checked_sub(baseline).and_then(|own| part.rows.get(own));
                own.map_or_else(|| spaces(part.width), String::clone)
            };
            parts.iter().map(piece).collect()
        };
        Self {
            rows: (0..height).map(row).collect(),
            width: parts.iter().map(|part| part.width).sum(),
            baseline,
        }
    }

    pub(super) fn joined(parts: impl IntoIterator<Item = Self>, separator: &str) -> Self {
        Self::beside(parts.into_iter().flat_map(|part| [Self::line(separator), part]).skip(1))
    }

    /// One above the other and centred, on the baseline of the part at `anchor`.
    pub(super) fn stacked(parts: &[Self], anchor: usize) -> Self {
        let width = parts.iter().map(|part| part.width).max().unwrap_or(0);
        let baseline = parts[..anchor].iter().map(Self::height).sum::<usize>() + parts[anchor].baseline;
        Self { rows: parts.iter().flat_map(|part| part.centred(width).rows).collect(), width, baseline }
    }

    /// One above the other and flush left, with or without empty rows between.
    pub(super) fn paragraph(parts: &[Self], is_spaced: bool) -> Self {
        let width = parts.iter().map(|part| part.width).max().unwrap_or(0);
        let rows = parts.iter().flat_map(|part| {
            let padded = part.rows.iter().map(move |row| row.clone() + &spaces(width - part.width));
            is_spaced.then(|| spaces(width)).into_iter().chain(padded)
        });
        Self { rows: rows.skip(usize::from(is_spaced)).collect(), width, baseline: 0 }
    }

    pub(super) fn centred(&self, width: usize) -> Self {
        let left = (width - self.width) / 2;
        Self::beside([
            Self::line(&spaces(left)),
            self.clone(),
            Self::line(&spaces(width - self.width - left)),
        ])
    }

    /// The same, with its baseline in the middle.
    pub(super) fn balanced(self) -> Self {
        Self { baseline: (self.height() - 1) / 2, ..self }
    }

    pub(super) fn raised_to(self, exponent: Self) -> Self {
        let above = exponent.rows.iter().map(|row| spaces(self.width) + row);
        let rows = above.chain(self.rows.iter().map(|row| row.clone() + &spaces(exponent.width))).collect();
        Self { rows, width: self.width + exponent.width, baseline: exponent.height() + self.baseline }
    }

    /// A column as tall as this block. `pieces` are its forms: alone, at the top, between and at the bottom.
    pub(super) fn column(&self, pieces: &str) -> Self {
        let last = self.height() - 1;
        let form = |row| if last == 0 { 0 } else { 1 + usize::from(row > 0) + usize::from(row == last) };
        let rows = (0..=last).map(|row| pieces.chars().skip(form(row)).take(1).collect()).collect();
        Self { rows, width: 1, baseline: self.baseline }
    }

    pub(super) fn between(self, [left, right]: [&str; 2]) -> Self {
        let (left, right) = (self.column(left), self.column(right));
        Self::beside([left, self, right])
    }

    pub(super) fn to_text(&self) -> String {
        self.rows.iter().map(|row| row.trim_end()).collect::<Vec<_>>().join("\n")
    }
}
