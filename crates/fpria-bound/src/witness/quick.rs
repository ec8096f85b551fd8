//! Both runs at one point, in pairs of doubles. This only guides the search.

use crate::cycle::{Cycle, MAX_RUN_NODES};
use crate::measure::ulp_exponent;
use crate::node::{Id, Node, Runs};
use crate::ratio::{gap, to_double};
use crate::subject::Subject;
use fpria_float::RoundingMode::{self, NearestEven};
use fpria_float::{Carrier, Format};
use fpria_real::{Function, Interval};
use num_rational::BigRational;
use twofloat::TwoFloat;

/// For a format of up to so many bits, a function's value in a double is as good as exact.
const COARSE_BITS: u32 = 40;

/// Long runs are slow to confirm, so at first only those of so many nodes of turns count.
const FIRST_RUN_NODES: usize = 2000;

pub struct Estimator<'a> {
    subject: &'a Subject<'a>,
    values: Vec<Runs<TwoFloat>>,
    /// Whether a function's last bit in a double matters.
    is_fine: bool,
    /// The nodes of turns at the present point.
    work: usize,
    /// How many points were given up for their loops.
    long_runs: usize,
}

fn pair(value: &BigRational) -> TwoFloat {
    let high = to_double(value, NearestEven);
    TwoFloat::new_add(
        high,
        BigRational::from_float(high).map_or(0.0, |it| to_double(&gap(value, &it), NearestEven)),
    )
}

fn round(value: TwoFloat, format: Format, mode: RoundingMode) -> TwoFloat {
    TwoFloat::from(match (format, mode) {
        (Format::FLOAT64, NearestEven) => value.hi(),
        (Format::FLOAT64, _) => value.hi().plus(format, mode, &value.lo()),
        _ => {
            // Rounding to odd first makes the second rounding right.
            let is_settled = value.lo() == 0.0 || value.hi().to_bits() & 1 == 1;
            let neighbour =
                if value.lo() > 0.0 { value.hi().next_up() } else { value.hi().next_down() };
            if is_settled { value.hi() } else { neighbour }.rounded(format, mode)
        }
    })
}

/// The function in pairs where they have it, and otherwise its double moved along its slope.
fn call(function: Function, [x, y]: [TwoFloat; 2], is_fine: bool) -> TwoFloat {
    use Function::*;
    let rough = function.estimate(&[x.hi(), y.hi()]);
    if !is_fine || !rough.is_finite() {
        return rough.into();
    }
    let is_tame = [x.hi(), y.hi(), rough].iter().all(|it| (1e-100..1e100).contains(&it.abs()));
    let close = is_tame.then(|| match function {
        Cbrt => x.cbrt(),
        Exp => x.exp(),
        Exp2 => x.exp2(),
        Expm1 => x.exp_m1(),
        Log => x.ln(),
        Log2 => x.log2(),
        Log10 => x.log10(),
        Log1p => x.ln_1p(),
        Sin => x.sin(),
        Cos => x.cos(),
        Tan => x.tan(),
        Asin => x.asin(),
        Acos => x.acos(),
        Atan => x.atan(),
        Sinh => x.sinh(),
        Cosh => x.cosh(),
        Tanh => x.tanh(),
        Asinh => x.asinh(),
        Acosh => x.acosh(),
        Atanh => x.atanh(),
        Pow => x.powf(y),
        Atan2 => x.atan2(y),
        _ => x.hypot(y),
    });
    let slopes = function.slopes(&[x, y].map(|it| Interval::point(it.hi()))[..function.arity()]);
    let shift = slopes
        .into_iter()
        .zip([x, y])
        .map(|(slope, it)| (slope * Interval::point(it.lo())).low)
        .sum::<f64>();
    let plain = TwoFloat::new_add(rough, if shift.is_finite() { shift } else { 0.0 });
    close.filter(|&it| (it - plain).hi().abs() <= rough.abs() * f64::EPSILON).unwrap_or(plain)
}

impl<'a> Estimator<'a> {
    /// There is none if a format is wider than Float64, if pairs lack a function that needs them, or after `stop`.
    pub fn new(subject: &'a Subject<'a>, stop: &dyn Fn() -> bool) -> Option<Self> {
        let mut values = vec![[TwoFloat::from(0.0); 2]; subject.graph.nodes.len()];
        let (mut is_fine, mut is_special) = (false, false);
        let mut all = Vec::new();
        subject.graph.with_turns(subject.order.iter().copied(), &mut |id| all.push(id));
        for id in all {
            match subject.graph.nodes[id] {
                Node::Constant(_) if stop() => return None,
                Node::Constant(index) => {
                    values[id] = subject.graph.constants[index].values.each_ref().map(pair);
                }
                Node::Round(_, format, _)
                | Node::Library(_, format, _)
                | Node::RoundBoth(_, format, _) => {
                    format.fits_in(Format::FLOAT64).then_some(())?;
                    is_fine |= format.significand_bits() > COARSE_BITS;
                }
                Node::Call(function, ..) => {
                    is_special |= matches!(
                        function,
                        Function::Erf | Function::Erfc | Function::Tgamma | Function::Lgamma
                    )
                }
                _ => {}
            }
        }
        (!is_fine || !is_special).then_some(Self {
            subject,
            values,
            is_fine,
            work: 0,
            long_runs: 0,
        })
    }

