use super::respell;
use crate::fuzz::Case;
use fastrand::Rng;
use fpria_ast::{Model, Op, Term, Value};

#[test]
fn a_seed_fixes_the_spelling() {
    let script = "(declare-const x Float32) (assert (fp.lt (fp.mul RNE x (fp.add RTP x x)) x))";
    let spellings = Vec::from_iter((0..20).map(|seed| respell(script, seed).unwrap()));
    assert_eq!(spellings[3], respell(script, 3).unwrap());
    assert!(std::collections::HashSet::<&String>::from_iter(&spellings).len() > 15);
}

/// At a point of the old variables, any choices with the guards on and the steps at their meanings.
fn holds_at(script: &str, point: &dyn Fn(&str) -> Option<Value>, random: &mut Rng) -> bool {
    let (terms, assertions) = super::read(script).unwrap();
    let mut model = Model::default();
    for term in terms.iter() {
        match (terms.name(term), terms.op(term), terms.arguments(term)) {
            (Some(name), ..) if name.starts_with("guard") => model.set(term, true.into()),
            (Some(name), ..) if name.starts_with("if_") => {
                let is_forced = script.contains(&format!(" {name}) guard"));
                model.set(term, (is_forced || random.bool()).into());
            }
            (Some(name), ..) => point(name).into_iter().for_each(|value| model.set(term, value)),
            (_, Op::Eq, &[name, meaning])
                if terms.name(name).is_some() && model.get(name).is_none() =>
            {
                model.set(name, model.evaluate(&terms, meaning).unwrap());
            }
            _ => {}
        }
    }
    model.satisfies(&terms, &assertions)
}

#[test]
fn a_respelling_holds_just_where_the_script_does() {
    let mut counts = [0, 0];
    for seed in 0..1500 {
        let (mut random, case) =
            (Rng::with_seed(seed), Case::generate(Rng::with_seed(seed), seed % 2 == 0));
        let (script, (terms, _)) = (case.script(), super::read(&case.script()).unwrap());
        let original =
            |it: Term| case.terms.iter().find(|&own| case.terms.name(own) == terms.name(it));
        let point = |name: &str| {
            let variable = terms
                .iter()
                .find(|it| name == format!("t{}", it.index()) && terms.name(*it).is_some())?;
            case.planted.get(original(variable)?).cloned()
        };
        let holds = case.planted.satisfies(&case.terms, &case.assertions);
        let respelt = respell(&script, seed).unwrap();
        assert_eq!(holds_at(&respelt, &point, &mut random), holds, "{script}\n{respelt}");
        counts[usize::from(holds)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 300), "{counts:?}");
}
