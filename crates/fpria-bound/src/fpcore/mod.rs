//! Programs in FPCore, the format of FPBench.

mod control;
mod gappa;
mod lower;
mod numbers;
mod program;

pub use program::Settings;

use fpria_smtlib::{Error, Expr, Kind, Reader, Tree};

/// One `(FPCore …)` form. Its expressions are only checked by [`Program::bound`].
#[derive(Clone, Debug)]
pub struct Program {
    tree: Tree,
    name: String,
}

/// The parts of a program.
struct Parts<'a> {
    identifier: Option<&'a str>,
    inputs: Vec<Expr<'a>>,
    properties: Vec<Expr<'a>>,
    body: Expr<'a>,
}

impl<'a> Parts<'a> {
    fn of(root: Expr<'a>) -> Result<Self, Error> {
        let split = || {
            let mut items = root.list()?.peekable();
            items.next().filter(|head| head.text() == "FPCore")?;
            let identifier = items.next_if(|it| it.kind() == Kind::Symbol).map(Expr::text);
            let (inputs, body) = (items.next()?.list()?.collect(), items.next_back()?);
            Some(Self { identifier, inputs, properties: items.collect(), body })
        };
        split().ok_or_else(|| root.expected("(FPCore (INPUT ...) PROPERTY ... BODY)"))
    }

    fn property(&self, key: &str) -> Option<Expr<'a>> {
        self.properties.chunks_exact(2).rfind(|pair| pair[0].text() == key).map(|pair| pair[1])
    }
}

impl Program {
    /// The programs of a file, in any encoding that SMT-LIB scripts may have. A form that cannot be
    /// read is an error in its place, and the others are still returned.
    pub fn read_all(bytes: &[u8]) -> Vec<Result<Self, Error>> {
        let text = as_smtlib(&fpria_smtlib::decode(bytes));
        let program = |tree: Tree| {
            let parts = Parts::of(tree.root())?;
            let given = parts
                .property(":name")
                .and_then(Expr::string)
                .map(|name| name.replace(r"\\", r"\"));
            let name = given.or(parts.identifier.map(str::to_owned));
            Ok(Self {
                name: name.unwrap_or_else(|| format!("line {}", tree.root().position().line)),
                tree,
            })
        };
        Reader::new(&text[..]).map(|tree| program(tree?)).collect()
    }

    /// Its `:name`, or else its identifier, or else the line that it starts on.
    pub fn name(&self) -> &str {
        &self.name
    }
}

/// Respells brackets and escaped quotes as SMT-LIB has them. Every character keeps its place.
fn as_smtlib(text: &[u8]) -> Vec<u8> {
    let (mut text, mut index, mut closer) = (text.to_vec(), 0, None);
    while index < text.len() {
        match (closer, text[index]) {
            (None, b'[') => text[index] = b'(',
            (None, b']') => text[index] = b')',
            (None, b'"') => closer = Some(b'"'),
            (None, b';') => closer = Some(b'\n'),
            (Some(b'"'), b'"') | (Some(b'\n'), b'\n' | b'\r') => closer = None,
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
    text
}
