//! Terms as SMT-LIB text that keeps their sharing.

use crate::{Op, Term, TermMap, Terms};
use fpria_smtlib::quote_symbol;
use rustc_hash::FxHashSet;
use std::fmt::Write;

/// A longer expression gets a name, which keeps lines readable and nesting shallow.
const MAX_INLINE: usize = 160;

/// Writes terms of one pool as a script, declaring and defining each thing once.
///
/// It remembers what it wrote, so later text may be appended to the same solver session.
#[derive(Default)]
pub struct Printer {
    written: TermMap<String>,
    labels: TermMap<String>,
    taken: FxHashSet<String>,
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
        self.written.get(&term).map(String::as_str)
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
        let order = terms.reachable_where(roots, |term| !self.written.contains_key(&term));
        let mut uses: TermMap<u32> = TermMap::default();
        for &used in order.iter().flat_map(|&term| terms.arguments(term)).chain(roots) {
            *uses.entry(used).or_default() += 1;
        }
        let mut inline = TermMap::default();
        for term in order {
            let sort = terms.sort(term);
            if let Some(name) = terms.name(term) {
                let symbol = self.claim(term, Some(name.to_owned()).filter(|_| !self.anonymous));
                let _ = writeln!(script, "(declare-fun {symbol} () {sort})");
                continue;
            }
            let text = self.application(terms, term, &mut inline);
            let label = self.labels.remove(&term);
            let is_trivial = text.len() <= 12 && terms.op(term) == Op::Constant;
            if !is_trivial && (label.is_some() || uses[&term] > 1 || text.len() > MAX_INLINE) {
                let _ =
                    writeln!(script, "(define-fun {} () {sort} {text})", self.claim(term, label));
            } else if is_trivial {
                self.written.insert(term, text);
            } else {
                inline.insert(term, text);
            }
        }
        roots
            .iter()
            .filter_map(|root| inline.remove(root).or_else(|| self.written.get(root).cloned()))
            .collect()
    }

    fn application(&self, terms: &Terms, term: Term, inline: &mut TermMap<String>) -> String {
        if let Some(value) = terms.value(term) {
            return value.to_string();
        }
        let mut text = format!("({}", terms.op(term));
        for argument in terms.arguments(term) {
            let own = inline.remove(argument);
            text.extend([" ", own.as_deref().or(self.symbol(*argument)).unwrap_or_default()]);
        }
        text + ")"
    }

    /// Gives `term` a symbol that is as near to `wish` as other solvers allow.
    fn claim(&mut self, term: Term, wish: Option<String>) -> &str {
        let mut name = match wish {
            Some(wish) if wish.starts_with(['.', '@', '-']) => format!("v{wish}"),
            Some(wish) => wish,
            None => format!("t!{}", term.index()),
        }
        .replace(['\\', '|'], "/");
        while crate::read::is_predefined(&name) || !self.taken.insert(name.clone()) {
            let _ = write!(name, "!{}", term.index());
        }
        self.written.entry(term).or_insert(quote_symbol(&name).into_owned())
    }
}
