//! The assertion stack, with the text of each command in case a backend must see it.

use crate::{Solver, Term};
use fpria_ast::Mark;
use fpria_smtlib::{Command, Error, ErrorKind, Expr};

/// An assertion or assumption.
#[derive(Clone, Debug)]
pub struct Formula {
    /// The term, or why only a backend can read it.
    pub term: Result<Term, Error>,
    pub text: String,
    /// The symbol of a `:named` annotation on the whole formula.
    pub name: Option<String>,
    /// The length of the declarations before it, which may use the names that it gives.
    declared: usize,
}

impl Formula {
    pub fn read(solver: &mut Solver, expr: Expr<'_>) -> Result<Self, Error> {
        let annotations =
            expr.list().filter(|items| items.clone().next().is_some_and(|head| head.text() == "!"));
        let name =
            annotations.and_then(|items| items.skip_while(|item| item.text() != ":named").nth(1));
        let (scope, terms) = solver.parts();
        let term = match scope.formula(terms, expr) {
            Err(error) if error.kind != ErrorKind::Foreign => return Err(error),
            Err(foreign) => {
                name.into_iter().try_for_each(|name| scope.declare_foreign(name))?;
                Err(foreign)
            }
            term => term,
        };
        Ok(Self {
            term,
            text: expr.text().to_owned(),
            name: name.map(|name| name.text().to_owned()),
            declared: usize::MAX,
        })
    }
}

/// The state before one `push` of any number of levels.
#[derive(Clone, Copy, Debug, Default)]
struct Frame {
    levels: u32,
    scope: Mark,
    declarations: usize,
    assertions: usize,
}

#[derive(Debug, Default)]
pub struct Stack {
    pub assertions: Vec<Formula>,
    declarations: String,
    frames: Vec<Frame>,
}

impl Stack {
    pub fn depth(&self) -> u64 {
        self.frames.iter().map(|frame| u64::from(frame.levels)).sum()
    }

    /// Carries out a declaration or definition, and passes over any other command.
    pub fn declare(
        &mut self,
        solver: &mut Solver,
        expr: Expr<'_>,
        command: &Command<'_>,
    ) -> Result<(), Error> {
        let (scope, terms) = solver.parts();
        if scope.declare(terms, command)? && !matches!(command, Command::SetLogic(_)) {
            self.declarations.extend([expr.text(), "\n"]);
        }
        Ok(())
    }

    pub fn assert(&mut self, solver: &mut Solver, expr: Expr<'_>) -> Result<(), Error> {
        self.assertions
            .push(Formula { declared: self.declarations.len(), ..Formula::read(solver, expr)? });
        Ok(())
    }

    pub fn push(&mut self, solver: &Solver, levels: u32) {
        if levels > 0 {
            self.frames.push(Frame {
                levels,
                scope: solver.scope.mark(),
                declarations: self.declarations.len(),
                assertions: self.assertions.len(),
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
        if !keeps_declarations {
            solver.scope.restore(frame.scope);
            self.declarations.truncate(frame.declarations);
        }
    }

    /// Every declaration, and these formulas asserted where they stood.
    pub fn script(&self, formulas: &[&Formula]) -> String {
        let (mut script, mut written) = (String::new(), 0);
        for formula in formulas {
            let end = formula.declared.clamp(written, self.declarations.len());
            script.extend([&self.declarations[written..end], "(assert ", &formula.text, ")\n"]);
            written = end;
        }
        script + &self.declarations[written..]
    }
}
