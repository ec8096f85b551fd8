//! A solver for real and integer arithmetic.
//!
//! CaDiCaL searches the Boolean structure, and learns from the conflicts of an exact simplex. Each
//! conflict is checked by adding up its weighted bounds. Integers are branched on and cut, and
//! products and elementary functions are variables that lemmas pin down.
//!
//! It is complete on linear reals and on bounded integers. Otherwise it may run until it is stopped,
//! or give up on products and functions.
//!
//! ```
//! use fpria_arith::Solver;
//! use fpria_ast::{Op, Sort, Terms, Value};
//!
//! let mut terms = Terms::default();
//! let [x, y] = ["x", "y"].map(|name| terms.variable(name, Sort::Int));
//! let one = terms.constant(Value::Int(1.into()));
//! let (even, odd) = (terms.apply(Op::Add, &[x, x])?, terms.apply(Op::Add, &[y, y, one])?);
//! let [is_less, is_equal] = [Op::Leq, Op::Geq].map(|op| terms.apply(op, &[even, odd]));
//!
//! let (mut solver, never) = (Solver::default(), &|| false);
//! solver.assert(&terms, is_less?, never)?;
//! solver.push();
//! solver.assert(&terms, is_equal?, never)?;
//! assert!(solver.check(&terms, never)?.is_none());
//! solver.pop();
//! assert!(solver.check(&terms, never)?.is_some());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod functions;
mod integers;
mod linear;
mod literal;
mod operators;
mod products;
mod sum;
mod translate;

pub use error::Error;

use fpria_ast::{Model, Term, Terms, Value};
use integers::Integers;
use linear::Point;
use literal::Literal;
use translate::Translation;

/// What a search with the products pinned may take.
const PINNED_CONFLICTS: i32 = 200;
const PINNED_BRANCHES: usize = 16;

/// A stack of assertions about Booleans, integers and reals.
///
/// Every call must be given the same pool of terms, which may grow. `stop` is asked often, and a call
/// that it ended can be repeated.
#[derive(Default)]
pub struct Solver {
    translation: Translation,
    integers: Integers,
    assertions: Vec<Term>,
    /// For each level that was pushed, what switches it on and how many assertions are below it.
    levels: Vec<(Literal, usize)>,
    rounds: usize,
    /// The latest point was as near to every function as a lemma can tell.
    is_stalled: bool,
}

/// What one round of solving found.
#[derive(Clone, Debug)]
pub enum Round {
    /// The assertions have no model.
    Refuted,
    /// Values that satisfy them.
    Model(Model),
    /// Values that would satisfy them if some products or functions were different. The next round gives others.
    Near(Model),
}

impl Solver {
    /// Prefers models that are inside their bounds to those at a corner, since they survive rounding.
    pub fn leave_room(&mut self) {
        self.translation.operators.system.leaves_room = true;
    }

    /// Varies the order in which later assertions are searched, and so the models that are found.
    pub fn shuffle(&mut self, seed: u64) {
        self.translation.operators.system.shuffle(seed);
    }

    /// Makes a variable a constant. It must not be in any assertion yet.
    pub fn fix(&mut self, variable: Term, value: &Value) -> Result<(), Error> {
        self.translation.fix(variable, value)
    }

    /// Adds an assertion to the top level.
    pub fn assert(
        &mut self,
        terms: &Terms,
        formula: Term,
        stop: &dyn Fn() -> bool,
    ) -> Result<(), Error> {
        if self.levels.is_empty() {
            self.translation.adopt_name(terms, formula, stop)?;
        }
        let literal = self.translation.literal(terms, formula, stop)?;
        let excuse = self.levels.last().map(|level| !level.0);
        self.translation.operators.system.require(excuse.as_slice(), literal);
        self.assertions.push(formula);
        self.is_stalled = false;
        Ok(())
    }

    /// Starts a level.
    pub fn push(&mut self) {
        self.levels.push((self.translation.operators.system.boolean(), self.assertions.len()));
    }

