"""Eight numbers that compiled code works on at once, with the processor's vector instructions.

numba vectorises no loop that looks up a table or calls `pow`, as a fibre's does, so fibres are written in this type.
It has arithmetic and comparisons, with a scalar on either side. LLVM fits it to whatever registers the machine has.
Fibres are stored in blocks of the shape (rows, LANES), so that each row of a block is one load.
"""

import math
import operator
from collections.abc import Callable
from typing import Any, TypeAlias

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

from wallkit._jit import leaf_kernel

LANES = 8
Lanes: TypeAlias = Any
"""Numbers, or the truths that comparing them gives."""

_NUMBERS, _WHOLES = ir.VectorType(ir.DoubleType(), LANES), ir.VectorType(ir.IntType(64), LANES)
_FUSED = ("contract",)
# Its signature, as a type checker sees it, has the context that numba supplies.
_intrinsic: Callable[[Any], Any] = intrinsic


class _LanesType(types.Type):
    def __init__(self, name: str, vector: ir.VectorType) -> None:
        self.vector = vector
        super().__init__(name)


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _LanesType) -> None:
        super().__init__(manager, kind, kind.vector)


_numbers, _truths = _LanesType("Lanes", _NUMBERS), _LanesType("Truths", ir.VectorType(ir.IntType(1), LANES))


def _spread(builder: Any, vector: ir.VectorType, value: Any) -> Any:
    first = builder.insert_element(vector(None), value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))


def _lanewise(result: Any, build: Callable[..., Any]) -> Any:
    """An intrinsic of one to three arguments, in which a scalar stands for every lane."""

    def typed(*kinds: Any) -> Any:
        def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
            lanes = [
                value
                if isinstance(kind, _LanesType)
                else _spread(builder, _NUMBERS, context.cast(builder, value, kind, types.float64))
                for kind, value in zip(kinds, values, strict=True)
            ]
            return build(builder, *lanes)

        return result(*kinds), generate

    arities = (lambda _, a: typed(a)), (lambda _, a, b: typed(a, b)), (lambda _, a, b, c: typed(a, b, c))
    return _intrinsic(arities[build.__code__.co_argcount - 2])


def _llvm(builder: Any, name: str, value: Any) -> Any:
    kind = ir.FunctionType(_NUMBERS, [_NUMBERS])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{LANES}f64"), [value])


def _operator(symbol: Any, result: _LanesType, build: Callable[..., Any], in_place: Any = None) -> None:
    apply = _lanewise(result, build)

    def unary(a: Any) -> Any:
        return (lambda a: apply(a)) if isinstance(a, _LanesType) else None

    def binary(a: Any, b: Any) -> Any:
        ours = isinstance(a, _LanesType) or isinstance(b, _LanesType)
        return (lambda a, b: apply(a, b)) if ours else None

    for each in filter(None, (symbol, in_place)):
        options: Any = {"forceinline": True, "_nrt": False}
        overload(each, jit_options=options, strict=False)(unary if build.__code__.co_argcount == 2 else binary)


_operator(operator.add, _numbers, lambda ll, a, b: ll.fadd(a, b, flags=_FUSED), operator.iadd)
_operator(operator.sub, _numbers, lambda ll, a, b: ll.fsub(a, b, flags=_FUSED), operator.isub)
_operator(operator.mul, _numbers, lambda ll, a, b: ll.fmul(a, b, flags=_FUSED), operator.imul)
_operator(operator.truediv, _numbers, lambda ll, a, b: ll.fdiv(a, b))
_operator(operator.neg, _numbers, lambda ll, a: ll.fneg(a))
_operator(abs, _numbers, lambda ll, a: _llvm(ll, "fabs", a))
_operator(operator.lt, _truths, lambda ll, a, b: ll.fcmp_ordered("<", a, b))
_operator(operator.gt, _truths, lambda ll, a, b: ll.fcmp_ordered(">", a, b))
_operator(operator.and_, _truths, lambda ll, a, b: ll.and_(a, b))
_operator(operator.or_, _truths, lambda ll, a, b: ll.or_(a, b))


