"""Python that is easy to translate wrongly. Each `f_…` raises at `R` in some version."""

# ruff: noqa: B015, B018, B021, B030, B904, F841, UP031
import collections
import dataclasses
import enum
import functools
import itertools
import math
import operator
import re

import pytest
from oracle import is_proved

R = 0.3141

P = collections.namedtuple("P", "a b")


def checked(x):
    if x != R:
        raise ValueError


def f_raises_return(x):
    with pytest.raises(ValueError):
        return checked(x)


def f_raises_continue(x):
    for it in [x]:
        with pytest.raises(ValueError):
            checked(it)
            continue


class Checked(P):
    def __init__(self, a, b):
        if a == R:
            raise ValueError


def f_record_init(x):
    Checked(x, 1.0)


class Rep(P):
    def _replace(self, **k):
        if k["a"] == R:
            raise ValueError
        return Rep(k["a"], self.b)


def f_record_replace(x):
    Rep(0, 0)._replace(a=x)


class Near(P):
    def __eq__(self, o):
        return abs(self.a - o.a) < 2


def f_record_ne(x):
    assert not Near(x == R, 0) != Near(False, 0)


def f_record_repr(x):
    if x == R:
        assert str(P(1, 2)) == "(1, 2)"


class L(enum.IntEnum):
    A = 1


class C(enum.Enum):
    A = 1


def f_enum_repr(x):
    if x == R:
        assert repr(L.A) == "1"


def f_enum_in(x):
    if x == R:
        assert 1 not in C


def f_bytes_in(x):
    if x == R:
        assert b"ab" not in b"abc"


def f_stop_iteration(x):
    try:
        list(next(y for y in row if y != R) for row in [[x]])
    except StopIteration:
        pass


def stops(y):
    if y == R:
        raise StopIteration
    return y


def f_stop_in_map(x):
    try:
        out = list(map(stops, [x]))
    except StopIteration:
        return
    assert len(out) == 1


def f_except_name(x):
    e = None
    for it in [x]:
        try:
            1 / (it - R)
        except ZeroDivisionError as e:
            break
    return e


def f_dict_late(x):
    d = {"a": x}
    g = (k for k in d)
    if x == R:
        d["b"] = 1
        list(g)


def f_dict_reinsert(x):
    d = {"a": x}
    if x == R:
        for k in d:
            d[k] = d.pop(k)


def f_genexp_none(x):
    g = (y for y in (None if x == R else [x]))


def f_map_none(x):
    g = map(abs, None if x == R else [x])


def f_kw_get(x):
    if x == R:
        {"a": x}.get("b", default=0)


def f_kw_getattr(x):
    if x == R:
        getattr(x, "foo", default=0)


def f_kw_pop(x):
    if x == R:
        [x].pop(index=0)


def f_kw_range(x):
    if x == R:
        range(0, int(x), step=2)


def f_kw_abs(x):
    if x == R:
        abs(x=x)


def f_range_none(x):
    range(int(x), None if x == R else 3)


def f_approx_truth(x):
    if x == R:
        assert pytest.approx(x, 0.5)


@functools.lru_cache
def table():
    return []


def f_cache_shared(x):
    if x == R:
        table().append(x)
        assert not table()


@functools.lru_cache
def first(xs):
    return xs[0]


def f_cache_unhashable(x):
    if x == R:
        first([1.0])


@functools.lru_cache
def sign(z):
    return math.copysign(1, z)


def f_cache_zero(x):
    if x == R:
        assert sign(0.0) != sign(-0.0)


class Len:
    def __init__(s, n):
        s.n = n

    def __len__(s):
        return s.n

    def __float__(s):
        return s.n

    def __int__(s):
        return s.n


def f_len_negative(x):
    len(Len(-1 if x == R else 1))


def f_len_float(x):
    len(Len(x if x == R else 1))


def f_float_int(x):
    float(Len(0 if x == R else x))


class Ra:
    def __radd__(s, o):
        return s


def f_radd_same(x):
    (Ra() if x == R else 0) + Ra()


