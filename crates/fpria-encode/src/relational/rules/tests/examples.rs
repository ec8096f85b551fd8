//! Claims that draw lemmas from each rule, with the formats to try them in.

use fastrand::Rng;

type Formats = &'static [(u32, u32)];

/// For two variables.
const TINY: Formats = &[(2, 3), (3, 2)];

/// For one variable, where the rule depends on the precision.
const LONGER: Formats = &[(4, 2), (4, 3), (4, 4), (4, 5), (3, 6)];

/// With room for twice the precision above the subnormals.
const DEEP: Formats = &[(3, 2), (4, 2)];

const SUM: &str = "(fp.lt (fp.add M x y) (N RNE 1.5))";
const PRODUCT: &str = "(fp.lt (fp.mul M x y) (N RNE 1.5))";
const TRIPLE: &str = "(fp.lt (fp.add M (fp.mul M x (N RNE 3.0)) x) x)";
const CASTS: &str = "(fp.lt (N i) (N j))";

pub fn of(rule: &str) -> &'static [(Formats, &'static str)] {
    match rule {
        "error bound" | "overflow" | "bracket" | "limit" | "error beside the result" => {
            &[(TINY, PRODUCT), (LONGER, "(fp.lt (fp.div M x (N RNE 0.75)) (N RNE 2.0))")]
        }
        "anchor" | "gap" | "distance" | "nearest" | "cancellation" => {
            &[(TINY, "(fp.lt (fp.add M x y) y)")]
        }
        "whole anchor" => &[(LONGER, "(fp.isZero (N M i))")],
        "order" => &[(TINY, "(fp.lt (fp.add M x y) (fp.mul M x (N RNE 1.5)))")],
        "order of wholes" => &[(TINY, "(fp.lt (fp.roundToIntegral M x) (fp.roundToIntegral M y))")],
        "whole neighbour" => &[(TINY, "(fp.lt (fp.roundToIntegral M x) (fp.add M x y))")],
        "any anchor" => {
            &[(TINY, "(fp.lt (N M (fp.mul M (W x) (W y))) (fp.add M x y))"), (LONGER, TRIPLE)]
        }
        "residual" => &[
            (TINY, "(fp.isZero (fp.sub M y (fp.sub M (fp.add M x y) x)))"),
            (DEEP, "(fp.isZero (fp.fma M x y (fp.neg (fp.mul M x y))))"),
            (DEEP, "(fp.isZero (fp.fma M (fp.div M x y) y (fp.neg x)))"),
            (LONGER, "(fp.isZero (fp.fma M x x (fp.neg (fp.mul M x x))))"),
            (LONGER, "(fp.isZero (fp.fma M (fp.div M x (N RNE 1.5)) (N RNE 1.5) (fp.neg x)))"),
            (LONGER, "(fp.isZero (fp.fma M (fp.sqrt M x) (fp.sqrt M x) (fp.neg x)))"),
        ],
        "rest of a sum" => &[(TINY, "(fp.isZero (fp.sub M (fp.add M x y) x))")],
        "short result" => &[
            (TINY, "(fp.isZero (fp.mul M (W x) (W y)))"),
            (LONGER, "(fp.isZero (fp.mul M x (N RNE 0.25)))"),
        ],
        "scaled order" => &[(LONGER, "(fp.lt (fp.mul M x (N RNE 3.0)) (fp.mul M x (N RNE 0.75)))")],
        "sign of a product" | "size of a product" | "near products" | "product" => {
            &[(TINY, "(fp.lt (fp.mul M (fp.div M x y) y) (fp.mul M x x))")]
        }
        "root of a product" => &[
            (TINY, "(fp.isZero (fp.sqrt M (fp.mul M x y)))"),
            (DEEP, "(fp.lt (fp.sqrt M x) (fp.mul M y y))"),
            (LONGER, "(fp.isZero (fp.sqrt M (fp.mul M x x)))"),
        ],
        "places"
        | "half an ulp"
        | "exactness"
        | "lowest bit of a sum"
        | "lattice"
        | "powers of two" => &[(TINY, SUM), (LONGER, TRIPLE)],
        "binade" => &[(TINY, SUM)],
        "lowest bit of a product" => &[
            (TINY, "(fp.isZero (fp.fma M (fp.roundToIntegral M x) y x))"),
            (DEEP, PRODUCT),
            (LONGER, "(fp.isZero (fp.mul M x x))"),
        ],
        "whole result" => &[
            (LONGER, "(fp.isZero (fp.roundToIntegral M x))"),
            (LONGER, "(fp.isZero (N M ((_ fp.to_sbv 4) M x)))"),
        ],
        "threshold" | "bit pattern" | "end of a binade" => &[(LONGER, "(fp.lt (N i) (N RNE 1.5))")],
        "exponent fields" => &[(TINY, CASTS)],
        _ => &[],
    }
}

/// Two terms that share steps, and perhaps bounds, which the encoding builds in.
pub fn random(random: &mut Rng) -> ((u32, u32), String) {
    let (format, leaves) = match random.u8(..4) {
        0 => ((2, 2), ["x", "y"]),
        1 => ([(2, 3), (3, 2)][random.usize(..2)], ["x", "(N i)"]),
        2 => (
            (random.u32(2..5), random.u32(2..6)),
            ["(N i)", "(N M (bvmul i (bvashr (bvsub i (bvnot i)) (bvand i i))))"],
        ),
        _ => ((random.u32(2..5), random.u32(2..6)), ["x", "x"]),
    };
    let constant = ["0.25", "0.75", "1.0", "1.5", "2.0", "3.0", "0.0", "(- 1.0)", "100.0"];
    let mut made = Vec::from(leaves.map(str::to_owned));
    made.push(format!("(N RNE {})", constant[random.usize(..constant.len())]));
    for _ in 0..4 {
        let [x, y, z] = [(); 3].map(|()| made[random.usize(..made.len())].clone());
        let mode = ["M", "M", "M", "RNE", "RTZ", "RTP"][random.usize(..6)];
        let op = ["add", "sub", "mul", "div"][random.usize(..4)];
        made.push(match random.u8(..14) {
            0 => format!("(fp.fma {mode} {x} {y} {z})"),
            1 => format!("(fp.roundToIntegral {mode} {x})"),
            2 => format!("(N {mode} (fp.{op} {mode} (W {x}) (W {y})))"),
            3 => format!("(N {mode} ((_ fp.to_sbv 3) {mode} {x}))"),
            4 => format!("(ite (fp.leq {x} {y}) {z} (fp.abs {x}))"),
            5 => format!("(fp.rem {x} {y})"),
            _ => format!("(fp.{op} {mode} {x} {y})"),
        });
    }
    let comparison = ["fp.lt", "="][random.usize(..2)];
    let mut script =
        format!("(assert (or anyway ({comparison} {} {})))", made[6], made[random.usize(3..6)]);
    for _ in 0..random.u8(..4) {
        let term = &made[random.usize(..made.len())];
        let [low, high] =
            [["0.25", "3.0"], ["(- 2.0)", "1.5"], ["1.0", "100.0"]][random.usize(..3)];
        script += &format!("(assert (fp.leq (N RNE {low}) {term} (N RTZ {high})))");
    }
    (format, script)
}
