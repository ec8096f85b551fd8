//! Puts arrays, functions and records together again from a candidate, and finds what it breaks.

use super::{Structures, is_structured};
use crate::congruence::{self, Clash};
use crate::elements::nth;
use fpria_ast::{Evaluator, Model, Op, Sort, Term, TermMap, Terms, Value, operate};
use rustc_hash::{FxHashMap, FxHashSet};

/// What a candidate says that its values may not bear out.
pub struct Claims {
    clashes: Vec<Clash>,
    equalities: Vec<Option<bool>>,
}

impl Claims {
    /// Those that are about these terms.
    pub fn among(&self, structures: &Structures, relevant: &FxHashSet<Term>) -> Self {
        let clashes =
            self.clashes.iter().filter(|clash| clash.iter().all(|it| relevant.contains(&it.1)));
        let equalities = self.equalities.iter().zip(&structures.equalities.open);
        let equalities = equalities.map(|(claim, it)| claim.filter(|_| relevant.contains(&it[2])));
        Self { clashes: clashes.cloned().collect(), equalities: equalities.collect() }
    }
}

impl Structures {
    /// Gives the structured variables their values.
    pub fn rebuild(&self, terms: &Terms, model: &mut Model, relevant: &FxHashSet<Term>) -> Claims {
        let mut wholes: Vec<Term> = self.parts.keys().copied().collect();
        wholes.sort_unstable();
        let keys = wholes.iter().flat_map(|it| &self.parts[it].reads).flat_map(|read| &read.0);
        let keys: Vec<Term> = keys.copied().collect();
        self.spread(terms, &keys, model);
        let mut claims = Claims { clashes: Vec::new(), equalities: self.claimed(model) };

        let mut known = TermMap::default();
        let mut pending: Vec<(Term, bool)> = wholes.into_iter().map(|it| (it, false)).collect();
        while let Some((term, is_ready)) = pending.pop().filter(|_| !terms.is_stopped()) {
            if known.contains_key(&term) {
                continue;
            }
            let parts = self.parts.get(&term);
            if !is_ready {
                pending.push((term, true));
                let needed = terms.arguments(term).iter().filter(|_| terms.op(term) != Op::Lambda);
                pending.extend(
                    needed
                        .copied()
                        .chain(parts.into_iter().flat_map(|it| it.terms()))
                        .map(|it| (it, false)),
                );
                continue;
            }
            let value = match parts {
                Some(_) => self.assemble(terms, term, &known, relevant, &mut claims.clashes),
                None => model.evaluate_step(terms, term, &known).ok(),
            };
            let value = value.unwrap_or_else(|| Value::default_of(terms.sort(term)));
            if parts.is_some() {
                model.set(term, value.clone());
            }
            known.insert(term, value);
        }
        if !claims.clashes.is_empty() {
            claims.clashes.extend(self.consequences(terms, model));
        }
        self.choose_selections(terms, model, &mut claims.clashes);
        claims
    }

    /// What the candidate says of each open equality.
    fn claimed(&self, model: &Model) -> Vec<Option<bool>> {
        self.equalities.open.iter().map(|equality| model.get(equality[2])?.as_bool()).collect()
    }

    /// Gives different values to the variables in arguments that no assertion mentions, so that
    /// their applications do not clash for no reason.
    fn spread(&self, terms: &Terms, keys: &[Term], model: &mut Model) {
        let below = terms.reachable(keys);
        let value = |&term: &Term| terms.value(term).or(model.get(term)).cloned();
        let taken: FxHashSet<Value> = below.iter().filter_map(value).collect();
        let mut counters = FxHashMap::default();
        for variable in below.into_iter().filter(|&each| terms.op(each) == Op::Variable) {
            let sort = terms.sort(variable);
            if model.get(variable).is_none() && !is_structured(sort) {
                let numbers = counters
                    .entry(sort)
                    .or_insert(0..)
                    .take(taken.len().min(sort.cardinality().min(1 << 20) as usize) + 1);
                let unused = numbers.map(|number| nth(sort, number)).find(|it| !taken.contains(it));
                model.set(variable, unused.unwrap_or_else(|| Value::default_of(sort)));
            }
        }
    }

