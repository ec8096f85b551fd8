//! Random terms over arrays, functions, datatypes and quantifiers, with names that hide others.

use super::language::{Meaning, Term, Type};
use fastrand::Rng;

/// Few, so that binders shadow each other, and most of them built in.
pub const NAMES: [&str; 10] =
    ["x", "abs", "RNA", "implies", "sin", "div", "|a b|", "e3", "iff", "t!1"];

pub struct Name {
    pub text: &'static str,
    pub sort: Type,
    /// A function is written as one, and is an array to the interpreter.
    pub is_function: bool,
}

pub struct Generator {
    pub random: Rng,
    pub scope: Vec<Name>,
    /// The types that this script is about.
    pub types: Vec<Type>,
    pub has_quantifiers: bool,
}

pub fn apply(head: &str, meaning: Meaning, parts: Vec<Term>) -> Term {
    let arguments: String = parts.iter().map(|part| format!(" {}", part.text)).collect();
    let text = if parts.is_empty() { head.to_owned() } else { format!("({head}{arguments})") };
    Term { text, meaning, parts }
}

pub fn not(formula: Term) -> Term {
    apply("not", Meaning::Not, vec![formula])
}

impl Generator {
    pub fn new(mut random: Rng) -> Self {
        let has_quantifiers = random.bool();
        let mut generator = Self { random, scope: Vec::new(), types: Vec::new(), has_quantifiers };
        for depth in [0, 1, 2] {
            let sort = generator.fresh_type(depth);
            generator.types.push(sort);
        }
        generator
    }

