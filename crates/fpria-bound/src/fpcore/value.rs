//! What an expression stands for.

use crate::node::Id;
use std::rc::Rc;

#[derive(Clone, Debug)]
pub enum Value {
    Number(Id),
    Truth(Id),
    /// The elements have one shape.
    Array(Rc<[Value]>),
}

impl Value {
    /// Its size in each dimension, the outermost first.
    pub fn sizes(&self) -> Vec<usize> {
        std::iter::successors(Some(self), |value| value.elements()?.first())
            .filter_map(|it| it.elements().map(<[_]>::len))
            .collect()
    }

    pub fn elements(&self) -> Option<&[Self]> {
        if let Self::Array(elements) = self { Some(elements) } else { None }
    }

    /// How many numbers or truth values it has, and at least one for each empty array.
    pub fn weight(&self) -> usize {
        self.sizes().into_iter().fold(1, |weight, size| weight.saturating_mul(size.max(1)))
    }

    /// Whether this holds of one of its numbers.
    pub fn any(&self, holds: &impl Fn(Id) -> bool) -> bool {
        match self {
            &Self::Number(id) => holds(id),
            Self::Truth(_) => false,
            Self::Array(elements) => elements.iter().any(|it| it.any(holds)),
        }
    }

    /// The value that has `join` of each two nodes in one place, if the two have one shape.
    pub fn zip(&self, other: &Self, join: &mut impl FnMut([Id; 2]) -> Id) -> Option<Self> {
        Some(match (self, other) {
            (&Self::Number(x), &Self::Number(y)) => Self::Number(join([x, y])),
            (&Self::Truth(x), &Self::Truth(y)) => Self::Truth(join([x, y])),
            (Self::Array(xs), Self::Array(ys)) if xs.len() == ys.len() => Self::Array(
                xs.iter().zip(ys.iter()).map(|(x, y)| x.zip(y, join)).collect::<Option<_>>()?,
            ),
            _ => return None,
        })
    }

    /// The same shape, with another node for each number.
    pub fn map(&self, to: &mut impl FnMut(Id) -> Id) -> Self {
        match self {
            &Self::Number(id) => Self::Number(to(id)),
            Self::Truth(_) => self.clone(),
            Self::Array(elements) => Self::Array(elements.iter().map(|it| it.map(to)).collect()),
        }
    }

    /// The same shape, with another node for each number and each truth value.
    pub fn map_all(&self, to: &mut impl FnMut(Id) -> Id) -> Self {
        match self {
            &Self::Number(id) => Self::Number(to(id)),
            &Self::Truth(id) => Self::Truth(to(id)),
            Self::Array(elements) => {
                Self::Array(elements.iter().map(|it| it.map_all(to)).collect())
            }
        }
    }

    /// An array of these sizes, from its elements with the last index running fastest.
    pub fn nest(sizes: &[usize], elements: &mut impl Iterator<Item = Self>) -> Option<Self> {
        let Some((&size, inner)) = sizes.split_first() else { return elements.next() };
        (0..size).map(|_| Self::nest(inner, elements)).collect::<Option<_>>().map(Self::Array)
    }
}
