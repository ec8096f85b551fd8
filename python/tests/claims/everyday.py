"""Claims about everyday numerical code. Each name ends in the truth of its claim."""

import math

import numpy as np
from fpria.testing import arrays, assume, floats, given, integers, lists

finite = floats(allow_nan=False, allow_infinity=False)
unit = floats(0, 1)


def singles(shape, low, high):
    return arrays(np.float32, shape, elements=floats(low, high, width=32))


def clamp(x, low, high):
    return max(low, min(high, x))


@given(finite, finite)
def test_midpoint_is_between_fails(a, b):
    assume(a <= b)
    assert a <= a / 2 + b / 2 <= b


@given(floats(-1e300, 1e300), floats(-1e300, 1e300))
def test_midpoint_is_between_holds(a, b):
    assume(a <= b)
    assert a <= (a + b) / 2 <= b


@given(floats(-100, 100), floats(-100, 100), unit)
def test_blend_stays_between_fails(a, b, t):
    assume(a <= b)
    assert a <= (1 - t) * a + t * b <= b


@given(floats(-100, 100), floats(-100, 100), unit, unit)
def test_blend_never_turns_back_holds(a, b, s, t):
    assume(a <= b and s <= t)
    assert a + s * (b - a) <= a + t * (b - a)


@given(floats(-1e6, 1e6))
def test_heading_is_below_a_turn_fails(degrees):
    assert 0 <= degrees % 360.0 < 360


@given(floats(-1e6, 1e6))
def test_heading_is_below_a_turn_holds(degrees):
    assert 0 <= degrees % 360.0 % 360.0 < 360


@given(floats(0, 1e6))
def test_adding_a_half_rounds_fails(x):
    assume(x < 0.5 or x > 1)
    assert x >= 1 or math.floor(x + 0.5) == 0


@given(integers(0, 10**9))
def test_cents_survive_as_a_price_fails(cents):
    assert int(cents / 100 * 100) == cents


@given(integers(0, 10**9))
def test_cents_survive_as_a_price_holds(cents):
    assert round(cents / 100 * 100) == cents


@given(lists(floats(1, 1000), min_size=4, max_size=4))
def test_one_pass_deviation_exists_fails(xs):
    mean = sum(xs) / len(xs)
    math.sqrt(sum(x * x for x in xs) / len(xs) - mean * mean)


@given(lists(floats(-1000, 1000), min_size=1, max_size=6))
def test_two_pass_deviation_exists_holds(xs):
    mean = sum(xs) / len(xs)
    assert math.sqrt(sum((x - mean) * (x - mean) for x in xs) / len(xs)) <= 2001


@given(unit)
def test_smootherstep_is_at_most_one_fails(t):
    assert t * t * t * (t * (t * 6 - 15) + 10) <= 1


@given(singles(3, 1, 8), singles(3, 1, 8))
def test_angle_between_is_a_number_fails(a, b):
    cosine = np.sum(a * b) / (np.sqrt(np.sum(a * a)) * np.sqrt(np.sum(b * b)))
    assert not np.isnan(np.arccos(cosine))


@given(singles(3, 1, 8), singles(3, 1, 8))
def test_angle_between_is_a_number_holds(a, b):
    cosine = np.dot(a, b) / (np.linalg.norm(a) * np.linalg.norm(b))
    assert 0 <= np.arccos(np.clip(cosine, -1, 1)) <= 1.6


@given(singles(8, -128, 128))
def test_softmax_is_finite_fails(logits):
    weights = np.exp(logits)
    assert np.all(np.isfinite(weights / np.sum(weights)))


@given(singles(8, -128, 128))
def test_softmax_is_a_probability_holds(logits):
    weights = np.exp(logits - np.max(logits))
    shares = weights / np.sum(weights)
    assert np.all((0 <= shares) & (shares <= 1))


@given(finite)
def test_logistic_is_a_probability_fails(x):
    assert 0 <= 1 / (1 + math.exp(-x)) <= 1


@given(finite)
def test_logistic_is_a_probability_holds(x):
    small = math.exp(-abs(x))
    assert 0 <= (1 / (1 + small) if x >= 0 else small / (1 + small)) <= 1


@given(lists(floats(), min_size=40, max_size=40))
def test_controller_output_is_limited_fails(readings):
    integral = 0.0
    for reading in readings:
        integral += 0.05 * (20 - reading)
        if integral > 5:
            integral = 5.0
        elif integral < -5:
            integral = -5.0
        assert abs(integral) <= 5


@given(lists(floats(-50, 150), min_size=40, max_size=40))
def test_controller_output_is_limited_holds(readings):
    integral = output = 0.0
    for reading in readings:
        integral += 0.05 * (20 - reading)
        if integral > 5:
            integral = 5.0
        elif integral < -5:
            integral = -5.0
        output = 0.8 * output + 0.2 * (integral + 0.1 * (20 - reading))
        assert abs(output) <= 18.01


@given(singles(16, -64, 64))
def test_layer_norm_is_finite_holds(x):
    centred = x - np.mean(x)
    assert np.all(np.isfinite(centred / np.sqrt(np.mean(centred * centred) + np.float32(1e-5))))


@given(floats(0.1, 100), floats(0.1, 100), floats(0.1, 100))
def test_triangle_has_a_positive_area_fails(a, b, c):
    assume(a + b > c and b + c > a and c + a > b)
    half = (a + b + c) / 2
    assert half * (half - a) * (half - b) * (half - c) > 0


@given(floats(-1000, 1000), floats(0.001, 1000), floats(-1000, 1000))
def test_bin_is_in_the_histogram_fails(low, width, x):
    high = low + width
    assume(low <= x < high)
    assert int((x - low) / (high - low) * 12) < 12


@given(floats(-1000, 1000), floats(0.001, 1000), floats(-1000, 1000))
def test_bin_is_in_the_histogram_holds(low, width, x):
    high = low + width
    assume(low <= x < high)
    counts = [0] * 12
    counts[min(int((x - low) / (high - low) * 12), 11)] += 1
