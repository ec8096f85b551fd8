"""Models of Python's built-in functions and of its standard library."""

from . import builtins, collections, math, prelude, queues

__all__ = ["builtins", "collections", "math", "prelude", "queues"]
