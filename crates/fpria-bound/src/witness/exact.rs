//! Confirms whatever is reported of an input.

use crate::measure::Measure;
use crate::node::{Fault, Trouble};
use crate::point::Run;
use crate::subject::Subject;
use fpria_real::Precision;
use num_rational::BigRational;

/// The bits that are tried in turn, until the error is known to so many digits.
const PRECISIONS: [u32; 3] = [128, 400, Precision::MAX_BITS];
const TOLERANCE: f64 = 1e-9;

pub enum Verdict {
    /// By measure, the error is at least this.
    Errors([f64; 3]),
    Fault(Fault),
    /// The conditions do not hold, or nothing can be told.
    Nothing,
}

pub fn judge(subject: &Subject, inputs: &[BigRational], stop: &dyn Fn() -> bool) -> Verdict {
    let mut verdict = Verdict::Nothing;
    for precision in PRECISIONS.map(Precision::new) {
        let run =
            |is_float| Run::new(subject.graph, &subject.order, inputs, is_float, precision, stop);
        let real = run(false);
        let holds = |&id| real.value(id).map(|it| it.sign().is_some_and(|sign| sign.is_gt()));
        match subject.conditions.iter().map(holds).find(|it| *it != Ok(true)) {
            Some(Err(None)) => continue,
            Some(_) => break,
            None => {}
        }
        let float = run(true);
        match (real.value(subject.result), float.value(subject.result)) {
            (_, Err(Some(fault))) | (Err(Some(fault @ (Trouble::Overflow, _))), _) => {
                return Verdict::Fault(fault);
            }
            (Err(Some((_, id))), Ok(_)) => return Verdict::Fault((Trouble::NoRealValue, id)),
            (Ok(real), Ok(float)) => {
                let error = precision.sub(float, real).interval();
                verdict = Verdict::Errors(
                    Measure::ALL.map(|it| it.of(error, real.interval(), subject.format).low),
                );
                if error.least() >= error.most() * (1.0 - TOLERANCE) {
                    break;
                }
            }
            _ => {}
        }
    }
    verdict
}
