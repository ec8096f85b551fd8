//! The commands that declare and define.

use super::meanings::Alias;
use super::{Change, Scope, Symbol, datatypes, term};
use crate::sort::Head;
use crate::{Op, Sort, Term, Terms};
use fpria_smtlib::{Command, Error, Expr, List};

/// A definition's name, its list of parameters, its sort and its body.
type Definition<'a> = [Expr<'a>; 4];

impl Scope {
    /// Carries out a command that declares or defines something, or sets the logic. Returns whether
    /// it was one.
    pub fn declare(&mut self, terms: &mut Terms, command: &Command<'_>) -> Result<bool, Error> {
        let outcome = self.atomically(|scope| scope.carry_out(terms, command));
        outcome.inspect_err(|error| match command {
            Command::DeclareFun { name, .. }
            | Command::DeclareRel { name, .. }
            | Command::DeclareVar { name, .. }
            | Command::DefineFun { name, .. }
            | Command::DeclareSort { name }
            | Command::DefineSort { name, .. }
            | Command::DeclareSortParameter(name) => self.refuse_names(error, [*name]),
            Command::DeclareRecursive(contents) => match recursive_definitions(contents) {
                Some(definitions) => {
                    self.refuse_names(error, definitions.iter().map(|definition| definition[0]));
                    let axiom = error.is_refusal().then(|| Change::Axiom(Err(error.clone())));
                    self.changes.extend(axiom);
                }
                None => self.refuse_names(error, datatypes::introduced_names(contents)),
            },
            _ => {}
        })
    }

