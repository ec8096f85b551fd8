//! The claims. Each asserts that there is a counterexample.

use super::Prover;
use super::semantics::{BOUNDED_EXPONENT, Number, predicates};
use anyhow::Result;
use fpria_ast::{Op, Sort};
use fpria_encode::{Algebra, Expr, Facts, Formula, Interval, Rung, Truth};
use fpria_float::{Float, Format, RoundingMode, power_of_two};
use fpria_precision::{ErrorModel, embed};

/// What range analysis may know of a float. Each kind makes the encoder leave out other cases.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Known {
    Nothing,
    Positive,
    Negative,
    Bounded,
}

const KNOWN: [Known; 4] = [Known::Nothing, Known::Positive, Known::Negative, Known::Bounded];

impl Known {
    /// The facts, which are also asserted of `number`.
    fn assume(self, number: Number<'_>) -> Facts {
        let Number { formula, format, .. } = number;
        let bound = Float::from_rational(
            format,
            RoundingMode::NearestEven,
            &power_of_two(BOUNDED_EXPONENT + 1),
        )
        .next_down();
        let (low, high) = match self {
            Known::Nothing => return Facts::none(format),
            Known::Positive => (Float::zero(format, false), Float::infinity(format, false)),
            Known::Negative => (Float::infinity(format, true), Float::zero(format, true)),
            Known::Bounded => (bound.neg(), bound),
        };
        let has_sign = if self == Known::Bounded {
            formula.constant(true)
        } else {
            number.is_negative.equals(formula.constant(low.is_negative()))
        };
        let is_inside = has_sign
            & number.value.between(formula.constant(embed(&low)), formula.constant(embed(&high)));
        formula.assert(number.is_nan.select(formula.constant(self != Known::Bounded), is_inside));
        Facts::between(low, high, self != Known::Bounded)
    }
}

fn contains<'f>(interval: &Interval<'f>, number: Number<'f>) -> Expr<'f> {
    number.is_nan.select(
        interval.may_be_nan,
        !interval.only_nan & number.value.between(interval.low, interval.high),
    )
}

/// Any float, and any interval that holds it.
fn member(formula: &Formula, format: Format, known: Known) -> (Number<'_>, Interval<'_>) {
    let number = Number::any(formula, format);
    let [low, high] = ["low", "high"].map(|name| formula.unknown(name, Sort::Real));
    let [may_be_nan, only_nan] =
        ["may_be_nan", "only_nan"].map(|name| formula.unknown(name, Sort::Bool));
    let interval = Interval { low, high, may_be_nan, only_nan, facts: known.assume(number) };
    formula.assert(contains(&interval, number));
    (number, interval)
}

fn exact_rung(format: Format) -> Rung {
    Rung { precision: format, is_flat: false }
}

fn modes() -> impl Iterator<Item = Option<RoundingMode>> {
    RoundingMode::ALL.map(Some).into_iter().chain([None])
}

