//! The one error type: why work stopped, and where in the text if that is known.

use std::fmt;
use std::ops::Range;

/// The result of an operation that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why work stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not well formed.
    Parse,
    /// No answer exists, or the arguments make no sense.
    Domain,
    /// The answer, or the work for it, is too large.
    Limit,
    /// The deadline passed or the work was interrupted.
    Timeout,
    /// An answer may exist, but no method for it is known.
    Unsupported,
}

impl ErrorKind {
    /// The kind's name in JSON output.
    pub fn name(self) -> &'static str {
        match self {
            Self::Parse => "parse",
            Self::Domain => "domain",
            Self::Limit => "limit",
            Self::Timeout => "timeout",
            Self::Unsupported => "unsupported",
        }
    }
}

/// A failure, with a message for the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    span: Option<Range<usize>>,
    hint: Option<String>,
}

impl Error {
    /// An error of the given kind.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, message: message.into(), span: None, hint: None }))
    }

    /// Text that is not well formed at the bytes `span`.
    pub fn parse(span: Range<usize>, message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Parse, message).at(span)
    }

    /// A question that has no answer.
    pub fn domain(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Domain, message)
    }

    /// An answer that is too large.
    pub fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    /// A question for which no method is known.
    pub fn unsupported(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Unsupported, message)
    }

    /// Points the error at bytes of the input, unless it has a place already.
    #[must_use]
    pub fn at(mut self, span: Range<usize>) -> Self {
        self.0.span.get_or_insert(span);
        self
    }

    /// The same error in a text where its place is another.
    #[doc(hidden)]
    #[must_use]
    pub fn moved(mut self, to: impl FnOnce(Range<usize>) -> Range<usize>) -> Self {
        self.0.span = self.0.span.take().map(to);
        self
    }

    /// Adds a way out.
    #[must_use]
    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    /// Why work stopped.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What went wrong, without the hint.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The bytes of the input that are at fault.
    pub fn span(&self) -> Option<Range<usize>> {
        self.0.span.clone()
    }

    /// A way out.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())?;
        self.hint().map_or(Ok(()), |hint| write!(f, "; {hint}"))
    }
}

impl std::error::Error for Error {}
