//! Why a pattern is refused.

use std::fmt;

/// A fault in a pattern, found when it is compiled.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PatternError {
    /// A part that takes any number of arguments stands where exactly one term is matched.
    MisplacedSequence,
    /// The name stands for two kinds of value, such as a term and a sequence.
    MixedKinds(String),
    /// A constraint names a variable that the pattern does not bind.
    UnknownVariable(String),
    /// An operation cannot have the number of arguments that the pattern gives it.
    Arity,
    /// The pattern is nested too deeply or has too many parts.
    TooLarge,
}

impl fmt::Display for PatternError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::MisplacedSequence => {
                f.write_str("a sequence or optional pattern must be an argument of an operation")
            }
            Self::MixedKinds(name) => write!(f, "`{name}` stands for two kinds of value"),
            Self::UnknownVariable(name) => {
                write!(f, "a condition uses `{name}`, which the pattern does not bind")
            }
            Self::Arity => f.write_str("an operation in the pattern has the wrong number of arguments"),
            Self::TooLarge => f.write_str("the pattern is too large"),
        }
    }
}

impl std::error::Error for PatternError {}
