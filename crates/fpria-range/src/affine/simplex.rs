//! A small dense dual simplex in `f64`. It only advises: its results are checked before use.

/// The point of the box [-1, 1]ⁿ at which the largest row is least.
pub struct Optimum {
    pub point: Vec<f64>,
    /// Non-negative weights whose sum of rows is at least `value` on the whole box.
    pub weights: Vec<f64>,
    pub value: f64,
}

#[derive(Clone, Copy)]
enum Unknown {
    Coordinate(usize),
    /// How far a row is below the objective.
    Slack(usize),
    Objective,
}

/// Each basic unknown as a function of the others. The last column holds the constants.
struct Tableau {
    rows: Vec<Vec<f64>>,
    basic: Vec<Unknown>,
    /// The other unknowns, each at one of its bounds.
    others: Vec<(Unknown, f64)>,
}

const TOLERANCE: f64 = 1e-11;

/// Each row has one coefficient a coordinate, and then its constant. There must be a row.
pub fn minimise_largest(rows: &[Vec<f64>]) -> Optimum {
    let width = rows[0].len() - 1;
    let as_slack = |row: &Vec<f64>| {
        row[..width].iter().map(|entry| -entry).chain([1.0, -row[width]]).collect()
    };
    let mut tableau = Tableau {
        rows: rows.iter().map(as_slack).collect(),
        basic: (0..rows.len()).map(Unknown::Slack).collect(),
        others: (0..width)
            .map(|index| (Unknown::Coordinate(index), -rows[0][index].signum()))
            .chain([(Unknown::Objective, 0.0)])
            .collect(),
    };
    // From here on the first row is the objective, and its coefficients are the reduced costs.
    tableau.pivot(0, width, 0.0);
    for _ in 0..50 + 8 * rows.len() {
        let Some((row, excess, bound)) = tableau.worst_violation() else { break };
        let Some(column) = tableau.entering(row, excess) else { break };
        tableau.pivot(row, column, bound);
    }

    let mut optimum = Optimum {
        point: vec![0.0; width],
        weights: vec![0.0; rows.len()],
        value: tableau.value(0),
    };
    let basic = (0..rows.len()).map(|row| (tableau.basic[row], tableau.value(row), 0.0));
    let others = tableau
        .others
        .iter()
        .zip(&tableau.rows[0])
        .map(|(&(unknown, value), &cost)| (unknown, value, cost));
    for (unknown, value, cost) in basic.chain(others) {
        match unknown {
            Unknown::Coordinate(index) => optimum.point[index] = value.clamp(-1.0, 1.0),
            Unknown::Slack(index) => optimum.weights[index] = cost.max(0.0),
            Unknown::Objective => {}
        }
    }
    optimum
}

impl Tableau {
    fn value(&self, row: usize) -> f64 {
        let values = self.others.iter().map(|other| other.1).chain([1.0]);
        self.rows[row].iter().zip(values).map(|(entry, value)| entry * value).sum()
    }

    /// A row, how far its unknown is beyond a bound, and that bound.
    fn worst_violation(&self) -> Option<(usize, f64, f64)> {
        let violation = |row: usize| {
            let value = self.value(row);
            let bound = if let Unknown::Slack(_) = self.basic[row] {
                value.max(0.0)
            } else {
                value.clamp(-1.0, 1.0)
            };
            (row, value - bound, bound)
        };
        let violations =
            (1..self.rows.len()).map(violation).filter(|each| each.1.abs() > TOLERANCE);
        violations.max_by(|left, right| left.1.abs().total_cmp(&right.1.abs()))
    }

    /// The unknown that can undo the excess at the least cost to the objective.
    fn entering(&self, row: usize, excess: f64) -> Option<usize> {
        let helps = |&column: &usize| {
            let direction = if self.others[column].1 > 0.0 { -1.0 } else { 1.0 };
            self.rows[row][column] * direction * excess.signum() < -TOLERANCE
        };
        let ratio = |column: usize| (self.rows[0][column] / self.rows[row][column]).abs();
        (0..self.others.len())
            .filter(helps)
            .min_by(|&left, &right| ratio(left).total_cmp(&ratio(right)))
    }

    fn pivot(&mut self, row: usize, column: usize, leaving_value: f64) {
        let mut solved = std::mem::take(&mut self.rows[row]);
        let pivot = std::mem::replace(&mut solved[column], -1.0);
        solved.iter_mut().for_each(|entry| *entry /= -pivot);
        for other in self.rows.iter_mut().filter(|other| !other.is_empty()) {
            let factor = std::mem::take(&mut other[column]);
            other.iter_mut().zip(&solved).for_each(|(entry, by)| *entry += factor * by);
        }
        self.rows[row] = solved;
        let leaving = std::mem::replace(&mut self.basic[row], self.others[column].0);
        self.others[column] = (leaving, leaving_value);
    }
}
