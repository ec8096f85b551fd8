import linecache

import pytest


@pytest.fixture
def define():
    """Makes a function of source text, which the translation can then find."""

    def define(text, name="f"):
        file = f"<defined {len(linecache.cache)} {hash(text)}>"
        linecache.cache[file] = len(text), None, text.splitlines(keepends=True), file
        names = {"__name__": __name__}
        exec(
            "import bisect, functools, itertools, math, operator, statistics, pytest, numpy as np",
            names,
        )
        exec(compile(text, file, "exec"), names)
        return names[name]

    return define
