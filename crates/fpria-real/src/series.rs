//! Derivatives, as the coefficients of Taylor series.

use crate::Function::{self, *};
use crate::Interval;
use crate::ranges::{crosses_cut, digamma};

fn number(value: usize) -> Interval {
    Interval::point(value as f64)
}

/// `count` terms, each from its place and those before it.
fn recur(count: usize, next: impl Fn(usize, &[Interval]) -> Interval) -> Vec<Interval> {
    let mut terms = Vec::with_capacity(count);
    (0..count).for_each(|place| terms.push(next(place, &terms)));
    terms
}

/// The series of (`constant` + `sign` x²) to the power -1 or -1/2.
fn quadric(x: Interval, [constant, sign]: [f64; 2], exponent: f64, count: usize) -> Vec<Interval> {
    let [constant, sign] = [constant, sign].map(Interval::point);
    let base = [constant + sign * x.square(), sign * (x + x), sign];
    let first = Interval::ONE / if exponent == -1.0 { base[0] } else { base[0].sqrt() };
    recur(count, |k, before| {
        let part = |j: usize| {
            Interval::point((exponent + 1.0) * j as f64 - k as f64) * base[j] * before[k - j]
        };
        (1..=k.min(2)).map(part).reduce(|x, y| x + y).map_or(first, |it| it / base[0] / number(k))
    })
}

/// The series of a power, of a base that is positive unless the exponent is whole.
fn binomial(x: Interval, exponent: Interval, count: usize) -> Vec<Interval> {
    let factors = recur(count, |k, before| match before.last() {
        Some(&last) => last * (exponent - number(k - 1)) / number(k),
        None => Interval::ONE,
    });
    let term = |(k, factor): (usize, Interval)| match [x, exponent - number(k)] {
        _ if factor == Interval::ZERO => factor,
        operands if Pow.admits(&operands) == Some(true) => factor * Pow.over(&operands),
        _ => Interval::ANY,
    };
    factors.into_iter().enumerate().map(term).collect()
}

impl Function {
    /// Its k-th derivative in the first argument, over k!, for k from 0 to `order`. Each holds all
    /// over the arguments, and has no bounds if that derivative may not exist or is not known.
    pub fn series(self, arguments: &[Interval], order: usize) -> Vec<Interval> {
        let slope = Some(self.slope_series(arguments, order))
            .filter(|_| self.admits(arguments) == Some(true))
            .unwrap_or_default();
        let term = |k: usize| slope.get(k - 1).map_or(Interval::ANY, |&it| it / number(k));
        [self.over(arguments)].into_iter().chain((1..=order).map(term)).collect()
    }

    /// Its slope in each argument. Over these arguments, it changes by no more than they allow.
    pub fn slopes(self, arguments: &[Interval]) -> [Interval; 2] {
        match (self, arguments) {
            _ if self.admits(arguments) != Some(true) => [Interval::ANY; 2],
            (Hypot, &[x, y]) => {
                let length = self.over(arguments);
                [x, y].map(|it| (it / length).meet(Interval::within(1.0)))
            }
            (Atan2, &[y, x]) if crosses_cut(y, x) => [Interval::ANY; 2],
            (Atan2, &[y, x]) => {
                let length = Hypot.over(arguments);
                [x, -y].map(|it| (it / length).meet(Interval::within(1.0)) / length)
            }
            (Pow, &[x, _]) => {
                let by_exponent = (x.low > 0.0).then(|| self.over(arguments) * Log.over(&[x]));
                [self.slope_series(arguments, 1)[0], by_exponent.unwrap_or(Interval::ANY)]
            }
            _ => {
                let slope = self.slope_series(arguments, 1);
                [slope.first().copied().unwrap_or(Interval::ANY), Interval::ZERO]
            }
        }
    }

