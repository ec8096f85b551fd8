"""What is stated of a sum in any order, against every order, with and without fused products."""

import itertools
import math
import random
import time

import pytest
from fpria._translate import floats as fp
from fpria._translate import sums, translate
from fpria._translate.formulas import DOUBLE, HALF, SINGLE, TRUE, some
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
