//! Puts a model's values into a term, so that what the evaluator cannot compute becomes a question
//! without free symbols, which a solver can answer.

use fpria_ast::{Evaluator, Model, Op, Sort, Term, TermMap, Terms, Value};
use rustc_hash::{FxHashMap, FxHashSet};

const MAX_LISTED: u64 = 256;

/// Closes terms of one pool under one model. It remembers what it has done.
pub struct Closer<'a> {
    model: &'a Model,
    values: Evaluator<'a>,
    images: TermMap<Term>,
    /// The elements of each declared sort, once they are needed.
    universes: Option<FxHashMap<Sort, u32>>,
    /// Whether to state the model's unspecified results and universes, which SMT-LIB cannot print.
    is_exact: bool,
}

impl<'a> Closer<'a> {
    /// A closer that has done nothing yet.
    pub fn new(model: &'a Model) -> Self {
        let values = Evaluator::new(model);
        Self { model, values, images: TermMap::default(), universes: None, is_exact: true }
    }

    /// A term that has the same value in every model as `root` has in this one. Only a recursive
    /// function may be left in it.
    pub fn close(&mut self, terms: &mut Terms, root: Term) -> Term {
        let (mut pending, mut entered) = (vec![(root, false)], FxHashSet::default());
        while let Some((term, is_ready)) = pending.pop() {
            let definition = self.model.definition(term);
            let image = match definition {
                _ if self.images.contains_key(&term) => continue,
                Some(definition) if is_ready => self.image(definition),
                None if is_ready => self.rebuild(terms, term),
                // A definition that leads back here keeps its name.
                Some(_) if !entered.insert(term) => continue,
                _ => match self.known_value(terms, term) {
                    Some(value) => terms.constant(value),
                    None => {
                        pending.push((term, true));
                        let parts = terms.arguments(term).iter().copied().chain(definition);
                        pending.extend(parts.map(|part| (part, false)));
                        continue;
                    }
                },
            };
            self.images.insert(term, image);
        }
        self.image(root)
    }

    fn image(&self, term: Term) -> Term {
        *self.images.get(&term).unwrap_or(&term)
    }

    fn known_value(&mut self, terms: &Terms, term: Term) -> Option<Value> {
        let is_small = terms.sort(term).is_scalar() || terms.op(term) == Op::Variable;
        (is_small && !terms.is_open(term)).then(|| self.values.value(terms, term).ok())?
    }

    fn rebuild(&mut self, terms: &mut Terms, term: Term) -> Term {
        let plain = terms.rebuild(term, |each| self.image(each));
        let (op, mut arguments) = (terms.op(plain), terms.arguments(plain).to_vec());
        match op {
            _ if op != terms.op(term) => plain,
            Op::Lambda => tabulated(terms, plain).unwrap_or(plain),
            _ if !self.is_exact => plain,
            Op::Forall | Op::Exists => self.within_universes(terms, plain),
            Op::Field(constructor, _) => {
                let is_defined = terms.build(Op::Test(constructor), &arguments);
                let choice = self.choice(terms, plain);
                terms.build(Op::Ite, &[is_defined, plain, choice])
            }
            _ if op.partial_arity() == Some(arguments.len()) => {
                arguments.push(self.choice(terms, plain));
                terms.build(op, &arguments)
            }
            _ => plain,
        }
    }

    /// The result of `term` wherever the standard leaves it open.
    fn choice(&self, terms: &mut Terms, term: Term) -> Term {
        let (op, arguments) = (terms.op(term), terms.arguments(term).to_vec());
        let sorts: Vec<Sort> = arguments.iter().map(|&each| terms.sort(each)).collect();
        let chosen = self
            .model
            .choices()
            .filter(|it| it.0 == op && it.1.iter().map(Value::sort).eq(sorts.clone()));
        let default = terms.constant(Model::default_result(terms, term));
        terms.case_split(&arguments, chosen.map(|it| (it.1, it.2)), default)
    }

    /// Restricts the variables of declared sorts to the elements that the model uses.
    fn within_universes(&mut self, terms: &mut Terms, quantifier: Term) -> Term {
        let (variables, body) = terms.binding(quantifier);
        let (variables, mut members) = (variables.to_vec(), Vec::new());
        for &variable in &variables {
            let sort @ Sort::Compound(compound) = terms.sort(variable) else { continue };
            let universes = self.universes.get_or_insert_with(|| universes(terms, self.model));
            let Some(&size) = universes.get(&sort) else { continue };
            let is = |number| {
                let element = terms.constant(Value::Element(compound, number));
                terms.build(Op::Eq, &[variable, element])
            };
            let cases: Vec<Term> = (0..size).map(is).collect();
            members.push(terms.build(Op::Or, &cases));
        }
        let inside = terms.build(Op::And, &members);
        let restricted = match terms.op(quantifier) {
            Op::Forall => crate::implication(terms, inside, body),
            _ => terms.build(Op::And, &[inside, body]),
        };
        terms.build(terms.op(quantifier), &[variables, vec![restricted]].concat())
    }
}

