//! Polytopes as invariants. A step that turns the state has no inductive box, but if it is stable it
//! has one of these. Where there is none, the search ends with the way to a failure.
//!
//! All of it works in doubles on an affine model of the transitions, and proves nothing.

mod carve;
mod face;
mod fit;
mod frame;
mod linear;
mod path;
mod pieces;
mod separate;

use crate::bounds::Lemmas;
use crate::invariant::Candidate;
use crate::program::Program;
use crate::runs::Hint;
use crate::samples::{Point, Samples};
use crate::turn::Turn;
use carve::{Carving, Setback, Style};
use fpria_ast::{Term, Terms};
use frame::Frame;
use rustc_hash::FxHashSet;
use std::time::{Duration, Instant};

/// A narrow box has small errors and close fits, and a wide one needs few faces to stay within it.
const GROWTHS: [f64; 3] = [2.0, 1.2, 5.0];

const FINEST: f64 = 1e-7;
const STRIDES: [f64; 8] = [2.0, 4.0, 8.0, 16.0, 32.0, 128.0, 512.0, 4096.0];

/// Past so many faces, strides are tried.
const FEW_FACES: usize = 200;

const MAX_RESTARTS: usize = 64;

/// Making an invariant shorter may take this long, or a few times as long as finding it did.
const POLISHING_TIME: Duration = Duration::from_millis(30);

#[derive(Default)]
pub struct Proposal {
    pub candidate: Option<Candidate>,
    /// Ways to far states, each of which may start where an earlier one has been.
    pub leads: Vec<Vec<Hint>>,
}

/// A polytope for each place, and the faces that it needs.
struct Shape<'a> {
    carving: Carving<'a>,
    supports: Vec<Option<Vec<usize>>>,
    style: Style,
}

impl Shape<'_> {
    fn faces(&self) -> usize {
        self.supports.iter().flatten().count()
    }
}

/// `facts` are lemmas that are known to be invariant.
pub fn propose(
    program: &Program,
    facts: &Lemmas,
    samples: &Samples,
    max_faces: usize,
    turn: &mut Turn,
) -> Proposal {
    let (start, mut proposal) = (Instant::now(), Proposal::default());
    let Some(frame) = Frame::new(program, facts, turn) else { return proposal };
    let project = |(points, axes): (&Vec<Point>, &Vec<frame::Axis>)| {
        let points =
            points.iter().map(|point| Vec::from_iter(axes.iter().map(|it| point[it.number])));
        points.filter(|point| point.iter().all(|it| it.is_finite())).collect()
    };
    let samples: Samples = samples.iter().zip(&frame.axes).map(project).collect();
    for growth in GROWTHS {
        let (mut samples, style) =
            (samples.clone(), Style { growth, coarseness: FINEST, stride: 1.0, max_faces });
        let leads = &mut proposal.leads;
        let found =
            match shape(&frame, &mut samples, Style { max_faces: FEW_FACES, ..style }, leads, turn)
            {
                // Too long a stride fails soon, and too short a one only after many faces.
                Err(Setback::Lost) => (STRIDES.iter().rev())
                    .find_map(|&stride| {
                        shape(
                            &frame,
                            &mut samples.clone(),
                            Style { stride, ..style },
                            &mut Vec::new(),
                            turn,
                        )
                        .ok()
                    })
                    .or_else(|| shape(&frame, &mut samples, style, leads, turn).ok()),
                outcome => outcome.ok(),
            };
        if let Some(found) = found {
            let time = POLISHING_TIME.max(3 * start.elapsed());
            let best = turn.within(time, |turn| polish(&frame, &samples, found, turn));
            tracing::debug!(faces = best.faces(), style = ?best.style, "polytope");
            proposal.candidate = candidate(program, facts, &frame, &best, turn.terms);
            break;
        }
    }
    proposal
}

