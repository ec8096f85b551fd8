//! Random Horn clauses in a tiny format, as text and as sets of states.

use fastrand::Rng;
use fpria::{BitVec, Float, Format, RoundingMode, Sort, Value};
use std::collections::HashSet;
use std::fmt;

pub type Fact = (usize, Vec<Value>);

/// A bit for each result of `fp.min` and `fp.max` on opposite zeros.
pub type Zeros = usize;

#[derive(Clone)]
enum Expr {
    Variable(usize),
    Constant(Value),
    Rounded(&'static str, RoundingMode, Box<[Expr; 2]>),
    Apply(&'static str, Vec<Expr>),
}

use Expr::{Apply, Constant, Rounded, Variable};

impl Expr {
    fn value(&self, values: &[Value], zeros: Zeros) -> Value {
        let (name, parts) = match self {
            Variable(place) => return values[*place].clone(),
            Constant(value) => return value.clone(),
            Rounded(name, _, parts) => (*name, &parts[..]),
            Apply(name, parts) => (*name, &parts[..]),
        };
        let parts = Vec::from_iter(parts.iter().map(|it| it.value(values, zeros)));
        match (self, name, &parts[..]) {
            (&Rounded(_, mode, _), _, [Value::Float(x), Value::Float(y)]) => match name {
                "fp.add" => x.add(mode, y),
                "fp.sub" => x.sub(mode, y),
                "fp.mul" => x.mul(mode, y),
                _ => x.div(mode, y),
            }
            .into(),
            (_, "fp.min" | "fp.max", [Value::Float(x), Value::Float(y)]) => {
                let bit = 2 * usize::from(name == "fp.max") + usize::from(x.is_negative());
                let result = if name == "fp.max" { x.maximum(y) } else { x.minimum(y) };
                result.unwrap_or_else(|| [x, y][zeros >> bit & 1].clone()).into()
            }
            (_, "fp.neg", [Value::Float(x)]) => x.neg().into(),
            (_, "fp.abs", [Value::Float(x)]) => x.abs().into(),
            (_, "fp.lt", [Value::Float(x), Value::Float(y)]) => {
                x.compare(y).is_some_and(|it| it.is_lt()).into()
            }
            (_, "fp.leq", [Value::Float(x), Value::Float(y)]) => {
                x.compare(y).is_some_and(|it| it.is_le()).into()
            }
            (_, "not", [Value::Bool(x)]) => (!x).into(),
            (_, "and", [Value::Bool(x), Value::Bool(y)]) => (x & y).into(),
            (_, "or", [Value::Bool(x), Value::Bool(y)]) => (x | y).into(),
            (_, "=", [x, y]) => (x == y).into(),
            (_, "ite", [Value::Bool(test), x, y]) => if *test { x } else { y }.clone(),
            (_, "bvadd", [Value::BitVec(x), Value::BitVec(y)]) => word(x.unsigned() + y.unsigned()),
            _ => unreachable!("{name}"),
        }
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Variable(place) => write!(out, "v{place}"),
            Constant(value) => write!(out, "{value}"),
            Rounded(name, mode, parts) => {
                write!(out, "({name} {} {} {})", mode.short_name(), parts[0], parts[1])
            }
            Apply(name, parts) => write!(out, "({name}{})", spaced(parts)),
        }
    }
}

fn spaced(parts: impl IntoIterator<Item = impl fmt::Display>) -> String {
    parts.into_iter().map(|it| format!(" {it}")).collect()
}

fn word(number: impl Into<num_bigint::BigInt>) -> Value {
    Value::BitVec(BitVec::new(2, number))
}

pub fn values_of(sort: Sort) -> Vec<Value> {
    match sort {
        Sort::Float(format) => {
            let numbers = Float::all(format).filter(|it| !it.is_nan());
            numbers.chain([Float::nan(format)]).map(Value::Float).collect()
        }
        Sort::Bool => vec![false.into(), true.into()],
        _ => (0..4).map(word).collect(),
    }
}

/// How a clause says what its next state is.
#[derive(Clone, Copy, PartialEq)]
enum Spelling {
    Arguments,
    Equations,
    /// With `fp.eq`, which lets a zero change its sign and has no NaN.
    Comparisons,
}

/// Its variables are the body's states and one input.
pub struct Clause {
    pub body: Vec<usize>,
    guard: Expr,
    pub head: Option<usize>,
    next: Vec<Expr>,
    spelling: Spelling,
}

pub struct System {
    /// Those of each predicate's arguments. The first is a float.
    pub sorts: Vec<Sort>,
    pub predicates: usize,
    pub clauses: Vec<Clause>,
    floats: Vec<Value>,
}

struct Maker<'a> {
    random: &'a mut Rng,
    sorts: Vec<Sort>,
    format: Format,
}

