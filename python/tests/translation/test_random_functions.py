"""Random functions over float16: each verdict against trying every input."""

import os
import random
from collections import Counter

import numpy as np
import pytest
from fpria._translate.formulas import HALF
from fpria.testing import _trials, floats, integers
from fpria.testing._settings import Options
from fpria.testing._settle import Open, Proved, Refuted, settle

ROUNDS = int(os.environ.get("FPRIA_FUZZ_ROUNDS", 25))
FIRST_SEED = int(os.environ.get("FPRIA_FUZZ_SEED", 0))
PRELUDE = """
class Box:
    def __init__(self, value):
        self.value = value
    def grow(self, by):
        self.value += by
        return self.value

def limited(x, top):
    if x > top:
        return top
    for step in (1, 2):
        if x < -step:
            x += step
        else:
            break
    else:
        raise ValueError
    return x

def positives(items):
    for it in items:
        if it > 0:
            yield it
"""
EXPRESSIONS = [
    *["({e} + {e})", "({e} - {e})", "({e} * {e})", "({e} / {e})"] * 2,
    *"""abs({e}); (-{e}); min({e}, {e}); max({e}, {e}); ({e} if {c} else {e}); ({e} % 1.5)
    np.sqrt(np.float16({e})); np.float16({e}); float({e}); int({e}); round({e}); math.floor({e})
    math.sqrt({e}); limited({e}, {e}); xs[{i}]; v[{i}]; box.grow({e}); ({e} or {e}); len(xs)
    np.maximum({e}, np.float16({e})); np.sign({e}); sum(positives(xs[:2])); (v * {e}).max()
    np.clip(np.float16({e}), -1, 2); np.where(v > {e}, v, 0)[1]; max(xs); v.sum()
    ({e} // 2)""".replace("\n", ";").split(";"),
]
CONDITIONS = """{e} < {e}; {e} >= {e}; {e} == {e}; n == 1; n > 0; not {e}; {e} < {e} <= {e}
    ({c} and {c}); ({c} or {c}); any(it > {e} for it in xs); math.isnan({e})""".replace(
    "\n", ";"
).split(";")
SIMPLE = """a = {e}; b = {e}; a += {e}; a, b = b, {e}; xs[{i}] = {e}; xs.append({e}); v[{i}] = {e}
    v *= np.float16({e}); box.value = {e}; box = Box({e}); other = box; other.value = {e}; w = v[1:]
    w[0] = {e}; xs = [it for it in xs if {c}]; b = xs.pop(); v = v + np.float16({e})""".replace(
    "\n", ";"
).split(";")


