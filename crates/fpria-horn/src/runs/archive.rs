//! States that runs have reached, and how each was reached.

use crate::numbers::position;
use crate::program::Program;
use crate::trace::Move;
use fastrand::Rng;
use fpria_ast::Terms;
use fpria_search::Cell;
use std::rc::Rc;
use std::sync::Arc;

/// Of a place's ordinary states, a random choice of so many is kept.
const MAX_ORDINARY: usize = 256;

/// Of its states on the way to a suspected failure, so many of the latest are kept.
const MAX_GUIDED: usize = 1024;

/// No more walks are remembered once they have so many strides together.
const MAX_STRIDES: usize = 4_000_000;

/// A derivation that uses a state twice is written out twice, up to so many moves in all.
const MAX_MOVES: usize = 4 * MAX_STRIDES;

/// A [`Move`] whose inputs are as the tape holds them.
#[derive(Clone)]
pub struct Stride {
    pub transition: usize,
    pub inputs: Rc<[Cell]>,
    pub count: u64,
}

/// A walk, and a number of its steps.
#[derive(Clone, Copy)]
pub struct Origin {
    pub walk: usize,
    pub steps: u64,
}

/// Its first stride starts from the premises, and each other one from the stride before.
pub struct Walk {
    pub premises: Vec<Origin>,
    pub strides: Vec<Stride>,
}

#[derive(Clone)]
pub struct Sample {
    pub state: Vec<Cell>,
    pub origin: Origin,
}

/// How a state compares with all the earlier ones.
#[derive(Clone, Copy, PartialEq)]
pub enum Progress {
    None,
    /// Some parameter is lower or higher.
    Further,
    /// It is nearer to failing.
    Nearer,
}

#[derive(Default)]
pub struct Shelf {
    /// For each parameter the lowest and the highest state, and last the one nearest to failing.
    /// Each has its merit.
    records: Vec<Option<(f64, Sample)>>,
    ordinary: Vec<Sample>,
    guided: Vec<Sample>,
    visits: u64,
}

impl Shelf {
    pub fn is_empty(&self) -> bool {
        self.ordinary.is_empty()
    }

    /// The records come first, and among the rest the first state that was reached.
    pub fn samples(&self) -> impl Iterator<Item = &Sample> {
        let records = self.records.iter().flatten().map(|record| &record.1);
        records.chain(&self.ordinary).chain(&self.guided)
    }

    pub fn first(&self) -> Option<&Sample> {
        self.ordinary.first()
    }

    /// A state to go on from, which is mostly a record.
    pub fn draw(&self, random: &mut Rng) -> Option<&Sample> {
        let record = random.choice(&self.records).filter(|_| random.u8(..4) > 0);
        record.and_then(|it| Some(&it.as_ref()?.1)).or_else(|| random.choice(&self.ordinary))
    }
}

pub struct Archive {
    pub shelves: Vec<Shelf>,
    walks: Vec<Walk>,
    strides: usize,
    is_signed: bool,
    /// How many steps of the walk that is under way lead to a state that was kept.
    needed: u64,
}

impl Archive {
    pub fn new(program: &Program) -> Self {
        let shelf = |count: usize| Shelf { records: vec![None; 2 * count + 1], ..Shelf::default() };
        let shelves = program.places.iter().map(|it| shelf(it.parameters.len())).collect();
        Self { shelves, walks: Vec::new(), strides: 0, is_signed: program.is_signed, needed: 0 }
    }

    pub fn has_room(&self, strides: usize) -> bool {
        self.strides + strides < MAX_STRIDES
    }

    pub fn is_nearly_full(&self) -> bool {
        !self.has_room(MAX_STRIDES / 16)
    }