    /// By measure about the error, infinite after a fault, or `None` if a condition fails or a loop takes too long.
    pub fn errors(&mut self, inputs: &[TwoFloat]) -> Option<[f64; 3]> {
        self.work = 0;
        self.visit(&self.subject.order, inputs)?;
        let [real, float] = self.values[self.subject.result];
        let error = (float - real).hi().abs();
        let is_allowed = self.subject.conditions.iter().all(|&id| self.values[id][0].hi() > 0.0);
        let ulp = self
            .subject
            .format
            .map(|it| crate::measure::power(ulp_exponent(it, real.hi().abs())).high);
        let errors = [1.0, real.hi().abs(), ulp.unwrap_or(f64::INFINITY)]
            .map(|unit| (error / unit).min(f64::MAX));
        is_allowed.then_some(match error {
            0.0 => [0.0; 3],
            _ if error.is_finite() => errors,
            _ => [f64::INFINITY; 3],
        })
    }

    /// Returns `None` if a loop takes too long.
    fn visit(&mut self, ids: &[Id], inputs: &[TwoFloat]) -> Option<()> {
        let truth = |holds: bool| TwoFloat::from(f64::from(holds));
        for &id in ids {
            if let Node::Cycle(index) = self.subject.graph.nodes[id] {
                self.go_round(&self.subject.graph.cycles[index], inputs)?;
            }
            let values = &self.values;
            self.values[id] = [0, 1].map(|run| {
                let of = |operand: usize| values[operand][run];
                match self.subject.graph.nodes[id] {
                    Node::Input(index) => inputs[index],
                    Node::Constant(_) | Node::Carried(_) => of(id),
                    Node::Cycle(_) => truth(true),
                    Node::Neg(x) => -of(x),
                    Node::Abs(x) => of(x).abs(),
                    Node::Add(x, y) => of(x) + of(y),
                    Node::Mul(x, y) => of(x) * of(y),
                    Node::Div(x, y) => {
                        let first = of(x).hi() / of(y).hi();
                        TwoFloat::new_add(first, (of(x) - of(y) * first).hi() / of(y).hi())
                    }
                    Node::Sqrt(x) => of(x).sqrt(),
                    Node::Fail(..) => f64::NAN.into(),
                    Node::Call(function, x, y) => call(function, [of(x), of(y)], self.is_fine),
                    Node::Whole(x, mode) => of(x).hi().integral(Format::FLOAT64, mode).into(),
                    Node::IsNegative(x) => truth(of(x).hi() < 0.0),
                    Node::Against(body, spec, _) => of([spec, body][run]),
                    Node::Max(x, y) | Node::Guard(x, y) => {
                        if of(x) < of(y) {
                            of(y)
                        } else {
                            of(x)
                        }
                    }
                    Node::Round(x, format, mode) | Node::Library(x, format, mode) if run == 1 => {
                        round(of(x), format, mode)
                    }
                    Node::RoundBoth(x, format, mode) => round(of(x), format, mode),
                    Node::Round(x, ..) | Node::Library(x, ..) => of(x),
                    Node::Below(x, y) => truth(of(x) < of(y)),
                    Node::Final(_, variable) => of(variable),
                    Node::If(test, x, y) => of(if of(test).hi() > 0.0 { x } else { y }),
                }
            });
        }
        Some(())
    }

    fn go_round(&mut self, cycle: &Cycle, inputs: &[TwoFloat]) -> Option<()> {
        let mut due = Vec::from_iter(cycle.variables.iter().map(|it| self.values[it.start]));
        let mut is_in = [true; 2];
        while self.work <= MAX_RUN_NODES.min(FIRST_RUN_NODES + 4 * self.long_runs) {
            cycle.variables.iter().zip(&due).for_each(|(it, &runs)| self.values[it.id] = runs);
            self.visit(&cycle.testing, inputs)?;
            is_in = [0, 1].map(|run| is_in[run] && self.values[cycle.test][run].hi() > 0.0);
            if is_in == [false; 2] {
                return Some(());
            }
            self.visit(&cycle.stepping, inputs)?;
            for (it, runs) in cycle.variables.iter().zip(&mut due) {
                *runs = [0, 1]
                    .map(|run| if is_in[run] { self.values[it.next][run] } else { runs[run] });
            }
            self.work += cycle.weight();
        }
        self.long_runs += 1;
        None
    }
}
