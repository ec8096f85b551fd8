//! Reading terms, with explicit stacks.

use super::literal::{self, Indexed};
use super::{Change, Scope, Symbol, foreign};
use crate::{Op, Sort, Term, TermMap, Terms};
use fpria_float::RoundingMode;
use fpria_smtlib::{Error, Expr, Kind, List, did_you_mean, excerpt};
use rustc_hash::FxHashMap;

/// A few lines of nested `define-fun` can stand for any number of terms.
const MAX_EXPANSION: usize = 2_000_000;

/// Names from theories that have no terms here.
const OTHER_THEORIES: &[&str] = &[
    "forall",
    "exists",
    "match",
    "lambda",
    "select",
    "store",
    "const",
    "fp.to_ieee_bv",
    "to_ieee_bv",
    "sbv_to_int",
    "^",
    "rem",
    "bvredor",
    "bvredand",
    "bvnego",
    "bvuaddo",
    "bvsaddo",
    "bvumulo",
    "bvsmulo",
    "bvusubo",
    "bvssubo",
    "bvsdivo",
];

enum Step<'a> {
    Visit(Expr<'a>),
    /// The arguments are the results from this height of the stack up.
    Apply(Expr<'a>, Op, usize),
    Expand(Expr<'a>, &'a str, usize),
    Bind(Vec<&'a str>),
    Unbind(Vec<&'a str>),
    Annotate(List<'a>),
    Require(Expr<'a>, Sort),
}

struct Machine<'a, 's> {
    scope: &'s mut Scope,
    terms: &'s mut Terms,
    locals: FxHashMap<&'a str, Vec<Term>>,
    steps: Vec<Step<'a>>,
    results: Vec<Term>,
    expanded: usize,
    in_macro: bool,
}

pub fn read<'a>(
    scope: &mut Scope,
    terms: &mut Terms,
    parameters: &[(&'a str, Term)],
    expr: Expr<'a>,
    sort: Option<Sort>,
) -> Result<Term, Error> {
    let locals = parameters.iter().map(|&(name, term)| (name, vec![term])).collect();
    let steps =
        sort.map(|sort| Step::Require(expr, sort)).into_iter().chain([Step::Visit(expr)]).collect();
    let in_macro = !parameters.is_empty();
    let mut machine =
        Machine { scope, terms, locals, steps, results: Vec::new(), expanded: 0, in_macro };
    while let Some(step) = machine.steps.pop() {
        machine.take(step)?;
    }
    machine.results.pop().ok_or_else(|| expr.expected("a term"))
}

impl<'a> Machine<'a, '_> {
    fn take(&mut self, step: Step<'a>) -> Result<(), Error> {
        let top = self.results.len().saturating_sub(1);
        match step {
            Step::Visit(expr) => match expr.list() {
                Some(items) => self.visit_list(expr, items)?,
                None => {
                    let term = self.atom(expr)?;
                    self.results.push(term);
                }
            },
            Step::Apply(expr, op, height) => {
                let term = self
                    .terms
                    .apply(op, &self.results[height..])
                    .map_err(|error| expr.error(error.to_string()))?;
                self.results.splice(height.., [term]);
            }
            Step::Expand(expr, name, height) => {
                let term = self.expand(expr, name, height)?;
                self.results.splice(height.., [term]);
            }
            Step::Bind(names) => {
                for (name, term) in
                    names.iter().zip(self.results.drain(self.results.len() - names.len()..))
                {
                    self.locals.entry(name).or_default().push(term);
                }
            }
            Step::Unbind(names) => {
                for name in names {
                    self.locals.entry(name).or_default().pop();
                }
            }
            Step::Annotate(attributes) => self.annotate(self.results[top], attributes)?,
            Step::Require(expr, sort) => {
                self.results[top] = require(self.terms, expr, self.results[top], sort)?
            }
        }
        Ok(())
    }

    fn atom(&mut self, expr: Expr<'a>) -> Result<Term, Error> {
        let name = expr.symbol().unwrap_or(expr.text());
        let value = match expr.kind() {
            Kind::Binary | Kind::Hexadecimal => Some(literal::bit_vector(expr)?),
            Kind::String => return Err(foreign(expr)),
            Kind::Symbol => {
                let local = self.locals.get(name).and_then(|bindings| bindings.last().copied());
                if let Some(term) = local.or_else(|| self.scope.lookup(name)) {
                    return Ok(term);
                }
                literal::named(name)
            }
            _ => None,
        };
        let value = match value {
            Some(value) => value,
            None => literal::number(expr, expr.text())?.ok_or_else(|| self.unknown(expr, name))?,
        };
        let term = self.terms.constant(value);
        Ok(if self.scope.numerals_are_real { self.terms.promote(term) } else { term })
    }

    fn visit_list(&mut self, expr: Expr<'a>, mut items: List<'a>) -> Result<(), Error> {
        let head = items.next().ok_or_else(|| expr.expected("a term"))?;
        let height = self.results.len();
        let step = match (head.text(), head.symbol()) {
            ("let", _) => return self.visit_let(expr, &items),
            ("!", _) => {
                let body = items.next().ok_or_else(|| expr.expected("(! TERM :named NAME)"))?;
                self.steps.extend([Step::Annotate(items), Step::Visit(body)]);
                return Ok(());
            }
            ("as", _) => {
                let [body, sort] =
                    items.exactly().ok_or_else(|| expr.expected("(as NAME SORT)"))?;
                self.steps.extend([Step::Require(body, self.scope.sort(sort)?), Step::Visit(body)]);
                return Ok(());
            }
            ("_", _) => match literal::indexed(expr, items)? {
                Indexed::Value(value) => {
                    self.results.push(self.terms.constant(value));
                    return Ok(());
                }
                Indexed::Op(op) => {
                    return Err(expr.error(format!("`{op}` needs arguments, as in ({op} ...)")));
                }
            },
            (_, Some(name)) => match (self.scope.symbols.get(name), Op::from_name(name)) {
                (Some(Symbol::Macro { .. }), _) => Step::Expand(expr, name, height),
                (None | Some(Symbol::Term(_)), Some(op)) => Step::Apply(expr, op, height),
                _ => return Err(self.unknown(head, name)),
            },
            (_, None) => Step::Apply(expr, indexed_operator(head)?, height),
        };
        self.steps.push(step);
        self.steps.extend(items.rev().map(Step::Visit));
        Ok(())
    }

    fn visit_let(&mut self, expr: Expr<'a>, items: &List<'a>) -> Result<(), Error> {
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

    fn annotate(&mut self, term: Term, mut attributes: List<'a>) -> Result<(), Error> {
        while let Some(keyword) = attributes.find(|attribute| attribute.text() == ":named") {
            let name = attributes.next().filter(|_| !self.in_macro);
            let name = name.ok_or_else(|| {
                keyword.error("`:named` takes a name, for a term without parameters")
            })?;
            self.scope.bind(name, Symbol::Term(term), |name| Change::Named(name, term))?;
        }
        Ok(())
    }

    fn expand(&mut self, expr: Expr<'a>, name: &str, height: usize) -> Result<Term, Error> {
        let Some(Symbol::Macro { parameters, order, body }) = self.scope.symbols.get(name) else {
            return Err(self.unknown(expr, name));
        };
        let arguments = &self.results[height..];
        if arguments.len() != parameters.len() {
            return Err(expr.error(format!(
                "`{}` takes {} arguments, not {}",
                excerpt(name),
                parameters.len(),
                arguments.len()
            )));
        }
        self.expanded += order.len();
        if self.expanded > MAX_EXPANSION {
            return Err(expr.error(format!(
                "the definitions used in this command expand to more than {MAX_EXPANSION} terms"
            )));
        }
        let mut images = TermMap::default();
        let written = expr.list().into_iter().flatten().skip(1);
        for ((&parameter, &argument), written) in parameters.iter().zip(arguments).zip(written) {
            let sort = self.terms.sort(parameter);
            images.insert(parameter, require(self.terms, written, argument, sort)?);
        }
        for &term in order {
            let image = self.terms.with_arguments(term, |each| *images.get(&each).unwrap_or(&each));
            images.insert(term, image);
        }
        Ok(*images.get(body).unwrap_or(body))
    }

    /// The error for a name that cannot stand where it does.
    fn unknown(&self, expr: Expr<'a>, name: &str) -> Error {
        let shown = excerpt(name);
        let is_foreign = OTHER_THEORIES.contains(&name)
            || ["str.", "seq.", "re.", "set."].iter().any(|prefix| name.starts_with(prefix))
            || self.scope.mentioned.contains(name.strip_prefix("is-").unwrap_or(name));
        let is_constant = self.locals.get(name).is_some_and(|bindings| !bindings.is_empty())
            || literal::named(name).is_some();
        expr.error(match (self.scope.symbols.get(name), literal::indexed_form(name)) {
            (Some(Symbol::Foreign), _) => return foreign(expr),
            (Some(Symbol::Macro { .. }), _) => format!("`{shown}` needs arguments"),
            (known, _) if known.is_some() || is_constant => {
                format!("`{shown}` is no function; write it without parentheses")
            }
            _ if Op::from_name(name).is_some() => {
                format!("`{shown}` needs arguments, as in ({shown} ...)")
            }
            _ if is_foreign => return foreign(expr),
            (_, Some(form)) => format!("`{shown}` is written {form}"),
            _ if name.starts_with(|first: char| first.is_ascii_digit()) => {
                format!("`{shown}` is no number; write one such as 15, 1.5 or #x0f")
            }
            _ => {
                let modes = RoundingMode::ALL
                    .into_iter()
                    .flat_map(|mode| [mode.short_name(), mode.long_name()]);
                let predefined = crate::op::NAMES
                    .iter()
                    .map(|entry| entry.0)
                    .chain(modes)
                    .chain(["true", "false"]);
                let known = self
                    .scope
                    .symbols
                    .keys()
                    .map(String::as_str)
                    .chain(predefined.map(|name| name as &str));
                format!("unknown name `{shown}`{}", did_you_mean(name, known))
            }
        })
    }
}

fn indexed_operator(head: Expr<'_>) -> Result<Op, Error> {
    let split = head.list().and_then(|mut items| Some((items.next()?.text(), items)));
    match split {
        Some(("_", items)) => match literal::indexed(head, items)? {
            Indexed::Op(op) => Ok(op),
            Indexed::Value(_) => Err(head.expected("a function")),
        },
        Some(("as", _)) => Err(foreign(head)),
        other => {
            let form = other.and_then(|(name, _)| literal::indexed_form(name));
            Err(head.expected(form.as_deref().unwrap_or("a function")))
        }
    }
}

fn require(terms: &mut Terms, expr: Expr<'_>, term: Term, sort: Sort) -> Result<Term, Error> {
    let term = if sort == Sort::Real { terms.promote(term) } else { term };
    let advice = match (sort, terms.sort(term)) {
        (wanted, found) if wanted == found => return Ok(term),
        (Sort::Float(format), Sort::Int | Sort::Real | Sort::Float(_)) => {
            format!("; convert it with ({} RNE ...)", Op::ToFp(format))
        }
        _ => String::new(),
    };
    Err(expr.error(format!(
        "expected a term of sort {sort}, found one of sort {}{advice}",
        terms.sort(term)
    )))
}
