//! Cuts faces off a box for each place, until no piece leads out of them.
//!
//! It works backward. A face is only added to keep a piece from a query, or from breaking another
//! face. On a linear step that gives the largest invariant there is (Gilbert and Tan, 1991), which
//! needs few faces unless the claim is very tight.

use super::face::Face;
use super::frame::Frame;
use super::linear::{Linear, conflict};
use super::pieces::Piece;
use super::separate::{Separation, separate};
use crate::numbers::Span;
use crate::runs::Hint;
use crate::samples::{Point, Samples};
use crate::turn::Turn;
use std::collections::VecDeque;

#[derive(Clone, Copy, Debug)]
pub struct Style {
    /// How many times as wide as the known states a box is.
    pub growth: f64,
    /// The part of the box that rounding a face's numbers may cost.
    pub coarseness: f64,
    /// A face is guarded by where so many steps would take it, if they all were like the first. A
    /// slow system then needs far fewer.
    pub stride: f64,
    pub max_faces: usize,
}

/// That a piece must not break a face, or without one that it must be empty.
#[derive(Clone, Copy)]
struct Duty {
    piece: usize,
    face: Option<usize>,
}

pub struct Wall {
    pub place: usize,
    pub face: Face,
    /// A side of a box has none.
    cause: Option<Duty>,
    /// Later faces imply it.
    is_dropped: bool,
}

pub enum Setback {
    /// Every polytope must have some more states, which were added. The hints lead to them.
    Grown(Vec<Hint>),
    /// Those states include one that fails.
    Failed(Vec<Hint>),
    /// It ran out of time or faces, or its numbers went astray.
    Lost,
}

pub struct Carving<'a> {
    frame: &'a Frame,
    style: Style,
    /// By place. One that has no known state has none, and must be unreachable.
    pub boxes: Vec<Option<Vec<Span>>>,
    /// Each with its source and its target.
    pieces: Vec<(Option<usize>, Option<usize>, Piece)>,
    pub walls: Vec<Wall>,
}

impl<'a> Carving<'a> {
    pub fn new(frame: &'a Frame, samples: &Samples, style: Style, turn: &Turn) -> Option<Self> {
        let enclose = |(place, points): (usize, &Vec<Point>)| match points.is_empty() {
            true => Some(None),
            false => frame.enclose(turn.terms, place, points, style.growth).map(Some),
        };
        let boxes: Vec<_> = samples.iter().enumerate().map(enclose).collect::<Option<_>>()?;
        let (mut pieces, mut walls) = (Vec::new(), Vec::new());
        for edge in &frame.edges {
            let Some(sides) = edge.source.map_or(Some(&[][..]), |it| boxes[it].as_deref()) else {
                continue;
            };
            let cut = frame.pieces(turn.terms, edge, sides)?;
            pieces.extend(cut.into_iter().map(|piece| (edge.source, edge.target, piece)));
        }
        for (place, sides) in boxes.iter().enumerate().filter_map(|it| Some((it.0, it.1.as_ref()?)))
        {
            for (column, end) in (0..sides.len()).flat_map(|it| [(it, 0), (it, 1)]) {
                if sides[column][end] != frame.axes[place][column].known[end] {
                    let face = Face::of_box(sides, column, end);
                    walls.push(Wall { place, face, cause: None, is_dropped: false });
                }
            }
        }
        Some(Self { frame, style, boxes, pieces, walls })
    }

