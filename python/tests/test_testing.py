"""`fpria.testing`, as pytest's users see it."""

import math
import re
import subprocess
import sys
import textwrap
import unittest
from pathlib import Path

import numpy as np
import pytest
from fpria.testing import (
    InvalidArgument,
    Unsatisfiable,
    Unsettled,
    assume,
    example,
    given,
    settings,
)
from fpria.testing import strategies as st

ROOT = Path(__file__).parents[2]


def run_pytest(folder, *arguments, **files):
    for name, text in files.items():
        (folder / f"{name}.py").write_text(textwrap.dedent(text))
    command = [sys.executable, "-m", "pytest", "-p", "no:cacheprovider", *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=1000).stdout


def verdict(function, *strategies, **options):
    """`proved`, the note of the failure, or the reason for skipping."""
    try:
        settings(**{"timeout": 120, **options})(given(*strategies)(function))()
    except pytest.skip.Exception as reason:
        return str(reason)
    except (AssertionError, ArithmeticError, LookupError, ValueError, RuntimeWarning) as error:
        return error.__notes__[0]
    return "proved"


@pytest.mark.parametrize("name", ["everyday", "more"])
def test_each_claim_is_settled_as_its_name_says(name):
    file = f"python/tests/claims/{name}.py"
    printed = run_pytest(ROOT, "-v", "--tb=no", "--fpria-timeout=300", file)
    found = re.findall(r"^\S+_(holds|fails) ([A-Z]+)", printed, re.MULTILINE)
    assert len(found) == (ROOT / file).read_text().count("@given")
    assert set(found) == {("holds", "PASSED"), ("fails", "FAILED")}, printed


SAMPLE = """
    import random
    import pytest
    from fpria.testing import *
    from helpers import ratio

    @pytest.fixture
    def limit():
        return 4

    class TestSquares:
        @pytest.mark.parametrize("sign", [1, -1])
        @given(floats(0, 2))
        def test_holds(self, limit, sign, x):
            assert (sign * x) ** 2 <= limit

    @given(x=floats(0, 1e6))
    def test_fails(x):
        ratio(x)

    @given(floats(0, 1))
    def test_lacks(x):
        assert x + random.random() < 2
"""
HELPERS = """
    def ratio(x):
        return 1 / (1234.49 > x or x > 1234.51)
"""


def test_the_three_outcomes_and_the_summary(tmp_path):
    printed = run_pytest(tmp_path, "--tb=short", test_sample=SAMPLE, helpers=HELPERS)
    assert "helpers.py:3: in ratio" in printed and "ZeroDivisionError" in printed
    assert "fpria/testing" not in printed and "another exception" not in printed
    assert "Failing test case: test_fails(x=1234.5)" in printed
    assert "test_holds[1]: proved, assuming the C library's `pow` less than 1 ulp off" in printed
    assert "not settled: test_sample.py:23: fpria lacks `random.random`" in printed
    assert "2 proved, 1 refuted, 1 not settled" in printed
    assert "1 failed, 2 passed, 1 skipped" in printed
    assert "2 failed, 2 passed" in run_pytest(tmp_path, "--fpria-strict")


def test_it_needs_neither_numpy_nor_pytest(tmp_path):
    (script := tmp_path / "alone.py").write_text(
        "import sys; sys.modules.update(numpy=None, pytest=None, hypothesis=None)\n"
        "from fpria.testing import *\n"
        "given(floats(0, 1))(lambda x: 1 / (x + 1))()\n"
    )
    subprocess.run([sys.executable, script], check=True)


def test_a_failure_can_be_pasted_and_is_short():
    def claim(a, xs, flag, x):
        assert not (a[1, 0] > 0.25 and len(xs) == 2 and xs[1] > 41 and flag and x != x)

    pairs = st.lists(st.integers(0, 99), max_size=2)
    singles = st.arrays(np.float32, (2, 1), elements={"min_value": 0, "max_value": 0.3125})
    note = verdict(claim, singles, pairs, st.booleans(), st.floats())
    assert "np.array([[0.0], [0.3]], dtype=np.float32)" in note and "xs=[0, 42]" in note
    with pytest.raises(AssertionError):
        eval(note.removeprefix("Failing test case: "))


def test_examples_are_tried_even_outside_the_strategies():
    def claim(x):
        assert 1 / x > 0

    example(x=2.0)(example(0.0).xfail(raises=ZeroDivisionError)(given(st.floats(1, 2))(claim)))()
    assert verdict(example(-1.0)(claim), st.floats(1, 2)) == "Failing test case: claim(x=-1.0)"


def test_an_assumption_does_not_excuse_what_came_before():
    def claim(x):
        assert x != 0.123456
        assume(x > 0.5)

    assert verdict(claim, st.floats(0, 1)) == "Failing test case: claim(x=0.123456)"
    with pytest.raises(Unsatisfiable):
        verdict(lambda x: assume(x > 1), st.floats(0, 1))


def test_what_is_lacking_matters_only_where_it_is_reached():
    def claim(x):
        if x > 1.5 and x * x < 2.3:
            math.gamma(x)

    assert verdict(claim, st.floats(0, 1)) == "proved"
    assert re.search(
        r"test_testing.py:\d+: fpria lacks `math.gamma`", verdict(claim, st.floats(0, 2))
    )
    with pytest.raises(Unsettled):
        verdict(claim, st.floats(0, 2), strict=True)


def test_a_list_without_an_end_is_never_proved():
    def claim(xs):
        assert len(xs) < 100

    assert "max_size" in verdict(claim, st.lists(st.floats()))


