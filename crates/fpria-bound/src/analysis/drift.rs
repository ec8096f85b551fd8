//! Errors in proportion to the real run, which add up the same way however wide the ranges are.

use super::forward::lead;
use super::is_due;
use super::rounding::error_parts;
use super::state::State;
use crate::measure::{power, scaled, ulp_exponent};
use crate::node::{Id, Node};
use crate::subject::Subject;
use fpria_real::{Function, Interval};

/// What underflow adds is kept times two to this power, since it may be below every double.
const SCALE: i64 = 128;

/// The float run's value is the real run's times 1 + `ratio`, plus `excess` over the scale.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Drift {
    pub ratio: Interval,
    excess: Interval,
}

/// The real run's value as a multiple of another node's. Two values that vanish together have a
/// quotient, which their ranges do not show.
#[derive(Clone, Copy)]
struct Multiple {
    of: Id,
    factor: Interval,
}

impl Drift {
    const NONE: Self = Self::pure(Interval::ZERO);
    const UNKNOWN: Self = Self::pure(Interval::ANY);

    const fn pure(ratio: Interval) -> Self {
        Self { ratio, excess: Interval::ZERO }
    }

    fn hull(self, other: Self) -> Self {
        Self { ratio: self.ratio.hull(other.ratio), excess: self.excess.hull(other.excess) }
    }

    /// The ratio times a factor. One that is unknown stays so, since even zero may have an error.
    fn weighted(self, factor: Interval) -> Interval {
        if self.ratio.most().is_finite() { self.ratio * factor } else { Interval::ANY }
    }

    /// As a ratio alone, at these real values.
    fn folded(self, real: Interval) -> Interval {
        if self.excess == Interval::ZERO {
            self.ratio
        } else {
            self.ratio + self.excess / real * power(-SCALE)
        }
    }

    /// After the value is multiplied by 1 + `ratio`.
    fn grown(self, ratio: Interval) -> Self {
        Self {
            ratio: self.ratio + ratio + self.ratio * ratio,
            excess: self.excess * (Interval::ONE + ratio),
        }
    }

    /// The most ulps that the error can be, at these real values.
    fn ulps(self, real: Interval, format: fpria_float::Format) -> f64 {
        let ulp = ulp_exponent(format, real.least());
        let units = scaled(real, -ulp).most().min(power(format.significand_bits().into()).high);
        (self.weighted(Interval::within(units)) + scaled(self.excess, -ulp - SCALE)).most()
    }
}

/// The drifts of all nodes over one box.
pub struct Drifts {
    drifts: Vec<Drift>,
    multiples: Vec<Multiple>,
}

/// One pass. With `keeps_excess`, underflow goes to the excess; without, no node has any.
struct Pass<'a> {
    subject: &'a Subject<'a>,
    states: &'a [State],
    drifts: &'a [Drift],
    multiples: &'a [Multiple],
    keeps_excess: bool,
}

impl Drifts {
    pub fn new(count: usize) -> Self {
        Self {
            drifts: vec![Drift::NONE; count],
            multiples: vec![Multiple { of: 0, factor: Interval::ANY }; count],
        }
    }

    /// The result's drift, which has no excess unless that is asked for. There is none after `stop`.
    pub fn follow(
        &mut self,
        subject: &Subject,
        states: &[State],
        keeps_excess: bool,
        stop: &dyn Fn() -> bool,
    ) -> Option<Drift> {
        for (place, &id) in subject.order.iter().enumerate() {
            if is_due(place) && stop() {
                return None;
            }
            let pass = Pass {
                subject,
                states,
                drifts: &self.drifts,
                multiples: &self.multiples,
                keeps_excess,
            };
            let multiple = pass.multiple(id).unwrap_or(Multiple { of: id, factor: Interval::ONE });
            (self.drifts[id], self.multiples[id]) = (pass.drift(id, multiple), multiple);
        }
        Some(self.drifts[subject.result])
    }

    /// The most ulps that a node's error can be, by the latest pass.
    pub fn ulps(&self, states: &[State], id: Id, format: fpria_float::Format) -> f64 {
        self.drifts[id].ulps(states[id].runs[0], format)
    }
}

