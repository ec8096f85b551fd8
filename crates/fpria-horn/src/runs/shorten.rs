//! Leaves out the stretches of a walk that a failure does not need, which spares its reader.

use crate::kernel::{Kernel, Machine};
use crate::program::Program;
use crate::trace::Move;
use fpria_search::Cell;
use std::time::{Duration, Instant};

/// Nobody reads a longer trace step by step.
const MAX_STEPS: u64 = 20_000;

const PATIENCE: Duration = Duration::from_millis(20);

/// A move, and its inputs as the tape holds them.
type Step<'a> = (&'a Move, &'a [Cell]);

pub fn shorten(program: &Program, kernels: &[Kernel], moves: &[Move]) -> Option<Vec<Move>> {
    let is_chain = moves.iter().all(|it| program.transitions[it.transition].sources.len() < 2);
    if !is_chain || moves.iter().map(|it| it.count).sum::<u64>() > MAX_STEPS {
        return None;
    }
    let (end, mut machines) =
        (Instant::now() + PATIENCE, Vec::from_iter(kernels.iter().map(Kernel::start)));
    let inputs =
        Vec::from_iter(moves.iter().map(|it| Vec::from_iter(it.inputs.iter().map(Cell::of))));
    let singly = moves
        .iter()
        .zip(&inputs)
        .flat_map(|(it, inputs)| (0..it.count).map(move |_| (it, &inputs[..])));
    let mut steps: Vec<Step> = singly.collect();
    let (before, mut length) = (steps.len(), steps.len() / 2);
    while length > 0 && Instant::now() < end {
        // The first step gives the first state, and the last is the query.
        let mut start = 1;
        while start + length < steps.len() && Instant::now() < end {
            if is_allowed(
                program,
                &mut machines,
                steps[..start].iter().chain(&steps[start + length..]),
            ) {
                steps.drain(start..start + length);
            } else {
                start += length;
            }
        }
        length /= 2;
    }
    (steps.len() < before)
        .then(|| steps.iter().map(|it| Move { count: 1, ..it.0.clone() }).collect())
}

fn is_allowed<'a>(
    program: &Program,
    machines: &mut [Machine],
    mut steps: impl Iterator<Item = &'a Step<'a>>,
) -> bool {
    let (mut place, mut state) = (None, Vec::new());
    steps.all(|(next, inputs)| {
        let (transition, machine) =
            (&program.transitions[next.transition], &mut machines[next.transition]);
        let is_allowed =
            transition.only_source() == place && machine.run(state.iter().chain(*inputs));
        (place, state) = (transition.target, machine.outputs().collect());
        is_allowed
    })
}
