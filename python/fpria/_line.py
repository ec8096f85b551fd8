"""Where in a function's source its error comes from."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Line:
    """A line of source, and its share of a bound on the error."""

    file: str
    number: int
    text: str
    share: float

    def __str__(self) -> str:
        return f"{self.share:4.0%}  {self.file}:{self.number}  {self.text}"
