//! Lines and boxes that pass between a function and a point that misses it.

use super::{Application, interval, rational};
use crate::linear::{Point, System};
use crate::literal::Literal;
use crate::sum::Sum;
use fpria_real::{Interval, Precision, Real};
use fpria_simplex::Rational;
use num_rational::BigRational;

/// The lengths that are tried for a lemma's numbers, since they stay in the tableau.
const LENGTHS: [u32; 5] = [4, 10, 20, 36, 53];

/// How often a span is halved in search of one that is short enough.
const MAX_HALVINGS: i32 = 64;

/// At least `value`, in about so many bits.
fn coarse(value: f64, bits: u32) -> f64 {
    let dropped = (1_u64 << 53_u32.saturating_sub(bits)) - 1;
    let carry = if value > 0.0 && value.is_finite() { dropped } else { 0 };
    f64::from_bits((value.to_bits() + carry) & !dropped)
}

/// The literals of which one holds if `x` is outside `span`.
fn outside(system: &mut System, x: &Sum, span: Interval) -> Vec<Literal> {
    let below = rational(span.low).map(|end| !system.is_not_negative(&x.less(&end)));
    below
        .into_iter()
        .chain(rational(span.high).map(|end| !system.is_not_positive(&x.less(&end))))
        .collect()
}

/// An application whose value is too high at a point, once it is multiplied by `sign`.
struct Miss<'a> {
    own: &'a Application,
    arguments: Vec<Rational>,
    boxes: Vec<Interval>,
    sign: Interval,
    /// Times the sign: the application's value, what that is at the point, and about how much too high.
    value: Sum,
    claimed: Rational,
    gap: f64,
}

/// Over `span`, the value is at most `height + slope (x - from)`.
struct Line {
    span: Interval,
    from: Rational,
    height: Rational,
    slope: Rational,
}

/// States lemmas that rule out the point's value of this application, if it is wrong enough to tell.
pub fn cut(system: &mut System, own: &Application, point: &Point) -> bool {
    let Some((arguments, claimed)) = own.at(point) else { return false };
    let boxes = Vec::from_iter(arguments.iter().map(interval));
    let truth = own.function.over(&boxes);
    let is_high = rational(truth.high).is_some_and(|it| claimed > it);
    if !is_high && rational(truth.low).is_none_or(|it| claimed >= it) {
        return pin(system, own, &arguments, &claimed);
    }
    let (sign, value, claimed) = if is_high {
        (Interval::ONE, own.value.clone(), claimed)
    } else {
        (-Interval::ONE, -&own.value, -&claimed)
    };
    let gap = interval(&claimed).low - (sign * truth).high;
    let miss = Miss { own, arguments, boxes, sign, value, claimed, gap };
    let is_curve = own.arguments[1..].iter().all(|it| it.as_constant().is_some());
    (is_curve && LENGTHS.into_iter().any(|bits| miss.state_lines(system, bits)))
        || miss.state_box(system)
}

/// For what doubles cannot tell apart: a rational value, or a constant's further digits.
fn pin(system: &mut System, own: &Application, arguments: &[Rational], claimed: &Rational) -> bool {
    let exact = Vec::from_iter(arguments.iter().map(BigRational::from));
    if let Some(value) = own.function.exactly(&Vec::from_iter(&exact)).map(|it| Rational::from(&it))
    {
        if value == *claimed {
            return false;
        }
        let differences =
            own.arguments.iter().zip(arguments).map(|(x, at)| !system.is_zero(&x.less(at)));
        let (excuses, is_right) =
            (Vec::from_iter(differences), system.is_zero(&own.value.less(&value)));
        system.require(&excuses, is_right);
        return true;
    } else if own.arguments.iter().any(|it| it.as_constant().is_none()) {
        return false;
    }
    let reals = Vec::from_iter(exact.into_iter().map(Real::Exact));
    [128, 512].into_iter().any(|bits| {
        let Ok(Real::Between(low, high)) = Precision::new(bits).call(own.function, &reals) else {
            return false;
        };
        let [low, high] = [low, high]
            .map(|it| it.to_rational().map(|it| Rational::from(&it)).filter(|it| it.bits() < 4096));
        let claim = match (low.filter(|it| claimed <= it), high.filter(|it| claimed >= it)) {
            (Some(low), _) => !system.is_not_positive(&own.value.less(&low)),
            (_, Some(high)) => !system.is_not_negative(&own.value.less(&high)),
            _ => return false,
        };
        system.require(&[], claim);
        true
    })
}

