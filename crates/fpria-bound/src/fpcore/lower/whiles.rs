//! `while`, which is unrolled as long as its test is a constant and its end is in reach.

use super::Lowerer;
use super::cycles::{CHANGES_KIND, Loop, Until};
use super::pace::{Mark, Pace};
use crate::fpcore::operators::COMPARISONS;
use crate::fpcore::properties::Context;
use crate::fpcore::value::Value;
use crate::node::Id;
use fpria_smtlib::{Error, Expr};
use num_traits::{ToPrimitive, Zero};

/// So many turns may be taken apart from the rest, for a variable to lose its start of `INFINITY`.
const MAX_PEELED: usize = 3;

impl<'a> Lowerer<'a> {
    /// A loop's counter is rounded too, so the two runs may leave it at different times.
    pub(super) fn repeat(&mut self, test: Expr<'a>, parts: &Loop<'_, 'a>) -> Result<Value, Error> {
        let &Loop { rows, body, context, .. } = parts;
        let (mut results, mut turn) = ([None, None], 0_usize);
        self.assign(rows, 1, context)?;
        let mut pace = Pace::new(self.mark(test, context, turn));
        loop {
            let goes_on = self.condition(test, context)?;
            let ends = self.builder.graph.known(goes_on).map(|it| it.each_ref().map(Zero::is_zero));
            let rest = match ends {
                None if context.is_meant => {
                    let message = "this loop has no fixed count, since its test is not a constant";
                    return Err(self.uncounted(test, goes_on, message));
                }
                None => Some(self.peel(test, goes_on, parts, MAX_PEELED)?),
                Some([false, false]) if turn.is_power_of_two() => {
                    let now = self.mark(test, context, turn);
                    self.shorten(parts, Until::Fails(test), &mut pace, now)?
                }
                Some(_) => None,
            };
            for (run, result) in results.iter_mut().enumerate().filter(|it| it.1.is_none()) {
                *result = match ends {
                    Some(ends) if ends[run] => Some(self.lower(body, context)?),
                    _ => rest.clone(),
                };
            }
            let [Some(real), Some(float)] = &results else {
                self.assign(rows, 2, context)?;
                turn += 1;
                continue;
            };
            self.builder.charge(body, real.weight() - 1)?;
            let joined = real.zip(float, &mut |runs| self.builder.graph.by_run(runs));
            return joined.ok_or_else(|| body.error(CHANGES_KIND));
        }
    }

    /// The rest of the loop, with up to `turns` turns as branches before it.
    fn peel(
        &mut self,
        test: Expr<'a>,
        goes_on: Id,
        parts: &Loop<'_, 'a>,
        turns: usize,
    ) -> Result<Value, Error> {
        let &Loop { rows, body, context, .. } = parts;
        if turns == 0 || self.infinite_name(rows).is_none() {
            return self.cycle(parts, Until::Fails(test));
        }
        self.either(test, goes_on, body, &|this, stays| {
            if !stays {
                return this.lower(body, context);
            }
            let bound = this.builder.bindings();
            this.assign(rows, 2, context)?;
            let goes_on = this.condition(test, context)?;
            let rest = this.peel(test, goes_on, parts, turns - 1);
            this.builder.unbind_to(bound);
            rest
        })
    }

    fn mark(&mut self, test: Expr<'a>, context: Context, turn: usize) -> Mark {
        let gap = self.gap(test, context).unwrap_or(f64::NAN);
        Mark { turn, fullness: self.builder.fullness(), gap }
    }

    /// How far apart the sides of a comparison of constants are. It only guides an estimate.
    fn gap(&mut self, test: Expr<'a>, context: Context) -> Option<f64> {
        let [_, x, y] = test.tuple().filter(|it| COMPARISONS.contains(&it[0].text()))?;
        let mut value = |side: Expr<'a>| {
            let id = self.number(side, context).ok()?;
            self.builder.graph.known(id)?[0].to_f64()
        };
        Some(value(x)? - value(y)?)
    }
}
