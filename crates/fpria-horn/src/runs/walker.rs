//! One walk after another, each from a state that an earlier one reached.

use super::archive::{Progress, Sample, Stride, Walk};
use super::{Hint, Memory};
use crate::kernel::{Kernel, Machine};
use crate::program::Program;
use crate::trace::Move;
use crate::transition::Source;
use crate::turn::Turn;
use fpria_ast::Terms;
use fpria_search::Cell;
use std::rc::Rc;
use std::time::{Duration, Instant};

/// How often new inputs are drawn for a transition whose guard refuses them.
const TRIES: usize = 4;

/// A guided step tries so many inputs.
const CANDIDATES: usize = 24;

/// A walk looks at the clock after so many steps.
const STRETCH: u64 = 256;

/// A walk that keeps coming nearer to a failure may go on for so many turns more.
const OVERTIME: u32 = 7;

pub struct Walker<'a> {
    program: &'a Program,
    terms: &'a Terms,
    end: Instant,
    overtime: Duration,
    memory: &'a mut Memory,
    machines: Vec<Machine<'a>>,
    /// By transition, the inputs that it is given until others are drawn.
    held: Vec<Rc<[Cell]>>,
    /// By place, the transitions that start from it alone: those that lead to a state, and the others.
    onward: Vec<Vec<usize>>,
    goals: Vec<Vec<usize>>,
    /// The chance that an input is one of its ends.
    boldness: f64,
    walk: Walk,
    steps: u64,
    /// Where the walk is. It has none once it has taken a query.
    place: Option<usize>,
    state: Vec<Cell>,
}

impl<'a> Walker<'a> {
    pub fn new(
        program: &'a Program,
        kernels: &'a [Kernel],
        memory: &'a mut Memory,
        turn: &'a Turn,
    ) -> Self {
        let [mut onward, mut goals] = [(); 2].map(|()| vec![Vec::new(); program.places.len()]);
        for (number, transition) in program.transitions.iter().enumerate() {
            let lists = if transition.next.is_empty() { &mut goals } else { &mut onward };
            transition.only_source().into_iter().for_each(|source| lists[source].push(number));
        }
        let mut walker = Self {
            program,
            terms: turn.terms,
            end: turn.end,
            overtime: turn.left() * OVERTIME,
            memory,
            machines: kernels.iter().map(Kernel::start).collect(),
            held: Vec::new(),
            onward,
            goals,
            boldness: 0.5,
            walk: Walk { premises: Vec::new(), strides: Vec::new() },
            steps: 0,
            place: None,
            state: Vec::new(),
        };
        walker.held = (0..kernels.len()).map(|it| walker.draw(it)).collect();
        walker
    }

    /// Whether the turn is over, or the archive full.
    pub fn is_over(&self) -> bool {
        self.is_over_by(Duration::ZERO)
    }

    fn is_over_by(&self, overtime: Duration) -> bool {
        Instant::now() >= self.end + overtime
            || self.terms.should_stop()
            || !self.memory.archive.has_room(self.walk.strides.len())
    }

    /// A walk with random habits. It goes on for as long as it keeps setting records.
    pub fn wander(&mut self) -> Option<Vec<Move>> {
        let random = &mut self.memory.random;
        let number = random.choice(0..self.machines.len())?;
        let hold = 1_u64 << if random.u8(..4) == 0 { 62 } else { random.u32(..9) };
        let (patience, longest) = (8 << random.u32(..8), STRETCH.max(self.memory.steps / 2));
        self.boldness = [0.0, 0.5, 1.0, 1.0][random.usize(..4)];
        let sources = self.program.transitions[number].sources.iter();
        let draw = |it: &Source| self.memory.archive.shelves[it.place].draw(random).cloned();
        let premises: Vec<Sample> = sources.map(draw).collect::<Option<_>>()?;
        self.change_habits();
        self.begin(&premises);
        let (mut last_record, mut last_nearer) = (0, 0);
        let mut goes_on = self.attempt(number);
        while goes_on && let Some(place) = self.place {
            match self.arrive(place) {
                Progress::None => {}
                Progress::Further => last_record = self.steps,
                Progress::Nearer => (last_record, last_nearer) = (self.steps, self.steps),
            }
            if self.place != Some(place) {
                continue;
            } else if self.memory.random.u64(..hold) == 0 {
                self.change_habits_at(place);
            }
            let is_closing_in = last_nearer > self.steps / 2;
            let overtime = if is_closing_in { self.overtime } else { Duration::ZERO };
            goes_on = (is_closing_in
                || (self.steps - last_record < patience && self.steps < longest))
                && !(self.steps.is_multiple_of(STRETCH) && self.is_over_by(overtime))
                && (0..self.onward[place].len()).any(|it| self.attempt(self.onward[place][it]));
        }
        self.end()
    }

    /// A walk of one given step.
    pub fn start(
        &mut self,
        number: usize,
        premises: &[Sample],
        inputs: Rc<[Cell]>,
    ) -> Option<Vec<Move>> {
        self.held[number] = inputs;
        self.begin(premises);
        if self.attempt(number) {
            self.settle();
        }
        self.end()
    }

