"""More claims about everyday numerical code. Each name ends in the truth of its claim."""

import math
from dataclasses import dataclass

import numpy as np
from fpria.testing import arrays, assume, booleans, floats, given, integers, lists, sampled_from

unit = floats(0, 1)


def singles(shape, low, high):
    return arrays(np.float32, shape, elements=floats(low, high, width=32))


@given(floats(-273.15, 1000))
def test_temperature_comes_back_holds(celsius):
    fahrenheit = celsius * 9 / 5 + 32
    assert math.isclose((fahrenheit - 32) * 5 / 9, celsius, abs_tol=1e-12)


@given(integers(0, 255))
def test_channel_survives_scaling_holds(level):
    share = np.float32(level) / np.float32(255)
    assert np.uint8(np.rint(share * 255)) == level


@given(integers(1, 10**6))
def test_share_of_itself_is_one_fails(count):
    assert count * (1 / count) == 1


@given(floats(-100, 100))
def test_angle_is_wrapped_fails(angle):
    assert -math.pi <= (angle + math.pi) % (2 * math.pi) - math.pi < math.pi


@given(floats(-100, 100))
def test_angle_is_wrapped_holds(angle):
    while angle >= math.pi:
        angle -= 2 * math.pi
    while angle < -math.pi:
        angle += 2 * math.pi
    assert -math.pi <= angle < math.pi


@given(lists(floats(-1e6, 1e6), min_size=3, max_size=3))
def test_mean_is_at_most_the_largest_fails(xs):
    assert sum(xs) / len(xs) <= max(xs)


@given(lists(floats(-1000, 1000), min_size=2, max_size=4))
def test_running_variance_is_not_negative_holds(xs):
    mean = squares = 0.0
    for count, x in enumerate(xs, 1):
        step = x - mean
        mean += step / count
        squares += step * (x - mean)
    assert squares >= 0


@dataclass
class Slew:
    limit: float
    position: float = 0.0

    def toward(self, target):
        step = target - self.position
        self.position += max(-self.limit, min(self.limit, step))
        return self.position


@given(lists(floats(-10, 10), min_size=30, max_size=30))
def test_slew_takes_small_steps_holds(targets):
    motor, last = Slew(0.25), 0.0
    for target in targets:
        now = motor.toward(target)
        assert abs(now - last) <= 0.2500001
        last = now


@given(floats(-10, 10), floats(-10, 10))
def test_unit_vector_exists_fails(x, y):
    assume(x != 0 or y != 0)
    length = math.sqrt(x**2 + y**2)
    assert abs(x / length) <= 1.001


@given(floats(0.5, 4), floats(-20, 20), floats(-20, 20))
def test_roots_are_finite_holds(a, b, c):
    try:
        root = math.sqrt(b**2 - 4 * a * c)
    except ValueError:
        return
    assert all(abs((-b + sign * root) / (2 * a)) < 50 for sign in (1, -1))


TABLE = [0.0, 0.3, 0.45, 0.8, 1.0]


@given(unit)
def test_table_is_interpolated_holds(x):
    position = x * (len(TABLE) - 1)
    cell = min(int(position), len(TABLE) - 2)
    value = TABLE[cell] + (position - cell) * (TABLE[cell + 1] - TABLE[cell])
    assert 0 <= value <= 1.0000001


@given(floats(0, 1, exclude_max=True), floats(1, 100), floats(1, 100))
def test_uniform_stays_below_its_end_fails(share, low, high):
    assume(low < high)
    assert low + share * (high - low) < high


@given(singles(4, -30, 30))
def test_log_sum_exp_is_at_least_the_largest_holds(x):
    top = x.max()
    assert top + np.log(np.exp(x - top).sum()) >= top


@given(singles(4, 0, 1), booleans())
def test_cross_entropy_is_finite_fails(p, label):
    p = np.clip(p, 1e-9, 1 - 1e-9)
    assert np.isfinite(-np.mean(np.log(p if label else 1 - p)))


@given(singles(4, 0, 1), booleans())
def test_cross_entropy_is_finite_holds(p, label):
    p = np.clip(p, 1e-6, 1 - 1e-6)
    assert np.isfinite(-np.mean(np.log(p if label else 1 - p)))


@given(singles(5, -100, 100))
def test_min_max_scaling_is_a_share_holds(x):
    assume(x.max() > x.min())
    scaled = (x - x.min()) / (x.max() - x.min())
    assert np.all(scaled >= 0) and np.all(scaled <= 1)


@given(singles(2, -1, 1), sampled_from([0.1, 0.7, 2.0]))
def test_rotation_comes_back_holds(v, angle):
    c, s = math.cos(angle), math.sin(angle)
    turn = np.array([[c, -s], [s, c]], dtype=np.float32)
    np.testing.assert_allclose(turn.T @ (turn @ v), v, atol=1e-5)


@given(arrays(np.float16, 4, elements=floats(-130, 130, width=16)))
def test_half_precision_norm_is_finite_fails(v):
    assert np.isfinite(np.sqrt(np.sum(v * v)))


@given(floats(-4, 4, width=32))
def test_quantising_loses_half_a_step_holds(x):
    scale = np.float32(4 / 127)
    code = np.clip(np.round(np.float32(x) / scale), -127, 127).astype(np.int8)
    assert abs(code * scale - x) <= 0.5001 * scale


@given(integers(0, 86_399), integers(0, 999))
def test_milliseconds_are_recovered_fails(seconds, millis):
    stamp = seconds + millis / 1000
    assert int((stamp - int(stamp)) * 1000) == millis
