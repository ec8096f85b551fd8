"""Python functions as terms.

The syntax tree is interpreted: what is known is computed by Python, and the rest becomes terms.
From the bottom up, the layers are:

- `formulas`, `floats`, `twins`: terms.
- `values`, `lifting`, `merging`, `heap`, `record`, `run`: stand-ins, and paths that part and meet.
- `integers`, `signs`, `remainders`, `steps`, `lemmas`, `elementary`, `sums`, `scalars`: numbers.
- `containers`, `native`, `objects`, `iteration`, `numpy`, `operators`, `comparisons`: other values.
- `source`, `scopes`, `expressions`, `statements`, `calls`: the language.
- `library`, `numpy.functions`: the functions that are modelled.

`numpy` is imported only where one of its values has turned up.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any

from . import calls
from .record import Record
from .run import Aim, PathEnded, Run

# An interpreted call takes some dozens of real ones.
RECURSION_LIMIT = 6000
NO_RESULT = object()


def translate(
    work: Callable[[Run], Any], aim: Aim, deadline: float, function_ulps: float | None
) -> tuple[Run, Any]:
    """Does work for all inputs at once. Its result is `NO_RESULT` if no path comes to its end."""
    calls.load_models()
    run, limit = Run(calls.call, Record(deadline), aim, function_ulps), sys.getrecursionlimit()
    sys.setrecursionlimit(limit + RECURSION_LIMIT)
    try:
        return run, run.gather(lambda _: work(run))
    except PathEnded:
        return run, NO_RESULT
    finally:
        sys.setrecursionlimit(limit)
