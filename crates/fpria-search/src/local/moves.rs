//! Fills the lanes with neighbours of the present candidate.

use super::Searcher;
use crate::{Cell, LANES};
use fpria_ast::{BitVec, Sort, Term, Value};
use fpria_float::Carrier;
use smallvec::{SmallVec, smallvec};

const SPECIAL: [f64; 7] = [0.0, 1.0, 2.0, 0.5, f64::MAX, f64::INFINITY, f64::NAN];

impl<C: Carrier> Searcher<'_, C> {
    /// Changes variables below `assertion` in every lane but the first, and returns them.
    pub(super) fn propose(&mut self, assertion: Term) -> SmallVec<[Term; 8]> {
        let atom = self.blame(assertion);
        let aimed = if self.random.u8(..3) == 0 { None } else { self.aim(atom) };
        if let Some((variable, target)) = aimed {
            self.vary(variable, Some(target));
            return smallvec![variable];
        }
        let support = self.cones.below(&self.problem.terms, atom);
        let count = if self.random.bool() { 1 } else { self.random.usize(2..=8) };
        let mut moved: SmallVec<[Term; 8]> =
            (0..count).filter_map(|_| self.random.choice(support.iter().copied())).collect();
        moved.sort_unstable();
        moved.dedup();
        match moved[..] {
            [variable] => self.vary(variable, None),
            _ => self.nudge_together(&moved),
        }
        moved
    }

    fn sign(&mut self) -> f64 {
        if self.random.bool() { 1.0 } else { -1.0 }
    }

    /// A number of places whose logarithm is uniform, up to `bits`.
    fn jump(&mut self, bits: u32) -> i64 {
        let size = self.random.i64(1 << 61..1 << 62) >> (61 - self.random.u32(..bits.clamp(1, 62)));
        if self.random.bool() { size } else { -size }
    }

    fn place(&mut self, variable: Term, lane: usize, cell: Cell) {
        let cell = cell.clamp(self.problem.terms.sort(variable), self.ranges.get(variable));
        self.tape.set(variable, lane, cell);
    }

    fn vary(&mut self, variable: Term, target: Option<Cell>) {
        let (sort, present) = (self.problem.terms.sort(variable), self.tape.get(variable, 0));
        for lane in 1..LANES {
            let cell = match (sort, &target, lane) {
                (Sort::Bool, ..) => Cell::Quick(-present.number()),
                (Sort::Mode, ..) => self.anywhere(variable),
                (_, Some(target), 1..=3) => target.step(sort, [0, 1, -1][lane - 1]),
                (_, Some(target), 4..=7) => target.step(sort, self.jump(bits(sort))),
                _ => self.neighbour(variable, &present),
            };
            self.place(variable, lane, cell);
        }
    }

    fn neighbour(&mut self, variable: Term, present: &Cell) -> Cell {
        let sort = self.problem.terms.sort(variable);
        match (self.random.u8(..12), present) {
            (0, _) => self.special(variable),
            (1, _) => self.anywhere(variable),
            (2, _) => Cell::near(sort, -present.number()),
            (3, _) => {
                let borrowed = self.tape.any_number(&mut self.random);
                Cell::near(sort, borrowed).step(sort, self.random.i64(-1..=1))
            }
            (4..=7, Cell::Exact(Value::BitVec(value))) => {
                let bit = num_bigint::BigInt::from(1) << self.random.u32(..value.width());
                Cell::Exact(Value::BitVec(BitVec::new(value.width(), value.unsigned() ^ bit)))
            }
            (4 | 5, _) => {
                Cell::near(sort, present.number() * (1.0 + self.sign() * self.random.f64().powi(3)))
            }
            _ => present.step(sort, self.jump(bits(sort))),
        }
    }

    /// A zero, an infinity or the like, a constant of the problem, or an end of the range.
    pub(super) fn special(&mut self, variable: Term) -> Cell {
        let sort = self.problem.terms.sort(variable);
        match (self.random.u8(..3), self.random.choice(&self.constants)) {
            (0, _) => {
                Cell::within(sort, self.ranges.get(variable), f64::from(self.random.u8(..2)), false)
            }
            (1, Some(&constant)) => Cell::near(sort, constant),
            _ => Cell::near(sort, self.sign() * SPECIAL[self.random.usize(..SPECIAL.len())]),
        }
    }

    pub(super) fn anywhere(&mut self, variable: Term) -> Cell {
        Cell::within(
            self.problem.terms.sort(variable),
            self.ranges.get(variable),
            self.random.f64(),
            self.random.bool(),
        )
    }

    /// Small steps of several variables, which follow a valley that no single one can.
    fn nudge_together(&mut self, variables: &[Term]) {
        for lane in 1..LANES {
            let (scale, is_shared) =
                (0.5_f64.powi(self.random.i32(0..24)), self.random.u8(..4) == 0);
            let mut fraction = scale * self.sign();
            for &variable in variables {
                let (sort, present) =
                    (self.problem.terms.sort(variable), self.tape.get(variable, 0));
                if !is_shared {
                    fraction = scale * (2.0 * self.random.f64() - 1.0);
                }
                let cell = match sort {
                    Sort::Bool | Sort::Mode => self.anywhere(variable),
                    _ if lane % 2 == 0 => Cell::near(sort, present.number() * (1.0 + fraction)),
                    _ => Cell::near(
                        sort,
                        present.number() + fraction * self.tape.row(variables[0])[0],
                    ),
                };
                self.place(variable, lane, cell);
            }
        }
    }
}

/// About the logarithm of the number of values.
fn bits(sort: Sort) -> u32 {
    match sort {
        Sort::Float(format) => format.width() - 1,
        Sort::BitVec(width) => width,
        Sort::Int => 20,
        _ => 60,
    }
}
