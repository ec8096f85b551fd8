//! S-expressions, stored flat beside their source text.

use crate::{Error, ErrorKind, Kind, Position};
use std::borrow::Cow;
use std::fmt;

#[derive(Clone, Copy, Debug)]
struct Node {
    kind: Kind,
    start: u32,
    end: u32,
    /// Where a list's items are in `Tree::nodes`.
    first: u32,
    length: u32,
}

/// One top-level expression.
#[derive(Clone, Debug)]
pub struct Tree {
    text: String,
    origin: Position,
    nodes: Vec<Node>,
    root: Node,
}

/// Collects nodes as the parser finishes them.
pub(crate) struct Builder {
    nodes: Vec<Node>,
    /// Expressions whose enclosing list is still open.
    pending: Vec<Node>,
}

impl Builder {
    /// Has room for a typical command.
    pub fn new() -> Self {
        Self { nodes: Vec::with_capacity(24), pending: Vec::with_capacity(16) }
    }

    pub fn atom(&mut self, kind: Kind, start: u32, end: u32) {
        self.pending.push(Node { kind, start, end, first: 0, length: 0 });
    }

    pub fn list(&mut self, length: u32, start: u32, end: u32) {
        let first = self.nodes.len() as u32;
        self.nodes.extend(self.pending.drain(self.pending.len() - length as usize..));
        self.pending.push(Node { kind: Kind::List, start, end, first, length });
    }

    pub fn finish(mut self, text: String, origin: Position) -> Option<Tree> {
        Some(Tree { text, origin, root: self.pending.pop()?, nodes: self.nodes })
    }
}

impl Tree {
    /// The whole expression.
    pub fn root(&self) -> Expr<'_> {
        Expr { tree: self, node: &self.root }
    }
}

/// An expression within a [`Tree`].
#[derive(Clone, Copy)]
pub struct Expr<'a> {
    tree: &'a Tree,
    node: &'a Node,
}

impl<'a> Expr<'a> {
    /// What the expression is.
    pub fn kind(self) -> Kind {
        self.node.kind
    }

    /// The expression as it was written.
    pub fn text(self) -> &'a str {
        &self.tree.text[self.node.start as usize..self.node.end as usize]
    }

    /// Where the expression starts. Takes time linear in the tree's text.
    pub fn position(self) -> Position {
        self.tree.origin.after(0, &self.tree.text.as_bytes()[..self.node.start as usize])
    }

    /// An error at this expression.
    pub fn error(self, message: impl Into<String>) -> Error {
        Error::new(self.position(), message)
    }

    /// An error of the kind [`ErrorKind::Unsupported`] at this expression.
    pub fn unsupported(self, message: impl Into<String>) -> Error {
        self.error(message).of_kind(ErrorKind::Unsupported)
    }

    /// The top-level expression that this one is in.
    pub fn root(self) -> Self {
        self.tree.root()
    }

    /// An error saying that this expression stands where `what` should.
    pub fn expected(self, what: &str) -> Error {
        self.error(format!("expected {what}, found `{}`", crate::excerpt(self.text())))
    }

    /// The items, if this is a list.
    pub fn list(self) -> Option<List<'a>> {
        let Node { kind, first, length, .. } = *self.node;
        let nodes = &self.tree.nodes[first as usize..][..length as usize];
        (kind == Kind::List).then_some(List { tree: self.tree, nodes })
    }

    /// The items, if this is a list of exactly `N`.
    pub fn tuple<const N: usize>(self) -> Option<[Expr<'a>; N]> {
        self.list()?.exactly()
    }

    /// The name without any bars, if this is a symbol.
    pub fn symbol(self) -> Option<&'a str> {
        (self.kind() == Kind::Symbol).then(|| self.text().trim_matches('|'))
    }

    /// The contents, if this is a string literal.
    pub fn string(self) -> Option<Cow<'a, str>> {
        let inner = self.text().strip_prefix('"')?.strip_suffix('"')?;
        Some(if inner.contains('"') { inner.replace("\"\"", "\"").into() } else { inner.into() })
    }

    /// The value of a numeral that fits `T`.
    pub fn numeral<T: std::str::FromStr>(self) -> Result<T, Error> {
        if self.kind() != Kind::Numeral {
            return Err(self.expected("a numeral"));
        }
        self.text().parse().map_err(|_| self.error("this numeral is too large").refusing_if(true))
    }
}

/// Prints the expression on one line, without its comments.
impl fmt::Display for Expr<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (text, mut previous) = (self.text(), "(");
        for (start, _, end) in crate::lexer::Lexer::new(text, Position::START, true).flatten() {
            let token = &text[start as usize..end as usize];
            write!(out, "{}{token}", if previous == "(" || token == ")" { "" } else { " " })?;
            previous = token;
        }
        Ok(())
    }
}

impl fmt::Debug for Expr<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.text())
    }
}

/// The items of a list that have not been taken yet.
#[derive(Clone)]
pub struct List<'a> {
    tree: &'a Tree,
    nodes: &'a [Node],
}

impl<'a> List<'a> {
    /// The remaining items, if there are exactly `N`.
    pub fn exactly<const N: usize>(&self) -> Option<[Expr<'a>; N]> {
        let nodes: &'a [Node; N] = self.nodes.try_into().ok()?;
        Some(nodes.each_ref().map(|node| Expr { tree: self.tree, node }))
    }
}

impl<'a> Iterator for List<'a> {
    type Item = Expr<'a>;

    fn next(&mut self) -> Option<Expr<'a>> {
        Some(Expr { tree: self.tree, node: self.nodes.split_off_first()? })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.nodes.len(), Some(self.nodes.len()))
    }
}

impl DoubleEndedIterator for List<'_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        Some(Expr { tree: self.tree, node: self.nodes.split_off_last()? })
    }
}

impl ExactSizeIterator for List<'_> {}

impl fmt::Debug for List<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_list().entries(self.clone()).finish()
    }
}
