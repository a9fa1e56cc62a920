"""The base classes of our ops and types. They mean what xdsl's do, and are quicker to test, compare and read."""

from __future__ import annotations

from abc import ABCMeta
from collections.abc import Iterable, Sequence
from types import ModuleType
from typing import Any, Self, TypeVar

from xdsl.dialect_interfaces import DialectInterface
from xdsl.ir import Attribute, Dialect, Operation, ParametrizedAttribute, TypeAttribute
from xdsl.irdl import IRDLOperation, VarIRConstruct, irdl_attr_definition
from xdsl.irdl.operations import BeforeVariadicSingleAccessor, PropertyAccessor

from sutra.dialects.links import operands_of
from sutra.dialects.literals import LiteralConstraint, respelled

_Class = TypeVar("_Class")
_Type = TypeVar("_Type", bound="UniqueType")


class _PlainClass(ABCMeta):
    """xdsl's classes are abstract ones, for which `isinstance` is several times slower. Passes do little else."""

    __instancecheck__ = type.__instancecheck__
    __subclasscheck__ = type.__subclasscheck__


class _OpClass(_PlainClass):
    def __setattr__(cls, name: str, value: Any) -> None:
        """Where `irdl_op_definition` names an operand, a result or a property, read it in one call."""
        if type(value) is BeforeVariadicSingleAccessor:
            index, item = value.idx, tuple.__getitem__
            if value.construct is VarIRConstruct.OPERAND:
                value = property(lambda op: item(operands_of(op), index))
            elif value.construct is VarIRConstruct.RESULT:
                value = property(lambda op: op.results[index])
        elif type(value) is PropertyAccessor:
            value = _property_accessor(value, getattr(getattr(cls, name), "param", None))
        super().__setattr__(name, value)


def _property_accessor(accessor: PropertyAccessor, constraint: object) -> property:
    key = accessor.property_name
    if not isinstance(constraint, LiteralConstraint):
        return property(lambda op: op.properties[key], accessor.__set__)
    view = constraint.view
    return property(lambda op: view(op.properties[key]), lambda op, value: accessor.__set__(op, respelled(value)))


class Op(IRDLOperation, metaclass=_OpClass):
    """An op of one of our dialects."""

    # As in xdsl, but without a call into Python.
    __eq__ = object.__eq__
    __hash__ = object.__hash__

    def __post_init__(self) -> None:
        """No property has a default for xdsl to look for."""


_TYPES: dict[tuple[Any, ...], Any] = {}


class _TypeClass(_PlainClass):
    def __call__(cls, *parameters: Attribute) -> Any:
        key = (cls, *parameters)
        return _TYPES.get(key) or _TYPES.setdefault(key, super().__call__(*parameters))


class UniqueType(ParametrizedAttribute, TypeAttribute, metaclass=_TypeClass):
    """As in MLIR, each type is made and verified once, so equal types are one object."""

    @classmethod
    def new(cls, params: Sequence[Attribute]) -> Self:
        return cls(*params)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self.parameters


def type_definition(cls: type[_Type]) -> type[_Type]:
    """`irdl_attr_definition`, for a type that is compared by identity."""
    cls = irdl_attr_definition(cls)
    cls.__eq__, cls.__hash__ = object.__eq__, object.__hash__  # type: ignore[method-assign]
    return cls


def defined_in(modules: Iterable[ModuleType], base: type[_Class]) -> list[type[_Class]]:
    """The public subclasses of `base` that `modules` define, in the order of their source."""
    return [
        member
        for module in modules
        for name, member in vars(module).items()
        if isinstance(member, type)
        and issubclass(member, base)
        and member.__module__ == module.__name__
        and not name.startswith("_")
    ]


def dialect_of(name: str, modules: Sequence[ModuleType], *interfaces: DialectInterface) -> Dialect:
    """The dialect of all the ops and types that `modules` define. A class with no `name` is only a base of others."""
    ops: list[type[Operation]] = [kind for kind in defined_in(modules, Op) if "name" in vars(kind)]
    types: list[type[Attribute]] = [kind for kind in defined_in(modules, UniqueType) if "name" in vars(kind)]
    return Dialect(name, ops, types, list(interfaces))
