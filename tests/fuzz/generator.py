"""Random programs that are well formed and that end. They may fail when run.

Every loop counts up to a small bound, and every recursive call spends fuel.
"""

import itertools
import re
from dataclasses import dataclass, field, replace

from .grammar import BLENDING, EXPRESSIONS, HOLE, LIBRARY, LITERALS, RISKY_INTS, STATEMENTS, TYPES, WORDS
from .tree import STATEMENT, Node

ENTRY = "run"
UNMODELLED = re.compile("vector|complex|select|defuzzify")
"""What `reference` cannot follow. Half of the programs go without it."""

ARGUMENTS = {
    "int": [0, 1, 2, 3, 4, -1, -2, 6, 11, -7, 2**40 + 1],
    "number": [0.0, 1.0, -1.0, 0.3, 2.5, -7.25],
    "bool": [True, False],
    "fuzzy": [True, False, 0.0, 0.5, -0.6, 0.9],
    "char": ["a", "q", "世"],
    "string": ["", "a", "ab", "hello"],
    "complex": [1j, 2 - 0.5j],
    "vector": ["ant", "bee", "elk"],
    "list<int>": [[], [2], [1, 2, 3], [5, -1, 0, 8, 3]],
    "list<number>": [[0.5, 2.0], [1.0, -3.5, 0.0]],
    "list<string>": [["x", ""], ["ab", "c", "def"]],
    "list<vector>": [["ant"], ["cat", "bee"]],
}


@dataclass
class Program:
    tree: Node
    rows: list
    """Arguments for `ENTRY`, one list for each call."""
    options: dict


@dataclass
class Function:
    name: str
    params: list
    result: str
    recursive: bool = False
    """Its first parameter is then the fuel."""


@dataclass
class Scope:
    readable: dict = field(default_factory=dict)
    writable: frozenset = frozenset()
    result: str | None = None
    """What a `return` here must give, if one is allowed."""
    in_loop: bool = False
    state: list | None = None
    """The types that a `pass` here must give, if one is allowed."""
    peers: tuple = ()
    """The functions that may be called with less fuel."""

    def declare(self, name, type_, writable=True):
        self.readable = {**self.readable, name: type_}
        self.writable |= {name} if writable else set()

    def variables(self, type_, writable=False):
        return [n for n, t in self.readable.items() if t == type_ and (not writable or n in self.writable)]


def generate(random):
    return Generator(random).program()


def joined(items, separator=", "):
    return Node("", [part for item in items for part in (separator, item)][1:])


def statement(*parts):
    return Node(STATEMENT, [*parts, "\n"])