    /// Looks at the state after so many steps of the walk that is under way, and returns what it
    /// sets a record in. `distance` is how far it is from failing.
    pub fn visit(
        &mut self,
        place: usize,
        state: &[Cell],
        steps: u64,
        distance: f64,
        random: &mut Rng,
    ) -> Progress {
        let (shelf, origin) = (&mut self.shelves[place], Origin { walk: self.walks.len(), steps });
        let sample = || Sample { state: state.to_vec(), origin };
        let positions = state.iter().map(|it| position(it, self.is_signed));
        let merits = positions.flat_map(|it| [-it, it]).map(|it| (it, Progress::Further));
        let mut progress = Progress::None;
        for (record, (merit, kind)) in
            shelf.records.iter_mut().zip(merits.chain([(-distance, Progress::Nearer)]))
        {
            match record {
                Some((best, kept)) if merit > *best => {
                    (*best, kept.origin, progress) = (merit, origin, kind);
                    kept.state.clone_from_slice(state);
                }
                None if merit.is_finite() => (*record, progress) = (Some((merit, sample())), kind),
                _ => {}
            }
        }
        shelf.visits += 1;
        // The first state is never replaced.
        match random.u64(..shelf.visits) as usize {
            _ if shelf.ordinary.len() < MAX_ORDINARY => shelf.ordinary.push(sample()),
            slot @ 1..MAX_ORDINARY => shelf.ordinary[slot] = sample(),
            _ if progress == Progress::None => return progress,
            _ => {}
        }
        self.needed = steps;
        progress
    }

    /// Keeps a state of the walk that is under way, whatever its merits.
    pub fn keep(&mut self, place: usize, state: &[Cell], steps: u64) {
        let (guided, origin) =
            (&mut self.shelves[place].guided, Origin { walk: self.walks.len(), steps });
        if guided.len() == MAX_GUIDED {
            guided.drain(..MAX_GUIDED / 2);
        }
        guided.push(Sample { state: state.to_vec(), origin });
        self.needed = steps;
    }

    /// Ends the walk that is under way, and remembers as much of it as is needed.
    pub fn finish(&mut self, mut walk: Walk) {
        let needed = std::mem::take(&mut self.needed);
        if needed > 0 {
            walk.strides.truncate(prefix(&walk.strides, needed).count());
            walk.strides.shrink_to_fit();
            self.strides += walk.strides.len();
            self.walks.push(walk);
        }
    }

    /// All the moves that lead to the end of a walk, unless they are too many.
    pub fn moves(&self, terms: &Terms, program: &Program, last: &Walk) -> Option<Vec<Move>> {
        let (mut pending, mut backward) = (vec![(last, u64::MAX)], Vec::new());
        while let Some((walk, steps)) = pending.pop() {
            let start = backward.len();
            backward.extend(prefix(&walk.strides, steps));
            backward[start..].reverse();
            pending.extend(walk.premises.iter().map(|it| (&self.walks[it.walk], it.steps)));
            (backward.len() <= MAX_MOVES).then_some(())?;
        }
        let mut latest = vec![None::<(&Rc<[Cell]>, Arc<[_]>)>; program.transitions.len()];
        let mut moves = Vec::with_capacity(backward.len());
        for (Stride { transition, inputs, .. }, count) in backward.into_iter().rev() {
            latest[*transition].take_if(|known| !Rc::ptr_eq(known.0, inputs));
            let (_, values) = latest[*transition].get_or_insert_with(|| {
                let sorts =
                    program.transitions[*transition].inputs.iter().map(|&it| terms.sort(it));
                (inputs, inputs.iter().zip(sorts).map(|it| it.0.clone().into_value(it.1)).collect())
            });
            moves.push(Move { transition: *transition, inputs: values.clone(), count });
        }
        Some(moves)
    }
}

/// The strides of the first steps, each with how often it is taken in those.
fn prefix(strides: &[Stride], mut steps: u64) -> impl Iterator<Item = (&Stride, u64)> {
    strides.iter().map_while(move |stride| {
        let count = stride.count.min(steps);
        steps -= count;
        (count > 0).then_some((stride, count))
    })
}
