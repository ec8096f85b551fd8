"""Each operation of Python's, against the interpreter, on corner values."""

import math

import pytest
from oracle import Between, Shaped, compare

SMALL, ROUNDED, COUNT = Between(-300, 300), Between(-(2**40), 2**40, True), Between(-3, 5)
PAIRS = {
    "floats": (float, float),
    "ints": (int, int),
    "small": (SMALL, SMALL),
    "rounded": (ROUNDED, SMALL),
    "both rounded": (Between(-1000, 1000, True), Between(-9, 9, True)),
    "float and int": (float, int),
    "int and float": (ROUNDED, float),
    "bools": (bool, bool),
    "bool and float": (bool, float),
}


def lines(text):
    return [it.strip() for it in text.replace("\n", ";").split(";") if it.strip()]


@pytest.mark.parametrize("kinds", PAIRS)
@pytest.mark.parametrize(
    "text",
    lines(
        """x + y; x - y; x * y; x / y; x // y; x % y; divmod(x, y); min(x, y); max(x, y)
        (x < y, x <= y, x == y, x != y, x > y, x >= y); 0 <= x < y; x and y; x or y
        x if y else -y; float(min(x, y) * 2 + 1)"""
    ),
)
def test_operators(define, text, kinds):
    compare(define(f"def f(x, y): return {text}"), *PAIRS[kinds])


@pytest.mark.parametrize("kind", [float, int, bool, ROUNDED])
@pytest.mark.parametrize(
    "text",
    lines(
        """(-x, +x, abs(x), not x, bool(x)); ~(x + 0); int(x); float(x); round(x); round(x, 0)
        round(x, 2); round(x, 20); math.floor(x); math.ceil(x); math.trunc(x); x ** 0; x ** 1
        x ** 2; x ** 3; x ** 4; x ** -1; x ** 0.5; x % 360.0; x // 0.1; x % -7; x // -7; x & 15
        int(x) + 1; math.floor(x) * 0.5; round(x) % 2; x == 2 ** 53 + 1; x in (0, 2.5, None)
        float(x).is_integer(); math.ldexp(x, 3); math.ldexp(x, -1070); math.modf(x)
        (isinstance(x, int), type(x) is float)"""
    ),
)
def test_one_number(define, text, kind):
    compare(define(f"def f(x): return {text}"), kind)


@pytest.mark.parametrize(
    "text", lines("x & y; x | y; x ^ y; x << y; x >> y; x ** y; 2 ** y; (x > 0) ^ (y > 0)")
)
def test_bits_and_powers_of_integers(define, text):
    compare(define(f"def f(x, y): return {text}"), SMALL, COUNT)


@pytest.mark.parametrize(
    "name",
    """sqrt exp exp2 expm1 log log2 log10 log1p sin cos tan asin acos atan sinh cosh tanh asinh
    acosh atanh cbrt erf erfc fabs isnan isinf isfinite radians degrees ulp""".split(),
)
def test_math_of_one_float(define, name):
    if not hasattr(math, name):
        pytest.skip("this Python lacks it")
    compare(define(f"def f(x): return math.{name}(x)"), float)


@pytest.mark.parametrize(
    "text",
    lines(
        """x ** y; math.pow(x, y); math.pow(x, 0.5); math.fmod(x, y); math.remainder(x, y)
        math.copysign(x, y); math.nextafter(x, y); math.atan2(x, y); math.hypot(x, y)
        math.hypot(x, y, 2.0); math.dist((x, 1), (y, 2)); math.log(x, 2); math.isclose(x, y)
        math.isclose(x, x + y * 1e-9, rel_tol=1e-10, abs_tol=y); x == pytest.approx(y)
        x + y * 1e-6 == pytest.approx(x); [x, 1] == pytest.approx([x + y, 1], abs=1)
        x != pytest.approx(y, rel=0.5); [x, 1] == [y, 1]; (x, y) < (y, x); x in [y, x]"""
    ),
)
def test_two_floats(define, text):
    compare(define(f"def f(x, y): return {text}"), float, float)


@pytest.mark.skipif(not hasattr(math, "fma"), reason="this Python lacks it")
def test_fma(define):
    compare(define("def f(x, y, z): return math.fma(x, y, z)"), float, float, float)


@pytest.mark.parametrize(
    "text",
    lines(
        """sum(xs); sum(xs, 1); sum(xs[:2]); sum(max(0, it) for it in xs); sum(it > 1 for it in xs)
        math.fsum(xs); math.fsum(xs[:2]); math.prod(xs); min(xs); max(xs, key=abs); sorted(xs)
        sorted(xs, key=abs, reverse=True); [it for it in xs if it > 0]; xs[i]; xs[i:]; xs[1:i]
        xs[::i]; max((it for it in xs if it < 0), default=None); min(it for it in xs if it > 2)
        any(1 / it > 1 for it in xs); all(xs); xs.index(max(xs)); xs.count(1); (xs.pop(i), xs)
        (xs.insert(i, 7), xs); xs * i; list(reversed(xs)); list(range(i, 3)); len(range(4, i, -2))
        list(zip(xs, range(i))); list(zip(xs, range(i), strict=True)); dict(enumerate(xs))[i]
        [at for at, it in enumerate(it for it in xs if it > 0)]; bisect.bisect(xs, 1)
        bisect.bisect_left(xs, xs[0]); list(itertools.accumulate(xs)); next(filter(None, xs))
        functools.reduce(operator.sub, xs); [b - a for a, b in itertools.pairwise(xs)]
        list(map(functools.partial(min, 1.0), xs)); list(itertools.combinations(xs, 3))
        list(itertools.product(xs[:2], itertools.chain(xs[2:], [i]))); (xs.remove(xs[i]), xs)
        (xs.sort(), xs); statistics.fmean(xs); statistics.median(xs); list(reversed(range(i)))"""
    ),
)
def test_lists(define, text):
    compare(define(f"def f(xs, i): return {text}"), Shaped(float, 4), Between(-6, 6))
