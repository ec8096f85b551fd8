//! Unit propagation through the connectives of formulas, as they stand.

use crate::{Op, Sort, Term, Terms};
use smallvec::SmallVec;

/// Truth values that follow from what was assumed.
#[doc(hidden)]
pub struct Propagation<'t> {
    terms: &'t Terms,
    /// By term.
    nodes: Vec<Node>,
    trail: Vec<Term>,
    steps: usize,
}

#[derive(Clone, Default)]
struct Node {
    truth: Option<bool>,
    connectives: SmallVec<[Term; 2]>,
    /// How many arguments are false, and how many are true.
    counts: [usize; 2],
}

pub(crate) fn is_connective(terms: &Terms, term: Term) -> bool {
    let takes_formulas = |last: &Term| terms.sort(*last) == Sort::Bool;
    matches!(terms.op(term), Op::Not | Op::And | Op::Or | Op::Eq | Op::Ite)
        && terms.arguments(term).last().is_some_and(takes_formulas)
}

impl<'t> Propagation<'t> {
    /// Assumes the formulas. Returns `None` if that is a contradiction.
    pub fn new(terms: &'t Terms, formulas: &[Term]) -> Option<Self> {
        let mut nodes = vec![Node::default(); terms.len()];
        let mut given = Vec::from_iter(formulas.iter().map(|&formula| (formula, true)));
        for connective in terms.reachable_where(formulas, |it| is_connective(terms, it)) {
            for &argument in terms.arguments(connective) {
                nodes[argument.index()].connectives.push(connective);
                given.extend(terms.value(argument).and_then(|it| Some((argument, it.as_bool()?))));
            }
        }
        let mut propagation = Self { terms, nodes, trail: Vec::new(), steps: 0 };
        propagation.assume(given).then_some(propagation)
    }

    /// The formula's truth value, if it is known.
    pub fn truth(&self, formula: Term) -> Option<bool> {
        self.nodes[formula.index()].truth
    }

    /// A measure of the work done so far.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// How many truth values are known.
    pub fn known(&self) -> usize {
        self.trail.len()
    }

    /// Goes back to when only so many truth values were [known](Self::known).
    pub fn forget(&mut self, known: usize) {
        for formula in self.trail.split_off(known) {
            let truth = self.nodes[formula.index()].truth.take() == Some(true);
            for connective in self.nodes[formula.index()].connectives.clone() {
                self.nodes[connective.index()].counts[usize::from(truth)] -= 1;
            }
        }
    }

    /// Draws the consequences of these truth values, and returns whether they are consistent.
    pub fn assume(&mut self, mut pending: Vec<(Term, bool)>) -> bool {
        while let Some((formula, truth)) = pending.pop() {
            match self.truth(formula).or_else(|| self.terms.value(formula)?.as_bool()) {
                Some(known) if known != truth => return false,
                _ if self.truth(formula).is_some() => continue,
                _ => self.nodes[formula.index()].truth = Some(truth),
            }
            self.trail.push(formula);
            self.steps += 1 + self.nodes[formula.index()].connectives.len();
            self.descend(formula, true, &mut pending);
            for connective in self.nodes[formula.index()].connectives.clone() {
                self.nodes[connective.index()].counts[usize::from(truth)] += 1;
                pending.extend(self.by_arguments(connective).map(|truth| (connective, truth)));
                self.descend(connective, false, &mut pending);
            }
        }
        true
    }

    /// The known truth values that do not follow from those of their arguments. Together they say
    /// just what was assumed.
    pub fn essentials(&self) -> impl Iterator<Item = (Term, bool)> {
        let essential = self.trail.iter().filter(|&&formula| self.by_arguments(formula).is_none());
        essential.filter_map(|&formula| Some((formula, self.truth(formula)?)))
    }

    fn by_arguments(&self, formula: Term) -> Option<bool> {
        match (self.terms.op(formula), self.terms.arguments(formula)) {
            _ if !is_connective(self.terms, formula) => self.terms.value(formula)?.as_bool(),
            (Op::Not, &[x]) => Some(!self.truth(x)?),
            (Op::Eq, &[x, y]) => Some(self.truth(x)? == self.truth(y)?),
            (Op::Ite, &[condition, x, y]) => self.truth(if self.truth(condition)? { x } else { y }),
            (op @ (Op::And | Op::Or), arguments) => {
                let (neutral, counts) = (op == Op::And, self.nodes[formula.index()].counts);
                let is_neutral = counts[usize::from(neutral)] == arguments.len();
                let is_decided = is_neutral || counts[usize::from(!neutral)] > 0;
                is_decided.then_some(is_neutral == neutral)
            }
            _ => None,
        }
    }

    /// What the formula's own truth value, which may be new, says of its arguments.
    fn descend(&self, formula: Term, is_new: bool, pending: &mut Vec<(Term, bool)>) {
        let Some(truth) = self.truth(formula).filter(|_| is_connective(self.terms, formula)) else {
            return;
        };
        match (self.terms.op(formula), self.terms.arguments(formula)) {
            (Op::Not, &[x]) => pending.push((x, !truth)),
            (Op::Eq, &[x, y]) => pending.extend(
                [(x, y), (y, x)].iter().filter_map(|it| Some((it.0, self.truth(it.1)? == truth))),
            ),
            (Op::Ite, &[condition, x, y]) => {
                pending.extend(self.truth(condition).map(|it| (if it { x } else { y }, truth)));
            }
            (op @ (Op::And | Op::Or), arguments) if (op == Op::And) == truth => {
                pending.extend(arguments.iter().take_while(|_| is_new).map(|&it| (it, truth)));
            }
            (Op::And | Op::Or, arguments)
                if self.nodes[formula.index()].counts[usize::from(!truth)] + 1
                    == arguments.len() =>
            {
                let last = arguments.iter().find(|&&it| self.truth(it) != Some(!truth));
                pending.extend(last.map(|&it| (it, truth)));
            }
            _ => {}
        }
    }
}
