"""Asks whether the translation of a function allows what the real one does on given values."""

import itertools
import math
import os
import random
import sys
import time
import warnings
from unittest import mock

import numpy as np
from fpria._native import Checker
from fpria._translate import floats as fp
from fpria._translate import translate
from fpria._translate.formulas import (
    BOOL,
    DOUBLE,
    FALSE,
    INT,
    NEAREST,
    TRUE,
    apply,
    boolean,
    every,
    integer,
    ite,
    some,
)
from fpria._translate.lifting import as_int, bool_term, float_term
from fpria._translate.numpy import arrays
from fpria._translate.run import Aim
from fpria._translate.values import Bool, Choice, Float, Int, family, float_format, type_of
from fpria._walk import walk
from fpria.testing import floats
from fpria.testing._settings import Options
from fpria.testing._settle import Proved, settle
from fpria.testing._trials import Claim, Trials

MOST_ROWS = int(os.environ.get("FPRIA_FUZZ_ROUNDS", 60))


def corners(kind):
    if family(kind) is bool:
        return [kind(False), kind(True)]
    if family(kind) is int:
        sizes = [0, 1, 2, 3, 7, 100, 127, 128, 255, 2**31, 2**53 + 1, 2**63 - 1, 2**64 - 1, 10**400]
        info = None if kind is int else np.iinfo(kind)
        numbers = [sign * it for it in sizes for sign in (1, -1)]
        return [kind(it) for it in numbers if not info or info.min <= it <= info.max]
    form = float_format(kind)
    whole = 2.0**form.precision
    sizes = [0.0, form.least, form.least_normal, 1e-20, 0.1, 0.5, 1 - form.unit, 1.0, 1.5, 2.0, 2.5]
    sizes += [2.675, 3.0, 7.3, 360.0, 710.0, whole / 2 - 0.5, whole, 1e22, form.largest, math.inf]
    return [kind(form.nearest(sign * it)) for it in sizes for sign in (1, -1)] + [kind("nan")]


class Between:
    """An `int` with known ends, which has a twin in floats if it `is_rounded`."""

    def __init__(self, low, high, is_rounded=False):
        self.low, self.high, self.is_rounded = low, high, is_rounded


class Shaped:
    """An array, or a list if the shape is a plain number."""

    def __init__(self, kind, shape):
        self.kind, self.shape = kind, shape


def scalars_of(spec):
    return [spec.kind] * int(np.prod(spec.shape)) if isinstance(spec, Shaped) else [spec]


def values_of(spec):
    if not isinstance(spec, Between):
        return corners(spec)
    near = [spec.low, spec.high, *range(-9, 10), *corners(int)]
    return sorted({it for it in near if spec.low <= it <= spec.high})


def unknown(run, spec):
    """A stand-in, and a function from a value to the substitutions that make it that."""
    fresh = run.record.fresh
    if isinstance(spec, Between):
        x, twin = fresh(INT), fresh(DOUBLE.sort) if spec.is_rounded else None
        value = Int(x, spec.low, spec.high, twin, spec.is_rounded)
        twins = [twin] if twin else []
        return (
            value,
            lambda it: [(x, integer(it))] + [(t, DOUBLE.constant(it or -0.0)) for t in twins],
        )
    if family(spec) is float:
        x = fresh(float_format(spec).sort)
        return Float(x, spec), lambda it: [(x, float_term(it))]
    if family(spec) is bool:
        x = fresh(BOOL)
        return Bool(x, spec), lambda it: [(x, boolean(it))]
    x = fresh(INT)
    ends = (-math.inf, math.inf) if spec is int else (np.iinfo(spec).min, np.iinfo(spec).max)
    return Int(x, *ends, kind=spec), lambda it: [(x, integer(int(it)))]


def assemble(specs, scalars):
    arguments = []
    for spec in specs:
        count = int(np.prod(spec.shape)) if isinstance(spec, Shaped) else 1
        own, scalars = scalars[:count], scalars[count:]
        if not isinstance(spec, Shaped):
            arguments.append(own[0])
        elif isinstance(spec.shape, int):
            arguments.append(list(own))
        else:
            arguments.append(np.array(own, spec.kind).reshape(spec.shape).copy())
    return arguments


def outcome(function, specs, scalars):
    try:
        return function(*assemble(specs, scalars))
    except Exception as error:
        return type(error)


