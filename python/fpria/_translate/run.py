"""One run of a function for all inputs at once.

Both sides of a branch are run, one after the other, and their heaps are merged. A path that jumps,
as by `break`, `return` or `raise`, waits at a `Meeting` until the others have come there too.
"""

from __future__ import annotations

import enum
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, NamedTuple, NoReturn

from .._native import Error, Term
from . import twins
from .formulas import FALSE, TRUE, every, negation, some
from .heap import Changes, Heap
from .merging import first_that_holds
from .record import Ending, Event, OutOfTime, Place, Record
from .values import Choice, Unsupported

# Among the calls, while items are being pushed.
GENERATING = object()


class PathEnded(Exception):
    """Nothing more is to be run on this path."""


class Aim(enum.Enum):
    """What becomes of a result that the platform does not fix."""

    PROOF = enum.auto()
    """Every result that could occur is allowed."""
    SKETCH = enum.auto()
    """A library is allowed more, in a form whose errors the solver sees as roundings."""
    GUESS = enum.auto()
    """The likeliest is taken, so that a model is likely to be a real failure."""
    BOUND = enum.auto()
    """It is named in a way that `bound` reads."""

    @property
    def allows_all(self) -> bool:
        return self in (Aim.PROOF, Aim.SKETCH)


class Arrival(NamedTuple):
    path: tuple[Term, ...]
    changes: Changes
    value: Any


@dataclass
class Meeting:
    path: tuple[Term, ...]
    moment: int
    guards: tuple[Guard, ...]
    waiting: int
    """How many paths were waiting elsewhere when it was opened."""
    arrivals: list[Arrival] = field(default_factory=list)


class Handler(NamedTuple):
    """An `except` that is in force."""

    catches: Callable[[BaseException], bool]
    meeting: Meeting
    on_jump: Callable[[], object] | None = None
    """What happens if its body is left by `break`, `continue` or `return`."""


# A handler, or what a `finally` runs.
Guard = Handler | Callable[[], object]


