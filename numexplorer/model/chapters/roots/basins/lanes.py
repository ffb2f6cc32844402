"""A numba type for many doubles side by side, which the processor's vector units work on at once.

Left to vectorise loops by itself, numba keeps every value in memory, runs more slowly and takes
several times as long to compile. LLVM splits these vectors to fit whatever processor it finds.
"""

import operator
from collections.abc import Callable
from functools import reduce
from typing import Any

from llvmlite import binding, ir
from numba import types
from numba.core import cgutils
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


class _Vector(types.Type):
    def __init__(self, name: str, llvm: Any) -> None:
        super().__init__(name)
        self.llvm = llvm


LANES, MASK = _Vector("Lanes", _DOUBLES), _Vector("Mask", _FLAGS)
register_model(_Vector)(lambda manager, kind: models.PrimitiveModel(manager, kind, kind.llvm))


def _pick(builder: Any, vector: Any, indices: list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, ir.VectorType(ir.IntType(32), len(indices))(indices))


def _spread(builder: Any, value: Any) -> Any:
    if isinstance(value.type, ir.VectorType):
        return value
    return _pick(builder, builder.insert_element(_DOUBLES(None), value, ir.IntType(32)(0)), [0] * WIDTH)


def _define(function: Any, operand: Any, result: Any, emit: Callable[..., Any]) -> None:
    """Teach numba an operator on vectors. A plain double on either side is spread over the lanes."""

    @type_callable(function)
    def _(context: Any) -> Any:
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


def _primitive(signature: Any, emit: Callable[..., Any]) -> Any:
    return signature, lambda context, builder, _, values: emit(builder, *values)


def _address(context: Any, builder: Any, kind: Any, array: Any, indices: list[Any], vector: Any) -> Any:
    item = cgutils.get_item_pointer(context, builder, kind, context.make_array(kind)(context, builder, array), indices)
    return builder.bitcast(item, vector.as_pointer())


@intrinsic
def every(_: Any, value: Any) -> Any:
    """The same double in every lane."""
    return _primitive(LANES(types.float64), _spread)


@intrinsic
def where(_: Any, mask: Any, yes: Any, no: Any) -> Any:
    return _primitive(
        LANES(MASK, yes, no),
        lambda builder, m, a, b: builder.select(m, _spread(builder, a), _spread(builder, b)),
    )


@intrinsic
def anywhere(_: Any, mask: Any) -> Any:
    bits = ir.IntType(WIDTH)
    return _primitive(
        types.boolean(MASK), lambda builder, m: builder.icmp_unsigned("!=", builder.bitcast(m, bits), bits(0))
    )


@intrinsic
def everywhere(_: Any, mask: Any) -> Any:
    bits = ir.IntType(WIDTH)
    return _primitive(
        types.boolean(MASK), lambda builder, m: builder.icmp_unsigned("==", builder.bitcast(m, bits), bits(-1))
    )


@intrinsic
def load(_: Any, array: Any, start: Any) -> Any:
    """array[start : start + WIDTH], unchecked."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, array, values[0], [values[1]], _DOUBLES), align=8)

    return LANES(array, types.intp), emit


@intrinsic
def store_block(_: Any, array: Any, row: Any, column: Any, lanes: Any) -> Any:
    """Write ROWS × COLUMNS whole numbers into an image of 8 or 16 bits, unchecked."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        image, top, left, vector = values
        whole = builder.fptosi(vector, ir.VectorType(ir.IntType(32), WIDTH))
        whole = builder.trunc(whole, ir.VectorType(ir.IntType(array.dtype.bitwidth), WIDTH))
        for i in range(ROWS):
            line = _pick(builder, whole, list(range(i * COLUMNS, (i + 1) * COLUMNS)))
            at = [builder.add(top, top.type(i)), left]
            builder.store(line, _address(context, builder, array, image, at, line.type), align=1)

    return types.void(array, types.intp, types.intp, LANES), emit


@intrinsic
def how_many(_: Any, mask: Any) -> Any:
    def emit(builder: Any, m: Any) -> Any:
        return builder.zext(builder.ctpop(builder.bitcast(m, ir.IntType(WIDTH))), ir.IntType(64))

    return _primitive(types.int64(MASK), emit)


@intrinsic
def total(_: Any, lanes: Any) -> Any:
    def emit(builder: Any, vector: Any) -> Any:
        return reduce(builder.fadd, (builder.extract_element(vector, ir.IntType(32)(k)) for k in range(WIDTH)))

    return _primitive(types.float64(LANES), emit)
