"""What goes beyond z3py, and what happens on bad input."""

import doctest
import math
import pickle
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import fpria
import pytest
from fpria import (
    FP,
    Error,
    Float16,
    Float32,
    Float64,
    Float128,
    FPVal,
    Solver,
    bound,
    sat,
)

ROOT = Path(__file__).parents[2]
PROGRAM = Path(sys.executable).with_name("fpria-cli")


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
    with pytest.raises(Error, match="1:29: unknown operator `sine`"):
        bound("(FPCore (x) :pre (< 0 x 1) (sine x))")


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
        lambda: Solver().add(x),
        lambda: Solver().set(timeout=-1.5),
        lambda: Solver().from_string("(push)"),
        lambda: fpria.BitVecSort(0),
        lambda: fpria.Extract(8, 0, fpria.BitVec("b", 8)),
        lambda: fpria.ZeroExt(2**40, fpria.BitVec("b", 8)),
        lambda: fpria.ForAll(x + 1, True),
        lambda: fpria.substitute(x, (x, fpria.Int("i"))),
        lambda: fpria.Datatype("Empty").create(),
        lambda: fpria.Optimize().maximize(fpria.Real("r")),
        lambda: x.as_fraction(),
        lambda: bound("", timeout=-1),
        lambda: bound(x, {}),
    ]:
        with pytest.raises(Error):
            call()


@pytest.mark.parametrize(
    "call, name",
    [
        (lambda: fpria.String("s"), "String"),
        (lambda: fpria.Fixedpoint(), "Fixedpoint"),
        (lambda: fpria.Tactic("bit-blast")(True), "bit-blast"),
        (lambda: fpria.Optimize().set(priority="pareto"), "pareto"),
        (lambda: fpria.set_option("rewriter.hi_div0", False), "hi_div0"),
        (lambda: fpria.set_option("rewriter.hi_fp_unspecified", True), "hi_fp_unspecified"),
        (lambda: fpria.RecFunction("f", fpria.IntSort())().serialize(), "serialize"),
        (lambda: fpria.set_option(timeot=1), "timeot"),
    ],
)
def test_what_is_lacking_says_so(call, name):
    with pytest.raises(NotImplementedError, match=f"fpria does not have .*{name}"):
        call()


def test_a_model_never_changes():
    (i, j), solver = fpria.Ints("i j"), Solver()
    assert solver.check(i == 4) == sat
    model = solver.model()
    assert fpria.is_int_value(model.eval(i + j, model_completion=True))
    solver.reset()
    assert solver.check(i == 5, j == 6) == sat
    assert (repr(model), model[j], model.eval(j).eq(j)) == ("[i = 4]", None, True)


def test_a_value_that_is_not_known_is_an_error():
    solver = Solver()
    solver.set(timeout=200)
    assert solver.check() == sat
    x, y = fpria.BitVecs("x y", 64)
    product = fpria.ZeroExt(64, x) * fpria.ZeroExt(64, y)
    with pytest.raises(Error, match="no value"):
        solver.model().eval(fpria.Exists([x, y], product == 2**127 - 1), True)


def test_a_definition_is_of_its_own_function_only():
    i, sorts = fpria.Int("i"), [fpria.IntSort()] * 2
    defined, free = fpria.RecFunction("f", *sorts), fpria.Function("f", *sorts)
    fpria.RecAddDefinition(defined, i, i + 1)
    solver = Solver()
    solver.add(free(1) != defined(1))
    assert (solver.check(), solver.check(defined(1) == 3)) == (sat, fpria.unsat)
    assert Solver().check(fpria.parse_smt2_string(solver.to_smt2())) == sat


def test_a_scripts_recursive_definition_lasts_as_long_as_its_name():
    definition = "(define-fun-rec sum ((n Int)) Int (ite (<= n 0) 0 (+ n (sum (- n 1)))))"
    wrong, solver, parser = "(assert (= (sum 2) 4))", Solver(), fpria.ParserContext()
    with solver:
        solver.from_string(definition)
    solver.from_string(wrong)
    parser.from_string(definition)
    assert solver.check() == Solver().check(parser.from_string(wrong)) == fpria.unsat


