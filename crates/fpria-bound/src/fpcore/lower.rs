//! FPCore's expressions as a graph.

use super::numbers::{Context, irrational, literal, power};
use crate::graph::{Graph, Id, Node, truth};
use fpria_smtlib::{Error, Expr, did_you_mean, excerpt};
use rustc_hash::FxHashMap;

const MAX_DEPTH: usize = 200;

/// Expressions that are lowered, with loops unrolled.
const MAX_STEPS: usize = 200_000;

/// A node, and whether it is a truth value.
pub type Typed = (Id, bool);

#[derive(Default)]
pub struct Lowerer<'a> {
    pub graph: Graph,
    /// By node, the expression that first made it.
    pub origins: Vec<Expr<'a>>,
    names: FxHashMap<&'a str, Vec<Typed>>,
    /// The names that are bound, the innermost last.
    pub trail: Vec<&'a str>,
    depth: usize,
    steps: usize,
}

impl<'a> Lowerer<'a> {
    pub fn bind(&mut self, name: &'a str, value: Typed) {
        self.names.entry(name).or_default().push(value);
        self.trail.push(name);
    }

    pub fn lookup(&self, name: &str) -> Option<Typed> {
        self.names.get(name)?.last().copied()
    }

    pub fn unbind_to(&mut self, length: usize) {
        for name in self.trail.split_off(length) {
            self.names.get_mut(name).map(Vec::pop);
        }
    }

    pub fn round(&mut self, id: Id, context: Context) -> Id {
        context.format.map_or(id, |format| self.graph.add(Node::Round(id, format, context.mode)))
    }

    pub fn number(&mut self, expr: Expr<'a>, context: Context) -> Result<Id, Error> {
        let (id, is_truth) = self.lower(expr, context)?;
        if is_truth { Err(expr.expected("a number")) } else { Ok(id) }
    }

    pub fn condition(&mut self, expr: Expr<'a>, context: Context) -> Result<Id, Error> {
        let (id, is_truth) = self.lower(expr, context)?;
        if is_truth { Ok(id) } else { Err(expr.expected("a condition")) }
    }

    pub fn lower(&mut self, expr: Expr<'a>, context: Context) -> Result<Typed, Error> {
        self.steps += 1;
        if self.depth >= MAX_DEPTH {
            return Err(
                expr.error(format!("expressions nest deeper than the limit of {MAX_DEPTH}"))
            );
        } else if self.steps.max(self.graph.nodes.len()) > MAX_STEPS {
            return Err(expr.error(format!(
                "with its loops unrolled, the program passes the limit of {MAX_STEPS} expressions"
            )));
        }
        let bound = self.trail.len();
        self.depth += 1;
        let result = match expr.list().map(Vec::from_iter).as_deref() {
            Some([head, operands @ ..]) => self.form(expr, *head, operands, context),
            Some([]) => Err(expr.expected("an expression")),
            None => self.atom(expr, context),
        };
        self.depth -= 1;
        self.unbind_to(bound);
        self.origins.resize(self.graph.nodes.len(), expr);
        result
    }

    fn atom(&mut self, expr: Expr<'a>, context: Context) -> Result<Typed, Error> {
        let text = expr.text();
        let exact = if let Some(known) = self.lookup(text) {
            return Ok(known);
        } else if let "TRUE" | "FALSE" = text {
            return Ok((self.graph.number(truth(text == "TRUE")), true));
        } else if let Some(value) = literal(text) {
            self.graph.number(value)
        } else if let Some((value, radius)) = irrational(text) {
            self.graph.constant([value.clone(), value], radius)
        } else if text
            .trim_start_matches(['+', '-', '.'])
            .starts_with(|first: char| first.is_ascii_digit())
        {
            return Err(
                expr.expected("a number with at most 20,000 digits and an exponent within ±20,000")
            );
        } else {
            let hint = did_you_mean(text, self.trail.iter().copied());
            return Err(expr.unsupported(format!("unknown name `{}`{hint}", excerpt(text))));
        };
        Ok((self.round(exact, context), false))
    }

