"""NumPy that is easy to translate wrongly. Each function raises for some x in [0, 1]."""

import numpy as np
import pytest
from oracle import is_proved


def f_turned_row(x):
    b = np.array([[x, 2.0], [3.0, 4.0]]).T * 1
    b[0].ravel()[0] = 9
    assert b[0, 0] == 9


def f_turned_3d(x):
    c = np.full((2, 2, 2), x).transpose(1, 0, 2) * 1
    c.ravel()[0] = 9
    assert c[0, 0, 0] == 9


def f_fancy_3d(x):
    c = np.full((2, 2, 3), x)[:, [0, 1]]
    c.ravel()[0] = 9
    assert c[0, 0, 0] == 9


def f_float64_is_no_copy(x):
    a = np.array([x, 2.0])
    np.float64(a)[0] = 9
    assert a[0] <= 1


def f_overlap_strides(x):
    a = np.array([x, 2.0, 3.0, 4.0, 5.0, 6.0])
    a[::2] = a[:3]
    assert a[4] == 3


def f_overlap_mask(x):
    a = np.array([x, 2.0, 3.0])
    a[a > -1] = a[::-1]
    assert a[2] == x


def f_squeeze_scalar(x):
    y = z = np.squeeze(np.float64(x))  # Also np.transpose and np.reshape.
    y += 2
    assert z >= 2


def f_atleast_1d_of_two(x):
    assert np.atleast_1d(x, 0) == x


def f_stack_of_generator(x):
    np.stack(np.array([x, it]) for it in (1.0, 2.0))


def f_concatenate_weak(x):
    assert float(np.concatenate((np.array([x], np.float32), 0.1), axis=None)[1]) == 0.1


def f_clip_promotion(x):
    assert float(np.clip(np.array([x * 0.5]).astype(np.int8), 0.1, np.float32(3))[0]) == 0.1


def f_matmul_in_place(x):
    q = np.array([[x, 1.0], [2.0, 3.0]])
    q @= np.array([1.0, 0.0])


def f_allclose_infinite(x):
    np.testing.assert_allclose(x + np.inf, 1e308, rtol=10)


def f_huge_int_to_ufunc(x):
    np.sqrt(2**70 + int(x))


def f_huge_int_to_logical(x):
    np.logical_and(2**70 + int(x), 1)


def f_half_remainder(x):
    with np.errstate(over="raise"):
        np.float16(60000 + x) % np.float16(1e-4)


def f_mixed_power(x):
    n = np.int32(x * 1000)
    assert n**2.5 == float(n) ** 2.5


def f_mixed_power32(x):
    n = np.float32(x)
    assert n ** np.int64(3) == float(n) ** 3


def f_clip_one_end(x):
    np.clip(np.array([x]), 0.5)


def f_clip_method_names(x):
    np.array([x]).clip(a_min=0, a_max=1)


def f_where_by_name(x):
    np.where(condition=x > 0.5, x=1, y=2)


def f_copy_with_dtype(x):
    np.array([x]).copy(dtype=np.float32)


def f_fill_with_list(x):
    np.array([x, x]).fill([1, 2])


def f_argmax_axes(x):
    np.argmax(np.array([[x, 1.0]]), (0, 1))


def f_round_float_decimals(x):
    np.round(np.array([x]), 1.0)


def f_errstate_bad_mode(x):
    with np.errstate(divide="error"):
        pass


def f_maximum_of_nan(x):
    a = np.array([x, np.nan])
    a = a - a.max()
    assert x != 0.123


def f_shape_as_an_array(x):
    try:
        a = np.array([x, x, x, x]).reshape(np.array([2, 2]))
    except ValueError:
        return
    assert a[0, 0] != 0.123


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "function", [it for name, it in list(vars().items()) if name.startswith("f_")]
)
def test_what_raises_is_not_proved(function):
    try:
        for step in range(1001):
            function(step / 1000)
    except Exception:
        assert not is_proved(function)
    else:
        pytest.skip("it does not raise with this NumPy")
