//! The SMT-LIB protocol: commands in, replies out. Reading and writing are left to the caller.

mod block;
mod cores;
mod foreign;
mod inspect;
mod labels;
mod objectives;
mod options;
mod queries;
mod rules;
mod settings;
mod stack;

pub use foreign::is_foreign_option;
pub use settings::Channel;

use crate::{Answer, Objective, Optimum, Options, Report, Solver};
use fpria_smtlib::{Command, Error, Expr};
use settings::Settings;
use stack::{Formula, Stack};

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
    /// The answer to Z3's `query`.
    #[non_exhaustive]
    Query {
        /// That of the rules together with the goal's negation. Z3 prints its opposite: `sat` if
        /// the goal can be derived.
        answer: Answer,
        /// The invariants or the trace, if the command asked for them.
        certificate: Option<String>,
    },
}

/// An SMT-LIB 2.6 session. A command that fails leaves it as it was, except that after an assertion
/// was [refused](Error::is_refusal), `sat` becomes `unknown` until it is popped.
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
    optimum: Optimum,
    assumptions: Vec<Formula>,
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
            Command::CheckSat => return Ok(Reply::Answer(self.check(Vec::new()))),
            Command::CheckSatAssuming(assumptions) => {
                let assumptions = self.read_assumptions(assumptions)?;
                return Ok(Reply::Answer(self.check(assumptions)));
            }
            Command::Query(goal, attributes) => return self.query_rules(goal, attributes),
            Command::Echo(text) => Some(text.text().to_owned()),
            Command::GetAssertions => Some(self.get_assertions()),
            Command::GetAssignment => Some(self.get_assignment(expr)?),
            Command::GetInfo(key) => Some(self.get_info(expr, key)?),
            Command::GetModel => Some(self.get_model(expr)?),
            Command::GetObjectives => Some(self.get_objectives(expr)?),
            Command::Eval(term) => self.values(expr, &[term])?.pop(),
            Command::Labels => Some(self.labels(expr)?),
            Command::GetOption(key) => Some(self.get_option(key)),
            Command::GetProof => Some(self.get_proof(expr)?),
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

    /// Tells the session of a command that could not be read at all. If it was only
    /// [refused](Error::is_refusal) it may have been an assertion, and then `sat` would be wrong.
    pub fn skip(&mut self, error: &Error) {
        if error.is_refusal() {
            self.stack.refusals.push(error.clone());
            self.last = None;
        }
    }

    fn change_state(&mut self, expr: Expr<'_>, command: &Command<'_>) -> Result<(), Error> {
        let keeps_declarations = self.settings.global_declarations;
        match *command {
            Command::Assert(formula) => {
                let formula = Formula::read(&mut self.solver, formula)
                    .inspect_err(|error| self.skip(error))?;
                self.stack.assertions.push(formula);
            }
            Command::Rule(formula) => {
                let (scope, terms) = self.solver.parts();
                let term = scope.rule(terms, formula).inspect_err(|error| self.skip(error))?;
                self.stack.assertions.push(Formula::of(term, formula));
            }
            Command::BlockModelValues(ref terms) => {
                let formula = self.blocking_formula(expr, terms.clone())?;
                self.stack.assertions.push(formula);
            }
            Command::Minimize(term) => self.add_objective(term, Objective::Minimize)?,
            Command::Maximize(term) => self.add_objective(term, Objective::Maximize)?,
            Command::Push(levels) => self.stack.push(&self.solver, levels),
            Command::Pop(levels) => self
                .stack
                .pop(&mut self.solver, levels, keeps_declarations)
                .map_err(|error| expr.error(error.to_string()))?,
            Command::ResetAssertions => self.stack.clear(&mut self.solver, keeps_declarations),
            Command::Reset => *self = Self::new(self.initial.clone()),
            Command::Exit => self.has_exited = true,
            _ => {
                let (scope, terms) = self.solver.parts();
                let outcome = scope.declare(terms, command).map(drop);
                let is_axiom = matches!(command, Command::DeclareRecursive(_))
                    && scope.axioms().next().is_some();
                self.last
                    .take_if(|_| is_axiom && outcome.as_ref().err().is_none_or(Error::is_refusal));
                return outcome;
            }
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

    fn check(&mut self, assumptions: Vec<Formula>) -> Answer {
        let formulas: Vec<&Formula> = self.stack.assertions.iter().chain(&assumptions).collect();
        let (formulas, objectives) = (
            formulas.iter().map(|it| it.term).collect(),
            Vec::from_iter(self.stack.objectives.iter().map(|it| it.0)),
        );
        let optimum = self.solver.decide(formulas, &objectives, self.stack.refusals.first());
        let answer = optimum.answer.clone();
        self.last = Some(Check { optimum, assumptions });
        answer
    }
}

const UNSUPPORTED: &str = "unsupported";
