//! A file's forms, and the parts of each.

use super::numbers::{literal, looks_numeric};
use fpria_smtlib::{Error, Expr, Kind, Reader, Tree};

/// These keep the time and the memory for reading a file small.
const MAX_ITEMS: usize = 8_000_000;
const MAX_FORMS: usize = 100_000;

/// The parts of a program.
pub struct Parts<'a> {
    pub identifier: Option<&'a str>,
    pub inputs: Vec<Expr<'a>>,
    pub properties: Vec<Expr<'a>>,
    pub body: Expr<'a>,
}

impl<'a> Parts<'a> {
    pub fn of(root: Expr<'a>) -> Result<Self, Error> {
        let split = || {
            let mut items = root.list()?.peekable();
            items.next().filter(|head| head.text() == "FPCore")?;
            let identifier = items.next_if(|it| it.kind() == Kind::Symbol).map(Expr::text);
            let (inputs, body) = (items.next()?.list()?.collect(), items.next_back()?);
            Some(Self { identifier, inputs, properties: items.collect(), body })
        };
        split().ok_or_else(|| root.expected("(FPCore (INPUT ...) PROPERTY ... BODY)"))
    }

    /// Its `:name`, or else its identifier, or else the line that it starts on.
    pub fn name(&self) -> String {
        let pair = self.properties.chunks_exact(2).rfind(|pair| pair[0].text() == ":name");
        let given = pair.and_then(|pair| pair[1].string()).map(|name| name.replace(r"\\", r"\"));
        let name = given.or(self.identifier.map(str::to_owned));
        name.unwrap_or_else(|| format!("line {}", self.body.root().position().line))
    }
}

/// The parts of an input: `NAME`, `(NAME SIZE ...)` or `(! PROPERTY ... NAME SIZE ...)`.
pub struct Parameter<'a> {
    pub word: Expr<'a>,
    pub properties: Vec<Expr<'a>>,
    pub dimensions: Vec<Expr<'a>>,
}

impl<'a> Parameter<'a> {
    pub fn of(input: Expr<'a>) -> Result<Self, Error> {
        let items = input.list().map_or(vec![input], Vec::from_iter);
        let start =
            usize::from(input.list().is_some() && items.first().is_some_and(|it| it.text() == "!"));
        let pairs = items[start..]
            .chunks_exact(2)
            .take_while(|pair| start == 1 && pair[0].kind() == Kind::Keyword);
        let (properties, rest) = items[start..].split_at(2 * pairs.count());
        let (&word, dimensions) = rest
            .split_first()
            .filter(|it| name(*it.0).is_some())
            .ok_or_else(|| input.expected("a new name for an input"))?;
        Ok(Self { word, properties: properties.to_vec(), dimensions: dimensions.to_vec() })
    }
}

/// The text of a word that may be bound.
pub fn name(expr: Expr<'_>) -> Option<&str> {
    expr.symbol()
        .map(|_| expr.text())
        .filter(|text| !looks_numeric(text) || literal(text).is_none())
}

/// The top-level forms. If the file passes a limit, the last is an error that says so.
pub fn forms(bytes: &[u8]) -> Vec<Result<Tree, Error>> {
    let mut text = fpria_smtlib::decode(bytes);
    let excess = respell(&mut text);
    if let Some(end) = excess {
        // The form that is cut off never closes, so it is the last whatever came before.
        text.splice(end.., [b'(']);
    }
    let mut forms: Vec<_> = Reader::new(&text[..]).allowing_colons().take(MAX_FORMS + 1).collect();
    let limit = match () {
        () if forms.len() > MAX_FORMS => format!("{MAX_FORMS} forms"),
        () if excess.is_some() => format!("{MAX_ITEMS} words and lists"),
        () => return forms,
    };
    if let Some(last) = forms.last_mut() {
        let place = last.as_ref().map_or_else(|error| error.position, |it| it.root().position());
        *last =
            Err(Error::new(place, format!("from here on, the file passes the limit of {limit}")));
    }
    forms
}

/// Respells brackets and escaped quotes as SMT-LIB has them. Every character keeps its place.
/// Returns where the first item beyond the limit starts, if there is one.
fn respell(text: &mut [u8]) -> Option<usize> {
    let (mut index, mut closer, mut items, mut is_in_word) = (0, None, 0, false);
    while index < text.len() {
        match (closer, text[index]) {
            (None, byte) => {
                let is_mark = b"()[]\"|;".contains(&byte) || byte.is_ascii_whitespace();
                items += usize::from(b"([\"|".contains(&byte) || !(is_mark || is_in_word));
                is_in_word = !is_mark;
                match byte {
                    _ if items > MAX_ITEMS => return Some(index),
                    b'[' => text[index] = b'(',
                    b']' => text[index] = b')',
                    b'"' | b'|' => closer = Some(byte),
                    b';' => closer = Some(b'\n'),
                    _ => {}
                }
            }
            (Some(b'"'), b'"') | (Some(b'|'), b'|') | (Some(b'\n'), b'\n' | b'\r') => closer = None,
            (Some(b'"'), b'\\') => {
                if text.get(index + 1) == Some(&b'"') {
                    text[index] = b'"';
                }
                index += 1;
            }
            _ => {}
        }
        index += 1;
    }
    None
}
