//! A graph as it is made from a program: its names and numbers, and the limits on the work.

use super::numbers::{irrational, literal, looks_numeric, power};
use super::operators::infinity;
use super::properties::{Context, Strangers};
use super::source::name;
use super::value::Value;
use crate::clock::Clock;
use crate::graph::{Graph, MAX_CONSTANT_BITS};
use crate::node::{Id, Node, Trouble};
use crate::ratio::{are_equal, bits};
use fpria_real::Function;
use fpria_smtlib::{Error, Expr, did_you_mean, excerpt};
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// Expressions that are lowered, with loops unrolled, and the nodes that they give. An operation gives
/// two, and a difference three.
const MAX_STEPS: usize = 8_000_000;
const MAX_NODES: usize = 3_200_000;
const MAX_CONSTANTS: usize = 1_100_000;

/// So much work is done whatever the time, so that a small program always gets a report. A step
/// counts as one, and so do 16 bytes of the source and 32 bits of a literal.
const FREE_WORK: usize = 5000;

const STRIDE: usize = 16;

pub struct Builder<'a> {
    pub graph: Graph,
    /// By node, the expression that first made it.
    pub origins: Vec<Expr<'a>>,
    pub strangers: Strangers<'a>,
    /// By callee, what a reader may not expect of its call.
    pub remarks: BTreeMap<&'a str, Error>,
    /// Whether a function's result has been left to a library.
    pub calls_library: bool,
    /// Whether that may round otherwise than correctly.
    has_rough_functions: bool,
    /// Each binding of a name, with its place in the trail.
    names: FxHashMap<&'a str, Vec<(usize, Value)>>,
    /// So many bindings are a caller's.
    hidden: usize,
    /// The names that are bound, the innermost last.
    trail: Vec<&'a str>,
    /// By its text, each number that was read, since a loop meets it again.
    literals: FxHashMap<&'a str, Id>,
    clock: &'a Clock<'a>,
    steps: usize,
    other_work: usize,
    /// After how much work the clock is asked again.
    next_look: usize,
}

fn passes(expr: Expr, limit: &str) -> Error {
    expr.error(format!("with its loops unrolled, the program passes the limit of {limit}"))
}

impl<'a> Builder<'a> {
    pub fn new(root: Expr<'a>, has_rough_functions: bool, clock: &'a Clock<'a>) -> Self {
        Self {
            graph: Graph::default(),
            origins: Vec::new(),
            strangers: Strangers::new(),
            remarks: BTreeMap::new(),
            calls_library: false,
            has_rough_functions,
            names: FxHashMap::default(),
            hidden: 0,
            trail: Vec::new(),
            literals: FxHashMap::default(),
            clock,
            steps: 0,
            next_look: 0,
            other_work: root.text().len() / 16,
        }
    }

    /// Counts one expression, and fails past any limit.
    pub fn step(&mut self, expr: Expr) -> Result<(), Error> {
        self.charge(expr, 1)
    }

    /// Counts work as so many expressions.
    pub fn charge(&mut self, expr: Expr, steps: usize) -> Result<(), Error> {
        self.steps = self.steps.saturating_add(steps.min(MAX_STEPS + 1));
        // Asking the time costs as much as a plain expression does.
        let work = self.steps + self.other_work;
        if work >= self.next_look {
            (self.graph.is_hurried, self.next_look) = (self.clock.is_pressing(), work + STRIDE);
            if self.graph.is_hurried && work > FREE_WORK && self.clock.is_overdue() {
                return Err(self.out_of_time(expr));
            }
        }
        if self.fullness() > 1.0 {
            Err(self.too_long(expr))
        } else if self.graph.is_full() {
            Err(passes(expr, &format!("{} MiB of constants", MAX_CONSTANT_BITS >> 23)))
        } else {
            Ok(())
        }
    }

    /// What part of the room for a program is taken.
    pub fn fullness(&self) -> f64 {
        let Graph { nodes, constants, .. } = &self.graph;
        let parts =
            [(self.steps, MAX_STEPS), (nodes.len(), MAX_NODES), (constants.len(), MAX_CONSTANTS)];
        parts.into_iter().map(|(count, most)| count as f64 / most as f64).fold(0.0, f64::max)
    }

    pub fn too_long(&self, expr: Expr) -> Error {
        passes(
            expr,
            &format!(
                "{MAX_STEPS} expressions, {MAX_NODES} operations and roundings, or {MAX_CONSTANTS} constants"
            ),
        )
    }

    pub fn out_of_time(&self, expr: Expr) -> Error {
        expr.error(self.clock.excuse())
    }

    /// Makes `expr` the origin of the nodes that have none yet.
    pub fn attribute(&mut self, expr: Expr<'a>) {
        self.origins.resize(self.graph.nodes.len(), expr);
    }

    pub fn bind(&mut self, name: &'a str, value: Value) {
        self.names.entry(name).or_default().push((self.trail.len(), value));
        self.trail.push(name);
    }

    pub fn lookup(&self, name: &str) -> Option<Value> {
        self.names.get(name)?.last().filter(|it| it.0 >= self.hidden).map(|it| it.1.clone())
    }

