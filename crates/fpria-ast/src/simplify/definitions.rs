//! Finds assertions that define a variable, and substitutes them.

use crate::terms::Arguments;
use crate::{Class, Op, Term, TermMap, Terms, Value};
use rustc_hash::FxHashSet;

fn is_nonzero_constant(terms: &Terms, term: Term) -> bool {
    terms.value(term).and_then(Value::as_float).is_some_and(|value| !value.is_zero())
}

/// Whether the sign of a zero argument can change more than the sign of a zero result.
pub fn observes_zero_sign(terms: &Terms, term: Term) -> bool {
    match (terms.op(term), terms.arguments(term)) {
        (Op::FpIs(Class::Negative | Class::Positive) | Op::FpToBits, _) => true,
        (Op::FpDiv, &[_, _, divisor]) => !is_nonzero_constant(terms, divisor),
        (Op::Eq, sides) => {
            terms.sort(sides[0]).format().is_some()
                && !sides.iter().any(|&side| is_nonzero_constant(terms, side))
        }
        _ => false,
    }
}

/// The other addend, if `term` adds a zero.
fn beside_zero(terms: &Terms, term: Term) -> Option<Term> {
    let (Op::FpAdd, &[_, left, right]) = (terms.op(term), terms.arguments(term)) else {
        return None;
    };
    let is_zero =
        |addend| terms.value(addend).and_then(Value::as_float).is_some_and(|value| value.is_zero());
    [(left, right), (right, left)]
        .into_iter()
        .find(|&(addend, _)| is_zero(addend))
        .map(|(_, other)| other)
}

fn are_zeros_alike(terms: &Terms, among: &[Term]) -> bool {
    !among.iter().any(|&term| observes_zero_sign(terms, term))
}

/// Replacements for the sums with a zero, if the conjuncts cannot tell the difference. Other terms
/// can, since adding +0 turns -0 into +0, so these must not be substituted anywhere else.
pub fn idle_sums(terms: &Terms, conjuncts: &[Term]) -> TermMap<Term> {
    let below = terms.reachable(conjuncts);
    let sums = below.iter().filter_map(|&sum| Some((sum, beside_zero(terms, sum)?)));
    if are_zeros_alike(terms, &below) { sums.collect() } else { TermMap::default() }
}

/// The float that a comparison with a constant keeps away from zero.
fn kept_from_zero(terms: &Terms, formula: Term) -> Option<Term> {
    let (Op::FpLeq | Op::FpLt, &[small, large]) = (terms.op(formula), terms.arguments(formula))
    else {
        return None;
    };
    let sign = |it: Term| {
        terms.value(it)?.as_float().filter(|it| !it.is_zero()).map(|it| it.is_positive())
    };
    (sign(small) == Some(true)).then_some(large).or((sign(large) == Some(false)).then_some(small))
}

/// One definition for each variable that has any. They may form cycles.
pub fn find(terms: &mut Terms, conjuncts: &[Term]) -> TermMap<Term> {
    // `fp.eq` identifies the two zeros, so it only defines where nothing can tell them apart.
    let zeros_are_alike = conjuncts.iter().any(|&each| terms.op(each) == Op::FpEq)
        && are_zeros_alike(terms, &terms.reachable(conjuncts));
    let nonzero =
        FxHashSet::from_iter(conjuncts.iter().filter_map(|&it| kept_from_zero(terms, it)));
    let mut definitions = TermMap::default();
    for &conjunct in conjuncts {
        let sides = match (terms.op(conjunct), terms.arguments(conjunct)) {
            (Op::Variable, _) => [conjunct, terms.constant(true)],
            (Op::Not, &[negated]) => [negated, terms.constant(false)],
            (Op::Eq, &[left, right]) => [right, left],
            (Op::FpEq, &[left, right])
                if zeros_are_alike
                    || [left, right]
                        .iter()
                        .any(|it| is_nonzero_constant(terms, *it) || nonzero.contains(it)) =>
            {
                [right, left]
            }
            _ => continue,
        };
        let is_free =
            |side: Term| terms.op(side) == Op::Variable && !definitions.contains_key(&side);
        if let Some(side) = sides.iter().position(|&side| is_free(side)) {
            definitions.insert(sides[side], sides[1 - side]);
        }
    }
    definitions
}

/// Rebuilds the roots in a new pool with each defined variable replaced, and returns what became of
/// every term.
pub fn substitute(
    source: &Terms,
    roots: &[Term],
    mut definitions: TermMap<Term>,
    stop: &dyn Fn() -> bool,
) -> Option<(Terms, TermMap<Term>)> {
    let (mut target, mut images) = (source.sibling(), TermMap::default());
    for (step, term) in dependency_order(source, roots, &mut definitions).into_iter().enumerate() {
        if source.is_stopped() || (step % 4096 == 4095 && stop()) {
            return None;
        }
        let image = match definitions.get(&term) {
            Some(definition) => images[definition],
            None => target.import_leaf(source, term).unwrap_or_else(|| {
                let arguments: Arguments =
                    source.arguments(term).iter().map(|each| images[each]).collect();
                target.rewrite(source.op(term), &arguments, source.sort(term))
            }),
        };
        images.insert(term, image);
    }
    Some((target, images))
}

/// The terms below the roots, each after its arguments, and each defined variable after its
/// definition. A definition that would lead back to its own variable is removed.
pub fn dependency_order(
    terms: &Terms,
    roots: &[Term],
    definitions: &mut TermMap<Term>,
) -> Vec<Term> {
    #[derive(Clone, Copy, PartialEq)]
    enum State {
        New,
        OnPath,
        Done,
    }
    let (mut order, mut states) = (Vec::new(), vec![State::New; terms.len()]);
    for &root in roots {
        // A depth-first path: each term, with the number of its dependencies that are done.
        let mut path = Vec::from_iter((states[root.index()] == State::New).then_some((root, 0)));
        while let Some((term, done)) = path.pop() {
            states[term.index()] = State::OnPath;
            let definition = definitions.get(&term).map(std::slice::from_ref);
            let Some(&next) = definition.unwrap_or(terms.arguments(term)).get(done) else {
                states[term.index()] = State::Done;
                order.push(term);
                continue;
            };
            path.push((term, done + 1));
            match states[next.index()] {
                State::Done => {}
                State::New => path.push((next, 0)),
                // Only a definition can close a cycle: give up the latest, and resume from there.
                State::OnPath => {
                    while let Some((latest, _)) = path.pop() {
                        if definitions.remove(&latest).is_some() {
                            path.push((latest, 0));
                            break;
                        }
                        states[latest.index()] = State::New;
                    }
                }
            }
        }
    }
    order
}