class Generator:
    def __init__(self, random):
        self.random = random
        self.pick = random.choice
        self.names = (f"v{i}" for i in itertools.count())
        self.functions = []
        self.loops = []
        # Each program leaves some types out, and so goes deeper into the others.
        self.types = ["int", "int", "bool", *(t for t in TYPES if t != "bool" and self.chance(0.4))]
        self.plain = self.chance(0.5)
        self.types = list(filter(self.within_types, self.types))
        self.forms = {t: [f for f in forms if self.within_types(f)] for t, forms in EXPRESSIONS.items()}
        # A row that fails shows nothing else, so most programs go without the likeliest failures.
        if self.chance(0.35):
            self.forms["int"] += filter(self.within_types, RISKY_INTS)

    def chance(self, probability):
        return self.random.random() < probability

    def within_types(self, form):
        if self.plain and UNMODELLED.search(form):
            return False
        return all(hole.lstrip("$") in self.types or hole in WORDS for hole in HOLE.findall(form))

    def some_types(self, least, most):
        return [self.pick(self.types) for _ in range(self.random.randint(least, most))]

    def program(self):
        top, items = Scope(), []
        for type_ in self.some_types(0, 2):
            items.append(statement(f"{type_} ", name := next(self.names), " = ", self.pick(LITERALS[type_]), ";"))
            top.declare(name, type_, writable=False)
        for _ in range(self.pick([0, 1, 1, 2])):
            items.append(self.pick([self.plain_function, self.recursive_functions, self.declared_loop])(top))
        params = ["int", *self.some_types(1, 3)]
        scope, head = self.signature(top, params)
        body = self.statements(scope, self.pick([1, 2, 2, 3]), self.random.randint(1, 3))
        if self.functions or self.loops:
            body.parts += [self.invocation(scope, 0) or "", self.invocation(scope, 0) or ""]
        shown = [Node(scope.readable[name], [name]) for name in scope.readable if name in scope.writable]
        # A truth among ints keeps the result a tuple.
        result = Node("", ["return [", joined([*shown, "true"]), "];\n"])
        items.append(Node("", [f"function tuple {ENTRY}({head}) {{\n", body, result, "}\n"]))
        text = "".join(map(str, items))
        tree = Node("", [*(statement(code) for name, code in LIBRARY.items() if name in text), *items])
        rows = [[self.pick(ARGUMENTS[type_]) for type_ in params] for _ in range(5)]
        options = {"embedding": "random", "dim": self.pick([16, 33])}
        return Program(tree, rows, options | {"binding": self.pick(["angular", "angular", "signs", "hadamard"])})

    def signature(self, outer, types):
        scope, names = replace(outer), [next(self.names) for _ in types]
        for name, type_ in zip(names, types, strict=True):
            scope.declare(name, type_)
        return scope, ", ".join(f"{type_} {name}" for name, type_ in zip(names, types, strict=True))

    def plain_function(self, top):
        function = Function(f"f{next(self.names)}", self.some_types(1, 3), self.pick(self.types))
        scope, head = self.signature(replace(top, result=function.result), function.params)
        body = self.statements(scope, 2, self.random.randint(0, 3))
        result = self.expression(scope, function.result, 2)
        self.functions.append(function)
        return statement(f"function {function.result} {function.name}({head}) {{\n", body, "return ", result, ";\n}")

    def recursive_functions(self, top):
        result, parts = self.pick(self.types), []
        group = [
            Function(f"r{next(self.names)}", self.some_types(1, 2), result, True) for _ in range(self.pick([1, 1, 2]))
        ]
        for function in group:
            scope, head = self.signature(replace(top, result=result), function.params)
            scope.declare("fuel", "int", writable=False)
            parts += [f"function {result} {function.name}(int fuel, {head}) {{\n"]
            parts += ["if (fuel <= 0) { return ", self.expression(scope, result, 1), "; }\n"]
            scope.peers = tuple(group)
            body = self.statements(scope, 1, self.random.randint(0, 2))
            last = self.call(scope, self.pick(group), 1)
            forms = [form for form in self.forms[result] if f"<{result}>" in form]
            if forms and self.chance(0.7):
                last = Node(result, self.fill(scope, self.pick(forms), 1, first={result: last}))
            parts += [body, "return ", last, ";\n}\n"]
        self.functions += group
        return statement(*parts)

    def declared_loop(self, top):
        kind = self.pick(["while_loop", "do_while", "iterative_loop", "foreach_loop"])
        name, state = f"l{next(self.names)}", self.some_types(1, 2)
        scope, head = self.signature(replace(top, state=state), state)
        scope.declare("left", "int", writable=False)
        control = "left > 0"
        if kind == "iterative_loop":
            control = "left"
            scope.declare("iterator", "int", writable=False)
        elif kind == "foreach_loop":
            control = "items"
            scope.declare("element", "int", writable=False)
        body = self.statements(scope, 2, self.random.randint(0, 2))
        last = self.next_state(scope)
        self.loops.append((name, state))
        return statement(f"{kind} {name}({control}, int left, {head}) {{\n", body, last, "\n}")

    def next_state(self, scope):
        values = ["replace" if self.chance(0.1) else self.expression(scope, type_, 2) for type_ in scope.state]
        return Node("", ["pass left - 1, ", joined(values), ";"])

    def expression(self, scope, type_, depth):
        names = scope.variables(type_)
        if type_ == "bool" and not names and self.chance(0.9):
            # A constant condition would leave little to run.
            if depth <= 0:
                return Node(type_, self.fill(scope, "(<int> <order> <int>)", 0))
        elif not self.chance(0.8):
            depth = 0
        if depth > 0:
            callees = [f for f in (*self.functions, *scope.peers) if f.result == type_]
            if callees and self.chance(0.25):
                return self.call(scope, self.pick(callees), depth - 1)
            if self.chance(0.12):
                blends = type_ in BLENDING and "fuzzy" in self.types and self.chance(0.5)
                form = f"(<{'fuzzy' if blends else 'bool'}> ? <{type_}> : <{type_}>)"
                return Node(type_, self.fill(scope, form, depth - 1))
            if self.forms[type_]:
                return Node(type_, self.fill(scope, self.pick(self.forms[type_]), depth - 1))
        return Node(type_, [self.pick(names if names and self.chance(0.8) else LITERALS[type_])])

    def small(self, scope):
        """An int below 5, which may be negative."""
        return Node("", ["(", self.expression(scope, "int", 1), self.pick([" % 5)", " % 3 + 2)"])])

    def call(self, scope, function, depth):
        arguments = [self.expression(scope, type_, depth) for type_ in function.params]
        if function.recursive:
            arguments.insert(0, self.pick(["fuel - 1", "fuel - 2"]) if function in scope.peers else self.small(scope))
        return Node(function.result, [f"{function.name}(", joined(arguments), ")"])

    def fill(self, scope, form, depth, first=None):
        """The parts of a form, with its holes filled. `first` has what to put in the first hole of a type."""
        parts = HOLE.split(form)
        for i, hole in list(enumerate(parts))[1::2]:
            if hole in WORDS:
                parts[i] = self.pick(WORDS[hole])
            elif hole.startswith("$"):
                parts[i] = self.pick(scope.variables(hole[1:], writable=True))
            else:
                parts[i] = (first or {}).pop(hole, None) or self.expression(scope, hole, depth)
        return parts

    def statements(self, scope, depth, count):
        return Node(STATEMENT, [self.any_statement(scope, depth) for _ in range(count)])

    def block(self, scope, depth, before="", **changes):
        inner = replace(scope, **changes)
        body = self.statements(inner, depth - 1, self.pick([1, 1, 2, 3]))
        return Node("", ["{\n", before, body, "}"])

    def any_statement(self, scope, depth):
        kinds = [self.declaration, self.assignment, self.assignment, self.update, self.early_exit, self.invocation]
        if depth > 0:
            kinds += [self.branch, self.branch, self.loop, self.loop, self.blend]
        return self.pick(kinds)(scope, depth) or self.assignment(scope, depth)

    def declaration(self, scope, depth):
        name, type_ = next(self.names), self.pick(self.types)
        value = self.expression(scope, type_, 3)
        scope.declare(name, type_)
        return statement(self.pick([f"{type_} {name} = ", f"var {name} : {type_} = "]), value, ";")

    def assignment(self, scope, depth):
        if not scope.writable:
            return self.declaration(scope, depth)
        name = self.pick(sorted(scope.writable))
        return statement(f"{name} = ", self.expression(scope, scope.readable[name], self.pick([1, 2, 3])), ";")

    def update(self, scope, depth):
        form = self.pick(STATEMENTS)
        targets = [hole[1:] for hole in HOLE.findall(form) if hole.startswith("$")]
        if self.within_types(form) and all(scope.variables(type_, writable=True) for type_ in targets):
            return statement(*self.fill(scope, form.replace("@", next(self.names)), 1))

    def invocation(self, scope, depth):
        """A call of a function or a declared loop, kept in new variables."""
        if self.loops and self.chance(0.6):
            loop, state = self.pick(self.loops)
            values = [self.small(scope), *(self.expression(scope, type_, 1) for type_ in state)]
            items, names = self.expression(scope, "list<int>", 1), [next(self.names) for _ in values]
            pairs = list(zip(names, ["int", *state], strict=True))
            for name, type_ in pairs:
                scope.declare(name, type_)
            if self.chance(0.5):
                return statement(f"({', '.join(names)}) = loop {loop}(", joined([items, *values]), ");")
            slots = [Node("", [f"slot {t} {n} = ", value, "; "]) for (n, t), value in zip(pairs, values, strict=True)]
            return statement(*slots, f"loop {loop}(", joined([items, *names]), ");")
        if callees := [*self.functions, *scope.peers]:
            function, name = self.pick(callees), next(self.names)
            value = self.call(scope, function, 1)
            scope.declare(name, function.result)
            return statement(f"{function.result} {name} = ", value, ";")

    def condition(self, scope):
        """A condition for a choice that never blends."""
        return self.expression(scope, "fuzzy" if "fuzzy" in self.types and self.chance(0.3) else "bool", 2)

    def early_exit(self, scope, depth):
        if scope.in_loop and self.chance(0.7):
            return statement("if (", self.condition(scope), f") {{ {self.pick(['break', 'continue'])}; }}")
        if scope.state:
            return statement("if (", self.condition(scope), ") { ", self.next_state(scope), " }")
        if scope.result:
            test = self.condition(scope) if scope.result in BLENDING else self.expression(scope, "bool", 2)
            return statement("if (", test, ") { return ", self.expression(scope, scope.result, 2), "; }")

    def branch(self, scope, depth):
        parts = ["if (", self.expression(scope, "bool", 2), ") ", self.block(scope, depth)]
        if self.chance(0.2):
            parts += [" else if (", self.expression(scope, "bool", 2), ") ", self.block(scope, depth)]
        if self.chance(0.5):
            parts.append(Node(STATEMENT, [" else ", self.block(scope, depth)]))
        return statement(*parts)

    def blend(self, scope, depth):
        if "fuzzy" in self.types:
            writable = frozenset(name for name in scope.writable if scope.readable[name] in BLENDING)
            arms = [self.block(scope, depth, writable=writable, result=None, in_loop=False, state=None) for _ in "ab"]
            otherwise = Node(STATEMENT, [" else ", arms[1]] if self.chance(0.6) else [])
            return statement("if (", self.expression(scope, "fuzzy", 2), ") ", arms[0], otherwise)

    def loop(self, scope, depth):
        i, bound = next(self.names), self.small(scope)
        inner = replace(scope, in_loop=True, state=None)
        kind = self.pick(["for", "for", "while", "do", "loop", "foreach"])
        if kind == "foreach":
            type_ = self.pick(["list<int>", *(t for t in self.types if t.startswith("list"))])
            inner.declare(i, type_[5:-1], writable=False)
            items = self.expression(scope, type_, 1)
            return statement(f"foreach ({type_[5:-1]} {i} in ", items, ") ", self.block(inner, depth))
        inner.declare(i, "int", writable=False)
        if kind == "loop":
            return statement("loop (", bound, f" as {i}) ", self.block(inner, depth))
        test = Node("", [f"{i} < ", bound])
        if self.chance(0.3):
            test.parts.append(Node(STATEMENT, [" && ", self.condition(inner)]))
        if kind == "for":
            return statement(f"for (int {i} = 0; ", test, f"; {i}++) ", self.block(inner, depth))
        body = self.block(inner, depth, before=f"{i}++;\n")
        if kind == "while":
            return statement(f"int {i} = 0;\nwhile (", test, ") ", body)
        return statement(f"int {i} = 0;\ndo ", body, " while (", test, ");")
