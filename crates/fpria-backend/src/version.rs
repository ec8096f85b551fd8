//! Which release of a solver a program is.

use std::fmt;

/// A solver's release, such as 4.8.12.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version(pub(crate) [u32; 3]);

impl Version {
    /// The first dotted number in a reply such as `(:version "4.8.12")`.
    pub(crate) fn find(text: &str) -> Option<Self> {
        let mut words = text.split(|letter: char| letter != '.' && !letter.is_ascii_digit());
        let mut parts =
            words.find(|word| word.contains('.'))?.split('.').map(|part| part.parse().ok());
        Some(Self([parts.next()??, parts.next()??, parts.next().flatten().unwrap_or(0)]))
    }
}

impl fmt::Display for Version {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [major, minor, patch] = self.0;
        write!(out, "{major}.{minor}.{patch}")
    }
}