def agrees(run, value, real):
    if isinstance(value, Choice):
        sides = ite(
            value.condition, agrees(run, value.then, real), agrees(run, value.otherwise, real)
        )
        if value.number is not None and type(real) in (int, float):
            return every(sides, apply("=", value.number, DOUBLE.constant(real)))
        return sides
    if isinstance(real, type):
        return boolean(isinstance(value, type) and issubclass(real, value))
    if type_of(value) is not type(real):
        return FALSE
    if isinstance(real, np.ndarray):
        array = arrays.as_array(run, value)
        if (array.dtype, array.places.shape) != (real.dtype, real.shape):
            return FALSE
        return agrees(run, tuple(arrays.elements(run, array)), tuple(real.flat))
    if isinstance(real, list):
        held = run.heap.read(value)
        return agrees(run, tuple(value) if held is None else held, tuple(real))
    if isinstance(real, tuple):
        return every(boolean(len(value) == len(real)), *map(agrees, [run] * len(real), value, real))
    if family(type(real)) is float:
        return apply("=", float_term(value), float_term(real))
    if family(type(real)) is int:
        return is_integer(as_int(value), int(real))
    if family(type(real)) is bool:
        return apply("=", bool_term(value), boolean(real))
    return boolean(value == real)


def is_integer(value, real):
    parts = [boolean(value.low <= real <= value.high), apply("=", value.term, integer(real))]
    if value.whole is not None:
        twin = DOUBLE.constant(float(max(-sys.float_info.max, min(sys.float_info.max, real))))
        parts.append(
            fp.equal(value.whole, twin) if value.is_rounded else apply("=", value.whole, twin)
        )
    return every(*parts)


def correctly_rounded(formula):
    """With a result that every library may give."""
    calls = [it.split() + (it,) for it in walk(formula) if it.operator.startswith("library.")]
    rules = [
        (it, apply(name.replace("library", "fp"), NEAREST, *all[2:])) for name, _, all, it in calls
    ]
    return formula.substitute(rules)


def rows_of(specs, draw):
    columns = [values_of(it) for spec in specs for it in scalars_of(spec)]
    if math.prod(map(len, columns)) <= MOST_ROWS:
        return list(itertools.product(*columns))

    def ordinary(column):
        kind = type(column[0])
        if family(kind) is not float or draw.random() < wildness:
            return draw.choice(column)
        return kind(round(draw.uniform(-4, 4), draw.choice([0, 1, 3, 17])))

    rows = []
    for _ in range(MOST_ROWS):
        wildness = draw.choice([1, 1, 0.3, 0])
        rows.append(tuple(map(ordinary, columns)))
    return rows


def compare(function, *specs, least_covered=0.3, aim=Aim.PROOF):
    """Fails if the translation excludes a real outcome, or gives up on too many rows."""
    rules = []

    def work(run):
        pairs = [unknown(run, it) for spec in specs for it in scalars_of(spec)]
        rules.extend(it for _, it in pairs)
        return run.call(outcome, function, described, tuple(it for it, _ in pairs))

    described = tuple(it if isinstance(it, Shaped) else None for it in specs)
    run, value = translate(work, aim, time.monotonic() + 120, None)
    gaps = some(*(it.condition for it in run.record.events))
    assert not [it.what for it in run.record.events if "internal" in it.what]
    if aim is Aim.GUESS and run.record.has_guessed:
        return
    rows, covered = rows_of(specs, random.Random(0)), 0
    for row in rows:
        given = [pair for rule, it in zip(rules, row) for pair in rule(it)]
        if gaps.substitute(given).simplify() == TRUE:
            continue
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            real = outcome(function, specs, row)
        formula = every(*run.record.facts, some(gaps, agrees(run, value, real))).substitute(given)
        formula = formula.simplify()
        is_plain = formula == TRUE or correctly_rounded(formula).simplify() == TRUE
        answer = "sat" if is_plain else Checker().check([formula], [], (20_000, None, 0)).answer
        assert answer == "sat", f"{answer}: {row!r} gives {real!r}"
        covered += 1
    assert covered >= least_covered * len(rows), {it.what for it in run.record.events}
    if aim is Aim.PROOF and run.record.is_loose:
        compare(function, *specs, least_covered=least_covered, aim=Aim.GUESS)


def is_proved(function):
    """Of one float from 0 to 1, by the translation alone."""
    claim = Claim(function, {"x": floats(0, 1)}, (), {})
    with mock.patch.object(Trials, "sample", return_value=None):
        return isinstance(settle(claim, Options(timeout=2)), Proved)
