//! The ends that conditions give an input only together, as a disc, a simplex or a union does.
//!
//! Our solver for arithmetic refutes that the input is beyond a number, for ever nearer numbers.

use crate::graph::Graph;
use crate::node::{Id, Node};
use fpria_arith::{Round, Solver};
use fpria_ast::{Op, Sort, Term, Terms};
use fpria_real::{Function, Interval};
use num_rational::BigRational;
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;

/// What each question may take, in rounds of lemmas.
const MAX_ROUNDS: usize = 40;

/// An end is found to about this many bits of its exponent and its digits.
const MAX_CUTS: usize = 20;

/// Conditions with more nodes are not tried.
const MAX_NODES: usize = 20_000;

/// The conditions over the reals, with any number in place of what is hard to say.
pub struct Conditions {
    terms: Terms,
    formulas: Vec<Term>,
    inputs: FxHashMap<usize, Term>,
}

impl Conditions {
    pub fn of(graph: &Graph, conditions: &[Id]) -> Option<Self> {
        let mut this =
            Self { terms: Terms::default(), formulas: Vec::new(), inputs: FxHashMap::default() };
        let mut images = FxHashMap::default();
        for id in Some(graph.cone(conditions)).filter(|it| it.len() <= MAX_NODES)? {
            let operands = Vec::from_iter(graph.nodes[id].operands().map(|it| images[&it]));
            images.insert(id, this.image(graph, id, &operands));
        }
        for condition in conditions {
            let formula = this.truth(images[condition]);
            this.formulas.push(formula);
        }
        Some(this)
    }

    fn truth(&mut self, term: Term) -> Term {
        let zero = self.terms.constant(BigRational::zero());
        if self.terms.sort(term) == Sort::Bool {
            term
        } else {
            self.terms.build(Op::Lt, &[zero, term])
        }
    }

    fn number(&mut self, term: Term) -> Term {
        let [one, zero] =
            [BigRational::one(), BigRational::zero()].map(|it| self.terms.constant(it));
        if self.terms.sort(term) == Sort::Real {
            term
        } else {
            self.terms.build(Op::Ite, &[term, one, zero])
        }
    }

    /// A new unknown, at most `radius` from `centre`.
    fn near(&mut self, centre: Term, radius: BigRational) -> Term {
        let (unknown, radius) =
            (self.terms.variable("near", Sort::Real), self.terms.constant(radius));
        for sides in [[unknown, centre], [centre, unknown]] {
            let distance = self.terms.build(Op::Sub, &sides);
            self.formulas.push(self.terms.build(Op::Leq, &[distance, radius]));
        }
        unknown
    }

    fn image(&mut self, graph: &Graph, id: Id, operands: &[Term]) -> Term {
        if let (Node::If(..), &[test, x, y]) = (graph.nodes[id], operands) {
            let is_bit = |it: Term| {
                self.terms
                    .value(it)
                    .and_then(|it| it.to_rational())
                    .is_some_and(|it| it.is_zero() || it.is_one())
            };
            let are_truths =
                [x, y].iter().all(|&it| self.terms.sort(it) == Sort::Bool || is_bit(it));
            let [x, y] = [x, y].map(|it| if are_truths { self.truth(it) } else { self.number(it) });
            let test = self.truth(test);
            return self.terms.build(Op::Ite, &[test, x, y]);
        }
        let operands = Vec::from_iter(operands.iter().map(|&it| self.number(it)));
        let op = match graph.nodes[id] {
            Node::Input(index) => {
                return *self
                    .inputs
                    .entry(index)
                    .or_insert_with(|| self.terms.variable("input", Sort::Real));
            }
            Node::Constant(index) => {
                let constant = &graph.constants[index];
                let value = self.terms.constant(constant.values[0].clone());
                return if constant.radius.is_zero() {
                    value
                } else {
                    self.near(value, constant.radius.clone())
                };
            }
            Node::Whole(..) => return self.near(operands[0], BigRational::one()),
            Node::Max(..) | Node::Guard(..) => {
                let is_less = self.terms.build(Op::Lt, &operands);
                return self.terms.build(Op::Ite, &[is_less, operands[1], operands[0]]);
            }
            Node::Neg(_) => Op::Neg,
            Node::Abs(_) => Op::Abs,
            Node::Add(..) => Op::Add,
            Node::Mul(..) => Op::Mul,
            Node::Div(..) => Op::Div,
            Node::Below(..) => Op::Lt,
            Node::Sqrt(_) => Op::Real(Function::Sqrt),
            Node::Call(function, ..) => Op::Real(function),
            _ => return self.terms.variable("any", Sort::Real),
        };
        let is_partial = op.partial_arity().is_some();
        // A condition does not hold where it has no value, but saying that it may is simpler.
        let fallback = is_partial.then(|| self.terms.variable("any", Sort::Real));
        self.terms.build(op, &Vec::from_iter(operands.into_iter().chain(fallback)))
    }

