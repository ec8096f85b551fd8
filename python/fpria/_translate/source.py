"""The syntax tree of a function, checked against the code that is loaded."""

from __future__ import annotations

import ast
import dis
import inspect
import linecache
import types
import warnings
from bisect import bisect_left
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from .values import Unsupported

Definition = ast.FunctionDef | ast.Lambda
# These depend on lines, or on whether the file is compiled as a whole.
IGNORED = {"NOP", "NOT_TAKEN", "EXTENDED_ARG", "PUSH_NULL"}
ALIASES = {"LOAD_METHOD": "LOAD_ATTR", "CALL_METHOD": "CALL_FUNCTION"}
# Lambdas are told apart by giving each a line of its own, from here on.
FAR_LINE = 10**7
OPENED_BY_PYTEST = (
    ast.Compare, ast.BoolOp, ast.UnaryOp, ast.BinOp, ast.Call, ast.keyword, ast.Starred,
    ast.Attribute,
)  # fmt: skip


def definition_of(function: types.FunctionType) -> Definition:
    code = function.__code__
    text = "".join(linecache.getlines(code.co_filename, function.__globals__))
    candidates = definitions(text).get((code.co_name, code.co_firstlineno), [])
    # pytest compiles an `assert` in a way of its own, from the file as it has just read it.
    is_rewritten = is_rewritten_by_pytest(function) and len(candidates) == 1
    for node, compiled in candidates:
        if is_rewritten and has_assert(node) or fingerprint(compiled) == fingerprint(code):
            return node
    why = "has changed since it was imported" if candidates else "cannot be found"
    raise Unsupported(f"`{function.__qualname__}`, whose source {why}")


def is_rewritten_by_pytest(function: types.FunctionType) -> bool:
    return "@pytest_ar" in function.__globals__


def unchained(node: ast.AST) -> Iterator[ast.Compare]:
    """The chains of comparisons in an assertion that pytest evaluates to their ends."""
    if isinstance(node, ast.Compare):
        yield node
    if isinstance(node, OPENED_BY_PYTEST):
        for child in ast.iter_child_nodes(node):
            yield from unchained(child)


@lru_cache(maxsize=1024)
def has_assert(node: ast.AST) -> bool:
    return any(isinstance(it, ast.Assert) for it in ast.walk(node))


@lru_cache(maxsize=64)
def definitions(text: str) -> dict[tuple[str, int], list[tuple[Definition, types.CodeType]]]:
    """The functions of a file, by name and first line."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            tree = ast.parse(text)
            nodes: list[Any] = [it for it in ast.walk(tree) if isinstance(it, Definition)]
            keys = [(getattr(it, "name", "<lambda>"), first_line(it)) for it in nodes]
            lambdas = [(it, it.lineno) for it in nodes if isinstance(it, ast.Lambda)]
            for place, (it, _) in enumerate(lambdas):
                it.lineno = it.end_lineno = FAR_LINE + place
                it.col_offset = it.end_col_offset = 0
            module = compile(tree, "", "exec", dont_inherit=True)
    except (SyntaxError, ValueError):
        return {}
    codes = {(it.co_name, it.co_firstlineno): it for it in nested(module)}
    found: dict[tuple[str, int], list[tuple[Definition, types.CodeType]]] = {}
    for node, key in zip(nodes, keys):
        if (code := codes.get((key[0], first_line(node)))) is not None:
            found.setdefault(key, []).append((node, code))
    for it, line in lambdas:
        it.lineno = line
    mangle(tree, "")
    return found


def first_line(node: Any) -> int:
    return int(min(it.lineno for it in [node, *getattr(node, "decorator_list", [])]))


def nested(code: types.CodeType) -> Iterator[types.CodeType]:
    yield code
    for it in code.co_consts:
        if isinstance(it, types.CodeType):
            yield from nested(it)


@lru_cache(maxsize=1024)
def fingerprint(code: types.CodeType) -> tuple[Any, ...]:
    """All that decides what code does."""
    steps = [it for it in dis.get_instructions(code) if it.opname not in IGNORED]
    offsets = [it.offset for it in steps]

    def operand(it: dis.Instruction) -> Any:
        if isinstance(it.argval, types.CodeType):
            return fingerprint(it.argval)
        if isinstance(it.argval, frozenset):
            return sorted(map(repr, it.argval))
        is_jump = it.opcode in dis.hasjrel + dis.hasjabs
        return bisect_left(offsets, it.argval) if is_jump else repr(it.argval)

    entries = getattr(dis.Bytecode(code), "exception_entries", [])
    handlers = [[bisect_left(offsets, at) for at in it[:3]] for it in entries]
    counts = code.co_argcount, code.co_posonlyargcount, code.co_kwonlyargcount
    head = code.co_varnames, counts, code.co_flags & (inspect.CO_VARARGS | inspect.CO_VARKEYWORDS)
    return head, handlers, [(ALIASES.get(it.opname, it.opname), operand(it)) for it in steps]


def mangle(node: ast.AST, prefix: str) -> None:
    """Spells out the private names of classes, as the compiler does."""
    for field in ("attr", "id", "arg"):
        name = getattr(node, field, None)
        is_private = isinstance(name, str) and name.startswith("__") and not name.endswith("__")
        if prefix and is_private and not isinstance(node, ast.keyword):
            setattr(node, field, f"_{prefix}{name}")
    for child in ast.iter_child_nodes(node):
        mangle(child, node.name.lstrip("_") if isinstance(node, ast.ClassDef) else prefix)
