"""Sets of tasks as rows of 64-bit words."""

from typing import TYPE_CHECKING, Any

from numba import types
from numba.extending import intrinsic

from antline._search.compiling.jit import Ints, inner

if TYPE_CHECKING:

    def lowest(word: int) -> int:
        """The position of the lowest bit of a word that is not 0."""

    def population(word: int) -> int:
        """The number of bits that are set."""

else:

    @intrinsic
    def lowest(_context: Any, _word: Any) -> Any:
        def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
            return builder.cttz(arguments[0], context.get_constant(types.boolean, True))

        return types.int64(types.int64), generate

    @intrinsic
    def population(_context: Any, _word: Any) -> Any:
        def generate(_: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
            return builder.ctpop(arguments[0])

        return types.int64(types.int64), generate


def words_for(count: int) -> int:
    return (count + 63) // 64


@inner
def has(members: Ints, task: int) -> bool:
    return bool((members[task >> 6] >> (task & 63)) & 1)


@inner
def add(members: Ints, task: int) -> None:
    members[task >> 6] |= 1 << (task & 63)


@inner
def remove(members: Ints, task: int) -> None:
    members[task >> 6] &= ~(1 << (task & 63))
