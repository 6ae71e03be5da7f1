//! Draws the automaton.

use std::fmt::Display;

use super::Net;
use super::shapes::{Arguments, Bag, ShapeId, State, Switch};
use crate::Operation;
use crate::display::Picture;

fn shape(id: ShapeId) -> String {
    format!("s{id}")
}

impl<T: Operation + Display, L> Net<T, L>
where
    T::Head: Display,
{
    /// The net in Graphviz's language. A diamond looks at one term and leads to its numbered shapes; a
    /// circle is a place in an argument list; a dashed edge hands arguments to a sub-net.
    pub fn to_dot(&self) -> String {
        let mut picture = Picture::new();
        for (id, switch) in self.shapes.switches.iter().enumerate() {
            draw_switch(&mut picture, &format!("w{id}"), switch);
        }
        for (id, state) in self.shapes.states.iter().enumerate() {
            draw_state(&mut picture, &format!("q{id}"), state);
        }
        for (id, bag) in self.shapes.bags.iter().enumerate() {
            draw_bag(&mut picture, id, bag);
        }
        for (id, facts) in (0..).zip(&self.shapes.shapes) {
            picture.node(&shape(id), "plaintext", &format!("#{id}"));
            if let Some(next) = facts.next {
                picture.edge(&shape(id), &format!("q{next}"), "solid", "");
            }
            for &union in &facts.implies {
                picture.edge(&shape(id), &shape(union), "dotted", "or");
            }
            for &index in &facts.patterns {
                picture.result(&shape(id), index, self.entries[index as usize].0.pattern());
            }
        }
        picture.finish()
    }
}

fn draw_switch<T: Operation + Display>(picture: &mut Picture, id: &str, switch: &Switch<T>)
where
    T::Head: Display,
{
    picture.node(id, "diamond", "");
    let mut edges: Vec<_> =
        switch.constants.iter().map(|(term, &to)| (term.to_string(), shape(to))).collect();
    edges.extend(switch.any.map(|to| ("_".into(), shape(to))));
    edges.extend(switch.operations.iter().map(|(head, arguments)| match arguments {
        Arguments::Ordered(state) => (format!("{head}("), format!("q{state}")),
        Arguments::Commutative(bag) => (format!("{head}{{"), format!("b{bag}_0")),
    }));
    // The tests above this one, each with where its dependants end.
    let mut path: Vec<(usize, &str)> = Vec::new();
    for (at, test) in switch.tests.iter().enumerate() {
        path.retain(|&(end, _)| at <= end);
        let label = test.filter.as_ref().map_or("symbol", |filter| filter.label().unwrap_or("filter"));
        path.push((at + test.dependants, label));
        let label = path.iter().fold("_".to_string(), |text, (_, label)| format!("{text}?{label}"));
        edges.extend(test.shape.map(|to| (label, shape(to))));
    }
    edges.sort();
    edges.iter().for_each(|(label, to)| picture.edge(id, to, "solid", label));
}

fn draw_state(picture: &mut Picture, id: &str, state: &State) {
    if let Some(switch) = state.switch {
        picture.edge(id, &format!("w{switch}"), "dashed", "");
    }
    if let Some(gap) = state.gap {
        picture.edge(id, &format!("q{gap}"), "dotted", "");
    }
    if state.is_gap {
        picture.edge(id, id, "solid", "_");
    }
    if let Some(end) = state.end {
        picture.edge(id, &shape(end), "solid", ")");
    }
}

fn draw_bag(picture: &mut Picture, id: usize, bag: &Bag) {
    picture.edge(&format!("b{id}_0"), &format!("w{}", bag.switch), "dashed", "each");
    for (at, demand) in bag.demands.iter().enumerate() {
        let here = format!("b{id}_{at}");
        for (needed, next) in &demand.more {
            picture.edge(&here, &format!("b{id}_{next}"), "solid", &format!("has #{needed}"));
        }
        for (remainder, end) in &demand.ends {
            picture.edge(
                &here,
                &shape(*end),
                "solid",
                if remainder.min == remainder.max { "}" } else { "... }" },
            );
        }
    }
}
