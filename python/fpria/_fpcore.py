"""Terms as FPCore programs, for `bound`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from ._errors import lacking
from ._native import Sort, Term
from ._operators import FUNCTIONS
from ._terms import wrap
from ._walk import walk

OPERATORS = {
    "fp.add": "+", "fp.sub": "-", "fp.mul": "*", "fp.div": "/", "fp.neg": "-", "fp.abs": "fabs",
    "fp.sqrt": "sqrt", "fp.fma": "fma", "fp.rem": "remainder", "fp.min": "fmin", "fp.max": "fmax",
    "fp.lt": "<", "fp.leq": "<=", "fp.gt": ">", "fp.geq": ">=", "fp.eq": "==", "fp.isNaN": "isnan",
    "fp.isInfinite": "isinf", "fp.isNegative": "signbit", "fp.isZero": "== 0", "ite": "if",
    "and": "and", "or": "or", "not": "not", "fp.to_real": "cast", "to_real": "cast",
    "to_int": "floor", "+": "+", "-": "-", "*": "*", "<": "<",
}  # fmt: skip
# In the order in which the pool numbers them, each with its rounding to a whole number.
MODES = {
    "nearestEven": "nearbyint", "nearestAway": "round", "toPositive": "ceil", "toNegative": "floor",
    "toZero": "trunc",
}  # fmt: skip
# How the name starts of an unknown function that stands for a sum of floats in any order.
ANY_ORDER = "sum!any!order"

Ends = tuple[Fraction, Fraction]


@dataclass
class Program:
    text: str
    inputs: dict[str, Term]
    lines: dict[int, Term]
    """What each line of the text computes."""
    is_loose: bool
    """It allows more than can happen, so an input that is found proves nothing."""


def as_fpcore(roots: Sequence[Term], ranges: Mapping[Term, Ends]) -> Program:
    """Several roots are the elements of an array. Each variable has a range."""
    names: dict[Term, str] = {it: f"x{place}" for place, it in enumerate(ranges)}
    inputs = {name: it for it, name in names.items()}
    heads = [f"(! {precision(it.sort)} {name})" for it, name in names.items()]
    pre = [f"(<= {low} {names[it]} {high})" for it, (low, high) in ranges.items()]
    rows: list[str] = []
    lines: dict[int, Term] = {}
    noises: dict[Term, str] = {}
    drifts: dict[tuple[str, Sort], Term] = {}

    def noise(owner: Term) -> str:
        """A further input, which is a real between 1 and 2."""
        if owner not in noises:
            noises[owner] = f"n{len(noises)}"
            heads.append(f"(! :precision real {noises[owner]})")
            pre.append(f"(<= 1 {noises[owner]} 2)")
        return noises[owner]

    for each in walk(*roots):
        if each in names or each.sort.kind in ("RoundingMode", "Function"):
            continue
        names[each] = f"t{len(rows)}"
        operator, _, arguments = each.split()
        if operator == "apply" and (arguments[0].name or "").startswith(ANY_ORDER):
            text = sum_in_any_order(each, names, noise(arguments[0]))
        elif (
            operator.startswith("library.")
            and drifts.setdefault((operator, each.sort), arguments[0]) != arguments[0]
        ):
            # Equal calls would share their error, which those of two libraries need not.
            x = names[arguments[2]]
            same = f"(! :precision real (fmax {x} (- {x} {noise(arguments[0])})))"
            text = operation(each, {it: names[it] for it in arguments[3:]} | {arguments[2]: same})
        else:
            text = operation(each, names)
        rows.append(f"[{names[each]} {text}]")
        lines[1 + len(rows)] = each
    own = precision(roots[0].sort) if roots[0].sort.kind == "FloatingPoint" else ""
    result = f"(array {' '.join(names[it] for it in roots)})" if roots[1:] else names[roots[0]]
    head = f"(FPCore ({' '.join(heads)}) {own} :pre (and {' '.join(pre)}) (let* ("
    return Program("\n".join([head, *rows, f") {result}))"]), inputs, lines, bool(noises))


def precision(sort: Sort) -> str:
    if sort.kind == "Int":
        return ":precision integer"
    if sort.kind != "FloatingPoint":
        raise lacking(f"bounds for terms of the sort {sort}")
    return f":precision (float {sort.widths[0]} {sum(sort.widths)})"


def constant(term: Term) -> str:
    if term.sort.kind == "Bool":
        return "TRUE" if term.value else "FALSE"
    value = wrap(term)
    if term.sort.kind == "FloatingPoint" and (value.isNaN() or value.isInf()):
        return "NAN" if value.isNaN() else "(- INFINITY)" if value.isNegative() else "INFINITY"
    if term.sort.kind not in ("FloatingPoint", "Real", "Int"):
        raise lacking(f"bounds for {value}")
    return f"(! :precision real {term.value if term.sort.kind == 'Int' else value.as_fraction()})"


def operation(term: Term, names: Mapping[Term, str]) -> str:
    operator, _, arguments = term.split()
    if operator == "value":
        return constant(term)
    modes = [it.value for it in arguments if it.sort.kind == "RoundingMode"]
    family, _, function = operator.partition(".")
    # A library's call starts with its drift and its ulps.
    arguments, modes = (
        (arguments[2:], [0]) if family == "library" else (arguments[len(modes) :], modes)
    )
    is_number = bool(arguments) and arguments[-1].sort.kind in ("FloatingPoint", "Real", "Int")
    mode = None if None in modes or not modes else list(MODES)[modes[0]]
    if family in ("fp", "library") and function in FUNCTIONS.values():
        name = function
    elif operator == "fp.roundToIntegral" and mode:
        name, mode = MODES[mode], None
    elif operator == "to_fp" and is_number:
        name = "cast"
    else:
        name = (
            "=="
            if operator == "=" and arguments[0].sort.kind == "Int"
            else OPERATORS.get(operator, "")
        )
    if operator in ("div", "mod"):
        x, y = (names[it] for it in arguments)
        rest = f"(- {x} (* (fabs {y}) (floor (/ {x} (fabs {y})))))"
        return f"(! :precision real {rest if operator == 'mod' else f'(/ (- {x} {rest}) {y})'})"
    if not name or None in modes:
        raise lacking(f"bounds for {wrap(term) if operator == 'symbol' else operator}")
    context = f"{precision(term.sort)} :round {mode}" if mode else ":precision real"
    return f"(! {context} ({name} {' '.join(names[it] for it in arguments)}))"


def sum_in_any_order(term: Term, names: Mapping[Term, str], noise: str) -> str:
    """The exact sum, and a multiple of the sizes that is zero over the reals.

    Each addend passes through fewer than n roundings. The rounding error of an input between 1
    and 2 supplies any relative error that they can make together.
    """
    function, *parts = term.split()[2]
    addends, (exponent_bits, bits) = [names[it] for it in parts], term.sort.widths
    sizes = balanced([f"(fabs {it})" for it in addends])
    # A product need not be rounded as its term is, not even where it underflows.
    has_products = "products" in (function.name or "")
    if has_products:
        sizes = f"(+ {sizes} {Fraction(2) ** (3 - 2 ** (exponent_bits - 1))})"
    steps = Fraction(len(addends) - 1 + 3 * has_products, 2**bits)
    ratio = steps / (1 - steps)
    share = f"(fmax -1 (fmin 1 (* {2**53} (- (! :precision binary64 (cast {noise})) {noise}))))"
    total = f"(+ {balanced(addends)} (* {sizes} (* {ratio} {share})))"
    largest = f"(! {precision(term.sort)} (cast (! :precision real (* {1 + ratio} {sizes}))))"
    return f"(! :precision real (if (isinf {largest}) 0 {total}))"


def balanced(addends: Sequence[str]) -> str:
    half = len(addends) // 2
    return f"(+ {balanced(addends[:half])} {balanced(addends[half:])})" if half else addends[0]
