//! Bindings, and the loops that have a count, which are unrolled if they fit.

use super::Lowerer;
use super::cycles::{Loop, Until};
use super::pace::{Mark, Outlook, Pace};
use crate::fpcore::properties::Context;
use crate::fpcore::source::name;
use crate::fpcore::value::Value;
use crate::node::{Id, Node};
use fpria_smtlib::{Error, Expr, excerpt};
use rustc_hash::FxHashSet;

/// The bindings of a `let` or a loop.
pub struct Rows<'a, const N: usize> {
    rows: Vec<[Expr<'a>; N]>,
    /// Each sees those before it.
    is_in_turn: bool,
}

impl<'a, const N: usize> Rows<'a, N> {
    pub fn read(head: &str, list: Expr<'a>, form: &str) -> Result<Self, Error> {
        let (is_in_turn, mut rows, mut seen) =
            (head.ends_with('*'), Vec::new(), FxHashSet::default());
        for row in list.list().ok_or_else(|| list.expected("a list of bindings"))? {
            let items = row.tuple::<N>().filter(|it| name(it[0]).is_some());
            let items = items.ok_or_else(|| row.expected(form))?;
            if !is_in_turn && !seen.insert(items[0].text()) {
                let name = excerpt(items[0].text());
                return Err(items[0].error(format!("`{name}` is bound twice in one `{head}`")));
            }
            rows.push(items);
        }
        Ok(Self { rows, is_in_turn })
    }

    pub fn names(&self) -> impl Iterator<Item = Expr<'a>> {
        self.rows.iter().map(|row| row[0])
    }
}

impl<'a> Lowerer<'a> {
    /// Binds the first item of each row to the one at `column`.
    pub(super) fn assign<const N: usize>(
        &mut self,
        rows: &Rows<'a, N>,
        column: usize,
        context: Context,
    ) -> Result<(), Error> {
        let mut due = Vec::new();
        for row in &rows.rows {
            due.push((row[0].text(), self.lower(row[column], context)?));
            if rows.is_in_turn {
                due.drain(..).for_each(|(name, value)| self.builder.bind(name, value));
            }
        }
        due.into_iter().for_each(|(name, value)| self.builder.bind(name, value));
        Ok(())
    }

    /// `for`, which gives its body after the last turn, or `tensor`, which gives it after each.
    pub(super) fn count(
        &mut self,
        expr: Expr<'a>,
        head: &str,
        indices: Expr<'a>,
        bindings: Option<Expr<'a>>,
        body: Expr<'a>,
        context: Context,
    ) -> Result<Value, Error> {
        let indices = Rows::<2>::read(head.trim_end_matches('*'), indices, "[NAME SIZE]")?.rows;
        let sizes: Vec<usize> =
            indices.iter().map(|row| self.size(row[1], context)).collect::<Result<_, _>>()?;
        let rows = bindings.map(|it| Rows::<3>::read(head, it, "[NAME START NEXT]")).transpose()?;
        let (is_tensor, mut elements) = (head.starts_with("tensor"), Vec::new());
        rows.iter().try_for_each(|rows| self.assign(rows, 1, context))?;
        let size = sizes.iter().fold(1_usize, |all, &size| all.saturating_mul(size));
        let mark =
            |turn: usize, fullness: f64| Mark { turn, fullness, gap: size as f64 - turn as f64 };
        let mut pace = Pace::new(mark(0, self.builder.fullness()));
        for turn in 0..size {
            let now = turn.is_power_of_two().then(|| mark(turn, self.builder.fullness()));
            match (now, &rows, &indices[..]) {
                (Some(now), Some(rows), [[index, _]]) if !is_tensor => {
                    let until = Until::Counted { index: index.text(), next: turn, size };
                    let parts = Loop { expr, rows, body, context };
                    if let Some(result) = self.shorten(&parts, until, &mut pace, now)? {
                        return Ok(result);
                    }
                }
                (Some(now), ..) if pace.outlook(now) == Outlook::Hopeless => {
                    return Err(self.builder.too_long(expr));
                }
                _ => {}
            }
            let mut rest = turn;
            for (row, size) in indices.iter().zip(&sizes).rev() {
                let index = self.builder.whole(rest % size);
                self.builder.bind(row[0].text(), Value::Number(index));
                rest /= size;
            }
            self.builder.charge(expr, indices.len())?;
            self.builder.attribute(expr);
            rows.iter().try_for_each(|rows| self.assign(rows, 2, context))?;
            elements.extend(is_tensor.then(|| self.lower(body, context)).transpose()?);
        }
        if is_tensor { self.array(expr, &sizes, elements) } else { self.lower(body, context) }
    }

    /// A count that is the same in both runs, and depends on no input.
    pub(super) fn size(&mut self, expr: Expr<'a>, context: Context) -> Result<usize, Error> {
        let id = self.number(expr, context)?;
        if self.builder.graph.known(id).is_none() {
            return Err(self.uncounted(expr, id, "this size is not a constant"));
        }
        let size = self.builder.natural(id);
        size.ok_or_else(|| {
            expr.expected("a whole number that is not negative, and that rounding does not change")
        })
    }

    /// Why a test or a size has no value.
    pub(super) fn uncounted(&self, expr: Expr, id: Id, message: &str) -> Error {
        let graph = &self.builder.graph;
        let cone = graph.cone(&[id]);
        let varies = |&id: &Id| {
            matches!(graph.nodes[id], Node::Input(_) | Node::Carried(_) | Node::Cycle(_))
        };
        let has_input = cone.iter().any(varies);
        let has_library = cone.iter().any(|&id| matches!(graph.nodes[id], Node::Library(..)));
        if graph.is_hurried && !has_input && !has_library {
            return self.builder.out_of_time(expr);
        }
        let cause = if has_input { "" } else { " with a rational value that is known" };
        expr.unsupported(format!("{message}{cause}"))
    }
}
