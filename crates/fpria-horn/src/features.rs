//! What can be told of Horn clauses without solving them.

use crate::system::{Clause, Rules, System};
use fpria_ast::{Op, Term};

impl System {
    /// Whether some predicate depends on itself.
    pub fn is_recursive(&self) -> bool {
        let Rules { predicates, clauses } = &self.rules;
        let (mut users, mut needs) =
            (vec![Vec::new(); predicates.len()], vec![0; predicates.len()]);
        for (clause, head) in clauses.iter().filter_map(|it| Some((it, it.head.as_ref()?))) {
            clause.body.iter().for_each(|call| users[call.predicate].push(head.predicate));
            needs[head.predicate] += clause.body.len();
        }
        let mut settled = Vec::from_iter((0..needs.len()).filter(|&it| needs[it] == 0));
        while let Some(predicate) = settled.pop() {
            for &user in &users[predicate] {
                needs[user] -= 1;
                settled.extend((needs[user] == 0).then_some(user));
            }
        }
        needs.iter().any(|&it| it > 0)
    }

    /// Whether some clause concludes a predicate.
    pub fn has_rule(&self) -> bool {
        self.live_clauses().any(|clause| clause.head.is_some())
    }

    /// Whether some clause concludes none.
    pub fn has_query(&self) -> bool {
        self.live_clauses().any(|clause| clause.head.is_none())
    }

    /// Whether a clause has a quantifier of its own. No trace can then go through it.
    pub fn has_inner_quantifier(&self) -> bool {
        self.inner_terms().into_iter().any(|term| self.terms.op(term).is_binder())
    }

    /// Whether a clause may have a result that SMT-LIB leaves to the model, as a division by zero has.
    pub fn has_open_result(&self) -> bool {
        self.inner_terms().into_iter().any(|term| {
            let op = self.terms.op(term);
            op.partial_arity().is_some() || matches!(op, Op::Field(..))
        })
    }

    /// Those that do not plainly hold.
    fn live_clauses(&self) -> impl Iterator<Item = &Clause> {
        let is_false = |&it: &Term| self.terms.value(it) == Some(&false.into());
        self.rules.clauses.iter().filter(move |clause| !clause.constraints.iter().any(is_false))
    }

    fn inner_terms(&self) -> Vec<Term> {
        let clauses = self.rules.clauses.iter();
        let calls = clauses.clone().flat_map(|clause| clause.body.iter().chain(&clause.head));
        let roots =
            calls.flat_map(|call| &call.arguments).chain(clauses.flat_map(|it| &it.constraints));
        self.terms.reachable(&Vec::from_iter(roots.copied()))
    }
}
