//! Which parameters the polytopes are about, and the boxes that they lie in.

use super::linear::{middle, radius, size};
use super::path::Outline;
use super::pieces::{Piece, cut};
use crate::bounds::Lemmas;
use crate::numbers::{ANY, Span, hull, is_numeric, nearest, ranges, short_above, span};
use crate::program::Program;
use crate::samples::Point;
use crate::transition::Transition;
use crate::turn::{Reply, Turn};
use fpria_ast::{Op, Sort, Term, TermMap, Terms};
use fpria_search::Cell;
use rustc_hash::FxHashSet;

/// An input without bounds is taken to stay within so many times the state's size.
const FAR: f64 = 1e3;

/// A strict limit on a real is drawn in by this part of itself.
const STRICTNESS: f64 = 1e-5;

/// A parameter that a place's polytope is about.
#[derive(Clone)]
pub struct Axis {
    /// Its place among the parameters.
    pub number: usize,
    pub term: Term,
    /// What the facts say of it.
    pub known: Span,
    /// Beyond this, a query holds.
    pub claimed: Span,
}

/// A transition that the facts allow.
pub struct Edge {
    pub source: Option<usize>,
    pub target: Option<usize>,
    guard: Vec<Term>,
    next: Vec<Term>,
    /// What the guard and the facts say of each numeric variable.
    spans: TermMap<Span>,
}

pub struct Frame {
    /// By place.
    pub axes: Vec<Vec<Axis>>,
    pub edges: Vec<Edge>,
}

impl Frame {
    /// There is none if a transition has several sources, or no query depends on a float or a real.
    pub fn new(program: &Program, facts: &Lemmas, turn: &mut Turn) -> Option<Self> {
        program.transitions.iter().all(|it| it.sources.len() < 2).then_some(())?;
        let is_open = |transition: &&Transition| {
            let premises = program.premises(turn.terms, transition, facts);
            let is_worth_asking =
                transition.next.is_empty() && facts.iter().any(|it| !it.is_empty());
            !is_worth_asking
                || !matches!(turn.ask_within(&premises, turn.left() / 4), Reply::Refuted)
        };
        let transitions = Vec::from_iter(program.transitions.iter().filter(is_open));
        let (relevant, terms) = (relevant(turn.terms, program, &transitions), &mut *turn.terms);
        let mut frame = Self { axes: Vec::new(), edges: Vec::new() };
        for (place, relevant) in relevant.iter().enumerate() {
            frame.axes.push(axes(terms, program, place, relevant, &facts[place]));
        }
        for transition in transitions {
            let premises = program.premises(terms, transition, facts);
            frame.edges.extend(frame.edge(terms, transition, &premises));
        }
        frame.axes.iter().any(|it| !it.is_empty()).then_some(frame)
    }

    fn edge(&self, terms: &Terms, transition: &Transition, premises: &[Term]) -> Option<Edge> {
        let source = transition.only_source();
        let state = transition.sources.iter().flat_map(|it| &it.state);
        let mut variables = Vec::from_iter(state.chain(&transition.inputs).copied());
        variables.retain(|&it| is_numeric(terms.sort(it)));
        let spans = ranges(terms, premises, &variables)?.iter().map(span).collect::<Vec<_>>();
        let matters = |variable: Term| match transition.inputs.contains(&variable) {
            true => matches!(terms.sort(variable), Sort::Float(_) | Sort::Real),
            false => source.iter().flat_map(|&it| &self.axes[it]).any(|axis| axis.term == variable),
        };
        let mut guard = transition.guard.clone();
        guard.retain(|&it| terms.reachable(&[it]).into_iter().any(matters));
        let axes = transition.target.iter().flat_map(|&it| &self.axes[it]);
        let next = axes.map(|axis| transition.next[axis.number]).collect();
        Some(Edge {
            source,
            target: transition.target,
            guard,
            next,
            spans: variables.into_iter().zip(spans).collect(),
        })
    }

    /// A box around a place's points, `growth` times as wide, but within what is known and claimed.
    pub fn enclose(
        &self,
        terms: &Terms,
        place: usize,
        points: &[Point],
        growth: f64,
    ) -> Option<Vec<Span>> {
        let side = |(column, axis): (usize, &Axis)| {
            let mut seen = hull(points.iter().map(|point| point[column]))?;
            if size(seen) < 1.5 * radius(seen) {
                seen = [-size(seen), size(seen)];
            }
            let scale = [radius(seen), size(seen) / 8.0, 1.0].into_iter().find(|&it| it > 0.0)?;
            let reach = radius(seen) + (growth - 1.0) * scale;
            let end = |end: usize, sign: f64| {
                let short = sign
                    * short_above(sign * middle(seen) + reach, (growth - 1.0) * scale / 2.0)
                    + 0.0;
                let own = Cell::of(&nearest(terms.sort(axis.term), short, false)?).number();
                let ends = [own, axis.known[end], axis.claimed[end]].map(|it| sign * it);
                Some(sign * ends.into_iter().fold(f64::INFINITY, f64::min))
                    .filter(|it| it.is_finite())
            };
            Some([end(0, -1.0)?, end(1, 1.0)?]).filter(|it| it[0] <= it[1])
        };
        self.axes[place].iter().enumerate().map(side).collect()
    }