    /// Up to `count` terms of the series of its derivative.
    fn slope_series(self, arguments: &[Interval], count: usize) -> Vec<Interval> {
        let (&[x, ..], one) = (arguments, Interval::ONE) else { return Vec::new() };
        let at = |function: Self| function.over(&[x]);
        let log = |base: f64| Log.over(&[Interval::point(base)]);
        let scaled = |terms: Vec<Interval>, by| terms.into_iter().map(|it| it * by).collect();
        // Each derivative is `rate` times the one that came so many before it.
        let cycle = |start: &[Interval], rate: Interval| {
            recur(count, |k, before| match start.get(k) {
                Some(&given) => given,
                None => {
                    let places = k + 1 - start.len()..=k;
                    before[k - start.len()] * rate / number(places.product())
                }
            })
        };
        match (self, arguments) {
            (Exp | Expm1, _) => cycle(&[at(Exp)], one),
            (Exp2, _) => cycle(&[at(Exp2) * log(2.0)], log(2.0)),
            (Sin, _) if count == 1 => vec![at(Cos)],
            (Sin, _) => cycle(&[at(Cos), -at(Sin)], -one),
            (Cos, _) if count == 1 => vec![-at(Sin)],
            (Cos, _) => cycle(&[-at(Sin), -at(Cos)], -one),
            (Sinh, _) => cycle(&[at(Cosh), at(Sinh)], one),
            (Cosh, _) => cycle(&[at(Sinh), at(Cosh)], one),
            (Log | Log2 | Log10 | Log1p, _) => {
                let inverse = one / if self == Log1p { x + one } else { x };
                let first = match self {
                    Log2 => inverse / log(2.0),
                    Log10 => inverse / log(10.0),
                    _ => inverse,
                };
                recur(count, |_, before| before.last().map_or(first, |&last| -(last * inverse)))
            }
            (Cbrt, _) if x.high < 0.0 => {
                let mirrored = self.slope_series(&[-x], count).into_iter().enumerate();
                mirrored.map(|(k, it)| if k % 2 == 0 { it } else { -it }).collect()
            }
            (Sqrt | Cbrt, _) => {
                let exponent = one / number(if self == Sqrt { 2 } else { 3 });
                scaled(binomial(x, exponent - one, count), exponent)
            }
            (Pow, &[_, y]) => scaled(binomial(x, y - one, count), y),
            (Tan | Tanh, _) => {
                // The derivative is 1 ± the square, so the function's own terms give the next.
                let (sign, cosine) = if self == Tan { (one, at(Cos)) } else { (-one, at(Cosh)) };
                let value = at(self);
                recur(count, |k, before| {
                    let own = |j: usize| if j == 0 { value } else { before[j - 1] / number(j) };
                    let square = (0..=k).fold(Interval::ZERO, |sum, j| sum + own(j) * own(k - j));
                    if k == 0 { (one / cosine).square() } else { sign * square }
                })
            }
            (Atan, _) => quadric(x, [1.0, 1.0], -1.0, count),
            (Atanh, _) => quadric(x, [1.0, -1.0], -1.0, count),
            (Asin, _) => quadric(x, [1.0, -1.0], -0.5, count),
            (Acos, _) => scaled(quadric(x, [1.0, -1.0], -0.5, count), -one),
            (Asinh, _) => quadric(x, [1.0, 1.0], -0.5, count),
            (Acosh, _) => quadric(x, [-1.0, 1.0], -0.5, count),
            (Erf | Erfc, _) => {
                let bell = number(2) * Exp.over(&[-x.square()]) / Pi.range().sqrt();
                recur(count, |k, before| match before {
                    [] if self == Erf => bell,
                    [] => -bell,
                    &[first] => -((x + x) * first),
                    &[.., older, last] => -(number(2) * (x * last + older) / number(k)),
                })
            }
            (Lgamma, _) => vec![digamma(x)],
            (Tgamma, _) => vec![digamma(x) * at(Tgamma)],
            (Hypot | Atan2, _) => vec![self.slopes(arguments)[0]],
            _ => Vec::new(),
        }
    }
}
