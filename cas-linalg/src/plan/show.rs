//! A plan as a listing, and as a picture.

use std::fmt::{self, Write};

use cas_core::{Expr, MatrixProperty, Rational, Symbol};

use super::{Call, Operand, Origin, Plan};

/// The nearest whole number, with its digits in threes.
fn grouped(flops: &Rational) -> String {
    let digits = (flops + &Rational::new(1, 2)).floor().to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// The shape and the properties, without those that follow from the others.
pub(super) fn declaration(symbol: Symbol) -> String {
    let Some(kind) = symbol.matrix_type() else { return "scalar".into() };
    let mut stated: Vec<MatrixProperty> =
        MatrixProperty::all().filter(|property| kind.has(*property)).collect();
    for property in stated.clone().into_iter().rev() {
        let others = stated.iter().copied().filter(|other| *other != property);
        if others.fold(cas_core::MatrixType::new(kind.rows(), kind.columns()), |all, other| all.with(other))
            == kind
        {
            stated.retain(|other| *other != property);
        }
    }
    stated.iter().fold(kind.to_string(), |text, property| text + " " + property.name())
}

impl Plan {
    fn operand_text(&self, operand: &Operand) -> String {
        let mut text = self.matrices[operand.matrix].name.clone();
        for (applies, function) in [(operand.transposed, "transpose"), (operand.inverted, "inverse")] {
            if applies {
                text = format!("{function}({text})");
            }
        }
        text
    }

    fn scale_text(&self, scale: &Expr) -> String {
        let named =
            |(symbol, matrix): &(Expr, usize)| (symbol.clone(), Expr::symbol(&self.matrices[*matrix].name));
        scale.subs_all(&self.scalars.iter().map(named).collect::<Vec<_>>()).to_string()
    }

    /// What a call does, as an equation.
    pub(super) fn call_text(&self, call: &Call) -> String {
        let names: Vec<&str> = call.results.iter().map(|result| &*self.matrices[*result].name).collect();
        let mut text = match (call.routine.name, &names[..]) {
            (_, []) => return self.scale_text(&call.terms[0].0),
            ("potrf", [factor]) => format!("{factor}*transpose({factor}) = "),
            ("sytrf", [factored]) => format!("{factored} = factored "),
            _ => names.join("*") + " = ",
        };
        for (place, (scale, operands)) in call.terms.iter().enumerate() {
            let size = if scale.has_minus_sign() { -scale } else { scale.clone() };
            text += [["", "-"], [" + ", " - "]][place.min(1)][usize::from(size != *scale)];
            text += &match self.scale_text(&size) {
                _ if size.is_one() => String::new(),
                factor if factor.contains([' ', '/']) => format!("({factor})*"),
                factor => factor + "*",
            };
            text += &operands.iter().map(|operand| self.operand_text(operand)).collect::<Vec<_>>().join("*");
        }
        text
    }

    /// The flow of data, in Graphviz's language.
    pub fn to_dot(&self) -> String {
        let mut dot = String::from("digraph plan {\n    node [shape=box];\n");
        let mut makers: Vec<String> =
            (0..self.matrices.len()).map(|place| format!("matrix{place}")).collect();
        for (matrix, node) in
            self.matrices.iter().zip(&makers).filter(|pair| pair.0.origin != Origin::Computed)
        {
            _ = writeln!(dot, "    {node} [shape=ellipse, label=\"{}\\n{}\"];", matrix.name, matrix.kind);
        }
        for (place, call) in self.calls.iter().enumerate().filter(|(_, call)| !call.results.is_empty()) {
            let (text, flops) = (self.call_text(call).replace('"', "'"), grouped(&call.routine.flops));
            _ = writeln!(dot, "    call{place} [label=\"{}\\n{text}\\n{flops} flops\"];", call.routine.name);
            let scalars =
                self.scalars.iter().filter(|scalar| call.terms.iter().any(|term| term.0.has(&scalar.0)));
            let mut used: Vec<usize> =
                call.operands().map(|operand| operand.matrix).chain(scalars.map(|scalar| scalar.1)).collect();
            used.sort_unstable();
            used.dedup();
            used.iter().for_each(|matrix| _ = writeln!(dot, "    {} -> call{place};", makers[*matrix]));
            call.results.iter().for_each(|result| makers[*result] = format!("call{place}"));
        }
        for (place, (name, matrix)) in self.outputs.iter().enumerate() {
            _ = writeln!(dot, "    output{place} [shape=ellipse, peripheries=2, label=\"{name}\"];");
            _ = writeln!(dot, "    {} -> output{place};", makers[*matrix]);
        }
        dot + "}"
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let inputs: Vec<String> =
            self.inputs.iter().map(|input| format!("{input} {}", declaration(*input))).collect();
        write!(f, "given {}", if inputs.is_empty() { "nothing".into() } else { inputs.join(", ") })?;
        let mut lines: Vec<(&str, String, String)> = self
            .calls
            .iter()
            .map(|call| (call.routine.name, self.call_text(call), grouped(&call.routine.flops)))
            .collect();
        for (name, matrix) in
            self.outputs.iter().filter(|(name, matrix)| self.matrices[*matrix].name != *name)
        {
            lines.push(("copy", format!("{name} = {}", self.matrices[*matrix].name), "0".into()));
        }
        lines.push(("flops", String::new(), grouped(&self.flops())));
        lines.push(("naive", String::new(), grouped(&self.naive_flops)));
        let width = |part: fn(&(&str, String, String)) -> usize| lines.iter().map(part).max().unwrap_or(0);
        let (a, b, c) =
            (width(|line| line.0.len()), width(|line| line.1.chars().count()), width(|line| line.2.len()));
        lines
            .iter()
            .try_for_each(|(routine, text, flops)| write!(f, "\n{routine:a$}  {text:b$}  {flops:>c$}"))
    }
}
