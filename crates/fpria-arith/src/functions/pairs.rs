//! What ties two applications: order, inverses, slopes of at most 1, periods and squares.

use super::facts::match_signs;
use super::{Application, Functions, interval};
use crate::linear::Point;
use crate::literal::Literal;
use crate::operators::Operators;
use crate::sum::Sum;
use fpria_real::Function::*;
use fpria_simplex::Rational;
use std::f64::consts::PI;

/// After so many lemmas about some number of half turns, two waves get one about any number.
const MAX_TURNS: usize = 3;

/// Requires `|x| ≤ |y|` unless one of the excuses holds.
fn limit(operators: &mut Operators, excuses: &[Literal], x: &Sum, y: &Sum) {
    let is_positive = operators.system.is_not_negative(y);
    for (excuse, size) in [(!is_positive, y.clone()), (is_positive, -y)] {
        for excess in [x - &size, &-x - &size] {
            let claim = operators.system.is_not_positive(&excess);
            operators.system.require(&[excuses, &[excuse]].concat(), claim);
        }
    }
}

impl Functions {
    /// States a lemma about two applications and returns true, if the point breaks one.
    pub(super) fn tie(
        &mut self,
        operators: &mut Operators,
        pair: [usize; 2],
        point: &Point,
    ) -> bool {
        let [f, g] = pair.map(|it| self.applications[it].function);
        let is_related = f == g
            || matches!([f, g], [Sin, Cos] | [Cos, Sin] | [Sinh, Cosh] | [Cosh, Sinh])
            || f.inverse() == Some(g);
        if !is_related || pair.iter().any(|&it| self.applications[it].at(point).is_none()) {
            return false;
        }
        let [first, second] = pair.map(|it| self.applications[it].clone());
        let count = self.ties.get(&pair).copied().unwrap_or(0);
        let is_tied = match f {
            _ if f.inverse() == Some(g) && g.inverse() != Some(f) => {
                undo(operators, &first, &second, point)
            }
            _ if f != g && first.arguments == second.arguments && f.inverse() != Some(g) => {
                // Squares only help a formula that has products of its own.
                count == 0 && !operators.products.is_empty() && squares(operators, &first, &second)
            }
            Sin | Cos => {
                count <= MAX_TURNS
                    && self.waves(operators, [&first, &second], point, count == MAX_TURNS)
            }
            _ => (f == g || f.inverse() == Some(g)) && order(operators, &first, &second, point),
        };
        self.ties.extend(is_tied.then_some((pair, count + 1)));
        is_tied
    }

    /// Half a turn negates a wave, and so does negating a sine's angle. No slope is above 1.
    fn waves(
        &mut self,
        operators: &mut Operators,
        [first, second]: [&Application; 2],
        point: &Point,
        is_general: bool,
    ) -> bool {
        let half = Rational::power_of_two(-1);
        let quarters = [first, second]
            .map(|it| if it.function == Cos { half.clone() } else { Rational::ZERO });
        let [u, v] = [first, second].map(|it| &it.arguments[0]);
        let pi_there = self
            .known_pi()
            .and_then(|it| it.at(point))
            .map(|it| it.1)
            .or_else(|| super::rational(PI));
        // For each sign: the angles' difference but for its multiple of π, and the second value.
        let sides = [
            (u - v, &quarters[0] - &quarters[1], second.value.clone()),
            (u + v, &quarters[0] + &quarters[1], -&second.value),
        ];
        let broken = sides.iter().find_map(|(angle, phase, other)| {
            let turns = (interval(&point.evaluate(angle)).low / PI + interval(phase).low).round();
            let (offset, other) = (
                phase - &super::rational(turns)?,
                if turns % 2.0 == 0.0 { other.clone() } else { -other },
            );
            let distance = &point.evaluate(angle) + &(&offset * pi_there.as_ref()?);
            let difference = &first.value - &other;
            (point.evaluate(&difference).abs() > distance.abs())
                .then_some((angle, offset, difference))
        });
        let Some((angle, offset, difference)) = broken else { return false };
        let mut pi = || self.pi(operators);
        if !is_general {
            let distance =
                if offset.is_zero() { angle.clone() } else { angle + &pi().times(&offset) };
            limit(operators, &[], &difference, &distance);
            return true;
        }
        let pi = pi();
        for (angle, phase, other) in sides {
            let (whole, is_odd) = (operators.fresh(true), operators.system.boolean());
            let turns = &(&whole + &whole)
                + &operators.select(is_odd, &Rational::ONE.into(), &Sum::default());
            let distance = &(&angle + &pi.times(&phase)) - &operators.multiply(&turns, &pi);
            // Some number of half turns is this near, whatever the angle.
            limit(
                operators,
                &[],
                &distance,
                &(&Rational::from(13) * &Rational::power_of_two(-3)).into(),
            );
            limit(operators, &[is_odd], &(&first.value - &other), &distance);
            limit(operators, &[!is_odd], &(&first.value + &other), &distance);
        }
        true
    }
}

/// The second function takes the first one's value back to its argument.
fn undo(
    operators: &mut Operators,
    first: &Application,
    second: &Application,
    point: &Point,
) -> bool {
    let [link, miss] = [&second.arguments[0] - &first.value, &second.value - &first.arguments[0]];
    let is_broken = point.evaluate(&link).is_zero() && !point.evaluate(&miss).is_zero();
    if is_broken {
        let excuses = [!first.is_inside, !operators.system.is_zero(&link)];
        operators.equate(&excuses, &miss, &Sum::default());
    }
    is_broken
}

/// sin² + cos² = 1, and cosh² - sinh² = 1.
fn squares(operators: &mut Operators, first: &Application, second: &Application) -> bool {
    let [x, y] = [first, second].map(|it| {
        let square = operators.multiply(&it.value, &it.value);
        if it.function == Sinh { -&square } else { square }
    });
    operators.equate(&[], &(&x + &y), &Rational::ONE.into());
    true
}

/// Equal arguments give equal values, and a monotone function keeps their order.
fn order(
    operators: &mut Operators,
    first: &Application,
    second: &Application,
    point: &Point,
) -> bool {
    let (function, excuses) = (first.function, [!first.is_inside, !second.is_inside]);
    let (runs, rise) = if function == second.function {
        (
            Vec::from_iter(first.arguments.iter().zip(&second.arguments).map(|(x, y)| x - y)),
            &first.value - &second.value,
        )
    } else {
        (vec![&first.arguments[0] - &second.value], &first.value - &second.arguments[0])
    };
    let [run_there, rise_there] = [&runs[0], &rise].map(|it| point.evaluate(it));
    match function.rises() {
        Some(rises)
            if run_there.sign()
                != if rises { rise_there.sign() } else { rise_there.sign().reverse() } =>
        {
            match_signs(operators, &excuses, &runs[0], &if rises { rise } else { -&rise });
        }
        Some(_)
            if matches!(function, Atan | Tanh | Asinh)
                && function == second.function
                && rise_there.abs() > run_there.abs() =>
        {
            limit(operators, &[], &rise, &runs[0]);
        }
        None if !rise_there.is_zero() && runs.iter().all(|it| point.evaluate(it).is_zero()) => {
            let differences = Vec::from_iter(runs.iter().map(|it| !operators.system.is_zero(it)));
            operators.equate(&[&differences[..], &excuses].concat(), &rise, &Sum::default());
        }
        _ => return false,
    }
    true
}