impl Maker<'_> {
    fn constant(&mut self, choices: &[f64]) -> Expr {
        let number = choices[self.random.usize(..choices.len())];
        Constant(Float::from_f64(self.format, RoundingMode::NearestEven, number).into())
    }

    fn number(&mut self) -> Expr {
        self.constant(&[0.0, 0.25, 0.5, 1.0, 1.5, 2.0, 3.0, -0.5, -1.0, -2.0])
    }

    fn variable(&mut self, sort: Sort) -> Option<Expr> {
        let places = Vec::from_iter((0..self.sorts.len()).filter(|&it| self.sorts[it] == sort));
        self.random.choice(places).map(Variable)
    }

    fn rounded(&mut self, name: &'static str, parts: [Expr; 2]) -> Expr {
        let mode = RoundingMode::ALL[self.random.usize(..20).saturating_sub(15)];
        Rounded(name, mode, parts.into())
    }

    fn of_sort(&mut self, sort: Sort, depth: u32) -> Expr {
        let (float, deeper) = (Sort::Float(self.format), depth.saturating_sub(1));
        let (leaf, choice) = (self.variable(sort), self.random.u8(..12));
        match (sort, choice, leaf) {
            (Sort::Bool, 0 | 1, Some(leaf)) => leaf,
            (Sort::Bool, 2 | 3, _) if depth > 0 => Apply("not", vec![self.of_sort(sort, deeper)]),
            (Sort::Bool, 4 | 5, _) if depth > 0 => Apply(
                ["and", "or"][usize::from(choice - 4)],
                vec![self.of_sort(sort, deeper), self.of_sort(sort, deeper)],
            ),
            (Sort::Bool, 6 | 10 | 11, _) if self.sorts.contains(&Sort::BitVec(2)) => Apply(
                "=",
                vec![self.of_sort(Sort::BitVec(2), 0), Constant(word(self.random.u8(..4)))],
            ),
            (Sort::Bool, ..) => {
                let mut sides = vec![self.of_sort(float, deeper / 2), self.number()];
                self.random.shuffle(&mut sides);
                Apply(["fp.lt", "fp.leq"][usize::from(choice % 2)], sides)
            }
            (_, 0 | 1, _) if depth > 0 => Apply(
                "ite",
                vec![
                    self.of_sort(Sort::Bool, deeper),
                    self.of_sort(sort, deeper),
                    self.of_sort(sort, deeper),
                ],
            ),
            (Sort::BitVec(_), 2..9, Some(leaf)) if depth > 0 => {
                Apply("bvadd", vec![leaf, Constant(word(1))])
            }
            (Sort::BitVec(_), _, leaf) => leaf.unwrap_or(Constant(word(0))),
            (_, 0..10, Some(leaf)) if depth == 0 => leaf,
            _ if depth == 0 => self.number(),
            (_, 2..7, _) => {
                let parts = [self.constant(&[0.25, 0.5, 0.75, -0.5]), self.of_sort(sort, 0)];
                let parts = [self.rounded("fp.mul", parts), self.of_sort(sort, deeper)];
                self.rounded(["fp.add", "fp.sub"][usize::from(choice % 2)], parts)
            }
            (_, 7, _) => {
                let (name, parts) = (
                    ["fp.add", "fp.mul", "fp.div"][self.random.usize(..3)],
                    [0, 1].map(|_| self.of_sort(sort, deeper)),
                );
                self.rounded(name, parts)
            }
            (_, 8, _) => Apply(
                ["fp.neg", "fp.abs"][self.random.usize(..2)],
                vec![self.of_sort(sort, deeper)],
            ),
            _ => {
                let below = Apply(
                    "fp.min",
                    vec![self.constant(&[0.0, 1.0, 2.0]), self.of_sort(sort, deeper)],
                );
                Apply("fp.max", vec![self.constant(&[0.0, -1.0, -1.5]), below])
            }
        }
    }
}

