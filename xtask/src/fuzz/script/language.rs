//! A small language of structured terms with an interpreter of its own. It shares nothing with the
//! solver's reader, lowering or evaluator, so it can be their oracle.

use fastrand::Rng;
use fpria_float::{Float, Format, RoundingMode};
use std::cell::Cell;
use std::sync::LazyLock;

static FLOATS: LazyLock<Vec<Float>> =
    LazyLock::new(|| Float::all(Format::new(2, 2).expect("the widths are valid")).collect());

/// The sorts take names that theories have too.
pub const PRELUDE: &str = "(declare-sort Set 0)
(declare-datatype Float16 ((red) (green) (blue)))
(declare-datatypes ((Seq 1) (Tuple 2)) ((par (T) ((none) (some (content T)))) (par (A B) ((pair (first A) (second B))))))
(declare-datatypes ((List 0)) (((cons (head Bool) (tail List)) (nil))))
";

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Bool,
    Bits(u32),
    Float,
    /// Only 0, 1 and 2 are ever used, so an array has one more slot for all other integers.
    Int,
    Declared,
    Colour,
    List,
    Option(Box<Type>),
    Pair(Box<[Type; 2]>),
    Array(Box<[Type; 2]>),
}

/// A number or a constructor's place, with fields or an array's slots.
#[derive(Clone, Debug, PartialEq)]
pub struct Value(pub usize, pub Vec<Value>);

impl From<usize> for Value {
    fn from(number: usize) -> Self {
        Self(number, Vec::new())
    }
}

impl Type {
    pub fn text(&self) -> String {
        match self {
            Self::Bits(width) => format!("(_ BitVec {width})"),
            Self::Float => "(_ FloatingPoint 2 2)".to_owned(),
            Self::Declared => "Set".to_owned(),
            Self::Colour => "Float16".to_owned(),
            Self::Option(inner) => format!("(Seq {})", inner.text()),
            Self::Pair(parts) => format!("(Tuple {} {})", parts[0].text(), parts[1].text()),
            Self::Array(parts) => format!("(Array {} {})", parts[0].text(), parts[1].text()),
            plain => format!("{plain:?}"),
        }
    }

    /// Each constructor's name, and its fields' selectors and types.
    pub fn constructors(&self) -> Vec<(&'static str, Vec<(&'static str, Type)>)> {
        match self {
            Self::Colour => ["red", "green", "blue"].map(|name| (name, vec![])).into(),
            Self::List => {
                vec![("cons", vec![("head", Self::Bool), ("tail", Self::List)]), ("nil", vec![])]
            }
            Self::Option(inner) => {
                vec![("none", vec![]), ("some", vec![("content", *inner.clone())])]
            }
            Self::Pair(parts) => {
                vec![("pair", vec![("first", parts[0].clone()), ("second", parts[1].clone())])]
            }
            _ => Vec::new(),
        }
    }

    pub fn mentions(&self, is_wanted: fn(&Self) -> bool) -> bool {
        match self {
            Self::Option(inner) => inner.mentions(is_wanted),
            Self::Pair(parts) | Self::Array(parts) => parts.iter().any(|it| it.mentions(is_wanted)),
            plain => is_wanted(plain),
        }
    }

    pub fn is_endless(&self) -> bool {
        self.mentions(|it| matches!(it, Self::Int | Self::List))
    }

    fn slots(&self, elements: usize) -> usize {
        self.count(elements) as usize + usize::from(*self == Self::Int)
    }

    /// How many values are used, if the declared sort has so many `elements`.
    pub fn count(&self, elements: usize) -> f64 {
        match self {
            Self::Bool => 2.0,
            Self::Bits(width) => (1 << width).into(),
            Self::Float => FLOATS.len() as f64,
            Self::Int | Self::Colour => 3.0,
            Self::List => 15.0,
            Self::Declared => elements as f64,
            Self::Option(inner) => 1.0 + inner.count(elements),
            Self::Pair(parts) => parts[0].count(elements) * parts[1].count(elements),
            Self::Array(parts) => parts[1].count(elements).powi(parts[0].slots(elements) as i32),
        }
    }

    /// The value that `choose`, which gives a number below its argument, describes.
    pub fn value(&self, elements: usize, choose: &mut dyn FnMut(usize) -> usize) -> Value {
        match self {
            Self::List => {
                let cons = |tail, head: usize| Value(0, vec![head.into(), tail]);
                (0..choose(4)).map(|_| choose(2)).fold(1.into(), cons)
            }
            Self::Option(inner) => match choose(self.count(elements).min(1e6) as usize) {
                0 => 0.into(),
                number => Value(1, vec![inner.nth(elements, number - 1)]),
            },
            Self::Pair(parts) => {
                Value(0, parts.iter().map(|it| it.value(elements, choose)).collect())
            }
            Self::Array(parts) => Value(
                0,
                (0..parts[0].slots(elements)).map(|_| parts[1].value(elements, choose)).collect(),
            ),
            _ => choose(self.count(elements) as usize).into(),
        }
    }

    pub fn nth(&self, elements: usize, mut rest: usize) -> Value {
        self.value(elements, &mut |base| {
            let digit = rest % base;
            rest /= base;
            digit
        })
    }

    pub fn random(&self, elements: usize, random: &mut Rng) -> Value {
        self.value(elements, &mut |base| random.usize(..base))
    }

    fn all(&self, elements: usize) -> impl Iterator<Item = Value> {
        (0..self.count(elements) as usize).map(move |number| self.nth(elements, number))
    }

    pub fn literal(&self, number: usize) -> String {
        match self {
            Self::Bool => (number == 1).to_string(),
            Self::Bits(width) => format!("(_ bv{number} {width})"),
            Self::Float => FLOATS[number].to_string(),
            _ => number.to_string(),
        }
    }
}

