//! Models as the user sees them, and the values of terms in them.

use super::Solver;
use crate::limits::Limits;
use crate::model::{Entry, Model};
use crate::pooled::{Meaning, Valuation};
use crate::{Error, Op, Reason, Sort, Term, Value, text};
use fpria_ast::{Scope, Terms};
use std::time::Duration;

/// How long a verdict waits for values that take a check of their own.
const PROMPTLY: Duration = Duration::from_secs(1);

fn incomplete(cause: &str) -> Error {
    Reason::Incomplete(cause.to_owned()).into()
}

impl Solver {
    /// The exact value of any term in one of this solver's models. If the term has a quantifier or
    /// a theory that the evaluator lacks, this takes a check of its own, within the usual limits.
    pub fn evaluate(&mut self, model: &Model, term: Term) -> Result<Value, Error> {
        self.sort(term)?;
        match self.meanings(model, &[term]).pop().transpose()? {
            Some(Meaning::Value(value)) => Ok(value),
            _ => Err(incomplete("the term has no value that can be written")),
        }
    }

    pub(crate) fn meanings(
        &mut self,
        model: &Model,
        asked: &[Term],
    ) -> Vec<Result<Meaning, Error>> {
        let asked: Vec<Term> = asked.iter().map(|&term| self.as_checked(term)).collect();
        let late: Vec<Term> =
            self.scope.recursive_symbols().filter(|&it| !model.valuation.knows(it)).collect();
        let mut meanings = model.valuation.pose(&self.terms, &asked, Some).meanings(&self.options);
        for (&term, meaning) in asked.iter().zip(&mut meanings).filter(|_| !late.is_empty()) {
            if self.terms.reachable(&[term]).iter().any(|each| late.contains(each)) {
                *meaning = Err(incomplete("the term has a function that is newer than the model"));
            }
        }
        meanings
    }

    pub(super) fn present_promptly(&self, valuation: Valuation) -> Model {
        self.present(valuation, &Limits::of_check(&self.options), PROMPTLY)
    }

    /// The same model, after a check's time for the values that it lacks.
    pub(crate) fn complete(&self, model: &Model) -> Model {
        match model.unknowns().next() {
            Some(_) => self.present(
                model.valuation.clone(),
                &Limits::of_check(&self.options),
                Duration::MAX,
            ),
            None => model.clone(),
        }
    }

    /// Lists the declared symbols.
    fn present(&self, valuation: Valuation, limits: &Limits, patience: Duration) -> Model {
        let is_due = |&it: &Term| {
            valuation.knows(it)
                && valuation.value_at_hand(it).is_none()
                && valuation.invariant(it).is_none()
        };
        let due: Vec<Term> = self.scope.variables().map(|it| it.1).filter(is_due).collect();
        let inquire = || {
            valuation.pose(&self.terms, &due, Some).meanings_within(&self.options, limits, patience)
        };
        let mut meanings = (!due.is_empty()).then(inquire).unwrap_or_default().into_iter();
        let (mut symbols, mut callers, mut defined) = (Vec::new(), Vec::new(), Vec::new());
        for (name, symbol) in self.scope.variables() {
            let entry = match is_due(&symbol).then(|| meanings.next()).flatten() {
                None => match (valuation.invariant(symbol), valuation.value_at_hand(symbol)) {
                    (Some((terms, lambda)), _) => invariant(&self.scope, terms, lambda),
                    (_, Some(value)) => Entry::Value(value.clone()),
                    // A symbol that the check did not have is free to take any value.
                    _ => Entry::Value(Value::default_of(self.terms.sort(symbol))),
                },
                Some(Ok(Meaning::Value(value))) => Entry::Value(value),
                Some(Ok(Meaning::Expression(terms, term))) => {
                    let caller = Caller::new(&self.scope, name, &terms, term);
                    if !caller.callees.is_empty() {
                        callers.push(caller);
                        continue;
                    }
                    defined.extend(caller.is_written().then_some(caller.own));
                    caller.entry
                }
                Some(Err(cause)) => Entry::Unknown(cause),
            };
            symbols.push((name.to_owned(), entry));
        }
        self.append_after_callees(callers, defined, &mut symbols);
        let mode = |&(op, mode): &(Op, Term)| Some((op, valuation.value_at_hand(mode)?.as_mode()?));
        let freed_modes = self.freed.modes.iter().filter_map(mode).collect();
        Model { symbols: symbols.into(), freed_modes, valuation }
    }

