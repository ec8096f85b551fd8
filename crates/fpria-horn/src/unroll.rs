//! Bounded model checking: asks the solver for a trace of one length after another. That finds the
//! short ones which chance would miss. Clauses with several predicates in their bodies are left out.

use crate::program::Program;
use crate::trace::Move;
use crate::turn::{Reply, Turn};
use fpria_ast::{Evaluator, Model, Op, Sort, Term, TermMap, Terms};

/// One way to a place.
struct Way {
    transition: usize,
    /// Of the ways whose switch is on, the first is taken. The last has none.
    switch: Option<Term>,
    inputs: Vec<Term>,
}

/// A place after a number of steps.
struct Node {
    is_reached: Term,
    state: Vec<Term>,
    ways: Vec<Way>,
}

#[derive(Default)]
pub struct Unrolling {
    /// By step and place. The queries lead to one more place after the others.
    layers: Vec<Vec<Option<Node>>>,
    /// No trace has so many steps or fewer.
    pub depth: usize,
}

impl Unrolling {
    /// Whether every length has been tried.
    pub fn is_exhausted(&self) -> bool {
        self.depth == self.layers.len()
            && self.layers.last().is_some_and(|it| it.iter().all(Option::is_none))
    }

    pub fn advance(&mut self, program: &Program, turn: &mut Turn) -> Option<Vec<Move>> {
        while !turn.is_over() && !self.is_exhausted() {
            if self.depth == self.layers.len() {
                let targets = (0..program.places.len()).map(Some).chain([None]);
                let layer = targets.map(|target| self.node(program, turn.terms, target)).collect();
                self.layers.push(layer);
            }
            let query = self.layers[self.depth].last()?.as_ref();
            let reply = query.map_or(Reply::Refuted, |it| turn.ask(&[it.is_reached]));
            if !matches!(reply, Reply::Open) {
                self.depth += 1;
            }
            if let Reply::Model(model) = reply {
                return self.moves(program, turn.terms, &model);
            }
        }
        None
    }

    fn node(&self, program: &Program, terms: &mut Terms, target: Option<usize>) -> Option<Node> {
        let mut node: Option<Node> = None;
        for (number, transition) in program.transitions.iter().enumerate().rev() {
            let before = match (self.layers.last(), &transition.sources[..]) {
                _ if transition.target != target => continue,
                (None, []) => None,
                (Some(layer), [source]) if layer[source.place].is_some() => {
                    layer[source.place].as_ref().map(|it| (source, it))
                }
                _ => continue,
            };
            let fresh = |&input: &Term| terms.variable("input", terms.sort(input));
            let inputs = Vec::from_iter(transition.inputs.iter().map(fresh));
            let state =
                before.iter().flat_map(|(source, node)| source.state.iter().zip(&node.state));
            let pairs = state.chain(transition.inputs.iter().zip(&inputs));
            let mut images: TermMap<Term> = pairs.map(|(&old, &new)| (old, new)).collect();
            for term in terms.reachable(&[&transition.guard[..], &transition.next].concat()) {
                if !images.contains_key(&term) {
                    let image = terms.rebuild(term, |it| images[&it]);
                    images.insert(term, image);
                }
            }
            let guard = transition.guard.iter().map(|it| images[it]);
            let guard = Vec::from_iter(guard.chain(before.map(|it| it.1.is_reached)));
            let mut own = Node {
                is_reached: terms.build(Op::And, &guard),
                state: transition.next.iter().map(|it| images[it]).collect(),
                ways: vec![Way { transition: number, switch: None, inputs }],
            };
            if let Some(other) = node {
                let switch = terms.variable("switch", Sort::Bool);
                let pairs = own.state.iter_mut().zip(other.state);
                for (own, other) in pairs.chain([(&mut own.is_reached, other.is_reached)]) {
                    *own = terms.build(Op::Ite, &[switch, *own, other]);
                }
                own.ways[0].switch = Some(switch);
                own.ways.extend(other.ways);
            }
            node = Some(own);
        }
        node
    }

    fn moves(&self, program: &Program, terms: &Terms, model: &Model) -> Option<Vec<Move>> {
        let (mut values, mut moves, mut place) =
            (Evaluator::new(model), Vec::new(), program.places.len());
        for layer in self.layers[..self.depth].iter().rev() {
            let is_on =
                |way: &&Way| way.switch.is_none_or(|it| values.truth(terms, it) == Some(true));
            let Way { transition, inputs, .. } = layer[place].as_ref()?.ways.iter().find(is_on)?;
            let inputs =
                inputs.iter().map(|&it| values.value(terms, it).ok()).collect::<Option<_>>()?;
            moves.push(Move { transition: *transition, inputs, count: 1 });
            place = program.transitions[*transition].only_source().unwrap_or(place);
        }
        moves.reverse();
        Some(moves)
    }
}
