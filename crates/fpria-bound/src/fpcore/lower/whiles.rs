//! `while`, which is unrolled as long as its test is a constant and its end is in reach.

use super::Lowerer;
use super::cycles::{CHANGES_KIND, Loop, PROBE, Until};
use crate::fpcore::operators::COMPARISONS;
use crate::fpcore::properties::Context;
use crate::fpcore::value::Value;
use fpria_smtlib::{Error, Expr};
use num_traits::{ToPrimitive, Zero};

impl<'a> Lowerer<'a> {
    /// A loop's counter is rounded too, so the two runs may leave it at different times.
    pub(super) fn repeat(&mut self, test: Expr<'a>, parts: &Loop<'_, 'a>) -> Result<Value, Error> {
        let &Loop { rows, body, context, .. } = parts;
        let mut results = [None, None];
        self.assign(rows, 1, context)?;
        let (mut first_gap, before) = (self.gap(test, context), self.builder.fullness());
        loop {
            let goes_on = self.condition(test, context)?;
            let ends = self.builder.graph.known(goes_on).map(|it| it.each_ref().map(Zero::is_zero));
            let spent = self.builder.fullness() - before;
            let is_too_long = ends == Some([false; 2])
                && first_gap.take_if(|_| spent > PROBE).is_some_and(|first| {
                    let left = |gap: f64| {
                        if gap == first { f64::INFINITY } else { spent * gap / (first - gap) }
                    };
                    self.gap(test, context).is_some_and(|gap| before + spent + left(gap) > 1.0)
                });
            let rest = match ends {
                None if context.is_meant => {
                    let message = "this loop has no fixed count, since its test is not a constant";
                    return Err(self.uncounted(test, goes_on, message));
                }
                None => Some(self.cycle(parts, Until::Fails(test))?),
                Some(_) if is_too_long => Some(self.shorten(parts, Until::Fails(test))?),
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
                continue;
            };
            self.builder.charge(body, real.weight() - 1)?;
            let joined = real.zip(float, &mut |runs| self.builder.graph.by_run(runs));
            return joined.ok_or_else(|| body.error(CHANGES_KIND));
        }
    }

    /// How far apart the sides of a comparison of constants are. It only guides an estimate.
    fn gap(&mut self, test: Expr<'a>, context: Context) -> Option<f64> {
        if test.text() == "TRUE" {
            return Some(1.0);
        }
        let [_, x, y] = test.tuple().filter(|it| COMPARISONS.contains(&it[0].text()))?;
        let mut value = |side: Expr<'a>| {
            let id = self.number(side, context).ok()?;
            self.builder.graph.known(id)?[0].to_f64()
        };
        Some(value(x)? - value(y)?)
    }
}
