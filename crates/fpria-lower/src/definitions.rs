//! Substitutes what the assertions define: `x = term`, and `forall x. f(x) = body`.

use crate::recursion;
use crate::toolbox::merged;
use fpria_ast::{Model, Op, Sort, Term, TermMap, Terms, Value, dependency_order};
use rustc_hash::FxHashSet;

/// A function that other definitions make larger than this is not put in place of its calls.
const MAX_INLINED: usize = 10_000;

#[derive(Default)]
pub struct Definitions {
    /// What each defined variable stands for, without any other that is substituted.
    meanings: Vec<(Term, Term)>,
    /// The conjuncts that any model with these meanings satisfies, and that no check could confirm.
    self_evident: FxHashSet<Term>,
    /// Functions that are large, or defined by a recursion that ends. They stay in the formulas.
    by_name: Vec<(Term, Term)>,
}

impl Definitions {
    /// Finds the definitions, and returns the other conjuncts with them substituted.
    pub fn substitute(&mut self, terms: &mut Terms, conjuncts: &[Term]) -> Vec<Term> {
        let (mut found, mut sources) = (TermMap::default(), Vec::new());
        // Two names for one thing wait, since either may have a meaning of its own.
        let is_alias =
            |it: &&Term| terms.arguments(**it).iter().all(|&it| terms.op(it) == Op::Variable);
        let (aliases, others): (Vec<Term>, Vec<Term>) = conjuncts.iter().partition(is_alias);
        for conjunct in others.into_iter().chain(aliases) {
            if let Some((variable, meaning)) = definition(terms, conjunct, &found) {
                found.insert(variable, meaning);
                sources.push((conjunct, variable, meaning));
            }
        }
        let roots: Vec<Term> =
            sources.iter().flat_map(|it| [it.1, it.2]).chain(conjuncts.to_vec()).collect();
        let (mut images, mut binders) = (TermMap::default(), Binders::default());
        for term in dependency_order(terms, &roots, &mut found) {
            let image = match found.get(&term) {
                _ if terms.is_stopped() => return Vec::new(),
                Some(&written) if binders.allow(terms, written, images[&written]) => {
                    images[&written]
                }
                Some(_) => {
                    found.remove(&term);
                    term
                }
                None => terms.rebuild(term, |each| images[&each]),
            };
            images.insert(term, image);
        }
        if terms.is_stopped() {
            return Vec::new();
        }
        let (mut used, mut circular) = (FxHashSet::default(), Vec::new());
        let is_opaque =
            |term: Term| terms.op(term).is_binder() || matches!(terms.op(term), Op::Other(_));
        let has_only_values =
            !terms.reachable(&Vec::from_iter(found.values().copied())).into_iter().any(is_opaque);
        for (conjunct, variable, written) in sources {
            let (meaning, is_function) = (images[&written], terms.op(conjunct) == Op::Forall);
            if found.contains_key(&variable) {
                used.insert(conjunct);
                // As written, both sides of the equation are one table or real, and compare at once.
                let is_kept = (has_only_values && terms.op(written) == Op::Store)
                    || terms.may_be_irrational(meaning);
                self.meanings.push((variable, if is_kept { written } else { meaning }));
                let is_binder = |&term: &Term| terms.op(term).is_binder();
                let is_opaque = match is_function {
                    true => terms.reachable(&[terms.binding(meaning).1]).iter().any(is_binder),
                    false => is_binder(&meaning),
                };
                self.self_evident.extend(is_opaque.then_some(conjunct));
            } else if is_function {
                circular.push((conjunct, variable, meaning));
            }
        }
        self.accept_recursions(terms, circular);
        conjuncts.iter().filter(|each| !used.contains(each)).map(|each| images[each]).collect()
    }

    /// Accepts each function that ends by itself, and calls no other that is still in doubt.
    fn accept_recursions(&mut self, terms: &Terms, mut circular: Vec<(Term, Term, Term)>) {
        while let Some(place) = circular.iter().position(|&(_, function, lambda)| {
            if terms.is_stopped() {
                return false;
            }
            let below = terms.reachable(&[lambda]);
            circular
                .iter()
                .all(|other| other.1 == function || below.binary_search(&other.1).is_err())
                && recursion::ends(terms, function, lambda)
        }) {
            let (conjunct, function, lambda) = circular.remove(place);
            self.self_evident.insert(conjunct);
            self.by_name.push((function, lambda));
        }
    }

