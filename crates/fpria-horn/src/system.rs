//! Formulas as Horn clauses. Both verdicts rest on this reading, so it only takes formulas apart.

use fpria_ast::{Op, Sort, Term, TermMap, Terms};
use rustc_hash::FxHashSet;

/// A conjunction in a head, or a disjunction in a body, makes several clauses of one. So many
/// literals may be copied for that, and a few more for each term.
const MAX_COPIED: usize = 100_000;
const COPIED_BY_TERM: usize = 8;

/// Horn clauses, in a pool that starts with the terms of their formulas.
#[derive(Debug)]
pub struct System {
    pub(crate) terms: Terms,
    pub(crate) rules: Rules,
}

#[derive(Clone, Debug, Default)]
pub struct Rules {
    pub predicates: Vec<Predicate>,
    pub clauses: Vec<Clause>,
}

#[derive(Clone, Debug)]
pub struct Predicate {
    pub symbol: Term,
    /// Variables that no clause has, named as the clauses name the arguments.
    pub parameters: Vec<Term>,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub predicate: usize,
    pub arguments: Vec<Term>,
}

/// For all values of the variables, the body and the constraints imply the head. A clause without
/// a head is a query: it says what must never be.
#[derive(Clone, Debug, Default)]
pub struct Clause {
    pub variables: Vec<Term>,
    pub body: Vec<Call>,
    pub constraints: Vec<Term>,
    pub head: Option<Call>,
}

/// Why some formulas are not Horn clauses.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NotHorn {
    /// A declared symbol is no predicate, and so would be shared among the clauses.
    #[error("`{0}` is neither a relation nor a variable of a rule")]
    Symbol(String),
    /// A predicate is used otherwise than as a premise or as the one conclusion.
    #[error("a relation is negated, within a term, or one of two conclusions")]
    Shape,
    /// A sort or an operator has a meaning that only a model fixes.
    #[error("a declared sort or another theory is used")]
    Theory,
    /// They would be too many.
    #[error("a rule stands for too many clauses")]
    Size,
    /// The pool's watch has tripped.
    #[error("reading them was stopped by a limit")]
    Stopped,
}

impl System {
    /// Whether the formulas could be Horn clauses, and have a quantifier that makes it matter. This
    /// is quick, and copies nothing.
    pub fn is_plausible(terms: &Terms, formulas: &[Term]) -> bool {
        let has = |wanted: fn(Op) -> bool| terms.iter().any(|term| wanted(terms.op(term)));
        has(|op| op == Op::Apply) && has(Op::is_binder) && symbols(terms, formulas).is_ok()
    }

    /// The clauses whose conjunction the formulas are. Every free symbol must be a predicate.
    pub fn read(source: &Terms, formulas: &[Term]) -> Result<Self, NotHorn> {
        let symbols = symbols(source, formulas)?;
        let (terms, room) = (source.clone(), MAX_COPIED + COPIED_BY_TERM * source.len());
        let (relational, clauses) = Default::default();
        let mut reader = Reader { terms, symbols, relational, clauses, room };
        formulas.iter().try_for_each(|&formula| reader.read(formula))?;
        let Reader { mut terms, symbols, clauses, .. } = reader;
        let mut calls = vec![Vec::new(); symbols.len()];
        for call in
            clauses.iter().flat_map(|it| &it.body).chain(clauses.iter().flat_map(|it| &it.head))
        {
            calls[call.predicate].push(call);
        }
        let predicate = |(symbol, calls): (Term, Vec<&Call>)| Predicate {
            symbol,
            parameters: parameters(&mut terms, symbol, &calls),
        };
        let predicates = symbols.into_iter().zip(calls).map(predicate).collect();
        Ok(Self { terms, rules: Rules { predicates, clauses } })
    }
}

impl Rules {
    /// What a formula about a predicate's parameters says of these arguments.
    pub fn instance(&self, terms: &mut Terms, call: &Call, formula: Term) -> Term {
        let parameters = self.predicates[call.predicate].parameters.iter().copied();
        terms.substitute(formula, parameters.zip(call.arguments.iter().copied()).collect())
    }
}

/// The predicates, in order.
fn symbols(terms: &Terms, formulas: &[Term]) -> Result<Vec<Term>, NotHorn> {
    let (mut symbols, mut sorts) = (Vec::new(), FxHashSet::default());
    for term in terms.reachable(formulas) {
        let sort = terms.sort(term);
        if let Some(name) = terms.name(term) {
            let signature = sort.signature().filter(|_| sort.array_parts().is_none());
            if signature.map_or(sort, |it| it.1) != Sort::Bool {
                return Err(NotHorn::Symbol(name.to_owned()));
            }
            symbols.push(term);
        }
        if matches!(terms.op(term), Op::Other(_))
            || (sorts.insert(sort) && !sort.declared_parts().is_empty())
        {
            return Err(NotHorn::Theory);
        }
    }
    Ok(symbols)
}