def successor():
    i, function = fpria.Int("i"), fpria.RecFunction("next", fpria.IntSort(), fpria.IntSort())
    fpria.RecAddDefinition(function, i, i + 1)
    return function


def test_a_recursive_function_has_exactly_one_definition():
    i, j = fpria.Ints("i j")
    with pytest.raises(Error, match="already defined"):
        fpria.RecAddDefinition(successor(), i, i)
    pending = fpria.RecFunction("pending", *[fpria.IntSort()] * 3)
    with pytest.raises(Error, match="distinct"):
        fpria.RecAddDefinition(pending, [i, i], i)
    with pytest.raises(Error, match="no definition"):
        Solver().check(pending(i, j) == 1)


def test_a_recursive_constant_is_evaluated():
    [claim] = fpria.parse_smt2_string("(define-fun-rec k () Int 3) (assert (= k 3))")
    assert fpria.is_true(fpria.simplify(claim))
    assert Solver().check(fpria.Not(claim)) == fpria.unsat


def test_a_long_recursion_is_evaluated_and_an_endless_one_stays(monkeypatch):
    i = fpria.Int("i")
    total, tree = (fpria.RecFunction(it, i.sort(), i.sort()) for it in ("total", "tree"))
    fpria.RecAddDefinition(total, i, fpria.If(i <= 0, 0, i + total(i - 1)))
    fpria.RecAddDefinition(tree, i, fpria.If(fpria.Bool("p"), 0, tree(2 * i) + tree(2 * i + 1)))
    assert fpria.simplify(total(10_000)).as_long() == 50_005_000
    twice = fpria.RecFunction("twice", i.sort(), i.sort())
    fpria.RecAddDefinition(twice, i, fpria.If(i <= 1, i + 1, twice(i - 1) + 2 * twice(i - 2)))
    assert fpria.simplify(twice(1000)).as_long() == 2**1000
    monkeypatch.setattr(fpria._recursion, "MAX_WORK", 10_000)
    assert fpria.simplify(tree(1)).eq(tree(1))


def test_a_model_evaluates_what_it_can_beside_a_symbol_that_it_lacks():
    (i, j), solver, root = fpria.Ints("i j"), Solver(), fpria.Sqrt(fpria.RealVal(2))
    total = fpria.RecFunction("total", i.sort(), i.sort())
    fpria.RecAddDefinition(total, i, fpria.If(i <= 0, 0, i + total(i - 1)))
    solver.set(timeout=2000)
    assert solver.check(total(2) == 3) == sat
    assert "total" not in str(value := solver.model().eval(total(4) + j))
    assert Solver().check(value != 10 + j) == fpria.unsat
    assert solver.model().eval(fpria.If(j > 0, root, 1)).arg(1).eq(root)


def test_a_pickle_carries_recursive_definitions():
    program = (
        "import fpria, pickle, sys; print(fpria.Solver().check(pickle.load(sys.stdin.buffer)))"
    )
    data = pickle.dumps(successor()(1) == 3)
    answer = subprocess.check_output([sys.executable, "-c", program], input=data, timeout=60)
    assert answer.strip() == b"unsat"


def test_a_script_has_the_definitions_of_its_objectives():
    i, best = fpria.Int("i"), fpria.Optimize()
    best.maximize(successor()(i))
    assert "(+ " in best.sexpr() and "(declare-fun next (Int) Int)" in best.sexpr()


def test_any_solver_obeys_a_scripts_objective():
    solver = Solver()
    solver.from_string("(declare-const i Int) (assert (<= 0 i 77)) (maximize i)")
    assert (solver.check(), solver.model()[fpria.Int("i")].as_long()) == (sat, 77)


@pytest.mark.parametrize(
    ("script", "answer"),
    [
        ("(declare-fun f (Int) Int) (declare-fun f (Real) Int) (assert (< (f 1) (f 1.0)))", "sat"),
        ("(declare-fun f (Int) Int) (declare-fun f (Bool) Int) (assert (< (f 1) (f true)))", "sat"),
        (
            "(define-fun-rec f ((x Int)) Int 1) (declare-fun f (Real) Int) (assert (< (f 1) 1))",
            "unsat",
        ),
    ],
)
def test_a_declaration_hides_no_overload(script, answer):
    solver = Solver()
    solver.from_string(script)
    assert str(solver.check()) == answer