    fn form(
        &mut self,
        expr: Expr<'a>,
        head: Expr<'a>,
        operands: &[Expr<'a>],
        context: Context,
    ) -> Result<Typed, Error> {
        let name = head.text();
        match (name, operands) {
            ("!", [properties @ .., body]) => self.lower(*body, context.with(properties)?),
            ("let" | "let*", &[bindings, body]) => {
                self.let_form(bindings, name == "let*", body, context)
            }
            ("while" | "while*", &[test, bindings, body]) => {
                self.while_form(test, bindings, name == "while*", body, context)
            }
            ("if", &[test, then, otherwise]) => self.if_form(test, [then, otherwise], context),
            ("let" | "let*" | "while" | "while*" | "if" | "!", _) => {
                Err(expr.error(format!("`{name}` has the wrong number of parts")))
            }
            ("and" | "or", _) | ("not", [_]) => {
                let parts = operands
                    .iter()
                    .map(|&it| self.condition(it, context))
                    .collect::<Result<Vec<_>, _>>()?;
                Ok((
                    if name == "not" {
                        self.not(parts[0])
                    } else {
                        self.connect(name == "and", &parts)
                    },
                    true,
                ))
            }
            ("digits", [digits, exponent, base]) => {
                let value = literal(digits.text()).zip(power(base.numeral()?, exponent.text()));
                let (digits, scale) =
                    value.ok_or_else(|| expr.expected("(digits INTEGER EXPONENT BASE)"))?;
                let exact = self.graph.number(digits * scale);
                Ok((self.round(exact, context), false))
            }
            (
                "<" | ">" | "<=" | ">=" | "==" | "!=" | "+" | "-" | "*" | "/" | "sqrt" | "fabs"
                | "fma" | "fmin" | "fmax" | "cast",
                _,
            ) => {
                let values = operands.iter().map(|&it| self.number(it, context)).collect::<Result<
                    Vec<_>,
                    _,
                >>(
                )?;
                let comparison = self.compare(name, &values).map(|id| (id, true));
                let result = comparison.or_else(|| {
                    self.operate(name, &values).map(|exact| (self.round(exact, context), false))
                });
                result.ok_or_else(|| {
                    expr.error(format!("`{name}` does not take {} operands", values.len()))
                })
            }
            _ => {
                Err(head.unsupported(format!("the operator `{}` is not supported", excerpt(name))))
            }
        }
    }

    fn operate(&mut self, name: &str, operands: &[Id]) -> Option<Id> {
        let graph = &mut self.graph;
        let node = match (name, operands) {
            ("cast", &[x]) => return Some(x),
            ("-", &[x, y]) => return Some(graph.difference(x, y)),
            ("fmin", &[x, y]) => return Some(graph.min(x, y)),
            ("-", &[x]) => Node::Neg(x),
            ("+", &[x, y]) => Node::Add(x, y),
            ("*", &[x, y]) => Node::Mul(x, y),
            ("/", &[x, y]) => Node::Div(x, y),
            ("sqrt", &[x]) => Node::Sqrt(x),
            ("fabs", &[x]) => Node::Abs(x),
            ("fmax", &[x, y]) => Node::Max(x, y),
            ("fma", &[x, y, z]) => Node::Add(graph.add(Node::Mul(x, y)), z),
            _ => return None,
        };
        Some(graph.add(node))
    }

    fn compare(&mut self, name: &str, operands: &[Id]) -> Option<Id> {
        // `!=` relates every pair, and the others relate neighbours.
        let (count, reach) = (operands.len(), if name == "!=" { operands.len() } else { 2 });
        let pairs = (0..count)
            .flat_map(|i| (i + 1..count.min(i + reach)).map(move |j| (operands[i], operands[j])));
        let mut parts = Vec::new();
        for (x, y) in pairs.filter(|_| reach <= 100) {
            let below = |this: &mut Self, x, y| this.graph.add(Node::Below(x, y));
            let (strict, is_negated) = match name {
                "<" | ">=" => (below(self, x, y), name == ">="),
                ">" | "<=" => (below(self, y, x), name == "<="),
                "==" | "!=" => {
                    let sides = [below(self, x, y), below(self, y, x)];
                    (self.connect(false, &sides), name == "==")
                }
                _ => return None,
            };
            parts.push(if is_negated { self.not(strict) } else { strict });
        }
        (!parts.is_empty()).then(|| self.connect(true, &parts))
    }

    fn not(&mut self, test: Id) -> Id {
        let [no, yes] = [false, true].map(|it| self.graph.number(truth(it)));
        self.graph.add(Node::If(test, no, yes))
    }

    fn connect(&mut self, is_and: bool, parts: &[Id]) -> Id {
        let [neutral, decisive] = [is_and, !is_and].map(|it| self.graph.number(truth(it)));
        let join = |rest, test| {
            self.graph.add(if is_and {
                Node::If(test, rest, decisive)
            } else {
                Node::If(test, decisive, rest)
            })
        };
        parts.iter().rev().copied().reduce(join).unwrap_or(neutral)
    }
}