class Pm:
    def cmp(s, op, o):
        return op(1, 1)

    __eq__ = functools.partialmethod(cmp, operator.eq)


def f_partialmethod_eq(x):
    if x == R:
        assert not Pm() == Pm()


class Err(Exception):
    def __init__(s, v):
        s.v = v

    def __str__(s):
        return str(1 / s.v)


def f_exception_str(x):
    str(Err(x - R))


class Bad:
    def __init__(s, v):
        s.v = v

    def __repr__(s):
        return str(1 / s.v)


@dataclasses.dataclass
class Box:
    it: object


def f_dataclass_repr(x):
    repr(Box(Bad(x - R)))


def f_percent_ld(x):
    "%ld" % (math.inf if x == R else x)


ident, pack = (lambda a: a, lambda *a: a)


def f_lambda_twin(x):
    if x == R:
        assert pack(x) == x


def f_finally_raise(x):
    try:
        try:
            raise KeyError
        except KeyError:
            try:
                1 / (x - R)
            finally:
                raise
    except KeyError:
        pass


class Slot:
    __slots__ = ()

    @functools.cached_property
    def v(s):
        return 1


def f_cached_slots(x):
    if x == R:
        Slot().v


class Ga:
    @property
    def v(s):
        return s.nope

    def __getattr__(s, n):
        if n == "v":
            raise ValueError
        raise AttributeError


def f_getattr_fallback(x):
    try:
        if x == R:
            Ga().v
    except AttributeError:
        pass


def f_oserror(x):
    try:
        if x == R:
            raise OSError(2, "no")
    except FileNotFoundError:
        raise
    except OSError:
        pass


def f_raise_from(x):
    try:
        raise ValueError from x if x == R else None
    except ValueError:
        pass


def f_star_late(x):
    xs = [x]

    def g(*a, k):
        assert len(a) == 1

    if x == R:
        g(*xs, k=xs.pop())


def f_spread_pairs(x):
    if x == R:
        {**[("a", x)]}


def f_annotation(x):

    def g(a: 1 / (x - R)):
        pass


def f_view_unhashable(x):
    if x == R:
        [x] in {"a": 1}.keys()


def f_sort_reverse(x):
    sorted([x, 1.0], reverse=x if x == R else False)


class Meta(type):
    def __bool__(c):
        return False


class Mb(metaclass=Meta):
    pass


def f_meta_bool(x):
    if x == R:
        assert Mb


CALLS = []


@functools.wraps(math.sqrt)
def counted(v):
    CALLS.append(v)
    return len(CALLS)


def test_a_wrapper_is_not_as_pure_as_what_it_wraps():
    def holds_only_once(x):
        if x == R:
            assert counted(4.0) == 1

    assert not is_proved(holds_only_once)
    with pytest.raises(AssertionError):
        holds_only_once(R)
        holds_only_once(R)


def f_range_index(x):
    try:
        range(L.A, int(x))
    except TypeError:
        return
    assert x != R


def f_product_negative(x):
    if x == R:
        itertools.product([x], repeat=-1)


def f_handler_twice(x):
    log = []

    def kinds():
        log.append(1)
        return ValueError

    try:
        raise ValueError
    except kinds():
        pass
    if x == R:
        assert len(log) == 2


def f_tuple_hash(x):
    {(1, 2): 3}[1, 2]
    assert x != R or isinstance(map(abs, [x]), type(y for y in [x]))


def f_fmt_attr(x):
    f"{((x,) if x == R else [x]).append}"


class Flt(float, enum.Enum):
    A = 1.0


def f_flt_enum(x):
    if x == R:
        assert str(Flt.A) == "1.0"


@dataclasses.dataclass
class D:
    a: float
    k: dataclasses.InitVar[float] = 1.0
    b: float = dataclasses.field(init=False, default=0.0)

    def __post_init__(s, k):
        s.a = s.a / k


class D3(D):
    @property
    def b(s):
        return 1.0


def f_initfalse(x):
    try:
        D3(x)
    except AttributeError:
        return
    assert x != R