class Writer:
    def __init__(self, draw):
        self.draw = draw

    def fill(self, pattern, depth):
        makers = {"e": self.expression, "c": self.condition, "i": self.index}
        first, *rest = pattern.strip().split("{")
        return first + "".join(makers[it[0]](depth - 1) + it[2:] for it in rest)

    def expression(self, depth):
        if depth <= 0 or self.draw.random() < 0.25:
            return self.draw.choice(
                "x x y y a a b n 0 1 0.1 2.5 -3 box.value np.float16(0.3)".split()
            )
        return self.fill(self.draw.choice(EXPRESSIONS), depth)

    def condition(self, depth):
        return self.fill(self.draw.choice(CONDITIONS[: 7 if depth <= 0 else None]), depth)

    def index(self, depth):
        return self.fill(
            self.draw.choice(["0", "-1", "n", "n - 1", "int({e}) % 3", "int({e})"]), depth
        )

    def block(self, depth, in_loop=False):
        count = self.draw.randint(1, 3)
        return ["    " + line for _ in range(count) for line in self.statement(depth, in_loop)]

    def statement(self, depth, in_loop):
        kind = self.draw.choice(
            "simple simple jump if if for while try".split()
            if depth
            else ["simple", "simple", "jump"]
        )
        test = self.condition(2)
        if kind == "simple":
            return [self.fill(self.draw.choice(SIMPLE), 3)]
        if kind == "jump":
            jumps = ["return " + self.expression(1), "raise ValueError"] + [
                "break",
                "continue",
            ] * 2 * in_loop
            return [f"if {test}:", "    " + self.draw.choice(jumps)]
        body = self.block(depth - 1, in_loop or kind in ("for", "while"))
        rest = ["else:", *self.block(depth - 1, in_loop)] * (self.draw.random() < 0.4)
        if kind == "if":
            return [f"if {test}:", *body, *rest]
        if kind == "for":
            items = self.draw.choice(["range(2)", "range(n)", "xs[:2]", "v", "positives((x, y))"])
            return [f"for b in {items}:", *body, *rest]
        if kind == "while":
            return [
                f"k{depth} = 0",
                f"while k{depth} < 2 and {test}:",
                f"    k{depth} += 1",
                *body,
                *rest,
            ]
        caught = self.draw.choice(["ValueError", "ArithmeticError", "(IndexError, ValueError)"])
        last = ["finally:", *self.block(0, in_loop)] * (self.draw.random() < 0.4)
        return ["try:", *body, f"except {caught}:", *self.block(depth - 1, in_loop), *rest, *last]

    def source(self):
        start = "x, y = np.float16(x), np.float16(y); a, b, xs = y, 1.0, [x, y, 1]"
        lines = [
            f"    {start}",
            "    other = box = Box(x); w = v = np.array([y, x, x])",
            *self.block(2),
            *self.block(1),
        ]
        result = self.fill("a + {e} + other.value", 3)
        return "\n".join(
            [
                PRELUDE,
                "def body(x, y, n):",
                *lines,
                f"    return {result}",
                "def f(x, y, n):",
                "    try: return float(body(x, y, n))",
                "    except ValueError: return 1e6",
                "    except ArithmeticError: return 2e6",
                "    except IndexError: return 3e6",
            ]
        )


def neighbourhood(draw):
    centre = HALF.rank(
        draw.choice([0.0, 1.0, -1.0, 0.5, 2.0, 65504.0, draw.uniform(-4, 4), draw.uniform(-4, 4)])
    )
    top = HALF.rank(np.inf)
    return [HALF.from_rank(it) for it in range(centre - 12, min(top, centre + 12) + 1)]


def is_within(function, low, high, absent, has_nan, x, y, n):
    result = function(x, y, n)
    assert has_nan if result != result else low <= result <= high and result != absent


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_verdicts_agree_with_every_input(define, monkeypatch):
    # Samples would find most failures without the translation.
    monkeypatch.setattr(_trials.Trials, "sample", lambda *arguments: None)
    tally = Counter()
    for seed in range(FIRST_SEED, FIRST_SEED + ROUNDS):
        draw = random.Random(seed)
        function, xs, ys = (
            define(text := Writer(draw).source()),
            neighbourhood(draw),
            neighbourhood(draw),
        )
        try:
            results = [function(x, y, n) for x in xs for y in ys for n in range(3)]
        except TypeError:
            continue
        counts = Counter(it for it in results if it == it)
        low, high, has_nan = (
            min(counts, default=0),
            max(counts, default=0),
            counts.total() < len(results),
        )
        claims = [((low, high, None, has_nan), True)]
        claims += [((low, high, it, has_nan), False) for it, _ in counts.most_common()[:-3:-1]]
        claims += [((low, high, None, False), False)] * has_nan
        strategies = {
            "x": floats(xs[0], xs[-1], width=16),
            "y": floats(ys[0], ys[-1], width=16),
            "n": integers(0, 2),
        }
        for limits, is_true in claims:
            verdict = settle(
                _trials.Claim(is_within, strategies, (function, *limits), {}), Options(5)
            )
            assert isinstance(verdict, (Open, Proved if is_true else Refuted)), (seed, limits, text)
            if isinstance(verdict, Open):
                # Only a sum's order and the sign of a zero are not fixed.
                is_loose = any(it in text for it in ("v.sum", ".max()", "np.maximum", "np.clip"))
                assert is_loose or "seems possible" not in verdict.reason, (seed, limits, text)
                print(seed, verdict.reason)
            tally[type(verdict).__name__] += 1
    print(dict(tally))
    assert min(tally["Proved"], tally["Refuted"]) >= ROUNDS // 2
