"""The better-known names of z3py that fpria does not have. Calling one says so."""

from collections.abc import Callable
from typing import NoReturn

from ._terms import lacking

NAMES = """
    AtLeast AtMost BVAddNoOverflow BVAddNoUnderflow BVMulNoOverflow BVMulNoUnderflow BVSubNoOverflow
    BVSubNoUnderflow Cbrt Context Datatype DeclareSort EnumSort Fixedpoint Goal Lambda Length Map
    OrElse PbEq PbGe PbLe Probe Re RecFunction Repeat SeqSort SetSort Sqrt String StringSort
    StringVal Strings Tactic Then TupleSort With parse_smt2_file parse_smt2_string
    set_option set_param
""".split()


def refusal(name: str) -> Callable[..., NoReturn]:
    def refuse(*arguments: object, **options: object) -> NoReturn:
        raise lacking(name)

    return refuse
