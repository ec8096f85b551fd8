"""`bound` of a Python function."""

import itertools
import math
import random
from fractions import Fraction

import numpy as np
import pytest
from fpria import Error, bound
from fpria.testing import arrays, floats, integers, lists


def mixer(last, error, gain=0.1):
    correction = max(-1, min(1, error / 40))
    kept = 0.9 * last
    return kept + gain * correction


def test_it_agrees_with_fpcore_and_names_the_lines():
    found = bound(mixer, {"last": (-1, 1), "error": (-100, 100)}, timeout=0.3)
    nine, one = Fraction(0.9), Fraction(0.1)
    text = f"(FPCore (l e) (+ (* {nine} l) (* {one} (fmax -1 (fmin 1 (/ e 40))))))"
    other = bound(text, {"l": (-1, 1), "e": (-100, 100)}, timeout=0.3)
    assert other.lower <= found.upper <= 1.5 * other.upper
    assert [it.text[:4] for it in found.lines] == ["retu", "kept", "corr"]
    assert found.lines[1].number == mixer.__code__.co_firstlineno + 2
    assert sum(it.share for it in found.lines) == pytest.approx(1)
    last, error = found.witness["last"], found.witness["error"]
    exact = nine * last + one * max(-1, min(1, error / 40))
    assert abs(Fraction(mixer(float(last), float(error))) - exact) >= found.lower > 0


def steps(x, n):
    total = 0
    for count in range(n):
        total += x / (count + 3)
    return total, math.floor(x * 0.75) * x


def halved(x, n):
    while x * 0.375 > 1:
        x = x * 0.375
    return [x, n / 8]


@pytest.mark.parametrize("function", [steps, halved])
def test_no_error_is_above_the_bound(function):
    class Exact(Fraction):
        def __mul__(self, other):
            return Exact(Fraction(self) * Fraction(other))

    found, draw = (
        bound(function, {"x": (1, 20), "n": integers(0, 4)}, timeout=0.3),
        random.Random(0),
    )
    for _ in range(2000):
        x, n = draw.choice([draw.uniform(1, 20), 8 / 3, 64 / 9]), draw.randint(0, 4)
        for got, exact in zip(function(x, n), function(Exact(x), n)):
            assert abs(Fraction(got) - Fraction(exact)) <= found.upper


def test_types_follow_the_ends():
    def third(x):
        return x / 3

    assert bound(third, {"x": (np.float32(1), np.float32(1.4))}).upper == pytest.approx(
        2**-26, 1e-5
    )
    assert bound(third, {"x": (1, 1.4)}).upper == pytest.approx(2**-55, 1e-5, 0)


def test_a_sum_is_bounded_in_every_order_and_has_no_witness():
    found = bound(lambda v: v.sum(), {"v": arrays(np.float16, 4, elements=floats(1, 2, width=16))})
    draw, worst = np.random.default_rng(0), 0
    for v in draw.uniform(1, 2, (300, 4)).astype(np.float16):
        for a, b, c, d in itertools.permutations(v):
            worst = max(worst, abs(float(a + b + c + d) - math.fsum(v)))
    assert worst <= found.upper < 4 * worst
    assert found.witness is None and found.lower is None


def test_a_hazard_names_its_line():
    def root(x):
        return math.sqrt(x - 1)

    found = bound(root, {"x": (0, 2)})
    assert found.upper is None
    assert found.report["hazard"]["line"] == root.__code__.co_firstlineno + 1


@pytest.mark.parametrize(
    "function, ranges, kind, message",
    [
        (mixer, {"last": (0, 1)}, Error, "error needs a range"),
        (lambda x: x, {"x": (0, 1), "y": (0, 1)}, Error, "`y` has a range, but is no argument"),
        (lambda x: x, {"x": (0, math.inf)}, Error, "x needs a range with finite ends"),
        (lambda x: x[0], {"x": lists(floats(0, 1), max_size=2)}, Error, "one length"),
        (lambda x: x if x > 0.5 else None, {"x": (0, 1)}, Error, "NoneType"),
        (lambda x: [][0], {"x": (0, 1)}, Error, "always raises IndexError"),
        (lambda x: math.gamma(x), {"x": (1, 2)}, NotImplementedError, r"\.py:\d+: .*math.gamma"),
    ],
)
def test_what_is_wrong_is_named(function, ranges, kind, message):
    with pytest.raises(kind, match=message):
        bound(function, ranges)


def test_a_sum_in_any_order_may_overflow():
    large = arrays(np.float16, 3, elements=floats(30000, 60000, width=16))
    assert bound(lambda v: v.sum(), {"v": large}).report["hazard"]["kind"] == "overflow"


def test_equal_calls_need_not_share_their_error():
    found = bound(lambda x: np.exp(x) - math.exp(x), {"x": (1, 2)}, timeout=0.2)
    assert found.upper >= math.ulp(7.0)
    same = arrays(np.float64, 9, elements=floats(1.7579544029403025, 1.7579544029403025))
    assert bound(lambda a: np.sum(a * a) - a @ a, {"a": same}, timeout=0.2).upper >= 3.55e-15


def test_no_witness_is_an_input_that_was_left_out():
    small = floats(0, 1).filter(lambda it: it < 1e-3)
    found = bound(lambda x: x * 3, {"x": small}, max_error=1e-17, timeout=0.2)
    assert (found.witness, found.verdict) == (None, "undecided")
