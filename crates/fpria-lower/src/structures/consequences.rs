//! The clashes that would come next. Mending one changes a result, which may be another's argument,
//! so without these a chain of n applications would take n rounds.

use super::{Parts, Structures, is_structured};
use crate::congruence::{self, Clash};
use fpria_ast::{Model, Term, TermMap, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

const FEW_READS: usize = 32;
const MAX_LEMMAS: usize = 2000;

impl Structures {
    /// An application that has met one other would meet the rest in turn, a round for each. So it gets
    /// all of its lemmas at once, if they are few.
    pub(super) fn likely_next(&self, terms: &mut Terms, clashes: &[Clash]) -> Vec<Term> {
        // A lemma about arrays brings new equations of them, and those bring new reads.
        let is_plain = |read: &&(Vec<Term>, Term)| {
            read.0.iter().chain([&read.1]).all(|&it| !is_structured(terms.sort(it)))
        };
        let clashing =
            FxHashSet::from_iter(clashes.iter().flatten().filter(is_plain).map(|read| read.1));
        let mut wholes =
            Vec::from_iter(self.parts.iter().filter(|it| it.1.reads.len() <= FEW_READS));
        wholes.sort_unstable_by_key(|it| it.0);
        let mut lemmas = Vec::new();
        for (_, Parts { reads, .. }) in wholes {
            let pairs = (0..reads.len())
                .flat_map(|later| reads[..later].iter().map(move |it| [it, &reads[later]]));
            for [own, other] in pairs.filter(|pair| pair.iter().any(|it| clashing.contains(&it.1)))
            {
                let lemma = congruence::lemma(terms, (&own.0, own.1), (&other.0, other.1));
                lemmas.extend(terms.value(lemma).is_none().then_some(lemma));
            }
            if lemmas.len() >= MAX_LEMMAS {
                break;
            }
        }
        lemmas
    }

    /// The clashes if each application, oldest first, takes the result of the first with its values.
    pub(super) fn consequences(&self, terms: &Terms, model: &Model) -> Vec<Clash> {
        let mut reads = TermMap::default();
        for (&whole, parts) in &self.parts {
            reads.extend(parts.reads.iter().map(|read| (read.1, (whole, read))));
        }
        let roots: Vec<Term> = self.parts.values().flat_map(Parts::terms).collect();
        let (mut known, mut owners, mut clashes) =
            (TermMap::default(), FxHashMap::default(), Vec::new());
        // A result is younger than its arguments.
        for term in terms.reachable(&roots).into_iter().take_while(|_| !terms.is_stopped()) {
            let is_ready = terms.arguments(term).iter().all(|each| known.contains_key(each));
            let is_plain = is_ready && !terms.is_open(term) && !terms.op(term).is_binder();
            let Some(Ok(mut value)) = is_plain.then(|| model.evaluate_step(terms, term, &known))
            else {
                continue;
            };
            if let Some(&(whole, read)) = reads.get(&term)
                && let Some(key) =
                    read.0.iter().map(|it| known.get(it).cloned()).collect::<Option<Vec<_>>>()
            {
                let (first, result) =
                    owners.entry((whole, key)).or_insert_with(|| (read, value.clone()));
                if *result != value {
                    clashes.push([(*first).clone(), read.clone()]);
                    value = result.clone();
                }
            }
            known.insert(term, value);
        }
        clashes
    }
}
