"""Each operation of NumPy's, against NumPy, on corner values."""

import numpy as np
import pytest
from fpria._translate.numpy import kernels
from oracle import Between, Shaped, compare
from test_python_operations import lines

FLOATS = [np.float16, np.float32, np.float64]
UFUNCS = sorted(kernels.NAMES)
pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")


@pytest.mark.parametrize("kind", FLOATS)
@pytest.mark.parametrize("name", UFUNCS)
def test_ufuncs_of_floats(define, name, kind):
    names = "x, y"[: 3 * getattr(np, name).nin - 2]
    compare(define(f"def f({names}): return np.{name}({names})"), *[kind] * getattr(np, name).nin)


@pytest.mark.parametrize("kind", [np.int8, np.uint8, np.int64, np.bool_])
@pytest.mark.parametrize(
    "name", sorted({*kernels.INTEGERS, *kernels.BOOLEANS, "divide", "less", "sqrt", "isnan"})
)
def test_ufuncs_of_integers(define, name, kind):
    if name in ("power", "left_shift", "right_shift"):
        compare(define(f"def f(x): return np.{name}(x, 3)"), kind)
    else:
        names = "x, y"[: 3 * getattr(np, name).nin - 2]
        compare(
            define(f"def f({names}): return np.{name}({names})"), *[kind] * getattr(np, name).nin
        )


@pytest.mark.parametrize(
    "other", [float, Between(-(2**62), 2**62), bool, np.float32, np.int16, np.uint64]
)
@pytest.mark.parametrize("kind", [np.float16, np.float64, np.int8, np.int64])
@pytest.mark.parametrize("text", lines("x + y; y / x; (x < y, y == x); np.where(y > 1, x, y)"))
def test_promotion(define, text, kind, other):
    compare(define(f"def f(x, y): return {text}"), kind, other, least_covered=0.1)


@pytest.mark.parametrize("kind", [float, int, np.float32, np.int64, np.uint8])
@pytest.mark.parametrize(
    "text",
    lines(
        """np.float16(x); np.float32(x); np.int8(x); np.uint64(x); np.bool_(x); np.array([x, 1.5])
        np.array([x], np.int16); np.asarray(x).astype(np.uint8); (float(x), int(x), round(x))
        math.floor(np.float32(x)); math.sqrt(x); x ** 2; np.array([max(x, 0), 1]).sum()
        np.isclose(x, 1); np.isclose(np.float32(1), x); np.clip(x, 0, 1); np.clip(x, 0.5, None)"""
    ),
)
def test_conversions(define, text, kind):
    compare(define(f"def f(x): return {text}"), kind, least_covered=0.1)


@pytest.mark.parametrize("kind", [*FLOATS, np.int8])
@pytest.mark.parametrize(
    "text",
    lines(
        """a.sum(); np.sum(a, 0); a.sum(axis=-1, keepdims=True); a.mean(); np.mean(a, 1); v.var()
        np.std(v, ddof=1); a.max(); np.min(a, 0); a.argmax(); np.argmin(a, 1); a.cumsum()
        np.cumprod(a, 1); np.all(a > 0); a.any(0); np.count_nonzero(a); np.ptp(v); a @ v; v @ v
        np.dot(a, a.T); np.outer(v, v); np.cross(v, a[0]); np.linalg.norm(v); np.trace(a)
        np.linalg.norm(a, axis=1); np.linalg.norm(v, 1); np.linalg.norm(v, np.inf); np.sort(v)
        np.median(v); np.diff(a); a ** 2; a * v - 1; a + v[:2]; np.clip(a, v, 2); np.round(a, 1)
        np.isclose(a, v); np.allclose(v, v + 1e-6, atol=0); np.array_equal(v, a[0], equal_nan=True)
        np.testing.assert_allclose(v, v * 1.001, 1e-3); np.testing.assert_array_equal(v, abs(v))
        np.polyval([2, 0.5, 1], v); np.nan_to_num(a); a[a > 0]; a.T.reshape(-1)[::2]; v.tolist()
        np.stack([v, a[1]], axis=1); np.concatenate((v, [0.5])); np.append(v, 1); np.roll(v, 1)
        a[:, [2, 0]]; v[np.argmax(v)]; bool(v); v == pytest.approx(a[0], abs=1); list(a)
        np.full_like(v, a[0, 0]); (a.shape, a.size, len(a), a.dtype == v.dtype); v[0].item()"""
    ),
)
def test_arrays(define, text, kind):
    compare(define(f"def f(a, v): return {text}"), Shaped(kind, (2, 3)), Shaped(kind, (3,)))


@pytest.mark.parametrize("kind", FLOATS)
@pytest.mark.parametrize(
    "text", lines("v.sum(); v[::-1] @ v; abs(v).mean(); np.exp(v[:2]); v[:2] ** 0.5")
)
def test_long_vectors(define, text, kind):
    compare(define(f"def f(v): return {text}"), Shaped(kind, (20,)))


@pytest.mark.parametrize("kind", FLOATS)
@pytest.mark.parametrize(
    "text",
    lines(
        """np.testing.assert_almost_equal(v, v * 1.001, 3); np.testing.assert_array_less(v, 2)
        np.testing.assert_almost_equal(v[0] * 1.001, v[0], 3); np.diag(v); (v.sort(), v); 1 in v
        np.divide(1, v, out=np.zeros_like(v), where=v != 0); np.dot(2, v); np.power(v[:1], 0.5)
        v - np.maximum(v, np.nan).max(); v - v.max(); v / v.sum(); v.reshape(np.array([3, 1]))
        v.astype(float, copy=False); np.isscalar(v[0]); np.average(v, weights=v * v)"""
    ),
)
def test_vectors_of_floats(define, text, kind):
    compare(define(f"def f(v): return {text}"), Shaped(kind, (3,)), least_covered=0.1)


@pytest.mark.parametrize("kind", [np.float32, np.int8])
@pytest.mark.parametrize(
    "text",
    [
        "a[i] = v",
        "a[0, i] = v[0]; v[i] += 1",
        "a += v",
        "a *= 0.5",
        "b = a.T; b[0] = 7",
        "b = a[:, [0]]; b[0] = 7",
        "b = a.ravel(); b[i] = 7",
        "b = np.asarray(v); c = np.array(v); b[0] = c[1] = 7",
        "v[1:] = v[:-1]",
        "v[1:] += v[:-1]",
        "a[a < 0] = 0",
        "a[a < 0] *= 2",
        "v[v < 0] = [1, 2]",
        "b = v if i > 0 else a[1]; b -= 1",
        "np.maximum(v, 0, out=v)",
        "v[:i] = 0",
        "v = np.empty_like(v); v.fill(i)",
        "v = v.prod()",
    ],
)
def test_changes(define, text, kind):
    function = define(f"def f(a, v, i): {text}; return a, v")
    compare(function, Shaped(kind, (2, 3)), Shaped(kind, (3,)), Between(-4, 4))