impl System {
    /// It has no query yet.
    pub fn random(random: &mut Rng) -> Self {
        let count = random.usize(1..3);
        let format =
            Format::new(if count == 1 { 3 } else { 2 }, random.u32(3..6 - count as u32)).unwrap();
        let mut sorts = vec![Sort::Float(format); count];
        sorts.extend([Sort::Bool, Sort::BitVec(2)].get(random.usize(..4)));
        let (predicates, floats) = (random.usize(1..3), values_of(sorts[0]));
        let mut system = Self { sorts, predicates, clauses: Vec::new(), floats };
        for number in 0..random.usize(2..4) + predicates - 1 {
            let premises = if number == 0 {
                0
            } else {
                1 + usize::from(system.sorts.len() == 1 && random.u8(..4) == 0)
            };
            let body =
                Vec::from_iter((0..premises).map(|_| random.usize(..predicates.min(number))));
            let head = Some(if number < predicates { number } else { random.usize(..predicates) });
            let mut maker = system.maker(random, premises);
            let input = Variable(maker.sorts.len() - 1);
            let ends =
                [maker.constant(&[-1.0, -0.5, 0.0, 0.25]), maker.constant(&[0.25, 0.5, 1.0])];
            let [low, high] = ends;
            let mut guard = Apply(
                "and",
                vec![Apply("fp.leq", vec![low, input.clone()]), Apply("fp.leq", vec![input, high])],
            );
            if premises > 0 && maker.random.u8(..3) == 0 {
                guard = Apply("and", vec![guard, maker.of_sort(Sort::Bool, 1)]);
            }
            let depth = if premises == 0 { 0 } else { maker.random.u32(1..4) };
            let next = system.sorts.iter().map(|&sort| maker.of_sort(sort, depth)).collect();
            let spelling = [Spelling::Arguments, Spelling::Equations, Spelling::Comparisons]
                [random.usize(..6).saturating_sub(3)];
            system.clauses.push(Clause { body, guard, head, next, spelling });
        }
        system
    }