/// How many elements each declared sort needs. The evaluator compares arrays as if there were no
/// end of them, so with such arrays no sort is given a size.
fn universes(terms: &Terms, model: &Model) -> FxHashMap<Sort, u32> {
    let sorts: FxHashSet<Sort> = terms.iter().map(|term| terms.sort(term)).collect();
    if sorts.iter().any(|sort| sort.has_elastic_index()) {
        return FxHashMap::default();
    }
    let declared = sorts.into_iter().filter(|sort| sort.declared_name().is_some());
    let mut sizes: FxHashMap<Sort, u32> = declared.map(|sort| (sort, 1)).collect();
    let chosen = model.choices().flat_map(|it| it.1.iter().chain([it.2]));
    let constants = terms.iter().filter_map(|term| terms.value(term));
    let mut pending: Vec<&Value> =
        model.iter().map(|it| it.1).chain(chosen).chain(constants).collect();
    while let Some(value) = pending.pop() {
        match value {
            Value::Element(_, number) => drop(
                sizes
                    .entry(value.sort())
                    .and_modify(|it| *it = (*it).max(number.saturating_add(1))),
            ),
            Value::Data(data) => pending.extend(data.fields()),
            Value::Table(table) => {
                pending.push(table.default());
                pending
                    .extend(table.exceptions().flat_map(|(key, value)| key.iter().chain([value])));
            }
            _ => {}
        }
    }
    sizes
}

/// An array as stores over a constant one, if its index has few values or is only ever compared
/// with closed terms.
fn tabulated(terms: &mut Terms, lambda: Term) -> Option<Term> {
    let (sort @ Sort::Compound(compound), (&[index], body)) =
        (terms.sort(lambda), terms.binding(lambda))
    else {
        return None;
    };
    let (index_sort, element_sort) = sort.array_parts().filter(|_| !terms.is_open(lambda))?;
    let stores = |terms: &mut Terms, default: Term, keys: Vec<Term>| {
        let base = terms.build(Op::ConstArray(compound), &[default]);
        keys.into_iter().fold(base, |array, key| {
            let element = terms.instance(lambda, &[key]);
            terms.build(Op::Store, &[array, key, element])
        })
    };
    if let Some(all) = index_sort.all_values(MAX_LISTED) {
        let keys = all.into_iter().map(|key| terms.constant(key)).collect();
        let default = terms.constant(Value::default_of(element_sort));
        return Some(stores(terms, default, keys));
    } else if body == index {
        return None;
    }
    let (mut keys, mut elsewhere) = (Vec::new(), TermMap::default());
    for term in terms.open_terms(body) {
        let arguments = terms.arguments(term);
        let image = if arguments.contains(&index) {
            let key = arguments.iter().find(|&&each| !terms.is_open(each));
            keys.push(*key.filter(|_| terms.op(term) == Op::Eq)?);
            terms.constant(false)
        } else {
            terms.rebuild(term, |each| *elsewhere.get(&each).unwrap_or(&each))
        };
        elsewhere.insert(term, image);
    }
    Some(stores(terms, *elsewhere.get(&body).unwrap_or(&body), keys))
}

/// The same model of these variables alone, with a value in place of each definition that has one.
/// The other definitions no longer mention any variable, unless they are recursive.
pub fn settle_definitions(terms: &mut Terms, model: &Model, variables: &[Term]) -> Model {
    let (mut settled, mut closer) =
        (Model::default(), Closer { is_exact: false, ..Closer::new(model) });
    for &variable in
        variables.iter().filter(|&&it| model.get(it).is_some() || model.definition(it).is_some())
    {
        if let Ok(value) = closer.values.value(terms, variable) {
            settled.set(variable, value);
            continue;
        }
        let closed = closer.close(terms, variable);
        match closer.values.value(terms, closed) {
            Ok(value) => settled.set(variable, value),
            Err(_) => settled.define(variable, closed),
        }
    }
    model.choices().for_each(|(op, key, result)| settled.choose(op, key.into(), result.clone()));
    settled
}