    /// Takes back the assertions since the last [push](Self::push), if there was one.
    pub fn pop(&mut self) {
        if let Some((switch, below)) = self.levels.pop() {
            self.translation.operators.system.clause(vec![!switch]);
            self.assertions.truncate(below);
            self.is_stalled = false;
        }
    }

    /// A model, or `None` if there is none.
    pub fn check(
        &mut self,
        terms: &Terms,
        stop: &dyn Fn() -> bool,
    ) -> Result<Option<Model>, Error> {
        loop {
            match self.round(stop)? {
                Round::Refuted => return Ok(None),
                Round::Model(model) => return Ok(Some(model)),
                // The products that are wrong may not matter.
                Round::Near(model) if model.satisfies(terms, &self.assertions) => {
                    return Ok(Some(model));
                }
                Round::Near(_) => {}
            }
        }
    }

    /// One step of a [check](Self::check), for a caller that has a use for near misses.
    pub fn round(&mut self, stop: &dyn Fn() -> bool) -> Result<Round, Error> {
        let switches = Vec::from_iter(self.levels.iter().map(|level| level.0));
        let Some(point) = self.whole_point(&switches, false, stop)? else {
            return Ok(Round::Refuted);
        };
        let model = self.translation.model(&point);
        let Translation { operators, functions, .. } = &mut self.translation;
        if !functions.is_empty() {
            self.rounds += 1;
            if functions.flatten_products(operators) > 0 {
                return Ok(Round::Near(model));
            }
            // A product with π is never quite right, and its last digits can wait for all else.
            let is_rough = operators.products.miss_widely(&point);
            let mut lemmas = if is_rough { 0 } else { functions.refine(operators, &point, stop) };
            if lemmas == 0 && !operators.products.hold_at(&point) {
                lemmas += operators.products.refine(&mut operators.system, &point, stop)?;
            }
            if is_rough && (lemmas == 0 || self.rounds.is_multiple_of(4)) {
                lemmas += functions.refine(operators, &point, stop);
            }
            // Only the caller's evaluator can accept a model with functions, so it gets to see this one.
            return match std::mem::replace(&mut self.is_stalled, lemmas == 0) && lemmas == 0 {
                _ if stop() => Err(Error::Stopped),
                true => Err(Error::NotLinear),
                false => Ok(Round::Near(model)),
            };
        } else if operators.products.hold_at(&point) {
            return Ok(Round::Model(model));
        }
        let lemmas = operators.products.refine(&mut operators.system, &point, stop)?;
        self.rounds += 1;
        tracing::trace!(self.rounds, lemmas, "products refined");
        if lemmas == 0 || self.rounds.is_power_of_two() || self.rounds.is_multiple_of(16) {
            let bits = [Some(4), None, Some(12), None][self.rounds.ilog2() as usize % 4]
                .filter(|_| lemmas > 0);
            let pins = operators.products.pin(&mut operators.system, &point, bits, stop)?;
            if let Some(point) = self.whole_point(&[switches, pins].concat(), true, stop)?
                && self.translation.operators.products.hold_at(&point)
            {
                return Ok(Round::Model(self.translation.model(&point)));
            }
        }
        if lemmas == 0 { Err(Error::NotLinear) } else { Ok(Round::Near(model)) }
    }

    /// Whether there are elementary functions, and the last round found more to say about its point.
    #[doc(hidden)]
    pub fn is_closing_in(&self) -> bool {
        !self.translation.functions.is_empty() && !self.is_stalled
    }

    /// A point that is right about all but products. A brief search may miss one.
    fn whole_point(
        &mut self,
        assumptions: &[Literal],
        is_brief: bool,
        stop: &dyn Fn() -> bool,
    ) -> Result<Option<Point>, Error> {
        let operators = &mut self.translation.operators;
        for _ in 0..if is_brief { PINNED_BRANCHES } else { usize::MAX } {
            let conflicts = is_brief.then_some(PINNED_CONFLICTS);
            let Some(point) = operators.system.solve(assumptions, conflicts, stop)? else { break };
            if !self.integers.branch(&mut operators.system, &point, stop)
                && !operators.tie_divisions(&point)
            {
                return Ok(Some(point));
            }
        }
        Ok(None)
    }
}
