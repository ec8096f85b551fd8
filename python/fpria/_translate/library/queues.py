"""`collections.deque`, as far as a moving window needs it."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from typing import Any

from .. import containers, iteration
from ..iteration import Indexed
from ..lifting import bool_term
from ..registry import model
from ..run import Run
from ..values import Unsupported


def with_items(run: Run, queue: Any, work: Callable[[tuple[Any, ...]], Any]) -> Any:
    if type(queue) is not deque:
        raise Unsupported("a subclass of `deque`")
    held = run.heap.read(queue)
    return run.each(work, tuple(queue) if held is None else held)


@model(deque)
def new_queue(run: Run, *given: Any, maxlen: Any = None) -> Any:
    if len(given) == 2 and maxlen is None:
        return new_queue(run, given[0], maxlen=given[1])
    if given[1:] or not (maxlen is None or type(maxlen) is int and maxlen >= 0):
        raise Unsupported("`deque` with these arguments")
    queue = run.heap.create(deque(maxlen=maxlen), ())
    run.notes[deque, id(queue)] = run.heap.create(object(), (object(),))
    iteration.iterate(run, given[0] if given else (), lambda it: run.call(deque.append, queue, it))
    return queue


def register_change(method: Any) -> None:
    @model(method, splits=False)
    def call(run: Run, queue: Any, /, *item: Any) -> Any:
        def change(queue: Any, items: tuple[Any, ...]) -> Any:
            try:
                result = method(copy := deque(items, queue.maxlen), *item)
            except (IndexError, TypeError) as error:
                run.throw(error.with_traceback(None))
            run.heap.write(queue, tuple(copy))
            run.heap.write(run.notes[deque, id(queue)], (object(),))
            return result

        return run.each(lambda it: with_items(run, it, lambda items: change(it, items)), queue)


for method in (deque.append, deque.appendleft, deque.pop, deque.popleft):
    register_change(method)
model(deque.__len__)(lambda run, queue: with_items(run, queue, len))
model(deque.maxlen)(lambda run, queue: queue.maxlen)


@model(deque.__getitem__)
def item(run: Run, queue: Any, index: Any) -> Any:
    return with_items(run, queue, lambda items: containers.pick(run, items, index))


@model(deque.__iter__)
def iterator(run: Run, queue: Any) -> Any:
    def version() -> Any:
        """It is another after any change."""
        return run.heap.read(run.notes.get((deque, id(queue))))

    first = version()

    def has(place: int) -> Any:
        if version() is not first:
            raise Unsupported("a `deque` that changes during a loop over it")
        return bool_term(with_items(run, queue, lambda items: place < len(items)))

    return iteration.single_use(run, Indexed(has, lambda place: item(run, queue, place), deque))
