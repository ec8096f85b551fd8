//! Restates a script of floats and bit-vectors without changing its answer.
//!
//! A solver that has learnt the shapes of a corpus, and not its kinds, loses such files.

mod sizes;
mod steps;

use anyhow::{Result, ensure};
use fastrand::Rng;
use fpria_ast::{Op, Scope, Sort, Term, TermMap, Terms};
use fpria_smtlib::{Command, Reader};
use std::fmt::Write;

struct Writer<'a> {
    terms: &'a Terms,
    /// The greatest exponent of each float that the script's plain bounds keep finite.
    tops: TermMap<i64>,
    random: Rng,
    texts: TermMap<String>,
    script: String,
    /// The Booleans that the script forces to hold, each by way of the one before.
    guards: usize,
}

/// The script's assertions in other words, and one `check-sat`.
pub fn respell(script: &str, seed: u64) -> Result<String> {
    let (terms, assertions) = read(script)?;
    let (bounds, claims): (Vec<Term>, Vec<Term>) =
        assertions.iter().partition(|&&it| sizes::is_plain_bound(&terms, it));
    let mut writer = Writer {
        terms: &terms,
        tops: TermMap::default(),
        random: Rng::with_seed(seed),
        texts: TermMap::default(),
        script: "(declare-const guard0 Bool)\n(assert guard0)\n".to_owned(),
        guards: 0,
    };
    // What rests on the bounds must not restate them.
    writer.assert(&bounds)?;
    writer.tops = sizes::tops(&terms, &bounds);
    writer.assert(&claims)?;
    Ok(writer.script + "(check-sat)\n")
}

fn read(script: &str) -> Result<(Terms, Vec<Term>)> {
    let (mut terms, mut scope, mut assertions) = (Terms::default(), Scope::default(), Vec::new());
    for tree in Reader::new(script.as_bytes()) {
        match Command::parse(tree?.root())? {
            Command::Assert(formula) => assertions.push(scope.formula(&mut terms, formula)?),
            other => drop(scope.declare(&mut terms, &other)?),
        }
    }
    Ok((terms, assertions))
}

impl Writer<'_> {
    fn assert(&mut self, assertions: &[Term]) -> Result<()> {
        for term in self.terms.reachable(assertions) {
            let (name, sort) = (format!("t{}", term.index()), self.terms.sort(term));
            ensure!(
                sort.is_scalar() && !self.terms.op(term).is_binder(),
                "only scalar terms can be respelt"
            );
            match self.terms.value(term) {
                _ if self.texts.contains_key(&term) => continue,
                Some(value) => {
                    self.texts.insert(term, value.to_string());
                    continue;
                }
                None if self.terms.op(term) == Op::Variable => {
                    writeln!(self.script, "(declare-const {name} {sort})")?;
                }
                None => self.define(term, &name)?,
            }
            self.texts.insert(term, name);
        }
        assertions
            .iter()
            .try_for_each(|it| Ok(writeln!(self.script, "(assert {})", self.texts[it])?))
    }

    /// Names a step: plainly, under a guard, or behind a choice between two spellings.
    fn define(&mut self, term: Term, name: &str) -> Result<()> {
        let (sort, [first, second]) = (self.terms.sort(term), [(); 2].map(|()| self.step(term)));
        let choice = format!("(declare-const if_{name} Bool)");
        let declaration = format!("(declare-const {name} {sort})");
        let text = match self.random.u8(..12) {
            _ if !matches!(sort, Sort::Float(_)) => {
                format!("(define-fun {name} () {sort} {first})")
            }
            0 | 1 => {
                let (outer, inner) = (self.guards, self.guards + 1);
                self.guards = inner;
                format!(
                    "{choice} (declare-const guard{inner} Bool) {declaration}\n\
                     (assert (=> guard{inner} (= {name} {first})))\n\
                     (assert (= (and guard{outer} if_{name}) guard{inner}))\n\
                     (assert (=> guard{outer} if_{name}))"
                )
            }
            2 => format!(
                "{choice} {declaration}\n(assert (=> if_{name} (= {name} {first})))\n\
                 (assert (=> (not if_{name}) (= {second} {name})))"
            ),
            3 => {
                format!("{choice}\n(define-fun {name} () {sort} (ite if_{name} {first} {second}))")
            }
            _ => format!("(define-fun {name} () {sort} {first})"),
        };
        Ok(writeln!(self.script, "{text}")?)
    }
}

#[cfg(test)]
mod tests;
