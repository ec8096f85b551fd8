//! Real formulas as floating-point ones.

use fpria_ast::{Class, Op, Sort, Term, TermMap, Terms, Value};
use fpria_float::{Float, Format, RoundingMode};
use num_rational::BigRational;
use num_traits::Zero;

/// The formula has something that is neither Boolean nor real arithmetic.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("only real arithmetic can be translated, not {0}")]
pub struct TranslateError(String);

/// Gives each real a float of `format`, and returns the new pool and assertions.
///
/// Constants are rounded to nearest, `=` on reals becomes `fp.eq`, and no variable is NaN. Each
/// operation uses `rounding`, or else gets a mode variable of its own.
pub fn translate_to_floats(
    source: &Terms,
    assertions: &[Term],
    format: Format,
    rounding: Option<RoundingMode>,
) -> Result<(Terms, Vec<Term>), TranslateError> {
    let (mut terms, mut translated) = (Terms::default(), Vec::new());
    let (mut images, mut literals) = (TermMap::<Term>::default(), TermMap::default());
    for term in source.reachable(assertions) {
        let (op, sort) = (source.op(term), source.sort(term));
        let mut arguments: Vec<Term> =
            source.arguments(term).iter().map(|each| images[each]).collect();
        let unsupported = || {
            TranslateError(
                source
                    .name(term)
                    .map_or(format!("`{op}`"), |name| format!("`{name}` of sort {sort}")),
            )
        };
        let image = if let Some(exact) = literal(source, term, &literals) {
            let rounded = Float::from_rational(format, RoundingMode::NearestEven, &exact);
            literals.insert(term, exact);
            Ok(terms.constant(rounded))
        } else {
            match (op, source.name(term)) {
                (_, Some(name)) if sort == Sort::Real => {
                    let variable = terms.variable(name, Sort::Float(format));
                    let is_nan = terms.build(Op::FpIs(Class::NaN), &[variable]);
                    translated.push(terms.build(Op::Not, &[is_nan]));
                    Ok(variable)
                }
                (Op::Variable | Op::Constant, _) if sort == Sort::Bool => {
                    Ok(terms.import_leaf(source, term).ok_or_else(unsupported)?)
                }
                (Op::ToReal, _) => Ok(arguments[0]),
                (Op::Eq, _) if terms.sort(arguments[0]) != Sort::Bool => {
                    terms.apply(Op::FpEq, &arguments)
                }
                _ => {
                    let op = counterpart(op).ok_or_else(unsupported)?;
                    if op.takes_mode() {
                        let mode = match rounding {
                            Some(mode) => terms.constant(mode),
                            None => terms.variable(&format!("rm{}", term.index()), Sort::Mode),
                        };
                        arguments.insert(0, mode);
                    }
                    terms.apply(op, &arguments)
                }
            }
        };
        images.insert(term, image.map_err(|_| unsupported())?);
    }
    translated.extend(assertions.iter().map(|each| images[each]));
    Ok((terms, translated))
}

/// SMT-LIB writes a fraction or a negative number as an application, but it is one constant.
fn literal(source: &Terms, term: Term, literals: &TermMap<BigRational>) -> Option<BigRational> {
    match (source.op(term), source.arguments(term), source.value(term)) {
        (.., Some(value @ (Value::Int(_) | Value::Real(_)))) => value.to_rational(),
        (Op::ToReal, [x], _) => literals.get(x).cloned(),
        (Op::Neg, [x], _) => literals.get(x).map(|value| -value),
        (Op::Div, [x, y], _) => {
            let (above, below) = (literals.get(x)?, literals.get(y)?);
            let is_short = [above, below]
                .iter()
                .all(|each| each.numer().bits() + each.denom().bits() < 1 << 18);
            (is_short && !below.is_zero()).then(|| above / below)
        }
        _ => None,
    }
}

fn counterpart(op: Op) -> Option<Op> {
    Some(match op {
        Op::Not | Op::And | Op::Or | Op::Ite | Op::Eq => op,
        Op::Add => Op::FpAdd,
        Op::Sub => Op::FpSub,
        Op::Mul => Op::FpMul,
        Op::Div => Op::FpDiv,
        Op::Neg => Op::FpNeg,
        Op::Abs => Op::FpAbs,
        Op::Leq => Op::FpLeq,
        Op::Lt => Op::FpLt,
        _ => return None,
    })
}
