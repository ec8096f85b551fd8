"""Descriptions of inputs, with the names and the meanings of Hypothesis's strategies."""

from __future__ import annotations

import enum
import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, Generic, TypeVar

from .._native import Error
from .._translate.formulas import WIDTHS, Format
from .._translate.registry import PRELUDES
from .domains import Booleans, Floats, Integers
from .sources import Cases, Source

Value = TypeVar("Value", covariant=True)
Other = TypeVar("Other")
# The helpers below are interpreted, on behalf of the test.
PRELUDES.add(__file__)


class InvalidArgument(Error, TypeError):
    """A strategy or a decorator was given something that describes no input."""


class SearchStrategy(Generic[Value]):
    """A set of values."""

    def __init__(self, draw: Callable[[Source], Any]) -> None:
        self._draw = draw

    def map(self, pack: Callable[[Value], Other]) -> SearchStrategy[Other]:
        """What a function makes of each value."""
        return SearchStrategy(lambda source: source.call(pack, self._draw(source)))

    def filter(self, condition: Callable[[Value], object]) -> SearchStrategy[Value]:
        """The values of which a function is true."""

        def draw(source: Source) -> Any:
            source.require(source.call(condition, value := self._draw(source)))
            return value

        return SearchStrategy(draw)

    def __or__(self, other: SearchStrategy[Other]) -> SearchStrategy[Value | Other]:
        return one_of(self, other)


def checked(strategy: object, what: str) -> SearchStrategy[Any]:
    if not isinstance(strategy, SearchStrategy):
        raise InvalidArgument(f"{what} must be a strategy of fpria.testing, not {strategy!r}")
    return strategy


def end_rank(name: str, end: Any, form: Format, is_excluded: bool, inward: int) -> int:
    """The place of the first float that an end lets in."""
    if end is None:
        if is_excluded:
            raise InvalidArgument(f"{name} cannot be excluded, since it is not given")
        return form.rank(-inward * math.inf)
    try:
        number = float(end)
    except (TypeError, ValueError, OverflowError):
        raise InvalidArgument(f"{name}={end!r} is no float") from None
    if number != end or form.nearest(number) != number:
        nearest = f"; the nearest is {form.nearest(number)!r}" if number == number else ""
        raise InvalidArgument(f"{name}={end!r} is no float of width {form.width}{nearest}")
    # To exclude either zero is to exclude both.
    return form.rank(inward * 0.0 if is_excluded and not number else number) + inward * is_excluded


def floats(
    min_value: float | None = None,
    max_value: float | None = None,
    *,
    allow_nan: bool | None = None,
    allow_infinity: bool | None = None,
    allow_subnormal: bool | None = None,
    width: int = 64,
    exclude_min: bool = False,
    exclude_max: bool = False,
) -> SearchStrategy[float]:
    """Python's floats between two ends, where -0.0 is below 0.0, that fit in `width` bits.

    NaN is among them only if there is no end, and an infinity only where no end keeps it out.
    """
    if width not in WIDTHS:
        raise InvalidArgument(f"width={width!r} is none of 16, 32 and 64")
    form, is_bounded = WIDTHS[width], min_value is not None or max_value is not None
    low = end_rank("min_value", min_value, form, exclude_min, 1)
    high = end_rank("max_value", max_value, form, exclude_max, -1)
    if allow_nan and is_bounded:
        raise InvalidArgument("allow_nan=True cannot go with min_value or max_value")
    finite = form.rank(-form.largest), form.rank(form.largest)
    if allow_infinity and finite[0] <= low and high <= finite[1]:
        raise InvalidArgument("allow_infinity=True cannot go with two finite ends")
    if allow_infinity is not None and not allow_infinity:
        low, high = max(low, finite[0]), min(high, finite[1])
    has_subnormals = allow_subnormal is None or bool(allow_subnormal)
    if not has_subnormals:
        above, below = form.rank(form.least_normal), form.rank(-form.least_normal)
        low = above if 0 < low < above else -1 if below < low < -1 else low
        high = below if below < high < -1 else 0 if 0 < high < above else high
    if low > high:
        raise InvalidArgument(
            f"no float is between min_value={min_value!r} and max_value={max_value!r}"
        )
    has_nan = not is_bounded if allow_nan is None else bool(allow_nan)
    domain = Floats(form, form.from_rank(low), form.from_rank(high), has_nan, has_subnormals)
    return SearchStrategy(lambda source: source.number(domain))


def whole(name: str, value: Any) -> int:
    try:
        if int(value) == value:
            return int(value)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InvalidArgument(f"{name}={value!r} is no integer")


def integers(min_value: int | None = None, max_value: int | None = None) -> SearchStrategy[int]:
    """The integers between two ends, both included."""
    low = -math.inf if min_value is None else whole("min_value", min_value)
    high = math.inf if max_value is None else whole("max_value", max_value)
    if low > high:
        raise InvalidArgument(f"no integer is between min_value={low} and max_value={high}")
    return SearchStrategy(lambda source: source.number(Integers(low, high)))


def booleans() -> SearchStrategy[bool]:
    """`False` and `True`."""
    return SearchStrategy(lambda source: source.number(Booleans()))


def just(value: Other) -> SearchStrategy[Other]:
    """One value."""
    return SearchStrategy(lambda source: value)


def none() -> SearchStrategy[None]:
    """`None`."""
    return just(None)


def item_at(items: Any, place: int) -> Any:
    return items[place]