    /// Hides the names that are bound, for a call, and returns what [`Builder::show_names`] needs.
    pub fn hide_names(&mut self) -> usize {
        std::mem::replace(&mut self.hidden, self.trail.len())
    }

    pub fn show_names(&mut self, hidden: usize) {
        self.hidden = hidden;
    }

    /// How many bindings there are, for [`Builder::unbind_to`].
    pub fn bindings(&self) -> usize {
        self.trail.len()
    }

    pub fn unbind_to(&mut self, count: usize) {
        for name in self.trail.split_off(count) {
            self.names.get_mut(name).map(Vec::pop);
        }
    }

    pub fn round(&mut self, id: Id, context: Context) -> Id {
        let node = if context.is_meant { Node::RoundBoth } else { Node::Round };
        let format = context.format.filter(|_| infinity(&self.graph, id).is_none());
        format.map_or(id, |format| self.graph.add(node(id, format, context.mode)))
    }

    /// A function's rounded result, or `None` if it does not take so many operands.
    pub fn call(&mut self, function: Function, operands: &[Id], context: Context) -> Option<Id> {
        let (&x, &y) =
            operands.first().zip(operands.last()).filter(|_| operands.len() == function.arity())?;
        let format = context.format.filter(|_| !context.is_meant);
        self.calls_library |= format.is_some();
        if let Some(format) = format.filter(|_| self.has_rough_functions) {
            let exact = self.graph.add(Node::Call(function, x, y));
            return Some(self.graph.add(Node::Library(exact, format, context.mode)));
        }
        let exactly = |run: usize| {
            let values: Vec<_> = operands
                .iter()
                .map(|&it| Some(&self.graph.known(it)?[run]))
                .collect::<Option<_>>()?;
            function.exactly(&values)
        };
        let exact = match [0, 1].map(exactly) {
            [Some(real), Some(float)] => self.graph.constant([real, float], BigRational::zero()),
            _ => self.graph.add(Node::Call(function, x, y)),
        };
        Some(self.round(exact, context))
    }

    /// A node without a value, for this place.
    pub fn fail(&mut self, trouble: Trouble, expr: Expr<'a>) -> Id {
        let id = self.graph.add(Node::Fail(trouble, expr.text().as_ptr().addr()));
        self.attribute(expr);
        id
    }

    /// A count, which is never rounded.
    pub fn whole(&mut self, count: usize) -> Id {
        self.graph.number(BigRational::from_integer(count.into()))
    }

    /// The count that a node is in both runs.
    pub fn natural(&self, id: Id) -> Option<usize> {
        let [real, _] =
            self.graph.known(id).filter(|it| it[0].is_integer() && are_equal(&it[0], &it[1]))?;
        real.numer().to_usize()
    }

    /// An array's size as an input declares it, or `None` for a name that is not bound yet.
    pub fn dimension(&self, expr: Expr) -> Result<Option<usize>, Error> {
        let size = match name(expr).map(|it| self.lookup(it)) {
            Some(None) => return Ok(None),
            Some(Some(Value::Number(id))) => self.natural(id),
            _ => expr.text().parse().ok(),
        };
        size.map(Some).ok_or_else(|| expr.expected("a size, or a name for one"))
    }

    pub fn atom(&mut self, expr: Expr<'a>, context: Context) -> Result<Value, Error> {
        let text = expr.text();
        let exact = match (self.lookup(text), text) {
            (Some(known), _) => return Ok(known),
            (_, "TRUE" | "FALSE") => return Ok(Value::Truth(self.graph.truth(text == "TRUE"))),
            (_, "INFINITY") => self.fail(Trouble::Infinity, expr),
            (_, "NAN") => self.fail(Trouble::NaN, expr),
            _ if looks_numeric(text) => {
                let form = "a number with at most 20,000 digits and an exponent within ±20,000";
                let read = || Some((literal(text)?, BigRational::zero()));
                self.literal(expr, read).ok_or_else(|| expr.expected(form))?
            }
            _ => self.literal(expr, || irrational(text)).ok_or_else(|| {
                let hint = did_you_mean(text, self.trail[self.hidden..].iter().copied());
                expr.error(format!("unknown name `{}`{hint}", excerpt(text)))
            })?,
        };
        Ok(Value::Number(self.round(exact, context)))
    }

    /// The exact value of `(digits …)`.
    pub fn digits(
        &mut self,
        expr: Expr<'a>,
        [digits, exponent, base]: [Expr; 3],
    ) -> Result<Id, Error> {
        let base = base.numeral()?;
        let value =
            || Some((literal(digits.text())? * power(base, exponent.text())?, BigRational::zero()));
        self.literal(expr, value).ok_or_else(|| expr.expected("(digits INTEGER EXPONENT BASE)"))
    }

    fn literal(
        &mut self,
        expr: Expr<'a>,
        read: impl FnOnce() -> Option<(BigRational, BigRational)>,
    ) -> Option<Id> {
        if let Some(&known) = self.literals.get(expr.text()) {
            return Some(known);
        }
        let (value, radius) = read()?;
        self.other_work += bits(&value) as usize / 32;
        let id = self.graph.constant([value.clone(), value], radius);
        self.literals.insert(expr.text(), id);
        Some(id)
    }
}
