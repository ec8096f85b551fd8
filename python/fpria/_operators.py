"""What z3py calls each operator: the constant for its kind, and its name in Python."""

import re
from typing import NamedTuple


class Operator(NamedTuple):
    constant: str
    kind: int
    text: str
    """Its function or its sign in Python."""


# Each entry has the pool's name, the constant without `Z3_OP_`, its number, and the text.
TABLE = """
    true TRUE 256 True, false FALSE 257 False, = EQ 258 ==, distinct DISTINCT 259 Distinct,
    ite ITE 260 If, and AND 261 And, or OR 262 Or, iff IFF 263 ==, xor XOR 264 Xor, not NOT 265 Not,
    => IMPLIES 266 Implies,

    Int ANUM 512 Int, Real ANUM 512 Real, <= LE 514 <=, >= GE 515 >=, < LT 516 <, > GT 517 >,
    + ADD 518 +, - SUB 519 -, neg UMINUS 520 -, * MUL 521 *, / DIV 522 /, div IDIV 523 /,
    rem REM 524 rem, mod MOD 525 %, to_real TO_REAL 526 ToReal, to_int TO_INT 527 ToInt,
    is_int IS_INT 528 IsInt, ^ POWER 529 **, abs ABS 530 abs,

    store STORE 768 Store, select SELECT 769 Select, const CONST_ARRAY 770 K, map ARRAY_MAP 771 Map,
    union SET_UNION 773 union, intersection SET_INTERSECT 774 intersection,
    setminus SET_DIFFERENCE 775 setminus, complement SET_COMPLEMENT 776 complement,
    subset SET_SUBSET 777 subset, as-array AS_ARRAY 778 as-array,

    bv BNUM 1024 bv, bvneg BNEG 1027 -, bvadd BADD 1028 +, bvsub BSUB 1029 -, bvmul BMUL 1030 *,
    bvsdiv BSDIV 1031 /, bvudiv BUDIV 1032 UDiv, bvsrem BSREM 1033 SRem, bvurem BUREM 1034 URem,
    bvsmod BSMOD 1035 %, bvule ULEQ 1041 ULE, bvsle SLEQ 1042 <=, bvuge UGEQ 1043 UGE,
    bvsge SGEQ 1044 >=, bvult ULT 1045 ULT, bvslt SLT 1046 <, bvugt UGT 1047 UGT, bvsgt SGT 1048 >,
    bvand BAND 1049 &, bvor BOR 1050 |, bvnot BNOT 1051 ~, bvxor BXOR 1052 ^,
    bvnand BNAND 1053 bvnand, bvnor BNOR 1054 bvnor, bvxnor BXNOR 1055 bvxnor,
    concat CONCAT 1056 Concat, sign_extend SIGN_EXT 1057 SignExt, zero_extend ZERO_EXT 1058 ZeroExt,
    extract EXTRACT 1059 Extract, repeat REPEAT 1060 RepeatBitVec, bvredor BREDOR 1061 bvredor,
    bvredand BREDAND 1062 bvredand, bvcomp BCOMP 1063 bvcomp, bvshl BSHL 1064 <<,
    bvlshr BLSHR 1065 LShR, bvashr BASHR 1066 >>, rotate_left ROTATE_LEFT 1067 rotate_left,
    rotate_right ROTATE_RIGHT 1068 rotate_right, ext_rotate_left EXT_ROTATE_LEFT 1069 RotateLeft,
    ext_rotate_right EXT_ROTATE_RIGHT 1070 RotateRight, int2bv INT2BV 1072 Int2BV,
    bv2nat BV2INT 1073 BV2Int, bvsmul_noovfl BSMUL_NO_OVFL 1077 bvsmul_noovfl,
    bvumul_noovfl BUMUL_NO_OVFL 1078 bvumul_noovfl, bvsmul_noudfl BSMUL_NO_UDFL 1079 bvsmul_noudfl,

    construct DT_CONSTRUCTOR 2048 construct, recogniser DT_RECOGNISER 2049 is, is DT_IS 2050 is,
    field DT_ACCESSOR 2051 field, update-field DT_UPDATE_FIELD 2052 update-field,

    at-most PB_AT_MOST 2304 AtMost, at-least PB_AT_LEAST 2305 AtLeast, pble PB_LE 2306 PbLe,
    pbge PB_GE 2307 PbGe, pbeq PB_EQ 2308 PbEq,

    roundNearestTiesToEven FPA_RM_NEAREST_TIES_TO_EVEN 45056 RNE(),
    roundNearestTiesToAway FPA_RM_NEAREST_TIES_TO_AWAY 45057 RNA(),
    roundTowardPositive FPA_RM_TOWARD_POSITIVE 45058 RTP(),
    roundTowardNegative FPA_RM_TOWARD_NEGATIVE 45059 RTN(),
    roundTowardZero FPA_RM_TOWARD_ZERO 45060 RTZ(),
    fp.numeral FPA_NUM 45061 fp.numeral, +oo FPA_PLUS_INF 45062 +oo, -oo FPA_MINUS_INF 45063 -oo,
    NaN FPA_NAN 45064 NaN, +zero FPA_PLUS_ZERO 45065 +0.0, -zero FPA_MINUS_ZERO 45066 -0.0,
    fp.add FPA_ADD 45067 fpAdd, fp.sub FPA_SUB 45068 fpSub, fp.neg FPA_NEG 45069 -,
    fp.mul FPA_MUL 45070 fpMul, fp.div FPA_DIV 45071 fpDiv, fp.rem FPA_REM 45072 %,
    fp.abs FPA_ABS 45073 fpAbs, fp.min FPA_MIN 45074 fpMin, fp.max FPA_MAX 45075 fpMax,
    fp.fma FPA_FMA 45076 fpFMA, fp.sqrt FPA_SQRT 45077 fpSqrt,
    fp.roundToIntegral FPA_ROUND_TO_INTEGRAL 45078 fpRoundToIntegral, fp.eq FPA_EQ 45079 fpEQ,
    fp.lt FPA_LT 45080 <, fp.gt FPA_GT 45081 >, fp.leq FPA_LE 45082 <=, fp.geq FPA_GE 45083 >=,
    fp.isNaN FPA_IS_NAN 45084 fpIsNaN, fp.isInfinite FPA_IS_INF 45085 fpIsInf,
    fp.isZero FPA_IS_ZERO 45086 fpIsZero, fp.isNormal FPA_IS_NORMAL 45087 fpIsNormal,
    fp.isSubnormal FPA_IS_SUBNORMAL 45088 fpIsSubnormal,
    fp.isNegative FPA_IS_NEGATIVE 45089 fpIsNegative,
    fp.isPositive FPA_IS_POSITIVE 45090 fpIsPositive, fp FPA_FP 45091 fpFP,
    to_fp FPA_TO_FP 45092 fpToFP, to_fp_unsigned FPA_TO_FP_UNSIGNED 45093 fpToFPUnsigned,
    fp.to_ubv FPA_TO_UBV 45094 fpToUBV, fp.to_sbv FPA_TO_SBV 45095 fpToSBV,
    fp.to_real FPA_TO_REAL 45096 fpToReal, fp.to_ieee_bv FPA_TO_IEEE_BV 45097 fpToIEEEBV,

    internal INTERNAL 49165 internal, symbol UNINTERPRETED 49167 symbol,
    apply UNINTERPRETED 49167 apply
"""

