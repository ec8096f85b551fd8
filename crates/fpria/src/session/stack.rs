//! The assertion stack.

use crate::{Objective, Solver, Term};
use fpria_ast::Mark;
use fpria_smtlib::{Error, Expr, Position};

/// An assertion or assumption.
#[derive(Clone, Debug)]
pub struct Formula {
    pub term: Term,
    pub text: String,
    pub position: Position,
    /// The symbol of a `:named` annotation on the whole formula.
    pub name: Option<String>,
}

impl Formula {
    pub fn read(solver: &mut Solver, expr: Expr<'_>) -> Result<Self, Error> {
        let (scope, terms) = solver.parts();
        Ok(Self::of(scope.formula(terms, expr)?, expr))
    }

    /// `term` is what was read of `expr`.
    pub fn of(term: Term, expr: Expr<'_>) -> Self {
        let annotations =
            expr.list().filter(|items| items.clone().next().is_some_and(|head| head.text() == "!"));
        let name =
            annotations.and_then(|items| items.skip_while(|item| item.text() != ":named").nth(1));
        Self {
            term,
            text: expr.text().to_owned(),
            position: expr.root().position(),
            name: name.map(|name| name.text().to_owned()),
        }
    }
}

/// The state before one `push` of any number of levels.
#[derive(Clone, Copy, Debug, Default)]
struct Frame {
    levels: u32,
    scope: Mark,
    terms: usize,
    assertions: usize,
    refusals: usize,
    objectives: usize,
}

#[derive(Debug, Default)]
pub struct Stack {
    pub assertions: Vec<Formula>,
    /// Why assertions that may be valid are missing. While any is, no model can be trusted.
    pub refusals: Vec<Error>,
    /// Each with its text.
    pub objectives: Vec<(Objective, String)>,
    frames: Vec<Frame>,
}

impl Stack {
    pub fn depth(&self) -> u64 {
        self.frames.iter().map(|frame| u64::from(frame.levels)).sum()
    }

    pub fn push(&mut self, solver: &Solver, levels: u32) {
        if levels > 0 {
            let (assertions, refusals) = (self.assertions.len(), self.refusals.len());
            self.frames.push(Frame {
                levels,
                scope: solver.scope.mark(),
                terms: solver.terms.len(),
                assertions,
                refusals,
                objectives: self.objectives.len(),
            });
        }
    }

    pub fn pop(
        &mut self,
        solver: &mut Solver,
        mut levels: u32,
        keeps_declarations: bool,
    ) -> Result<(), crate::Error> {
        if levels as usize > self.frames.len() && u64::from(levels) > self.depth() {
            return Err(crate::Error::NothingToPop(self.depth()));
        }
        while levels > 0
            && let Some(frame) = self.frames.pop()
        {
            self.return_to(solver, frame, keeps_declarations);
            self.frames.extend(
                (frame.levels > levels).then(|| Frame { levels: frame.levels - levels, ..frame }),
            );
            levels = levels.saturating_sub(frame.levels);
        }
        Ok(())
    }

    pub fn clear(&mut self, solver: &mut Solver, keeps_declarations: bool) {
        self.frames.clear();
        self.return_to(solver, Frame::default(), keeps_declarations);
    }

    fn return_to(&mut self, solver: &mut Solver, frame: Frame, keeps_declarations: bool) {
        self.assertions.truncate(frame.assertions);
        self.objectives.truncate(frame.objectives);
        self.refusals.truncate(frame.refusals);
        if !keeps_declarations {
            solver.scope.restore(frame.scope);
            solver.truncate(frame.terms);
        }
    }
}
