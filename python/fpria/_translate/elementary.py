"""`exp`, `pow` and their like, as a library that is not exact may compute them."""

from __future__ import annotations

import math
from collections.abc import Hashable

from .._native import Sort, Term
from . import floats as fp
from . import steps
from .formulas import DOWN, MODE, NEAREST, UP, apply, every, implies, ite, negation
from .run import Aim, Run

# The C library's functions are taken to be within 1 ulp, but for these.
LOOSER = dict.fromkeys("log10 sinh cosh tanh asinh acosh atanh cbrt".split(), 4) | {"erfc": 8}
# NumPy's vector code is written to this limit.
NUMPY_ULPS = 4
LARGEST_EXPONENT = 16
MOST_STEPS = 8
# Arguments at which C's Annex F fixes the result.
ANCHORS = dict.fromkeys("exp exp2 expm1 log1p cos cosh".split(), 0.0) | {"log": 1.0, "acos": 1.0}


def library(run: Run, name: str, *arguments: Term, numpy_loop: Hashable = None) -> Term:
    """A function by its name in C. Each of NumPy's loops may have an implementation of its own."""
    run.record.is_loose = True
    nearest = apply(f"fp.{name}", NEAREST, *arguments)
    if run.aim is Aim.GUESS:
        run.record.has_guessed = True
        return nearest
    ulps = run.function_ulps or max(LOOSER.get(name, 1), NUMPY_ULPS if numpy_loop else 1)
    owner = "NumPy's" if numpy_loop else "the C library's"
    run.record.assume_of(name, f"{owner} {{}} within {ulps:g} ulp")
    run.record.has_sketch = True
    if run.aim is Aim.SKETCH and ulps <= MOST_STEPS:
        return sketch(run, name, arguments[0], nearest, ulps, numpy_loop)
    operator, _, (drift, *rest) = Term.library_call(name, ulps, arguments).split()
    key = (drift, numpy_loop)
    if key not in run.notes:
        run.notes[key] = run.record.fresh(drift.sort, f"{name}!drift")
    return apply(operator, run.notes[key], *rest)


def sketch(run: Run, name: str, x: Term, nearest: Term, ulps: float, loop: Hashable) -> Term:
    # What is known on one path need not hold on another.
    if (key := (nearest, loop, run.path)) not in run.notes:
        # Below a power of two the places are half as far apart.
        run.notes[key] = steps.near(run, nearest, math.ceil(2 * ulps))
    result: Term = run.notes[key]
    if name in ("sin", "cos", "tanh", "erf"):
        raised = fp.choose(fp.less(result, -1.0), -1.0, result)
        result = fp.choose(fp.less(1.0, result), 1.0, raised)
    return ite(fp.equal(x, ANCHORS[name]), nearest, result) if name in ANCHORS else result


def power(run: Run, x: Term, y: Term) -> Term:
    """The C library's `pow`. The usual exponents become products and roots, which are easier."""
    exponent = fp.known(y)
    if exponent in (0, 1):
        return x if exponent else fp.format_of(x).constant(1)
    is_usual = exponent in (0.5, -1, *range(2, LARGEST_EXPONENT + 1))
    if exponent is None or not is_usual or run.aim is Aim.BOUND or (run.function_ulps or 1) > 1:
        return library(run, "pow", x, y)
    size = faithful_power(run, fp.magnitude(x), exponent)
    if exponent == 0.5:
        return fp.choose(every(fp.less(x, 0.0), fp.is_finite(x)), math.nan, size)
    return fp.with_sign(fp.is_negative(x), size) if exponent % 2 else size


def faithful_power(run: Run, size: Term, exponent: float) -> Term:
    """One of the two floats around a power of something that has no sign."""

    def rounded(mode: Term) -> Term:
        if exponent < 1:
            return fp.root(size, mode) if exponent == 0.5 else fp.divide(1.0, size, mode)
        product = size
        for _ in range(int(exponent) - 1):
            product = fp.multiply(product, size, mode)
        return product

    record, form = run.record, fp.format_of(size)
    record.is_loose = True
    if run.aim is Aim.GUESS:
        record.has_guessed = True
        return rounded(NEAREST)
    record.assume_of("pow", "the C library's {} less than 1 ulp off")
    sort = Sort("Function", [], [form.sort, MODE if exponent <= 2 else form.sort])
    chosen = apply("apply", Term.symbol(f"pow!{exponent}!{form.width}", sort), size)
    if exponent <= 2:
        return rounded(chosen)
    is_between = every(fp.at_most(rounded(DOWN), chosen), fp.at_most(chosen, rounded(UP)))
    record.facts.append(implies(negation(fp.is_nan(size)), is_between))
    return ite(fp.is_nan(size), size, fp.magnitude(chosen))