    pub fn follow(&mut self, hints: &[Hint]) -> Option<Vec<Move>> {
        let (first, is_signed) = (hints.first()?, self.program.is_signed);
        let merit = |sample: &Sample| first.merit(sample.state.iter().cloned(), is_signed);
        let samples = self.memory.archive.shelves[first.place].samples();
        let best = samples.max_by(|x, y| merit(x).total_cmp(&merit(y)))?.clone();
        self.begin(&[best]);
        let mut place = first.place;
        for hint in &hints[1..] {
            let Some((_, number, inputs)) = self.best_step(place, hint) else { break };
            self.held[number] = inputs;
            if !self.attempt(number) {
                break;
            }
            self.memory.archive.keep(hint.place, &self.state, self.steps);
            self.settle();
            if self.place != Some(hint.place) || self.is_over() {
                break;
            }
            place = hint.place;
        }
        self.end()
    }

    fn best_step(&mut self, place: usize, hint: &Hint) -> Option<(f64, usize, Rc<[Cell]>)> {
        let mut best: Option<(f64, usize, Rc<[Cell]>)> = None;
        for number in self.onward[place].clone() {
            let transition = &self.program.transitions[number];
            let count = if transition.inputs.is_empty() { 1 } else { CANDIDATES };
            for candidate in (0..count).filter(|_| transition.target == Some(hint.place)) {
                self.boldness = if candidate < CANDIDATES / 2 { 1.0 } else { 0.5 };
                let mut inputs = self.draw(number).to_vec();
                for (cell, input) in
                    inputs.iter_mut().zip(&transition.inputs).filter(|_| candidate % 4 == 3)
                {
                    let advice = hint.inputs.iter().find(|it| it.0 == *input);
                    advice
                        .into_iter()
                        .for_each(|it| *cell = Cell::near(self.terms.sort(it.0), it.1));
                }
                let machine = &mut self.machines[number];
                if machine.run(self.state.iter().chain(&inputs)) {
                    let merit = hint.merit(machine.outputs(), self.program.is_signed);
                    best = best.filter(|it| it.0 >= merit).or(Some((merit, number, inputs.into())));
                }
            }
        }
        best
    }

    fn draw(&mut self, number: usize) -> Rc<[Cell]> {
        let Memory { palettes, random, .. } = self.memory;
        palettes[number].iter().map(|it| it.draw(self.boldness, random)).collect()
    }

    fn change_habits(&mut self) {
        (0..self.onward.len())
            .for_each(|place| self.memory.random.shuffle(&mut self.onward[place]));
        self.held = (0..self.held.len()).map(|it| self.draw(it)).collect();
    }

    fn change_habits_at(&mut self, place: usize) {
        self.memory.random.shuffle(&mut self.onward[place]);
        for choice in 0..self.onward[place].len() {
            let number = self.onward[place][choice];
            if !self.held[number].is_empty() {
                self.held[number] = self.draw(number);
            }
        }
    }

    fn begin(&mut self, premises: &[Sample]) {
        self.walk.premises = premises.iter().map(|it| it.origin).collect();
        self.state = premises.iter().flat_map(|it| it.state.clone()).collect();
        (self.steps, self.place) = (0, None);
    }

    /// Takes a transition if its guard allows the held inputs, or a few others.
    fn attempt(&mut self, number: usize) -> bool {
        let tries = if self.held[number].is_empty() { 0 } else { TRIES };
        for attempt in 0.. {
            if self.machines[number].run(self.state.iter().chain(self.held[number].iter())) {
                break;
            } else if attempt == tries {
                return false;
            }
            self.held[number] = self.draw(number);
        }
        let inputs = &self.held[number];
        match self.walk.strides.last_mut() {
            Some(last) if last.transition == number && Rc::ptr_eq(&last.inputs, inputs) => {
                last.count += 1
            }
            _ => self.walk.strides.push(Stride {
                transition: number,
                inputs: inputs.clone(),
                count: 1,
            }),
        }
        self.state.clear();
        self.state.extend(self.machines[number].outputs());
        (self.place, self.memory.was_taken[number]) =
            (self.program.transitions[number].target, true);
        (self.steps, self.memory.steps) = (self.steps + 1, self.memory.steps + 1);
        true
    }

    /// Shows the state to the archive, and takes a goal from it if a new one is allowed.
    fn arrive(&mut self, place: usize) -> Progress {
        let (mut distance, mut allowed) = (f64::INFINITY, None);
        for choice in 0..self.goals[place].len() {
            let number = self.goals[place][choice];
            let target = self.program.transitions[number].target;
            if target.is_some_and(|it| !self.memory.archive.shelves[it].is_empty()) {
                continue;
            } else if !self.held[number].is_empty() {
                self.held[number] = self.draw(number);
            }
            let machine = &mut self.machines[number];
            let is_allowed = machine.run(self.state.iter().chain(self.held[number].iter()));
            allowed = allowed.or(is_allowed.then_some(number));
            distance = distance.min(machine.distance());
        }
        let Memory { archive, random, .. } = self.memory;
        let progress = archive.visit(place, &self.state, self.steps, distance, random);
        if let Some(number) = allowed {
            self.attempt(number);
        }
        progress
    }

    /// Arrives, and again after each goal that is taken.
    fn settle(&mut self) {
        let mut seen = None;
        while let Some(place) = self.place.filter(|_| self.place != seen) {
            self.arrive(place);
            seen = Some(place);
        }
    }

    /// The moves of the walk, if it has taken a query.
    fn end(&mut self) -> Option<Vec<Move>> {
        let walk =
            std::mem::replace(&mut self.walk, Walk { premises: Vec::new(), strides: Vec::new() });
        let has_failed = self.steps > 0 && self.place.is_none();
        let moves = has_failed.then(|| self.memory.archive.moves(self.terms, self.program, &walk));
        self.memory.archive.finish(walk);
        moves.flatten()
    }
}
