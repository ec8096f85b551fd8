"""Substitution and simplification."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ._core import BoolVal, FreshConst, is_false, is_true
from ._native import Error
from ._session import Session
from ._terms import Binder, ExprRef, FuncDeclRef, apply, symbols, walk

__all__ = ["simplify", "substitute"]

# The standard leaves some results of these open, so a model may choose them.
PARTIAL = ("/", "div", "mod", "fp.min", "fp.max", "fp.to_real", "fp.to_ieee_bv", "(_ fp.to_")


def rebuilt(term: ExprRef, arguments: Sequence[ExprRef]) -> ExprRef:
    is_same = all(new is old for new, old in zip(arguments, term.arguments))
    return term if is_same else type(term)(term.head, term.sort(), tuple(arguments))


def substitute(term: ExprRef, *pairs: Any) -> Any:
    """The term with the first of each pair replaced by the second, all at once."""
    rules = list(pairs[0] if len(pairs) == 1 and isinstance(pairs[0], list) else pairs)
    if not all(isinstance(new, ExprRef) and old.sort() == new.sort() for old, new in rules):
        raise Error("a substitution is a pair of terms of one sort")
    by_hash: dict[int, list[tuple[ExprRef, ExprRef]]] = {}
    for old, new in rules:
        by_hash.setdefault(hash(old), []).append((old, new))
    images: dict[int, ExprRef] = {}
    for each in walk([term], enter_binders=False):
        image = next((new for old, new in by_hash.get(hash(each), []) if old.eq(each)), None)
        if image is None and isinstance(each.head, Binder):
            # New names keep the bound variables apart from the rules' own.
            names = [(it(), FreshConst(it.result, it.label)) for it in each.head.variables]
            body = substitute(substitute(each.arguments[0], names), rules)
            image = apply(
                Binder(each.head.keyword, tuple(it[1].decl() for it in names)), each.sort(), body
            )
        elif image is None:
            image = rebuilt(each, [images[id(it)] for it in each.arguments])
        images[id(each)] = image
    return images[id(term)]


def simplify(term: ExprRef, **options: object) -> Any:
    """An equal term, with its constant parts evaluated. Options are ignored."""
    session, images, ground = Session(), dict[int, ExprRef](), set()
    for each in walk([term]):
        image = rebuilt(each, [images[id(it)] for it in each.arguments])
        is_ground = all(id(it) in ground for it in image.arguments)
        if is_ground and not isinstance(image.head, FuncDeclRef) and not symbols([image]):
            if image.value is None and image.arguments and not isinstance(image.head, Binder):
                image = evaluated(session, image)
            ground.add(id(image))
        images[id(each)] = connective(image)
    return images[id(term)]


def evaluated(session: Session, term: ExprRef) -> ExprRef:
    session.run("(check-sat)")
    value: ExprRef = session.values([term])[0]
    is_open = any(str(it.head).startswith(PARTIAL) for it in walk([term]))
    if is_open and session.run(f"(check-sat-assuming ({(term != value).sexpr()}))") != ["unsat"]:
        return term
    return value


def connective(term: ExprRef) -> ExprRef:
    arguments = term.arguments
    if term.head in ("and", "or"):
        decisive = term.head == "or"
        if any(it.value is decisive for it in arguments):
            return BoolVal(decisive)
        rest = [it for it in arguments if it.value is None]
        if len(rest) < 2:
            return rest[0] if rest else BoolVal(not decisive)
        return type(term)(term.head, term.sort(), tuple(rest))
    if term.head == "ite" and (is_true(arguments[0]) or is_false(arguments[0])):
        return arguments[1 if is_true(arguments[0]) else 2]
    if term.head == "not" and arguments[0].head == "not":
        return arguments[0].arguments[0]
    if term.head == "not" and arguments[0].value is not None:
        return BoolVal(not arguments[0].value)
    return BoolVal(True) if term.head == "=" and arguments[0].eq(arguments[1]) else term
