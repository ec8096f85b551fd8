//! Reading terms, with explicit stacks.

use super::literal::{self, Indexed};
use super::{Change, Scope, Symbol, derived, theories};
use crate::{Function, Op, Sort, Term, Terms};
use fpria_float::RoundingMode;
use fpria_smtlib::{Error, Expr, Kind, List, did_you_mean, excerpt};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

#[derive(Clone)]
pub enum Callee<'a> {
    Op(Op),
    /// A declared function or a definition with parameters, perhaps with the sort that it must give.
    Own(&'a str, Option<Sort>),
    /// A constructor or a selector, perhaps with the sort that it must give.
    Member(&'a str, Option<Sort>),
    Test(&'a str),
    Update(&'a str),
    Map(Box<Callee<'a>>),
    /// An operator that is spelt out in others, with its indices.
    Derived(&'a str, Vec<Expr<'a>>),
    /// An operator of another theory, as it is written, perhaps with the sort that it must give.
    Other(Expr<'a>, Option<Sort>),
}

pub enum Step<'a> {
    Visit(Expr<'a>),
    Push(Term),
    /// The arguments are the results from this height of the stack up.
    Call(Expr<'a>, Callee<'a>, usize),
    /// Gives these names to the latest results, and takes those off the stack.
    Bind(Vec<&'a str>),
    Unbind(Vec<&'a str>),
    Match(Expr<'a>, List<'a>),
    Annotate(List<'a>),
    Require(Expr<'a>, Sort),
}

pub struct Machine<'a, 's> {
    pub scope: &'s mut Scope,
    pub terms: &'s mut Terms,
    pub locals: FxHashMap<&'a str, Vec<Term>>,
    pub steps: Vec<Step<'a>>,
    pub results: Vec<Term>,
    /// How many terms the calls of definitions have stood for.
    pub expanded: usize,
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
    let mut machine = Machine { scope, terms, locals, steps, results: Vec::new(), expanded: 0 };
    while let Some(step) = machine.steps.pop() {
        let outcome = machine.take(step);
        if machine.terms.is_stopped() {
            return Err(expr.error("reading this term was stopped by a limit").refusing_if(true));
        }
        outcome?;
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
                    let term = self.atom(expr, None)?;
                    self.results.push(term);
                }
            },
            Step::Push(term) => self.results.push(term),
            Step::Call(expr, callee, height) => {
                let arguments: SmallVec<[Term; 4]> = self.results.drain(height..).collect();
                let term = self.call(expr, callee, &arguments)?;
                self.results.push(term);
            }
            Step::Match(expr, cases) => self.visit_cases(expr, cases)?,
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

    /// A name or a literal. `wanted` is the sort that `as` gives it.
    fn atom(&mut self, expr: Expr<'a>, wanted: Option<Sort>) -> Result<Term, Error> {
        let name = expr.symbol().unwrap_or(expr.text());
        let value = match expr.kind() {
            Kind::Binary | Kind::Hexadecimal => Some(literal::bit_vector(expr)?),
            Kind::String => expr.string().map(|contents| theories::text(&contents)),
            Kind::Symbol => {
                let local = self.locals.get(name).and_then(|bindings| bindings.last().copied());
                let is_constant = |&term: &Term| !self.is_function(term);
                let declared =
                    || self.scope.namesakes(name).filter_map(Symbol::term).find(is_constant);
                if let Some(term) = local.filter(is_constant).or_else(declared) {
                    return Ok(term);
                }
                if self.scope.is_member(name) {
                    return self.call(expr, Callee::Member(name, wanted), &[]);
                }
                self.scope.ensure_accepted(expr, name)?;
                if theories::knows(name) {
                    return self.call(expr, Callee::Other(expr, wanted), &[]);
                }
                if let Some(pi @ Op::Real(Function::Pi)) = Op::from_real_name(name) {
                    return self.apply(expr, pi, &[]);
                }
                literal::named(name).or_else(|| literal::element(name, wanted?))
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
        match head.text() {
            "let" => self.visit_let(expr, &items)?,
            "forall" => self.visit_binder(expr, Op::Forall, &items)?,
            "exists" => self.visit_binder(expr, Op::Exists, &items)?,
            "lambda"
                if !self.scope.symbols.contains_key("lambda")
                    && !self.scope.is_member("lambda") =>
            {
                self.visit_binder(expr, Op::Lambda, &items)?
            }
            "match" => {
                let parts =
                    items.exactly().and_then(|[subject, cases]| Some((subject, cases.list()?)));
                let (subject, cases) =
                    parts.ok_or_else(|| expr.expected("(match TERM ((PATTERN TERM) ...))"))?;
                self.steps.extend([Step::Match(expr, cases), Step::Visit(subject)]);
            }
            "!" => {
                let body = items.next().ok_or_else(|| expr.expected("(! TERM :named NAME)"))?;
                self.steps.extend([Step::Annotate(items), Step::Visit(body)]);
            }
            "as" => {
                let [body, sort] =
                    items.exactly().ok_or_else(|| expr.expected("(as NAME SORT)"))?;
                let sort = self.scope.sort(sort)?;
                let step = match body.list() {
                    Some(_) => Step::Visit(body),
                    None => Step::Push(self.atom(body, Some(sort))?),
                };
                self.steps.extend([Step::Require(body, sort), step]);
            }
            "_" => {
                let term = self.indexed_constant(expr, items)?;
                self.results.push(term);
            }
            _ => {
                let callee = self.callee(head)?;
                self.steps.push(Step::Call(expr, callee, self.results.len()));
                self.steps.extend(items.rev().map(Step::Visit));
            }
        }
        Ok(())
    }

    fn indexed_constant(&mut self, expr: Expr<'a>, mut items: List<'a>) -> Result<Term, Error> {
        let name = items.next().and_then(Expr::symbol);
        let name = name.ok_or_else(|| expr.expected("(_ name index ...)"))?;
        let indices: SmallVec<[Expr<'a>; 2]> = items.collect();
        if let ("as-array", &[function]) = (name, &indices[..]) {
            let sorts = self.parameter_sorts(function)?;
            let variables: Vec<Term> = sorts.into_iter().map(|it| self.terms.bound(it)).collect();
            let body = self.callee(function).and_then(|it| self.call(expr, it, &variables))?;
            let mut outward = variables.into_iter().rev();
            return outward.try_fold(body, |body, it| self.apply(expr, Op::Lambda, &[it, body]));
        }
        match literal::indexed(expr, name, &indices)? {
            Indexed::Value(value) => Ok(self.terms.constant(value)),
            Indexed::Op(op) => Err(expr.error(format!("`{op}` needs arguments, as in ({op} ...)"))),
        }
    }

    fn annotate(&mut self, term: Term, mut attributes: List<'a>) -> Result<(), Error> {
        for (keyword, name) in attributes.clone().zip(attributes.clone().skip(1)) {
            if let ":lblpos" | ":lblneg" = keyword.text() {
                self.scope.changes.push(Change::Label(
                    name.text().to_owned(),
                    term,
                    keyword.text() == ":lblpos",
                ));
            }
        }
        while let Some(keyword) = attributes.find(|attribute| attribute.text() == ":named") {
            let name = attributes.next().filter(|_| !self.terms.is_open(term));
            let name = name.ok_or_else(|| {
                keyword.error("`:named` takes a name, for a term without parameters")
            })?;
            self.scope.bind(name, Symbol::Term(term), |name| Change::Named(name, term))?;
        }
        Ok(())
    }

    /// The error for a name that cannot stand where it does.
    pub fn unknown(&self, expr: Expr<'a>, name: &str) -> Error {
        let shown = excerpt(name);
        let is_constant = self.locals.get(name).is_some_and(|bindings| !bindings.is_empty())
            || literal::named(name).is_some();
        expr.error(match (self.scope.symbols.get(name), literal::indexed_form(name)) {
            (Some(&Symbol::Term(term)), _) if self.is_function(term) => {
                format!("`{shown}` needs arguments")
            }
            (Some(Symbol::Macro { .. }), _) => format!("`{shown}` needs arguments"),
            (known, _) if known.is_some() || is_constant => {
                format!("`{shown}` is no function; write it without parentheses")
            }
            _ if Op::from_name(name).or(Op::from_real_name(name)).is_some()
                || derived::NAMES.contains(&name) =>
            {
                format!("`{shown}` needs arguments, as in ({shown} ...)")
            }
            _ if theories::lacks(name) => {
                return expr.unsupported(format!("`{shown}` is not supported"));
            }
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
                    .chain(self.scope.members.keys().filter(|name| self.scope.is_member(name)))
                    .map(String::as_str)
                    .chain(predefined.map(|name| name as &str));
                format!("unknown name `{shown}`{}", did_you_mean(name, known))
            }
        })
    }
}

pub fn require(terms: &mut Terms, expr: Expr<'_>, term: Term, sort: Sort) -> Result<Term, Error> {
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
