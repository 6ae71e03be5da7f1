//! Patterns as text, for messages and pictures.

use std::fmt::{self, Display};

use crate::pattern::{Kind, MANY, Node};
use crate::{Operation, Pattern};

impl<T: Operation> Pattern<T> {
    /// Spells the pattern in prefix notation, given how to spell a term and a head.
    pub fn to_text(&self, term: &dyn Fn(&T) -> String, head: &dyn Fn(&T::Head) -> String) -> String {
        let parts = |separator: &str| {
            self.parts().iter().map(|part| part.to_text(term, head)).collect::<Vec<_>>().join(separator)
        };
        let name = self.name().map_or("", |name| name);
        match &self.0 {
            Node::Term(constant) => term(constant),
            Node::Wildcard(wildcard) => {
                let marks = match wildcard.kind {
                    Kind::Dot => "_",
                    Kind::Symbol => "_symbol",
                    Kind::Optional(_) => "_.",
                    Kind::Plus => "__",
                    Kind::Star => "___",
                };
                let labels = wildcard.filters.iter().filter_map(|filter| filter.label());
                labels.fold(format!("{name}{marks}"), |text, label| format!("{text}?{label}"))
            }
            Node::Apply(operation, _) => format!("{}({})", head(operation), parts(", ")),
            Node::AnyHead(..) => format!("{name}_({})", parts(", ")),
            Node::Named(..) => format!("{name}: {}", parts("")),
            Node::When(_, constraints) => {
                let labels: Vec<_> = constraints.iter().map(|constraint| constraint.description()).collect();
                format!("({} if {})", parts(""), labels.join(" and "))
            }
            Node::AnyOf(_) => format!("({})", parts(" | ")),
            Node::AllOf(_) => format!("({})", parts(" & ")),
            Node::Not(_) => format!("!{}", parts("")),
            Node::Context(..) => format!("{name}_[{}]", parts("")),
            Node::Sequence(_) => format!("[{}]", parts(", ")),
            Node::Repeated { min, max: MANY, .. } => format!("{}{{{min},}}", parts("")),
            Node::Repeated { min, max, .. } => format!("{}{{{min},{max}}}", parts("")),
        }
    }
}

impl<T: Operation + Display> Display for Pattern<T>
where
    T::Head: Display,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_text(&T::to_string, &T::Head::to_string))
    }
}

impl<T: Operation + fmt::Debug> fmt::Debug for Pattern<T>
where
    T::Head: fmt::Debug,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_text(&|term| format!("{term:?}"), &|head| format!("{head:?}")))
    }
}

/// A Graphviz drawing in the making.
pub(crate) struct Picture(String);

impl Picture {
    pub fn new() -> Self {
        Self("digraph net {\n  rankdir=LR;\n  node [shape=circle, label=\"\", width=0.2];\n".into())
    }

    fn quoted(text: &str) -> String {
        format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
    }

    pub fn node(&mut self, id: &str, shape: &str, label: &str) {
        self.0 += &format!("  {id} [shape={shape}, label={}];\n", Self::quoted(label));
    }

    pub fn edge(&mut self, from: &str, to: &str, style: &str, label: &str) {
        self.0 += &format!("  {from} -> {to} [style={style}, label={}];\n", Self::quoted(label));
    }

    /// Shows that the pattern with this index may match at `from`.
    pub fn result(&mut self, from: &str, index: u32, pattern: &impl Display) {
        self.node(&format!("p{index}"), "box", &format!("{index}: {pattern}"));
        self.edge(from, &format!("p{index}"), "bold", "");
    }

    pub fn finish(self) -> String {
        self.0 + "}\n"
    }
}
