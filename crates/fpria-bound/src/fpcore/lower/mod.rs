//! FPCore's expressions as a graph.

mod arrays;
mod calls;
mod cycles;
mod loops;
mod pace;
mod whiles;

pub use calls::Library;

use super::builder::Builder;
use super::guards::Guards;
use super::operators::{
    ARITHMETIC, COMPARISONS, TESTS, classify, compare, connect, library_function, not, operate,
};
use super::properties::Context;
use super::value::Value;
use crate::node::Id;
use cycles::Loop;
use fpria_real::Function;
use fpria_smtlib::{Error, Expr, did_you_mean, excerpt};
use loops::Rows;
use num_traits::Zero;

const MAX_DEPTH: usize = 200;

#[rustfmt::skip]
const FORMS: &[&str] = &[
    "!", "let", "let*", "while", "while*", "for", "for*", "tensor", "tensor*", "if", "and", "or",
    "not", "digits",
];
const ON_ARRAYS: &[&str] = &["array", "ref", "dim", "size"];

pub struct Lowerer<'a> {
    pub builder: Builder<'a>,
    library: &'a Library,
    /// The identifiers of the program and of those that it is calling.
    callers: Vec<Option<&'a str>>,
    guards: Guards,
    depth: usize,
    /// How many `for` and `tensor` are around.
    counts: usize,
}

fn operators() -> impl Iterator<Item = &'static str> {
    let functions = Function::all().map(Function::name).filter(|it| library_function(it).is_some());
    [ARITHMETIC, COMPARISONS, TESTS, ON_ARRAYS].into_iter().flatten().copied().chain(functions)
}

impl<'a> Lowerer<'a> {
    pub fn new(builder: Builder<'a>, library: &'a Library, identifier: Option<&'a str>) -> Self {
        Self {
            builder,
            library,
            callers: vec![identifier],
            guards: Guards::default(),
            depth: 0,
            counts: 0,
        }
    }

    pub fn number(&mut self, expr: Expr<'a>, context: Context) -> Result<Id, Error> {
        let Value::Number(id) = self.lower(expr, context)? else {
            return Err(expr.expected("a number"));
        };
        Ok(id)
    }

    pub fn condition(&mut self, expr: Expr<'a>, context: Context) -> Result<Id, Error> {
        let Value::Truth(id) = self.lower(expr, context)? else {
            return Err(expr.expected("a condition"));
        };
        Ok(id)
    }

    pub fn lower(&mut self, expr: Expr<'a>, context: Context) -> Result<Value, Error> {
        self.builder.step(expr)?;
        if self.depth >= MAX_DEPTH {
            return Err(expr.error(format!(
                "expressions and calls nest deeper than the limit of {MAX_DEPTH}"
            )));
        }
        let bound = self.builder.bindings();
        self.depth += 1;
        let mut result = match expr.list().map(Vec::from_iter).as_deref() {
            Some([head, operands @ ..]) => self.form(expr, *head, operands, context),
            Some([]) => Err(expr.expected("an expression")),
            None => self.builder.atom(expr, context),
        };
        if let Ok(Value::Number(id)) = &mut result {
            *id = self.guards.apply(&mut self.builder.graph, *id);
        }
        self.depth -= 1;
        self.builder.unbind_to(bound);
        self.builder.attribute(expr);
        result
    }

