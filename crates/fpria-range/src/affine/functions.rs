//! The elementary functions as forms, by Taylor's theorem.

use super::form::{Form, inflate};
use super::operations::{Operand, product};
use fpria_real::{Function, Interval};

/// The form times any number of an interval, which may differ from one point to the next.
pub fn times(form: &Form, factor: Interval) -> Form {
    let Form { centre, slack, .. } = Form::covering(factor.into());
    form.scaled(centre, 0.0).widened(inflate(slack * (form.centre.abs() + form.radius())))
}

/// The form plus any number of an interval.
fn plus(form: &Form, addend: Interval) -> Form {
    let Form { centre, slack, .. } = Form::covering(addend.into());
    form.scaled(1.0, centre).widened(slack)
}

/// How much the function changes as its arguments go from `centres` on by `offsets`. All the way
/// they must be within `spans`. The result has no bounds if the function is not smooth there.
pub fn change(
    function: Function,
    centres: &[Interval],
    offsets: &[Operand],
    spans: &[Interval],
) -> Form {
    let slopes = function.slopes(spans).into_iter().zip(offsets);
    let moving = slopes.filter(|(_, offset)| Interval::from(offset.bounds) != Interval::ZERO);
    let by_slopes = moving.fold(Form::default(), |sum, (slope, offset)| {
        Form::combine(1.0, &sum, 1.0, &times(offset.form, slope), 0.0)
    });
    if offsets[1..].iter().any(|it| Interval::from(it.bounds) != Interval::ZERO) {
        return by_slopes;
    }
    let (offset, order) = (offsets[0], offsets[0].degree.map_or(1, |degree| degree.0));
    let reach = Interval::from(offset.bounds);
    let power =
        (0..=order).fold(Interval::ONE, |it, k| if k % 2 == 1 { it * reach.square() } else { it });
    let rest = function.series(spans, order + 1)[order + 1]
        * if order % 2 == 0 { power * reach } else { power };
    let terms = function.series(centres, order);
    let first = times(offset.form, terms[order]);
    let sum = terms[1..order].iter().rev().try_fold(first, |sum, &term| {
        let form = &plus(&sum, term);
        Some(product(Operand { form, bounds: form.bounds()?, ..offset }, offset))
    });
    // A comparison with NaN is false, so a series that has overflowed is never taken.
    let is_better = |it: &Form| it.bounds().is_some() && !by_slopes.slack.le(&it.slack);
    sum.map(|it| plus(&it, rest)).filter(is_better).unwrap_or(by_slopes)
}

/// The function's result, if the operands are within its domain.
pub fn call(function: Function, operands: &[Operand]) -> Option<Form> {
    let spans = Vec::from_iter(operands.iter().map(|it| Interval::from(it.bounds)));
    // An operand of a few doubles, such as a constant, is its own centre.
    let centre = |span: &Interval| match span.low.next_up() >= span.high {
        true => *span,
        false => Interval::point(span.low.midpoint(span.high)),
    };
    if function.admits(&spans) != Some(true) || spans.iter().any(|it| it.most().is_infinite()) {
        return None;
    }
    let centres = Vec::from_iter(spans.iter().map(centre));
    let forms = Vec::from_iter(
        operands.iter().zip(&centres).map(|(it, centre)| it.form.scaled(1.0, -centre.low)),
    );
    let still = Form::default();
    let offset = |place: usize| match spans[place] == centres[place] {
        true => Operand { form: &still, bounds: Interval::ZERO.into(), ..operands[place] },
        false => Operand {
            form: &forms[place],
            bounds: (spans[place] - centres[place]).into(),
            ..operands[place]
        },
    };
    let offsets = Vec::from_iter((0..operands.len()).map(offset));
    Some(plus(&change(function, &centres, &offsets, &spans), function.over(&centres)))
        .filter(|it| it.bounds().is_some())
}
