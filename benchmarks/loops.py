"""Writes loops of many kinds with random coefficients, as Horn clauses. It needs NumPy.

    python benchmarks/loops.py FOLDER SEED...
    cargo xtask bench loops --corpus FOLDER --timeout 5

Each loop gets limits at some multiples of its peak. That of a linear loop is its true peak over the
reals. For any other it is the most that random runs reach, so a limit above it has no status.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

FORMATS = {16: "5 11", 32: "8 24", 64: "11 53"}
UNIT = (-1.0, 1.0)


@dataclass
class Text:
    """A float term. The steps below take these, or arrays of numbers."""

    text: str
    width: int

    def of(self, other: Text | float) -> str:
        if isinstance(other, Text):
            return other.text
        size = np.format_float_positional(abs(float(other)), trim="0")
        literal = f"((_ to_fp {FORMATS[self.width]}) RNE {size})"
        return f"(fp.neg {literal})" if other < 0 else literal

    def apply(self, head: str, *parts: Text | float) -> Text:
        return Text(f"({head} {' '.join(map(self.of, parts))})", self.width)

    def __add__(self, other: Text | float) -> Text:
        return self.apply("fp.add RNE", self, other)

    def __sub__(self, other: Text | float) -> Text:
        return self.apply("fp.sub RNE", self, other)

    def __rsub__(self, other: float) -> Text:
        return self.apply("fp.sub RNE", other, self)

    def __mul__(self, other: Text | float) -> Text:
        return self.apply("fp.mul RNE", self, other)

    def __truediv__(self, other: Text | float) -> Text:
        return self.apply("fp.div RNE", self, other)

    def __lt__(self, other: float) -> Text:
        return self.apply("fp.lt", self, other)

    def __gt__(self, other: float) -> Text:
        return self.apply("fp.gt", self, other)

    __radd__, __rmul__ = __add__, __mul__


def clamp(x: Any, limit: float) -> Any:
    if isinstance(x, Text):
        return x.apply("fp.max", -limit, x.apply("fp.min", limit, x))
    return np.clip(x, -limit, limit)


def choose(test: Any, then: Any, otherwise: Any) -> Any:
    if isinstance(test, Text):
        return test.apply("ite", test, then, otherwise)
    return np.where(test, then, otherwise)


def sin(x: Any) -> Any:
    if isinstance(x, Text):
        return Text(f"((_ to_fp {FORMATS[x.width]}) RNE (sin (fp.to_real {x.text})))", x.width)
    return np.sin(x)


@dataclass
class Loop:
    """The claim is about the first value of the state."""

    name: str
    width: int
    start: Sequence[float]
    inputs: Sequence[tuple[float, float]]
    step: Callable[..., Sequence[Any]]
    ratios: Sequence[float] = (2, 1.15, 0.9)
    true_peak: float | None = None

    def peak_of_runs(self, dice: np.random.Generator, runs: int = 3000) -> float:
        state, peak = [np.full(runs, float(it)) for it in self.start], 0.0
        inputs, holds = [np.full(runs, it[1]) for it in self.inputs], 2 ** dice.uniform(0, 9, runs)
        for _ in range(4000):
            for place, ends in enumerate(self.inputs):
                changes = dice.random(runs) < 1 / holds
                inputs[place] = np.where(changes, dice.choice(ends, runs), inputs[place])
            state = [np.broadcast_to(it, (runs,)) for it in self.step(*state, *inputs)]
            peak = max(peak, abs(state[0]).max())
        return peak

    def script(self, limit: float, status: str) -> str:
        sort, number = f"Float{self.width}", Text("", self.width).of
        state = [Text(f"x{it}", self.width) for it in range(len(self.start))]
        inputs = [Text(f"u{it}", self.width) for it in range(len(self.inputs))]
        ranges = [it.apply("fp.leq", low, it, high) for it, (low, high) in zip(inputs, self.inputs)]

        def reached(values: Sequence[Any]) -> str:
            return f"(reached {' '.join(map(number, values))})"

        def forall(variables: list[Text], body: str) -> str:
            return (
                f"(assert (forall ({''.join(f'({it.text} {sort})' for it in variables)}) {body}))"
            )

        before = " ".join([reached(state), *map(number, ranges)])
        return "\n".join(
            [
                f"(set-logic HORN)\n(set-info :status {status})",
                f"(declare-fun reached ({' '.join([sort] * len(state))}) Bool)",
                f"(assert {reached(self.start)})",
                forall(
                    state + inputs, f"(=> (and {before}) {reached(self.step(*state, *inputs))})"
                ),
                forall(state, f"(=> {reached(state)} (fp.leq (fp.abs x0) {number(limit)}))"),
                "(check-sat)\n",
            ]
        )


def linear(name: str, width: int, matrix: Any, gains: Any) -> Loop:
    matrix, gains = np.round(matrix, 6), np.round(gains, 4).reshape(len(matrix), -1)
    response, peak = gains, 0.0
    while abs(response).max() > 1e-13:
        response, peak = matrix @ response, peak + abs(response[0]).sum()

    def step(*values: Any) -> list[Any]:
        rows = np.hstack([matrix, gains]).tolist()
        parts = [[x if k == 1 else k * x for k, x in zip(row, values) if k != 0] for row in rows]
        return [sum(it[1:], it[0]) for it in parts]

    ratios = (2, 1.1, 0.9) if width == 16 else (2, 1.05, 0.99, 0.9)
    return Loop(name, width, [0] * len(matrix), [UNIT] * gains.shape[1], step, ratios, peak)


def linear_loops(dice: np.random.Generator) -> Iterator[Loop]:
    def recurrence(name: str, width: int, order: int, radii: Any, angles: Any = (0.2, 2.8)) -> Loop:
        poles = dice.uniform(*radii, order // 2) * np.exp(1j * dice.uniform(*angles, order // 2))
        matrix = np.eye(order, k=-1)
        matrix[0] = -np.poly([*poles, *poles.conj(), *dice.uniform(-0.8, 0.9, order % 2)]).real[1:]
        return linear(name, width, matrix, np.eye(order)[0] * dice.uniform(0.1, 1.5))

    def dense(name: str, width: int, matrix: Any, inputs: int = 1) -> Loop:
        matrix = matrix * dice.uniform(0.8, 0.95) / abs(np.linalg.eigvals(matrix)).max()
        return linear(name, width, matrix, dice.uniform(-0.6, 0.6, (len(matrix), inputs)))

    for order in 1, 2, 3, 4, 6, 8:
        yield recurrence(f"filter{order}", 64 if order > 4 else 32, order, (0.6, 0.92))
        yield dense(f"plant{order}", dice.choice([32, 64]), dice.normal(size=(order, order)))
    yield dense("rotation8", 64, np.linalg.qr(dice.normal(size=(8, 8)))[0])
    yield dense("two-inputs", 32, dice.normal(size=(5, 5)), inputs=2)
    yield recurrence("resonator", 64, 2, (0.98, 0.998), (0.05, 0.6))
    yield recurrence("half", 16, 2, (0.5, 0.8))
    stiffness, damping = dice.uniform(0.004, 0.03), dice.uniform(0.001, 0.003)
    yield linear("slow-spring", 64, [[1, 0.001], [-stiffness, 1 - damping]], [0, 0.01])


def other_loops(dice: np.random.Generator) -> Iterator[Loop]:
    def some(*ranges: tuple[float, float]) -> list[float]:
        return [round(dice.uniform(*it), 3) for it in ranges]

    a, b, kp, ki, rate = some((0.85, 0.97), (0.05, 0.15), (0.5, 2), (0.03, 0.15), (0.05, 0.3))
    g, damping, swing, low, band = some((5, 12), (0.6, 1.2), (1, 2.2), (18, 20), (1, 3))
    p, q, noise, growth, most = some((1, 1.5), (0.55, 0.72), (1, 4), (3.3, 3.9), (3, 10))

    def pi(y: Any, s: Any, r: Any, d: Any) -> list[Any]:
        return [a * y + b * clamp(kp * (r - y) + s, 2) + d, clamp(s + ki * (r - y), 1.5)]

    def back_calculation(s: Any, y: Any, r: Any) -> list[Any]:
        wish = kp * (r - y) + s
        return [s + ki * (r - y) + 0.3 * (clamp(wish, 1.5) - wish), a * y + b * clamp(wish, 1.5)]

    def frozen_sum(s: Any, y: Any, r: Any) -> list[Any]:
        wish = kp * (r - y) + s
        following = choose(wish > 1.5, s, choose(wish < -1.5, s, s + ki * (r - y)))
        return [following, a * y + b * clamp(wish, 1.5)]

    def rate_limit(y: Any, c: Any, r: Any) -> list[Any]:
        return [a * y + b * c, c + clamp(kp * (r - y) - c, rate)]

    def servo(x: Any, v: Any, r: Any) -> list[Any]:
        return [x + 0.05 * v, 0.98 * v + 0.05 * clamp(noise * (r - x) - (1 + kp) * v, 3)]

    def thermostat(heat: Any, seen: Any, on: Any, draught: Any) -> list[Any]:
        switch = choose(seen < low, 0.5, choose(seen > low + band, 0, on))
        return [0.99 * heat + (on + draught), 0.8 * seen + 0.2 * heat, switch]

    def reset(x: Any, y: Any, u: Any, r: Any) -> list[Any]:
        return [choose(r < 0.5, 1, p * x - q * y + u), choose(r < 0.5, 1, x)]

    def pendulum(force: Callable[[Any], Any]) -> Callable[..., list[Any]]:
        return lambda x, v, u: [x + 0.01 * v, v + 0.01 * (u - damping * v - g * force(x))]

    def duffing(x: Any, v: Any, u: Any) -> list[Any]:
        return [x + 0.05 * v, v + 0.05 * (u - 1.2 * v - 2 * x - rate * x * x * x)]

    def kalman(variance: Any, r: Any) -> list[Any]:
        return [(1 - (variance + 0.02) / (variance + 0.02 + r)) * (variance + 0.02)]

    def gain(x: Any, y: Any, u: Any, k: Any) -> list[Any]:
        return [(p - 0.2) * k * x - q * y + u, x]

    loose, tight, nudge = (1.8, 1.3, 0.9), (1.5, 1.03, 0.98), [(-0.05, 0.05)]
    yield Loop("pi", 32, [0, 0], [UNIT, (-0.02, 0.02)], pi)
    yield Loop("back-calculation", 32, [0, 0], [UNIT], back_calculation)
    yield Loop("frozen-sum", 32, [0, 0], [UNIT], frozen_sum)
    yield Loop("rate-limit", 64, [0, 0], [UNIT], rate_limit)
    yield Loop("servo", 32, [0, 0], [UNIT], servo)
    yield Loop("slew", 64, [0], [(-most, most)], lambda x, r: [x + clamp(r - x, rate)], tight)
    yield Loop("thermostat", 32, [15, 15, 0], [(0, 0.1)], thermostat, tight)
    yield Loop("reset", 32, [0, 0], [UNIT, (0, 1)], reset, loose)
    yield Loop("pendulum", 64, [0, swing], nudge, pendulum(sin), loose)
    yield Loop("cubic", 32, [0, swing], nudge, pendulum(lambda x: x - x * (x * x) / 6), loose)
    yield Loop("duffing", 64, [0, 0], [UNIT], duffing, loose)
    yield Loop("drag", 32, [0], [(0, noise)], lambda v, u: [v + 0.1 * (u - 0.05 * v * v)], tight)
    yield Loop("kalman", 64, [0], [(0.1, noise)], kalman, tight)
    yield Loop("logistic", 64, [0.3], [(3, growth)], lambda x, r: [r * x * (1 - x)], tight)
    yield Loop("uncertain-gain", 32, [0, 0], [UNIT, (0.9, 1.1)], gain, loose)


def main(folder: Path, seeds: list[int]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for seed in seeds:
        dice = np.random.default_rng(seed)
        for loop in [*linear_loops(dice), *other_loops(dice)]:
            peak = loop.true_peak or loop.peak_of_runs(dice)
            for ratio in loop.ratios:
                status = "unsat" if ratio < 1 else "sat" if loop.true_peak else "unknown"
                script = loop.script(float(f"{peak * ratio:.5g}"), status)
                (folder / f"{loop.name}-{ratio}-{seed}.smt2").write_text(script)


if __name__ == "__main__":
    if len(sys.argv) < 3 or not all(it.isdecimal() for it in sys.argv[2:]):
        sys.exit(__doc__)
    main(Path(sys.argv[1]) / "loops", [*map(int, sys.argv[2:])])