    fn form(
        &mut self,
        expr: Expr<'a>,
        head: Expr<'a>,
        operands: &[Expr<'a>],
        context: Context,
    ) -> Result<Value, Error> {
        let name = head.text();
        match (name, operands) {
            ("!", [properties @ .., body]) => {
                let inner = context.annotated(properties, &mut self.builder.strangers)?;
                self.lower(*body, inner)
            }
            ("let" | "let*", &[bindings, body]) => {
                self.assign(&Rows::<2>::read(name, bindings, "[NAME VALUE]")?, 1, context)?;
                self.lower(body, context)
            }
            ("while" | "while*", &[test, bindings, body]) => {
                let rows = Rows::read(name, bindings, "[NAME START NEXT]")?;
                self.repeat(test, &Loop { expr, rows: &rows, body, context })
            }
            ("tensor", &[indices, body]) | ("for" | "for*" | "tensor*", &[indices, _, body]) => {
                let bindings = (name != "tensor").then(|| operands[1]);
                self.counts += 1;
                let result = self.count(expr, name, indices, bindings, body, context);
                self.counts -= 1;
                result
            }
            ("if", &[test, then, otherwise]) => self.branch(test, [then, otherwise], context),
            ("and" | "or", _) | ("not", [_]) => {
                let parts = operands.iter().map(|&it| self.condition(it, context));
                let (parts, graph) =
                    (parts.collect::<Result<Vec<_>, _>>()?, &mut self.builder.graph);
                Ok(Value::Truth(if name == "not" {
                    not(graph, parts[0])
                } else {
                    connect(graph, name == "and", &parts)
                }))
            }
            ("digits", &[digits, exponent, base]) => {
                let exact = self.builder.digits(expr, [digits, exponent, base])?;
                Ok(Value::Number(self.builder.round(exact, context)))
            }
            _ if FORMS.contains(&name) => {
                Err(expr.error(format!("`{name}` has the wrong number of parts")))
            }
            // A program that is named after an operator may use that operator.
            _ if self.library.has(name)
                && !(self.callers.last() == Some(&Some(name))
                    && operators().any(|it| it == name)) =>
            {
                self.call(expr, head, operands, context)
            }
            _ if ON_ARRAYS.contains(&name) => self.on_arrays(expr, name, operands, context),
            _ if operators().any(|it| it == name) => self.operation(expr, name, operands, context),
            _ => {
                let hint = did_you_mean(
                    name,
                    self.library
                        .identifiers()
                        .chain(operators().chain(FORMS.iter().copied()).map(|it| it as &str)),
                );
                Err(head.error(format!("unknown operator `{}`{hint}", excerpt(name))))
            }
        }
    }

    fn operation(
        &mut self,
        expr: Expr<'a>,
        name: &str,
        operands: &[Expr<'a>],
        context: Context,
    ) -> Result<Value, Error> {
        let values = operands.iter().map(|&it| self.number(it, context));
        let (values, builder) = (values.collect::<Result<Vec<_>, _>>()?, &mut self.builder);
        let function = if ARITHMETIC.contains(&name) { None } else { library_function(name) };
        let result = match (function, &values[..]) {
            (Some(function), _) => builder.call(function, &values, context).map(Value::Number),
            _ if COMPARISONS.contains(&name) => {
                compare(&mut builder.graph, name, &values).map(Value::Truth)
            }
            (_, &[x]) if TESTS.contains(&name) => {
                Some(Value::Truth(classify(&mut builder.graph, name, x, context.format)))
            }
            _ => operate(&mut builder.graph, name, &values, context.mode)
                .map(|id| Value::Number(builder.round(id, context))),
        };
        result
            .ok_or_else(|| expr.error(format!("`{name}` does not take {} operands", values.len())))
    }

    fn branch(
        &mut self,
        test: Expr<'a>,
        branches: [Expr<'a>; 2],
        context: Context,
    ) -> Result<Value, Error> {
        let condition = self.condition(test, context)?;
        // In the branch that is not taken, a recursion may not end, and a size may be negative.
        if let Some([real, float]) =
            self.builder.graph.known(condition).map(|it| it.each_ref().map(Zero::is_zero))
            && real == float
            && (self.callers.len() > 1 || self.counts > 0)
        {
            return self.lower(branches[usize::from(real)], context);
        }
        self.either(test, condition, branches[1], &|this, truth| {
            this.lower(branches[usize::from(!truth)], context)
        })
    }

    /// What `branch` gives for the condition's truth value, each under its guard.
    fn either(
        &mut self,
        test: Expr<'a>,
        condition: Id,
        last: Expr<'a>,
        branch: &dyn Fn(&mut Self, bool) -> Result<Value, Error>,
    ) -> Result<Value, Error> {
        let mut under = |truth: bool| {
            let before = self.guards.enter(&mut self.builder.graph, condition, truth);
            let result = branch(self, truth);
            let facts = self.guards.leave(before);
            result.map(|it| (it, facts))
        };
        let ((then, first), (otherwise, second)) = (under(true)?, under(false)?);
        self.builder.charge(test, then.weight() - 1)?;
        let (facts, graph) = ([first, second], &mut self.builder.graph);
        let joined = then
            .zip(&otherwise, &mut |results| self.guards.choice(graph, condition, results, &facts));
        joined.ok_or_else(|| match (then.elements(), otherwise.elements()) {
            (None, None) => last.error("one branch is a number, and the other a condition"),
            _ => last.error("the two branches have different shapes"),
        })
    }
}
