use super::*;
use fastrand::Rng;
use fpria_ast::{Model, Scope, Sort, TermMap, Value};

/// Whether each lemma holds everywhere. Returns, for each of its cases, whether it is ever the only
/// one that holds, which is what a lemma needs its side conditions for.
fn check(mut terms: Terms) -> Vec<Vec<bool>> {
    let variables: Vec<Term> = terms.iter().filter(|&it| terms.op(it) == Op::Variable).collect();
    let lemmas = lemmas(&mut terms);
    let order = terms.reachable(&lemmas);
    let domain = |variable: &Term| match terms.sort(*variable) {
        Sort::Float(format) => Float::all(format).map(Value::Float).collect(),
        Sort::BitVec(width) => {
            (0..1 << width).map(|it| Value::BitVec(fpria_ast::BitVec::new(width, it))).collect()
        }
        _ => RoundingMode::ALL.map(Value::Mode).to_vec(),
    };
    let domains: Vec<Vec<Value>> = variables.iter().map(domain).collect();
    let mut is_needed: Vec<Vec<bool>> =
        lemmas.iter().map(|&it| vec![false; terms.arguments(it).len()]).collect();
    let (mut model, mut values) = (Model::default(), TermMap::default());
    for mut rest in 0..domains.iter().map(Vec::len).product() {
        for (&variable, domain) in variables.iter().zip(&domains) {
            model.set(variable, domain[rest % domain.len()].clone());
            rest /= domain.len();
        }
        order.iter().for_each(|&term| {
            drop(values.insert(term, model.evaluate_step(&terms, term, &values).unwrap()))
        });
        for (&lemma, is_needed) in lemmas.iter().zip(&mut is_needed) {
            assert_eq!(values[&lemma], true.into(), "{} at {model:?}", terms.show(lemma));
            let mut holding =
                terms.arguments(lemma).iter().enumerate().filter(|it| values[it.1] == true.into());
            if let (Some((only, _)), None) = (holding.next(), holding.next()) {
                is_needed[only] = true;
            }
        }
    }
    is_needed
}

fn pool(format: &str, expressions: &str) -> Terms {
    let script = format!(
        "(define-sort F () (_ FloatingPoint {format})) (declare-const x F) (declare-const y F) (declare-const m RoundingMode)
         (assert (fp.lt {}))",
        expressions.replace("narrow", &format!("(_ to_fp {format})"))
    );
    let (mut terms, mut scope, mut roots) = (Terms::default(), Scope::default(), Vec::new());
    for tree in fpria_smtlib::Reader::new(script.as_bytes()).map(Result::unwrap) {
        match fpria_smtlib::Command::parse(tree.root()).unwrap() {
            fpria_smtlib::Command::Assert(formula) => {
                roots.push(scope.formula(&mut terms, formula).unwrap())
            }
            other => drop(scope.declare(&mut terms, &other).unwrap()),
        }
    }
    fpria_ast::simplify(&terms, &roots, &|| false).unwrap().0.terms
}

#[test]
fn each_kind_holds_on_both_sides_of_its_conditions() {
    for expressions in [
        "(fp.sub RTP x y) (fp.sub RTN x y)",
        "(fp.add m (fp.add m x x) x) (fp.mul m x (narrow RNE 3.0))",
        "(fp.add m (fp.mul m x (narrow RNE 0.5)) (fp.mul m y (narrow RNE 0.5))) (fp.mul m (fp.add m x y) (narrow RNE 0.5))",
        "(fp.sub RTP (fp.add m x y) x) (fp.sub RTN (fp.add m x y) x)",
        "(fp.add RNA x y) (fp.add RNA (fp.add RNA x y) (fp.sub RNA y (fp.sub RNA (fp.add RNA x y) x)))",
        "(fp.fma RTP x y (fp.neg (fp.mul m x y))) (fp.fma RTN x y (fp.neg (fp.mul m x y)))",
        "(fp.mul m x y) (narrow m (fp.mul RTP ((_ to_fp 5 9) m x) ((_ to_fp 5 9) m y)))",
        "(fp.add RTP (fp.roundToIntegral m x) (fp.roundToIntegral m y)) (fp.add RTZ (fp.roundToIntegral m x) (fp.roundToIntegral m y))",
        "(fp.div RNE x (fp.sqrt RNE (fp.add RNE (fp.mul RNE x x) (fp.mul RNE y y)))) (fp.sqrt RNA y)",
        "(fp.div m x y) (fp.mul m (narrow RNE 1.5) (fp.abs y))",
        "(fp.add m x y) (fp.sub m (narrow RNE 1.5) y)",
        "(fp.div RTZ x y) (fp.div RTZ y (narrow RNE 3.0))",
    ] {
        for format in ["2 2", "3 3", "2 4", "4 2"] {
            let is_needed = check(pool(format, expressions));
            let is_two_sided = |cases: &Vec<bool>| cases.iter().filter(|&&it| it).count() > 1;
            assert!(format != "3 3" || is_needed.iter().any(is_two_sided), "{expressions}");
        }
    }
}

#[test]
fn the_root_of_a_square_in_longer_formats() {
    for precision in 2..=9 {
        for mode in ["RNE", "RNA"] {
            let terms =
                pool(&format!("3 {precision}"), &format!("(fp.sqrt {mode} (fp.mul {mode} x x)) x"));
            assert!(!check(terms).is_empty());
        }
    }
}

#[test]
fn the_lemmas_of_random_expressions_hold() {
    let (mut random, mut count) = (Rng::with_seed(0), 0);
    for _ in 0..400 {
        let (eb, sb) = [(2, 2), (2, 3), (3, 2), (3, 3)][random.usize(..4)];
        let (format, mut terms) = (Format::new(eb, sb).unwrap(), Terms::default());
        let mut made = vec![
            terms.variable("x", Sort::Float(format)),
            terms.variable("y", Sort::Float(format)),
        ];
        made.push(terms.constant(random.choice(Float::all(format).collect::<Vec<_>>()).unwrap()));
        let modes = [(); 2].map(|()| terms.constant(RoundingMode::ALL[random.usize(..7) % 5]));
        for _ in 0..7 {
            let [x, y, z] = [(); 3].map(|()| made[random.usize(..made.len())]);
            let mode = modes[usize::from(random.u8(..4) == 0)];
            made.push(match random.u8(..12) {
                0 => terms.build(Op::FpFma, &[mode, x, y, z]),
                1 => {
                    terms.build([Op::FpSqrt, Op::FpRoundToIntegral][random.usize(..2)], &[mode, x])
                }
                2 => {
                    let other = Format::new(random.u32(2..5), random.u32(2..6)).unwrap();
                    let [x, y] = [x, y].map(|it| terms.build(Op::FpFromFloat(other), &[mode, it]));
                    let result =
                        terms.build([Op::FpAdd, Op::FpMul][random.usize(..2)], &[mode, x, y]);
                    terms.build(Op::FpFromFloat(format), &[mode, result])
                }
                kind => terms.build(
                    [Op::FpAdd, Op::FpSub, Op::FpMul, Op::FpSub, Op::FpDiv][usize::from(kind % 5)],
                    &[mode, x, y],
                ),
            });
        }
        count += check(terms).len();
    }
    assert!(count > 4000);
}
