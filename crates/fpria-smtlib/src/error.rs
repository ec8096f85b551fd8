//! Errors in the input, and where they are.

use std::fmt;

/// A place in the input. Both numbers start at 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// The line.
    pub line: u64,
    /// The column.
    pub column: u64,
}

impl Position {
    pub(crate) const START: Self = Self { line: 1, column: 1 };

    /// The place after `text`, which follows the byte `previous`. LF, CR and CRLF each end a line.
    pub(crate) fn after(mut self, mut previous: u8, text: &[u8]) -> Self {
        for &byte in text {
            match byte {
                b'\n' if previous == b'\r' => {}
                b'\n' | b'\r' => self = Self { line: self.line + 1, column: 1 },
                0x80..=0xbf => {}
                _ => self.column += 1,
            }
            previous = byte;
        }
        self
    }
}

impl fmt::Display for Position {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}", self.line, self.column)
    }
}

/// What sort of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input could not be read.
    Io,
    /// The input breaks a rule of SMT-LIB, or exceeds a limit.
    Invalid,
    /// No error has this kind.
    #[deprecated(note = "every theory has terms now; what is lacking is `Unsupported`")]
    Foreign,
    /// The input may be valid, but uses a sort or an operator that is lacking here.
    Unsupported,
}

/// A fault in the input, with its place and cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{position}: {message}")]
#[non_exhaustive]
pub struct Error {
    /// What sort of fault it is.
    pub kind: ErrorKind,
    /// Where it is.
    pub position: Position,
    /// The cause, for people.
    pub message: String,
    is_past_limit: bool,
}

impl Error {
    /// An error of the kind [`ErrorKind::Invalid`].
    pub fn new(position: Position, message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Invalid, position, message: message.into(), is_past_limit: false }
    }

    /// Whether the input may be valid SMT-LIB, and is only unsupported or past a limit.
    pub fn is_refusal(&self) -> bool {
        self.is_past_limit || self.kind == ErrorKind::Unsupported
    }

    /// The same error, as a refusal if the input is valid and only past a limit.
    pub fn refusing_if(self, is_past_limit: bool) -> Self {
        Self { is_past_limit, ..self }
    }

    /// The same error, of another kind.
    pub fn of_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }
}
