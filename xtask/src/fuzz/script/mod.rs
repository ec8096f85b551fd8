//! Random sessions with arrays, functions, datatypes, quantifiers, hidden names, `push` and `pop`,
//! against an interpreter that tries assignments.

mod generate;
mod language;

use fastrand::Rng;
use fpria::{Answer, Options, Reason, Reply, Session};
use fpria_smtlib::Reader;
use generate::{Generator, NAMES, Name, apply, not};
use language::{Meaning, PRELUDE, Term, Type, Value, World};
use std::cell::Cell;

/// The interpreter tries every assignment if there are no more, and otherwise a few at random.
const MAX_ASSIGNMENTS: f64 = 1500.0;
const SAMPLES: usize = 40;

/// How often the interpreter and the solver said `unsat`, and how often `sat`.
pub type Tally = [[usize; 2]; 2];

struct Dialogue {
    generator: Generator,
    session: Session,
    transcript: String,
    /// Each with the number of names that were declared before it.
    assertions: Vec<(usize, Term)>,
    /// An assignment that most assertions are made to hold in, so that a lost model shows.
    planted: Vec<Value>,
    elements: usize,
    is_planted: bool,
}

/// On failure, returns the commands so far, with the fault as a comment.
pub fn run(mut random: Rng, options: Options, tally: &mut Tally) -> Result<(), String> {
    let (elements, is_planted) = (random.usize(1..=3), random.bool());
    let (generator, session) = (Generator::new(random), Session::new(options));
    let (transcript, assertions, planted) = Default::default();
    let mut dialogue =
        Dialogue { generator, session, transcript, assertions, planted, elements, is_planted };
    dialogue.converse(tally).map_err(|fault| format!("{}; {fault}\n", dialogue.transcript))
}

impl Dialogue {
    fn send(&mut self, commands: &str) -> Result<Reply, String> {
        self.transcript += &format!("{commands}\n");
        let mut replies =
            Reader::new(commands.as_bytes()).map(|tree| self.session.execute(tree?.root()));
        replies.try_fold(Reply::Silent, |_, reply| reply).map_err(|error| error.to_string())
    }

    fn converse(&mut self, tally: &mut Tally) -> Result<(), String> {
        self.send(PRELUDE)?;
        self.send("(declare-const anchor Set)")?;
        self.introduce("anchor", Type::Declared, false);
        for is_pushed in [false, true, true] {
            let before = (self.planted.len(), self.assertions.len());
            self.send(if is_pushed { "(push)" } else { "" })?;
            for _ in 0..self.generator.random.usize(if is_pushed { 0..2 } else { 1..4 }) {
                self.declare()?;
            }
            for _ in 0..self.generator.random.usize(1..if self.is_planted { 7 } else { 3 }) {
                self.assert()?;
            }
            if is_pushed {
                self.check(tally)?;
                self.send("(pop)")?;
                self.generator.scope.truncate(before.0);
                self.planted.truncate(before.0);
                self.assertions.truncate(before.1);
            }
        }
        Ok(())
    }

    fn introduce(&mut self, text: &'static str, sort: Type, is_function: bool) {
        self.planted.push(sort.random(self.elements, &mut self.generator.random));
        self.generator.scope.push(Name { text, sort, is_function });
    }

    fn declare(&mut self) -> Result<(), String> {
        let generator = &mut self.generator;
        let unused: Vec<_> = NAMES
            .into_iter()
            .filter(|it| generator.scope.iter().all(|name| name.text != *it))
            .collect();
        let (name, result, kind) =
            (generator.pick(&unused), generator.any_type(), generator.random.u8(..12));
        if kind < 7 {
            self.send(&format!("(declare-const {name} {})", result.text()))?;
            self.introduce(name, result, false);
            return Ok(());
        }
        let is_defined = kind > 9 && generator.has_quantifiers && !self.is_planted;
        let index = if is_defined { generator.small_type() } else { generator.index_type() };
        let (from, to, place) = (index.text(), result.text(), self.planted.len());
        self.introduce(name, Type::Array([index.clone(), result.clone()].into()), true);
        if !is_defined {
            return self.send(&format!("(declare-fun {name} ({from}) {to})")).map(drop);
        }
        // The body may call the function, so the definition can be false.
        let body = self.generator.within(vec![("p", index.clone())], &result, 2);
        let call = self.generator.called(
            place,
            index.clone(),
            apply("p", Meaning::Name(place + 1), vec![]),
        );
        let (definition, equation) =
            (body.text.clone(), apply("=", Meaning::Equal, vec![call, body]));
        self.send(&match kind {
            10 => format!("(define-fun-rec {name} ((p {from})) {to} {definition})"),
            _ => format!(
                "(declare-fun {name} ({from}) {to}) (assert (forall ((p {from})) {}))",
                equation.text
            ),
        })?;
        self.assertions.push((place + 1, apply("forall", Meaning::Forall(index), vec![equation])));
        Ok(())
    }

