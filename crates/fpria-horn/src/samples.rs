//! The known states of each place, as numbers.

use crate::kernel::Kernel;
use crate::numbers::position;
use crate::program::{Place, Program};
use crate::runs::Runs;
use fpria_ast::Terms;

/// A number for each parameter.
pub type Point = Vec<f64>;

/// By place. The first of each is among the first that runs reached.
pub type Samples = Vec<Vec<Point>>;

pub fn collect(terms: &Terms, program: &Program, runs: &Runs) -> Samples {
    let of_place = |place: &Place| {
        let kernel = Kernel::new(terms, &place.parameters, &place.mode, &[]);
        let mut machine = kernel.start();
        let inside = runs.samples(place.predicate).filter(|sample| machine.run(&sample.state));
        inside
            .map(|it| it.state.iter().map(|it| position(it, program.is_signed)).collect())
            .collect()
    };
    program.places.iter().map(of_place).collect()
}