/// Carves again and again, for as long as that only shows more states that it must have.
fn shape<'a>(
    frame: &'a Frame,
    samples: &mut Samples,
    style: Style,
    leads: &mut Vec<Vec<Hint>>,
    turn: &Turn,
) -> Result<Shape<'a>, Setback> {
    for _ in (0..MAX_RESTARTS).take_while(|_| !turn.is_over()) {
        let mut carving =
            Carving::new(frame, samples, style, turn).ok_or(Setback::Failed(Vec::new()))?;
        match carving.carve(samples, turn) {
            Ok(()) => {
                let supports = carving.supports(turn).ok_or(Setback::Lost)?;
                return Ok(Shape { carving, supports, style });
            }
            Err(Setback::Grown(hints)) => leads.push(hints),
            Err(Setback::Failed(hints)) => {
                leads.push(hints);
                return Err(Setback::Failed(Vec::new()));
            }
            Err(Setback::Lost) => break,
        }
    }
    Err(Setback::Lost)
}

/// Looks for a polytope with fewer faces, and then for one with shorter numbers.
fn polish<'a>(frame: &'a Frame, samples: &Samples, mut best: Shape<'a>, turn: &Turn) -> Shape<'a> {
    let attempt = |best: &Shape, style: Style| {
        let style = Style { max_faces: 2 * best.faces(), ..style };
        shape(frame, &mut samples.clone(), style, &mut Vec::new(), turn).ok()
    };
    let first = best.style.stride;
    for stride in STRIDES.into_iter().filter(|&it| it > first) {
        let Some(other) = attempt(&best, Style { stride, ..best.style }) else { break };
        if other.faces() >= best.faces() {
            break;
        }
        best = other;
    }
    if let Some(wide) = attempt(&best, Style { growth: 2.0 * best.style.growth, ..best.style }) {
        best = if wide.faces() < best.faces() { wide } else { best };
    }
    let shorter = [1e-2, 1e-3, 1e-4, 1e-5]
        .into_iter()
        .filter_map(|coarseness| attempt(&best, Style { coarseness, ..best.style }));
    let shorter = shorter.into_iter().find(|it| it.faces() <= best.faces() + best.faces() / 8);
    shorter.unwrap_or(best)
}

fn candidate(
    program: &Program,
    facts: &Lemmas,
    frame: &Frame,
    shape: &Shape,
    terms: &mut Terms,
) -> Option<Candidate> {
    let Shape { carving: Carving { walls, boxes, .. }, supports, .. } = shape;
    let formulas = walls.iter().map(|it| it.face.formula(terms, &frame.axes[it.place]));
    let formulas: Vec<Term> = formulas.collect::<Option<_>>()?;
    let (mut lemmas, mut faces) = (facts.clone(), vec![Vec::new(); facts.len()]);
    for (number, wall) in walls.iter().enumerate().filter(|it| supports[it.0].is_some()) {
        if wall.face.blur == 0.0 {
            // A fact that this side of the box implies is only clutter.
            let sides = terms.arguments(formulas[number]);
            let is_looser = |fact: Term| match (terms.arguments(fact), sides) {
                ([x, y], [own, _]) | ([y, x], [_, own]) if x == own && terms.name(*x).is_some() => {
                    terms.op(fact) == terms.op(formulas[number]) && terms.value(*y).is_some()
                }
                _ => false,
            };
            lemmas[wall.place].retain(|&fact| !is_looser(fact));
        }
        let lists = if wall.face.blur == 0.0 { &mut lemmas } else { &mut faces };
        lists[wall.place].push(formulas[number]);
    }
    let basics = FxHashSet::from_iter(lemmas.concat());
    for (place, faces) in faces.into_iter().enumerate() {
        lemmas[place].extend(faces);
        lemmas[place].extend(boxes[place].is_none().then(|| terms.constant(false)));
    }
    let mut candidate = program.candidate(terms, &lemmas);
    for (&formula, support) in
        formulas.iter().zip(supports).filter_map(|it| Some((it.0, it.1.as_ref()?)))
    {
        let hint = candidate.hints.entry(formula).or_insert_with(|| basics.clone());
        hint.extend(support.iter().map(|&it| formulas[it]));
    }
    Some(candidate)
}
