"""What goes beyond z3py, and what happens on bad input."""

import _thread
import doctest
import math
import re
import subprocess
import sys
import threading
from fractions import Fraction
from pathlib import Path

import fpria
import pytest
from fpria import (
    FP,
    BitVecs,
    Error,
    Float16,
    Float32,
    Float64,
    Float128,
    FPVal,
    Solver,
    ZeroExt,
    bound,
    sat,
    unknown,
)

ROOT = Path(__file__).parents[2]
PROGRAM = Path(sys.executable).with_name("fpria-cli")


def hard():
    solver, (x, y) = Solver(), BitVecs("x y", 64)
    solver.add(ZeroExt(64, x) * ZeroExt(64, y) == 2**127 - 1)
    return solver


@pytest.mark.parametrize("number", [0.1, -0.0, 5e-324, -1.7976931348623157e308, math.inf, math.nan])
def test_floats_come_back_exactly(number):
    x, solver = FP("x", Float64()), Solver()
    assert solver.check(x == number) == sat
    assert repr(float(solver.model()[x])) == repr(number)


def test_float_never_rounds():
    assert float(FPVal(0.1, Float16())) == 0.0999755859375
    with pytest.raises(ValueError, match="as_fraction"):
        float(FPVal("0.1", Float128()))


def test_a_term_and_fpcore_have_one_bound():
    x = FP("a name", Float32())
    report = bound(x / 3, {x: (1, 2)}, timeout=0.1)
    assert (
        report.upper
        == bound("(FPCore (x) :precision binary32 :pre (<= 1 x 2) (/ x 3))", timeout=0.1).upper
    )
    worst = report.witness["a name"]
    assert (
        0
        < report.lower
        <= abs(FPVal(worst / 3, Float32()).as_fraction() - worst / 3)
        <= Fraction(report.upper)
    )
    with pytest.raises(Error, match="1:29: the operator `sin`"):
        bound("(FPCore (x) :pre (< 0 x 1) (sin x))")


@pytest.mark.parametrize("limit", [{"timeout": 50}, {"rlimit": 1000}])
def test_limits_end_a_check(limit):
    solver = hard()
    solver.set(**limit)
    assert (solver.check(), solver.reason_unknown()) == (unknown, "timeout")


def test_another_thread_runs_and_can_interrupt_a_check():
    solver = hard()
    threading.Timer(0.2, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        solver.check()
    solver.add(False)
    assert solver.check() == fpria.unsat


def test_deep_and_shared_terms_need_no_stack():
    p = x = fpria.Bool("p")
    for _ in range(50_000):
        x = fpria.And(x, x)
    assert Solver().check(x != p) == fpria.unsat


def test_bad_input_raises():
    x = FP("x", Float32())
    for call in [
        lambda: FP("a|b", Float32()),
        lambda: x + FP("y", Float64()),
        lambda: fpria.FPSort(99, 2),
        lambda: bool(x < 1),
        lambda: Solver().from_string("(assert (fp.foo"),
        lambda: Solver().pop(),
        lambda: Solver().model(),
        lambda: Solver().add(x > 0, fpria.Int("x") > 0),
        lambda: bound("", timeout=-1),
        lambda: bound(x, {}),
    ]:
        with pytest.raises(Error):
            call()
    with pytest.raises(NotImplementedError, match="fpria does not have Tactic"):
        fpria.Tactic("smt")


def test_files_may_be_utf16(tmp_path):
    path, solver = tmp_path / "script.smt2", Solver()
    path.write_text("(declare-const |é| Int)\r\n(assert (= |é| 3))", encoding="utf-16")
    solver.from_file(path)
    assert solver.check() == sat
    assert solver.model()[fpria.Int("é")].as_long() == 3


def test_the_program_needs_no_path(tmp_path):
    script = "(declare-const x Float32) (assert (fp.lt x x)) (check-sat)"
    result = subprocess.run(
        [PROGRAM],
        input=script,
        env={"PATH": ""},
        cwd=tmp_path,
        capture_output=True,
        text=True,
        check=True,
    )
    assert result.stdout == "unsat\n"


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/example.md"])
def test_the_manual_tells_the_truth(page):
    blocks = re.findall(r"```pycon\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    test = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page, page, 0)
    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert result.attempted and not result.failed


def test_the_docstring_tells_the_truth():
    assert doctest.testmod(fpria)[:2] == (0, 4)


@pytest.mark.parametrize("page", ["README.md", "docs/smtlib.md"])
def test_the_manuals_commands_print_what_it_shows(page):
    blocks = "".join(re.findall(r"```console\n(.*?)```", (ROOT / page).read_text(), re.DOTALL))
    commands = re.findall(r"^\$ fpria-cli (.*)\n((?:[^$].*\n)*)", blocks, re.MULTILINE)
    assert commands
    for arguments, shown in commands:
        command = [PROGRAM, *arguments.split()]
        printed = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout
        if arguments.startswith("bound"):
            # How far the bounds get in their second depends on the machine.
            printed, shown = ([line[:11] for line in it.splitlines()] for it in (printed, shown))
        assert printed == shown