    fn carry_out(&mut self, terms: &mut Terms, command: &Command<'_>) -> Result<bool, Error> {
        match *command {
            Command::SetLogic(logic) => {
                self.numerals_are_real =
                    ["LRA", "NRA", "RDL"].iter().any(|reals| logic.ends_with(reals));
            }
            Command::DeclareFun { name, ref parameters, sort } => {
                let sort = self.symbol_sort(parameters, sort)?;
                self.declare_symbol(terms, name, sort)?
            }
            Command::DeclareRel { name, ref parameters } => {
                let sort = function_sort(&self.each_sort(parameters)?, Sort::Bool, name)?;
                self.declare_symbol(terms, name, sort)?
            }
            Command::DeclareVar { name, sort } => self.declare_universal(terms, name, sort)?,
            Command::DefineFun { name, ref parameters, sort, body } => {
                let (parameters, body) = self.body(terms, parameters, sort, body)?;
                let symbol = match parameters[..] {
                    [] => Symbol::Term(body),
                    _ => Symbol::Macro { size: terms.open_terms(body).len(), parameters, body },
                };
                self.overload(terms, name, symbol, Change::Defined)?
            }
            Command::DeclareSort { name } => {
                let written = name.root().tuple().map(|[_, _, arity]| arity.numeral::<u8>());
                let arity = written.transpose()?.unwrap_or(0).into();
                let head = Head::Declared(name.symbol().unwrap_or_default().into());
                self.bind_sort(name, Alias::generic(head, arity))?
            }
            Command::DeclareSortParameter(name) => {
                return Err(name.unsupported("sort parameters are not supported"));
            }
            Command::DefineSort { name, ref parameters, body } => {
                let template = self.template(parameters, body)?;
                self.bind_sort(name, Alias { arity: parameters.len(), template })?
            }
            Command::DeclareRecursive(ref contents) => match recursive_definitions(contents) {
                Some(definitions) => self.define_recursively(terms, &definitions)?,
                None => self.declare_datatypes(contents)?,
            },
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn declare_symbol(
        &mut self,
        terms: &mut Terms,
        name: Expr<'_>,
        sort: Sort,
    ) -> Result<(), Error> {
        let variable = terms.variable(name.symbol().unwrap_or_default(), sort);
        if self.may_redeclare && self.redeclare(terms, variable) {
            return Ok(());
        }
        self.overload(terms, name, Symbol::Term(variable), |name| Change::Declared(name, variable))
    }

    /// Puts a variable in place of one with its name and its parameters, if there is one.
    fn redeclare(&mut self, terms: &Terms, new: Term) -> bool {
        let name = terms.name(new).unwrap_or_default();
        match self.rival(terms, name, &Symbol::Term(new)) {
            Some((place, &Symbol::Term(old))) if terms.name(old) == Some(name) => {
                self.replace(name, place, new);
                self.changes.push(Change::Redeclared { name: name.to_owned(), place, old, new });
                true
            }
            _ => false,
        }
    }

    pub(super) fn symbol_sort(
        &mut self,
        parameters: &[Expr<'_>],
        result: Expr<'_>,
    ) -> Result<Sort, Error> {
        let sorts = self.each_sort(parameters)?;
        function_sort(&sorts, self.sort(result)?, result)
    }

    fn each_sort(&mut self, sorts: &[Expr<'_>]) -> Result<Vec<Sort>, Error> {
        sorts.iter().map(|&each| self.sort(each)).collect()
    }

    /// A definition's parameters, as bound variables, and its body.
    pub(super) fn body(
        &mut self,
        terms: &mut Terms,
        parameters: &[[Expr<'_>; 2]],
        sort: Expr<'_>,
        body: Expr<'_>,
    ) -> Result<(Vec<Term>, Term), Error> {
        let mut locals = Vec::new();
        for &[name, sort] in parameters {
            locals.push((name.symbol().unwrap_or_default(), terms.bound(self.sort(sort)?)));
        }
        let sort = self.sort(sort)?;
        let body = term::read(self, terms, &locals, body, Some(sort))?;
        Ok((locals.into_iter().map(|local| local.1).collect(), body))
    }

    /// Declares the functions, and keeps `forall x. f(x) = body` as an axiom for each.
    fn define_recursively(
        &mut self,
        terms: &mut Terms,
        definitions: &[Definition<'_>],
    ) -> Result<(), Error> {
        let mut functions = Vec::new();
        for &[name, parameters, sort, _] in definitions {
            let parameters = sorted_names(parameters)?;
            let sorts: Vec<Expr<'_>> = parameters.iter().map(|pair| pair[1]).collect();
            let sort = self.symbol_sort(&sorts, sort)?;
            let function = terms.variable(name.symbol().unwrap_or_default(), sort);
            self.overload(terms, name, Symbol::Term(function), |name| {
                Change::Recursive(name, function)
            })?;
            functions.push((function, parameters));
        }
        for ((function, parameters), &[name, _, sort, body]) in functions.iter().zip(definitions) {
            let (parameters, body) = self.body(terms, parameters, sort, body)?;
            let mut apply = |op, parts: &[Term]| terms.apply(op, parts).map_err(|it| it.at(name));
            let axiom = if parameters.is_empty() {
                apply(Op::Eq, &[*function, body])?
            } else {
                let call = apply(Op::Apply, &[&[*function], &parameters[..]].concat())?;
                let rest = [apply(Op::Pattern, &[call])?, apply(Op::Eq, &[call, body])?];
                apply(Op::Forall, &[&parameters[..], &rest].concat())?
            };
            self.changes.push(Change::Axiom(Ok(axiom)));
        }
        Ok(())
    }
}

fn function_sort(parameters: &[Sort], result: Sort, place: Expr<'_>) -> Result<Sort, Error> {
    match parameters {
        [] => Ok(result),
        _ => super::sorts::fit(place, Sort::function(parameters, result)),
    }
}

/// Reads `((NAME SORT) ...)`.
pub(super) fn sorted_names(list: Expr<'_>) -> Result<Vec<[Expr<'_>; 2]>, Error> {
    let pairs = list.list().and_then(|items| {
        items.map(|pair| pair.tuple().filter(|[name, _]| name.symbol().is_some())).collect()
    });
    pairs.ok_or_else(|| list.expected("((NAME SORT) ...)"))
}

/// The definitions, if these are the arguments of `define-fun-rec` or `define-funs-rec`.
fn recursive_definitions<'a>(contents: &List<'a>) -> Option<Vec<Definition<'a>>> {
    if let Some(single) = contents.exactly() {
        return Some(vec![single]);
    }
    let [heads, bodies] = contents.exactly()?.map(Expr::list);
    let (heads, bodies) = heads.zip(bodies).filter(|it| it.0.len() == it.1.len())?;
    let definition = |(head, body): (Expr<'a>, _)| {
        head.tuple().map(|[name, parameters, sort]| [name, parameters, sort, body])
    };
    heads.zip(bodies).map(definition).collect()
}

/// The names that `:named` gives anywhere in a term.
pub(super) fn annotated_names(term: Expr<'_>) -> Vec<Expr<'_>> {
    let (mut names, mut pending) = (Vec::new(), vec![term]);
    while let Some(expr) = pending.pop() {
        let items = expr.list().into_iter().flatten();
        names.extend(items.clone().skip_while(|item| item.text() != ":named").nth(1));
        pending.extend(items);
    }
    names
}
