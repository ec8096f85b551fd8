//! Calls of the other programs of a file, whose bodies take the calls' places.

use super::Lowerer;
use crate::fpcore::properties::{Context, Properties};
use crate::fpcore::source::{Parameter, Parts};
use crate::fpcore::value::Value;
use fpria_smtlib::{Error, Expr, Tree, excerpt};
use rustc_hash::FxHashMap;

/// A file's programs by their identifiers. One that two programs have names neither.
#[derive(Debug, Default)]
pub struct Library(FxHashMap<String, Option<Tree>>);

impl<'t> FromIterator<&'t Tree> for Library {
    fn from_iter<I: IntoIterator<Item = &'t Tree>>(trees: I) -> Self {
        let mut programs = FxHashMap::default();
        for tree in trees {
            let Some(identifier) = Parts::of(tree.root()).ok().and_then(|it| it.identifier) else {
                continue;
            };
            programs
                .entry(identifier.to_owned())
                .and_modify(|it| *it = None)
                .or_insert_with(|| Some(tree.clone()));
        }
        Self(programs)
    }
}

impl Library {
    pub fn has(&self, identifier: &str) -> bool {
        self.0.contains_key(identifier)
    }

    pub fn identifiers(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }
}

impl<'a> Lowerer<'a> {
    /// As in FPBench's own interpreter, the callee has its own precision, and rounds its arguments to that.
    pub(super) fn call(
        &mut self,
        expr: Expr<'a>,
        head: Expr<'a>,
        operands: &[Expr<'a>],
        context: Context,
    ) -> Result<Value, Error> {
        let (name, library) = (excerpt(head.text()), self.library);
        let tree = library.0.get(head.text()).and_then(Option::as_ref);
        let parts = Parts::of(
            tree.ok_or_else(|| head.error(format!("two programs are called `{name}`")))?.root(),
        )?;
        if parts.inputs.len() != operands.len() {
            return Err(expr.error(format!(
                "`{name}` takes {} operands, not {}",
                parts.inputs.len(),
                operands.len()
            )));
        }
        self.builder.charge(expr, parts.properties.len() / 8)?;
        let properties = Properties::read(&parts.properties, &mut self.builder.strangers)?;
        let own = context.of_callee().with(&properties)?;
        if !properties.has_precision() && own.format != context.format {
            let message = format!(
                "`{name}` has no :precision, and so computes in binary64, not in that of its caller"
            );
            self.builder.remarks.entry(head.text()).or_insert_with(|| head.unsupported(message));
        }
        if !properties.has_round() && own.mode != context.mode {
            let message =
                format!("`{name}` has no :round, and so rounds to nearest, not as its caller does");
            self.builder.remarks.entry(head.text()).or_insert_with(|| head.unsupported(message));
        }
        let values: Vec<Value> =
            operands.iter().map(|&it| self.lower(it, context)).collect::<Result<_, _>>()?;
        let outer = self.builder.hide_names();
        self.callers.push(parts.identifier);
        let mut pairs = parts.inputs.iter().zip(operands).zip(values);
        let passed = pairs
            .try_for_each(|((&input, &operand), value)| self.pass(input, operand, &value, own));
        let result = passed.and_then(|()| self.lower(parts.body, own));
        self.callers.pop();
        self.builder.show_names(outer);
        result
    }

    /// Binds a parameter, and the names of its sizes.
    fn pass(
        &mut self,
        input: Expr<'a>,
        operand: Expr<'a>,
        value: &Value,
        context: Context,
    ) -> Result<(), Error> {
        let (parameter, sizes) = (Parameter::of(input)?, value.sizes());
        let own = context.annotated(&parameter.properties, &mut self.builder.strangers)?;
        let misfit =
            || operand.expected(&format!("a value of the shape of `{}`", excerpt(input.text())));
        if parameter.dimensions.len() != sizes.len() {
            return Err(misfit());
        }
        for (&dimension, size) in parameter.dimensions.iter().zip(sizes) {
            match self.builder.dimension(dimension)? {
                Some(due) if due != size => return Err(misfit()),
                Some(_) => {}
                None => {
                    let size = self.builder.whole(size);
                    self.builder.bind(dimension.text(), Value::Number(size));
                }
            }
        }
        if self.builder.lookup(parameter.word.text()).is_some() {
            return Err(parameter.word.expected("a new name for an input"));
        }
        self.builder.charge(operand, value.weight())?;
        let entered = value.map(&mut |id| self.builder.round(id, own));
        self.builder.attribute(operand);
        self.builder.bind(parameter.word.text(), entered);
        Ok(())
    }
}
