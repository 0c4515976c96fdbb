"""Three processor instructions that numba does not offer. Each has its meaning in plain Python."""

from collections.abc import Callable
from typing import Any

from epimotif.kernels.jit import INLINED, tell_numba

FITS_IN_CACHE = 200_000  # nodes; in a larger network, fetching further ahead pays


def _compiled_as(signature: Callable[..., Any], emit: Callable[..., Any]) -> Any:
    """`signature` gets numba's types and those of the arguments. `emit` writes the LLVM code."""

    def register(plain: Callable[..., Any], extending: Any) -> None:
        from numba import types

        one = extending.intrinsic(lambda _, a: (signature(types, a), emit))
        two = extending.intrinsic(lambda _, a, b: (signature(types, a, b), emit))
        forms = {1: lambda a: one(a), 2: lambda a, b: two(a, b)}
        extending.overload(plain, jit_options=INLINED, strict=False)(lambda *x: forms[len(x)])

    def decorate(plain: Callable[..., Any]) -> Callable[..., Any]:
        tell_numba(lambda extending: register(plain, extending))
        return plain

    return decorate


def _emit_product(_target: Any, builder: Any, _signature: Any, args: Any) -> Any:
    wide = type(args[0].type)(128)
    product = builder.mul(builder.zext(args[0], wide), builder.zext(args[1], wide))
    return builder.trunc(builder.lshr(product, wide(64)), args[0].type)


@_compiled_as(lambda types, *_: types.int64(types.uint64, types.uint64), _emit_product)
def high_product(a: Any, b: Any) -> Any:
    """The upper 64 bits of the product of two unsigned 64-bit integers."""
    return int(a) * int(b) >> 64


@_compiled_as(lambda types, _: types.int64(types.uint64), lambda _, to, __, x: to.ctpop(x[0]))
def count_bits(word: Any) -> Any:
    """The number of bits set in a 64-bit word."""
    return int(word).bit_count()


def _emit_prefetch(target: Any, builder: Any, signature: Any, args: Any) -> Any:
    from llvmlite import ir
    from numba.core import cgutils

    data = target.make_array(signature.args[0])(target, builder, args[0]).data
    address = builder.bitcast(builder.gep(data, [args[1]]), cgutils.voidptr_t)
    flag = ir.IntType(32)
    kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, flag, flag, flag])
    hint = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
    builder.call(hint, [address, flag(0), flag(3), flag(1)])
    return target.get_dummy_value()


@_compiled_as(lambda types, array, _: types.void(array, types.intp), _emit_prefetch)
def prefetch(array: Any, index: Any) -> None:
    """Start fetching an array's element, by its flat index. It never changes a result."""
