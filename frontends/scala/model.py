"""What a Scala file declares: its classes and objects, their members, and the types that are written down."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property

from sutra.plugin import tree
from sutra.plugin.grammar import Syntax
from sutra.plugin.types import Case


@dataclass(frozen=True)
class Declared:
    """A written type. With no template it is a type parameter, or "=>" or "," for a function or a tuple."""

    name: str
    args: tuple[Declared, ...] = ()
    template: Template | None = None

    @property
    def builtin(self) -> str | None:
        return self.template.name if self.template and self.template.library else None

    def given(self, bound: Mapping[str, Declared]) -> Declared:
        """This type, with type parameters replaced."""
        if self.template is None and self.name in bound:
            return bound[self.name]
        return Declared(self.name, tuple(arg.given(bound) for arg in self.args), self.template)

    def mentions(self) -> Iterator[Template]:
        if self.template:
            yield self.template
        for arg in self.args:
            yield from arg.mentions()


UNKNOWN = Declared("_")
ORDERED = "scala.Ordered"


@dataclass(frozen=True)
class Parameter:
    name: str
    type: Declared = UNKNOWN
    by_name: bool = False
    repeated: bool = False
    default: Syntax | None = None


Lists = tuple[tuple[Parameter, ...], ...]


@dataclass(eq=False, repr=False)
class Method(tree.Function):
    """A `def`. Its `params` are `this`, if it is `bound`, and then those of all its `lists`."""

    lists: Lists = ()
    bound: bool = False
    type_params: tuple[str, ...] = ()
    result: Declared = UNKNOWN


class MemberKind(Enum):
    DEF = auto()
    VAL = auto()
    VAR = auto()
    ABSTRACT = auto()
    BY_NAME = auto()
    """A parameter that is evaluated at each use."""


class TemplateKind(Enum):
    CLASS = auto()
    TRAIT = auto()
    """Also an abstract class."""
    OBJECT = auto()


@dataclass
class Member:
    kind: MemberKind
    functions: list[str] = field(default_factory=list)
    """The overloads of a `def`, or the reader of an object's value."""
    type: Declared = UNKNOWN
    slot: str = ""
    """The field of an instance that holds the value."""
    private: bool = False


@dataclass(eq=False, repr=False)
class Template:
    """A class, a trait or an object. A file is an object with no name."""

    name: str
    kind: TemplateKind
    outer: Template | None = None
    library: bool = False
    syntax: Syntax | None = None
    is_case: bool = False
    tag: int = 0
    type_params: tuple[str, ...] = ()
    parameters: tuple[Parameter, ...] = ()
    parents: list[Template] = field(default_factory=list)
    children: list[Template] = field(default_factory=list)
    members: dict[str, Member] = field(default_factory=dict)
    types: dict[str, Template | Syntax] = field(default_factory=dict)
    objects: dict[str, Template] = field(default_factory=dict)
    constructors: list[str] = field(default_factory=list)
    refusal: str = ""
    """Why it can have no instance."""
    imports: list[tuple[list[str], str]] = field(default_factory=list)
    """Each path, and the name that it is given: "_" for all of its members."""

    @property
    def is_object(self) -> bool:
        return self.kind is TemplateKind.OBJECT

    @property
    def is_class(self) -> bool:
        return self.kind is TemplateKind.CLASS

    @cached_property
    def path(self) -> str:
        return f"{self.outer.path}.{self.name}" if self.outer and self.outer.path else self.name

    @cached_property
    def key(self) -> str:
        """A name that no other template has."""
        return f"{self.path}$" if self.is_object else self.path

    @property
    def case(self) -> Case:
        return Case(self.key, self.tag)

    def qualify(self, member: str) -> str:
        separator = "." if self.is_object else "#"
        return f"{self.path}{separator}{member}" if self.path else member

    @cached_property
    def ancestry(self) -> list[Template]:
        """Scala's linearisation: the order in which a member is looked for."""
        order = [each for parent in reversed(self.parents) for each in parent.ancestry]
        return [self, *reversed(dict.fromkeys(reversed(order)))]

    def find(self, name: str, after: Template | None = None) -> tuple[Template, Member] | None:
        """The concrete member `name`, and who defines it."""
        owners = self.ancestry[self.ancestry.index(after) + 1 :] if after else self.ancestry
        for owner in owners:
            member = owner.members.get(name)
            if member and member.kind is not MemberKind.ABSTRACT:
                return owner, member
        return None

    def own(self, name: str) -> Member | None:
        """A member as the body sees it. A parameter that is not a `val` has a name that only this class knows."""
        return self.members.get(name) or self.members.get(self.qualify(name))

    def is_a(self, builtin: str) -> bool:
        return any(each.library and each.name == builtin for each in self.ancestry)

    @cached_property
    def slots(self) -> dict[str, Declared]:
        """The fields of an instance, the constructor's first. An object's own values are globals instead."""
        members = [member for owner in self.ancestry for member in owner.members.values() if member.slot]
        return {member.slot: member.type for member in members}

    @cached_property
    def concrete(self) -> list[Template]:
        """The classes and objects that a value of this type can be."""
        below = [each for child in self.children for each in child.concrete]
        return list(dict.fromkeys([self, *below] if self.kind is not TemplateKind.TRAIT else below))

    @cached_property
    def family(self) -> list[Template]:
        """All that share an ancestor with this one. Their values can meet, so they are held alike."""
        found = [self]
        for each in found:
            found += [other for other in (*each.parents, *each.children) if other not in found and other.key != ORDERED]
        return sorted(found, key=lambda each: each.tag)

    @cached_property
    def is_recursive(self) -> bool:
        reached = list(self.family)
        for each in reached:
            for inner in (t for declared in each.slots.values() for t in declared.mentions() if not t.library):
                if inner in self.family:
                    return True
                reached += [other for other in inner.family if other not in reached]
        return False

    @cached_property
    def has_identity(self) -> bool:
        """Whether the values of this family are heap objects."""
        classes = [each for each in self.family if not each.is_object]
        changes = any(member.kind is MemberKind.VAR for each in classes for member in each.members.values())
        plain = any(each.is_class and not each.is_case for each in classes)
        return changes or (plain and not self.is_a("Throwable"))

    @property
    def is_record(self) -> bool:
        return self.is_case and self.is_class and len(self.family) == 1 and not self.on_heap

    @property
    def on_heap(self) -> bool:
        return self.has_identity or self.is_recursive
