//! Runs the program on the tape. That finds failures at any depth, and shows the other methods
//! which states an invariant must have.

mod archive;
mod palette;
mod shorten;
mod walker;

pub use archive::Sample;

use crate::kernel::Kernel;
use crate::numbers::position;
use crate::program::Program;
use crate::trace::Move;
use crate::transition::Transition;
use crate::turn::{Reply, Turn};
use archive::Archive;
use fastrand::Rng;
use fpria_ast::{Evaluator, Op, Term, Terms};
use fpria_search::Cell;
use palette::Palette;
use walker::Walker;

/// The solver is asked whether a transition can be taken from one of so many known states.
const MAX_OFFERED: usize = 24;

/// One step of a way to a suspected failure: go to the place, and as far in the direction as can be.
#[derive(Clone, Debug)]
pub struct Hint {
    pub place: usize,
    /// A weight for each parameter.
    pub direction: Vec<f64>,
    /// Values that may suit some inputs.
    pub inputs: Vec<(Term, f64)>,
}

pub struct Runs {
    kernels: Vec<Kernel>,
    memory: Memory,
}

/// What the walks have learnt.
struct Memory {
    /// By transition and input.
    palettes: Vec<Vec<Palette>>,
    archive: Archive,
    /// By transition.
    was_taken: Vec<bool>,
    random: Rng,
    steps: u64,
}

impl Runs {
    /// There are none if the pool's watch trips.
    pub fn new(terms: &Terms, program: &Program, seed: u64) -> Option<Self> {
        let (mut random, mut kernels, mut palettes) =
            (Rng::with_seed(seed), Vec::new(), Vec::new());
        for transition in &program.transitions {
            (!terms.should_stop()).then_some(())?;
            let Transition { sources, inputs, guard, next, .. } = transition;
            let variables = sources.iter().flat_map(|source| &source.state).chain(inputs);
            kernels.push(Kernel::new(terms, &Vec::from_iter(variables.copied()), guard, next));
            palettes.push(Palette::of_inputs(terms, transition, &mut random));
        }
        let (archive, was_taken) = (Archive::new(program), vec![false; kernels.len()]);
        Some(Self { kernels, memory: Memory { palettes, archive, was_taken, random, steps: 0 } })
    }

    /// How many steps have been taken in all.
    pub fn steps(&self) -> u64 {
        self.memory.steps
    }

    /// Some states of a predicate. The first is the first that was reached.
    pub fn samples(&self, predicate: usize) -> impl Iterator<Item = &Sample> {
        let shelf = &self.memory.archive.shelves[predicate];
        shelf.first().into_iter().chain(shelf.samples())
    }

    /// Walks at random until the turn is over, or some moves seem to reach a query.
    pub fn explore(&mut self, program: &Program, turn: &Turn) -> Option<Vec<Move>> {
        if self.memory.archive.is_nearly_full() {
            self.memory.archive = Archive::new(program);
        }
        let mut walker = Walker::new(program, &self.kernels, &mut self.memory, turn);
        loop {
            match walker.wander() {
                None if !walker.is_over() => {}
                found => return found,
            }
        }
    }

    /// Takes a step for each hint, from the known state that goes furthest in the first.
    pub fn follow(&mut self, program: &Program, turn: &Turn, hints: &[Hint]) -> Option<Vec<Move>> {
        Walker::new(program, &self.kernels, &mut self.memory, turn).follow(hints)
    }

    /// Fewer moves that also seem to reach the query, if any are found.
    pub fn shorten(&self, program: &Program, moves: &[Move]) -> Option<Vec<Move>> {
        shorten::shorten(program, &self.kernels, moves)
    }

    /// Asks the solver for inputs that take the transitions which chance has not.
    pub fn unblock(&mut self, program: &Program, turn: &mut Turn) -> Option<Vec<Move>> {
        for (number, transition) in program.transitions.iter().enumerate() {
            if !self.memory.was_taken[number]
                && !transition.inputs.is_empty()
                && let Some((premises, inputs)) = self.ask(transition, turn)
            {
                let palettes = self.memory.palettes[number].iter_mut();
                palettes
                    .zip(&inputs)
                    .for_each(|(palette, cell)| palette.notable.push(cell.clone()));
                let mut walker = Walker::new(program, &self.kernels, &mut self.memory, turn);
                if let found @ Some(_) = walker.start(number, &premises, inputs.into()) {
                    return found;
                }
            }
        }
        None
    }

    /// Known states and inputs that allow the transition.
    fn ask(&self, transition: &Transition, turn: &mut Turn) -> Option<(Vec<Sample>, Vec<Cell>)> {
        let (mut formulas, mut offers) = (transition.guard.clone(), Vec::new());
        for source in &transition.sources {
            let offer = |sample: &Sample| {
                let equation = |(&variable, cell): (&Term, &Cell)| {
                    let value = cell.clone().into_value(turn.terms.sort(variable));
                    let value = turn.terms.constant(value);
                    turn.terms.build(Op::Eq, &[variable, value])
                };
                let equations =
                    Vec::from_iter(source.state.iter().zip(&sample.state).map(equation));
                (turn.terms.build(Op::And, &equations), sample.clone())
            };
            let offered = Vec::from_iter(self.samples(source.place).take(MAX_OFFERED).map(offer));
            formulas.push(turn.terms.build(Op::Or, &Vec::from_iter(offered.iter().map(|it| it.0))));
            offers.push(offered);
        }
        let Reply::Model(model) = turn.ask_within(&formulas, turn.left() / 2) else { return None };
        let mut values = Evaluator::new(&model);
        let mut chosen = |offered: Vec<(Term, Sample)>| {
            Some(offered.into_iter().find(|it| values.truth(turn.terms, it.0) == Some(true))?.1)
        };
        let premises = offers.into_iter().map(&mut chosen).collect::<Option<_>>()?;
        let input = |&input: &Term| Some(Cell::of(&values.value(turn.terms, input).ok()?));
        Some((premises, transition.inputs.iter().map(input).collect::<Option<_>>()?))
    }
}

impl Hint {
    fn merit(&self, state: impl Iterator<Item = Cell>, is_signed: bool) -> f64 {
        let parts = state.zip(&self.direction).filter(|it| *it.1 != 0.0);
        let merit: f64 = parts.map(|(cell, weight)| weight * position(&cell, is_signed)).sum();
        if merit.is_nan() { f64::NEG_INFINITY } else { merit }
    }
}