@dataclasses.dataclass
class NoRepr:
    a: float = dataclasses.field(init=False)


def f_repr_missing(x):
    if x == R:
        repr(NoRepr())


@dataclasses.dataclass
class N:
    a: float


def f_pattern(x):
    if x == R:
        assert A1 != A2


A1 = re.compile("a")

re.purge()

A2 = re.compile("a")


def f_unpack_lazy(x):

    def g():
        yield 1
        yield 2
        if x == R:
            yield 3
        if x == R:
            raise KeyError

    try:
        a, b = g()
    except KeyError:
        pass


def f_unpack_effect(x):
    log = []

    def g():
        for i in range(4):
            log.append(i)
            yield i

    try:
        a, b = g()
    except ValueError:
        pass
    if x == R:
        assert len(log) == 4


# Python 3.13 (sum: 3.12 too)
def f_sum_order(x):
    acc = [0.0]
    class_ = None

    def g():
        yield (None if x == R else 0.0)
        raise KeyError

    try:
        sum(g())
    except KeyError:
        pass


def f_fsum_order(x):

    def g():
        yield (None if x == R else 0.0)
        raise KeyError

    try:
        math.fsum(g())
    except KeyError:
        pass


def f_sort_key_sees(x):
    xs = [x, 1.0]
    if x == R:
        xs.sort(key=lambda v: v / len(xs))


def f_enumerate_bool(x):
    list(enumerate((y for y in [x]), x if x == R else 0))


def f_partial_noncallable(x):
    functools.partial(None if x == R else abs, x)


def f_hasattr_approx(x):
    with pytest.raises(ValueError) as e:
        raise ValueError
    if x == R:
        assert not hasattr(e, "value")


def f_print_sep(x):
    print(x, sep=x if x == R else "", end="") if x == R else None


class Del:
    def __get__(s, o, t):
        return 1

    def __delete__(s, o):
        pass


class HasDel:
    d = Del()


def f_delete_desc(x):
    if x == R:
        HasDel().d = x


class Sa:
    __setattr__ = None


def f_setattr_none(x):
    if x == R:
        Sa().a = 1


class Deco:
    def __init__(s, f):
        s.f = f

    def __get__(s, o, t):
        return functools.partial(s.f, o)


class Valid:
    @Deco
    def __setattr__(s, n, v):
        if v == R:
            raise ValueError


def f_setattr_deco(x):
    Valid().a = x


class Sd:
    @functools.singledispatchmethod
    def __mul__(s, o):
        raise ValueError

    def __rmul__(s, o):
        return 1


class Sd2:
    def __rmul__(s, o):
        return 1


def f_singledispatch(x):
    if x == R:
        Sd() * Sd2()


def f_except_tuple(x):
    try:
        if x == R:
            raise ValueError
    except ((ValueError,), KeyError):
        pass


def f_except_name_continue(x):
    e = None
    try:
        try:
            1 / (x - R)
        except ZeroDivisionError as e:
            raise KeyError
    except KeyError:
        pass
    return e


# Python 3.13 (sum: 3.12 too)
def f_dc_eq_self(x):
    v = Weird()
    if x == R:
        assert N(v) == N(v)


class Weird:
    def __eq__(s, o):
        return False


def f_unicode(x):
    try:
        if x == R:
            raise UnicodeDecodeError("bad")
    except ValueError:
        pass


class Rev(P):
    def __iter__(self):
        yield self.b
        yield self.a


def f_record_iter(x):
    assert not Rev(x == R, False)[0]


# Raises only where pytest rewrites the assertion
def f_chain_rewritten(x):
    assert R < x < 2 + 1 / (x - R) or x <= R


def f_empty_deque(x):
    queue = collections.deque()
    items = iter(queue)
    queue.append(x)
    queue.pop()
    list(items)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "function", [it for name, it in list(vars().items()) if name.startswith("f_")]
)
def test_what_raises_is_not_proved(function):
    try:
        function(R)
    except (Exception, pytest.fail.Exception):
        assert not is_proved(function)
    else:
        pytest.skip("it does not raise in this Python")
