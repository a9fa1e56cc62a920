"""One function for each type at which a definition is used, which is what resolves type classes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from sutra.frontends.haskell import demand, types
from sutra.frontends.haskell.model import Arguments, Binding, Class, Instance, Scope, Site, Term, call
from sutra.frontends.haskell.types import Ground
from sutra.plugin import CompileError, tree, unsupported
from sutra.plugin.unification import ARROW, Variable

_LARGEST_TYPE = 300
NO_IO = "a compiled program returns a value; write 'main :: Int', or choose a function with --entry"


def no_instance(class_: str, subject: Ground) -> CompileError:
    return unsupported(f"the instance '{class_} {types.show(subject, True)}'", None)


def reference(name: str, type_: Ground, site: Site) -> tree.Name:
    """A parameter, or a variable of a pattern."""
    may_do_work = not site.in_library and ARROW in types.held_in(type_)
    return demand.Deferred(name) if may_do_work else tree.Name(name)


def _generate(binding: Binding, type_: Ground, site: Site, name: str) -> tree.Node:
    """A definition at `type_`: a `Function` if and only if that is a function's type."""
    assert binding.define
    body, known = binding.define(), dict(site.known)
    types.match(body.type, type_, known)
    site = replace(site, known=known)
    if not type_.is_function:
        node = body(site)
    elif binding.params and isinstance(function := body(site), tree.Function):
        node = replace(function, name=name)
    else:
        argument = reference(tree.temporary(), type_.parameter, site)
        node = tree.Function(name, [tree.Param(argument.name)], body.code(site, [argument]))
    if not isinstance(node, demand.Bottom):
        node.location = binding.location
    return node


class Group:
    """The definitions of one `let` or `where`, at the types at which they turn out to be used."""

    def __init__(self, site: Site, bindings: Sequence[Binding]) -> None:
        self._site = replace(site, groups={**site.groups, **dict.fromkeys(bindings, self)})
        self._names: dict[Binding, dict[Ground, str]] = {}
        self._definitions: dict[str, tree.Node] = {}
        self._strict = [binding for binding in bindings if binding.is_strict]

    def around(self, body: Callable[[Site], tree.Node]) -> tree.Node:
        forced = [self.use(binding, self._site.ground(binding.type), ()) for binding in self._strict]
        node = body(self._site)
        return self._site.output.demand.arrange(self._definitions, tree.Block([*forced, node]) if forced else node)

    def use(self, binding: Binding, type_: Ground, arguments: Arguments) -> tree.Node:
        names = self._names.setdefault(binding, {})
        if type_ not in names:
            name = names[type_] = f"{binding.name}#{len(names)}'" if names else binding.name
            self._definitions[name] = _generate(binding, type_, self._site, name)
        kind = tree.Name if self._site.in_library else demand.Deferred
        return call(kind(names[type_]), arguments)


