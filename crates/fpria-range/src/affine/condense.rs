//! Fewer symbols for several forms at once, keeping how they move together.
//!
//! Giving each form one symbol of its own would put a box around them. Here the box is tilted to
//! fit: by Gram and Schmidt's method, each form is a multiple of those before it plus a rest, and
//! only the rest gets a new symbol. The multiples need not be exact, since the rest is computed.

use super::form::{Form, ROUNDOFF, inflate};

/// A rest that is below this part of its form is mostly round-off, and gets no symbol.
const NEGLIGIBLE: f64 = 1e-14;

/// What one form has of the symbols that go.
struct Row {
    coefficients: Vec<f64>,
    /// A bound on the sum of their sizes.
    most: f64,
}

/// Replaces the symbols from `first` up by at most one for each form, counting from `next`, which is
/// above all in use. Whatever the old symbols are, some values of the new ones give all the forms
/// the values that they had.
pub fn condense(forms: &mut [&mut Form], first: usize, next: &mut usize) {
    let mut rows = split_off(forms, first);
    for place in 0..rows.len() {
        let Some((pivot, later)) = rows[place..].split_first_mut() else { break };
        let size = size(&pivot.coefficients);
        if size <= NEGLIGIBLE * pivot.most {
            forms[place].slack = inflate(forms[place].slack + size);
            continue;
        }
        forms[place].noise.push((*next, size));
        let direction = Vec::from_iter(pivot.coefficients.iter().map(|it| it / size));
        let length = dot(&pivot.coefficients, &direction);
        for (row, form) in later.iter_mut().zip(&mut forms[place + 1..]) {
            let multiple = dot(&row.coefficients, &direction) / length;
            if multiple.is_normal() {
                let pairs = row.coefficients.iter_mut().zip(&pivot.coefficients);
                pairs.for_each(|(own, part)| *own -= multiple * part);
                row.most = inflate(row.most + multiple.abs() * size);
                form.slack = inflate(form.slack + ROUNDOFF * row.most);
                form.noise.push((*next, multiple * size));
            }
        }
        *next += 1;
    }
}

fn split_off(forms: &mut [&mut Form], first: usize) -> Vec<Row> {
    let start = |form: &Form| form.noise.partition_point(|it| it.0 < first);
    let mut symbols = Vec::new();
    for form in forms.iter() {
        symbols.extend(form.noise[start(form)..].iter().map(|it| it.0));
        symbols.sort();
        symbols.dedup();
    }
    let row = |form: &mut &mut Form| {
        let mut tail = form.noise.drain(start(form)..).peekable();
        let take = |&symbol: &usize| tail.next_if(|it| it.0 == symbol).map_or(0.0, |it| it.1);
        let coefficients = Vec::from_iter(symbols.iter().map(take));
        Row { most: size(&coefficients), coefficients }
    };
    forms.iter_mut().map(row).collect()
}

/// A bound on the sum of the absolute values.
fn size(values: &[f64]) -> f64 {
    values.iter().map(|it| it.abs()).sum::<f64>() * (1.0 + f64::EPSILON * values.len() as f64)
}

/// Several sums run side by side, which the processor does at once.
fn dot(x: &[f64], y: &[f64]) -> f64 {
    let ((xs, x_rest), (ys, y_rest)) = (x.as_chunks::<8>(), y.as_chunks::<8>());
    let mut lanes = [0.0; 8];
    for (x, y) in xs.iter().zip(ys) {
        for lane in 0..8 {
            lanes[lane] += x[lane] * y[lane];
        }
    }
    lanes.iter().sum::<f64>() + x_rest.iter().zip(y_rest).map(|(x, y)| x * y).sum::<f64>()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// One zonotope is within another if it reaches no further in any direction.
    #[test]
    fn no_combination_of_the_forms_gets_narrower_or_much_wider() {
        let mut random = fastrand::Rng::with_seed(0);
        for _ in 0..300 {
            let mut draw = || random.f64() - 0.5;
            let (base, spread) = ([(); 20].map(|()| draw()), 1e9_f64.powf(draw() - 0.5));
            let before = [(); 3].map(|()| {
                let noise = base.iter().map(|it| it + spread * draw()).enumerate().collect();
                Form { noise, ..Form::default() }
            });
            let mut after = before.clone();
            condense(&mut after.each_mut(), 2, &mut 20);
            assert!(after.iter().all(|it| it.noise.len() <= 5));
            for (a, b) in [(1.0, 0.0), (-1.0, 0.0), (-0.5, -0.5), (draw(), draw())] {
                let [old, new] = [&before, &after].map(|[x, y, z]| {
                    Form::combine(1.0, z, 1.0, &Form::combine(a, x, b, y, 0.0), 0.0).radius()
                });
                assert!(old - 1e-13 <= new && new <= 3.0 * old, "{old} {new}");
            }
        }
    }
}