    fn maker<'a>(&self, random: &'a mut Rng, premises: usize) -> Maker<'a> {
        let sorts = [self.sorts.repeat(premises), vec![self.sorts[0]]].concat();
        Maker { random, sorts, format: self.sorts[0].format().unwrap() }
    }

    /// Mostly the query is a limit at the edge of what is reached, just within it or just beyond.
    pub fn add_query(&mut self, random: &mut Rng) {
        let (predicate, reached) = (random.usize(..self.predicates), self.reachable(0));
        let floats =
            reached.iter().filter(|it| it.0 == predicate).filter_map(|it| it.1[0].as_float());
        let peak = floats.filter(|it| !it.is_nan()).map(Float::abs).max_by(Float::total_cmp);
        let mut maker = self.maker(random, 1);
        let guard = match (peak, maker.random.u8(..8)) {
            (Some(peak), choice @ 0..5) => {
                let limit = [peak.next_down(), peak.next_up()]
                    .get(usize::from(choice / 2))
                    .cloned()
                    .unwrap_or(peak);
                let holds = Apply(
                    "fp.leq",
                    vec![Apply("fp.abs", vec![Variable(0)]), Constant(limit.into())],
                );
                Apply("not", vec![holds])
            }
            _ => Apply("and", [0, 1].map(|_| maker.of_sort(Sort::Bool, 1)).into()),
        };
        let (body, next) = (vec![predicate], Vec::new());
        self.clauses.push(Clause { body, guard, head: None, next, spelling: Spelling::Arguments });
    }

    /// The states that a clause gives from these. For a query that holds it is one empty state.
    pub fn successors(&self, clause: &Clause, body: &[&Fact], zeros: Zeros) -> HashSet<Vec<Value>> {
        let mut values = Vec::from_iter(body.iter().flat_map(|it| it.1.clone()));
        let mut found = HashSet::new();
        if !clause.body.iter().eq(body.iter().map(|it| &it.0)) {
            return found;
        }
        for input in &self.floats {
            values.push(input.clone());
            if clause.guard.value(&values, zeros) == true.into() {
                let choices = |expr: &Expr| match expr.value(&values, zeros) {
                    Value::Float(float) if clause.spelling == Spelling::Comparisons => {
                        let zeros = float.is_zero().then(|| float.neg().into());
                        zeros.into_iter().chain((!float.is_nan()).then(|| float.into())).collect()
                    }
                    value => vec![value],
                };
                found.extend(product(&Vec::from_iter(clause.next.iter().map(choices))));
            }
            values.pop();
        }
        found
    }

    /// What the clauses give from `newest`, alone or with one of the `known` facts. A query gives `None`.
    pub fn consequences(
        &self,
        newest: Option<&Fact>,
        known: &HashSet<Fact>,
        zeros: Zeros,
    ) -> Vec<Option<Fact>> {
        let of_clause = |clause: &Clause| {
            let bodies: Vec<Vec<&Fact>> = match (newest, clause.body.len()) {
                (Some(newest), 2) => {
                    known.iter().flat_map(|it| [vec![newest, it], vec![it, newest]]).collect()
                }
                _ => vec![Vec::from_iter(newest)],
            };
            let states = bodies.iter().flat_map(|body| self.successors(clause, body, zeros));
            Vec::from_iter(states.map(|state| clause.head.map(|head| (head, state))))
        };
        self.clauses.iter().flat_map(of_clause).collect()
    }

    pub fn reachable(&self, zeros: Zeros) -> HashSet<Fact> {
        let mut known = HashSet::new();
        let mut pending = self.consequences(None, &known, zeros);
        while let Some(next) = pending.pop() {
            if let Some(fact) = next.filter(|it| known.insert(it.clone())) {
                pending.extend(self.consequences(Some(&fact), &known, zeros));
            }
        }
        known
    }

    /// Whether every clause holds if the predicates are just these facts.
    pub fn is_model(&self, facts: &HashSet<Fact>, zeros: Zeros) -> bool {
        let mut sources = [None].into_iter().chain(facts.iter().map(Some));
        sources.all(|it| {
            self.consequences(it, facts, zeros)
                .iter()
                .all(|it| it.as_ref().is_some_and(|it| facts.contains(it)))
        })
    }
}

/// Every list with one of each of the choices.
pub fn product(choices: &[Vec<Value>]) -> Vec<Vec<Value>> {
    choices.iter().fold(vec![Vec::new()], |lists, values| {
        let longer = |list: &Vec<Value>| {
            Vec::from_iter(values.iter().map(|it| [&list[..], std::slice::from_ref(it)].concat()))
        };
        lists.iter().flat_map(longer).collect()
    })
}

impl fmt::Display for System {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.sorts.len();
        for predicate in 0..self.predicates {
            writeln!(out, "(declare-fun p{predicate} ({}) Bool)", spaced(&self.sorts))?;
        }
        for Clause { body, guard, head, next, spelling } in &self.clauses {
            let (mut sorts, mut next) =
                ([self.sorts.repeat(body.len()), vec![self.sorts[0]]].concat(), next.clone());
            let call = |(place, predicate): (usize, &usize)| {
                format!(
                    "(p{predicate}{})",
                    spaced((place * width..(place + 1) * width).map(Variable))
                )
            };
            let mut premises =
                Vec::from_iter(body.iter().enumerate().map(call).chain([guard.to_string()]));
            for (expr, &sort) in
                next.iter_mut().zip(&self.sorts).filter(|_| *spelling != Spelling::Arguments)
            {
                let is_comparison = *spelling == Spelling::Comparisons && sort.format().is_some();
                premises.push(format!(
                    "({} v{} {expr})",
                    if is_comparison { "fp.eq" } else { "=" },
                    sorts.len()
                ));
                *expr = Variable(sorts.len());
                sorts.push(sort);
            }
            let variables =
                spaced(sorts.iter().enumerate().map(|(place, sort)| format!("(v{place} {sort})")));
            let head = head.map_or("false".to_owned(), |it| format!("(p{it}{})", spaced(&next)));
            writeln!(out, "(assert (forall ({variables}) (=> (and{}) {head})))", spaced(premises))?;
        }
        Ok(())
    }
}
