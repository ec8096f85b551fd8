use fpria_ast::{Scope, Term, Terms};
use fpria_smtlib::{Command, Error, Reader};

/// The pool and the assertions of a script.
pub fn read(script: &str) -> Result<(Terms, Vec<Term>), Error> {
    let (mut terms, mut scope, mut assertions) = (Terms::default(), Scope::default(), Vec::new());
    for tree in Reader::new(script.as_bytes()) {
        let tree = tree?;
        match Command::parse(tree.root())? {
            Command::Assert(formula) => assertions.push(scope.formula(&mut terms, formula)?),
            other => assert!(scope.declare(&mut terms, &other)?),
        }
    }
    Ok((terms, assertions))
}