def _sum(builder: Any, lanes: Any) -> Any:
    width = LANES // 2
    while width:
        partners = ir.VectorType(ir.IntType(32), LANES)([lane ^ width for lane in range(LANES)])
        lanes, width = builder.fadd(lanes, builder.shuffle_vector(lanes, lanes, partners)), width // 2
    return builder.extract_element(lanes, ir.IntType(32)(0))


def _bits(builder: Any, lanes: Any) -> Any:
    return builder.bitcast(lanes, _WHOLES)


every = _lanewise(_numbers, lambda _, a: a)
where = _lanewise(_numbers, lambda ll, truths, a, b: ll.select(truths, a, b))
lesser = _lanewise(_numbers, lambda ll, a, b: ll.select(ll.fcmp_ordered("<", a, b), a, b))
greater = _lanewise(_numbers, lambda ll, a, b: ll.select(ll.fcmp_ordered(">", a, b), a, b))
floor = _lanewise(_numbers, lambda ll, a: _llvm(ll, "floor", a))
root = _lanewise(_numbers, lambda ll, a: _llvm(ll, "sqrt", a))
total = _lanewise(types.float64, _sum)
some = _lanewise(
    types.boolean, lambda ll, a: ll.icmp_unsigned("!=", ll.bitcast(a, ir.IntType(LANES)), ir.IntType(LANES)(0))
)
# A whole number that is added to this stands in the sum's last bits, with the bias of an exponent.
_BIASED = 2.0**52 + 1023
_exponent_bits = _lanewise(
    _numbers,
    lambda ll, a: ll.bitcast(
        ll.or_(ll.lshr(_bits(ll, a), _WHOLES([52] * LANES)), _bits(ll, _NUMBERS([2.0**52] * LANES))), _NUMBERS
    ),
)
_into_exponent = _lanewise(_numbers, lambda ll, a: ll.bitcast(ll.shl(_bits(ll, a), _WHOLES([52] * LANES)), _NUMBERS))


def _row(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    blocks = context.make_array(signature.args[0])(context, builder, values[0])
    block, row = (context.cast(builder, values[at], signature.args[at], types.intp) for at in (1, 2))
    first = builder.add(builder.mul(block, builder.extract_value(blocks.shape, 1)), row)
    return builder.gep(builder.bitcast(blocks.data, _NUMBERS.as_pointer()), [first])


@_intrinsic
def load(_: Any, blocks: Any, block: Any, row: Any) -> Any:
    """`blocks[block, row]`, of a C-ordered array."""
    return _numbers(blocks, block, row), lambda *given: given[1].load(_row(*given), align=8)


@_intrinsic
def store(_: Any, blocks: Any, block: Any, row: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        builder.store(values[3], _row(context, builder, signature, values), align=8)
        return context.get_dummy_value()

    return types.none(blocks, block, row, _numbers), generate


@_intrinsic
def pick(_: Any, table: Any, places: Any) -> Any:
    """`table.flat[places]`, for whole numbers that the caller keeps within the table."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, values[0]).data
        wholes, picked = builder.fptosi(values[1], ir.VectorType(ir.IntType(32), LANES)), _NUMBERS(None)
        for lane in map(ir.IntType(32), range(LANES)):
            value = builder.load(builder.gep(data, [builder.extract_element(wholes, lane)]))
            picked = builder.insert_element(picked, value, lane)
        return picked

    return _numbers(table, _numbers), generate


@leaf_kernel
def log2(lanes: Lanes) -> Lanes:
    """Of positive numbers, to within 1e-7."""
    whole = _exponent_bits(lanes * math.sqrt(2)) - _BIASED
    power = _into_exponent(whole + _BIASED)
    z = (lanes - power) / (lanes + power)
    square = z * z
    return whole + z * (2 / math.log(2)) * (1 + square * (1 / 3 + square * (1 / 5 + square * (1 / 7))))


@leaf_kernel
def exp2(lanes: Lanes) -> Lanes:
    """To within 2e-7 of itself. Powers beyond ±1000 count as those."""
    lanes = lesser(greater(lanes, -1000), 1000)
    biased = lanes + _BIASED
    x = (lanes - (biased - _BIASED)) * math.log(2)
    square = x * x
    series = 1 + x + square * (1 / 2 + x * (1 / 6) + square * (1 / 24 + x * (1 / 120) + square * (1 / 720)))
    return series * _into_exponent(biased)
