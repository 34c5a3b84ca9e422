"""Named tuples that kernels pass on by address.

Numba passes a tuple field by field, seven words to an array. With the tuples of the search that
makes calls of hundreds of words, which are slow to run and far slower to compile.
"""

from typing import Any, TypeVar

from llvmlite import ir
from numba import typeof, types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_getattr_generic,
    models,
    register_model,
    typeof_impl,
    unbox,
)

Class = TypeVar("Class", bound=type)


def by_reference(cls: Class) -> Class:
    """For a named tuple that Python makes, and whose fields kernels only read by name."""
    typeof_impl.register(cls)(
        lambda value, _: _Reference(types.NamedTuple([typeof(field) for field in value], cls))
    )
    return cls


class _Reference(types.Type):  # type: ignore[misc]
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"&{target}")

    @property
    def mangling_args(self) -> tuple[str, tuple[()]]:
        return self.target.instance_class.__name__, ()


class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, reference: _Reference) -> None:
        target = manager.lookup(reference.target).get_value_type()
        super().__init__(manager, reference, target.as_pointer())


class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = _Reference

    def generic_resolve(self, reference: _Reference, name: str) -> Any:
        return dict(zip(reference.target.fields, reference.target.types, strict=True)).get(name)


def _unbox(reference: _Reference, value: Any, unboxer: Any) -> Any:
    native = unboxer.unbox(reference.target, value)
    address = cgutils.alloca_once_value(unboxer.builder, native.value)
    return NativeValue(address, native.is_error, native.cleanup)


def _field(_context: Any, builder: Any, reference: _Reference, address: Any, name: str) -> Any:
    # The code that reads these tuples is many loops of a few turns each. Unrolling them doubles
    # the time to compile, and gains nothing.
    builder.function.attributes.add("optsize")
    place = reference.target.fields.index(name)
    return _load(builder, cgutils.gep_inbounds(builder, address, 0, place))


def _load(builder: Any, address: Any) -> Any:
    """Word by word, each marked as constant, so that no store in a loop makes it load again."""
    kind = address.type.pointee
    if not isinstance(kind, ir.Aggregate):
        word = builder.load(address)
        word.set_metadata("invariant.load", builder.module.add_metadata([]))
        return word
    value = kind(ir.Undefined)
    for place in range(len(kind)):
        part = _load(builder, cgutils.gep_inbounds(builder, address, 0, place))
        value = builder.insert_value(value, part, place)
    return value


register_model(_Reference)(_Model)
infer_getattr(_Fields)
unbox(_Reference)(_unbox)
lower_getattr_generic(_Reference)(_field)
