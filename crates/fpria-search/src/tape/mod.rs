//! A problem as a flat list of steps, evaluated for many candidates at once.
//!
//! Each term has a row of lanes. A Boolean's lane holds a score: its sign is the truth value, which
//! is exact, and its size guesses how far the candidate is from the other truth value.

mod exact;
mod kernels;
pub(crate) mod room;
mod row;
mod step;
mod words;

use crate::cell::{Cell, approximate, is_quick};
use fpria_ast::{BitVec, Model, Problem, Term, Value};
use num_traits::ToPrimitive;
use row::Row;
use step::Step;
use words::width_of;

/// How many candidates the engines evaluate at once: two 512-bit registers' worth.
pub const LANES: usize = 16;

/// The values of every term, in each of `L` candidates.
pub struct Tape<'a, const L: usize> {
    problem: &'a Problem,
    steps: Vec<Step>,
    rows: Vec<Row<L>>,
    /// The values of bit-vectors that fit a machine word. Empty if there are none.
    words: Vec<[u64; L]>,
    /// For any other term that `f64` cannot hold, the true values; its row only approximates them.
    exact: Vec<Vec<Value>>,
    applications: Vec<Term>,
    /// Cleared for good if a number grows too large to evaluate, or no enclosure settles a result.
    pub(crate) is_exact: bool,
}

fn word_of(value: &Value) -> Option<u64> {
    match value {
        Value::BitVec(value) if value.width() <= u64::BITS => value.bits().to_u64(),
        _ => None,
    }
}

impl<'a, const L: usize> Tape<'a, L> {
    /// A tape whose variables have default values. Nothing is evaluated yet.
    pub fn new(problem: &'a Problem) -> Self {
        let terms = &problem.terms;
        let has_words = terms.iter().any(|term| width_of(terms.sort(term)).is_some());
        let mut tape = Self {
            problem,
            steps: terms.iter().map(|term| Step::compile(terms, term)).collect(),
            rows: Vec::with_capacity(terms.len()),
            words: vec![[0; L]; if has_words { terms.len() } else { 0 }],
            exact: Vec::with_capacity(terms.len()),
            applications: terms.iter().filter(|&term| !terms.arguments(term).is_empty()).collect(),
            is_exact: true,
        };
        for term in terms.iter() {
            let sort = terms.sort(term);
            let value = terms
                .value(term)
                .cloned()
                .or_else(|| (!is_quick(sort)).then(|| Value::default_of(sort)));
            tape.rows.push(Row([value.as_ref().map_or(0.0, approximate); L]));
            if let Some(word) = value.as_ref().and_then(word_of) {
                tape.words[term.index()] = [word; L];
            }
            let wide = value.filter(|_| !is_quick(sort) && width_of(sort).is_none());
            tape.exact.push(wide.map_or(Vec::new(), |value| vec![value; L]));
        }
        tape
    }

    /// Gives a variable its value in one lane.
    pub fn set(&mut self, variable: Term, lane: usize, cell: Cell) {
        self.rows[variable.index()].0[lane] = cell.number();
        let Cell::Exact(value) = cell else { return };
        if let Some(word) = word_of(&value) {
            self.words[variable.index()][lane] = word;
        } else if let Some(slot) = self.exact[variable.index()].get_mut(lane) {
            *slot = value;
        }
    }

    /// Gives a variable that `f64` can hold its value in every lane.
    #[inline]
    pub(crate) fn set_numbers(&mut self, variable: Term, numbers: [f64; L]) {
        self.rows[variable.index()] = Row(numbers);
    }

    /// Gives a bit-vector variable of up to 64 bits its value in every lane.
    #[inline]
    pub(crate) fn set_words(&mut self, variable: Term, words: [u64; L]) {
        self.set_numbers(variable, words.map(|word| word as f64));
        self.words[variable.index()] = words;
    }

    /// A term's value in one lane.
    pub fn get(&self, term: Term, lane: usize) -> Cell {
        if let Some(width) = width_of(self.problem.terms.sort(term)) {
            return Cell::Exact(Value::BitVec(BitVec::new(width, self.words[term.index()][lane])));
        }
        self.exact[term.index()]
            .get(lane)
            .map_or(Cell::Quick(self.row(term)[lane]), |value| Cell::Exact(value.clone()))
    }

    #[inline]
    pub(crate) fn row(&self, term: Term) -> &[f64; L] {
        &self.rows[term.index()].0
    }

    /// Some term's value in the first lane.
    pub(crate) fn any_number(&self, random: &mut fastrand::Rng) -> f64 {
        random.choice(&self.rows).map_or(0.0, |row| row.0[0])
    }

    /// Copies one lane of `term` to all the others.
    #[inline]
    pub(crate) fn spread(&mut self, term: Term, lane: usize) {
        self.rows[term.index()] = Row([self.row(term)[lane]; L]);
        if let Some(words) = self.words.get_mut(term.index()) {
            *words = [words[lane]; L];
        }
        if let Some(value) = self.exact[term.index()].get(lane).cloned() {
            self.exact[term.index()].fill(value);
        }
    }

    /// Evaluates every term.
    pub fn run_all(&mut self) {
        let applications = std::mem::take(&mut self.applications);
        self.run(&applications);
        self.applications = applications;
    }

    /// Evaluates these terms, in order, with the widest vectors that the processor has.
    pub(crate) fn run(&mut self, order: &[Term]) {
        #[cfg(target_arch = "x86_64")]
        {
            #[target_feature(enable = "avx512f,avx512dq,avx512vl")]
            fn avx512<const L: usize>(tape: &mut Tape<L>, order: &[Term]) {
                tape.run_inlined(order);
            }
            #[target_feature(enable = "avx2,fma")]
            fn avx2<const L: usize>(tape: &mut Tape<L>, order: &[Term]) {
                tape.run_inlined(order);
            }
            use std::is_x86_feature_detected as has;
            if has!("avx512f") && has!("avx512dq") && has!("avx512vl") {
                // SAFETY: the processor has the features that the function is compiled for.
                return unsafe { avx512(self, order) };
            }
            if has!("avx2") && has!("fma") {
                // SAFETY: the processor has the features that the function is compiled for.
                return unsafe { avx2(self, order) };
            }
        }
        self.run_inlined(order);
    }

    #[inline(always)]
    fn run_inlined(&mut self, order: &[Term]) {
        for &term in order {
            let (earlier, rest) = self.rows.split_at_mut(term.index());
            let step = &self.steps[term.index()];
            let is_done = kernels::execute(step, earlier, &mut rest[0].0)
                || matches!(step, Step::Words(step) if step.execute(term.index(), &mut self.rows, &mut self.words));
            if !is_done {
                self.run_exactly(term);
            }
        }
    }

    /// The lanes in which every assertion is true.
    pub fn satisfying_lanes(&self) -> impl Iterator<Item = usize> + use<L> {
        let mut worst = [f64::INFINITY; L];
        for &assertion in &self.problem.assertions {
            for (worst, &score) in worst.iter_mut().zip(self.row(assertion)) {
                *worst = if score < *worst { score } else { *worst };
            }
        }
        (0..L).filter(move |&lane| worst[lane] > 0.0)
    }

    /// The variables' values in one lane.
    pub fn model(&self, lane: usize) -> Model {
        let value =
            |variable| self.get(variable, lane).into_value(self.problem.terms.sort(variable));
        self.problem.variables().map(|variable| (variable, value(variable))).collect()
    }
}