    fn assert(&mut self) -> Result<(), String> {
        let depth = self.generator.random.u32(1..=3);
        let mut formula = match self.generator.has_quantifiers && self.generator.random.u8(..3) == 0
        {
            true => self.generator.quantifier(depth),
            false => self.generator.term(&Type::Bool, depth),
        };
        let mut world = World {
            elements: self.elements,
            values: self.planted.clone(),
            has_guessed: &Cell::new(false),
        };
        if self.is_planted && !world.holds(&formula) {
            formula = not(formula);
        }
        self.send(&format!("(assert {})", formula.text))?;
        self.assertions.push((self.planted.len(), formula));
        Ok(())
    }

    /// Whether there is a model, if the interpreter can tell.
    fn is_satisfiable(&mut self) -> Option<bool> {
        let (Generator { scope, random, types, .. }, has_guessed) =
            (&mut self.generator, &Cell::new(false));
        let is_model = |elements, values: Vec<Value>| {
            let world =
                |names: usize| World { elements, values: values[..names].into(), has_guessed };
            self.assertions.iter().all(|(names, formula)| world(*names).holds(formula))
        };
        let sorts = || scope.iter().map(|name| &name.sort);
        let is_open = |it: &Type| matches!(it, Type::Int | Type::List | Type::Declared);
        let is_closed = !sorts().skip(1).chain(&*types).any(|sort| sort.mentions(is_open));
        let count: f64 = sorts().map(|sort| sort.count(1)).product();
        if is_closed && count <= MAX_ASSIGNMENTS {
            let assignment = |mut rest: usize| {
                let next = |sort: &Type| {
                    let digit = rest % sort.count(1) as usize;
                    rest /= sort.count(1) as usize;
                    sort.nth(1, digit)
                };
                sorts().map(next).collect()
            };
            let found = (0..count as usize).any(|number| is_model(1, assignment(number)));
            return (found || !has_guessed.get()).then_some(found);
        }
        let mut sample =
            |elements| is_model(elements, sorts().map(|it| it.random(elements, random)).collect());
        (is_model(self.elements, self.planted.clone()) || (0..SAMPLES).any(|it| sample(1 + it % 3)))
            .then_some(true)
    }

    fn check(&mut self, tally: &mut Tally) -> Result<(), String> {
        let (known, Reply::Answer(answer)) = (self.is_satisfiable(), self.send("(check-sat)")?)
        else {
            return Err("there was no answer".to_owned());
        };
        let stopped = self.session.report().attempts.iter().filter_map(|it| it.stopped.as_ref());
        let reason = if let Answer::Unknown(reason) = &answer { Some(reason) } else { None };
        if let Some(fault) = stopped.chain(reason).find(|it| matches!(it, Reason::Internal(_))) {
            return Err(fault.to_string());
        }
        let given = reason.is_none().then_some(matches!(answer, Answer::Sat(_)));
        for (row, verdict) in tally.iter_mut().zip([known, given]) {
            verdict.into_iter().for_each(|is_sat| row[usize::from(is_sat)] += 1);
        }
        if known.is_some() && given.is_some() && known != given {
            return Err(format!("{answer} is wrong"));
        }
        if given == Some(true) && !self.generator.has_quantifiers {
            let all = apply(
                "and true",
                Meaning::And,
                self.assertions.iter().map(|it| it.1.clone()).collect(),
            );
            if !matches!(self.send(&format!("(get-value ({}))", all.text))?, Reply::Text(text) if text.ends_with(" true))"))
            {
                return Err("the model does not satisfy the assertions".to_owned());
            }
        }
        Ok(())
    }
}
