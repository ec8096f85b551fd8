"""The context managers that the translation supplies."""

from __future__ import annotations

from .values import Opaque


class Context(Opaque):
    """What a `with` does. This one does nothing."""

    name = "with"

    def exit(self) -> None:
        """After the body, however that ends."""

    def catches(self, error: BaseException) -> bool:
        return False

    def handle(self, error: BaseException) -> None:
        """After an exception that it `catches`."""

    def otherwise(self) -> None:
        """After a body that has raised nothing."""