def test_every_case_is_covered():
    def claim(xs, kind):
        assert (
            [len(xs), kind] != [2, "b"] or xs[0] is None or xs[1] is not None or xs[0] != 0.123456
        )

    options = st.lists(st.none() | st.floats(0, 1), max_size=3), st.sampled_from("abc")
    assert verdict(claim, *options) == "Failing test case: claim(xs=[0.123456, None], kind='b')"


def test_a_loop_that_never_ends_is_not_proved():
    def claim(x):
        while x == 0.123456:
            pass

    assert verdict(claim, st.floats(0, 1), timeout=0.5) != "proved"


def test_state_that_outlives_the_call_is_refused():
    seen = []
    assert "outlives the call" in verdict(lambda x: seen.append(x), st.floats())


def test_a_changed_source_is_not_trusted(tmp_path, monkeypatch):
    (tmp_path / "edited.py").write_text("def f(x):\n    return 1 / (x - 0.123456)\n")
    monkeypatch.syspath_prepend(tmp_path)
    import edited

    (tmp_path / "edited.py").write_text("def f(x):\n    return 1 / (x + 0.123456)\n")
    assert "has changed since it was imported" in verdict(edited.f, st.floats(0, 1))


def test_a_proof_holds_for_every_order():
    def in_turn(v):
        assert v.sum() == v[0] + v[1] + v[2]

    def nearly(v):
        assert abs(v.sum() - (v[0] + v[1] + v[2])) < 1e-5 and v.mean() <= 2

    vectors = st.arrays(np.float32, 3, elements=st.floats(1, 2, width=32))
    assert verdict(in_turn, vectors, timeout=2) != "proved"
    assert verdict(nearly, vectors) == "proved"


def test_two_libraries_need_not_agree():
    def claim(x):
        assert math.tanh(x) == np.tanh(x)

    assert verdict(claim, st.floats(1, 2), timeout=1) != "proved"


@pytest.mark.filterwarnings("error")
def test_warnings_that_are_errors_count():
    def divide(x):
        np.float32(1) / np.float32(x - 0.123456)

    def quietly(x):
        with np.errstate(all="ignore"):
            divide(x)

    assert verdict(divide, st.floats(0, 1)) == "Failing test case: divide(x=0.123456)"
    assert verdict(quietly, st.floats(0, 1)) == "proved"


def test_it_runs_under_unittest():
    class Case(unittest.TestCase):
        @given(st.floats(0, 1))
        def test_small(self, x):
            self.assertLessEqual(x * x, x)

    result = unittest.TestResult()
    Case("test_small").run(result)
    assert result.wasSuccessful() and not result.skipped


def has(strategy, value):
    def differs(x):
        assert not (x != x if value != value else x == value and math.copysign(1, x) == sign)

    sign = math.copysign(1, value)
    return verdict(differs, strategy) != "proved"


@pytest.mark.parametrize(
    "options, inside, outside",
    [
        ({}, [math.nan, -math.inf, -0.0, 5e-324], []),
        ({"min_value": 0}, [0.0, math.inf], [-0.0, math.nan]),
        ({"min_value": -0.0, "max_value": 0.0}, [-0.0, 0.0], [5e-324]),
        ({"max_value": -0.0}, [-0.0], [0.0]),
        ({"min_value": -0.0, "exclude_min": True}, [5e-324], [0.0, -0.0]),
        ({"max_value": 0.0, "exclude_max": True}, [-5e-324], [0.0, -0.0]),
        ({"max_value": 1, "exclude_max": True, "width": 16}, [1 - 2**-11], [1.0, 0.1, -65520.0]),
        ({"allow_infinity": False}, [math.nan, sys.float_info.max], [math.inf, -math.inf]),
        ({"allow_subnormal": False, "width": 32}, [2**-126, 0.0, math.nan], [2**-127]),
        ({"min_value": 5e-324, "allow_subnormal": False}, [2.0**-1022], [5e-324, 0.0]),
    ],
)
def test_floats_means_what_it_does_in_hypothesis(options, inside, outside):
    found = [has(st.floats(**options), it) for it in inside + outside]
    assert found == [True] * len(inside) + [False] * len(outside)


@pytest.mark.parametrize(
    "make, message",
    [
        (lambda: st.floats(0.1, 1, width=32), "min_value=0.1 is no float of width 32"),
        (lambda: st.floats(0, 1, allow_nan=True), "allow_nan"),
        (lambda: st.floats(0.0, -0.0), "no float is between"),
        (lambda: st.floats(math.nan), "min_value=nan"),
        (lambda: st.floats(exclude_max=True), "max_value cannot be excluded"),
        (lambda: st.integers(0.5), "min_value=0.5 is no integer"),
        (lambda: st.lists(st.floats, max_size=1), "elements must be a strategy"),
        (lambda: st.lists(st.floats(), min_size=2, max_size=1), "no list has"),
        (lambda: st.sampled_from([]), "at least one item"),
        (lambda: given(y=st.floats())(lambda x: x), "given has `y`"),
        (lambda: settings(timout=1), "no setting `timout`"),
        (lambda: settings(timeout=0), "timeout=0"),
    ],
)
def test_a_wrong_argument_is_named(make, message):
    with pytest.raises(InvalidArgument, match=message):
        make()


@pytest.mark.parametrize("page", ["README.md", "docs/testing.md"])
def test_the_manuals_tests_end_as_it_shows(page, tmp_path):
    text = (ROOT / page).read_text()
    [source, *_] = re.findall(r"```python\n(.*?)```", text, re.DOTALL)
    [shown] = re.findall(r"```text\n\$ pytest.*?\n(.*?)```", text, re.DOTALL)
    printed = run_pytest(tmp_path, "--tb=short", "--fpria-timeout=300", test_page=source)
    assert shown.splitlines()[-1] in printed.splitlines()
    assert ("Failing test case" in shown) == ("Failing test case" in printed)