    fn assemble(
        &self,
        terms: &Terms,
        whole: Term,
        known: &TermMap<Value>,
        relevant: &FxHashSet<Term>,
        clashes: &mut Vec<Clash>,
    ) -> Option<Value> {
        let (parts, sort @ Sort::Compound(compound)) = (&self.parts[&whole], terms.sort(whole))
        else {
            return None;
        };
        let Some((indices, result)) = sort.signature() else {
            let last = sort.constructors().len() as u32 - 1;
            let made = match parts.tag.map(|tag| &known[&tag]) {
                Some(Value::BitVec(tag)) => {
                    u32::try_from(tag.bits()).map_or(last, |it| it.min(last))
                }
                _ => parts.fields.first()?.0,
            };
            let sorts = sort.constructors()[made as usize].fields.iter();
            let mut fields: Vec<Value> = sorts.map(|field| Value::default_of(field.1)).collect();
            for (_, place, field) in parts.fields.iter().filter(|field| field.0 == made) {
                fields[*place as usize] = known[field].clone();
            }
            return operate(Op::Construct(compound, made), &fields.iter().collect::<Vec<_>>()).ok();
        };
        let is_elsewhere = |(key, sort): (&Term, &Sort)| {
            self.equalities.elsewhere.get(sort).is_some_and(|it| it.0 == *key)
        };
        let default = parts.reads.iter().find(|read| read.0.iter().zip(indices).any(is_elsewhere));
        let default =
            default.map_or_else(|| Value::default_of(result), |read| known[&read.1].clone());
        let (mut table, mut owners) =
            (fpria_ast::Table::new(compound, default), FxHashMap::default());
        // A result that no assertion relies on yields to the others.
        let (firm, loose): (Vec<_>, Vec<_>) =
            parts.reads.iter().partition(|read| relevant.contains(&read.1));
        for read in firm.into_iter().chain(loose) {
            let key: Vec<Value> = read.0.iter().map(|each| known[each].clone()).collect();
            match owners.insert(key.clone(), read) {
                None => table.set(key, known[&read.1].clone()),
                Some(earlier) if known[&earlier.1] != known[&read.1] => {
                    clashes.push([earlier.clone(), read.clone()])
                }
                Some(_) => {}
            }
        }
        Some(Value::Table(table))
    }

    /// Keeps what each selector gives for a value of another constructor.
    fn choose_selections(&self, terms: &Terms, model: &mut Model, clashes: &mut Vec<Clash>) {
        let (mut values, mut chosen) = (Evaluator::new(model), FxHashMap::default());
        for &(op, whole, result) in &self.selections {
            let (Ok(key), Ok(value)) = (values.value(terms, whole), values.value(terms, result))
            else {
                continue;
            };
            if operate(op, &[&key]).is_err() {
                let first = chosen.entry((op, key)).or_insert((value.clone(), whole, result));
                if first.0 != value {
                    clashes.push([(vec![first.1], first.2), (vec![whole], result)]);
                }
            }
        }
        chosen.into_iter().for_each(|((op, key), first)| model.choose(op, vec![key], first.0));
    }

    /// The lemmas that the rebuilt model breaks.
    pub fn lemmas(&mut self, terms: &mut Terms, model: &Model, claims: &Claims) -> Vec<Term> {
        let congruence =
            |[own, other]: &Clash| congruence::lemma(terms, (&own.0, own.1), (&other.0, other.1));
        let mut lemmas: Vec<Term> = claims.clashes.iter().map(congruence).collect();
        lemmas.extend(self.likely_next(terms, &claims.clashes));
        let mut values = Evaluator::new(model);
        lemmas.extend(self.catch_up(terms, &mut values));
        lemmas.extend(self.explain_equalities(terms, &mut values, &claims.equalities));
        [lemmas, self.take_pending()].concat()
    }

    /// The lemmas that the rebuilt model breaks by taking the other equalities for false.
    pub fn unclaimed_lemmas(&mut self, terms: &mut Terms, model: &Model) -> Vec<Term> {
        let claims = self.claimed(model).into_iter().map(|it| it.is_none().then_some(false));
        let claims: Vec<_> = claims.collect();
        let lemmas = self.explain_equalities(terms, &mut Evaluator::new(model), &claims);
        [lemmas, self.take_pending()].concat()
    }
}

impl super::Parts {
    pub(super) fn terms(&self) -> impl Iterator<Item = Term> {
        let reads = self.reads.iter().flat_map(|(key, result)| key.iter().chain([result]));
        reads.copied().chain(self.tag).chain(self.fields.iter().map(|field| field.2))
    }
}