def sampled_from(elements: Sequence[Other] | type[Other]) -> SearchStrategy[Other]:
    """The items of a sequence or an array, or the members of an enumeration."""
    if isinstance(elements, type) and issubclass(elements, enum.Flag):
        raise InvalidArgument("sampled_from does not combine flags; list the combinations")
    if isinstance(elements, (set, frozenset, Mapping)) or not hasattr(elements, "__len__"):
        raise InvalidArgument(f"sampled_from takes a sequence, not {elements!r}")
    items: tuple[Any, ...] = tuple(elements)  # type: ignore[arg-type]
    if not items:
        raise InvalidArgument("sampled_from needs at least one item")
    return SearchStrategy(lambda source: source.call(item_at, items, source.index(len(items))))


def one_of(*strategies: Any) -> SearchStrategy[Any]:
    """The values of several strategies, which may come as one sequence."""
    is_sequence = len(strategies) == 1 and isinstance(strategies[0], (list, tuple))
    options = [
        checked(it, "an argument of one_of")
        for it in (strategies[0] if is_sequence else strategies)
    ]
    if not options:
        raise InvalidArgument("one_of needs at least one strategy")
    return SearchStrategy(lambda source: options[source.case(len(options))]._draw(source))


def tuples(*strategies: SearchStrategy[Any]) -> SearchStrategy[tuple[Any, ...]]:
    """Tuples with an item of each strategy."""
    parts = [checked(it, "an argument of tuples") for it in strategies]
    return SearchStrategy(lambda source: tuple(it._draw(source) for it in parts))


def builds(
    target: Callable[..., Other], /, *args: SearchStrategy[Any], **kwargs: SearchStrategy[Any]
) -> SearchStrategy[Other]:
    """What a class or a function gives for these arguments. None is inferred from its type."""
    ordered, named = tuples(*args), {key: checked(it, key) for key, it in kwargs.items()}

    def draw(source: Source) -> Any:
        return source.call(
            target, *ordered._draw(source), **{key: it._draw(source) for key, it in named.items()}
        )

    return SearchStrategy(draw)


def are_distinct(items: Sequence[Any], key: Any) -> bool:
    keys = [it if key is None else key(it) for it in items]
    return not any(it in keys[:at] for at, it in enumerate(keys))


def lists(
    elements: SearchStrategy[Other],
    *,
    min_size: int = 0,
    max_size: int | None = None,
    unique_by: Callable[[Other], Hashable] | tuple[Callable[[Other], Hashable], ...] | None = None,
    unique: bool = False,
) -> SearchStrategy[list[Other]]:
    """Lists with a length between two ends. Without `max_size`, no test can be proved."""
    least, each = whole("min_size", min_size), checked(elements, "elements")
    count = None if max_size is None else whole("max_size", max_size) - least + 1
    if least < 0 or count is not None and count < 1:
        raise InvalidArgument(f"no list has min_size={min_size} and max_size={max_size}")
    if unique and unique_by is not None:
        raise InvalidArgument("give unique or unique_by, not both")
    keys = unique_by if isinstance(unique_by, tuple) else [unique_by] if unique or unique_by else []

    def draw(source: Source) -> Any:
        items = tuple(each._draw(source) for _ in range(least + source.case(count)))
        for key in keys:
            source.require(source.call(are_distinct, items, key))
        return source.call(list, items)

    return SearchStrategy(draw)


def as_array(items: Sequence[Any], dtype: Any, shape: tuple[int, ...]) -> Any:
    import numpy

    return numpy.array(items, dtype).reshape(shape).copy()


def of_dtype(dtype: Any, options: Mapping[str, Any]) -> SearchStrategy[Any]:
    import numpy

    if dtype.kind == "f":
        return floats(**{"width": 8 * dtype.itemsize, **options})
    if dtype.kind == "b":
        return booleans()
    if dtype.kind not in "iu":
        raise InvalidArgument(f"arrays takes floats, integers and Booleans, not {dtype}")
    info = numpy.iinfo(dtype)
    low, high = options.get("min_value"), options.get("max_value")
    low, high = info.min if low is None else low, info.max if high is None else high
    if low < info.min or high > info.max:
        raise InvalidArgument(f"{dtype} does not hold the integers from {low} to {high}")
    return integers(low, high)


def arrays(
    dtype: Any,
    shape: int | Sequence[int] | SearchStrategy[Any],
    *,
    elements: SearchStrategy[Any] | Mapping[str, Any] | None = None,
    fill: SearchStrategy[Any] | None = None,
    unique: bool = False,
) -> SearchStrategy[Any]:
    """NumPy's arrays. By default an element is any value of the type; a mapping narrows that.

    The type and the shape may be strategies. With `fill`, an element may be its value too.
    """
    import numpy

    def known(source: Source, value: Any) -> Any:
        return value._draw(Cases(source)) if isinstance(value, SearchStrategy) else value

    def draw(source: Source) -> Any:
        kind, sizes = numpy.dtype(known(source, dtype)), known(source, shape)
        sizes = tuple(whole("shape", it) for it in numpy.ravel(sizes).tolist())
        is_default = elements is None or isinstance(elements, Mapping)
        each = of_dtype(kind, elements or {}) if is_default else checked(elements, "elements")  # type: ignore[arg-type]
        items = tuple(each._draw(source) for _ in range(math.prod(sizes)))
        if fill is not None:
            filler = checked(fill, "fill")._draw(source)
            items = tuple(
                source.call(item_at, (it, filler), source.number(Booleans())) for it in items
            )
        if unique:
            source.require(source.call(are_distinct, items, kind.type))
        return source.call(as_array, items, kind, sizes)

    return SearchStrategy(draw)