impl Pass<'_> {
    fn real(&self, id: Id) -> Interval {
        self.states[id].runs[0]
    }

    fn multiple(&self, id: Id) -> Option<Multiple> {
        let with = |x: Id, factor: Interval| Multiple { factor, ..self.multiples[x] };
        let factor = |x: Id| self.multiples[x].factor;
        // How far a range is from zero, for its size. Of two that are as near, the older node wins.
        let distance = |x: Id| {
            (
                self.real(x).least() / self.real(x).most().max(f64::MIN_POSITIVE),
                self.multiples[x].of,
            )
        };
        Some(match self.subject.graph.nodes[id] {
            _ if self.states[id].fault.is_some() => return None,
            Node::Round(x, ..) | Node::Library(x, ..) | Node::Against(_, x, _) => self.multiples[x],
            Node::Neg(x) => with(x, -factor(x)),
            Node::Add(x, y) if self.multiples[x].of == self.multiples[y].of => {
                with(x, factor(x) + factor(y))
            }
            Node::Mul(x, y) if distance(x) <= distance(y) => with(x, factor(x) * self.real(y)),
            Node::Mul(x, y) => with(y, factor(y) * self.real(x)),
            Node::Div(x, y) => with(x, factor(x) / self.real(y)),
            Node::Call(function, x, _) => with(x, factor(x) * self.secant(function, x)?),
            _ => return None,
        })
    }

    /// f(x) / x, for a function that is zero at zero.
    fn secant(&self, function: Function, x: Id) -> Option<Interval> {
        let slope = || function.slopes(&[self.real(x).hull(Interval::ZERO)])[0];
        (function.anchor() == Some((0, 0))).then(slope).filter(|it| it.least() > 0.0)
    }

    /// The real run's value of `part` over that of the node `id`.
    fn weight(&self, part: Id, id: Id, whole: Multiple) -> Interval {
        let (own, by_ranges) = (self.multiples[part], self.real(part) / self.real(id));
        if own.of == whole.of { by_ranges.meet(own.factor / whole.factor) } else { by_ranges }
    }

    fn drift(&self, id: Id, multiple: Multiple) -> Drift {
        let (state, real) = (&self.states[id], self.real(id));
        if state.fault.is_some() || state.error == Interval::ZERO {
            return if state.fault.is_some() { Drift::UNKNOWN } else { Drift::NONE };
        }
        let mut drift = self.derived(id, multiple);
        if drift.ratio.most().is_infinite()
            || drift.excess.most().is_infinite()
            || (!self.keeps_excess && drift.excess != Interval::ZERO)
        {
            drift = Drift::UNKNOWN;
        }
        let plain = drift.folded(real).meet(state.error / real);
        // An excess that is lost in the ratio is better off there.
        if plain.most() <= drift.ratio.most() * 1.000_001 { Drift::pure(plain) } else { drift }
    }

    fn derived(&self, id: Id, multiple: Multiple) -> Drift {
        let (of, one) = (|x: Id| self.drifts[x], Interval::ONE);
        let keeps_signs = |x: Id| of(x).ratio.low >= -1.0;
        let spread = |excess: Interval| Interval::within(excess.most());
        match self.subject.graph.nodes[id] {
            Node::Neg(x) => Drift { excess: -of(x).excess, ..of(x) },
            Node::Abs(x) if keeps_signs(x) => Drift { excess: spread(of(x).excess), ..of(x) },
            Node::Add(x, y) => self.sum(id, [x, y], multiple),
            Node::Mul(x, y) => Drift {
                ratio: of(x).grown(of(y).ratio).ratio,
                excess: of(x).excess * self.states[y].runs[1]
                    + of(y).excess * self.real(x) * (one + of(x).ratio),
            },
            Node::Div(x, y) => {
                let below = of(y).folded(self.real(y));
                Drift {
                    ratio: (of(x).ratio - below) / (one + below),
                    excess: of(x).excess / self.states[y].runs[1],
                }
            }
            Node::Sqrt(x) if keeps_signs(x) => {
                let by_root = spread(of(x).excess.abs().sqrt() * power(SCALE / 2));
                let by_slope = of(x).excess / self.states[id].runs[1];
                Drift {
                    ratio: of(x).ratio / (one + (one + of(x).ratio).sqrt()),
                    excess: by_root.meet(by_slope.hull(Interval::ZERO)),
                }
            }
            Node::Call(function, x, y) => self.call(id, function, [x, y]),
            Node::Max(x, y) | Node::Guard(x, y) => {
                match lead(self.states[x].between(), self.states[y].between()) {
                    Interval::ONE => of(x),
                    Interval::ZERO => of(y),
                    _ if keeps_signs(x) && keeps_signs(y) => of(x).hull(of(y)),
                    _ => Drift::UNKNOWN,
                }
            }
            Node::If(test, x, y) => match self.states[test].runs {
                [Interval::ONE, Interval::ONE] => of(x),
                [Interval::ZERO, Interval::ZERO] => of(y),
                _ if self.states[test].error == Interval::ZERO => of(x).hull(of(y)),
                _ => Drift::UNKNOWN,
            },
            Node::Round(x, ..) | Node::Library(x, ..) => self.rounding(id, x),
            Node::Against(body, _, gap) => {
                Drift { excess: of(body).excess, ..of(body).grown(-self.weight(gap, id, multiple)) }
            }
            _ => Drift::UNKNOWN,
        }
    }

    /// Each addend's ratio counts by its weight in the sum. If they have one sign, that is an average.
    fn sum(&self, id: Id, addends: [Id; 2], multiple: Multiple) -> Drift {
        let ([x, y], one) = (addends.map(|it| self.drifts[it]), Interval::ONE);
        let is_average = (self.real(addends[0]) * self.real(addends[1])).low >= 0.0;
        let part = |own: Id, other: Id| {
            let by_other = one / (one + self.real(other) / self.real(own));
            let weight = match self.real(own) {
                Interval::ZERO => Interval::ZERO,
                _ if is_average => self
                    .weight(own, id, multiple)
                    .meet(by_other)
                    .meet(Interval { low: 0.0, high: 1.0 }),
                _ => self.weight(own, id, multiple).meet(by_other),
            };
            let (drift, by_error) = (self.drifts[own], self.states[own].error / self.real(id));
            drift.weighted(weight).meet(if drift.excess == Interval::ZERO {
                by_error
            } else {
                Interval::ANY
            })
        };
        let ratio = part(addends[0], addends[1]) + part(addends[1], addends[0]);
        Drift {
            ratio: if is_average { ratio.meet(x.ratio.hull(y.ratio)) } else { ratio },
            excess: x.excess + y.excess,
        }
    }

    fn call(&self, id: Id, function: Function, [x, y]: [Id; 2]) -> Drift {
        let (own, one) = (self.drifts[x], Interval::ONE);
        let (ratio, error) = (own.folded(self.real(x)), self.states[x].error);
        let raised = |exponent: Interval| match (one + ratio).hull(one) {
            base if base.low > 0.0 => {
                Drift::pure(ratio * Function::Pow.slopes(&[base, exponent])[0])
            }
            _ => Drift::UNKNOWN,
        };
        let exponential = |change: Interval| Function::Expm1.over(&[change]);
        match function {
            Function::Exp => Drift::pure(exponential(error)),
            Function::Log if ratio.low > -1.0 => {
                Drift::pure(Function::Log1p.over(&[ratio]) / self.real(id))
            }
            Function::Cbrt => raised(one / Interval::point(3.0)),
            Function::Pow if self.states[y].error == Interval::ZERO => raised(self.real(y)),
            Function::Pow if self.states[x].runs[1].low > 0.0 => {
                let logarithm = Function::Log.over(&[self.states[x].runs[1]]);
                raised(self.real(y)).grown(exponential(logarithm * self.states[y].error))
            }
            Function::Hypot if own.ratio.low >= -1.0 && self.drifts[y].ratio.low >= -1.0 => Drift {
                ratio: own.ratio.hull(self.drifts[y].ratio),
                excess: Interval::within((own.excess.abs() + self.drifts[y].excess.abs()).high),
            },
            _ if function.arity() == 1 => {
                let slope =
                    function.slopes(&[self.states[x].runs[0].hull(self.states[x].runs[1])])[0];
                let lever = self.secant(function, x).map_or(Interval::ANY, |it| one / it);
                Drift {
                    ratio: own.weighted(slope * lever.meet(self.real(x) / self.real(id))),
                    excess: own.excess * slope,
                }
            }
            _ => Drift::UNKNOWN,
        }
    }

    fn rounding(&self, id: Id, x: Id) -> Drift {
        let (error, exact) = (self.states[id].own_error, self.states[x].runs[1]);
        let (format, mode, ulps) = match self.subject.graph.nodes[id] {
            _ if error == Interval::ZERO => return self.drifts[x],
            Node::Library(_, format, mode) => (format, mode, self.subject.function_ulps),
            Node::Round(_, format, mode) => (format, mode, 0.0),
            _ => return Drift::UNKNOWN,
        };
        let least_normal = format.min_ulp_exponent() + i64::from(format.significand_bits()) - 1;
        let is_clear = exact.least() >= power(least_normal).high
            || (ulps == 0.0 && self.states[x].digits.unit >= format.min_ulp_exponent());
        let ([ratio, _], by_ranges) = (error_parts(format, mode, ulps), error / exact);
        // Below the normal floats, the spacing is that of the least of them.
        let floor = scaled(ratio, least_normal + SCALE);
        let mut drift = self.drifts[x].grown(match () {
            () if is_clear => ratio.meet(by_ranges),
            () if self.keeps_excess => ratio,
            // Zero is a float too, and so the nearest is never further away than that.
            () if ulps == 0.0 && mode.is_nearest() => Interval::within(1.0)
                .meet(by_ranges)
                .meet(ratio.hull(floor / exact * power(-SCALE))),
            () => ratio.hull(floor / exact * power(-SCALE)).meet(by_ranges),
        });
        if !is_clear && self.keeps_excess {
            drift.excess = drift.excess + floor;
        }
        drift
    }
}
