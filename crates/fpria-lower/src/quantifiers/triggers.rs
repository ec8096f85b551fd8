//! Chooses the terms whose occurrences call for an instance.

use fpria_ast::{Op, Term, TermMap, Terms};

/// Whether a term is matched by its operator, and not by its value.
pub fn is_matchable(op: Op) -> bool {
    matches!(op, Op::Apply | Op::Select | Op::Field(..) | Op::Construct(..) | Op::Other(_))
}

/// Lists of terms, each of which has all the variables between them.
pub fn choose(
    terms: &Terms,
    variables: &[Term],
    body: Term,
    patterns: &[Vec<Term>],
) -> Vec<Vec<Term>> {
    const FOREIGN: u64 = 1 << 63;
    if variables.len() >= 63 {
        return Vec::new();
    }
    // The variables below each term, as bits. Those of inner binders share one.
    let (all, mut masks) = ((1_u64 << variables.len()) - 1, TermMap::<u64>::default());
    for root in patterns.iter().flatten().copied().chain([body]) {
        for term in terms.open_terms(root) {
            let own = variables.iter().position(|&each| each == term).map_or(FOREIGN, |it| 1 << it);
            let below = terms.arguments(term).iter().filter_map(|each| masks.get(each));
            let mask =
                if terms.op(term) == Op::Bound { own } else { below.fold(0, |it, next| it | next) };
            masks.insert(term, mask);
        }
    }
    let mask = |term: &Term| masks.get(term).copied().unwrap_or(0);
    let is_usable = |pattern: &&Vec<Term>| {
        pattern.iter().all(|&each| is_matchable(terms.op(each)))
            && pattern.iter().fold(0, |it, term| it | mask(term)) & all == all
    };
    let given: Vec<Vec<Term>> = patterns.iter().filter(is_usable).cloned().collect();
    if !given.is_empty() {
        return given;
    }
    let (mut candidates, mut smallest) = (Vec::new(), Vec::new());
    let mut holds_trigger = rustc_hash::FxHashSet::default();
    for term in terms.open_terms(body) {
        let is_candidate = is_matchable(terms.op(term)) && mask(&term) & FOREIGN == 0;
        candidates.extend(is_candidate.then_some(term));
        let is_covered = terms.arguments(term).iter().any(|each| holds_trigger.contains(each));
        if is_covered || (is_candidate && mask(&term) == all) {
            holds_trigger.insert(term);
            smallest.extend((!is_covered).then(|| vec![term]));
        }
    }
    if !smallest.is_empty() {
        return smallest;
    }
    candidates.sort_by_key(|term| std::cmp::Reverse(mask(term).count_ones()));
    let mut covered = 0;
    candidates.retain(|term| {
        let before = covered;
        covered |= mask(term);
        covered != before
    });
    Vec::from_iter((covered == all).then_some(candidates))
}
