//! The models of the formula that the models of a problem give.

use crate::relational::powers::{last_place, lowest_bit};
use crate::relational::{Meaning, RelationalEncoding};
use crate::{Expr, modes};
use fpria_ast::{Model, Op, Term, TermMap, Value};
use fpria_float::{Float, RoundingMode, power_of_two};
use fpria_precision::embed;
use num_rational::BigRational;
use num_traits::{FromPrimitive, Signed, ToPrimitive, Zero};

/// Each assignment that satisfies the problem, with its model of the formula.
pub fn models(encoding: &RelationalEncoding) -> Vec<(Model, Model)> {
    let (problem, mut all) = (encoding.problem, vec![Model::default()]);
    for variable in problem.variables() {
        let domain = match problem.terms.name(variable) {
            Some("anyway") => vec![true.into()],
            Some("x" | "y" | "i" | "j" | "m") => {
                problem.terms.sort(variable).all_values(1 << 12).unwrap()
            }
            // An unspecified result.
            _ => vec![Value::default_of(problem.terms.sort(variable))],
        };
        let with = |model: &Model, value: &Value| {
            model.iter().map(|it| (it.0, it.1.clone())).chain([(variable, value.clone())]).collect()
        };
        all = all.iter().flat_map(|model| domain.iter().map(|value| with(model, value))).collect();
    }
    let model = |inputs: Model| {
        let values = inputs.evaluate_all(&problem.terms, &problem.assertions).unwrap();
        let is_model = problem.assertions.iter().all(|it| values[it] == true.into());
        is_model.then(|| (inputs, model(encoding, &values)))
    };
    all.into_iter().filter_map(model).collect()
}

fn model(encoding: &RelationalEncoding, values: &TermMap<Value>) -> Model {
    let (terms, mut model) = (&encoding.problem.terms, Model::default());
    for (term, code) in encoding.others.iter().filter(|it| terms.op(*it.0) == Op::Variable) {
        if let Some(mode) = values[term].as_mode() {
            model.set(code.term(), modes::encode(encoding.formula, mode).value().unwrap().into());
        }
    }
    for &(unknown, term, meaning) in encoding.meanings.borrow().iter() {
        let value = value_of(encoding, values, &model, term, meaning);
        model.set(unknown.term(), value);
    }
    model
}

fn value_of(
    encoding: &RelationalEncoding,
    values: &TermMap<Value>,
    model: &Model,
    term: Term,
    meaning: Meaning,
) -> Value {
    let real = |it: Expr| {
        model.evaluate(&encoding.formula.terms(), it.term()).unwrap().to_rational().unwrap()
    };
    let mode = || values[&encoding.problem.terms.arguments(term)[0]].as_mode().unwrap();
    let rounded = |exact: &BigRational| {
        embed(&Float::from_rational(encoding.facts(term).format, mode(), exact))
    };
    let float = values[&term].as_float();
    match meaning {
        Meaning::Value => match float {
            Some(nan) if nan.is_nan() => embed(&encoding.facts(term).range.numbers.unwrap().0),
            Some(float) => embed(float),
            None => values[&term].to_rational().unwrap(),
        }
        .into(),
        Meaning::Whole | Meaning::Holds => values[&term].clone(),
        Meaning::IsNan => float.unwrap().is_nan().into(),
        Meaning::IsNegative => float.unwrap().is_negative().into(),
        Meaning::RoundsDown => (mode() == RoundingMode::TowardNegative).into(),
        Meaning::Rounded(exact) => rounded(&real(exact)).into(),
        Meaning::Error(exact) => (rounded(&real(exact)) - real(exact)).into(),
        Meaning::Product(product) => real(product).into(),
        Meaning::Quotient(_, y) if real(y).is_zero() => BigRational::zero().into(),
        Meaning::Quotient(x, y) => (real(x) / real(y)).into(),
        Meaning::Root(x) if real(x).is_negative() => BigRational::zero().into(),
        // No tiny format can tell this from the root.
        Meaning::Root(x) => BigRational::from_f64(real(x).to_f64().unwrap().sqrt()).unwrap().into(),
        Meaning::Floor(x) => real(x).floor().into(),
        Meaning::Ulp(x, format) => power_of_two(last_place(&real(x), format)).into(),
        Meaning::LowestBit(x) if real(x).is_zero() => {
            real(encoding.places.as_ref().unwrap().beyond).into()
        }
        Meaning::LowestBit(x) => power_of_two(lowest_bit(&real(x))).into(),
    }
}