OPERATORS = {
    name: Operator(f"Z3_OP_{constant}", int(kind), text)
    for name, constant, kind, text in map(str.split, TABLE.split(","))
}

# The elementary functions, which z3py lacks, by the pool's names and by C's.
FUNCTIONS = {
    re.sub("^a(?=sin|cos|tanh?$)", "arc", name): name
    for name in """exp exp2 expm1 log log2 log10 log1p sin cos tan asin acos atan sinh cosh tanh
    asinh acosh atanh erf erfc tgamma lgamma pow atan2 hypot sqrt cbrt""".split()
} | {"real.pi": "pi"}

# Where a declaration's name is not the pool's.
NAMES = {"ite": "if", "neg": "-", "bv2nat": "ubv_to_int", "int2bv": "int_to_bv"}

BINDERS = ("forall", "exists", "lambda")

# On values, these spell a value.
LITERALS = ("value", "construct", "const", "store")

SORT_KINDS = {
    "Declared": ("Z3_UNINTERPRETED_SORT", 0),
    "Bool": ("Z3_BOOL_SORT", 1),
    "Int": ("Z3_INT_SORT", 2),
    "Real": ("Z3_REAL_SORT", 3),
    "BitVec": ("Z3_BV_SORT", 4),
    "Array": ("Z3_ARRAY_SORT", 5),
    "Datatype": ("Z3_DATATYPE_SORT", 6),
    "FloatingPoint": ("Z3_FLOATING_POINT_SORT", 9),
    "RoundingMode": ("Z3_ROUNDING_MODE_SORT", 10),
    "Other": ("Z3_UNKNOWN_SORT", 1000),
}

CONSTANTS = {it.constant: it.kind for it in OPERATORS.values()} | dict(SORT_KINDS.values())
CONSTANTS |= {"Z3_L_FALSE": -1, "Z3_L_UNDEF": 0, "Z3_L_TRUE": 1}
