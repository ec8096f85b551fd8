//! Terms as SMT-LIB text that keeps their sharing.

mod nested;
mod readable;
mod sorts;

use crate::{Op, Sort, Term, TermMap, Terms};
use fpria_smtlib::quote_symbol;
use nested::Nested;
use rustc_hash::{FxHashMap, FxHashSet};
use sorts::SortNames;
use std::fmt::Write;

/// A longer expression gets a name, which keeps lines readable and nesting shallow.
const MAX_INLINE: usize = 160;

/// A literal this short is repeated instead of named.
const MAX_REPEATED: usize = 12;

/// Writes terms of one pool as a script, declaring and defining each thing once.
///
/// It remembers what it wrote, so later text may be appended to the same solver session.
#[derive(Default)]
pub struct Printer {
    /// By index: the symbol or short literal that stands for a term.
    written: Vec<Option<String>>,
    labels: TermMap<String>,
    taken: FxHashSet<String>,
    operators: FxHashMap<Op, String>,
    sorts: SortNames,
    anonymous: bool,
}

impl Printer {
    /// A printer that numbers the variables, so that no name can clash with another solver's own.
    pub fn anonymous() -> Self {
        Self { anonymous: true, ..Self::default() }
    }

    /// Has `term` defined under a name like `label`, if it is written at all.
    pub fn label(&mut self, term: Term, label: String) {
        self.labels.entry(term).or_insert(label);
    }

    /// The symbol under which `term` was declared or defined.
    pub fn symbol(&self, term: Term) -> Option<&str> {
        self.written.get(term.index())?.as_deref()
    }

    pub(crate) fn sorts(&self) -> &SortNames {
        &self.sorts
    }

    /// Appends an `assert` for each formula, after what it needs.
    pub fn assert(&mut self, terms: &Terms, formulas: &[Term], script: &mut String) {
        for formula in self.expressions(terms, formulas, script) {
            script.extend(["(assert ", &formula, ")\n"]);
        }
    }

    /// Appends what the roots need to `script`, and returns an expression for each.
    pub fn expressions(
        &mut self,
        terms: &Terms,
        roots: &[Term],
        script: &mut String,
    ) -> Vec<String> {
        self.written.resize(terms.len(), None);
        // Parents come after their children, so one pass backward counts every new term's uses.
        let mut uses = vec![0_u32; terms.len()];
        roots.iter().for_each(|root| uses[root.index()] += 1);
        let mut order = Vec::new();
        for term in terms.iter().rev() {
            if uses[term.index()] > 0 && self.written[term.index()].is_none() {
                // What a binder takes from outside always gets a name.
                let weight = if terms.is_open(term) || terms.op(term).is_binder() { 2 } else { 1 };
                terms.arguments(term).iter().for_each(|argument| uses[argument.index()] += weight);
                order.push(term);
                // A symbol must not hide a function that is used.
                if let op @ Op::Real(_) = terms.op(term) {
                    self.taken.insert(op.to_string());
                }
            }
        }
        let mut inline = vec![None; terms.len()];
        for term in order.into_iter().rev() {
            let sort = terms.sort(term);
            self.sorts.declare(sort, script);
            if terms.is_open(term) || terms.op(term) == Op::Pattern {
                continue;
            }
            if let Some(name) = terms.name(term) {
                let signature = sort.signature().filter(|_| sort.array_parts().is_none());
                let (parameters, result) = signature.unwrap_or((&[], sort));
                let names: Vec<String> = parameters.iter().map(|&it| self.sorts.name(it)).collect();
                let (parameters, result) = (names.join(" "), self.sorts.name(result));
                let symbol = self.claim(term, Some(name.to_owned()).filter(|_| !self.anonymous));
                let _ = writeln!(script, "(declare-fun {symbol} ({parameters}) {result})");
                continue;
            }
            let text = self.application(terms, term, &mut inline);
            let label = self.labels.remove(&term);
            if text.len() <= MAX_REPEATED && terms.op(term) == Op::Constant {
                self.written[term.index()] = Some(text);
            } else if label.is_some() || uses[term.index()] > 1 || text.len() > MAX_INLINE {
                let sort = self.sorts.name(sort);
                let _ =
                    writeln!(script, "(define-fun {} () {sort} {text})", self.claim(term, label));
            } else {
                inline[term.index()] = Some(text);
            }
        }
        let expression = |root: &Term| {
            inline[root.index()].take().or_else(|| self.written[root.index()].clone())
        };
        roots.iter().filter_map(expression).collect()
    }

    fn application(&mut self, terms: &Terms, term: Term, inline: &mut [Option<String>]) -> String {
        if let Some(value) = terms.value(term) {
            return value.to_string();
        }
        let (op, arguments) = (terms.op(term), terms.arguments(term));
        if op.is_binder() {
            let outside = |term| self.symbol(term).map(str::to_owned);
            return Nested {
                terms,
                sorts: &self.sorts,
                outside,
                parameters: &[],
                is_taken: &|_| false,
            }
            .print(term);
        }
        let mut text = String::with_capacity(MAX_INLINE / 2);
        if op.is_structural() || arguments.is_empty() {
            let first = arguments.first().map_or(Sort::Bool, |&first| terms.sort(first));
            let name = self.sorts.operator(op, first, terms.sort(term));
            if arguments.is_empty() {
                return name;
            }
            text.extend(["(", if op == Op::Apply { "" } else { &name }]);
        } else {
            text.extend(["(", self.operators.entry(op).or_insert_with(|| op.to_string())]);
        }
        for argument in arguments {
            let (own, gap) = (inline[argument.index()].take(), if text == "(" { "" } else { " " });
            text.extend([gap, own.as_deref().or(self.symbol(*argument)).unwrap_or_default()]);
        }
        text + ")"
    }

    /// Gives `term` a symbol that is as near to `wish` as other solvers allow.
    fn claim(&mut self, term: Term, wish: Option<String>) -> &str {
        let symbol = wish.map_or_else(
            || format!("t!{}", term.index()),
            |wish| {
                let is_reserved = wish.starts_with(['.', '@', '-'])
                    || ["t!", "b!", "l!", "c!", "f!"].iter().any(|own| wish.starts_with(own));
                let mut name = format!("{}{wish}", if is_reserved { "v" } else { "" })
                    .replace(['\\', '|'], "/");
                while crate::read::is_predefined(&name) || !self.taken.insert(name.clone()) {
                    let _ = write!(name, "!{}", term.index());
                }
                quote_symbol(&name).into_owned()
            },
        );
        self.written[term.index()].insert(symbol)
    }
}
