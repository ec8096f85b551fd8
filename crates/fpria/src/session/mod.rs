//! The SMT-LIB protocol: commands in, replies out. Reading and writing are left to the caller.

mod cores;
mod inspect;
mod settings;
mod stack;

pub use settings::Channel;

use crate::handoff::Foreign;
use crate::{Answer, Options, Query, Report, Solver};
use fpria_smtlib::{Command, Error, Expr, Reader};
use settings::Settings;
use stack::{Formula, Stack};
use std::io::Read;

/// What a command gave.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Reply {
    /// Nothing to print.
    Silent,
    /// Text to print on a line of its own.
    Text(String),
    /// The answer to a check. [`Session::report`] tells how it came about.
    Answer(Answer),
}

/// An SMT-LIB 2.6 session. A command that fails leaves it as it was.
///
/// ```
/// use fpria::{Options, Reply, Session};
/// use fpria_smtlib::Reader;
///
/// let script = "(declare-const x Float16) (assert (fp.isNaN x)) (check-sat) (get-value (x))";
/// let (mut session, mut replies) = (Session::new(Options::default()), Vec::new());
/// for command in Reader::new(script.as_bytes()) {
///     match session.execute(command?.root())? {
///         Reply::Answer(answer) => replies.push(answer.to_string()),
///         Reply::Text(text) => replies.push(text),
///         _ => {}
///     }
/// }
/// assert_eq!(replies, ["sat", "((x (_ NaN 5 11)))"]);
/// # Ok::<(), fpria_smtlib::Error>(())
/// ```
#[derive(Debug)]
pub struct Session {
    initial: Options,
    solver: Solver,
    stack: Stack,
    settings: Settings,
    last: Option<Check>,
    has_exited: bool,
}

/// The latest check, for as long as the assertions stay as they were.
#[derive(Debug)]
struct Check {
    answer: Answer,
    assumptions: Vec<Formula>,
    /// A backend that can give the values of foreign terms.
    backend: Option<fpria_backend::Session>,
    /// Whether that backend, and not we, found the model.
    is_foreign: bool,
}

impl Session {
    /// A session in its start state.
    pub fn new(options: Options) -> Self {
        let solver = Solver::new(options.clone());
        Self {
            initial: options,
            solver,
            stack: Stack::default(),
            settings: Settings::default(),
            last: None,
            has_exited: false,
        }
    }

    /// Whether `exit` has been executed.
    pub fn has_exited(&self) -> bool {
        self.has_exited
    }

    /// How the last check went.
    pub fn report(&self) -> &Report {
        self.solver.report()
    }

    /// Carries out one command.
    pub fn execute(&mut self, expr: Expr<'_>) -> Result<Reply, Error> {
        let command = Command::parse(expr)?;
        let was_acknowledging = self.settings.print_success && matches!(command, Command::Reset);
        let text = match command {
            Command::CheckSat => return Ok(self.check(Vec::new())),
            Command::CheckSatAssuming(assumptions) => {
                let assumptions = self.read_assumptions(assumptions)?;
                return Ok(self.check(assumptions));
            }
            Command::Echo(text) => Some(text.text().to_owned()),
            Command::GetAssertions => Some(self.get_assertions()),
            Command::GetAssignment => Some(self.get_assignment(expr)?),
            Command::GetInfo(key) => Some(self.get_info(expr, key)?),
            Command::GetModel => Some(self.get_model(expr)?),
            Command::GetOption(key) => Some(self.get_option(key)),
            Command::GetProof => Some(UNSUPPORTED.to_owned()),
            Command::GetUnsatAssumptions => Some(self.get_unsat_assumptions(expr)?),
            Command::GetUnsatCore => Some(self.get_unsat_core(expr)?),
            Command::GetValue(terms) => Some(self.get_value(expr, terms)?),
            Command::SetOption(key, value) => {
                (!self.set_option(key, value)?).then(|| UNSUPPORTED.to_owned())
            }
            other => self.change_state(expr, &other).map(|()| None)?,
        };
        let acknowledgement =
            (self.settings.print_success || was_acknowledging).then(|| "success".to_owned());
        Ok(text.or(acknowledgement).map_or(Reply::Silent, Reply::Text))
    }

    fn change_state(&mut self, expr: Expr<'_>, command: &Command<'_>) -> Result<(), Error> {
        let keeps_declarations = self.settings.global_declarations;
        match *command {
            Command::Assert(formula) => self.stack.assert(&mut self.solver, formula)?,
            Command::Push(levels) => self.stack.push(&self.solver, levels),
            Command::Pop(levels) => self
                .stack
                .pop(&mut self.solver, levels, keeps_declarations)
                .map_err(|error| expr.error(error.to_string()))?,
            Command::ResetAssertions => self.stack.clear(&mut self.solver, keeps_declarations),
            Command::Reset => *self = Self::new(self.initial.clone()),
            Command::Exit => self.has_exited = true,
            _ => return self.stack.declare(&mut self.solver, expr, command),
        }
        self.last = None;
        Ok(())
    }

    fn read_assumptions(
        &mut self,
        assumptions: fpria_smtlib::List<'_>,
    ) -> Result<Vec<Formula>, Error> {
        let mark = self.solver.scope.mark();
        let formulas: Result<_, _> =
            assumptions.map(|each| Formula::read(&mut self.solver, each)).collect();
        self.solver.scope.restore(mark);
        formulas
    }

    fn check(&mut self, assumptions: Vec<Formula>) -> Reply {
        let formulas: Vec<&Formula> = self.stack.assertions.iter().chain(&assumptions).collect();
        let (answer, backend) = decide(&mut self.solver, &self.stack, &formulas);
        self.last = Some(Check {
            answer: answer.clone(),
            assumptions,
            is_foreign: backend.is_some(),
            backend,
        });
        Reply::Answer(answer)
    }

    pub(crate) fn collect_queries(mut self, script: impl Read) -> Result<Vec<Query>, crate::Error> {
        let mut asked = Vec::new();
        for tree in Reader::new(script) {
            let tree = tree?;
            match Command::parse(tree.root())? {
                Command::CheckSat => asked.push(self.query(&[])?),
                Command::CheckSatAssuming(assumptions) => {
                    let assumptions = self.read_assumptions(assumptions)?;
                    asked.push(self.query(&assumptions)?);
                }
                Command::Exit => break,
                Command::SetOption(key @ ":global-declarations", value) => {
                    self.set_option(key, value)?;
                }
                other => self.change_state(tree.root(), &other)?,
            }
        }
        if asked.is_empty() {
            asked.push(self.query(&[])?);
        }
        Ok(asked)
    }

    fn query(&self, assumptions: &[Formula]) -> Result<Query, Error> {
        let formulas =
            self.stack.assertions.iter().chain(assumptions).map(|formula| formula.term.clone());
        Ok(Query {
            terms: self.solver.terms.clone(),
            formulas: formulas.collect::<Result<_, _>>()?,
        })
    }
}

const UNSUPPORTED: &str = "unsupported";

fn decide(
    solver: &mut Solver,
    stack: &Stack,
    formulas: &[&Formula],
) -> (Answer, Option<fpria_backend::Session>) {
    let foreign =
        formulas.iter().find_map(|formula| formula.term.as_ref().err()).map(|error| Foreign {
            script: stack.script(formulas),
            variables: solver.scope.variables().map(|variable| variable.1).collect(),
            cause: format!("at {error}, which only the hand-off can decide"),
        });
    solver
        .decide(formulas.iter().filter_map(|formula| formula.term.clone().ok()).collect(), foreign)
}