def test_an_overload_is_declared_as_itself():
    solver = Solver()
    solver.from_string("(define-fun f () Int 3) (declare-fun f (Int) Int) (assert (= (f f) 1))")
    assert solver.check() == sat
    assert [(it.name(), it.arity()) for it in solver.model()] == [("f", 1)]


def test_a_failed_script_gives_back_what_it_declared_again():
    solver = Solver()
    solver.from_string("(declare-fun f (Bool) Int) (declare-fun f (Int) Int)")
    with pytest.raises(Error, match="lost"):
        solver.from_string("(declare-fun f (Int) Bool) (assert lost)")
    solver.from_string("(assert (< (f 1) (f true)))")
    assert solver.check() == sat


def test_a_scripts_symbols_are_never_merged():
    with pytest.raises(Error, match="one name"):
        fpria.parse_smt2_string("(declare-const b!1 Int) (declare-const |b!1 | Int)")
    outer = fpria.Function("h", fpria.IntSort(), fpria.IntSort())
    script = "(define-fun-rec h ((x Int)) Int 1) (assert (distinct (g 5) (h 5)))"
    assert Solver().check(fpria.parse_smt2_string(script, decls={"g": outer})) == sat


def test_a_script_knows_the_symbols_that_its_solver_has_met():
    (popped, aim, assumed), best = fpria.Ints("popped aim assumed"), fpria.Optimize()
    with best:
        best.add(popped > 0)
    best.check(assumed > 0)
    best.maximize(aim)
    best.from_string("(assert (<= 0 aim popped assumed 4))")
    assert (best.check(), best.model()[popped].as_long()) == (sat, 4)


def test_patterns_may_be_none():
    i = fpria.Int("i")
    assert fpria.ForAll(i, i > 0, patterns=None).eq(fpria.ForAll(i, i > 0))


def test_a_script_with_an_error_leaves_nothing():
    solver = Solver()
    with pytest.raises(Error, match="1:48"):
        solver.from_string("(define-fun k () Int 1) (assert false) (assert unknown)")
    solver.from_string("(define-fun k () Int 2) (assert (= k 2))")
    assert solver.check() == sat


def test_names_stay_apart_in_scripts():
    names = ["x", "and", "and ", "b!0", "l!0", "a b", "é", "", "1", ")", "let", "_"]
    terms = [fpria.Int(it) for it in names]
    solver, other = Solver(), Solver()
    solver.add([it == place for place, it in enumerate(terms)], FP("x", Float32()) == 1)
    other.from_string(solver.to_smt2())
    assert other.check() == sat
    assert [other.model()[it].as_long() for it in terms] == list(range(len(names)))


def test_terms_print_as_smtlib_or_as_python():
    i, j = fpria.Ints("i j")
    term = fpria.And(2 * (i + j) >= 3, i != j)
    assert repr(term) == "(and (>= (* 2 (+ i j)) 3) (distinct i j))"
    fpria.set_option(infix=True)
    try:
        assert repr(term) == "And(2*(i + j) >= 3, i != j)"
    finally:
        fpria.reset_params()


def test_deprecated_attributes_still_work():
    b, best = fpria.BitVec("b", 8), fpria.Optimize()
    with pytest.deprecated_call():
        assert (b.value, fpria.BitVecVal(3, 8).value, fpria.Q(1, 2).value) == (None, 3, 0.5)
        assert ((b + 1).head, (b + 1).arguments[0].head) == ("bvadd", b.decl())
        assert (b.sort().head, b.sort().parts, b.decl().symbol()) == ("BitVec", (8,), "|b|")
        assert [best.maximize(b).place, best.minimize(b).place] == [0, 1]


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


@pytest.mark.parametrize(
    "page", ["README.md", "docs/python.md", "docs/example.md", "docs/loops.md", "docs/testing.md"]
)
def test_the_manual_tells_the_truth(page):
    blocks = re.findall(r"```pycon\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    test = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page, page, 0)
    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert result.attempted and not result.failed


def test_the_docstring_tells_the_truth():
    assert doctest.testmod(fpria)[:2] == (0, 4)


@pytest.mark.parametrize(
    "page", ["README.md", "docs/smtlib.md", "docs/example.md", "docs/loops.md"]
)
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