fn parameters(terms: &mut Terms, symbol: Term, calls: &[&Call]) -> Vec<Term> {
    let sorts = terms.sort(symbol).signature().map_or(&[][..], |signature| signature.0);
    let mut names: Vec<String> = Vec::new();
    let parameter = |(place, &sort): (usize, &Sort)| {
        let used = calls.iter().filter_map(|call| terms.name(call.arguments[place]));
        let name = used.map(String::from).find(|name| !names.contains(name));
        names.push(name.unwrap_or(format!("x!{place}")));
        terms.variable(&names[place], sort)
    };
    sorts.iter().enumerate().map(parameter).collect()
}

struct Reader {
    terms: Terms,
    symbols: Vec<Term>,
    /// Whether a term has a predicate in it.
    relational: TermMap<bool>,
    clauses: Vec<Clause>,
    /// How many more literals may be copied.
    room: usize,
}

/// A formula, or with `false` its negation.
type Literal = (Term, bool);

impl Reader {
    /// Each draft is a clause that is not complete, and more literals of its disjunction.
    fn read(&mut self, formula: Term) -> Result<(), NotHorn> {
        let mut drafts = vec![(Clause::default(), vec![(formula, true)])];
        while let Some((mut clause, mut pending)) = drafts.pop() {
            let mut seen = FxHashSet::default();
            while let Some((term, sign)) = pending.pop() {
                if !seen.insert((term, sign)) {
                    continue;
                }
                let mut alternatives = self.take(&mut clause, term, sign)?.into_iter();
                let first = alternatives.next().unwrap_or_default();
                for other in alternatives.rev() {
                    let size =
                        clause.variables.len() + clause.constraints.len() + clause.body.len();
                    self.room =
                        self.room.checked_sub(1 + size + pending.len()).ok_or(NotHorn::Size)?;
                    drafts.push((clause.clone(), [&pending[..], &other].concat()));
                }
                pending.extend(first.into_iter().rev());
            }
            if self.terms.should_stop() {
                return Err(NotHorn::Stopped);
            }
            self.clauses.push(clause);
        }
        Ok(())
    }

    /// Adds a literal to the clause, or gives the disjunctions whose conjunction the literal is.
    fn take(
        &mut self,
        clause: &mut Clause,
        term: Term,
        sign: bool,
    ) -> Result<Vec<Vec<Literal>>, NotHorn> {
        let (op, arguments) = (self.terms.op(term), self.terms.arguments(term).to_vec());
        let parts = arguments.iter().map(|&part| (part, sign));
        Ok(match (op, sign, &arguments[..]) {
            (Op::Not, _, &[negated]) => vec![vec![(negated, !sign)]],
            (Op::Or, true, _) | (Op::And, false, _) => vec![parts.collect()],
            (Op::Forall, true, _) | (Op::Exists, false, _) => {
                vec![vec![(self.open(term, &mut clause.variables), sign)]]
            }
            _ if !self.is_relational(term) => {
                let negation = self.terms.build(Op::Not, &[term]);
                clause.constraints.push(if sign { negation } else { term });
                Vec::new()
            }
            (Op::And, true, _) | (Op::Or, false, _) => parts.map(|part| vec![part]).collect(),
            (Op::Ite, _, &[test, then, otherwise]) => {
                vec![vec![(test, false), (then, sign)], vec![(test, true), (otherwise, sign)]]
            }
            _ => {
                let call = self.call(term).ok_or(NotHorn::Shape)?;
                match (sign, &clause.head) {
                    (false, _) => clause.body.push(call),
                    (true, None) => clause.head = Some(call),
                    (true, Some(_)) => return Err(NotHorn::Shape),
                }
                Vec::new()
            }
        })
    }

    /// A quantifier's body, with new variables for its own.
    fn open(&mut self, quantifier: Term, variables: &mut Vec<Term>) -> Term {
        let (bound, body) = self.terms.binding(quantifier);
        let (bound, mut images) = (bound.to_vec(), TermMap::default());
        for variable in bound {
            let name = self.terms.label(variable).unwrap_or("input").to_owned();
            variables.push(self.terms.variable(&name, self.terms.sort(variable)));
            images.insert(variable, variables[variables.len() - 1]);
        }
        self.terms.substitute(body, images)
    }

    fn call(&mut self, term: Term) -> Option<Call> {
        let (symbol, arguments) = match (self.terms.op(term), self.terms.arguments(term)) {
            (Op::Apply, [symbol, arguments @ ..]) => (*symbol, arguments.to_vec()),
            _ => (term, Vec::new()),
        };
        let predicate = self.symbols.binary_search(&symbol).ok()?;
        (!arguments.iter().any(|&it| self.is_relational(it)))
            .then_some(Call { predicate, arguments })
    }

    fn is_relational(&mut self, root: Term) -> bool {
        for term in self.terms.reachable_where(&[root], |it| !self.relational.contains_key(&it)) {
            let is_relational = self.symbols.binary_search(&term).is_ok()
                || self.terms.arguments(term).iter().any(|it| self.relational[it]);
            self.relational.insert(term, is_relational);
        }
        self.relational[&root]
    }
}
