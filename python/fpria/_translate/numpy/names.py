"""The objects by which NumPy offers one operation."""

from __future__ import annotations

from typing import Any

import numpy as np

NUMBER_TYPES = [np.dtype(it).type for it in "efd?bhilqBHILQ"]


def members(name: str) -> list[Any]:
    """The method or attribute of arrays, and that of scalars."""
    return [vars(it)[name] for it in (np.ndarray, np.generic) if name in vars(it)]


def spellings(name: str) -> list[Any]:
    """Its members and its function."""
    return members(name) + ([getattr(np, name)] if hasattr(np, name) else [])