    fn append_after_callees(
        &self,
        mut callers: Vec<Caller>,
        mut defined: Vec<Signature>,
        symbols: &mut Vec<(String, Entry)>,
    ) {
        let pending = Vec::from_iter(callers.iter().map(|caller| caller.own.clone()));
        for caller in &mut callers {
            let reached = self.reached_by_recursion(&caller.callees);
            caller.callees.extend(reached.into_iter().filter(|it| pending.contains(it)));
        }
        defined.extend(self.scope.recursive_symbols().filter_map(|it| signature(&self.terms, it)));
        while let Some(place) =
            callers.iter().position(|caller| caller.callees.iter().all(|it| defined.contains(it)))
        {
            let caller = callers.remove(place);
            defined.extend(caller.is_written().then(|| caller.own.clone()));
            symbols.push((caller.own.0, caller.entry));
        }
        let unwritten = || Entry::Unknown(incomplete("it calls a function that cannot be written"));
        symbols.extend(callers.into_iter().map(|caller| (caller.own.0, unwritten())));
    }

    /// The symbols in the script's recursive definitions of these functions, at any depth.
    fn reached_by_recursion(&self, functions: &[Signature]) -> Vec<Signature> {
        let mut unread =
            Vec::from_iter(self.scope.recursive_symbols().zip(self.scope.axioms().flatten()));
        let mut reached = Vec::new();
        while let Some(place) = unread.iter().position(|&(symbol, _)| {
            signature(&self.terms, symbol)
                .is_some_and(|it| functions.contains(&it) || reached.contains(&it))
        }) {
            reached.extend(symbols_in(&self.terms, unread.swap_remove(place).1));
        }
        reached
    }
}

fn invariant(scope: &Scope, terms: &Terms, lambda: Term) -> Entry {
    let is_taken = |name: &str| scope.has_name(name);
    let names = terms.parameter_names(lambda, &|name| scope.member_names().any(|it| it == name));
    let [text, body] =
        [&[][..], &names].map(|names| terms.show_readably(lambda, names, 4, &is_taken));
    text.zip(body).map_or(Entry::Unknown(text::too_long()), |(text, body)| Entry::Expression {
        sort: terms.sort(lambda),
        text: Vec::from_iter(text.lines().map(str::trim_start)).join(" "),
        is_recursive: false,
        readable: Some((names, body)),
    })
}

/// What tells a script's symbols apart.
type Signature = (String, Sort);

fn signature(terms: &Terms, symbol: Term) -> Option<Signature> {
    Some((terms.name(symbol)?.to_owned(), terms.sort(symbol)))
}

fn symbols_in(terms: &Terms, root: Term) -> Vec<Signature> {
    terms.reachable(&[root]).into_iter().filter_map(|it| signature(terms, it)).collect()
}

/// A symbol whose meaning is an expression, and the other functions in that.
struct Caller {
    own: Signature,
    entry: Entry,
    callees: Vec<Signature>,
}

impl Caller {
    fn is_written(&self) -> bool {
        !matches!(self.entry, Entry::Unknown(_))
    }

    fn new(scope: &Scope, name: &str, terms: &Terms, expression: Term) -> Self {
        let own = (name.to_owned(), terms.sort(expression));
        let mut callees = symbols_in(terms, expression);
        let is_recursive = callees.contains(&own);
        callees.retain(|callee| *callee != own);
        let written = |text| Entry::Expression { sort: own.1, text, is_recursive, readable: None };
        let entry =
            text::of_expression(scope, terms, expression).map_or_else(Entry::Unknown, written);
        Self { own, entry, callees }
    }
}
