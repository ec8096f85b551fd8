//! Builds a term's range into its wires, which makes every circuit that uses them smaller.

use fpria_ast::{Op, Sort, Term, Value};
use fpria_circuit::{Circuit, FloatFacts, Wires};
use fpria_float::{Carrier, RoundingMode};
use fpria_range::{Enclosure, Ranges};
use num_bigint::BigInt;
use num_traits::FromPrimitive;

/// The bounds of a number or a bit-vector, rounded outward, if it has both.
pub fn whole_bounds<C: Carrier>(ranges: &Ranges<C>, term: Term) -> Option<[BigInt; 2]> {
    let Enclosure { low, high } = ranges.get(term).number();
    Some([BigInt::from_f64(low.floor())?, BigInt::from_f64(high.ceil())?])
}

pub fn narrowed<C: Carrier>(
    circuit: &mut Circuit,
    ranges: &Ranges<C>,
    term: Term,
    wires: Wires,
) -> Wires {
    let (terms, range) = (ranges.terms(), ranges.get(term));
    match (terms.sort(term), terms.op(term)) {
        // These share their operand's bits, which lets x y and -x y share a multiplier.
        (_, Op::Constant | Op::FpNeg | Op::FpAbs) => wires,
        (Sort::Bool, _) => match range.decided().zip(wires.truth()) {
            Some((truth, bit)) => {
                circuit.require(bit.flipped(!truth));
                fpria_circuit::Bit::from(truth).into()
            }
            None => wires,
        },
        (Sort::Mode, _) => {
            for mode in
                RoundingMode::ALL.into_iter().filter(|&it| !range.choices().contains(it as usize))
            {
                let chosen = wires.assignment(&Value::Mode(mode)).into_iter().filter(|it| it.1);
                chosen.for_each(|(bit, _)| circuit.require(!bit));
            }
            wires
        }
        (Sort::Float(format), _) => {
            let ends = |term: Term| {
                ranges
                    .float(term)
                    .numbers
                    .clone()
                    .map(|it| (it.0.to_float(format), it.1.to_float(format)))
            };
            // A range cannot have a hole around zero, but that of the absolute value tells of one.
            let size = ranges.parents(term).iter().find(|&&parent| terms.op(parent) == Op::FpAbs);
            let smallest = size.and_then(|&size| ends(size)).map(|ends| ends.0);
            circuit.narrow_float(
                wires,
                &FloatFacts { numbers: ends(term), smallest, may_be_nan: ranges.float(term).nan },
            )
        }
        _ => match whole_bounds(ranges, term) {
            Some(bounds) => circuit.narrow_bits(wires, bounds),
            None => wires,
        },
    }
}