    /// Adds faces until every duty is met.
    pub fn carve(&mut self, samples: &mut Samples, turn: &Turn) -> Result<(), Setback> {
        // The sides that no query asks for come last, when they may follow from the other faces.
        let (claimed, spare): (Vec<_>, Vec<_>) =
            (0..self.walls.len()).partition(|&it| self.is_claimed(it));
        let first =
            self.goals().chain(claimed.into_iter().flat_map(|it| self.duties(it))).collect();
        let spare = Vec::from_iter(spare.into_iter().flat_map(|it| self.duties(it)));
        let most = self.walls.len() + self.style.max_faces;
        for mut due in [first, VecDeque::from(spare)] {
            while let Some(duty) = due.pop_front() {
                if turn.is_over() || self.walls.len() > most {
                    return Err(Setback::Lost);
                }
                let is_dropped = duty.face.is_some_and(|it| self.walls[it].is_dropped);
                if is_dropped || self.support(duty, &|_| true).is_some() {
                    continue;
                } else if let Some(face) = duty.face.filter(|&it| self.is_implied(it, &|_| true)) {
                    self.walls[face].is_dropped = true;
                    continue;
                }
                let found = self.separate(duty, self.style.stride, samples).ok_or(Setback::Lost)?;
                let Some(place) = self.pieces[duty.piece].0.filter(|_| found.height <= 0.0) else {
                    return Err(self.escape(duty, samples).unwrap_or(Setback::Lost));
                };
                let (axes, sides) =
                    (&self.frame.axes[place], self.boxes[place].as_deref().unwrap_or_default());
                let face =
                    Face::within(&found.barrier, turn.terms, axes, sides, self.style.coarseness);
                self.walls.push(Wall {
                    place,
                    face: face.ok_or(Setback::Lost)?,
                    cause: Some(duty),
                    is_dropped: false,
                });
                due.extend(self.duties(self.walls.len() - 1));
            }
        }
        Ok(())
    }

    /// For each face that the proof needs, the others from which it follows after a step.
    pub fn supports(&self, turn: &Turn) -> Option<Vec<Option<Vec<usize>>>> {
        let mut is_kept = vec![true; self.walls.len()];
        for number in 0..self.walls.len() {
            (!turn.is_over()).then_some(())?;
            is_kept[number] =
                !self.walls[number].is_dropped && !self.is_implied(number, &|it| is_kept[it]);
        }
        let mut supports = vec![None; self.walls.len()];
        let mut due =
            Vec::from_iter((0..self.walls.len()).filter(|&it| self.walls[it].cause.is_none()));
        for goal in self.goals() {
            due.extend(self.support(goal, &|it| is_kept[it])?);
        }
        while let Some(number) = due.pop() {
            if supports[number].is_none() {
                let parts = self.duties(number).map(|duty| self.support(duty, &|it| is_kept[it]));
                let support = parts.collect::<Option<Vec<_>>>()?.concat();
                due.extend(&support);
                supports[number] = Some(support);
            }
        }
        Some(supports)
    }

    /// Whether a face, other than a side of the box, cuts off nothing that the others leave.
    fn is_implied(&self, number: usize, is_kept: &dyn Fn(usize) -> bool) -> bool {
        let Wall { place, face, cause, .. } = &self.walls[number];
        let Some(sides) = cause.and(self.boxes[*place].as_ref()) else { return false };
        let others = self.faces_of(Some(*place), &|it| it != number && is_kept(it));
        let mut rows = vec![face.as_linear(1.0).times(-1.0)];
        rows.extend(others.into_iter().map(|it| self.walls[it].face.as_linear(1.0)));
        conflict(&rows, &Vec::from_iter(0..sides.len()), sides).is_some()
    }

    fn is_claimed(&self, number: usize) -> bool {
        let Wall { place, face, .. } = &self.walls[number];
        let mut pairs = self.frame.axes[*place].iter().zip(&face.weights);
        pairs.any(|(axis, &it)| it != 0.0 && axis.claimed[usize::from(it > 0.0)] * it == face.limit)
    }

    fn goals(&self) -> impl Iterator<Item = Duty> {
        let is_goal =
            |&piece: &usize| self.pieces[piece].1.is_none_or(|it| self.boxes[it].is_none());
        (0..self.pieces.len()).filter(is_goal).map(|piece| Duty { piece, face: None })
    }

    fn duties(&self, face: usize) -> impl Iterator<Item = Duty> {
        let pieces = (0..self.pieces.len())
            .filter(move |&it| self.pieces[it].1 == Some(self.walls[face].place));
        pieces.map(move |piece| Duty { piece, face: Some(face) })
    }

