"""What the mutable objects of a run hold, with a way back to any earlier moment."""

from __future__ import annotations

from typing import Any

from .values import Unsupported

Changes = dict[int, Any]


class Heap:
    """Contents never change in place, and no real object is ever written to."""

    def __init__(self) -> None:
        self._contents: dict[int, Any] = {}
        self._trail: list[tuple[int, Any]] = []
        # An identity is only good while its object lives.
        self._objects: list[object] = []

    def create(self, owner: Any, contents: Any) -> Any:
        self._objects.append(owner)
        self.put(id(owner), contents)
        return owner

    def read(self, owner: object) -> Any:
        """`None` for an object that is older than the run."""
        return self._contents.get(id(owner))

    def write(self, owner: object, contents: Any) -> None:
        if self.read(owner) is None:
            raise Unsupported(f"a change to a `{type(owner).__name__}` that outlives the call")
        self.put(id(owner), contents)

    def get(self, key: int) -> Any:
        return self._contents.get(key)

    def put(self, key: int, contents: Any) -> None:
        self._trail.append((key, self._contents.get(key)))
        self._contents[key] = contents

    def moment(self) -> int:
        return len(self._trail)

    def changes_since(self, moment: int) -> Changes:
        return {key: self._contents[key] for key, _ in self._trail[moment:]}

    def return_to(self, moment: int) -> None:
        while len(self._trail) > moment:
            key, contents = self._trail.pop()
            self._contents[key] = contents