    /// The model, with the meaning of each defined variable.
    pub fn complete(&self, mut model: Model) -> Model {
        self.meanings.iter().for_each(|it| model.define(it.0, it.1));
        self.by_name.iter().for_each(|it| model.define_by_name(it.0, it.1));
        model
    }

    pub fn is_self_evident(&self, conjunct: Term) -> bool {
        self.self_evident.contains(&conjunct)
    }
}

/// By term, whether it has a lambda and whether it has a quantifier.
#[derive(Default)]
struct Binders(Vec<[bool; 2]>);

impl Binders {
    /// Whether a variable may be replaced by `meaning`, which is `written` after substitution.
    fn allow(&mut self, terms: &Terms, written: Term, meaning: Term) -> bool {
        for term in terms.iter_from(self.0.len()) {
            let op = terms.op(term);
            let own = [op == Op::Lambda, matches!(op, Op::Forall | Op::Exists)];
            let below = terms.arguments(term).iter().map(|each| self.0[each.index()]);
            self.0.push(below.fold(own, |it, next| [it[0] | next[0], it[1] | next[1]]));
        }
        let (sort, [has_lambda, has_quantifier]) = (terms.sort(meaning), self.0[meaning.index()]);
        if sort.signature().is_some() && sort.array_parts().is_none() {
            let size = |lambda: Term| terms.open_terms(terms.binding(lambda).1).len();
            return terms.is_stopped() || size(meaning) <= MAX_INLINED.max(2 * size(written));
        }
        // A constant must get a value, which a binder would keep the evaluator from giving.
        !(has_quantifier || (has_lambda && sort.is_scalar()))
    }
}

fn definition(terms: &mut Terms, conjunct: Term, taken: &TermMap<Term>) -> Option<(Term, Term)> {
    let is_free =
        |terms: &Terms, it: Term| terms.op(it) == Op::Variable && !taken.contains_key(&it);
    if let (Op::Eq, &[left, right]) = (terms.op(conjunct), terms.arguments(conjunct)) {
        let sides = [(left.max(right), left.min(right)), (left.min(right), left.max(right))];
        return sides.into_iter().find(|side| is_free(terms, side.0));
    }
    let universal = (terms.op(conjunct) == Op::Forall).then(|| merged(terms, conjunct))?;
    let (variables, body) = terms.binding(universal);
    let variables = variables.to_vec();
    // The call must take each variable exactly once.
    let is_call = |&term: &Term| match (terms.op(term), terms.arguments(term)) {
        (Op::Apply, [function, arguments @ ..]) => {
            is_free(terms, *function)
                && arguments.len() == variables.len()
                && variables.iter().all(|each| arguments.contains(each))
        }
        _ => false,
    };
    let calls: Vec<Term> = terms.open_terms(body).into_iter().filter(is_call).collect();
    calls.into_iter().find_map(|call| {
        let (value, mut parts) = (solve_for(terms, call, body, 0)?, terms.arguments(call).to_vec());
        let function = parts.remove(0);
        Some((function, terms.function_of(&parts, value)))
    })
}

/// The term that `call` must equal for `formula` to hold, if that is all the formula says.
fn solve_for(terms: &mut Terms, call: Term, formula: Term, depth: u32) -> Option<Term> {
    const MAX_DEPTH: u32 = 8;
    let is_true = |term: Term| terms.value(term) == Some(&Value::Bool(true));
    let is_call = |term: Term| match (terms.op(term), terms.arguments(term)) {
        (Op::Eq, &[left, right]) => left == call && is_true(right),
        _ => term == call,
    };
    match (terms.op(formula), terms.arguments(formula)) {
        _ if formula == call => Some(terms.constant(true)),
        (Op::Not, &[only]) if only == call => Some(terms.constant(false)),
        (Op::Eq, &[left, right]) if is_call(left) => Some(right),
        (Op::Eq, &[left, right]) if is_call(right) => Some(left),
        (Op::Ite, &[condition, then, otherwise])
            if depth < MAX_DEPTH && terms.sort(then) == Sort::Bool =>
        {
            let then = solve_for(terms, call, then, depth + 1)?;
            let otherwise = solve_for(terms, call, otherwise, depth + 1)?;
            Some(terms.build(Op::Ite, &[condition, then, otherwise]))
        }
        _ => None,
    }
}
