"""Terms in Python's notation, as z3py prints them but on one line."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ._names import variable_index
from ._native import Term
from ._operators import BINDERS, FUNCTIONS, OPERATORS
from ._walk import binding

# Each text is cut to this length, since sharing can make a term's text exponentially long.
MAX_LENGTH = 20_000

ATOM, SIGN, COMPARISON = -1, 1, 8
LEVELS = {"**": 0, "*": 2, "/": 2, "%": 2, "+": 3, "-": 3, "<<": 4, ">>": 4, "&": 5, "^": 6, "|": 7}
LEVELS |= dict.fromkeys(["==", "!=", "<", "<=", ">", ">="], COMPARISON)
ROUNDED = {"fp.add": "+", "fp.sub": "-", "fp.mul": "*", "fp.div": "/"}
QUANTIFIERS = {"forall": "ForAll", "exists": "Exists", "lambda": "Lambda"}
SHOWS_INDICES = ("extract", "sign_extend", "zero_extend", "repeat")

Leaf = Callable[[Term], str]


class Printing:
    """The settings of `set_option` that concern text."""

    infix = False
    rational_to_decimal = False
    precision = 10


class Text(NamedTuple):
    text: str
    level: int = ATOM
    sign: str = ""

    def below(self, level: int) -> str:
        return self.text if self.level < level else f"({self.text})"


def infix(root: Term, leaf: Leaf, domain: Leaf) -> str:
    """`leaf` gives the text of a value or a symbol, and `domain` of an array's index sort."""
    texts: dict[tuple[Term, int], Text] = {}
    # Each term comes with the number of variables that are bound around it.
    pending = [(root, 0)]
    while pending:
        term, depth = pending[-1]
        operator, indices, arguments = term.split()
        inner = depth + len(binding(term)[0]) if operator in BINDERS else depth
        if missing := {(it, inner) for it in arguments if (it, inner) not in texts}:
            pending.extend(missing)
            continue
        parts = [texts[it, inner] for it in arguments]
        if (index := variable_index(term)) is not None:
            text = Text(f"Var({index + depth})")
        elif operator in ("symbol", "value"):
            text = Text(leaf(term))
        elif operator == "const":
            text = Text(f"K({domain(term)}, {parts[0].text})")
        else:
            text = with_sign(operator, parts) or as_call(term, [it.text for it in parts])
        is_long = len(text.text) > MAX_LENGTH
        texts[pending.pop()] = Text(text.text[:MAX_LENGTH] + "...", *text[1:]) if is_long else text
    return texts[root, 0].text


def with_sign(operator: str, parts: list[Text]) -> Text | None:
    sign = OPERATORS[operator].text if operator in OPERATORS else ""
    if operator in ROUNDED and parts[0].text == "RNE()":
        sign, parts = ROUNDED[operator], parts[1:]
    if operator == "distinct" and len(parts) == 2:
        sign = "!="
    if operator == "select":
        return Text(f"{parts[0].below(0)}[{parts[1].text}]")
    if sign in ("-", "~") and len(parts) == 1:
        return Text(sign + parts[0].below(SIGN + 1), SIGN)
    if sign not in LEVELS:
        return None
    level, is_float = LEVELS[sign], operator.startswith("fp.")

    def operand(place: int, part: Text) -> str:
        chains = part.level == level and sign in "+-" or part.sign == sign and sign in "*&|^"
        is_bare = chains and (place == 0 or sign != "-" and not is_float)
        is_split = (
            sign == "**" and part.level == ATOM and ("/" in part.text or part.text[:1] == "-")
        )
        return part.text if is_bare else f"({part.text})" if is_split else part.below(level)

    joint = sign if level <= 2 and not is_float else f" {sign} "
    return Text(joint.join(operand(*it) for it in enumerate(parts)), level, sign)


def as_call(term: Term, parts: list[str]) -> Text:
    operator, indices, arguments = term.split()
    name = OPERATORS[operator].text if operator in OPERATORS else operator
    if operator in BINDERS:
        names = parts[: len(binding(term)[0])]
        variables = names[0] if len(names) == 1 else f"[{', '.join(names)}]"
        name, parts = QUANTIFIERS[operator], [variables, parts[-1]]
    elif operator == "pattern":
        return Text(f"MultiPattern({', '.join(parts)})" if parts[1:] else parts[0])
    elif operator in FUNCTIONS:
        name = FUNCTIONS[operator].capitalize()
    elif operator not in OPERATORS and operator.startswith("fp."):
        name = "fp" + operator.removeprefix("fp.").capitalize()
    elif operator.startswith("library."):
        name, parts = operator.replace("library", f"MathLibrary({parts[1]})"), parts[2:]
    elif operator == "apply":
        name, *parts = parts
    elif operator == "construct":
        name = term.sort.constructors[indices[0]][0]
    elif operator == "field":
        name = arguments[0].sort.constructors[indices[0]][1][indices[1]][0]
    elif operator == "is":
        parts = [arguments[0].sort.constructors[indices[0]][0], *parts]
    elif operator in SHOWS_INDICES:
        parts = [*map(str, indices), *parts]
    elif operator in ("at-most", "at-least", "pble", "pbge", "pbeq"):
        weighted = [f"({it}, {weight})" for it, weight in zip(parts, indices[1:])]
        parts = [f"({', '.join(weighted or parts)})", str(indices[0])]
    return Text(f"{name}({', '.join(parts)})" if parts or operator in FUNCTIONS else name)
