//! An affine stand-in for any term, from its values all over a box.

use super::linear::{middle, minimax, radius};
use crate::kernel::Kernel;
use crate::numbers::{Span, hull, is_numeric};
use fpria_ast::{Sort, Term, Terms};
use fpria_search::Cell;

const POINTS: usize = 300;

/// The term may stray further between the points, and the solver needs some room for its proof.
const CAUTION: f64 = 1.15;

/// The term is `constant + Σ weight × variable ± error`, and within `span`.
#[derive(Clone)]
pub struct Fit {
    pub weights: Vec<(Term, f64)>,
    pub constant: f64,
    pub error: f64,
    pub span: Span,
}

impl Fit {
    /// The fit with the least error, if the term is finite at every point tried.
    pub fn new(terms: &Terms, term: Term, variables: &[(Term, Span)]) -> Option<Self> {
        let names = Vec::from_iter(variables.iter().map(|it| it.0));
        let (kernel, mut random) =
            (Kernel::new(terms, &names, &[], &[term]), fastrand::Rng::with_seed(0));
        let (mut machine, mut samples) = (kernel.start(), Vec::new());
        for count in 0..POINTS {
            let mut coordinate = || match count % 3 {
                0 if random.u8(..4) > 0 => [-1.0, 1.0][random.usize(..2)],
                _ => 2.0 * random.f64() - 1.0,
            };
            let point = Vec::from_iter(variables.iter().map(|_| coordinate()));
            let cell = |(&(variable, span), coordinate): (&(Term, Span), &f64)| match terms
                .sort(variable)
            {
                Sort::Bool => Some(Cell::of(&(*coordinate > 0.0).into())),
                Sort::Mode => Some(Cell::Quick((2.5 * (coordinate + 1.0)).floor())),
                sort => sort
                    .is_scalar()
                    .then(|| Cell::near(sort, middle(span) + radius(span) * coordinate)),
            };
            machine.run(&variables.iter().zip(&point).map(cell).collect::<Option<Vec<_>>>()?);
            samples.push((point, machine.outputs().next()?.number()));
        }
        let span = hull(samples.iter().map(|it| it.1))
            .filter(|_| samples.iter().all(|it| it.1.is_finite()))?;
        // Weights and constant are in units of twice the values' radius.
        let (centre, unit) = (middle(span), 2.0 * radius(span).max(f64::MIN_POSITIVE));
        let rows = samples.iter().flat_map(|(point, value)| {
            let row = |sign: f64| {
                (
                    point.iter().chain(&[1.0]).map(|it| sign * it).collect(),
                    -sign * (value - centre) / unit,
                )
            };
            [row(1.0), row(-1.0)]
        });
        let (best, _) = minimax(variables.len() + 1, &Vec::from_iter(rows), f64::INFINITY)?;
        let (mut constant, mut weights) = (centre + unit * best.point[variables.len()], Vec::new());
        let mut error = unit * best.value.max(0.0);
        for (&(variable, span), weight) in variables.iter().zip(&best.point) {
            if is_numeric(terms.sort(variable)) && radius(span) > 0.0 {
                weights.push((variable, unit * weight / radius(span)));
                constant -= unit * weight / radius(span) * middle(span);
            } else {
                error += (unit * weight).abs();
            }
        }
        let margin = (CAUTION - 1.0) * error;
        Some(Self {
            weights,
            constant,
            error: error + margin,
            span: [span[0] - margin, span[1] + margin],
        })
    }
}
