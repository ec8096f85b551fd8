//! Bindings, branches and loops.

use super::lower::{Lowerer, Typed};
use super::numbers::Context;
use crate::graph::{Id, Node, truth};
use fpria_smtlib::{Error, Expr};
use num_traits::Zero;

fn rows<'a, const N: usize>(list: Expr<'a>, form: &str) -> Result<Vec<[Expr<'a>; N]>, Error> {
    let row = |row: Expr<'a>| {
        row.tuple()
            .filter(|it: &[Expr; N]| it[0].symbol().is_some())
            .ok_or_else(|| row.expected(form))
    };
    list.list().ok_or_else(|| list.expected("a list of bindings"))?.map(row).collect()
}

impl<'a> Lowerer<'a> {
    /// Binds the first item of each row to the one at `column`.
    fn assign<const N: usize>(
        &mut self,
        rows: &[[Expr<'a>; N]],
        column: usize,
        is_in_turn: bool,
        context: Context,
    ) -> Result<(), Error> {
        let mut due = Vec::new();
        for row in rows {
            due.push((row[0].text(), self.lower(row[column], context)?));
            if is_in_turn {
                due.drain(..).for_each(|(name, value)| self.bind(name, value));
            }
        }
        due.into_iter().for_each(|(name, value)| self.bind(name, value));
        Ok(())
    }

    pub(super) fn let_form(
        &mut self,
        bindings: Expr<'a>,
        is_in_turn: bool,
        body: Expr<'a>,
        context: Context,
    ) -> Result<Typed, Error> {
        self.assign(&rows::<2>(bindings, "[NAME VALUE]")?, 1, is_in_turn, context)?;
        self.lower(body, context)
    }

    /// Unrolls a loop. Its counter is rounded too, so the two runs may leave it at different times.
    pub(super) fn while_form(
        &mut self,
        test: Expr<'a>,
        bindings: Expr<'a>,
        is_in_turn: bool,
        body: Expr<'a>,
        context: Context,
    ) -> Result<Typed, Error> {
        let (rows, mut results) = (rows::<3>(bindings, "[NAME START NEXT]")?, [None; 2]);
        self.assign(&rows, 1, is_in_turn, context)?;
        loop {
            let goes_on = self.condition(test, context)?;
            let ends = self.graph.known(goes_on).map(|it| it.each_ref().map(Zero::is_zero));
            let ends = ends.ok_or_else(|| {
                test.unsupported("this loop has no fixed count, since its test is not a constant")
            })?;
            for run in 0..2 {
                if ends[run] && results[run].is_none() {
                    results[run] = Some(self.lower(body, context)?);
                }
            }
            match results {
                [Some(real), Some(float)] if real == float => return Ok(real),
                [Some(real), Some(float)] => {
                    let is_real = self.graph.constant([truth(true), truth(false)], Zero::zero());
                    return Ok((self.graph.add(Node::If(is_real, real.0, float.0)), real.1));
                }
                _ => self.assign(&rows, 2, is_in_turn, context)?,
            }
        }
    }

    pub(super) fn if_form(
        &mut self,
        test: Expr<'a>,
        branches: [Expr<'a>; 2],
        context: Context,
    ) -> Result<Typed, Error> {
        let condition = self.condition(test, context)?;
        let sides = self.sides(condition);
        let mut branch = |expr: Expr<'a>, truth: bool| {
            let bound = self.trail.len();
            if let Some([small, large]) = sides {
                self.assume_order(test, if truth { [small, large] } else { [large, small] });
            }
            let result = self.lower(expr, context);
            self.unbind_to(bound);
            result
        };
        let (then, otherwise) = (branch(branches[0], true)?, branch(branches[1], false)?);
        if then.1 != otherwise.1 {
            return Err(branches[1].error("one branch is a number, and the other a condition"));
        }
        // A choice between the two sides is a clamp. It has no jump, however the runs branch.
        let extreme = sides.and_then(|[small, large]| {
            let (least, most) =
                (self.graph.min(small, large), self.graph.add(Node::Max(large, small)));
            let (other_least, other_most) =
                (self.graph.min(large, small), self.graph.add(Node::Max(small, large)));
            if [small, least].contains(&then.0) && [large, other_least].contains(&otherwise.0) {
                Some(least)
            } else {
                ([large, most].contains(&then.0) && [small, other_most].contains(&otherwise.0))
                    .then_some(most)
            }
        });
        Ok((
            extreme.unwrap_or_else(|| self.graph.add(Node::If(condition, then.0, otherwise.0))),
            then.1,
        ))
    }

    /// The sides of one comparison: where it holds the first is at most the second, and elsewhere at least.
    fn sides(&self, condition: Id) -> Option<[Id; 2]> {
        let is = |id: Id, value: bool| self.graph.known(id) == Some(&[truth(value), truth(value)]);
        match self.graph.nodes[condition] {
            Node::Below(x, y) => Some([x, y]),
            Node::If(test, no, yes) if is(no, false) && is(yes, true) => {
                match self.graph.nodes[test] {
                    Node::Below(x, y) => Some([y, x]),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    /// Within a branch, a variable that the test compares with a constant may be clamped to it. That
    /// changes no run that takes the branch, and tells the analysis what the test has ruled out.
    fn assume_order(&mut self, test: Expr<'a>, [small, large]: [Id; 2]) {
        for name in test.list().into_iter().flatten().skip(1).map(Expr::text) {
            let clamped = match self.lookup(name) {
                Some((id, false)) if id == small && self.graph.known(large).is_some() => {
                    self.graph.min(small, large)
                }
                Some((id, false)) if id == large && self.graph.known(small).is_some() => {
                    self.graph.add(Node::Max(large, small))
                }
                _ => continue,
            };
            self.bind(name, (clamped, false));
        }
    }
}
