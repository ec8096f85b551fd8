//! Bounds that start at the known states, and give way to each step that the solver finds to leave
//! them. The solver is exact, so this sees a clamp to the last place, and a clock that stalls.

mod ladders;
mod relations;

pub use ladders::Manner;

use crate::numbers::position;
use crate::program::Program;
use crate::samples::Samples;
use crate::transition::Transition;
use crate::turn::{Reply, Turn};
use fpria_ast::{Evaluator, Model, Op, Term};
use fpria_search::Cell;
use ladders::{Carpenter, Ladder};

/// One question may take this part of a turn, and then its lemma gives way too.
const PATIENCE: u32 = 6;

/// By place, formulas about its parameters.
pub type Lemmas = Vec<Vec<Term>>;

/// Lemmas that every transition keeps, though they may not rule out the queries. There are none if
/// the turn ends first.
pub fn ascend(
    program: &Program,
    samples: &Samples,
    manner: Manner,
    turn: &mut Turn,
) -> Option<Lemmas> {
    let (carpenter, patience) =
        (Carpenter::new(turn.terms, program, manner), turn.left() / PATIENCE);
    let unreached = turn.terms.constant(false);
    let of_place = |(place, points): (usize, &Vec<_>)| match points.is_empty() {
        true => vec![vec![unreached]],
        false => carpenter.ladders(turn.terms, place, points),
    };
    let mut ladders: Vec<Vec<Ladder>> = samples.iter().enumerate().map(of_place).collect();
    let mut is_stable = false;
    while !std::mem::replace(&mut is_stable, true) {
        for (transition, target) in
            program.transitions.iter().filter_map(|it| Some((it, it.target?)))
        {
            let mut number = 0;
            while let Some(ladder) = ladders[target].get(number) {
                let Some(&lemma) = ladder.last() else {
                    number += 1;
                    continue;
                };
                let question = escape(program, transition, &present(&ladders), lemma, turn);
                match turn.ask_within(&question, patience) {
                    _ if turn.is_over() => return None,
                    Reply::Refuted => {
                        number += 1;
                        continue;
                    }
                    Reply::Open => drop(ladders[target][number].pop()),
                    Reply::Model(model) => {
                        let next = successor(program, transition, &model, turn)?;
                        if lemma == unreached {
                            let parameters = program.places[target].parameters.iter();
                            let values = parameters.filter_map(|&it| next.get(it));
                            let point = values.map(|it| position(&Cell::of(it), program.is_signed));
                            ladders[target] =
                                carpenter.ladders(turn.terms, target, &[point.collect()]);
                        } else {
                            ladders[target][number].pop();
                        }
                        let mut values = Evaluator::new(&next);
                        for ladder in &mut ladders[target] {
                            while ladder
                                .pop_if(|it| values.truth(turn.terms, *it) != Some(true))
                                .is_some()
                            {}
                        }
                    }
                }
                is_stable = false;
            }
        }
    }
    Some(present(&ladders))
}

/// Whether the lemmas rule out every query.
pub fn suffice(program: &Program, lemmas: &Lemmas, turn: &mut Turn) -> bool {
    program.transitions.iter().filter(|it| it.target.is_none()).all(|query| {
        let premises = program.premises(turn.terms, query, lemmas);
        matches!(turn.ask(&premises), Reply::Refuted)
    })
}

/// Drops the lemmas that the proof does not need, for as long as the turn lasts.
pub fn thin_out(program: &Program, lemmas: &mut Lemmas, turn: &mut Turn) {
    for place in 0..lemmas.len() {
        for number in (0..lemmas[place].len()).rev() {
            let lemma = lemmas[place].remove(number);
            let uses_place =
                |it: &&Transition| it.sources.iter().any(|source| source.place == place);
            let mut steps = program.transitions.iter().filter(uses_place);
            let is_spare = suffice(program, lemmas, turn)
                && steps.all(|step| {
                    step.target.iter().flat_map(|&target| &lemmas[target]).all(|&other| {
                        let question = escape(program, step, lemmas, other, turn);
                        matches!(turn.ask(&question), Reply::Refuted)
                    })
                });
            if !is_spare {
                lemmas[place].insert(number, lemma);
            }
            if turn.is_over() {
                return;
            }
        }
    }
}

fn present(ladders: &[Vec<Ladder>]) -> Lemmas {
    ladders.iter().map(|place| place.iter().filter_map(|it| it.last().copied()).collect()).collect()
}

/// That a transition from within the lemmas breaks one of its target's.
fn escape(
    program: &Program,
    transition: &Transition,
    lemmas: &Lemmas,
    lemma: Term,
    turn: &mut Turn,
) -> Vec<Term> {
    let mut formulas = program.premises(turn.terms, transition, lemmas);
    let next =
        transition.target.map(|it| program.instance(turn.terms, it, lemma, &transition.next));
    formulas.extend(next.map(|next| turn.terms.build(Op::Not, &[next])));
    formulas
}

/// The target's parameters after the transition.
fn successor(
    program: &Program,
    transition: &Transition,
    model: &Model,
    turn: &Turn,
) -> Option<Model> {
    let (parameters, mut values) =
        (&program.places[transition.target?].parameters, Evaluator::new(model));
    let pairs = parameters.iter().zip(&transition.next);
    pairs
        .map(|(&parameter, &next)| Some((parameter, values.value(turn.terms, next).ok()?)))
        .collect()
}
