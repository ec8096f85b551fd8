"""The context managers that the translation supplies."""

from __future__ import annotations

from .values import Symbolic


class Context(Symbolic):
    """What a `with` does. This one does nothing."""

    kind = object

    def enter(self) -> None:
        """Before the body."""

    def exit(self) -> None:
        """After the body, however that ends."""

    def catches(self, error: BaseException) -> bool:
        return False

    def handle(self, error: BaseException) -> None:
        """After an exception that it `catches`."""

    def otherwise(self) -> None:
        """After a body that has come to its end."""
