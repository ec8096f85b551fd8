"""Solvers and optimisers."""

from __future__ import annotations

import os
from dataclasses import dataclass
from enum import Enum
from pathlib import Path
from typing import Any

from . import _native
from ._core import Bool, BoolRef, Implies, Not
from ._model import ModelRef
from ._native import Error
from ._read import items, read_sort, read_value
from ._session import Session
from ._terms import BOOL, ExprRef, FuncDeclRef, flatten, lacking

__all__ = [
    "CheckSatResult",
    "Optimize",
    "SimpleSolver",
    "Solver",
    "SolverFor",
    "prove",
    "sat",
    "solve",
    "unknown",
    "unsat",
]

OPTIONS = {
    "timeout": ":timeout",
    "rlimit": ":rlimit",
    "random_seed": ":random-seed",
    "seed": ":random-seed",
}
# What these ask for is always so.
ALWAYS_ON = ("model", "unsat_core", "minimize", "completion")
# A script's other commands only ask or set something.
STATEMENTS = ("assert", "declare-", "define-", "minimize", "maximize")


class CheckSatResult(Enum):
    """The answer of a check."""

    sat, unsat, unknown = "sat", "unsat", "unknown"

    def __repr__(self) -> str:
        return self.name

    __str__ = __repr__


sat, unsat, unknown = CheckSatResult.sat, CheckSatResult.unsat, CheckSatResult.unknown


class Solver:
    """A stack of assertions."""

    def __init__(self) -> None:
        self._options: dict[str, int] = {}
        self._version = 0
        self.reset()

    def reset(self) -> None:
        """Forgets every assertion."""
        self._session = Session()
        self._definitions: list[str] = []
        self._assertions: list[BoolRef] = []
        self._tracked: list[BoolRef] = []
        self._objectives: list[ExprRef] = []
        self._levels: list[tuple[int, int, int]] = []
        self._assumed: dict[str, BoolRef] = {}
        self._answer: CheckSatResult | None = None
        self._change("".join(f"(set-option {key} {value})" for key, value in self._options.items()))

    def _change(self, script: str) -> list[str]:
        self._version += 1
        self._answer = None
        return self._session.run(script)

    def set(self, *pairs: Any, **options: Any) -> None:
        """Sets `timeout` in milliseconds, `rlimit` or `random_seed`, also as name and value."""
        for name, value in {**dict(zip(pairs[::2], pairs[1::2])), **options}.items():
            key = name.lstrip(":").rsplit(".", 1)[-1].replace("-", "_")
            if key in OPTIONS:
                self._session.run(f"(set-option {OPTIONS[key]} {int(value)})")
                self._options[OPTIONS[key]] = int(value)
            elif key not in ALWAYS_ON and (key, value) != ("priority", "lex"):
                raise lacking(f"the option {name}={value!r}")

    def add(self, *formulas: object) -> None:
        """Asserts formulas, or collections of them."""
        for formula in map(BOOL.cast, flatten(formulas)):
            self._change(f"(assert {self._session.text(formula)})")
            self._assertions.append(formula)

    append = insert = assert_exprs = add

    def __iadd__(self, formula: object) -> Solver:
        self.add(formula)
        return self

    def assert_and_track(self, formula: object, label: BoolRef | str) -> None:
        """Asserts a formula that `unsat_core` names by `label`."""
        tracker = Bool(label) if isinstance(label, str) else label
        self.add(Implies(tracker, formula))
        self._tracked.append(tracker)

    def assertions(self) -> list[BoolRef]:
        """The formulas that are asserted."""
        return list(self._assertions)

    def push(self) -> None:
        """Starts a level of assertions."""
        self._change("(push)")
        self._levels.append((len(self._assertions), len(self._tracked), len(self._objectives)))

    def pop(self, num: int = 1) -> None:
        """Forgets the latest levels."""
        self._change(f"(pop {num:d})")
        for _ in range(num):
            assertions, tracked, objectives = self._levels.pop()
            del (
                self._assertions[assertions:],
                self._tracked[tracked:],
                self._objectives[objectives:],
            )

    def num_scopes(self) -> int:
        """How many levels there are."""
        return len(self._levels)

    def __enter__(self) -> Solver:
        self.push()
        return self

    def __exit__(self, *exception: object) -> None:
        self.pop()

    def check(self, *assumptions: object) -> CheckSatResult:
        """Decides the assertions with the assumptions. It frees the GIL, and Ctrl-C stops it."""
        formulas = [*map(BOOL.cast, flatten(assumptions)), *self._tracked]
        self._assumed = {self._session.text(it): it for it in formulas}
        [reply] = self._change(f"(check-sat-assuming ({' '.join(self._assumed)}))")
        self._answer = CheckSatResult(reply)
        return self._answer

    def model(self) -> ModelRef:
        """The model of the latest check."""
        version = self._version
        return ModelRef(self._session, lambda: self._version == version)

    def unsat_core(self) -> list[BoolRef]:
        """Assumptions and labels of the latest check that are enough for its `unsat`."""
        if self._answer != unsat:
            return []
        return [self._assumed[it] for it in items(self._session.run("(get-unsat-assumptions)")[0])]

    def reason_unknown(self) -> str:
        """Why the latest check gave `unknown`."""
        if self._answer != unknown:
            return ""
        return items(self._session.run("(get-info :reason-unknown)")[0])[1].strip('"')

    def from_string(self, script: str) -> None:
        """Takes the declarations and assertions of SMT-LIB text."""
        for command in _native.parse(script):
            text = f"({' '.join(command)})"
            if not command or command[0] in ("push", "pop", "reset", "reset-assertions"):
                raise Error(f"expected a declaration or an assertion, found {text}")
            if command[0] == "assert" and len(command) == 2:
                self.add(BoolRef(command[1], BOOL))
            elif (symbol := declaration(command)) is not None:
                self._session.declare([symbol])
            elif command[0].startswith(STATEMENTS):
                self._change(text)
                self._definitions.append(text)

    def from_file(self, path: str | os.PathLike[str]) -> None:
        """Takes the declarations and assertions of an SMT-LIB file."""
        self.from_string(_native.decode(Path(path).read_bytes()))

    def sexpr(self) -> str:
        """The declarations and assertions in SMT-LIB."""
        lines = [it.sexpr() for it in self._session.declared.values()] + self._definitions
        lines += [f"(assert {it.sexpr()})" for it in self._assertions + self._tracked]
        return "".join(f"{line}\n" for line in lines)

    def to_smt2(self) -> str:
        """A whole script that checks the assertions."""
        return self.sexpr() + "(check-sat)\n"

    def __repr__(self) -> str:
        return repr(self._assertions)

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"fpria does not have {type(self).__name__}.{name}")


