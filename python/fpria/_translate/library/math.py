"""The module `math`, with its errors."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from ..._native import Term
from .. import elementary, integers, iteration, remainders, scalars, sums
from .. import floats as fp
from ..formulas import BOOL, DOUBLE, DOWN, FALSE, TO_ZERO, UP, apply, every, implies, negation, some
from ..lifting import as_int, float_term, from_float, from_formula, is_small
from ..registry import model
from ..run import Aim, Run
from ..signs import copy_sign
from ..values import Choice, Model, Unsupported, family, is_number, is_numpy, type_name, type_of
from .builtins import double_of

OUTSIDE: dict[str, Callable[[Term], Term]] = {
    **dict.fromkeys(
        "exp exp2 expm1 sinh cosh tanh atan asinh cbrt erf erfc".split(), lambda x: FALSE
    ),
    **dict.fromkeys(["sin", "cos", "tan"], fp.is_infinite),
    **dict.fromkeys(["asin", "acos"], lambda x: fp.less(1.0, fp.magnitude(x))),
    **dict.fromkeys(["log", "log2", "log10"], lambda x: fp.at_most(x, 0.0)),
    "log1p": lambda x: fp.at_most(x, -1.0),
    "acosh": lambda x: fp.less(x, 1.0),
    "atanh": lambda x: fp.at_most(1.0, fp.magnitude(x)),
}
OVERFLOWING = ("exp", "exp2", "expm1", "sinh", "cosh")


def on_doubles(*names: str) -> Callable[[Callable[..., Term]], Callable[..., Term]]:
    """A model on terms, for functions whose arguments all become floats."""

    def register(function: Callable[..., Term]) -> Callable[..., Term]:
        def call(run: Run, *values: Any) -> Any:
            term = function(run, *(double_of(run, it) for it in values))
            return from_formula(term) if term.sort == BOOL else from_float(term)

        call.__wrapped__ = function  # type: ignore[attr-defined]
        model(*(getattr(math, it, None) for it in names), splits=False)(call)
        return function

    return register


def elementary_function(run: Run, name: str, x: Term) -> Term:
    run.throw_if(OUTSIDE[name](x), ValueError)
    result = elementary.library(run, name, x)
    if name in OVERFLOWING:
        run.throw_if(every(fp.is_infinite(result), fp.is_finite(x)), OverflowError)
    return result


def logarithm(run: Run, name: str, value: Any) -> Any:
    if not isinstance(value, Choice) and type_of(value) is int:
        is_huge = integers.is_outside(as_int(value), -(2**1023), 2**1023)
        run.give_up_if(is_huge, "the logarithm of a huge integer")
    elif isinstance(value, Choice) and value.number is None:
        return run.each(lambda it: logarithm(run, name, it), value)
    x = double_of(run, value)
    if (known := fp.known(x)) is not None and known > 0:
        return getattr(math, name)(known)
    return from_float(elementary_function(run, name, x))


for name in OUTSIDE:
    if name in ("log2", "log10"):
        model(getattr(math, name), splits=False)(
            lambda run, x, *, _name=name: logarithm(run, _name, x)
        )
    elif name != "log":
        on_doubles(name)(lambda run, x, *, _name=name: elementary_function(run, _name, x))


@model(math.log, splits=False)
def log(run: Run, x: Any, base: Any = ..., /) -> Any:
    above = logarithm(run, "log", x)
    if base is ...:
        return above
    terms = double_of(run, above), double_of(run, logarithm(run, "log", base))
    return from_float(scalars.float_binary(run, "/", *terms))


on_doubles("isnan")(lambda run, x: fp.is_nan(x))
on_doubles("isinf")(lambda run, x: fp.is_infinite(x))
on_doubles("isfinite")(lambda run, x: fp.is_finite(x))
on_doubles("fabs")(lambda run, x: fp.magnitude(x))
on_doubles("radians")(lambda run, x: fp.multiply(x, math.pi / 180))
on_doubles("degrees")(lambda run, x: fp.multiply(x, 180 / math.pi))
on_doubles("nextafter")(lambda run, x, y: fp.next_after(x, y))
on_doubles("ulp")(lambda run, x: remainders.spacing(x))
on_doubles("atan2")(lambda run, y, x: elementary.library(run, "atan2", y, x))


@on_doubles("copysign")
def copysign(run: Run, x: Term, y: Term) -> Term:
    return copy_sign(run, x, y)


@on_doubles("sqrt")
def sqrt(run: Run, x: Term) -> Term:
    run.throw_if(fp.less(x, 0.0), ValueError)
    return fp.root(x)


def check_remainder(run: Run, x: Term, y: Term) -> None:
    are_numbers = negation(some(fp.is_nan(x), fp.is_nan(y)))
    run.throw_if(every(are_numbers, some(fp.is_infinite(x), fp.is_zero(y))), ValueError)


@on_doubles("fmod")
def fmod(run: Run, x: Term, y: Term) -> Term:
    check_remainder(run, x, y)
    return remainders.truncated_rest(run, x, y)


@on_doubles("remainder")
def remainder(run: Run, x: Term, y: Term) -> Term:
    check_remainder(run, x, y)
    return apply("fp.rem", x, y)


@on_doubles("pow")
def power(run: Run, x: Term, y: Term) -> Term:
    are_finite = every(fp.is_finite(x), fp.is_finite(y))
    is_complex = every(fp.less(x, 0.0), negation(fp.is_whole(y)))
    is_pole = every(fp.is_zero(x), fp.less(y, 0.0))
    run.throw_if(every(are_finite, some(is_complex, is_pole)), ValueError)
    run.give_up_if(every(is_pole, fp.is_infinite(y)), "`math.pow` of zero and -inf")
    result = elementary.power(run, x, y)
    run.throw_if(every(are_finite, fp.is_infinite(result)), OverflowError)
    return result


@on_doubles("fma")
def fma(run: Run, x: Term, y: Term, z: Term) -> Term:
    result = fp.fused(x, y, z)
    run.throw_if(every(fp.is_nan(result), negation(some(*map(fp.is_nan, (x, y, z))))), ValueError)
    run.throw_if(every(fp.is_infinite(result), *map(fp.is_finite, (x, y, z))), OverflowError)
    return result


@on_doubles("hypot")
def hypot(run: Run, *sides: Term) -> Term:
    if len(sides) <= 2:
        return elementary.library(run, "hypot", *sides) if sides[1:] else fp.magnitude(sides[0])
    if run.aim is Aim.BOUND:
        raise Unsupported("`math.hypot` of more than two numbers")
    plain = fp.root(sums.in_turn([fp.multiply(it, it) for it in sides]))
    run.record.is_loose = True
    if run.aim is Aim.GUESS:
        run.record.has_guessed = True
        return plain
    run.record.assume_of("hypot", "the C library's {} within 1 ulp")
    result = run.record.fresh(DOUBLE.sort, "hypot")
    # The second term covers the squares that underflow.
    slack = fp.add(fp.multiply(plain, (len(sides) + 8) * DOUBLE.unit), len(sides) * 1e-160)
    is_near = every(
        fp.at_most(fp.subtract(plain, slack), result), fp.at_most(result, fp.add(plain, slack))
    )
    is_zero = every(*map(fp.is_zero, sides))
    facts = is_near, fp.is_positive(result), implies(is_zero, fp.is_zero(result))
    run.record.facts.append(implies(fp.is_finite(plain), every(*facts)))
    return result


@model(math.ldexp, splits=False)
def ldexp(run: Run, x: Any, i: Any) -> Any:
    if (
        not isinstance(x, Choice)
        and type_of(x) is str
        or isinstance(i, Choice)
        or type_of(i) is not int
    ):
        raise Unsupported("`math.ldexp` with these arguments")
    term = double_of(run, x)

    def scale(exponent: int) -> Any:
        if not -1074 <= exponent <= 1023:
            raise Unsupported(f"`math.ldexp` by {exponent}")
        result = fp.multiply(term, 2.0**exponent) if exponent else term
        if exponent > 0:
            run.throw_if(every(fp.is_infinite(result), fp.is_finite(term)), OverflowError)
        return from_float(result)

    return scalars.for_each_value(run, i, scale, "an exponent")


def register_rounding(function: Any, mode: Term) -> None:
    @model(function)
    def call(run: Run, x: Any) -> Any:
        kind = type_of(x)
        is_sure = is_number(x) and (not is_numpy(kind) or issubclass(kind, float))
        # Other scalars of NumPy's go through `float`, where they can.
        if not is_sure and not (
            mode != TO_ZERO
            and (family(kind) is float or family(kind) is int and is_small(as_int(x)))
        ):
            raise Unsupported(f"`math.{function.__name__}` of {type_name(x)}")
        return scalars.to_integer(run, x, mode)


register_rounding(math.floor, DOWN)
register_rounding(math.ceil, UP)
register_rounding(math.trunc, TO_ZERO)


@model(math.fsum)
def fsum(run: Run, seq: Any) -> Any:
    def total(items: tuple[Any, ...]) -> Any:
        terms = [float_term(it) for it in items]
        if not terms:
            return 0.0
        if run.aim is Aim.BOUND:
            return from_float(sums.unordered(run, terms, sums.in_turn, is_exact=False))
        size = sums.in_turn([fp.magnitude(it) for it in terms])
        is_moderate = fp.at_most(size, DOUBLE.largest / 2)
        run.give_up_if(negation(is_moderate), "`math.fsum` of numbers that are huge or not finite")
        exact = sums.in_turn(terms)
        if len(terms) > 2:
            exact = fp.convert(apply("+", *(apply("fp.to_real", it) for it in terms)), DOUBLE)
            run.record.facts.append(implies(is_moderate, sums.true_of_any_order(run, exact, terms)))
        return from_float(sums.either_zero(run, exact))

    convert = Model(lambda run, it: from_float(double_of(run, it)))
    return iteration.with_all(run, run.call(map, convert, seq), total)
