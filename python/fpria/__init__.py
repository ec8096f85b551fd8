"""An SMT solver for IEEE 754 floats, with z3py's interface and bounds on round-off errors.

>>> from fpria import *
>>> x = FP("x", Float32())
>>> prove(Implies(And(1 <= x, x <= 2), x * x <= 4))
proved
>>> bound(x * x, {x: (1, 2)}).upper
1.192093e-07
"""

import copy
import io
import math
import os
import sys
from fractions import Fraction

from . import (
    _answers,
    _arrays,
    _bit_operations,
    _bit_vectors,
    _bound,
    _datatypes,
    _deprecated,
    _elementary,
    _float_operations,
    _float_terms,
    _floats,
    _inspect,
    _lacking,
    _logic,
    _loops,
    _model,
    _numbers,
    _operators,
    _optimize,
    _options,
    _pickling,
    _quantifiers,
    _recursion,
    _rewrite,
    _scalars,
    _scripts,
    _shortcuts,
    _solver,
    _symbols,
    _tactics,
    _terms,
    z3util,
)
from ._answers import *
from ._arrays import *
from ._bit_operations import *
from ._bit_vectors import *
from ._bound import *
from ._datatypes import *
from ._elementary import *
from ._float_operations import *
from ._float_terms import *
from ._floats import *
from ._inspect import *
from ._logic import *
from ._loops import *
from ._model import *
from ._native import Error
from ._numbers import *
from ._optimize import *
from ._options import *
from ._quantifiers import *
from ._recursion import *
from ._rewrite import *
from ._scalars import *
from ._scripts import *
from ._shortcuts import *
from ._solver import *
from ._symbols import *
from ._tactics import *
from ._terms import *

Z3Exception = Error

# Programs for z3py count on its star import for parts of the standard library.
__all__ = ["Error", "Fraction", "Z3Exception", "copy", "io", "math", "os", "sys", "z3", "z3util"]
__all__ += _answers.__all__
__all__ += _arrays.__all__
__all__ += _bit_operations.__all__
__all__ += _bit_vectors.__all__
__all__ += _bound.__all__
__all__ += _datatypes.__all__
__all__ += _elementary.__all__
__all__ += _float_operations.__all__
__all__ += _float_terms.__all__
__all__ += _floats.__all__
__all__ += _inspect.__all__
__all__ += _logic.__all__
__all__ += _loops.__all__
__all__ += _model.__all__
__all__ += _numbers.__all__
__all__ += _optimize.__all__
__all__ += _options.__all__
__all__ += _quantifiers.__all__
__all__ += _recursion.__all__
__all__ += _rewrite.__all__
__all__ += _scalars.__all__
__all__ += _scripts.__all__
__all__ += _shortcuts.__all__
__all__ += _solver.__all__
__all__ += _symbols.__all__
__all__ += _tactics.__all__
__all__ += _terms.__all__

z3 = sys.modules[__name__]

globals().update(_lacking.REFUSALS | _operators.CONSTANTS)
globals()["__all__"].extend([*_lacking.REFUSALS, *_operators.CONSTANTS])
_deprecated.register()
_pickling.register()
