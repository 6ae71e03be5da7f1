//! The Greek letters and their names, for reading pasted text and for the printers.

const LETTERS: &str = "αβγδεζηθικλμνξρστυφχψωΓΔΘΛΞΣΦΨΩ";
const NAMES: [&str; 31] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu",
    "nu", "xi", "rho", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega", "Gamma", "Delta", "Theta",
    "Lambda", "Xi", "Sigma", "Phi", "Psi", "Omega",
];

pub(crate) fn name_of(letter: char) -> Option<&'static str> {
    // The micro and ohm signs, and the letters that have two shapes.
    let variants = "µ\u{2126}ϕϑϵϱ".chars().zip("μΩφθερ".chars());
    let letter = variants.into_iter().find(|pair| pair.0 == letter).map_or(letter, |pair| pair.1);
    LETTERS.chars().position(|known| known == letter).map(|place| NAMES[place])
}

/// The letter, and its name as TeX spells it.
pub(crate) fn letter_of(name: &str) -> Option<(char, &'static str)> {
    let name = if name == "lamda" { "lambda" } else { name };
    LETTERS.chars().zip(NAMES).find(|pair| pair.1 == name)
}

/// A name's stem, and the subscript that an underscore or trailing digits give it.
pub(crate) fn split_subscript(name: &str) -> (&str, Option<&str>) {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    match name.split_once('_') {
        Some((stem, index))
            if !stem.is_empty() && !index.is_empty() && index.chars().all(char::is_alphanumeric) =>
        {
            (stem, Some(index))
        }
        None if !stem.is_empty() && stem != name => (stem, Some(&name[stem.len()..])),
        _ => (name, None),
    }
}
