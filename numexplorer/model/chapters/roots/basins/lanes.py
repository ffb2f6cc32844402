"""A numba type for many doubles side by side, which the processor's vector units work on at once.

Left to vectorise loops by itself, numba keeps every value in memory, runs more slowly and takes
several times as long to compile. LLVM splits these vectors to fit whatever processor it finds.
"""

import operator
from collections.abc import Callable, Sequence
from functools import reduce

from llvmlite import binding, ir
from llvmlite.ir import IRBuilder, Value
from numba import types
from numba.core import cgutils
from numba.core.base import BaseContext
from numba.core.typing import Context, Signature
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable


def _has_wide_registers() -> bool:
    try:
        return bool(binding.get_host_cpu_features().get("avx512f"))
    except RuntimeError:  # LLVM cannot tell on every system
        return False


# A block of pixels: neighbours finish together, so few steps are wasted. Only AVX-512 has registers for a wide one.
COLUMNS, ROWS = 8 if _has_wide_registers() else 4, 4
WIDTH = COLUMNS * ROWS

_DOUBLES = ir.VectorType(ir.DoubleType(), WIDTH)
_FLAGS = ir.VectorType(ir.IntType(1), WIDTH)
_BITS = ir.IntType(WIDTH)  # the flags as one number

_Intrinsic = tuple[Signature, Callable[..., Value | None]]  # its types, and what emits its code


class _Vector(types.Type):
    def __init__(self, name: str, llvm: ir.VectorType) -> None:
        super().__init__(name)
        self.llvm = llvm


LANES, MASK = _Vector("Lanes", _DOUBLES), _Vector("Mask", _FLAGS)
register_model(_Vector)(lambda manager, kind: models.PrimitiveModel(manager, kind, kind.llvm))


def _pick(builder: IRBuilder, vector: Value, indices: list[int]) -> Value:
    return builder.shuffle_vector(vector, vector, ir.VectorType(ir.IntType(32), len(indices))(indices))


def _spread(builder: IRBuilder, value: Value) -> Value:
    if isinstance(value.type, ir.VectorType):
        return value
    return _pick(builder, builder.insert_element(_DOUBLES(None), value, ir.IntType(32)(0)), [0] * WIDTH)


def _define(function: object, operand: _Vector, result: _Vector, emit: Callable[..., Value]) -> None:
    """Teach numba an operator on vectors. A plain double on either side is spread over the lanes."""

    @type_callable(function)
    def _(context: Context) -> Callable[[types.Type, types.Type], _Vector | None]:
        return lambda a, b: result if operand in (a, b) and {a, b} <= {operand, types.float64} else None

    for pair in ((_Vector, _Vector), (_Vector, types.Float), (types.Float, _Vector)):
        lower_builtin(function, *pair)(
            lambda context, builder, signature, values: emit(builder, *(_spread(builder, v) for v in values))
        )


_FUSE = ("contract",)  # a·b + c may become one instruction
_define(operator.add, LANES, LANES, lambda builder, a, b: builder.fadd(a, b, flags=_FUSE))
_define(operator.sub, LANES, LANES, lambda builder, a, b: builder.fsub(a, b, flags=_FUSE))
_define(operator.mul, LANES, LANES, lambda builder, a, b: builder.fmul(a, b, flags=_FUSE))
_define(operator.truediv, LANES, LANES, lambda builder, a, b: builder.fdiv(a, b))
_define(operator.gt, LANES, MASK, lambda builder, a, b: builder.fcmp_ordered(">", a, b))
_define(operator.and_, MASK, MASK, lambda builder, a, b: builder.and_(a, b))


def _primitive(signature: Signature, emit: Callable[..., Value]) -> _Intrinsic:
    return signature, lambda context, builder, _, values: emit(builder, *values)


def _address(
    context: BaseContext, builder: IRBuilder, kind: types.Array, array: Value, indices: list[Value], vector: ir.Type
) -> Value:
    item = cgutils.get_item_pointer(context, builder, kind, context.make_array(kind)(context, builder, array), indices)
    return builder.bitcast(item, vector.as_pointer())


@intrinsic
def every(_: Context, value: types.Type) -> _Intrinsic:
    """The same double in every lane."""
    return _primitive(LANES(types.float64), _spread)


@intrinsic
def where(_: Context, mask: _Vector, yes: types.Type, no: types.Type) -> _Intrinsic:
    return _primitive(
        LANES(MASK, yes, no), lambda builder, m, a, b: builder.select(m, _spread(builder, a), _spread(builder, b))
    )


@intrinsic
def anywhere(_: Context, mask: _Vector) -> _Intrinsic:
    return _primitive(
        types.boolean(MASK), lambda builder, m: builder.icmp_unsigned("!=", builder.bitcast(m, _BITS), _BITS(0))
    )


@intrinsic
def everywhere(_: Context, mask: _Vector) -> _Intrinsic:
    return _primitive(
        types.boolean(MASK), lambda builder, m: builder.icmp_unsigned("==", builder.bitcast(m, _BITS), _BITS(-1))
    )


@intrinsic
def load(_: Context, array: types.Array, start: types.Type) -> _Intrinsic:
    """array[start : start + WIDTH], unchecked."""

    def emit(context: BaseContext, builder: IRBuilder, signature: Signature, values: Sequence[Value]) -> Value:
        return builder.load(_address(context, builder, array, values[0], [values[1]], _DOUBLES), align=8)

    return LANES(array, types.intp), emit


@intrinsic
def store_block(_: Context, array: types.Array, row: types.Type, column: types.Type, lanes: _Vector) -> _Intrinsic:
    """Write ROWS × COLUMNS whole numbers into an image of 8 or 16 bits, unchecked."""

    def emit(context: BaseContext, builder: IRBuilder, signature: Signature, values: Sequence[Value]) -> None:
        image, top, left, vector = values
        whole = builder.fptosi(vector, ir.VectorType(ir.IntType(32), WIDTH))
        whole = builder.trunc(whole, ir.VectorType(ir.IntType(array.dtype.bitwidth), WIDTH))
        for i in range(ROWS):
            line = _pick(builder, whole, list(range(i * COLUMNS, (i + 1) * COLUMNS)))
            at = [builder.add(top, top.type(i)), left]
            builder.store(line, _address(context, builder, array, image, at, line.type), align=1)

    return types.void(array, types.intp, types.intp, LANES), emit


@intrinsic
def how_many(_: Context, mask: _Vector) -> _Intrinsic:
    def emit(builder: IRBuilder, m: Value) -> Value:
        return builder.zext(builder.ctpop(builder.bitcast(m, _BITS)), ir.IntType(64))

    return _primitive(types.int64(MASK), emit)


@intrinsic
def total(_: Context, lanes: _Vector) -> _Intrinsic:
    def emit(builder: IRBuilder, vector: Value) -> Value:
        return reduce(builder.fadd, (builder.extract_element(vector, ir.IntType(32)(k)) for k in range(WIDTH)))

    return _primitive(types.float64(LANES), emit)