impl Miss<'_> {
    fn series(&self, x: Interval, order: usize) -> Vec<Interval> {
        let series = self.own.function.series(&[&[x], &self.boxes[1..]].concat(), order);
        series.into_iter().map(|it| it * self.sign).collect()
    }

    /// Lines to both sides of a short number near the point: tangents where the function bends away
    /// from them, and nearly secants elsewhere.
    fn state_lines(&self, system: &mut System, bits: u32) -> bool {
        let from = coarse(self.boxes[0].low, bits);
        let Some(start) = rational(from) else { return false };
        let [height, tangent] = self.series(Interval::point(from), 1)[..] else { return false };
        let mut lines = Vec::new();
        for side in [-1.0, 1.0] {
            let span =
                |reach: f64| Interval::point(from).hull(Interval::point(from + side * reach));
            // Slopes are taken along the way from the start.
            let steepest = |slopes: Interval| (slopes * Interval::point(side)).high;
            let slope = |span: Interval| {
                let series = self.series(span, 2);
                steepest(series[1].meet(tangent + series[2] * (span - Interval::point(from))))
            };
            let is_close = |&reach: &f64| {
                let excess = slope(span(reach)) - steepest(tangent);
                excess <= 0.0 || excess * reach <= self.gap / 2.0
            };
            let widest = (16.0 * from.abs().max(1.0)).log2() as i32;
            let halved = (0..MAX_HALVINGS).map(|count| 2_f64.powi(widest - count));
            let close = [f64::INFINITY].into_iter().chain(halved).find(is_close);
            lines.extend(close.into_iter().chain([f64::INFINITY]).map(span).filter_map(|span| {
                let [height, slope] = [height.high, slope(span)].map(|it| coarse(it, bits + 6));
                Some(Line {
                    span,
                    from: start.clone(),
                    height: rational(height)?,
                    slope: rational(side * slope)?,
                })
            }));
        }
        let x = &self.arguments[0];
        let separates = |line: &Line| {
            line.span.meet(self.boxes[0]) == self.boxes[0]
                && self.claimed > &line.height + &(&line.slope * &(x - &line.from))
        };
        let is_cut = lines.iter().any(separates);
        for Line { span, from, height, slope } in lines.into_iter().filter(|_| is_cut) {
            let x = &self.own.arguments[0];
            let claim =
                system.is_not_positive(&(&self.value.less(&height) - &x.less(&from).times(&slope)));
            let excuses = [outside(system, x, span), vec![!self.own.is_inside]].concat();
            system.require(&excuses, claim);
        }
        is_cut
    }

    /// The widest box around the point in which the function stays clear of its value.
    fn state_box(&self, system: &mut System) -> bool {
        let around = |count: i32| {
            let side = |&it: &Interval| {
                let it = it + Interval::within(it.most().max(1.0) * 2_f64.powi(2 - count));
                Interval {
                    low: -coarse(-it.low, count as u32 + 4),
                    high: coarse(it.high, count as u32 + 4),
                }
            };
            let boxes = self.boxes.iter().zip(&self.own.arguments);
            Vec::from_iter(
                boxes.map(|(it, x)| if x.as_constant().is_some() { *it } else { side(it) }),
            )
        };
        let clear = |boxes: Vec<Interval>| {
            let height = rational((self.own.function.over(&boxes) * self.sign).high)?;
            (height < self.claimed).then_some((boxes, height))
        };
        let Some((boxes, height)) =
            (0..MAX_HALVINGS).map(around).chain([self.boxes.clone()]).find_map(clear)
        else {
            return false;
        };
        let excuses =
            self.own.arguments.iter().zip(boxes).flat_map(|(x, span)| outside(system, x, span));
        let excuses = Vec::from_iter(excuses.chain([!self.own.is_inside]));
        let claim = system.is_not_positive(&self.value.less(&height));
        system.require(&excuses, claim);
        true
    }
}
