//! What stands at the head of an application, and applying it.

use super::literal::{self, Indexed};
use super::overloads::Resolved;
use super::term::{Callee, Machine, require};
use super::{Symbol, derived, theories};
use crate::{Op, Sort, Term, TermMap};
use fpria_smtlib::{Error, Expr, excerpt};

/// A few lines of nested `define-fun` can stand for any number of terms.
const MAX_EXPANSION: usize = 2_000_000;

impl<'a> Machine<'a, '_> {
    pub fn callee(&mut self, head: Expr<'a>) -> Result<Callee<'a>, Error> {
        let items: Vec<Expr<'a>> = head.list().map_or(Vec::new(), Iterator::collect);
        match (items.first().map(|first| first.text()), &items[..]) {
            (None, _) => self.named(head, None),
            (Some("as"), &[_, name, sort]) => {
                let sort = self.scope.sort(sort)?;
                match (name.text(), sort) {
                    ("const", Sort::Compound(array)) => Ok(Callee::Op(Op::ConstArray(array))),
                    _ => self.named(name, Some(sort)),
                }
            }
            (Some("_"), &[_, name, ref indices @ ..]) => self.indexed(head, name.text(), indices),
            (Some(name), _) => {
                Err(head.expected(literal::indexed_form(name).as_deref().unwrap_or("a function")))
            }
        }
    }

    fn named(&mut self, head: Expr<'a>, wanted: Option<Sort>) -> Result<Callee<'a>, Error> {
        let name = head.symbol().ok_or_else(|| head.expected("a function"))?;
        if self.functions(name).next().is_some() {
            return Ok(Callee::Own(name, wanted));
        }
        if self.scope.is_member(name) {
            return Ok(Callee::Member(name, wanted));
        }
        self.scope.ensure_accepted(head, name)?;
        match (Op::from_name(name).or_else(|| Op::from_real_name(name)), name.strip_prefix("is-")) {
            (Some(Op::Select | Op::Store), _) => Ok(Callee::Derived(name, Vec::new())),
            (Some(op), _) => Ok(Callee::Op(op)),
            (_, Some(constructor)) if self.scope.is_member(constructor) => {
                Ok(Callee::Test(constructor))
            }
            _ if derived::NAMES.contains(&name) => Ok(Callee::Derived(name, Vec::new())),
            _ if theories::knows(name) => Ok(Callee::Other(head, wanted)),
            (_, constructor) => {
                self.scope.ensure_accepted(head, constructor.unwrap_or(name))?;
                Err(self.unknown(head, name))
            }
        }
    }

    fn indexed(
        &mut self,
        head: Expr<'a>,
        name: &'a str,
        indices: &[Expr<'a>],
    ) -> Result<Callee<'a>, Error> {
        // Z3 may write a function with its signature.
        let bare = |index: Expr<'a>| index.tuple().map_or(index, |[name, _, _]| name);
        let member = |index: Expr<'a>| {
            let name = bare(index).symbol().ok_or_else(|| index.expected("a name"))?;
            self.scope.ensure_accepted(index, name).map(|()| name)
        };
        match (name, indices) {
            ("is", &[constructor]) => member(constructor).map(Callee::Test),
            ("update-field" | "update", &[selector]) => member(selector).map(Callee::Update),
            ("map", &[function]) => Ok(Callee::Map(self.named(bare(function), None)?.into())),
            _ if derived::INDEXED.contains(&name) => Ok(Callee::Derived(name, indices.into())),
            _ if theories::knows(name) => Ok(Callee::Other(head, None)),
            _ => match literal::indexed(head, name, indices)? {
                Indexed::Op(op) => Ok(Callee::Op(op)),
                Indexed::Value(_) => Err(head.expected("a function")),
            },
        }
    }

    pub fn is_function(&self, term: Term) -> bool {
        let sort = self.terms.sort(term);
        sort.signature().is_some() && sort.array_parts().is_none()
    }

    pub fn call(
        &mut self,
        expr: Expr<'a>,
        callee: Callee<'a>,
        arguments: &[Term],
    ) -> Result<Term, Error> {
        let sorts = || arguments.iter().map(|&each| self.terms.sort(each)).collect::<Vec<_>>();
        let op = match callee {
            Callee::Op(Op::ToFp(format)) if arguments.len() == 3 => {
                return derived::scaled_float(self.terms, expr, format, arguments);
            }
            Callee::Op(op) => op,
            Callee::Own(name, wanted) => match self.resolve(expr, name, &sorts(), wanted)? {
                Resolved::Symbol(symbol) => return self.call_own(expr, name, symbol, arguments),
                Resolved::Member(op) => op,
            },
            Callee::Member(name, wanted) => {
                let member = self.scope.member(expr, name, &sorts(), wanted);
                if member.is_err() || sorts().contains(&Sort::Int) {
                    self.scope.ensure_accepted(expr, name)?;
                }
                member?
            }
            Callee::Test(name) => {
                let place = sorts().first().and_then(|&sort| self.scope.constructor_of(sort, name));
                Op::Test(place.ok_or_else(|| {
                    expr.error(format!(
                        "`{}` is no constructor of this argument's sort",
                        excerpt(name)
                    ))
                })?)
            }
            Callee::Update(name) => {
                let field = self.scope.member(expr, name, sorts().get(..1).unwrap_or(&[]), None)?;
                return derived::updated(self.terms, expr, field, arguments);
            }
            Callee::Map(function) => {
                let index = sorts().first().and_then(|sort| sort.array_parts());
                let index =
                    self.terms.bound(index.ok_or_else(|| expr.error("`map` takes arrays"))?.0);
                let reads =
                    arguments.iter().map(|&array| self.apply(expr, Op::Select, &[array, index]));
                let reads = reads.collect::<Result<Vec<_>, _>>()?;
                let body = self.call(expr, *function, &reads)?;
                return self.apply(expr, Op::Lambda, &[index, body]);
            }
            Callee::Derived(name, indices) => {
                return derived::spell_out(self.terms, expr, name, &indices, arguments);
            }
            Callee::Other(head, wanted) => theories::operator(expr, head, &sorts(), wanted)?,
        };
        self.apply(expr, op, arguments)
    }

    pub fn apply(&mut self, expr: Expr<'a>, op: Op, arguments: &[Term]) -> Result<Term, Error> {
        self.terms.apply(op, arguments).map_err(|error| error.at(expr))
    }

    fn call_own(
        &mut self,
        expr: Expr<'a>,
        name: &str,
        callee: Symbol,
        arguments: &[Term],
    ) -> Result<Term, Error> {
        let sorts = callee.parameter_sorts(self.terms);
        if arguments.len() != sorts.len() {
            let (name, due, given) = (excerpt(name), sorts.len(), arguments.len());
            return Err(expr.error(format!("`{name}` takes {due} arguments, not {given}")));
        }
        let written = expr.list().into_iter().flatten().skip(1).chain(std::iter::repeat(expr));
        let arguments = (arguments.iter().zip(sorts).zip(written))
            .map(|((&argument, sort), written)| require(self.terms, written, argument, sort))
            .collect::<Result<Vec<_>, _>>()?;
        match callee {
            Symbol::Macro { parameters, size, body } => {
                self.expanded += size;
                if self.expanded > MAX_EXPANSION {
                    let message = format!(
                        "the definitions used in this command expand to more than {MAX_EXPANSION} terms"
                    );
                    return Err(expr.error(message).refusing_if(true));
                }
                let images: TermMap<Term> = parameters.iter().copied().zip(arguments).collect();
                Ok(self.terms.substitute(body, images))
            }
            Symbol::Term(function) => {
                self.apply(expr, Op::Apply, &[vec![function], arguments].concat())
            }
        }
    }
}
