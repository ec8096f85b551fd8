"""An SMT solver for IEEE 754 floats, with z3py's interface and bounds on round-off errors.

>>> from fpria import *
>>> x = FP("x", Float32())
>>> prove(Implies(And(1 <= x, x <= 2), x * x <= 4))
proved
>>> bound(x * x, {x: (1, 2)}).upper
1.192093e-07
"""

from . import _bit_vectors, _bound, _core, _floats, _lacking, _rewrite, _solver
from ._bit_vectors import *
from ._bound import *
from ._core import *
from ._floats import *
from ._model import ModelRef
from ._native import Error
from ._rewrite import *
from ._solver import *
from ._terms import ExprRef, FuncDeclRef, SortRef

Z3Exception = Error

__all__ = ["Error", "ExprRef", "FuncDeclRef", "ModelRef", "SortRef", "Z3Exception"]
__all__ += _bit_vectors.__all__
__all__ += _bound.__all__
__all__ += _core.__all__
__all__ += _floats.__all__
__all__ += _rewrite.__all__
__all__ += _solver.__all__

globals().update({name: _lacking.refusal(name) for name in _lacking.NAMES})
globals()["__all__"].extend(_lacking.NAMES)
