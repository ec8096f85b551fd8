//! Sorts that have a name or parts.
//!
//! A [`Sort`] is `Copy` and prints itself, so it cannot point into a pool. Each distinct compound
//! sort is therefore described once for the process, and never freed.

use super::datatype::{Constructor, Family};
use super::measure::Measure;
use crate::Sort;
use fpria_smtlib::quote_symbol;
use rustc_hash::FxHashMap;
use std::fmt;
use std::sync::{Arc, LazyLock, OnceLock, PoisonError, RwLock};

/// An array sort, a function's signature, a declared sort, a datatype, or a sort of another theory.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Compound(u32);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Head {
    /// Of an index and an element.
    Array,
    /// Of the parameters, and then the result.
    Function,
    Declared(Box<str>),
    /// Such as `String`.
    Theory(Box<str>),
    /// The signature of an operator that we do not interpret, under its SMT-LIB name.
    Operator(Box<str>),
    Data(Arc<Family>, usize),
    /// Only in templates: a sort parameter.
    Parameter(usize),
    /// Only in a family's own fields: one of its members.
    Member(usize),
}

pub(crate) struct Shape {
    pub head: Head,
    pub arguments: Vec<Sort>,
    /// How many names it takes to write the sort.
    pub size: u32,
    pub constructors: OnceLock<Vec<Constructor>>,
    pub measure: OnceLock<Measure>,
}

#[derive(Default)]
struct Registry {
    shapes: Vec<&'static Shape>,
    places: FxHashMap<(&'static Head, &'static [Sort]), Compound>,
}

static REGISTRY: LazyLock<RwLock<Registry>> = LazyLock::new(RwLock::default);

impl Compound {
    pub(crate) fn new(head: Head, arguments: Vec<Sort>) -> Self {
        let size = arguments.iter().fold(1_u32, |sum, each| sum.saturating_add(each.size()));
        let mut registry = REGISTRY.write().unwrap_or_else(PoisonError::into_inner);
        if let Some(&known) = registry.places.get(&(&head, &arguments[..])) {
            return known;
        }
        let (constructors, measure) = Default::default();
        let shape = &*Box::leak(Box::new(Shape { head, arguments, size, constructors, measure }));
        let compound = Self(registry.shapes.len() as u32);
        registry.shapes.push(shape);
        registry.places.insert((&shape.head, &shape.arguments), compound);
        compound
    }

    pub(crate) fn shape(self) -> &'static Shape {
        REGISTRY.read().unwrap_or_else(PoisonError::into_inner).shapes[self.0 as usize]
    }

    /// The SMT-LIB name, without any arguments.
    pub(crate) fn name(self) -> &'static str {
        match &self.shape().head {
            Head::Array => "Array",
            Head::Function => "->",
            Head::Declared(name) | Head::Theory(name) | Head::Operator(name) => name,
            Head::Data(family, member) => &family[*member].name,
            Head::Parameter(_) | Head::Member(_) => "?",
        }
    }
}

impl Sort {
    pub(crate) fn compound(head: Head, arguments: Vec<Self>) -> Self {
        Self::Compound(Compound::new(head, arguments))
    }

    pub(crate) fn shape(self) -> Option<&'static Shape> {
        if let Self::Compound(compound) = self { Some(compound.shape()) } else { None }
    }

    pub(crate) fn size(self) -> u32 {
        self.shape().map_or(1, |shape| shape.size)
    }

    /// This template with its parameters, and the members of `family`, filled in.
    pub(crate) fn filled(self, parameters: &[Self], family: Option<&Arc<Family>>) -> Self {
        let Some(shape) = self.shape() else { return self };
        let head = match (&shape.head, family) {
            (&Head::Parameter(index), _) => return parameters.get(index).copied().unwrap_or(self),
            (&Head::Member(member), Some(family)) => Head::Data(family.clone(), member),
            (head, _) => head.clone(),
        };
        let arguments = shape.arguments.iter().map(|each| each.filled(parameters, family));
        Self::compound(head, arguments.collect())
    }

    /// Whether this template can become `sort`, and by which parameters.
    pub(crate) fn unify(self, sort: Self, parameters: &mut [Option<Self>]) -> bool {
        match (self.shape(), sort.shape()) {
            (Some(&Shape { head: Head::Parameter(index), .. }), _) => {
                parameters.get_mut(index).is_some_and(|slot| *slot.get_or_insert(sort) == sort)
            }
            (Some(own), Some(other)) if own.head == other.head => {
                let mut pairs = own.arguments.iter().zip(&other.arguments);
                own.arguments.len() == other.arguments.len()
                    && pairs.all(|(own, &other)| own.unify(other, parameters))
            }
            _ => self == sort,
        }
    }
}

impl fmt::Display for Compound {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, arguments) = (quote_symbol(self.name()), &self.shape().arguments);
        if arguments.is_empty() {
            return out.write_str(&name);
        }
        write!(out, "({name}")?;
        arguments.iter().try_for_each(|argument| write!(out, " {argument}"))?;
        out.write_str(")")
    }
}

impl fmt::Debug for Compound {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