/// What a term computes from its parts.
#[derive(Clone, Debug)]
pub enum Meaning {
    Number(usize),
    /// By its place among the values in scope.
    Name(usize),
    Not,
    And,
    Or,
    Equal,
    Ite,
    Below,
    Sum(u32),
    FloatSum,
    FloatBelow,
    /// With the type of the index.
    Select(Type),
    Store(Type),
    Constant(Type),
    Construct(usize),
    Test(usize),
    Field(usize, usize, Type),
    /// The first part is in scope in the second.
    Let,
    /// A subject, and for each constructor a body in which its fields are in scope.
    Match,
    Forall(Type),
}

#[derive(Clone, Debug)]
pub struct Term {
    pub text: String,
    pub meaning: Meaning,
    pub parts: Vec<Term>,
}

pub struct World<'a> {
    pub elements: usize,
    pub values: Vec<Value>,
    /// Set when a result is used that other models may choose differently.
    pub has_guessed: &'a Cell<bool>,
}

impl World<'_> {
    pub fn holds(&mut self, formula: &Term) -> bool {
        self.evaluate(formula).0 == 1
    }

    fn with(&mut self, values: Vec<Value>, body: &Term) -> Value {
        let before = self.values.len();
        self.values.extend(values);
        let result = self.evaluate(body);
        self.values.truncate(before);
        result
    }

    fn evaluate(&mut self, term: &Term) -> Value {
        use Meaning::*;
        let (elements, truth) = (self.elements, |holds: bool| Value::from(usize::from(holds)));
        if let Forall(sort) = &term.meaning {
            return truth(
                sort.all(elements).all(|each| self.with(vec![each], &term.parts[0]).0 == 1),
            );
        }
        let strict = if matches!(term.meaning, Let | Match) { 1 } else { term.parts.len() };
        let mut parts: Vec<Value> =
            term.parts[..strict].iter().map(|it| self.evaluate(it)).collect();
        let slot = |sort: &Type, index: &Value| {
            sort.all(elements).position(|it| it == *index).expect("indices are listed")
        };
        let float = |place: usize| &FLOATS[parts[place].0];
        match &term.meaning {
            Number(number) => (*number).into(),
            Name(place) => self.values[*place].clone(),
            Not => truth(parts[0].0 == 0),
            And => truth(parts.iter().all(|it| it.0 == 1)),
            Or => truth(parts.iter().any(|it| it.0 == 1)),
            Equal => truth(parts[0] == parts[1]),
            Ite => parts[2 - parts[0].0].clone(),
            Below => truth(parts[0].0 < parts[1].0),
            Sum(width) => ((parts[0].0 + parts[1].0) % (1 << width)).into(),
            FloatSum => {
                let sum = float(0).add(RoundingMode::NearestEven, float(1));
                FLOATS.iter().position(|it| *it == sum).expect("every float is listed").into()
            }
            FloatBelow => truth(float(0).compare(float(1)).is_some_and(|it| it.is_lt())),
            Select(index) => parts[0].1[slot(index, &parts[1])].clone(),
            Store(index) => {
                let place = slot(index, &parts[1]);
                parts[0].1[place] = parts[2].clone();
                parts.swap_remove(0)
            }
            Constant(index) => Value(0, vec![parts[0].clone(); index.slots(elements)]),
            Construct(made) => Value(*made, parts),
            Test(made) => truth(parts[0].0 == *made),
            Field(made, place, _) if parts[0].0 == *made => parts[0].1[*place].clone(),
            Field(_, _, sort) => {
                self.has_guessed.set(true);
                sort.nth(elements, 0)
            }
            Let => self.with(parts, &term.parts[1]),
            Match => self.with(parts[0].1.clone(), &term.parts[1 + parts[0].0]),
            Forall(_) => unreachable!("it is evaluated above"),
        }
    }
}
