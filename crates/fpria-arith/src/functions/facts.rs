//! What is said of every application at once: its domain, its range, its sign, and any algebra.

use super::{Application, interval, rational};
use crate::literal::Literal;
use crate::operators::Operators;
use crate::sum::Sum;
use fpria_real::Function::{self, *};
use fpria_real::Interval;
use fpria_simplex::Rational;
use std::cmp::Ordering;

/// A power with a whole exponent up to this is a product.
const MAX_POWER: i8 = 16;

fn whole(value: i8) -> Rational {
    i64::from(value).into()
}

/// Whether the sum is on this side of zero, and not at it.
pub fn is_beyond(operators: &mut Operators, sum: &Sum, side: Ordering) -> Literal {
    match side {
        Ordering::Greater => !operators.system.is_not_positive(sum),
        _ => !operators.system.is_not_negative(sum),
    }
}

/// Requires that two sums have the same sign, unless one of the excuses holds.
pub fn match_signs(operators: &mut Operators, excuses: &[Literal], x: &Sum, y: &Sum) {
    for (side, [from, to]) in
        [Ordering::Less, Ordering::Greater].into_iter().flat_map(|it| [(it, [x, y]), (it, [y, x])])
    {
        let [premise, conclusion] = [from, to].map(|it| is_beyond(operators, it, side));
        operators.system.require(&[excuses, &[!premise]].concat(), conclusion);
    }
}

/// Whether the arguments are in the domain. The poles of `tan` are irrational, and no lemma covers them.
pub fn domain(operators: &mut Operators, function: Function, arguments: &[Sum]) -> Literal {
    let parts = match (function, arguments) {
        (Pow, [x, y]) => {
            let (is_positive, is_whole) =
                (is_beyond(operators, x, Ordering::Greater), operators.is_whole(y));
            let system = &mut operators.system;
            let (is_zero, may_be_zero) = (system.is_zero(x), system.is_not_negative(y));
            let is_fit = system.select(is_zero, may_be_zero, is_whole);
            vec![system.any([is_positive, is_fit])]
        }
        (Atan2, [y, x]) => {
            let zeros = [x, y].map(|it| operators.system.is_zero(it));
            vec![!operators.system.all(zeros)]
        }
        (Tgamma | Lgamma, [x]) => {
            let pole = [operators.system.is_not_positive(x), operators.is_whole(x)];
            vec![!operators.system.all(pole)]
        }
        (_, [x]) => {
            let ends = function.domain_ends().into_iter().zip([Ordering::Greater, Ordering::Less]);
            let side = |(end, inside): (Option<(i8, bool)>, Ordering)| match end? {
                (end, true) => Some(!is_beyond(operators, &x.less(&whole(end)), inside.reverse())),
                (end, false) => Some(is_beyond(operators, &x.less(&whole(end)), inside)),
            };
            ends.filter_map(side).collect()
        }
        _ => Vec::new(),
    };
    operators.system.all(parts)
}

pub fn state(operators: &mut Operators, own: &Application) {
    let Application { function, arguments, value, .. } = own;
    let outside = !own.is_inside;
    let boxes =
        Vec::from_iter(arguments.iter().map(|it| it.as_constant().map_or(Interval::ANY, interval)));
    let (range, sides) = (function.over(&boxes), [Ordering::Greater, Ordering::Less]);
    for ((end, asymptote), side) in
        [range.low, range.high].into_iter().zip(function.asymptotes()).zip(sides)
    {
        let closed =
            rational(end).map(|it| !is_beyond(operators, &value.less(&it), side.reverse()));
        let open = asymptote.map(|it| is_beyond(operators, &value.less(&whole(it)), side));
        closed
            .into_iter()
            .chain(open)
            .for_each(|claim| operators.system.require(&[outside], claim));
    }
    if let (Some((from, to)), [x]) = (function.anchor(), &arguments[..]) {
        let (run, rise) = (x.less(&whole(from)), value.less(&whole(to)));
        match function.rises() {
            Some(rises) => {
                match_signs(operators, &[outside], &run, &if rises { rise.clone() } else { -&rise })
            }
            None => {
                let is_there = operators.system.is_zero(&run);
                operators.equate(&[!is_there], &rise, &Sum::default());
            }
        }
        if let Some((slope, orders)) = function.tangent() {
            for ((side, limit), order) in
                [(Ordering::Less, -1), (Ordering::Greater, 1)].into_iter().zip(orders)
            {
                let mut excuses = vec![outside, !is_beyond(operators, &run, side)];
                excuses.extend(
                    (*function == Tan)
                        .then(|| is_beyond(operators, &run.less(&whole(limit)), side)),
                );
                let claim = is_beyond(operators, &(&rise - &run.times(&whole(slope))), order);
                operators.system.require(&excuses, claim);
            }
        }
    }
    if let Some([left, right]) = equation(operators, own) {
        operators.equate(&[outside], &left, &right);
    }
}

/// Two polynomials that are equal, for a function that is algebraic.
fn equation(operators: &mut Operators, own: &Application) -> Option<[Sum; 2]> {
    let mut power = |x: &Sum, count: i8| {
        (0..count).fold(Rational::ONE.into(), |it, _| operators.multiply(&it, x))
    };
    Some(match (own.function, &own.arguments[..]) {
        (Sqrt, [x]) => [power(&own.value, 2), x.clone()],
        (Cbrt, [x]) => [power(&own.value, 3), x.clone()],
        (Hypot, [x, y]) => [power(&own.value, 2), &power(x, 2) + &power(y, 2)],
        (Pow, [x, y]) => {
            match (-MAX_POWER..=MAX_POWER).find(|&it| y.as_constant() == Some(&whole(it)))? {
                count @ 0.. => [own.value.clone(), power(x, count)],
                count => {
                    let inverse = power(x, -count);
                    [operators.multiply(&own.value, &inverse), Rational::ONE.into()]
                }
            }
        }
        _ => return None,
    })
}
