//! Splits each predicate by the values of some terms of its state, such as its Booleans. Each mode
//! is then a place with lemmas of its own.

use crate::invariant::choices;
use crate::numbers::is_numeric;
use crate::program::{Place, Program};
use crate::runs::Runs;
use crate::transition::{Source, Transition};
use crate::turn::{Reply, Turn};
use fpria_ast::{Evaluator, Op, Sort, Term, TermMap, Terms, Value, conjuncts};
use rustc_hash::FxHashMap;

/// A number that has been seen with more values than this is no mode.
const MAX_VALUES: usize = 8;

/// So many of a predicate's conditions tell modes apart.
const MAX_CONDITIONS: usize = 4;

const MAX_TRANSITIONS: usize = 50_000;

/// By predicate, the terms whose values make a mode.
pub type Features = Vec<Vec<Term>>;

/// The ways to split that are worth a try: by all that has few values, by the Booleans alone, and by
/// the conditions of branches too.
pub fn features(terms: &Terms, program: &Program, runs: &Runs) -> Vec<Features> {
    let discrete = discrete(terms, program, runs);
    let (mut flags, mut branches) = (discrete.clone(), discrete.clone());
    flags.iter_mut().for_each(|it| it.retain(|&it| !is_numeric(terms.sort(it))));
    add_conditions(terms, program, &mut branches);
    let mut ways = Vec::new();
    for features in [discrete, flags, branches] {
        if features.iter().any(|it| !it.is_empty()) && !ways.contains(&features) {
            ways.push(features);
        }
    }
    ways
}

/// The parameters that have few values.
fn discrete(terms: &Terms, program: &Program, runs: &Runs) -> Features {
    let of_place = |(predicate, place): (usize, &Place)| {
        let is_discrete = |&(number, &parameter): &(usize, &Term)| {
            let (sort, mut seen) = (terms.sort(parameter), Vec::new());
            seen.extend(runs.samples(predicate).map(|it| it.state[number].number().to_bits()));
            seen.sort_unstable();
            seen.dedup();
            matches!(sort, Sort::Bool | Sort::Mode)
                || (is_numeric(sort) && (1..=MAX_VALUES).contains(&seen.len()))
        };
        place.parameters.iter().enumerate().filter(is_discrete).map(|it| *it.1).collect()
    };
    program.places.iter().enumerate().map(of_place).collect()
}

/// Adds the comparisons of the state alone on which the transitions branch.
fn add_conditions(terms: &Terms, program: &Program, features: &mut Features) {
    for (predicate, features) in features.iter_mut().enumerate() {
        let steps = program.transitions.iter().filter(|it| it.only_source() == Some(predicate));
        let roots =
            steps.filter(|it| !it.next.is_empty()).flat_map(|it| it.guard.iter().chain(&it.next));
        let is_condition = |&atom: &Term| {
            let mut variables = terms.reachable(&[atom]);
            variables.retain(|&it| terms.op(it) == Op::Variable);
            terms.sort(atom) == Sort::Bool
                && terms.arguments(atom).first().is_some_and(|&it| is_numeric(terms.sort(it)))
                && !terms.is_open(atom)
                && variables.iter().all(|it| program.places[predicate].parameters.contains(it))
                && !variables.iter().all(|it| features.contains(it))
        };
        let below = terms.reachable(&Vec::from_iter(roots.copied()));
        let conditions =
            Vec::from_iter(below.into_iter().filter(is_condition).take(MAX_CONDITIONS));
        features.extend(conditions);
    }
}

/// The program with a place for each mode that a transition may lead to from another, unless
/// those are more than `most`.
pub fn split(
    program: &Program,
    features: &Features,
    most: usize,
    turn: &mut Turn,
) -> Option<Program> {
    let split = Program { places: Vec::new(), transitions: Vec::new(), ..*program };
    let mut splitter =
        Splitter { program, features, split, modes: Vec::new(), places: FxHashMap::default() };
    for transition in program.transitions.iter().filter(|it| it.sources.is_empty()) {
        splitter.take(transition, &[], most, turn)?;
    }
    let mut newest = 0;
    while newest < splitter.split.places.len() {
        for transition in &program.transitions {
            let fits = |source: &Source| {
                Vec::from_iter(
                    (0..=newest).filter(|&it| splitter.split.places[it].predicate == source.place),
                )
            };
            let options = match &transition.sources[..] {
                [only] => vec![Vec::from_iter(
                    (splitter.split.places[newest].predicate == only.place).then_some(newest),
                )],
                sources => sources.iter().map(fits).collect(),
            };
            for choice in choices(&Vec::from_iter(options.iter().map(Vec::len))) {
                let sources =
                    Vec::from_iter(choice.iter().zip(&options).map(|(&it, places)| places[it]));
                if turn.is_over() || splitter.split.transitions.len() > MAX_TRANSITIONS {
                    return None;
                } else if sources.contains(&newest) {
                    splitter.take(transition, &sources, most, turn)?;
                }
            }
        }
        newest += 1;
    }
    Some(splitter.split)
}

