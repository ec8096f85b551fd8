//! A transition as affine pieces: one for each way through its branches, clamps and absolute values.
//!
//! A piece's columns are the source's state, and then inputs and errors that may be anything in
//! their spans. An error stands for one rounding, or for what a fit misses.

use super::linear::{Linear, conflict, size};
use super::path::{Outline, Path};
use crate::numbers::Span;
use fpria_ast::{Term, TermMap, Terms};

const MAX_PATHS: usize = 1024;

pub struct Piece {
    pub spans: Vec<Span>,
    /// None of them is negative in the piece.
    pub guards: Vec<Linear>,
    pub next: Vec<Linear>,
    /// The state's columns, and then the others that a guard has.
    pub shared: Vec<usize>,
    /// The variables beyond the state, by column.
    pub inputs: Vec<(Term, usize)>,
}

/// The pieces that are not empty. There are none if a term has no model, or they are too many.
pub fn cut(terms: &Terms, outline: &Outline) -> Option<Vec<Piece>> {
    let (mut pieces, mut decisions, mut fits) = (Vec::new(), Vec::new(), TermMap::default());
    for _ in (0..MAX_PATHS).take_while(|_| !terms.should_stop()) {
        let mut path = Path::new(terms, outline, &mut fits, decisions);
        if outline.guard.iter().all(|&it| path.truth(it)) {
            let next = outline.next.iter().map(|&it| path.form(it)).collect::<Option<_>>()?;
            let is_shared = |&it: &usize| {
                it < outline.state.len() || path.guards.iter().any(|guard| guard.weight(it) != 0.0)
            };
            let shared = Vec::from_iter((0..path.spans.len()).filter(is_shared));
            // A region that only touches the box may still be reached, as a clamp's limit is.
            let loosened = |guard: &Linear| {
                Linear::constant(-1e-9 * size(guard.span(&path.spans))).plus(-1.0, guard)
            };
            if conflict(&Vec::from_iter(path.guards.iter().map(loosened)), &shared, &path.spans)
                .is_none()
            {
                pieces.push(Piece {
                    spans: path.spans,
                    guards: path.guards,
                    next,
                    shared,
                    inputs: path.inputs,
                });
            }
        }
        decisions = path.decisions;
        while decisions.pop_if(|it| !*it).is_some() {}
        let Some(last) = decisions.last_mut() else { return Some(pieces) };
        *last = false;
    }
    None
}