class Run:
    def __init__(
        self, call: Callable[..., Any], record: Record, aim: Aim, function_ulps: float | None
    ) -> None:
        self._call, self.record, self.aim, self.function_ulps = call, record, aim, function_ulps
        self.heap = Heap()
        self.path: tuple[Term, ...] = ()
        self.guards: tuple[Guard, ...] = ()
        self.place = Place("", 0)
        self.calls: list[object] = []
        """The definitions that are being run."""
        self.landmarks: dict[float, None] = {1.0: None, -1.0: None}
        """Numbers that values are likely to stay within."""
        self.addends: dict[Term, Sequence[Term]] = {}
        """Those of each sum in any order."""
        self.maxima: dict[Term, Sequence[Term]] = {}
        """The operands of each `np.maximum`."""
        self.notes: dict[Any, Any] = {}
        """What a part of the translation keeps for the run, under a key of its own."""
        self.origins: dict[Term, Place] = {}
        """For bounds: where each float was first computed."""
        self._waiting = 0

    def call(self, function: Any, /, *arguments: Any, **keywords: Any) -> Any:
        return self._call(self, function, arguments, keywords)

    def decided(self, condition: Term) -> Term:
        """A constant, if this path has branched on the condition before."""
        if condition.is_value or condition in self.path:
            return FALSE if condition == FALSE else TRUE
        return FALSE if negation(condition) in self.path else condition

    def is_impossible(self, condition: Term, seconds: float) -> bool:
        """The solver shows in time that no input comes here with the condition."""
        return self.is_impossible_anywhere(every(*self.path, condition), seconds)

    def is_impossible_anywhere(self, condition: Term, seconds: float) -> bool:
        record = self.record
        if self.aim is not Aim.BOUND:
            context = [*record.facts, *record.premises(len(record.events))]
            return record.check([*context, condition], seconds).answer == "unsat"
        # The run over the reals may take another path.
        for it in (condition, twins.over_the_reals(condition)):
            if it is None or record.check([*record.facts, it], seconds).answer != "unsat":
                return False
        return True

    # Branches and jumps

    def branch(self, condition: Term, then: Callable[[], Any], otherwise: Callable[[], Any]) -> Any:
        if (condition := self.decided(condition)).is_value:
            return then() if condition == TRUE else otherwise()
        meeting = self.open()
        for literal, side in ((condition, then), (negation(condition), otherwise)):
            self.path = (*meeting.path, literal)
            self.attempt(meeting, side)
        return self.join(meeting)

    def when(self, condition: Term, then: Callable[[], Any]) -> None:
        self.branch(condition, lambda: (then(), None)[1], lambda: None)

    def each(self, work: Callable[..., Any], *values: Any) -> Any:
        """Does the work for each alternative of the values."""
        for place, it in enumerate(values):
            if isinstance(it, Choice):
                return self._split(work, values[:place], it, values[place + 1 :])
        return work(*values)

    def _split(self, work: Any, before: Sequence[Any], it: Choice, after: Sequence[Any]) -> Any:
        return self.branch(
            it.condition,
            lambda: self.each(work, *before, it.then, *after),
            lambda: self.each(work, *before, it.otherwise, *after),
        )

    def gather(self, body: Callable[[Meeting], Any]) -> Any:
        """Runs a body, which may leave for the meeting at its end from anywhere."""
        meeting = self.open()
        self.attempt(meeting, lambda: body(meeting))
        return self.join(meeting)

    def open(self) -> Meeting:
        return Meeting(self.path, self.heap.moment(), self.guards, self._waiting)

    def attempt(self, meeting: Meeting, work: Callable[[], Any]) -> None:
        """Runs a path to its end or to the meeting, and undoes it."""
        place, depth = self.place, len(self.calls)
        try:
            self._arrive(meeting, work())
        except PathEnded:
            pass
        except Unsupported as lack:
            self._end(Ending.GAP, TRUE, str(lack))
        except (OutOfTime, RecursionError, Error):
            raise
        except Exception as fault:
            self._end(Ending.GAP, TRUE, f"a translation of this, after an internal {fault!r}")
        self.heap.return_to(meeting.moment)
        self.place, self.guards = place, meeting.guards
        del self.calls[depth:]

    def leave(self, meeting: Meeting, value: Any = None) -> NoReturn:
        while len(self.guards) > len(meeting.guards):
            if isinstance(guard := self._pop_guard(), Handler) and guard.on_jump:
                guard.on_jump()
        self._arrive(meeting, value)
        raise PathEnded

    def _arrive(self, meeting: Meeting, value: Any) -> None:
        changes = self.heap.changes_since(meeting.moment)
        meeting.arrivals.append(Arrival(self.path[len(meeting.path) :], changes, value))
        self._waiting += 1

    def join(self, meeting: Meeting) -> Any:
        """Goes on with all the paths that have arrived, and gives their value."""
        arrivals = meeting.arrivals
        if not arrivals:
            raise PathEnded
        self._waiting -= len(arrivals)
        self.path = meeting.path
        # A path that has ended for good need not be excluded, since its event is.
        if self._waiting > meeting.waiting:
            paths = [it.path for it in arrivals]
            self.path += (some(*(every(*it) for it in paths)),) if paths[1:] else paths[0]
        conditions: list[Term] = []
        passed: set[Term] = set()
        for arrival in arrivals:
            conditions.append(every(*(it for it in arrival.path if it not in passed)))
            passed.add(negation(conditions[-1]))
        for key in dict.fromkeys(key for it in arrivals for key in it.changes):
            contents = [it.changes.get(key, self.heap.get(key)) for it in arrivals]
            options = [it for it in zip(conditions, contents) if it[1] is not None]
            self.heap.put(key, first_that_holds(options))
        return first_that_holds([(it, each.value) for it, each in zip(conditions, arrivals)])

    # Exceptions, and other ends

    @contextmanager
    def guarded(self, guard: Guard) -> Iterator[None]:
        outer = self.guards
        self.guards = (*outer, guard)
        yield
        self.guards = outer

    def _pop_guard(self) -> Guard:
        guard, self.guards = self.guards[-1], self.guards[:-1]
        if not isinstance(guard, Handler):
            guard()
        return guard

    def throw(self, error: BaseException) -> NoReturn:
        place = self.place
        if isinstance(error, StopIteration) and GENERATING in self.calls:
            raise Unsupported("`StopIteration` while a generator is running")
        while self.guards:
            guard = self._pop_guard()
            if isinstance(guard, Handler) and guard.catches(error):
                self.leave(guard.meeting, error)
        self.place = place
        self._end(Ending.FAILURE, TRUE, type(error).__name__)
        raise PathEnded

    def throw_if(self, condition: Term, kind: type[BaseException]) -> None:
        self.when(condition, lambda: self.throw(kind()))

    def reject_if(self, condition: Term) -> None:
        def reject() -> NoReturn:
            # The real `assume` raises, so handlers and `finally` see it.
            if any(not isinstance(it, Handler) or it.catches(Exception()) for it in self.guards):
                raise Unsupported("`assume` inside `try`")
            self._end(Ending.REJECTION, TRUE, "")
            raise PathEnded

        self.when(condition, reject)

    def give_up_if(self, condition: Term, what: str) -> None:
        """Leaves out the inputs of a condition. A proof then has to show that there are none."""
        if (condition := self.decided(condition)) == TRUE:
            raise Unsupported(what)
        self._end(Ending.GAP, condition, what)

    def _end(self, ending: Ending, condition: Term, what: str) -> None:
        if (condition := every(*self.path, condition)) != FALSE:
            event = Event(ending, condition, what, self.place, len(self.record.facts))
            self.record.events.append(event)
