//! Reads top-level expressions from a file or a pipe.

use crate::decode::Decoder;
use crate::{Error, ErrorKind, Framer, Tree};
use std::io::{self, BufRead, BufReader, Read};

/// An iterator over the top-level expressions of a script.
///
/// It carries on after a malformed expression, and never waits for input beyond the one it returns.
/// UTF-8, UTF-16 and Latin-1 are told apart by themselves.
pub struct Reader<R> {
    source: BufReader<R>,
    decoder: Decoder,
    framer: Framer,
    decoded: Vec<u8>,
    consumed: usize,
    exhausted: bool,
}

impl<R: Read> Reader<R> {
    /// Starts reading `source`, which need not be buffered.
    pub fn new(source: R) -> Self {
        Self {
            source: BufReader::new(source),
            decoder: Decoder::default(),
            framer: Framer::default(),
            decoded: Vec::new(),
            consumed: 0,
            exhausted: false,
        }
    }

    /// Lets a name have a colon after its start, as those of FPCore may.
    #[doc(hidden)]
    pub fn allowing_colons(mut self) -> Self {
        self.framer.allows_colons = true;
        self
    }

    fn refill(&mut self) -> io::Result<()> {
        let bytes = self.source.fill_buf()?;
        let length = bytes.len();
        self.decoded.clear();
        self.decoder.decode(bytes, &mut self.decoded);
        self.source.consume(length);
        (self.consumed, self.exhausted) = (0, length == 0);
        Ok(())
    }
}

impl<R: Read> Iterator for Reader<R> {
    type Item = Result<Tree, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let mut rest = &self.decoded[self.consumed..];
            let complete = self.framer.feed(&mut rest);
            self.consumed = self.decoded.len() - rest.len();
            if complete.is_some() {
                return complete;
            }
            if self.exhausted {
                return self.framer.finish();
            }
            match self.refill() {
                Err(error) if error.kind() != io::ErrorKind::Interrupted => {
                    self.exhausted = true;
                    let position = std::mem::take(&mut self.framer).position();
                    return Some(Err(
                        Error::new(position, error.to_string()).of_kind(ErrorKind::Io)
                    ));
                }
                _ => {}
            }
        }
    }
}
