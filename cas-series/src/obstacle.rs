//! Why an expansion or a limit was not found.

/// What stopped a method. None of them says that there is no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    /// All the terms so far cancel. The caller tries again with more.
    TooFewTerms,
    UnknownSign,
    UnknownExpansion,
    UnknownSideOfCut,
    Oscillation,
    TooDeep,
}

pub(crate) type Outcome<T> = Result<T, Obstacle>;

impl Obstacle {
    pub fn reason(self) -> &'static str {
        match self {
            Self::TooFewTerms => "too many terms cancel",
            Self::UnknownSign => "it depends on a sign that is not known",
            Self::UnknownExpansion => "a part has a singularity there, or may have one",
            Self::UnknownSideOfCut => "it is not known from which side a branch cut is approached",
            Self::Oscillation => "a part oscillates",
            Self::TooDeep => "it is nested too deeply",
        }
    }

    /// Fails with this obstacle if `is_met`.
    pub fn if_met(self, is_met: bool) -> Outcome<()> {
        if is_met { Err(self) } else { Ok(()) }
    }
}