    pub fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.random.usize(..options.len())].clone()
    }

    fn fresh_type(&mut self, depth: u32) -> Type {
        use Type::*;
        let plain = [Bool, Bits(1), Bits(1), Bits(2), Float, Int, Declared, Colour, List];
        match self.random.u8(..6) {
            _ if depth == 0 => self.pick(&plain),
            0 => Option(self.any_type().into()),
            1 => Pair([self.any_type(), self.any_type()].into()),
            2 => self.pick(&plain),
            _ => Array([self.index_type(), self.any_type()].into()),
        }
    }

    pub fn any_type(&mut self) -> Type {
        self.pick(&self.types.clone())
    }

    /// A type whose values the interpreter can list.
    pub fn small_type(&mut self) -> Type {
        Some(self.any_type())
            .filter(|it| !it.is_endless() && it.count(3) <= 16.0)
            .unwrap_or(Type::Bits(1))
    }

    pub fn index_type(&mut self) -> Type {
        if self.random.u8(..4) == 0 { Type::Int } else { self.small_type() }
    }

    /// The places of the names that no later one hides.
    fn visible(&self) -> impl Iterator<Item = (usize, &Name)> {
        let is_visible = |(place, name): &(usize, &Name)| {
            self.scope[place + 1..].iter().all(|it| it.text != name.text)
        };
        self.scope.iter().enumerate().filter(is_visible)
    }

    /// A name for a binder. A function or the declared sort's one sure constant must stay visible.
    pub fn local_name(&mut self) -> &'static str {
        let name = self.pick(&NAMES);
        if self.scope.iter().any(|it| it.text == name && it.is_function) { "local" } else { name }
    }

    pub fn within(&mut self, names: Vec<(&'static str, Type)>, sort: &Type, depth: u32) -> Term {
        let before = self.scope.len();
        self.scope.extend(names.into_iter().map(|(text, sort)| Name {
            text,
            sort,
            is_function: false,
        }));
        let body = self.term(sort, depth);
        self.scope.truncate(before);
        body
    }

    pub fn term(&mut self, sort: &Type, depth: u32) -> Term {
        if depth > 0
            && let Some(term) = (0..4).find_map(|_| self.compound(sort, depth - 1))
        {
            return term;
        }
        let names = self.visible().filter(|(_, name)| name.sort == *sort && !name.is_function);
        let names: Vec<Term> =
            names.map(|(place, name)| apply(name.text, Meaning::Name(place), vec![])).collect();
        if !names.is_empty() && (*sort == Type::Declared || self.random.u8(..5) > 0) {
            return self.pick(&names);
        }
        self.introduce(sort, 0)
    }

    /// A literal, a constructor or a constant array.
    fn introduce(&mut self, sort: &Type, depth: u32) -> Term {
        let constructors = sort.constructors();
        match sort {
            Type::Declared => apply("anchor", Meaning::Name(0), vec![]),
            Type::Array(parts) => {
                let element = vec![self.term(&parts[1], depth)];
                apply(
                    &format!("(as const {})", sort.text()),
                    Meaning::Constant(parts[0].clone()),
                    element,
                )
            }
            _ if constructors.is_empty() => {
                let number = self.random.usize(..sort.count(1) as usize);
                apply(&sort.literal(number), Meaning::Number(number), vec![])
            }
            _ => {
                let made = self.random.usize(..constructors.len());
                let (name, fields) = &constructors[made];
                let head = if *name == "none" {
                    format!("(as none {})", sort.text())
                } else {
                    (*name).to_owned()
                };
                let fields = fields.iter().map(|field| self.term(&field.1, depth)).collect();
                apply(&head, Meaning::Construct(made), fields)
            }
        }
    }

    fn compound(&mut self, sort: &Type, depth: u32) -> Option<Term> {
        let other = self.any_type();
        let (head, meaning, sorts) = match (self.random.u8(..14), sort, &other) {
            (0, ..) => ("ite", Meaning::Ite, vec![Type::Bool, sort.clone(), sort.clone()]),
            (1, ..) => return self.binder(sort, other, depth),
            (2..=4, ..) => return self.call(sort, depth),
            (5..=7, _, Type::Array(parts)) if parts[1] == *sort => {
                ("select", Meaning::Select(parts[0].clone()), vec![other.clone(), parts[0].clone()])
            }
            (5..=7, ..) => return self.selector(sort, &other, depth),
            (8, Type::Bool, _) => {
                let (head, meaning) = self.pick(&[("and", Meaning::And), ("or", Meaning::Or)]);
                (head, meaning, vec![Type::Bool; 2])
            }
            (9, Type::Bool, _) if self.has_quantifiers => return Some(self.quantifier(depth)),
            (10, Type::Bool, Type::Float) => ("fp.lt", Meaning::FloatBelow, vec![other; 2]),
            (10, Type::Bool, Type::Int) => ("<", Meaning::Below, vec![other; 2]),
            (10, Type::Bool, Type::Bits(_)) => ("bvult", Meaning::Below, vec![other; 2]),
            (10, Type::Bool, _) => {
                let constructors = other.constructors();
                let made = self.random.choice(0..constructors.len())?;
                let subject = vec![self.term(&other, depth)];
                return Some(apply(
                    &format!("(_ is {})", constructors[made].0),
                    Meaning::Test(made),
                    subject,
                ));
            }
            (_, Type::Bool, _) => ("=", Meaning::Equal, vec![other; 2]),
            (8 | 9, &Type::Bits(width), _) => ("bvadd", Meaning::Sum(width), vec![sort.clone(); 2]),
            (8 | 9, Type::Float, _) => ("fp.add RNE", Meaning::FloatSum, vec![Type::Float; 2]),
            (8..=10, Type::Array(parts), _) => (
                "store",
                Meaning::Store(parts[0].clone()),
                vec![sort.clone(), parts[0].clone(), parts[1].clone()],
            ),
            (11, ..) => return Some(self.introduce(sort, depth)),
            _ => return Some(self.term(sort, 0)),
        };
        Some(apply(head, meaning, sorts.iter().map(|each| self.term(each, depth)).collect()))
    }

    fn call(&mut self, sort: &Type, depth: u32) -> Option<Term> {
        let fitting = self.visible().filter_map(|(place, name)| match &name.sort {
            Type::Array(parts) if name.is_function && parts[1] == *sort => {
                Some((place, parts[0].clone()))
            }
            _ => None,
        });
        let fitting: Vec<_> = fitting.collect();
        let (place, index) = self.random.choice(fitting)?;
        let argument = self.term(&index, depth);
        Some(self.called(place, index, argument))
    }

    pub fn called(&self, place: usize, index: Type, argument: Term) -> Term {
        let function = apply(self.scope[place].text, Meaning::Name(place), vec![]);
        let text = format!("({} {})", function.text, argument.text);
        Term { text, meaning: Meaning::Select(index), parts: vec![function, argument] }
    }

    fn selector(&mut self, sort: &Type, whole: &Type, depth: u32) -> Option<Term> {
        let (made, place, name) =
            whole.constructors().into_iter().enumerate().find_map(|(made, it)| {
                it.1.iter()
                    .position(|field| field.1 == *sort)
                    .map(|place| (made, place, it.1[place].0))
            })?;
        Some(apply(name, Meaning::Field(made, place, sort.clone()), vec![self.term(whole, depth)]))
    }

    /// A `match` if the other type is a datatype, and else a `let`.
    fn binder(&mut self, sort: &Type, other: Type, depth: u32) -> Option<Term> {
        let (name, mut parts, mut cases) =
            (self.local_name(), vec![self.term(&other, depth)], String::new());
        for (constructor, fields) in other.constructors() {
            let names: Vec<_> =
                [name, "rest"].into_iter().zip(fields.into_iter().map(|it| it.1)).collect();
            let variables =
                names.iter().map(|it| apply(it.0, Meaning::Number(0), vec![])).collect();
            parts.push(self.within(names, sort, depth));
            cases += &format!(
                "({} {})",
                apply(constructor, Meaning::Let, variables).text,
                parts.last()?.text
            );
        }
        if !cases.is_empty() {
            return Some(Term {
                text: format!("(match {} ({cases}))", parts[0].text),
                meaning: Meaning::Match,
                parts,
            });
        }
        parts.push(self.within(vec![(name, other)], sort, depth));
        Some(Term {
            text: format!("(let (({name} {})) {})", parts[0].text, parts[1].text),
            meaning: Meaning::Let,
            parts,
        })
    }

    pub fn quantifier(&mut self, depth: u32) -> Term {
        let (name, sort) = (self.local_name(), self.small_type());
        let body = self.within(vec![(name, sort.clone())], &Type::Bool, depth.max(1));
        let text = |word| format!("({word} (({name} {})) {})", sort.text(), body.text);
        let (universal, existential) = (text("forall"), text("exists"));
        if self.random.bool() {
            return Term { text: universal, meaning: Meaning::Forall(sort), parts: vec![body] };
        }
        Term { text: existential, ..not(apply("forall", Meaning::Forall(sort), vec![not(body)])) }
    }
}