struct Splitter<'a> {
    program: &'a Program,
    features: &'a Features,
    split: Program,
    /// By place, the values of the features.
    modes: Vec<Vec<Value>>,
    places: FxHashMap<(usize, Vec<Value>), usize>,
}

impl Splitter<'_> {
    /// Adds a transition from these places to each place that it may lead to.
    fn take(
        &mut self,
        whole: &Transition,
        sources: &[usize],
        most: usize,
        turn: &mut Turn,
    ) -> Option<()> {
        let mut transition = whole.clone();
        let mut values = TermMap::default();
        for (source, &place) in transition.sources.iter_mut().zip(sources) {
            for (&feature, value) in self.features[source.place].iter().zip(&self.modes[place]) {
                let feature =
                    self.program.instance(turn.terms, source.place, feature, &source.state);
                values.insert(feature, turn.terms.constant(value.clone()));
            }
            source.place = place;
        }
        let conditions = values.iter().filter(|it| turn.terms.op(*it.0) != Op::Variable);
        let mut conditions = Vec::from_iter(conditions.map(|(&term, &value)| [term, value]));
        conditions.sort_unstable();
        transition.replace(turn.terms, values);
        transition.guard.extend(conditions.iter().map(|sides| turn.terms.build(Op::Eq, sides)));
        let Some(predicate) = whole.target.filter(|_| !transition.is_idle(turn.terms)) else {
            self.split.transitions.extend((!transition.is_idle(turn.terms)).then_some(transition));
            return Some(());
        };
        let next = |&it: &Term| self.program.instance(turn.terms, predicate, it, &transition.next);
        let next = Vec::from_iter(self.features[predicate].iter().map(next));
        let mut question = transition.guard.clone();
        loop {
            let model = match turn.ask(&question) {
                Reply::Refuted => return Some(()),
                Reply::Model(model) => model,
                Reply::Open => return None,
            };
            let mut evaluator = Evaluator::new(&model);
            let mode = next.iter().map(|&it| evaluator.value(turn.terms, it).ok());
            let mode: Vec<Value> = mode.collect::<Option<_>>()?;
            let arrives = equations(turn.terms, &next, &mode);
            let all = turn.terms.build(Op::And, &arrives);
            let elsewhere = turn.terms.build(Op::Not, &[all]);
            (!question.contains(&elsewhere)).then(|| question.push(elsewhere))?;
            let target = Some(self.place(turn.terms, predicate, mode)).filter(|&it| it < most)?;
            let guard = conjuncts(turn.terms, &[&transition.guard[..], &arrives].concat());
            self.split.transitions.push(Transition {
                guard,
                target: Some(target),
                ..transition.clone()
            });
        }
    }

    fn place(&mut self, terms: &mut Terms, predicate: usize, values: Vec<Value>) -> usize {
        *self.places.entry((predicate, values.clone())).or_insert_with(|| {
            let mode = equations(terms, &self.features[predicate], &values);
            self.split.places.push(Place { mode, ..self.program.places[predicate].clone() });
            self.modes.push(values);
            self.modes.len() - 1
        })
    }
}

fn equations(terms: &mut Terms, sides: &[Term], values: &[Value]) -> Vec<Term> {
    let equation = |(&side, value): (&Term, &Value)| {
        let value = terms.constant(value.clone());
        terms.apply(Op::Eq, &[side, value]).map_or(value, |it| match terms.sort(side) {
            Sort::Bool => terms.rebuild(it, |part| part),
            _ => it,
        })
    };
    sides.iter().zip(values).map(equation).collect()
}
