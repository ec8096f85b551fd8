//! Elementary functions of floats.

use super::Solver;
use crate::{Error, Function, Term};

impl Solver {
    /// The function's true value at these floats, rounded in `mode`. Infinities, NaN, zeros and
    /// arguments outside its domain give what C's Annex F says.
    ///
    /// [`Op::Real`](crate::Op::Real) is the function itself, on reals.
    pub fn correctly_rounded(
        &mut self,
        function: Function,
        mode: Term,
        arguments: &[Term],
    ) -> Result<Term, Error> {
        [&[mode], arguments].concat().into_iter().try_for_each(|it| self.sort(it).map(drop))?;
        Ok(self.unwatched().rounded_call(function, mode, arguments)?)
    }

    /// The function as any library may compute it that is within so many `ulps` of the true value.
    ///
    /// The result is the nearest float, or another finite one that is near enough, has the same sign
    /// and is in the function's range. It is exact where C's Annex F says so, as in `exp(0) = 1`. Equal
    /// arguments give equal results, but it need not be monotone. `ulps` is at least 0.5.
    ///
    /// ```
    /// use fpria::{Answer, Class, Format, Function, Op, Solver, Sort};
    ///
    /// let mut solver = Solver::default();
    /// let x = solver.declare("x", Sort::Float(Format::FLOAT32))?;
    /// let power = solver.library_call(Function::Exp, 1.0, &[x])?;
    /// let is_negative = solver.apply(Op::FpIs(Class::Negative), &[power])?;
    /// solver.assert(is_negative)?;
    /// assert!(matches!(solver.check(), Answer::Unsat));
    /// # Ok::<(), fpria::Error>(())
    /// ```
    pub fn library_call(
        &mut self,
        function: Function,
        ulps: f64,
        arguments: &[Term],
    ) -> Result<Term, Error> {
        arguments.iter().try_for_each(|&it| self.sort(it).map(drop))?;
        let key = (function, ulps.to_bits(), self.terms.drift_sort(function, ulps, arguments)?);
        let known = self.drifts.get(&key).copied();
        let drift = known.unwrap_or_else(|| self.unwatched().variable("drift", key.2));
        self.drifts.insert(key, drift);
        Ok(self.unwatched().library_call(function, ulps, drift, arguments)?)
    }
}
