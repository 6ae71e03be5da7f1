//! The commands that only the Wolfram syntax has, or whose arguments or results differ there.

pub(super) mod control;
pub(super) mod lists;
pub(super) mod mathematics;

pub(super) const HEADING: &str = "The Wolfram language";
