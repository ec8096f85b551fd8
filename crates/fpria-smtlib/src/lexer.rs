//! Splits the text of one top-level expression into tokens.

use crate::text::is_symbol_byte;
use crate::{Error, Position, excerpt};

/// What an expression is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// `(…)`
    List,
    /// `name` or `|any name|`
    Symbol,
    /// `:name`
    Keyword,
    /// `42`
    Numeral,
    /// `4.2`
    Decimal,
    /// `#x2a`
    Hexadecimal,
    /// `#b101010`
    Binary,
    /// `"text"`
    String,
}

#[derive(Clone, Copy, Debug)]
pub enum Token {
    Open,
    Close,
    Atom(Kind),
}

pub(crate) struct Lexer<'a> {
    text: &'a str,
    origin: Position,
    offset: usize,
    allows_colons: bool,
}

/// Whether `byte` ends a word.
#[inline]
pub(crate) fn is_delimiter(byte: u8) -> bool {
    matches!(byte, b'(' | b')' | b';' | b'"' | b'|') || byte.is_ascii_whitespace()
}

fn classify(word: &str, allows_colons: bool) -> Result<Kind, String> {
    let all = |digits: &str, radix| {
        !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix))
    };
    match word.as_bytes() {
        [b'#', b'b', ..] if all(&word[2..], 2) => Ok(Kind::Binary),
        [b'#', b'x', ..] if all(&word[2..], 16) => Ok(Kind::Hexadecimal),
        [b'#', ..] => {
            Err(format!("`{}` is no bit-vector literal: write #b0101 or #x5f", excerpt(word)))
        }
        [b'0'..=b'9', ..] if all(word, 10) => Ok(Kind::Numeral),
        [b'0'..=b'9', ..]
            if word
                .split_once('.')
                .is_some_and(|(whole, part)| all(whole, 10) && all(part, 10)) =>
        {
            Ok(Kind::Decimal)
        }
        [b':', rest @ ..] if rest.iter().all(|&byte| is_symbol_byte(byte)) => Ok(Kind::Keyword),
        // A word such as `1e-3` stays a symbol, and the term reader says what it can be.
        // Solvers accept `#` and `'` in names, and clients rely on that.
        _ => match word.bytes().position(|byte| {
            !is_symbol_byte(byte)
                && byte != b'#'
                && byte != b'\''
                && !(allows_colons && byte == b':')
        }) {
            None => Ok(Kind::Symbol),
            Some(index) => Err(stray(word[index..].chars().next().unwrap_or_default())),
        },
    }
}

fn stray(character: char) -> String {
    let advice = match character {
        '“' | '”' | '„' | '‘' | '’' => "a string takes straight quotes, as in \"text\"",
        '−' | '–' | '—' => "write a plain minus sign, as in (- 1.5)",
        ',' => "separate arguments with spaces, and write a decimal with a point, as in 1.5",
        _ if character.is_whitespace() => "write a plain space",
        _ if character.is_control() => "this is not SMT-LIB text",
        _ => "a name with such a character goes between bars, as in |name|",
    };
    format!("unexpected character {character:?}: {advice}")
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, origin: Position, allows_colons: bool) -> Self {
        Self { text, origin, offset: 0, allows_colons }
    }

    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.offset).copied()
    }

    fn skip_until(&mut self, stop: impl Fn(u8) -> bool) {
        let rest = &self.text.as_bytes()[self.offset..];
        self.offset += rest.iter().position(|&byte| stop(byte)).unwrap_or(rest.len());
    }

    fn skip_past(&mut self, quote: u8) -> Result<(), String> {
        self.skip_until(|byte| byte == quote);
        self.peek().ok_or_else(|| format!("this {} is never closed", quote as char))?;
        self.offset += 1;
        Ok(())
    }

    fn token(&mut self, first: u8) -> Result<Token, String> {
        let start = self.offset;
        self.offset += 1;
        match first {
            b'(' => Ok(Token::Open),
            b')' => Ok(Token::Close),
            b'|' => self.skip_past(b'|').map(|()| Token::Atom(Kind::Symbol)),
            b'"' => {
                self.skip_past(b'"')?;
                while self.peek() == Some(b'"') {
                    self.offset += 1;
                    self.skip_past(b'"')?;
                }
                Ok(Token::Atom(Kind::String))
            }
            _ => {
                self.skip_until(is_delimiter);
                classify(&self.text[start..self.offset], self.allows_colons).map(Token::Atom)
            }
        }
    }
}

impl Iterator for Lexer<'_> {
    type Item = Result<(u32, Token, u32), Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.skip_until(|byte| !byte.is_ascii_whitespace());
        while self.peek()? == b';' {
            self.skip_until(|byte| byte == b'\n' || byte == b'\r');
            self.skip_until(|byte| !byte.is_ascii_whitespace());
        }
        let start = self.offset;
        Some(match self.token(self.peek()?) {
            Ok(token) => Ok((start as u32, token, self.offset as u32)),
            Err(cause) => {
                Err(Error::new(self.origin.after(0, &self.text.as_bytes()[..start]), cause))
            }
        })
    }
}
