//! Terms as SMT-LIB text, with their own names wherever those are clear.

use crate::error::error;
use crate::interrupt::interruptibly;
use crate::pool::Snapshot;
use crate::term::{PyTerm, handles};
use fpria_ast::{Scope, Sort, TermMap, Terms};
use fpria_smtlib::quote_symbol;
use pyo3::prelude::*;
use rustc_hash::FxHashSet;

/// Whether a theory or the printer has this name. Such a symbol is written with a space after it.
fn is_reserved(name: &str) -> bool {
    let name = name.trim_end_matches(' ');
    let number = name.strip_prefix("b!").or(name.strip_prefix("l!"));
    Scope::is_predefined(name) || number.is_some_and(|it| it.parse::<u32>().is_ok())
}

/// The name that a symbol had before it was written.
pub fn original_name(written: &str) -> &str {
    written.strip_suffix(' ').filter(|it| is_reserved(it)).unwrap_or(written)
}

fn declaration(name: &str, sort: Sort) -> String {
    let signature = sort.signature().filter(|_| sort.array_parts().is_none());
    let (parameters, result) = signature.unwrap_or((&[], sort));
    let parameters = Vec::from_iter(parameters.iter().map(Sort::to_string)).join(" ");
    format!("(declare-fun {} ({parameters}) {result})\n", quote_symbol(name))
}

/// The declarations that the roots need, and an expression for each.
#[pyfunction]
pub fn write(python: Python<'_>, roots: Vec<PyTerm>) -> PyResult<(String, Vec<String>)> {
    let Snapshot { terms: source, roots, .. } = Snapshot::new(python, &handles(roots), &[]);
    interruptibly(python, |watch| {
        let sorts = source.in_written_order(&roots).into_iter().map(|it| source.sort(it));
        let mut seen = FxHashSet::default();
        let sorts = Vec::from_iter(sorts.filter(|&it| seen.insert(it)));
        let mut script = Sort::declarations(sorts.iter().copied());
        let constructors = sorts.iter().flat_map(|it| it.constructors());
        let members =
            constructors.flat_map(|it| it.fields.iter().map(|it| &it.0).chain([&it.name]));
        let mut taken: FxHashSet<String> = members.cloned().collect();

        let (mut terms, mut copies) = (Terms::as_written(), TermMap::default());
        terms.supervise(Some(watch.clone()));
        for symbol in source.free_variables(&roots) {
            let own = source.name(symbol).unwrap_or_default();
            // Bars mark the package's own symbols: see `_names.py`.
            let label = own.split_once('|').filter(|_| own.ends_with('|')).map(|it| it.0);
            let mut name = label.unwrap_or(own).replace('|', "!");
            name.extend(is_reserved(&name).then_some(' '));
            while !taken.insert(name.clone()) {
                name += &format!("!{}", copies.len());
            }
            script += &declaration(&name, source.sort(symbol));
            copies.insert(symbol, terms.variable(&name, source.sort(symbol)));
        }
        terms.import_spelt(&source, &roots, false, &mut copies).map_err(error)?;
        Ok((
            script,
            roots
                .iter()
                .map(|root| terms.show_beside(copies[root], &|it| taken.contains(it)))
                .collect(),
        ))
    })
}
