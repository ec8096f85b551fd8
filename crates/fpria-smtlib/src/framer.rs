//! Cuts a stream of bytes into top-level expressions, and parses each.

use crate::decode::as_text;
use crate::grammar::ExprParser;
use crate::lexer::{Lexer, is_delimiter};
use crate::tree::Builder;
use crate::{Error, Position, Tree};
use lalrpop_util::ParseError;

/// Offsets within one expression must fit 32 bits, even after Latin-1 is widened to UTF-8.
const MAX_BYTES: usize = 1 << 30;

#[derive(Clone, Copy, PartialEq)]
enum State {
    Plain,
    Comment,
    Quoted(u8),
    /// Within a word outside any list.
    Word,
}

/// The part of [`Reader`](crate::Reader) that does no I/O, for callers that do their own.
pub struct Framer {
    pub(crate) allows_colons: bool,
    state: State,
    depth: usize,
    text: Vec<u8>,
    /// Where `text` starts.
    origin: Position,
    previous: u8,
}

impl Default for Framer {
    fn default() -> Self {
        Self {
            allows_colons: false,
            state: State::Plain,
            depth: 0,
            text: Vec::new(),
            origin: Position::START,
            previous: 0,
        }
    }
}

impl Framer {
    /// Takes bytes from the front of `input` until an expression is complete, or none are left.
    pub fn feed(&mut self, input: &mut &[u8]) -> Option<Result<Tree, Error>> {
        if self.text.is_empty() {
            self.skip_blanks(input);
        }
        let end = self.find_end(input);
        let (taken, rest) = input.split_at(end.unwrap_or(input.len()));
        if self.text.len() <= MAX_BYTES {
            self.text.extend_from_slice(taken);
        }
        *input = rest;
        end.and_then(|_| self.finish())
    }

    /// Ends the input, and with it any expression that has begun.
    pub fn finish(&mut self) -> Option<Result<Tree, Error>> {
        let (bytes, origin) = (std::mem::take(&mut self.text), self.origin);
        self.origin = origin.after(0, &bytes);
        (self.state, self.depth, self.previous) = (State::Plain, 0, 0);
        (!bytes.is_empty()).then(|| parse(bytes, origin, self.allows_colons))
    }

    pub(crate) fn position(&self) -> Position {
        self.origin.after(0, &self.text)
    }

    fn skip_blanks(&mut self, input: &mut &[u8]) {
        while let Some(&byte) = input.first() {
            match byte {
                b';' => self.state = State::Comment,
                b'\n' | b'\r' => self.state = State::Plain,
                // Ctrl-Z ends some DOS files.
                _ if self.state == State::Comment || byte.is_ascii_whitespace() || byte == 0x1a => {
                }
                _ => return,
            }
            self.origin = self.origin.after(self.previous, &[byte]);
            self.previous = byte;
            *input = &input[1..];
        }
    }

    /// How many bytes of `input` complete the expression, if they do.
    fn find_end(&mut self, input: &[u8]) -> Option<usize> {
        for (index, &byte) in input.iter().enumerate() {
            match (self.state, byte) {
                (State::Plain, b'(') => self.depth += 1,
                (State::Plain, b')') if self.depth <= 1 => return Some(index + 1),
                (State::Plain, b')') => self.depth -= 1,
                (State::Plain, b';') => self.state = State::Comment,
                (State::Plain, b'"' | b'|') => self.state = State::Quoted(byte),
                (State::Plain, _) if self.depth == 0 => self.state = State::Word,
                (State::Comment, b'\n' | b'\r') => self.state = State::Plain,
                (State::Quoted(quote), _) if byte == quote && self.depth == 0 => {
                    return Some(index + 1);
                }
                (State::Quoted(quote), _) if byte == quote => self.state = State::Plain,
                (State::Word, _) if is_delimiter(byte) => return Some(index),
                _ => {}
            }
        }
        None
    }
}

fn parse(bytes: Vec<u8>, origin: Position, allows_colons: bool) -> Result<Tree, Error> {
    if bytes.len() > MAX_BYTES {
        return Err(
            Error::new(origin, "this command is longer than the limit of 1 GiB").refusing_if(true)
        );
    }
    let text = as_text(bytes);
    let mut builder = Builder::new();
    match ExprParser::new().parse(&mut builder, Lexer::new(&text, origin, allows_colons)) {
        Ok(()) => {
            builder.finish(text, origin).ok_or_else(|| Error::new(origin, "expected an expression"))
        }
        Err(ParseError::User { error }) => Err(error),
        Err(ParseError::UnrecognizedEof { .. }) => {
            Err(Error::new(origin, "the input ends before this `(` is closed"))
        }
        Err(_) => Err(Error::new(origin, "this `)` closes nothing")),
    }
}