def declaration(command: list[str]) -> FuncDeclRef | None:
    """The symbol that a command declares, if Python can use it under the same name."""
    if (command[0], len(command)) not in (("declare-const", 3), ("declare-fun", 4)):
        return None
    sorts = [
        read_sort(it) for it in [*(items(command[2]) if len(command) == 4 else []), command[-1]]
    ]
    known = [sort for sort in sorts if sort is not None]
    if len(known) < len(sorts):
        return None
    name = command[1].strip("|")
    symbols = (
        FuncDeclRef(it, tuple(known[:-1]), known[-1]) for it in (name.removesuffix(" "), name)
    )
    return next((it for it in symbols if it.symbol() == f"|{name}|"), None)


@dataclass
class OptimizeObjective:
    """An objective, which tells its optimum after a check."""

    owner: Optimize
    place: int
    is_maximum: bool

    def lower(self) -> Any:
        """The optimum is at least this."""
        return self.owner._ends(self.place)[0]

    def upper(self) -> Any:
        """The optimum is at most this."""
        return self.owner._ends(self.place)[1]

    def value(self) -> Any:
        """The best value that was found."""
        return self.lower() if self.is_maximum else self.upper()


class Optimize(Solver):
    """A solver whose models are best for its objectives, taken in order."""

    def _aim(self, command: str, term: ExprRef) -> OptimizeObjective:
        self._change(f"({command} {self._session.text(term)})")
        self._objectives.append(term)
        return OptimizeObjective(self, len(self._objectives) - 1, command == "maximize")

    def _ends(self, place: int) -> list[Any]:
        rows = items(self._session.run("(get-objectives)")[0])[1:]
        value = items(rows[place])[1]
        ends = items(value)[1:] if value.startswith("(interval") else [value, value]
        sort = self._objectives[place].sort()
        return [None if it in ("oo", "(* (- 1) oo)") else read_value(it, sort) for it in ends]

    def maximize(self, term: ExprRef) -> OptimizeObjective:
        """Asks for the largest float, unsigned bit-vector or integer."""
        return self._aim("maximize", term)

    def minimize(self, term: ExprRef) -> OptimizeObjective:
        """Asks for the smallest float, unsigned bit-vector or integer."""
        return self._aim("minimize", term)

    def lower(self, objective: OptimizeObjective) -> Any:
        """The optimum is at least this. It is `None` if no end is known."""
        return objective.lower()

    def upper(self, objective: OptimizeObjective) -> Any:
        """The optimum is at most this. It is `None` if no end is known."""
        return objective.upper()


def SolverFor(logic: str) -> Solver:
    """A solver. Each takes every logic."""
    return Solver()


def SimpleSolver() -> Solver:
    """A solver."""
    return Solver()


def tell(formulas: object, options: dict[str, Any], lines: dict[CheckSatResult, str]) -> None:
    solver = Solver()
    solver.set(**options)
    solver.add(formulas)
    answer = solver.check()
    print(lines[answer], solver.model() if answer == sat else "", sep="")


def solve(*formulas: object, **options: Any) -> None:
    """Prints a model of the formulas, or that there is none."""
    tell(flatten(formulas), options, {sat: "", unsat: "no solution", unknown: "failed to solve"})


def prove(claim: object, **options: Any) -> None:
    """Prints that the claim always holds, or a counterexample."""
    tell(
        Not(claim), options, {sat: "counterexample\n", unsat: "proved", unknown: "failed to prove"}
    )
