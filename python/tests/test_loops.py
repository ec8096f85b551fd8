"""Claims about loops, and another solver's word on their invariants."""

import math
import os
import random
import re
import subprocess
import sys
from pathlib import Path

import pytest
from fpria import (
    RTZ,
    And,
    BitVec,
    Bool,
    Error,
    Float32,
    Float64,
    FPs,
    If,
    Implies,
    Int,
    Not,
    Real,
    Solver,
    forever,
    fpAbs,
    fpToSBV,
    substitute,
    unsat,
)

x, y, u = FPs("x y u", Float64())
n, w = Int("n"), BitVec("w", 8)


def filtered(x, y, u):
    return 1.4 * x - 0.7 * y + u, x


def test_an_invariant_holds_at_first_lasts_and_implies_the_claim():
    result = forever({x: (0, 1), y: 0}, filtered, lambda x, y: fpAbs(x) <= 8, {u: (-1, 1)})
    assert (result.verdict, result.trace, result.reason) == ("proved", None, None)
    invariant = result.invariant
    after = substitute(invariant, *zip((x, y), filtered(x, y, u)))
    for claim in (
        Implies(And(0 <= x, x <= 1, y == 0), invariant),
        Implies(And(invariant, -1 <= u, u <= 1), after),
        Implies(invariant, fpAbs(x) <= 8),
    ):
        assert Solver().check(Not(claim)) == unsat
    assert re.match(r"proved by the invariant\n\(and\n  \(fp.leq .* x .*RNE 8.0\)\)\n", str(result))


def test_a_trace_is_a_run_of_the_same_step_in_python():
    result = forever({x: (0, 1), y: 0}, filtered, lambda x, y: fpAbs(x) <= 7, {u: (-1, 1)})
    trace = result.trace
    assert (result.verdict, result.invariant) == ("refuted", None)
    assert len(trace) == len([*trace]) and 0 <= trace[0]["x"] <= 1 and abs(trace[-1]["x"]) > 7
    for last, row in zip(trace, trace[1:]):
        assert filtered(last["x"], last["y"], row["u"]) == (row["x"], row["y"])
    assert str(result).startswith(f"refuted at step {len(trace) - 1}: x = ")


def test_an_input_without_a_range_may_be_nan_and_the_trace_is_short():
    def step(x, u):
        return 0.5 * x + If(u > 1, 1, If(u < -1, -1, u))

    trace = forever({x: 0}, step, lambda x: x <= 2, {u: None}).trace
    assert len(trace) == 2 and math.isnan(trace[1]["u"])
    result = forever({x: 0}, step, lambda x: x <= 2, {u: None}, assume=lambda x, u: u <= 9)
    assert result.verdict == "proved"


def test_a_state_mixes_sorts():
    b, q = Bool("b"), Real("q")
    start = {n: 0, b: False, q: 0, w: 255}
    result = forever(start, lambda n, b, q, w: (n + 1, Not(b), q + 0.5, w + 1), lambda n, *_: n < 1)
    assert str([*result.trace][1]) == "{'n': 1, 'b': True, 'q': 1/2, 'w': 0}"


def test_a_bit_vector_has_a_sign_if_its_range_has():
    assert forever({w: (0, 255)}, lambda w: w, lambda w: w != 200).verdict == "refuted"
    assert forever({w: (-5, 5)}, lambda w: w, lambda w: w >= -5).verdict == "proved"


def test_a_trace_has_the_inputs_that_are_fixed():
    for step in (lambda x, u: x + u), (lambda x, u: u):
        trace = forever({x: 0}, step, lambda x: x < 0.25, {u: 0.5}).trace
        assert [*trace] == [{"x": 0}, {"x": 0.5, "u": 0.5}]


def test_no_proof_chooses_the_result_of_an_overflow():
    def step(w, u):
        return fpToSBV(RTZ(), u, w.sort())

    result = forever({w: 0}, step, lambda w: w == 0, {u: (400, 500)}, timeout=2)
    assert result.verdict == "unknown"


def test_unknown_says_what_was_tried():
    result = forever({Int("n"): 0}, lambda n: n + 1, lambda n: n < 10**15, timeout=0.5)
    assert result.verdict == "unknown" and result.reason.startswith("timeout; tried runs")