class Output:
    """The program's instances, and the functions generated so far. A top-level value is a function of nothing."""

    def __init__(self) -> None:
        self.functions: dict[str, tree.Function] = {}
        self.library: dict[str, tree.Function] = {}
        self.instances: dict[Class, list[Instance]] = {}
        self.prelude: Scope = Scope()
        self.demand = demand.Demand()
        self._keys: dict[tuple[Binding, Ground], str] = {}
        self._classes: dict[str, Class] = {}
        self._open: list[str] = []
        self._recursive: set[str] = set()

    def standard_class(self, name: str) -> Class:
        """One of the library's classes, which a `deriving` may name before it is declared."""
        return self._classes.setdefault(name, Class(name))

    def site(self) -> Site:
        return Site(self, {}, {}, in_library=False)

    def use(self, site: Site, binding: Binding, type_: Ground, arguments: Arguments) -> tree.Node:
        if binding.emit:
            return binding.emit(site, type_, arguments)
        if types.size_of(type_) > _LARGEST_TYPE:
            raise unsupported("a type that grows with every call", None)
        if binding in site.groups:
            return site.groups[binding].use(binding, type_, arguments)
        if binding.alias and (other := binding.alias()).emit:
            return other.emit(site, type_, arguments)
        key = self._function(binding, type_)
        if not type_.is_function:
            return tree.Call(tree.Name(key), [])
        if site.in_library or key in self._recursive:
            return call(tree.Name(key), arguments)
        return self._call_lazily(self.functions if binding.location else self.library, key, type_, arguments)

    def _function(self, binding: Binding, type_: Ground) -> str:
        if (key := self._keys.get((binding, type_))) is not None:
            if key in self._open:
                cycle = self._open[self._open.index(key) :]
                self._recursive.update(cycle)
                self.demand.partial.update(cycle)
            return key
        key = self._keys[binding, type_] = f"{binding.name}#{len(self._keys)}"
        self._open.append(key)
        node = _generate(binding, type_, replace(self.site(), in_library=binding.location is None), binding.name)
        self._open.pop()
        if not isinstance(node, tree.Function):
            body = demand.knot(node) if key in self._recursive else node
            node = tree.Function(binding.name, [], body, location=binding.location)
        if not self.demand.is_total(node):
            self.demand.partial.add(key)
        (self.functions if binding.location else self.library)[key] = node
        return key

    def _call_lazily(self, table: dict[str, tree.Function], key: str, type_: Ground, arguments: Arguments) -> tree.Node:
        """An argument that can fail, and that the function may not need, is passed to a version that takes a thunk."""
        function, passed, lazy = table[key], list(map(demand.eager, arguments)), []
        for position, (param, argument) in enumerate(zip(function.params, arguments, strict=False)):
            head, type_ = type_.parameter.head, type_.result
            if head is ARROW or len(arguments) < len(function.params):
                continue
            if self.demand.demands(function.body, param.name):
                is_faithful = table is self.functions or head is not types.LIST  # GHC's library may skip a list
                if is_faithful and self.demand.demands(function.body, param.name, surely=True):
                    passed[position] = argument
            elif not self.demand.is_total(argument):
                passed[position] = demand.Thunk("", [], argument)
                lazy.append(position)
        if lazy and (key := f"{key}{lazy}") not in table:
            params, body = list(function.params), function.body
            for position in lazy:
                name, params[position] = params[position].name, tree.Param(tree.temporary())
                body = self.demand.bind(name, tree.Call(tree.Name(params[position].name), []), body)
            table[key] = replace(function, params=params, body=body)
            self.demand.partial.add(key)
        return tree.Call(tree.Name(key), passed) if passed else tree.Name(key)

    def method(self, class_: Class, name: str, site: Site, type_: Ground, arguments: Arguments) -> tree.Node:
        known: dict[Variable, Ground] = {}
        types.match(class_.methods[name].type, type_, known)
        subject = known.get(class_.variable, type_)
        instance_type = Ground(types.PLAIN) if self._compares_plainly(class_, subject) else subject
        methods = self._instance(class_, instance_type).methods()
        if (binding := methods.get(name) or class_.defaults.get(name)) is None:
            return demand.Partial(lambda context: context.fail(f"{types.show(subject)} has no method '{name}'"))
        return self.use(site, binding, type_, arguments)

    def _instance(self, class_: Class, subject: Ground) -> Instance:
        found = [each for each in self.instances.get(class_, ()) if types.match(each.type, subject, {})]
        if subject.head is types.IO:
            raise unsupported("I/O", None, NO_IO)
        if len(found) != 1:
            raise no_instance(class_.name, subject)
        return found[0]

    def _compares_plainly(self, class_: Class, subject: Ground) -> bool:
        """Whether `Eq` or `Ord` at `subject` is the core's structural comparison, which needs no calls."""
        if class_ not in (self.prelude["class", "Eq"], self.prelude["class", "Ord"]):
            return False
        heads = types.held_in(subject)
        derived = {types.ground(each.type, {}).head for each in self.instances[class_] if each.derived}
        plain = {types.INT, types.INTEGER, types.CHAR, types.BOOL, types.LIST, *derived}
        return heads == {types.DOUBLE} or all((h in plain or types.is_tuple(h)) and not h.recursive for h in heads)


def let(bindings: Sequence[Binding], body: Term) -> Term:
    return Term(body.type, lambda site, arguments: call(Group(site, bindings).around(body), arguments))
