//! Symbols for the powers of a few inputs, which make a form a Taylor model.
//!
//! To everything but a product they are symbols like any other. So a polynomial, or an iteration that
//! converges, keeps what cancels beyond the first order.

use super::form::{Form, inflate};

pub const MAX_INPUTS: usize = 3;

/// A monomial's symbol has so many bits for the exponent of each input.
const BITS: usize = 4;

/// All other symbols are from here up.
pub const FIRST_PLAIN: usize = 1 << (BITS * MAX_INPUTS);

/// The highest degree that is kept, by the number of inputs.
#[derive(Clone, Copy)]
pub struct Degree(pub usize);

impl Degree {
    /// There is none for many inputs.
    pub fn for_inputs(count: usize) -> Option<Self> {
        [7, 4, 3].get(count.checked_sub(1)?).copied().map(Self)
    }
}

/// The symbol of an input itself.
pub fn symbol(input: usize) -> usize {
    1 << (BITS * input)
}

fn exponents(monomial: usize) -> [usize; MAX_INPUTS] {
    std::array::from_fn(|input| monomial >> (BITS * input) & ((1 << BITS) - 1))
}

/// A square m is never negative, so its symbol stands for 2m − 1.
fn is_square(monomial: usize) -> bool {
    exponents(monomial).iter().all(|exponent| exponent % 2 == 0)
}

/// A form without its centre: true monomials, the size of their sum, and the size of the rest.
fn split(form: &Form) -> (Vec<(usize, f64)>, f64, f64) {
    let (curved, plain) = form.noise.split_at(form.noise.partition_point(|it| it.0 < FIRST_PLAIN));
    let size =
        |noise: &[(usize, f64)], slack| Form { centre: 0.0, noise: noise.into(), slack }.radius();
    let mut monomials = Vec::with_capacity(2 * curved.len());
    for &(symbol, coefficient) in curved {
        match is_square(symbol) {
            true => monomials.extend([(symbol, 2.0 * coefficient), (0, -coefficient)]),
            false => monomials.push((symbol, coefficient)),
        }
    }
    (monomials, size(curved, 0.0), size(plain, form.slack))
}

/// The product of the two forms' distances from their centres.
pub fn bend(x: &Form, y: &Form, Degree(degree): Degree) -> Form {
    let ((left, left_size, left_rest), (right, right_size, right_rest)) = (split(x), split(y));
    let mut form = Form::default();
    let (mut magnitude, mut dropped) = (0.0, 0.0);
    for (own, other) in left.iter().flat_map(|own| right.iter().map(move |other| (own, other))) {
        let (monomial, mut coefficient) = (own.0 + other.0, own.1 * other.1);
        magnitude += coefficient.abs();
        if monomial == 0 {
            form.centre += coefficient;
            continue;
        } else if is_square(monomial) {
            coefficient /= 2.0;
            form.centre += coefficient;
        }
        match form.noise.binary_search_by_key(&monomial, |it| it.0) {
            _ if exponents(monomial).iter().sum::<usize>() > degree => dropped += coefficient.abs(),
            Ok(place) => form.noise[place].1 += coefficient,
            Err(place) => form.noise.insert(place, (monomial, coefficient)),
        }
    }
    // Each coefficient is a sum of at most this many rounded products.
    let roundoff = magnitude * f64::EPSILON * (left.len() * right.len() + 2) as f64;
    let crossed = left_size * right_rest + left_rest * (right_size + right_rest);
    form.widened(inflate(inflate(crossed) + dropped + roundoff))
}
