"""What is stated of a sum in any order, against every order, with and without fused products."""

import itertools
import math
import random
import time

import numpy as np
import oracle
import pytest
from fpria._native import Term
from fpria._translate import floats as fp
from fpria._translate import steps, sums, translate
from fpria._translate.formulas import DOUBLE, DOWN, HALF, SINGLE, TRUE, UP, apply, some
from fpria._translate.run import Aim

WIDER = {HALF: SINGLE, SINGLE: DOUBLE, DOUBLE: DOUBLE}


def awkward(draw, form, count):
    scale = draw.choice(
        [1, 1, form.least * 8, form.least_normal, math.sqrt(form.least), form.largest / 2]
    )
    signs = draw.choice([[1], [-1], [1, -1]])
    sizes = [0, 1, 1, form.unit, form.unit * 1.01, 1 - form.unit, draw.random(), draw.uniform(1, 2)]
    numbers = [form.nearest(draw.choice(signs) * draw.choice(sizes) * scale) for _ in range(count)]
    numbers[0] = draw.choice([numbers[0]] * 12 + [math.inf, math.nan])
    return [form.constant(it) for it in numbers]


def allowed(form, result, addends, zero_factors=()):
    def work(run):
        return sums.true_of_any_order(
            run, fp.convert(result, form).simplify(), addends, zero_factors
        )

    return translate(work, Aim.PROOF, time.monotonic() + 60, None)[1].simplify() == TRUE


@pytest.mark.parametrize("form", WIDER)
def test_every_order_of_a_sum_is_allowed(form):
    draw = random.Random(form.width)
    for _ in range(150):
        addends = awkward(draw, form, draw.choice([3, 4, 5]))
        wide = [fp.convert(it, WIDER[form]) for it in addends]
        results = [*sums.every_order(addends), sums.in_turn(wide)]
        results += [sums.compensated(addends)] if form is DOUBLE else []
        for result in {it.simplify() for it in results}:
            assert allowed(form, result, addends), [*map(fp.known, addends)]


@pytest.mark.parametrize("form", WIDER)
def test_every_way_to_a_dot_product_is_allowed(form):
    draw = random.Random(form.width)
    for _ in range(100):
        pairs = list(zip(awkward(draw, form, 3), awkward(draw, form, 3)))
        products = [fp.multiply(*it).simplify() for it in pairs]
        zeros = [some(*map(fp.is_zero, it)) for it in pairs]
        results = set(sums.every_order(products))
        for order, inner in itertools.product(itertools.permutations(pairs), (form, WIDER[form])):
            total = inner.constant(0)
            for pair in order:
                total = fp.fused(*(fp.convert(it, inner) for it in pair), total)
            results.add(total)
        for result in {it.simplify() for it in results}:
            assert allowed(form, result, products, zeros), [[*map(fp.known, it)] for it in pairs]


@pytest.mark.parametrize("wrong", [math.nan, 0.9, 2.01, 2.2])
def test_a_wrong_sum_is_not_allowed(wrong):
    assert not allowed(
        SINGLE, SINGLE.constant(wrong), [SINGLE.constant(it) for it in (1, 0.5, 0.5)]
    )


@pytest.mark.parametrize("places", [1, 2, 5])
def test_steps_reach_every_float_nearby(places):
    def reached(term, value):
        """Each value that the term can have, by its modes."""
        operator, _, arguments = term.split()
        if operator not in ("fp.mul", "fp.div"):
            return {term.substitute([(x, HALF.constant(value))]).simplify()}
        inner = reached(arguments[1], value)
        return {
            apply(operator, mode, it, arguments[2]).simplify()
            for it in inner
            for mode in (UP, DOWN)
        }

    x = Term.symbol("x", HALF.sort)
    term = translate(
        lambda run: steps.near(run, x, places), Aim.SKETCH, time.monotonic() + 60, None
    )[1]
    top = HALF.rank(math.inf)
    for edge in (
        0,
        HALF.rank(HALF.least_normal),
        HALF.rank(2 * HALF.least_normal),
        HALF.rank(1),
        top,
    ):
        for start in range(max(0, edge - 7), min(top, edge + 7) + 1):
            due = range(max(0, start - places), min(top, start + places) + 1)
            for sign in (1, -1):
                found = reached(term, sign * HALF.from_rank(start))
                assert {HALF.constant(sign * HALF.from_rank(it)) for it in due} <= found, start


@pytest.mark.parametrize("text", ["np.exp(v)[0]", "math.sin(v[0])", "abs(v).sum()", "v @ v"])
def test_a_sketch_allows_the_real_result(define, monkeypatch, text):
    monkeypatch.setattr(oracle, "MOST_ROWS", 6)
    function = define(f"def f(v): v = np.where(abs(v) < 9, v, 1); return {text}")
    oracle.compare(function, oracle.Shaped(np.float16, (3,)), aim=Aim.SKETCH)


def test_a_sketch_on_one_path_excludes_no_input_of_another(define, monkeypatch):
    monkeypatch.setattr(oracle, "MOST_ROWS", 12)
    function = define("def f(v): return v.sum() > 99 if ((v >= 0) & (v < 10)).all() else 0")
    oracle.compare(function, oracle.Shaped(np.float32, (3,)), aim=Aim.SKETCH)
