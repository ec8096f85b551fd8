//! Other spellings of one operation. Each has the same value, to the sign of a zero.

use super::Writer;
use fpria_ast::{BvOp, Op, Term};
use fpria_float::RoundingMode::NearestEven;
use fpria_float::{Float, Format};

/// A format that holds any product of two of these exactly.
fn wider(format: Format) -> Option<Format> {
    let (exponent, significand) = (format.exponent_bits() + 2, 2 * format.significand_bits() + 2);
    let mut standard = [(5, 11), (8, 24), (11, 53), (15, 113)].into_iter();
    let (exponent, significand) = standard
        .find(|it| it.0 >= exponent && it.1 >= significand)
        .unwrap_or((exponent, significand));
    Format::new(exponent, significand).ok()
}

fn negated(text: &str) -> String {
    format!("(fp.neg {text})")
}

fn converted(format: Format, mode: &str, text: &str) -> String {
    format!("({} {mode} {text})", Op::FpFromFloat(format))
}

fn power(format: Format, exponent: i32) -> String {
    fpria_ast::Value::Float(Float::from_f64(format, NearestEven, 2_f64.powi(exponent))).to_string()
}

impl Writer<'_> {
    /// The term, from the names of its arguments.
    pub(super) fn step(&mut self, term: Term) -> String {
        let (op, mut arguments) = (self.terms.op(term), self.terms.arguments(term).to_vec());
        let commutes = match op {
            Op::FpAdd | Op::FpMul | Op::FpFma => Some(1),
            Op::Eq | Op::FpEq | Op::Bv(BvOp::Add | BvOp::Mul | BvOp::And | BvOp::Or) => Some(0),
            _ => None,
        };
        if let Some(place) = commutes.filter(|_| self.random.bool()) {
            arguments.swap(place, place + 1);
        }
        let texts = Vec::from_iter(arguments.iter().map(|it| self.texts[it].clone()));
        let other = match self.random.u8(..8) {
            0 | 1 => self.with_signs_moved(op, &arguments, &texts),
            2 => self.in_wider_format(op, &arguments, &texts),
            3 => self.with_sides_scaled(op, &arguments, &texts),
            4 | 5 => turned_round(op, &texts),
            _ => None,
        };
        let text = other.unwrap_or_else(|| format!("({op} {})", texts.join(" ")));
        let Some(format) = self.terms.sort(term).format() else { return text };
        let shift = self.random.i32(1..=3);
        match self.random.u8(..8) {
            0 if self.can_scale(term, shift) => {
                let scaled = format!("(fp.mul RTZ {text} {})", power(format, shift));
                format!("(fp.div RNA {scaled} {})", power(format, shift))
            }
            _ => text,
        }
    }

    /// Whether the term times two to this power, and that power, are finite floats.
    fn can_scale(&self, term: Term, shift: i32) -> bool {
        let top = self.tops.get(&term).zip(self.terms.sort(term).format());
        top.is_some_and(|(top, format)| top.max(&0) + i64::from(shift) <= format.max_exponent())
    }

    fn with_signs_moved(&mut self, op: Op, arguments: &[Term], texts: &[String]) -> Option<String> {
        let mode = self.terms.value(*arguments.first()?).and_then(|it| it.as_mode());
        let mirrored = mode.map(|mode| mode.mirrored().short_name());
        Some(match (op, texts, mirrored) {
            (Op::FpAdd, [mode, x, y], _) => format!("(fp.sub {mode} {x} {})", negated(y)),
            (Op::FpSub, [mode, x, y], _) => format!("(fp.add {mode} {} {x})", negated(y)),
            (Op::FpMul | Op::FpDiv, [_, x, y], Some(mode)) if self.random.bool() => {
                negated(&format!("({op} {mode} {} {y})", negated(x)))
            }
            (Op::FpMul | Op::FpDiv | Op::FpFma, [mode, x, y, rest @ ..], _) => {
                format!("({op} {mode} {} {} {})", negated(x), negated(y), rest.concat())
            }
            (Op::FpFromFloat(_) | Op::FpRoundToIntegral, [_, x], Some(mode)) => {
                negated(&format!("({op} {mode} {})", negated(x)))
            }
            (Op::FpLeq | Op::FpLt | Op::FpEq | Op::Eq, [x, y], _) => {
                self.terms.sort(arguments[0]).format()?;
                format!("({op} {} {})", negated(y), negated(x))
            }
            _ => return None,
        })
    }

    fn in_wider_format(&self, op: Op, arguments: &[Term], texts: &[String]) -> Option<String> {
        let format = self.terms.sort(*arguments.last()?).format()?;
        let wide = wider(format)?;
        let widened = |text: &String| converted(wide, "RTZ", text);
        Some(match (op, texts) {
            (Op::FpNeg | Op::FpAbs, [x]) => {
                converted(format, "RNE", &format!("({op} {})", widened(x)))
            }
            (Op::FpMul, [mode, x, y]) => {
                converted(format, mode, &format!("(fp.mul RTP {} {})", widened(x), widened(y)))
            }
            (Op::FpLeq | Op::FpLt | Op::FpEq | Op::Eq, [x, y]) => {
                format!("({op} {} {})", widened(x), widened(y))
            }
            (_, [mode, x, rest @ ..]) if op.takes_mode() => {
                let there_and_back = converted(format, "RTN", &widened(x));
                format!("({op} {mode} {there_and_back} {})", rest.join(" "))
            }
            _ => return None,
        })
    }

    fn with_sides_scaled(
        &mut self,
        op: Op,
        arguments: &[Term],
        texts: &[String],
    ) -> Option<String> {
        let (shift, format) =
            (self.random.i32(1..=3), self.terms.sort(*arguments.first()?).format()?);
        let is_comparison = matches!(op, Op::FpLeq | Op::FpLt | Op::FpEq | Op::Eq);
        (is_comparison && arguments.iter().all(|&it| self.can_scale(it, shift))).then_some(())?;
        let sides = texts.iter().map(|it| format!("(fp.mul RNE {} {it})", power(format, shift)));
        Some(format!("({op} {})", Vec::from_iter(sides).join(" ")))
    }
}

fn turned_round(op: Op, texts: &[String]) -> Option<String> {
    let [x, y] = texts else { return None };
    let converse = match op {
        Op::FpLeq => "fp.geq",
        Op::FpLt => "fp.gt",
        Op::Bv(BvOp::Ult) => "bvugt",
        Op::Bv(BvOp::Ule) => "bvuge",
        Op::Bv(BvOp::Slt) => "bvsgt",
        Op::Bv(BvOp::Sle) => "bvsge",
        Op::FpEq => return Some(format!("(and (fp.leq {x} {y}) (fp.geq {x} {y}))")),
        _ => return None,
    };
    Some(format!("({converse} {y} {x})"))
}
