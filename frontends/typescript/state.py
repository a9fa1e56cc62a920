"""What translating one TypeScript file keeps, and what it shares with the prelude."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TypeVar

from sutra.frontends.typescript.language import TypeScript
from sutra.frontends.typescript.values import Class
from sutra.plugin import SourceFile, tree
from sutra.plugin.grammar import Lazy, RuleTranslator, Syntax
from sutra.plugin.trees import defer_errors

_T = TypeVar("_T")
_SCALARS = ("number", "string", "true", "false", "template_string", "unary_expression")
Rule = Callable[["State", Syntax], tree.Node]
BREAK = "%break"
"""The key, among the locals, of the label that a bare `break` leaves. It is there only inside a `switch`."""


class Kind(StrEnum):
    """What a global is. The last three only have members."""

    FUNCTION = "function"
    GETTER = "getter"
    CONST = "const"
    LET = "let"
    IMPORT = "import"
    CLASS = "class"
    ENUM = "enum"
    NAMESPACE = "namespace"


@dataclass
class Global:
    """A top-level name, or a static member, by its full name."""

    kind: Kind
    name: str
    library: bool = False
    class_: Class | None = None
    members: dict[str, tree.Node] = field(default_factory=dict)
    """An enum's."""


@dataclass
class World:
    """What the program and the prelude share."""

    language: TypeScript = field(default_factory=TypeScript)
    library: Lazy[tree.Function] = field(default_factory=Lazy)
    functions: Lazy[tree.Function] = field(default_factory=Lazy)
    constants: Lazy[tree.Node] = field(default_factory=Lazy)
    prelude: dict[str, Global] = field(default_factory=dict)
    mutable: set[str] = field(default_factory=set)
    exports: list[str] = field(default_factory=list)


class State(RuleTranslator):
    def __init__(
        self, source: SourceFile, grammar: object, rules: Mapping[str, Rule], world: World, is_prelude: bool
    ) -> None:
        super().__init__(source, grammar, rules)
        self.world = world
        self.is_prelude = is_prelude
        self.globals: dict[str, Global] = world.prelude if is_prelude else {}
        self.types: dict[str, Syntax] = {}
        """The declaration of each interface, alias and enum."""
        self.members: dict[str, list[Syntax]] = {}
        """Those of each class."""
        self.methods: dict[str, list[str]] = {}
        """The functions of this file's methods and accessors of each name."""
        self.locals: dict[str, str] = {}
        """Each variable in view, and its name in the tree."""
        self.namespace = ""
        """What the full names of globals start with here."""
        self.owner: Global | None = None
        """The class whose member this is."""

    def as_parsed(self, source: bytes) -> bytes:
        """The grammar would end a namespace's header at a line break."""
        return re.sub(
            rb"(?m)^[ \t]*(export )?namespace [\w.]+\s+\{", lambda found: re.sub(rb"\s", b" ", found[0]), source
        )

    def modifier(self, node: Syntax, *words: str) -> str:
        """The first of these keywords that `node` has, if any."""
        return next((each.type for each in node.children if each.type in words), "")

    @contextmanager
    def scope(self, names: Iterable[str] = ()) -> Iterator[None]:
        outer = self.locals
        self.locals = outer | {name: name for name in names}
        try:
            yield
        finally:
            self.locals = outer

    def later(self, make: Callable[[], _T]) -> Callable[[], _T]:
        """`make`, to be run when its result is first needed, as if from this place in the file."""
        namespace, owner = self.namespace, self.owner

        def run() -> _T:
            self.namespace, self.owner, self.locals = namespace, owner, {}
            return make()

        return run

    def add_function(self, name: str, make: Callable[[], tree.Function], kind: Kind | None = None) -> None:
        """With a `kind`, code can name the function, and the host can call it."""
        table = self.world.library if self.is_prelude else self.world.functions
        table.add(name, self.later(make))
        if kind:
            self.globals[name] = Global(kind, name, self.is_prelude)
            if not self.is_prelude:
                self.world.exports.append(name)

    def add_variable(self, name: str, kind: Kind, value: Syntax | None, make: Callable[[], tree.Node]) -> None:
        self.globals[name] = Global(kind, name)
        self.world.constants.add(name, self.later(lambda: defer_errors(make)))
        if kind is Kind.LET or value is None or value.type not in _SCALARS:
            self.world.mutable.add(name)
