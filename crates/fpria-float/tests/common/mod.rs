use fpria_float::{Float, Format};
use num_bigint::BigUint;

pub fn tiny_formats() -> [Format; 5] {
    [(2, 2), (2, 4), (3, 2), (3, 4), (4, 3)].map(|(eb, sb)| Format::new(eb, sb).unwrap())
}

/// Random bits in long runs, so that ties, carries and the ends of the range come up often.
pub fn corner_rich(format: Format, random: &mut fastrand::Rng) -> Float {
    let flip_chance = [2, 6, 20][random.usize(..3)];
    let (mut bits, mut current) = (BigUint::ZERO, random.bool());
    for index in 0..format.width() {
        current ^= random.u8(..flip_chance) == 0;
        bits.set_bit(index.into(), current);
    }
    // The top exponent bit moves the extremes to the middle, where operands meet.
    bits.set_bit((format.width() - 2).into(), random.bool());
    bits.set_bit((format.width() - 1).into(), random.bool());
    Float::from_bits(format, &bits)
}

/// Every pair of each tiny format, then random pairs of each of `large`.
pub fn for_each_pair(large: &[Format], mut check: impl FnMut(&Float, &Float, &Float)) {
    let mut random = fastrand::Rng::with_seed(1);
    for format in tiny_formats() {
        let values: Vec<Float> = Float::all(format).collect();
        for left in &values {
            for right in &values {
                check(left, right, &values[random.usize(..values.len())]);
            }
        }
    }
    for &format in large {
        for _ in 0..10_000 {
            let [left, right, third] = [(); 3].map(|()| corner_rich(format, &mut random));
            check(&left, &right, &third);
        }
    }
}
