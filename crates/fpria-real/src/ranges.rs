//! A function's values over ranges of its arguments, from its estimates at their ends.

use crate::Function::{self, *};
use crate::Interval;
use std::f64::consts::{FRAC_PI_2, PI};

/// `pxfm` is measured to be within about half an ulp. Its results are widened by this many.
const MARGIN: usize = 2;

/// Near their zeros, `lgamma` and its slope have an absolute error instead.
const GAMMA_SLACK: f64 = 1e-15;

/// Below this size, a square is less than half the spacing of doubles under 1.
const TINY: f64 = 7e-9;

const POSITIVE: Interval = Interval { low: 0.0, ..Interval::ANY };

/// The numbers that an estimate may stand for.
fn widened(estimate: f64) -> Interval {
    if estimate.is_nan() {
        return Interval::ANY;
    }
    let step = |it: Interval, _| Interval { low: it.low.next_down(), high: it.high.next_up() };
    (0..MARGIN).fold(Interval::point(estimate), step)
}

/// The slope of `lgamma`, which rises from each pole to the next.
pub(crate) fn digamma(x: Interval) -> Interval {
    let at = |x: f64| {
        let estimate = pxfm::f_digamma(x);
        let slack = 1e-9 * (1.0 + estimate.abs());
        if slack.is_finite() { widened(estimate) + Interval::within(slack) } else { Interval::ANY }
    };
    Interval { low: at(x.low).low, high: at(x.high).high }
}

/// Whether the angle may jump from -π to π within this box.
pub(crate) fn crosses_cut(y: Interval, x: Interval) -> bool {
    x.low <= 0.0 && y.low < 0.0 && y.high >= 0.0
}

impl Function {
    /// All of its values are in here.
    pub fn range(self) -> Interval {
        let [low, high] = self.asymptotes();
        match self {
            Pi => Interval { low: PI, high: PI.next_up() },
            Sqrt | Acosh | Hypot => POSITIVE,
            Cosh => Interval { low: 1.0, ..Interval::ANY },
            Sin | Cos => Interval::within(1.0),
            Asin | Atan => Interval::within(FRAC_PI_2.next_up()),
            Acos => Interval { low: 0.0, high: PI.next_up() },
            Atan2 => Interval::within(PI.next_up()),
            _ => Interval {
                low: low.map_or(f64::NEG_INFINITY, f64::from),
                high: high.map_or(f64::INFINITY, f64::from),
            },
        }
    }

    /// Whether all the arguments are in its domain, or none is. `None` if neither is certain.
    pub fn admits(self, arguments: &[Interval]) -> Option<bool> {
        let known = |all: bool, none: bool| (all || none).then_some(all);
        match (self, arguments) {
            _ if !self.is_partial() => Some(true),
            (Tan, &[x]) => known(Cos.over(&[x]).least() > 0.0, false),
            (Tgamma | Lgamma, &[x]) => {
                let has_pole = x.low <= x.high.floor().min(0.0);
                known(!has_pole, has_pole && x.is_point())
            }
            (Atan2, &[y, x]) => known(x.least() + y.least() > 0.0, x.most() + y.most() == 0.0),
            (Pow, &[x, y]) => {
                let is_whole = y.is_point() && y.has_whole();
                let all = (x.low >= 0.0 || is_whole) && (x.least() > 0.0 || y.low >= 0.0);
                let none = (x.high < 0.0 && !y.has_whole())
                    || (x.high <= 0.0 && y.high < 0.0 && (x.low == 0.0 || !y.has_whole()));
                known(all, none)
            }
            (_, &[x]) => {
                let [low, high] = self.domain_ends();
                let is_past = |value: f64, end: Option<(i8, bool)>, side: f64| {
                    end.is_some_and(|(end, is_in)| {
                        side * value > side * f64::from(end) || (value == end.into() && !is_in)
                    })
                };
                known(
                    !is_past(x.low, low, -1.0) && !is_past(x.high, high, 1.0),
                    is_past(x.high, low, -1.0) || is_past(x.low, high, 1.0),
                )
            }
            _ => None,
        }
    }

    /// Its values at those of the arguments that are in its domain.
    pub fn over(self, arguments: &[Interval]) -> Interval {
        let values = match (self, arguments) {
            _ if self != Tan && self.admits(arguments) == Some(false) => Interval::ANY,
            (Tan | Tgamma | Lgamma, _) if self.admits(arguments) != Some(true) => Interval::ANY,
            (Sqrt, &[x]) => x.sqrt(),
            (Sin | Cos, &[x]) => self.wave(x),
            (Cosh, &[x]) => self.between_ends(x.abs()),
            (Tgamma | Lgamma, &[x]) => self.gamma(x),
            (Pow, &[x, y]) => power(x, y),
            (Hypot, &[x, y]) => self.between_corners(x.abs(), y.abs()).meet(POSITIVE),
            (Atan2, &[y, x]) if crosses_cut(y, x) => Interval::ANY,
            (Atan2, &[y, x]) if y.low >= 0.0 => self.between_corners(y, x).meet(POSITIVE),
            (Atan2, &[y, x]) => self.between_corners(y, x),
            (_, &[x]) if self.arity() == 1 => {
                let [low, high] = self.domain_ends().map(|end| end.map(|it| f64::from(it.0)));
                let domain = Interval { low: low.unwrap_or(x.low), high: high.unwrap_or(x.high) };
                self.between_ends(x.meet(domain))
            }
            _ => Interval::ANY,
        };
        values.meet(self.range())
    }

