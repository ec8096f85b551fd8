//! Runs a trace through the clauses with the exact evaluator. `unsat` rests on this.

use crate::program::Program;
use crate::system::Rules;
use fpria_ast::{Model, Op, Routine, Term, Terms, Value};
use fpria_float::Float;
use std::sync::Arc;

/// A trace is tried under every choice for `fp.min` and `fp.max` of opposite zeros, up to so many.
const MAX_OPEN_RESULTS: usize = 8;

/// Takes a transition some times in a row, with the same inputs.
#[derive(Clone, Debug)]
pub struct Move {
    pub transition: usize,
    pub inputs: Arc<[Value]>,
    pub count: u64,
}

/// That a predicate holds of some values.
pub type Fact = (usize, Vec<Value>);

/// Each move takes the latest facts for its body, and leaves its head in their place.
pub struct Replay<'a> {
    terms: &'a Terms,
    rules: &'a Rules,
    program: &'a Program,
    /// By transition, what gives the clause's variables their values, and what evaluates the clause.
    routines: Vec<Option<[Routine; 2]>>,
    model: Model,
    pub facts: Vec<Fact>,
}

impl<'a> Replay<'a> {
    /// `choices` has the unspecified results that may be relied on.
    pub fn new(terms: &'a Terms, rules: &'a Rules, program: &'a Program, choices: &Model) -> Self {
        let routines = program.transitions.iter().map(|_| None).collect();
        let mut model = choices.clone();
        model.mark_partial();
        Self { terms, rules, program, routines, model, facts: Vec::new() }
    }

    /// Takes one step, if the clause allows it. The transition only proposes values for the clause's
    /// variables.
    pub fn step(&mut self, next: &Move) -> Option<()> {
        let (terms, transition) = (self.terms, &self.program.transitions[next.transition]);
        let clause = &self.rules.clauses[transition.clause];
        let [bindings, parts] = self.routines[next.transition].get_or_insert_with(|| {
            let calls = clause.body.iter().chain(&clause.head);
            let arguments = calls.flat_map(|call| &call.arguments);
            let parts = Vec::from_iter(clause.constraints.iter().chain(arguments).copied());
            [&transition.bindings, &parts].map(|roots| Routine::new(terms, roots))
        });
        let used = self.facts.split_off(self.facts.len().checked_sub(clause.body.len())?);
        let state = transition
            .sources
            .iter()
            .zip(&used)
            .flat_map(|(it, fact)| it.state.iter().zip(&fact.1));
        for (&variable, value) in state.chain(transition.inputs.iter().zip(next.inputs.iter())) {
            self.model.set(variable, value.clone());
        }
        for (&variable, value) in
            clause.variables.iter().zip(bindings.run(terms, &self.model).ok()?)
        {
            self.model.set(variable, value);
        }
        let mut values = parts.run(terms, &self.model).ok()?.into_iter();
        values.by_ref().take(clause.constraints.len()).all(|it| it == true.into()).then_some(())?;
        for (call, (predicate, state)) in clause.body.iter().zip(used) {
            let is_same = values.by_ref().take(call.arguments.len()).eq(state);
            (call.predicate == predicate && is_same).then_some(())?;
        }
        self.facts.extend(clause.head.as_ref().map(|head| (head.predicate, values.collect())));
        Some(())
    }

    /// The value that a variable of the latest step's clause had.
    pub fn value(&self, variable: Term) -> Option<&Value> {
        self.model.get(variable)
    }

    /// Whether the moves are allowed and end in a query.
    fn reaches_query(mut self, moves: &[Move]) -> bool {
        for next in moves {
            for step in 0..next.count {
                if self.step(next).is_none() || (step % 1024 == 0 && self.terms.should_stop()) {
                    return false;
                }
            }
        }
        moves.last().filter(|last| last.count > 0).is_some_and(|last| {
            self.rules.clauses[self.program.transitions[last.transition].clause].head.is_none()
        })
    }
}

/// If the moves refute the clauses whatever a model makes of the results that SMT-LIB leaves open:
/// one such choice.
pub fn confirm(terms: &Terms, rules: &Rules, program: &Program, moves: &[Move]) -> Option<Model> {
    let holds = |choices: &Model| Replay::new(terms, rules, program, choices).reaches_query(moves);
    if holds(&Model::default()) {
        return Some(Model::default());
    }
    let open = open_results(terms);
    (1..=MAX_OPEN_RESULTS).contains(&open.len()).then_some(())?;
    let choices = |picks: usize| {
        let mut model = Model::default();
        for (place, (op, zeros)) in open.iter().enumerate() {
            model.choose(*op, zeros.to_vec(), zeros[picks >> place & 1].clone());
        }
        model
    };
    (0..1 << open.len()).all(|picks| holds(&choices(picks))).then(|| choices(0))
}

/// The minima and maxima of opposite zeros that the pool could ask for.
fn open_results(terms: &Terms) -> Vec<(Op, [Value; 2])> {
    let is_extreme = |term: &Term| matches!(terms.op(*term), Op::FpMin | Op::FpMax);
    let mut open = Vec::new();
    for term in terms.iter().filter(is_extreme) {
        for (format, sign) in
            terms.sort(term).format().into_iter().flat_map(|it| [(it, true), (it, false)])
        {
            let case = (terms.op(term), [sign, !sign].map(|it| Float::zero(format, it).into()));
            if !open.contains(&case) {
                open.push(case);
            }
        }
    }
    open
}
