//! Writing values, unless the text would be too long or mean something else.

use crate::{Error, Reason};
use fpria_ast::{Scope, Term, Terms};
use std::fmt::{self, Display, Write};

/// Values share their parts, and their text does not.
const MAX_REPLY: usize = 1 << 28;

/// A model holds the text of each expression, whether or not anyone asks for it.
const MAX_EXPRESSION: usize = 1 << 21;

struct Bounded(String);

impl Write for Bounded {
    fn write_str(&mut self, part: &str) -> fmt::Result {
        (self.0.len() + part.len() <= MAX_REPLY).then(|| self.0.push_str(part)).ok_or(fmt::Error)
    }
}

pub fn too_long() -> Error {
    Reason::Incomplete("it is too long to write".to_owned()).into()
}

pub fn of(value: &impl Display) -> Result<String, Error> {
    let mut text = Bounded(String::new());
    write!(text, "{value}").map_err(|_| too_long())?;
    Ok(text.0)
}

pub fn of_expression(scope: &Scope, terms: &Terms, term: Term) -> Result<String, Error> {
    ensure_unhidden(terms.reachable(&[term]).into_iter().filter_map(|it| terms.name(it)))?;
    terms.show_within(term, MAX_EXPRESSION, &|name| scope.has_name(name)).ok_or_else(too_long)
}

/// Fails if a name is like those that we give to parameters, bound variables and shared terms.
pub fn ensure_unhidden<'a>(mut names: impl Iterator<Item = &'a str>) -> Result<(), Error> {
    let is_ours = |name: &&str| matches!(name.split_once('!'), Some(("x" | "b" | "l", number)) if number.parse::<u32>().is_ok());
    names.find(is_ours).map_or(Ok(()), |name| {
        Err(Reason::Incomplete(format!("a parameter could hide `{name}`; rename that")).into())
    })
}