pub fn rounding(prover: &mut Prover, format: Format) -> Result<()> {
    for (known, mode) in KNOWN.into_iter().flat_map(|known| modes().map(move |mode| (known, mode)))
    {
        for is_flat in
            [false, true].into_iter().filter(|&is_flat| !is_flat || known == Known::Bounded)
        {
            prover.prove(
                &format!("rounding to {format}, {known:?}, {mode:?}, flat {is_flat}"),
                |formula| {
                    let (algebra, result) = (Algebra::new(formula), Number::any(formula, format));
                    let [low, exact, high] =
                        ["low", "exact", "high"].map(|name| formula.unknown(name, Sort::Real));
                    let facts = known.assume(result);
                    let [down, up] = [(low, false), (high, true)]
                        .map(|(bound, upward)| algebra.rounding.round(bound, upward, mode, &facts));
                    formula.assert(
                        exact.between(low, high)
                            & result.rounds(exact, mode)
                            & !result.value.between(down, up),
                    );
                    algebra.rounding.definitions(Rung { precision: format, is_flat })
                },
            )?;
        }
    }
    Ok(())
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Operator {
    Add,
    Mul,
    Square,
    Div,
    Narrow,
    Widen,
}

pub fn operators(prover: &mut Prover, format: Format) -> Result<()> {
    use Operator::*;
    let (narrower, wider) = (
        Format::new(3, 3)?,
        Format::new(format.exponent_bits() + 1, format.significand_bits() + 1)?,
    );
    for (operator, known) in [Add, Mul, Square, Div, Narrow, Widen]
        .into_iter()
        .flat_map(|operator| KNOWN.map(|known| (operator, known)))
    {
        prover.prove(&format!("{operator:?} in {format}, {known:?}"), |formula| {
            let is_unary = matches!(operator, Square | Narrow | Widen);
            let (y, right) = member(formula, format, known);
            let (x, left) =
                if is_unary { (y, right.clone()) } else { member(formula, format, Known::Nothing) };
            let target = match operator {
                Narrow => narrower,
                Widen => wider,
                _ => format,
            };
            let (algebra, facts, result) =
                (Algebra::new(formula), Facts::none(target), Number::any(formula, target));
            let (op, enclosure) = match operator {
                Add => (Op::FpAdd, algebra.add(&left, &right, None, facts)),
                Mul => (Op::FpMul, algebra.mul(&left, &right, None, facts)),
                Square => (Op::FpMul, algebra.square(&left, None, facts)),
                Div => (Op::FpDiv, algebra.div(&left, &right, None, facts)),
                Narrow | Widen => (Op::FpFromFloat(target), algebra.convert(&left, None, facts)),
            };
            let quotient = formula.unknown("quotient", Sort::Real);
            if operator == Div {
                formula.assert(
                    y.value.equals(formula.integer(0)) | (quotient * y.value).equals(x.value),
                );
            }
            formula.assert(
                result.results_from(op, [x, y], quotient, None) & !contains(&enclosure, result),
            );
            algebra.rounding.definitions(exact_rung(format))
        })?;
    }
    prover.prove(&format!("negation, abs and ite in {format}"), |formula| {
        let [(x, left), (y, right)] = [(); 2].map(|()| member(formula, format, Known::Nothing));
        let [may, holds, must] =
            ["may", "holds", "must"].map(|name| formula.unknown(name, Sort::Bool));
        let chosen = Truth { may, must }.select(&left, &right, Facts::none(format));
        formula.assert(must.implies(holds) & holds.implies(may));
        formula.assert(!formula.all([
            contains(&left.negated(), Number { value: -x.value, ..x }),
            contains(&left.abs(Facts::none(format)), Number { value: x.value.abs(), ..x }),
            holds.select(contains(&chosen, x), contains(&chosen, y)),
        ]));
        String::new()
    })
}

pub fn comparisons(prover: &mut Prover, format: Format) -> Result<()> {
    for (op, known) in predicates().flat_map(|op| KNOWN.map(|known| (op, known))) {
        prover.prove(&format!("{op} in {format}, {known:?}"), |formula| {
            let [(x, left), (y, right)] =
                [known, Known::Nothing].map(|known| member(formula, format, known));
            let truth =
                if let Op::FpIs(class) = op { left.is(class) } else { left.compare(op, &right) };
            let holds = x.satisfies(op, y);
            let negated = truth.negated();
            formula.assert(!formula.all([
                truth.must.implies(holds),
                holds.implies(truth.may),
                negated.must.implies(!holds),
                (!holds).implies(negated.may),
            ]));
            String::new()
        })?;
    }
    Ok(())
}

pub fn rungs(prover: &mut Prover, format: Format) -> Result<()> {
    for pair in fpria_precision::rungs([format]).windows(2) {
        prover.prove(&format!("{format} on the rungs {} and {}", pair[0], pair[1]), |formula| {
            let (exact, facts) = (formula.unknown("exact", Sort::Real), Facts::none(format));
            let [coarse, fine] = [(); 2].map(|()| Algebra::new(formula));
            let [[outer_low, outer_high], [low, high]] = [&coarse, &fine].map(|each| {
                [false, true].map(|upward| each.rounding.round(exact, upward, None, &facts))
            });
            formula.assert(!(outer_low.at_most(low) & high.at_most(outer_high)));
            coarse.rounding.definitions(exact_rung(pair[0]))
                + &fine.rounding.definitions(exact_rung(pair[1]))
        })?;
    }
    Ok(())
}

/// The same claims about the paper's own definitions, which shows that the checks can fail.
pub fn errors_of_the_paper(prover: &mut Prover, format: Format) -> Result<()> {
    prover.disprove(&format!("the paper's downward rounding in {format}"), |formula| {
        let (result, exact, model) = (
            Number::any(formula, format),
            formula.unknown("exact", Sort::Real),
            ErrorModel::new(format, format),
        );
        let [relative, absolute, max, infinity] = [
            model.relative(),
            model.absolute(),
            fpria_precision::largest(format),
            fpria_precision::infinity(format),
        ]
        .map(|each| formula.constant(each));
        let widened = exact - relative * exact.abs() - absolute;
        // The result is finite, so this does not hinge on which real stands for an infinity.
        formula.assert(
            result.rounds(exact, None)
                & result.value.at_most(max)
                & result.value.below(widened.below(-max).select(-infinity, widened)),
        );
        String::new()
    })?;
    prover.disprove(&format!("the paper's weak ≢ in {format}"), |formula| {
        let [(x, left), (y, right)] = [(); 2].map(|()| member(formula, format, Known::Nothing));
        let differs = formula.any([
            left.may_be_nan,
            right.may_be_nan,
            left.low.below(right.high),
            right.low.below(left.high),
        ]);
        formula.assert(!x.satisfies(Op::Eq, y) & !differs);
        String::new()
    })
}
