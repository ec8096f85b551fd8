//! The rewrites about rounding, on every input of tiny formats, where they apply and where not.

use fpria_ast::{Model, Op, Sort, Term, Terms, Value};
use fpria_float::{Float, Format, RoundingMode};

/// Whether the two terms agree for every value of the two variables.
fn agree(terms: &Terms, variables: [Term; 2], sides: [Term; 2]) -> bool {
    let format = terms.sort(variables[0]).format().unwrap();
    Float::all(format).all(|x| {
        Float::all(format).all(|y| {
            let model: Model =
                variables.into_iter().zip([x.clone(), y].map(Value::Float)).collect();
            model.evaluate(terms, sides[0]) == model.evaluate(terms, sides[1])
        })
    })
}

#[test]
fn double_rounding_is_removed_only_where_it_is_harmless() {
    let (mut removed, mut harmful) = (0, 0);
    let widths = (2..=5).flat_map(|eb| [3, 4, 5, 6, 7, 8, 10].map(|sb| (eb, sb)));
    for (narrow, wide) in widths.flat_map(|wide| [(2, 2), (2, 3), (3, 2)].map(|it| (it, wide))) {
        let [narrow, wide] = [narrow, wide].map(|(eb, sb)| Format::new(eb, sb).unwrap());
        for (op, arity) in
            [(Op::FpAdd, 2), (Op::FpSub, 2), (Op::FpMul, 2), (Op::FpDiv, 2), (Op::FpSqrt, 1)]
        {
            for modes in
                [[0, 0], [0, 1], [1, 0], [1, 1], [2, 2], [3, 3], [4, 4], [2, 0], [0, 4], [3, 2]]
            {
                let mut terms = Terms::default();
                let variables = ["x", "y"].map(|name| terms.variable(name, Sort::Float(narrow)));
                let [inner, outer] = modes.map(|it| terms.constant(RoundingMode::ALL[it]));
                let mut twice = |make: fn(&mut Terms, Op, &[Term]) -> Term| {
                    let widened =
                        variables.map(|it| make(&mut terms, Op::FpFromFloat(wide), &[inner, it]));
                    let result = make(&mut terms, op, &[&[inner], &widened[..arity]].concat());
                    make(&mut terms, Op::FpFromFloat(narrow), &[outer, result])
                };
                let (written, simplified) =
                    (twice(|terms, op, it| terms.apply(op, it).unwrap()), twice(Terms::build));
                let once = terms.build(op, &[&[outer], &variables[..arity]].concat());
                if simplified == once {
                    assert!(
                        agree(&terms, variables, [written, once]),
                        "{op} from {wide} to {narrow} in {modes:?}"
                    );
                    removed += 1;
                } else if narrow.fits_in(wide) && modes == [0, 0] {
                    harmful += usize::from(!agree(&terms, variables, [written, once]));
                }
            }
        }
    }
    assert!(removed > 1000 && harmful > 50, "{removed} and {harmful}");
}

#[test]
fn a_quotient_becomes_a_product_only_by_a_power_of_two_with_a_reciprocal() {
    let (format, mut products) = (Format::new(3, 3).unwrap(), 0);
    for (divisor, mode) in
        Float::all(format).flat_map(|it| RoundingMode::ALL.map(|mode| (it.clone(), mode)))
    {
        let mut terms = Terms::default();
        let variables = ["x", "y"].map(|name| terms.variable(name, Sort::Float(format)));
        let arguments = [terms.constant(mode), variables[0], terms.constant(divisor)];
        let sides =
            [terms.apply(Op::FpDiv, &arguments).unwrap(), terms.build(Op::FpDiv, &arguments)];
        assert!(agree(&terms, variables, sides));
        let below = terms.reachable(&[sides[1]]);
        products += usize::from(below.iter().all(|&it| terms.op(it) != Op::FpDiv));
    }
    // From 1/8 to 8 in both signs. The reciprocal of 1/16 overflows.
    assert_eq!(products, 5 * 14);
}
