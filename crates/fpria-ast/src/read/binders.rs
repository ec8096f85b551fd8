//! The forms that bind names: `let`, quantifiers, `lambda` and `match`.

use super::declare::sorted_names;
use super::term::{Callee, Machine, Step};
use crate::{Op, Sort, Term};
use fpria_smtlib::{Error, Expr, List, excerpt};

impl<'a> Machine<'a, '_> {
    pub fn visit_let(&mut self, expr: Expr<'a>, items: &List<'a>) -> Result<(), Error> {
        let binding =
            |pair: Expr<'a>| pair.tuple().and_then(|[name, value]| Some((name.symbol()?, value)));
        let parts = items.exactly().and_then(|[bindings, body]| {
            Some((bindings.list()?.map(binding).collect::<Option<(Vec<_>, Vec<_>)>>()?, body))
        });
        let ((names, values), body) =
            parts.ok_or_else(|| expr.expected("(let ((NAME TERM) ...) TERM)"))?;
        self.steps.extend([Step::Unbind(names.clone()), Step::Visit(body), Step::Bind(names)]);
        self.steps.extend(values.into_iter().rev().map(Step::Visit));
        Ok(())
    }

    pub fn visit_binder(&mut self, expr: Expr<'a>, op: Op, items: &List<'a>) -> Result<(), Error> {
        let parts =
            items.exactly().filter(|[names, _]| names.list().is_some_and(|it| it.len() > 0));
        let [pairs, body] =
            parts.ok_or_else(|| expr.expected(&format!("({op} ((NAME SORT) ...) TERM)")))?;
        let (height, mut names) = (self.results.len(), Vec::new());
        for [name, sort] in sorted_names(pairs)? {
            let name = name.symbol().unwrap_or_default();
            let variable = self.terms.labelled(name, self.scope.sort(sort)?);
            names.push(name);
            self.locals.entry(name).or_default().push(variable);
            self.results.push(variable);
        }
        let first_pattern = self.results.len();
        self.steps.push(Step::Unbind(names));
        if op == Op::Lambda {
            // Several variables make an array of arrays.
            let nested = (height..first_pattern).map(|it| Step::Call(expr, Callee::Op(op), it));
            self.steps.extend(nested.chain([Step::Visit(body)]));
            return Ok(());
        }
        self.steps.push(Step::Call(expr, Callee::Op(op), height));
        self.steps.extend([Step::Require(body, Sort::Bool), Step::Visit(body)]);
        for (index, pattern) in patterns(body).into_iter().enumerate().rev() {
            self.steps.push(Step::Call(expr, Callee::Op(Op::Pattern), first_pattern + index));
            self.steps.extend(pattern.rev().map(Step::Visit));
        }
        Ok(())
    }

    /// Plans a chain of `ite` over the cases. The subject is the latest result.
    pub fn visit_cases(&mut self, expr: Expr<'a>, cases: List<'a>) -> Result<(), Error> {
        let subject = self.results.pop().ok_or_else(|| expr.expected("a term"))?;
        let mut is_covered = vec![false; self.terms.sort(subject).constructors().len()];
        if is_covered.is_empty() {
            return Err(expr.error("`match` takes a value of a datatype"));
        }
        let (height, count, mut steps) = (self.results.len(), cases.len(), Vec::new());
        for (index, case) in cases.enumerate() {
            let [pattern, body] = case.tuple().ok_or_else(|| case.expected("(PATTERN TERM)"))?;
            let (constructor, names, values) = self.pattern(subject, pattern)?;
            let test = match constructor {
                Some(place) => {
                    is_covered[place as usize] = true;
                    self.apply(case, Op::Test(place), &[subject])?
                }
                None => {
                    is_covered.fill(true);
                    self.terms.constant(true)
                }
            };
            steps.extend((index + 1 < count).then_some(Step::Push(test)));
            steps.extend(values.into_iter().map(Step::Push));
            steps.extend([Step::Bind(names.clone()), Step::Visit(body), Step::Unbind(names)]);
        }
        if let Some(place) = is_covered.iter().position(|&it| !it) {
            let missing = excerpt(&self.terms.sort(subject).constructors()[place].name);
            return Err(expr.error(format!("this `match` has no case for `{missing}`")));
        }
        let choices =
            (0..count - 1).map(|it| Step::Call(expr, Callee::Op(Op::Ite), height + 2 * it));
        self.steps.extend(choices.chain(steps.into_iter().rev()));
        Ok(())
    }

    /// A pattern's constructor, unless it matches anything, and the names that it binds to terms.
    fn pattern(&mut self, subject: Term, pattern: Expr<'a>) -> Result<Pattern<'a>, Error> {
        let sort = self.terms.sort(subject);
        let items: Vec<Expr<'a>> = pattern.list().map_or(vec![pattern], Iterator::collect);
        let names: Option<Vec<&'a str>> = items.iter().map(|item| item.symbol()).collect();
        let wrong = || {
            pattern
                .expected(&format!("a name, or a constructor of {sort} with a name for each field"))
        };
        let (&head, names) = names.as_deref().and_then(<[_]>::split_first).ok_or_else(wrong)?;
        let arity = |place: u32| sort.constructors()[place as usize].fields.len();
        match self.scope.constructor_of(sort, head).filter(|&place| arity(place) == names.len()) {
            Some(place) => {
                let fields = (0..names.len() as u32)
                    .map(|it| self.apply(pattern, Op::Field(place, it), &[subject]));
                Ok((Some(place), names.into(), fields.collect::<Result<_, _>>()?))
            }
            None if pattern.list().is_none() => Ok((None, vec![head], vec![subject])),
            None => Err(wrong()),
        }
    }
}

type Pattern<'a> = (Option<u32>, Vec<&'a str>, Vec<Term>);

/// The term lists of a body's `:pattern` annotations.
fn patterns(body: Expr<'_>) -> Vec<List<'_>> {
    let items: Vec<Expr<'_>> = body.list().map_or(Vec::new(), Iterator::collect);
    let is_annotated = items.first().is_some_and(|head| head.text() == "!");
    let pairs = items.windows(2).filter(|pair| is_annotated && pair[0].text() == ":pattern");
    pairs.filter_map(|pair| pair[1].list()).filter(|terms| terms.len() > 0).collect()
}