    /// An edge's pieces, from this box of its source.
    pub fn pieces(&self, terms: &Terms, edge: &Edge, sides: &[Span]) -> Option<Vec<Piece>> {
        let state =
            Vec::from_iter(edge.source.iter().flat_map(|&it| &self.axes[it]).map(|it| it.term));
        let far = FAR * sides.iter().map(|&it| size(it)).fold(1.0, f64::max);
        let finite = |&[low, high]: &Span| match (low > -1e30, high < 1e30) {
            (true, true) => [low, high],
            (true, false) => [low, low.max(0.0) + far],
            (false, true) => [high.min(0.0) - far, high],
            (false, false) => [-far, far],
        };
        let mut spans: TermMap<Span> =
            edge.spans.iter().map(|(&it, span)| (it, finite(span))).collect();
        spans.extend(state.iter().copied().zip(sides.iter().copied()));
        cut(terms, &Outline { state: &state, guard: &edge.guard, next: &edge.next, spans: &spans })
    }
}

/// By place, the variables on which a query depends.
fn relevant(terms: &Terms, program: &Program, transitions: &[&Transition]) -> Vec<FxHashSet<Term>> {
    let variables = |roots: &[Term]| {
        FxHashSet::from_iter(
            terms.reachable(roots).into_iter().filter(|&it| terms.op(it) == Op::Variable),
        )
    };
    let (mut relevant, mut has_grown) = (vec![FxHashSet::default(); program.places.len()], true);
    while std::mem::take(&mut has_grown) {
        for (transition, source) in
            transitions.iter().filter_map(|it| Some((it, it.only_source()?)))
        {
            let wanted = transition.target.iter().flat_map(|&target| {
                let pairs = program.places[target].parameters.iter().zip(&transition.next);
                Vec::from_iter(pairs.filter(|it| relevant[target].contains(it.0)).map(|it| *it.1))
            });
            let mut found = variables(&Vec::from_iter(wanted));
            for part in transition.guard.iter().map(|&it| variables(&[it])) {
                if transition.next.is_empty() || !part.is_disjoint(&found) {
                    found.extend(part);
                }
            }
            has_grown |= !found.is_subset(&relevant[source]);
            relevant[source].extend(found);
        }
    }
    relevant
}

/// The relevant floats of a place, or if there are none its relevant reals.
fn axes(
    terms: &mut Terms,
    program: &Program,
    place: usize,
    relevant: &FxHashSet<Term>,
    facts: &[Term],
) -> Vec<Axis> {
    let parameters = &program.places[place].parameters;
    let claims = program.claims(terms, place);
    // The ranges of reals are closed, so they lose that a claim is strict.
    let is_strict = |&it: &Term| match (terms.op(it), terms.arguments(it)) {
        (Op::Not, &[negated]) => terms.op(negated) == Op::Leq,
        (op, _) => op == Op::Lt,
    };
    let inset = if claims.iter().any(is_strict) { STRICTNESS } else { 0.0 };
    let [known, claimed] = [facts, &claims].map(|formulas| ranges(terms, formulas, parameters));
    let axis = |(number, &term): (usize, &Term)| {
        let [known, claimed] =
            [&known, &claimed].map(|it| it.as_ref().map_or(ANY, |it| span(&it[number])));
        let inward = |end: f64, sign: f64| match inset * end.abs().max(1e-3) {
            room if room > 0.0 && room.is_finite() => sign * short_above(sign * end + room, room),
            _ => end,
        };
        let claimed = if terms.sort(term) == Sort::Real {
            [inward(claimed[0], 1.0), inward(claimed[1], -1.0)]
        } else {
            claimed
        };
        relevant.contains(&term).then_some(Axis { number, term, known, claimed })
    };
    let mut axes = Vec::from_iter(parameters.iter().enumerate().filter_map(axis));
    let has_floats = axes.iter().any(|it| terms.sort(it.term).format().is_some());
    axes.retain(|it| {
        if has_floats {
            terms.sort(it.term).format().is_some()
        } else {
            terms.sort(it.term) == Sort::Real
        }
    });
    axes
}
