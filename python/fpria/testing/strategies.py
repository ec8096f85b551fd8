"""Descriptions of inputs, with the names and the meanings of Hypothesis's strategies."""

from .._inputs.strategies import (
    SearchStrategy,
    arrays,
    booleans,
    builds,
    floats,
    integers,
    just,
    lists,
    none,
    one_of,
    sampled_from,
    tuples,
)

__all__ = [
    "SearchStrategy", "arrays", "booleans", "builds", "floats", "integers", "just", "lists", "none",
    "one_of", "sampled_from", "tuples",
]  # fmt: skip
