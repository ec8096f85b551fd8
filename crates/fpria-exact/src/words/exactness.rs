//! When an operation on finite operands has no rounding error.

use super::Words;
use fpria_ast::{Class, Op, Sort, Term, TermMap};
use fpria_float::RoundingMode::NearestEven;

/// Which bits of a finite value can be set.
#[derive(Clone, Copy)]
pub struct Bits {
    /// The value is a multiple of two to this.
    lowest: i64,
    /// From its highest bit to its lowest there are at most this many.
    count: i64,
}

impl Words<'_> {
    /// The bits of each float term, and for an operation also those of its result before rounding.
    pub(super) fn bits(&self) -> TermMap<(Bits, Option<Bits>)> {
        let mut known = TermMap::<(Bits, Option<Bits>)>::default();
        for term in self.terms.iter().filter(|&term| self.terms.sort(term).format().is_some()) {
            let (of, format) = (|term: Term| known[&term].0, self.format(term));
            let any =
                Bits { lowest: format.min_ulp_exponent(), count: format.significand_bits().into() };
            let exact = match (self.terms.op(term), self.terms.arguments(term)) {
                (Op::Constant, _) => self.float(term).and_then(|value| {
                    let lowest = value.lowest_bit_exponent()?;
                    Some(Bits { lowest, count: value.exponent()? - lowest + 1 })
                }),
                (Op::FpNeg | Op::FpAbs | Op::FpFromFloat(_), &[.., x]) => Some(of(x)),
                (Op::FpAdd, &[_, x, y]) if x == y => Some(of(x)),
                (Op::FpAdd, &[_, x, y]) => {
                    Some(Bits { lowest: of(x).lowest.min(of(y).lowest), count: i64::MAX })
                }
                (Op::FpMul, &[_, x, y]) => {
                    // A power of two only moves the other factor's bits.
                    let count =
                        of(x).count + of(y).count - i64::from(of(x).count.min(of(y).count) == 1);
                    Some(Bits { lowest: of(x).lowest.saturating_add(of(y).lowest), count })
                }
                (Op::FpRoundToIntegral, _) => Some(Bits { lowest: 0, ..any }),
                (Op::FpFromSigned(_) | Op::FpFromUnsigned(_), &[_, x]) => {
                    let Sort::BitVec(width) = self.terms.sort(x) else { continue };
                    Some(Bits { lowest: 0, count: width.into() })
                }
                _ => None,
            };
            // Rounding only drops low bits, but saturation sets them all.
            let may_saturate = self.terms.op(term).takes_mode()
                && !self.mode(term).is_some_and(|it| it.is_nearest());
            let rounded = exact.map_or(any, |exact| Bits {
                lowest: exact.lowest.clamp(
                    any.lowest,
                    if may_saturate { format.max_exponent() + 1 - any.count } else { i64::MAX / 4 }
                        .max(any.lowest),
                ),
                count: if may_saturate { any.count } else { exact.count.min(any.count) },
            });
            known.insert(term, (rounded, exact));
        }
        known
    }

    /// A formula that, with finite operands, makes the operation's result finite and exact.
    pub(super) fn is_exact(&mut self, operation: Term, exact: Option<Bits>) -> Term {
        let (format, mut cases) = (self.format(operation), Vec::new());
        let precision = i64::from(format.significand_bits());
        if let Some(Bits { lowest, count }) = exact {
            let (is_inside, has_place) =
                (self.is_inside(operation), lowest >= format.min_ulp_exponent());
            if count <= precision {
                let fits = if has_place { is_inside } else { self.is_sizeable(operation) };
                cases.push(self.make(Op::And, [is_inside, fits]));
            } else if has_place {
                let limit = self.power(operation, lowest + precision);
                cases.push(self.sizes(Op::FpLt, operation, limit));
            }
        }
        if let (Op::FpAdd, &[_, x, y]) = (self.terms.op(operation), self.terms.arguments(operation))
            && x != y
        {
            cases.push(self.sterbenz(x, y));
            cases.extend([x, y].map(|each| self.make(Op::FpIs(Class::Zero), [each])));
        }
        self.terms.build(Op::Or, &cases)
    }

    /// The two have opposite signs, and are within a factor of two in size.
    fn sterbenz(&mut self, x: Term, y: Term) -> Term {
        let mode = self.terms.constant(NearestEven);
        let [first, second] = [(x, y), (y, x)].map(|(own, other)| {
            let size = self.size(other);
            let twice = self.make(Op::FpAdd, [mode, size, size]);
            self.sizes(Op::FpLeq, own, twice)
        });
        let signs = [x, y].map(|each| self.make(Op::FpIs(Class::Negative), [each]));
        let agree = self.make(Op::Eq, signs);
        let differ = self.make(Op::Not, [agree]);
        self.make(Op::And, [differ, first, second])
    }
}