@pytest.mark.parametrize(
    "start, step, claim, inputs, message",
    [
        ({}, lambda: (), lambda: True, {}, "at least one variable"),
        ({"x": 0}, lambda x: x, lambda x: True, {}, "expected a variable"),
        ({x: 0}, lambda x: (x, x), lambda x: True, {}, "the step gives 2"),
        ({x: 0}, lambda x: x + u, lambda x: True, {}, "u is neither state nor an input"),
        ({x: 0}, lambda x, u: x, lambda x: x <= u, {u: None}, "u is not part of the state"),
        ({x: (0, 1, 2)}, lambda x: x, lambda x: True, {}, "has two ends"),
        ({x: 0}, lambda x: x + 1, lambda x: not x == 5, {}, "cannot branch"),
        ({n: 0}, lambda n: 100 if n == 0 else 0, lambda n: n < 5, {}, "cannot branch"),
        ({n: 0}, lambda n: n + 1, lambda n: n not in (5, 7), {}, "cannot branch"),
        ({n: 0.5}, lambda n: n, lambda n: True, {}, "cannot have the value 0.5"),
        ({w: (0, 256)}, lambda w: w, lambda w: True, {}, "cannot have the value 256"),
        ({w: (-128, 255)}, lambda w: w, lambda w: True, {}, "too few bits"),
        ({x: (y, 5), y: (6, 9)}, lambda *it: it, lambda *_: True, {}, "no value"),
        ({x: (1, 0)}, lambda x: x, lambda x: True, {}, "no value"),
        ({x: 0}, lambda x, u: x, lambda x: True, {u: (1, math.nan)}, "no value"),
        ({x: 0}, lambda *_: x, lambda x: True, {FPs("x", Float32())[0]: 0}, "are called x"),
    ],
)
def test_a_wrong_call_says_why(start, step, claim, inputs, message):
    with pytest.raises(Error, match=message):
        forever(start, step, claim, inputs)


def half(number):
    text = f"((_ to_fp 5 11) RNE {abs(number):.3f})"
    return f"(fp.neg {text})" if number < 0 else text


def clauses_in_half_precision(seed):
    """A random filter, the same with a clamp, or a thermostat."""
    dice = random.Random(seed)
    a, b = dice.uniform(-0.8, 0.8), dice.uniform(-0.5, -0.3)
    output = f"(fp.add RNE (fp.add RNE (fp.mul RNE {half(a)} x) (fp.mul RNE {half(b)} y)) u)"
    last, now, peak = 0.0, 1.0, 0.0
    for _ in range(100):
        last, now, peak = now, a * now + b * last, peak + abs(now)
    step, limit = f"{output} x", 1.6 * peak
    if seed % 3 == 1:
        step = f"(fp.min {half(1.1)} {output}) x"
    elif seed % 3 == 2:
        heat = f"(fp.add RNE (fp.mul RNE {half(0.9)} x) (fp.fma RNE {half(0.1)} u y))"
        step, limit = f"{heat} (ite (fp.lt x {half(4 + a)}) {half(1)} {half(0)})", 6 + a
    state, allowed = "(x Float16) (y Float16)", f"(fp.leq {half(-1)} u {half(1)})"
    return [
        f"(reached {half(0)} {half(0)})",
        f"(forall ({state} (u Float16)) (=> (and (reached x y) {allowed}) (reached {step})))",
        f"(forall ({state}) (=> (reached x y) (fp.leq (fp.abs x) {half(limit)})))",
    ]


def by_bitwuzla(script):
    """It has a process, so that it cannot hang."""
    call = "import sys, bitwuzla as b; b.Parser(b.TermManager(), b.Options()).parse"
    call += "(sys.argv[1], False, False)"
    command = [sys.executable, "-c", call, f"(set-logic ALL) {script} (check-sat)"]
    return subprocess.run(command, capture_output=True, text=True, timeout=600).stdout


@pytest.mark.parametrize("seed", range(int(os.environ.get("FPRIA_FUZZ_ROUNDS", 3))))
def test_bitwuzla_confirms_a_printed_invariant(seed):
    clauses = clauses_in_half_precision(seed)
    script = "(declare-fun reached (Float16 Float16) Bool)"
    script += "".join(f"(assert {it})" for it in clauses) + "(check-sat) (get-model)"
    command = [Path(sys.executable).with_name("fpria-cli"), "--timeout", "60"]
    output = subprocess.run(command, input=script, capture_output=True, text=True).stdout
    assert output.startswith("sat\n(")
    model = output[len("sat\n(") : output.rindex(")")]
    for clause in clauses:
        assert by_bitwuzla(f"{model} (assert (not {clause}))") == "unsat\n"
    assert by_bitwuzla(f"{model} (assert (not (reached {half(99)} {half(0)})))") == "sat\n"