    /// A place's faces, other than the sides of its box.
    fn faces_of(&self, place: Option<usize>, is_kept: &dyn Fn(usize) -> bool) -> Vec<usize> {
        let is_own = |it: &Wall| Some(it.place) == place && it.cause.is_some() && !it.is_dropped;
        (0..self.walls.len()).filter(|&it| is_own(&self.walls[it]) && is_kept(it)).collect()
    }

    /// By how much the piece may pass the face.
    fn excess(&self, duty: Duty) -> Option<Linear> {
        let face = self.walls[duty.face?].face.as_linear(-1.0);
        let parts = face.weights.iter().zip(&self.pieces[duty.piece].2.next);
        Some(
            parts.fold(Linear::constant(face.constant), |sum, (&weight, next)| {
                sum.plus(weight, next)
            }),
        )
    }

    /// If the duty is met, the faces that see to it.
    fn support(&self, duty: Duty, is_kept: &dyn Fn(usize) -> bool) -> Option<Vec<usize>> {
        let (source, _, piece) = &self.pieces[duty.piece];
        let broken = self.excess(duty).into_iter().chain(piece.guards.iter().cloned());
        let mut rows = Vec::from_iter(broken.map(|it| it.times(-1.0)));
        let (first, faces) = (rows.len(), self.faces_of(*source, is_kept));
        rows.extend(faces.iter().map(|&it| self.walls[it].face.as_linear(1.0)));
        let used = conflict(&rows, &piece.shared, &piece.spans)?;
        Some(used.into_iter().filter_map(|row| Some(faces[row.checked_sub(first)?])).collect())
    }

    fn separate(&self, duty: Duty, stride: f64, samples: &Samples) -> Option<Separation> {
        let ((source, target, piece), nowhere) = (&self.pieces[duty.piece], [Vec::new()]);
        let points = source.map_or(&nowhere[..], |it| &samples[it]);
        let Some((excess, face)) = self.excess(duty).zip(duty.face) else {
            // A piece is empty if any of its guards fails.
            let ways = piece.guards.iter().filter_map(|guard| separate(piece, guard, points));
            let best = ways.min_by(|x, y| x.height.total_cmp(&y.height));
            return best.or_else(|| separate(piece, &Linear::constant(1.0), points));
        };
        let stride = if source == target { stride } else { 1.0 };
        separate(
            piece,
            &excess.times(stride).plus(1.0 - stride, &self.walls[face].face.as_linear(1.0)),
            points,
        )
    }

    /// Follows the known states out through a face, and on through each face that it was to guard.
    fn escape(&self, mut duty: Duty, samples: &mut Samples) -> Option<Setback> {
        let mut hints = Vec::new();
        loop {
            let (source, target, piece) = &self.pieces[duty.piece];
            let found = self.separate(duty, 1.0, samples)?;
            if found.height <= 0.0 && source.is_some() {
                return (!hints.is_empty()).then_some(Setback::Grown(hints));
            }
            hints.extend(
                source.filter(|_| hints.is_empty()).map(|it| self.hint(it, &found.barrier.weights)),
            );
            let Some(target) = *target else { return Some(Setback::Failed(hints)) };
            samples[target].push(piece.next.iter().map(|it| it.at(&found.escape)).collect());
            let wall = duty.face.map(|it| &self.walls[it]);
            let inputs =
                piece.inputs.iter().map(|&(input, column)| (input, found.escape[column])).collect();
            hints.push(Hint {
                inputs,
                ..self.hint(target, wall.map_or(&[], |it| &it.face.weights))
            });
            match wall.and_then(|it| it.cause) {
                Some(cause) => duty = cause,
                None if duty.face.is_some_and(|it| self.is_claimed(it)) => {
                    return Some(Setback::Failed(hints));
                }
                None => return Some(Setback::Grown(hints)),
            }
        }
    }

    fn hint(&self, place: usize, weights: &[f64]) -> Hint {
        let axes = &self.frame.axes[place];
        let mut direction = vec![0.0; axes.last().map_or(0, |it| it.number + 1)];
        axes.iter().zip(weights).for_each(|(axis, &weight)| direction[axis.number] = weight);
        Hint { place, direction, inputs: Vec::new() }
    }
}