    fn at(self, x: f64) -> Interval {
        let values = widened(self.estimate(&[x]));
        let Some([from, value]) = self.anchor().map(|it| [it.0, it.1].map(f64::from)) else {
            return values;
        };
        let side = Interval::point(x - from).signs();
        match self.rises().or((matches!(self, Sin | Tan) && x.abs() < 1.0).then_some(true)) {
            _ if x == from => Interval::point(value),
            _ if self == Acos && x == -1.0 => Pi.range(),
            Some(rises) => values.meet(Interval::point(value) + if rises { side } else { -side }),
            None if matches!(self, Cos | Cosh) && x.abs() < TINY => {
                Interval { low: value.next_down(), high: value.next_up() }
            }
            None => values,
        }
    }

    fn between_ends(self, x: Interval) -> Interval {
        if x.is_point() { self.at(x.low) } else { self.at(x.low).hull(self.at(x.high)) }
    }

    /// For a function that is monotone in each argument while the other is fixed.
    fn between_corners(self, x: Interval, y: Interval) -> Interval {
        // Reals have no negative zero.
        let ends =
            |it: Interval| [it.low + 0.0, it.high + 0.0].into_iter().skip(it.is_point().into());
        let corner = |x: f64, y: f64| match self {
            Pow if x == 1.0 || y == 0.0 => Interval::ONE,
            Pow if x == 0.0 && y > 0.0 => Interval::ZERO,
            Pow if y == 1.0 && x.is_finite() => Interval::point(x),
            Hypot if x.min(y) == 0.0 && x.max(y).is_finite() => Interval::point(x.max(y)),
            _ => widened(self.estimate(&[x, y])),
        };
        let corners = ends(x).flat_map(|x| ends(y).map(move |y| corner(x, y)));
        corners.reduce(Interval::hull).unwrap_or(Interval::ANY)
    }

    /// Within less than π there is one turn at most, and the slopes at the ends show it.
    fn wave(self, x: Interval) -> Interval {
        let (width, middle) = (x.high - x.low, x.low.midpoint(x.high));
        if x.is_point() {
            return self.at(x.low);
        } else if width >= 3.0 {
            let is_divisible = width < 7.0 && x.low < middle && middle < x.high;
            let halves = [Interval { high: middle, ..x }, Interval { low: middle, ..x }];
            return if is_divisible {
                self.wave(halves[0]).hull(self.wave(halves[1]))
            } else {
                self.range()
            };
        }
        let [first, last] =
            [x.low, x.high].map(|end| if self == Sin { Cos.at(end) } else { -Sin.at(end) });
        let ends = self.between_ends(x);
        Interval {
            low: if first.low < 0.0 && last.high > 0.0 { -1.0 } else { ends.low },
            high: if first.high > 0.0 && last.low < 0.0 { 1.0 } else { ends.high },
        }
    }

    /// Between two poles, `lgamma` and the size of `tgamma` are convex.
    fn gamma(self, x: Interval) -> Interval {
        let logarithm = |end: f64| match end {
            1.0 | 2.0 => Interval::ZERO,
            _ => widened(Lgamma.estimate(&[end])) + Interval::within(GAMMA_SLACK),
        };
        let slopes = digamma(x);
        let dip = (slopes.least() == 0.0 && !x.is_point()).then(|| {
            let lowest = (logarithm(x.low) + slopes * (x - Interval::point(x.low))).low;
            Interval::point(if x.low > 0.0 { lowest.max(-0.1215) } else { lowest })
        });
        if self == Lgamma {
            let ends = logarithm(x.low).hull(logarithm(x.high));
            return Interval { low: dip.map_or(ends.low, |it| it.low.min(ends.low)), ..ends };
        }
        let ends = self.between_ends(x).abs();
        let sizes = dip.map_or(ends, |it| ends.hull(Exp.over(&[it])));
        if x.low < 0.0 && x.low.floor() % 2.0 != 0.0 { -sizes } else { sizes }
    }
}

fn power(x: Interval, y: Interval) -> Interval {
    let sizes = |x: Interval| Pow.between_corners(x.meet(POSITIVE), y).meet(POSITIVE);
    let above = (x.high >= 0.0).then(|| sizes(x));
    let below = (x.low < 0.0 && y.has_whole()).then(|| match sizes(-x) {
        sizes if !y.is_point() => sizes.hull(-sizes),
        sizes if y.low % 2.0 == 0.0 => sizes,
        sizes => -sizes,
    });
    above.into_iter().chain(below).reduce(Interval::hull).unwrap_or(Interval::ANY)
}
