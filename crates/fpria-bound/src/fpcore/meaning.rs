//! A whole program as a graph: its inputs, its precondition, its body and its specification.

use super::builder::Builder;
use super::inputs::Inputs;
use super::lower::{Library, Lowerer};
use super::properties::{Context, Properties};
use super::settings::Settings;
use super::source::Parts;
use crate::clock::Clock;
use crate::graph::Graph;
use crate::ideal::Ideals;
use crate::node::{Id, Node};
use fpria_float::Format;
use fpria_smtlib::{Error, ErrorKind, Expr, excerpt};

/// So many unknown properties are named.
const MAX_STRANGERS: usize = 16;

pub struct Meaning<'a> {
    pub graph: Graph,
    /// By node, the expression that first made it.
    pub origins: Vec<Expr<'a>>,
    /// By input, its name and where that is declared.
    pub names: Vec<(String, Expr<'a>)>,
    pub pre: Option<Expr<'a>>,
    pub conditions: Vec<Id>,
    /// Why parts of the precondition are left out, in order. No witness can be checked against them.
    pub omissions: Vec<Error>,
    pub result: Id,
    /// The program's own precision.
    pub format: Option<Format>,
    /// Whether a function's result is rounded by a library.
    pub calls_library: bool,
    /// What was read but is not used, or may be meant otherwise.
    pub notes: Vec<Error>,
}

impl<'a> Meaning<'a> {
    pub fn of(
        parts: &Parts<'a>,
        settings: &'a Settings,
        library: &'a Library,
        clock: &'a Clock<'a>,
    ) -> Result<Self, Error> {
        let mut builder = Builder::new(parts.body.root(), settings.function_ulps > 0.5, clock);
        let properties = Properties::read(&parts.properties, &mut builder.strangers)?;
        let (context, pre) = (Context::DEFAULT.with(&properties)?, conjuncts(properties.pre));
        let (mut lowerer, mut inputs) =
            (Lowerer::new(builder, library, parts.identifier), Inputs::new(settings, pre.clone()));
        parts.inputs.iter().try_for_each(|&it| inputs.declare(&mut lowerer, it, context))?;
        let mut omissions = Vec::new();
        for conjunct in pre {
            match lowerer.condition(conjunct, Context::MEANT) {
                Ok(condition) => inputs.conditions.push(condition),
                Err(error) if error.kind == ErrorKind::Unsupported => omissions.push(error),
                Err(error) => return Err(error),
            }
        }
        let spec = properties
            .spec
            .map(|spec| Ok((lowerer.lower(spec, Context::MEANT)?, spec)))
            .transpose();
        let spec = spec
            .map_err(|error| explained(error, "in :spec, which the error is measured against"))?;
        std::mem::take(&mut inputs.entered)
            .into_iter()
            .for_each(|(name, value)| lowerer.builder.bind(name, value));
        let body = (lowerer.lower(parts.body, context)?, parts.body);
        let results =
            inputs.choose(&mut lowerer, &Vec::from_iter([body].into_iter().chain(spec)))?;
        let mut result = results[0];
        if let Some((&spec, expr)) = results.get(1).zip(properties.spec) {
            result = against(&mut lowerer.builder.graph, result, spec, clock);
            lowerer.builder.attribute(expr);
        }
        lowerer.builder.graph.close();
        let Builder { graph, origins, strangers, remarks, calls_library, .. } = lowerer.builder;
        let stranger = |(name, key): (&str, Expr)| {
            key.unsupported(format!("the unknown property `{}` is ignored", excerpt(name)))
        };
        let omission = |error: &Error| {
            explained(error.clone(), "so this conjunct of :pre is left out, and no input is named")
        };
        let notes =
            strangers.into_iter().map(stranger).chain(remarks.into_values()).take(MAX_STRANGERS);
        Ok(Self {
            notes: notes.chain(omissions.iter().map(omission)).collect(),
            graph,
            origins,
            names: inputs.names,
            pre: properties.pre,
            conditions: inputs.conditions,
            omissions,
            result,
            format: context.format,
            calls_library,
        })
    }
}

/// Says what follows from something that we lack.
fn explained(mut error: Error, consequence: &str) -> Error {
    if error.kind == ErrorKind::Unsupported {
        error.message = format!("{}, {consequence}", error.message);
    }
    error
}

fn conjuncts(pre: Option<Expr<'_>>) -> Vec<Expr<'_>> {
    let (mut found, mut pending) = (Vec::new(), Vec::from_iter(pre));
    while let Some(part) = pending.pop() {
        let mut items = part.list().into_iter().flatten();
        if items.next().is_some_and(|it| it.text() == "and") {
            pending.extend(items.rev())
        } else {
            found.push(part)
        }
    }
    found
}

/// A node that is `spec` in the real run, and `body` in the float run.
fn against(graph: &mut Graph, body: Id, spec: Id, clock: &Clock) -> Id {
    let difference = graph.difference(spec, body);
    // A specification that only rewrites the body is a constant away from it.
    let offset = Ideals::new(graph, &|| clock.is_pressing()).constant(difference);
    let gap = offset.map_or(difference, |it| graph.number(it));
    graph.add(Node::Against(body, spec, gap))
}