    /// Whether the input, times `sign`, is shown to be at most `limit`.
    fn keeps_below(&mut self, input: Term, sign: f64, limit: f64, stop: &dyn Fn() -> bool) -> bool {
        let Some(limit) = BigRational::from_float(sign * limit).map(|it| self.terms.constant(it))
        else {
            return false;
        };
        let beyond =
            self.terms.build(Op::Lt, &if sign > 0.0 { [limit, input] } else { [input, limit] });
        let mut solver = Solver::default();
        let mut formulas = self.formulas.iter().chain([&beyond]);
        formulas.all(|&it| solver.assert(&self.terms, it, stop).is_ok())
            && (0..MAX_ROUNDS)
                .map(|_| solver.round(stop))
                .find(|it| !matches!(it, Ok(Round::Near(_))))
                .is_some_and(|it| matches!(it, Ok(Round::Refuted)))
    }

    /// Ends for an input that is within `side`. Those that are missing are sought until `stop`, and
    /// made tight until `is_hurried`.
    pub fn ends(
        &mut self,
        index: usize,
        side: Interval,
        stop: &dyn Fn() -> bool,
        is_hurried: &dyn Fn() -> bool,
    ) -> Interval {
        let Some(&input) = self.inputs.get(&index) else { return side };
        let mut end = |sign: f64, known: f64, floor: f64| {
            if known.is_finite() {
                return known;
            }
            let mut limits =
                std::iter::successors(Some(2.0_f64), |it| it.is_finite().then_some(it * it))
                    .map(|it| it.min(f64::MAX));
            let Some(mut high) = limits.find(|&it| self.keeps_below(input, sign, it, stop)) else {
                return known;
            };
            let mut low = floor.max(-f64::MAX).next_down().max(-f64::MAX);
            for _ in (0..MAX_CUTS).take_while(|_| !is_hurried()) {
                let Some(cut) = shortest_between(low, high) else { break };
                *if self.keeps_below(input, sign, cut, is_hurried) {
                    &mut high
                } else {
                    &mut low
                } = cut;
            }
            high
        };
        let high = end(1.0, side.high, side.low);
        Interval {
            low: if high.is_finite() { -end(-1.0, -side.low, -high) } else { side.low },
            high,
        }
    }
}

/// A number strictly between the two with few digits, and of a size near 1 if it can be. An end that
/// is such a number is then met exactly.
fn shortest_between(low: f64, high: f64) -> Option<f64> {
    if let Some(plain) = [0.0, 1.0, -1.0].into_iter().find(|&it| low < it && it < high) {
        return Some(plain);
    } else if low < 0.0 {
        return shortest_between(-high, -low).map(|it| -it);
    }
    let (first, last) = (low.abs().to_bits(), high.abs().to_bits().checked_sub(1)?);
    let kept = (first < last && low < high).then(|| (first ^ last).ilog2())?;
    Some(f64::from_bits(last >> kept << kept))
}
