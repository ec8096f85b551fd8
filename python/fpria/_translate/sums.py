"""Sums whose order is not fixed: a new float, and what is true of it in every order."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import reduce

from .._fpcore import ANY_ORDER
from .._native import Sort, Term
from . import floats as fp
from . import steps
from .formulas import BOOL, DOUBLE, FALSE, HALF, apply, every, implies, ite, negation, some
from .run import Aim, Run
from .values import Unsupported

# Up to this many addends, every order is spelt out.
FEW = 4
MOST_LANDMARKS = 8
MOST_SKETCHED = 16


def in_turn(addends: Sequence[Term]) -> Term:
    return reduce(fp.add, addends)


def pairwise(addends: Sequence[Term]) -> Term:
    """The order that NumPy is likeliest to take."""
    count = len(addends)
    if count < 8:
        return in_turn(addends)
    if count > 128:
        half = count // 16 * 8
        return fp.add(pairwise(addends[:half]), pairwise(addends[half:]))
    whole = count - count % 8
    lanes = [in_turn(addends[it:whole:8]) for it in range(8)]
    while lanes[1:]:
        lanes = [fp.add(*it) for it in zip(lanes[::2], lanes[1::2])]
    return in_turn([*lanes, *addends[whole:]])


def compensated(addends: Sequence[Term]) -> Term:
    """Neumaier's sum, as Python's `sum` has it since 3.12."""
    total, lost = addends[0], DOUBLE.constant(0)
    for it in addends[1:]:
        new, is_larger = fp.add(total, it), fp.at_most(fp.magnitude(it), fp.magnitude(total))
        errors = fp.add(fp.subtract(total, new), it), fp.add(fp.subtract(it, new), total)
        total, lost = new, fp.add(lost, ite(is_larger, *errors))
    return ite(every(fp.is_finite(lost), negation(fp.is_zero(lost))), fp.add(total, lost), total)


def either_zero(run: Run, x: Term) -> Term:
    """The same, but a zero may have either sign."""
    if not run.aim.allows_all:
        run.record.has_guessed = True
        return x
    run.record.is_loose = True
    return ite(every(fp.is_zero(x), run.record.fresh(BOOL)), fp.negative(x), x)


def every_order(addends: Sequence[Term]) -> Iterator[Term]:
    if not addends[1:]:
        yield addends[0]
    for chosen in range(1, 2 ** (len(addends) - 1)):
        sides = [[x for at, x in enumerate(addends) if chosen >> at & 1 == it] for it in (0, 1)]
        yield from (fp.add(x, y) for x in every_order(sides[0]) for y in every_order(sides[1]))


def numpy_sum(run: Run, addends: Sequence[Term]) -> Term:
    addends = [it for it in addends if fp.known(it) != 0] or addends[:1]
    if len(addends) <= 2:
        return either_zero(run, in_turn(addends))
    total = unordered(run, addends, pairwise, is_exact=False)
    # Only a new float can be given a fact. Halves may be summed in singles, or not.
    if total in run.addends and len(addends) <= FEW and total.sort != HALF.sort:
        orders = list(every_order(addends))
        both_nan = every(fp.is_nan(total), some(*map(fp.is_nan, orders)))
        run.record.facts.append(some(both_nan, *(fp.equal(total, it) for it in orders)))
    return total


def dot(run: Run, xs: Sequence[Term], ys: Sequence[Term]) -> Term:
    """The products may be rounded, fused, or kept in a wider format, and a zero may be skipped."""
    products = [fp.multiply(x, y) for x, y in zip(xs, ys)]
    zeros = [some(fp.is_zero(x), fp.is_zero(y)) for x, y in zip(xs, ys)]
    if len(products) == 1:
        is_skipped = every(zeros[0], run.record.fresh(BOOL)) if run.aim.allows_all else FALSE
        return either_zero(run, fp.choose(is_skipped, 0.0, products[0]))
    return unordered(run, products, in_turn, is_exact=False, zero_factors=zeros)


def unordered(
    run: Run,
    addends: Sequence[Term],
    likely: Callable[[Sequence[Term]], Term],
    is_exact: bool,
    zero_factors: Sequence[Term] = (),
) -> Term:
    """A sum of which the `likely` order `is_exact`, or only a guess."""
    record, form = run.record, fp.format_of(addends[0])
    if len(addends) * form.unit > 1 / 8:
        raise Unsupported(f"a sum of {len(addends)} floats of {form.width} bits")
    record.is_loose = True
    if run.aim is Aim.GUESS:
        record.has_guessed |= not is_exact
        return likely(addends)
    if run.aim is Aim.BOUND:
        sort = Sort("Function", [], [form.sort] * (len(addends) + 1))
        return apply(
            "apply", record.fresh(sort, ANY_ORDER + "!products" * bool(zero_factors)), *addends
        )
    record.has_sketch |= (is_short := len(addends) <= MOST_SKETCHED)
    if (
        run.aim is Aim.SKETCH
        and is_short
        and run.is_impossible(negation(are_tame(addends, zero_factors)), steps.PATIENCE)
    ):
        return near_sum_in_turn(run, addends, bool(zero_factors))
    total = record.fresh(form.sort, "sum")
    run.addends[total] = addends
    record.facts.append(true_of_any_order(run, total, addends, zero_factors))
    return total


def are_tame(addends: Sequence[Term], zero_factors: Sequence[Term]) -> Term:
    """None is negative, and no sum of them overflows."""
    limit = fp.format_of(addends[0]).largest / (2 * len(addends))
    return every(
        *have_no_sign(addends, addends, fp.is_positive, zero_factors),
        *(fp.at_most(it, limit) for it in addends),
    )


def have_no_sign(
    values: Sequence[Term],
    addends: Sequence[Term],
    has_sign: Callable[[Term], Term],
    zero_factors: Sequence[Term],
) -> list[Term]:
    """The values are the addends or their negations. A product that underflowed keeps its sign."""
    signs = [fp.at_most(0.0, it) for it in values]
    triples = zip(signs, addends, zero_factors)
    return [every(it, some(has_sign(x), is_zero)) for it, x, is_zero in triples] or signs


def near_sum_in_turn(run: Run, addends: Sequence[Term], has_products: bool) -> Term:
    """Without cancellation, each rounding of either order parts the two by at most a place."""
    count = len(addends)
    places = math.ceil(1.1 * (3 * count + 3 if has_products else 2 * count - 2))
    total = steps.near(run, fp.magnitude(in_turn(addends)), places)
    return (
        total if run.is_impossible(fp.is_zero(total), steps.PATIENCE) else either_zero(run, total)
    )


def true_of_any_order(
    run: Run, total: Term, addends: Sequence[Term], zero_factors: Sequence[Term] = ()
) -> Term:
    pairs = zip(addends, zero_factors or [FALSE] * len(addends))
    has_nan = some(*(every(fp.is_nan(it), negation(is_skipped)) for it, is_skipped in pairs))
    return every(
        implies(has_nan, fp.is_nan(total)),
        error_bound(total, addends, bool(zero_factors)),
        *order_facts(run, total, addends, zero_factors),
    )


def error_bound(total: Term, addends: Sequence[Term], has_products: bool) -> Term:
    """Each addend passes through fewer than n roundings (Higham, 1993), unless some overflows."""
    form, count = fp.format_of(total), len(addends)
    wide = [fp.convert(it, DOUBLE) for it in addends]
    middle, size = in_turn(wide), in_turn([fp.magnitude(it) for it in wide])
    # A product may not be rounded as ours is, and `middle` has roundings of its own.
    first_order = (count + 2 * has_products) * form.unit + count * DOUBLE.unit
    relative = first_order / (1 - 2 * first_order) * (1 + 2**-20)
    slack = fp.multiply(size, relative)
    if has_products:
        slack = fp.add(slack, 2 * count * form.least)
    result = fp.convert(total, DOUBLE)
    low, high = fp.subtract(middle, slack), fp.add(middle, slack)
    is_moderate = fp.at_most(size, form.largest / (1 + 2 * relative))
    return implies(is_moderate, every(fp.at_most(low, result), fp.at_most(result, high)))


def order_facts(
    run: Run, total: Term, addends: Sequence[Term], zero_factors: Sequence[Term]
) -> Iterator[Term]:
    """What follows since rounding is monotone."""
    form, count = fp.format_of(total), len(addends)
    for sign, has_sign in ((1, fp.is_positive), (-1, fp.is_negative)):
        own, others = (
            (total, addends) if sign > 0 else (fp.negative(total), [*map(fp.negative, addends)])
        )
        signs = have_no_sign(others, addends, has_sign, zero_factors)
        yield implies(every(*signs), every(*(fp.at_most(it, own) for it in others)))
    for mark in [] if zero_factors else list(run.landmarks)[:MOST_LANDMARKS]:
        multiples = (it * Fraction(mark) for it in range(1, count + 1))
        if all(abs(it) <= form.largest and form.nearest(float(it)) == it for it in multiples):
            below = every(*(fp.at_most(it, mark) for it in addends))
            above = every(*(fp.at_most(mark, it) for it in addends))
            yield implies(below, fp.at_most(total, count * mark))
            yield implies(above, fp.at_most(count * mark, total))
