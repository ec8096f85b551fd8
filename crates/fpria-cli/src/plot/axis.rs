//! A plot's scale, with round numbers for its ticks.

/// There are at most about this many steps between ticks.
const STEPS: f64 = 5.0;

/// A bound that is this many times the errors found would leave nothing to see of them.
const FAR_ABOVE: f64 = 20.0;

pub struct Axis {
    /// The numbers at its ends, or their logarithms.
    ends: [f64; 2],
    pub is_logarithmic: bool,
    /// The ticks are at least this far apart.
    least_step: f64,
}

impl Axis {
    pub fn linear(ends: [f64; 2]) -> Self {
        Self { ends, is_logarithmic: false, least_step: 0.0 }
    }

    /// One with whole numbers, from zero.
    pub fn of_counts(most: u64) -> Self {
        Self { least_step: 1.0, ..Self::linear([0.0, most as f64]) }
    }

    /// One that has some room beyond these finite numbers.
    pub fn around(numbers: impl Iterator<Item = f64>) -> Self {
        let ends =
            numbers.map(|it| [it, it]).reduce(|all, it| [all[0].min(it[0]), all[1].max(it[1])]);
        let [low, high] = ends.unwrap_or_default();
        let room = [high / 16.0 - low / 16.0, high.abs() / 16.0]
            .into_iter()
            .find(|&it| it > 0.0)
            .unwrap_or(1.0);
        Self::linear([(low - room).max(f64::MIN), (high + room).min(f64::MAX)])
    }

    /// One that shows both the bound and the errors that were found.
    pub fn of_errors(upper: Option<f64>, found: f64) -> Self {
        match upper.unwrap_or(found) {
            most if found > 0.0 && most > FAR_ABOVE * found => Self {
                ends: [found.log10().floor() - 2.0, most.log10().ceil()],
                is_logarithmic: true,
                least_step: 1.0,
            },
            most => Self::linear([0.0, if most > 0.0 { (most * 1.08).min(f64::MAX) } else { 1.0 }]),
        }
    }

    /// How far along it a number is, from 0 to 1.
    pub fn share(&self, number: f64) -> f64 {
        self.place(if self.is_logarithmic { number.log10() } else { number })
    }

    fn place(&self, coordinate: f64) -> f64 {
        // Halves keep the widest range from overflowing.
        let [low, high] = self.ends.map(|it| it / 2.0);
        Some((coordinate / 2.0 - low) / (high - low))
            .filter(|it| !it.is_nan())
            .map_or(0.5, |it| it.clamp(0.0, 1.0))
    }

    /// The share and the label of each tick.
    pub fn ticks(&self) -> Vec<(f64, String)> {
        let [low, high] = self.ends;
        let least = (high / STEPS - low / STEPS).max(self.least_step);
        // A range of a few floats has no round numbers within it.
        if least < 1e-300 || least < 1e-6 * high.abs().max(low.abs()) {
            return vec![
                (self.place(low), format!("{low:.3e}")),
                (self.place(high), format!("{high:.3e}")),
            ];
        }
        let power = least.log10().floor() as i32;
        let digit = [1, 2, 5]
            .into_iter()
            .find(|&it| f64::from(it) * 10_f64.powi(power) >= least)
            .unwrap_or(10);
        let step = f64::from(digit) * 10_f64.powi(power);
        let tick = |count: i64| {
            // Reading the digits gives the double that prints as them.
            let number: f64 =
                format!("{}e{power}", count * i64::from(digit)).parse().unwrap_or_default();
            let label = match number.abs() {
                _ if self.is_logarithmic => format!("1e{number}"),
                0.0 | 1e-3..1e5 => number.to_string(),
                _ => format!("{number:e}"),
            };
            (self.place(number), label)
        };
        ((low / step - 1e-6).ceil() as i64..=(high / step + 1e-6).floor() as i64)
            .map(tick)
            .collect()
    }
}
