"""Seeded `vsa` programs that recurse in every way, and always end.

Each function takes (fuel, a, x, xs, k). It recurses only while it has fuel, and passes on less.
"""

import itertools
import random

INT, NUMBER, BOOL, LIST = "!vsa.int", "!vsa.number", "!vsa.bool", "!vsa.list<!vsa.int>"
PARAMETERS = [INT, INT, NUMBER, LIST, INT]
ROWS = [(0, 1, 0.5, [1], 2), (1, -3, -1.25, [], 0), (2, 4, 2.0, [5, 6], 1), (3, 7, 0.0, [2], 3), (2, 0, -0.5, [], -1)]


def random_recursion(seed):
    return _Writer(random.Random(seed)).module()


class _Writer:
    def __init__(self, rng):
        self.rng, self.lines, self.ids = rng, [], itertools.count()
        shapes = [[INT], [INT], [NUMBER], [BOOL], [INT, NUMBER], [LIST, INT]]
        common = rng.choice(shapes)
        self.results = [common if rng.random() < 0.7 else rng.choice(shapes) for _ in range(rng.choice([1, 1, 2, 3]))]

    def module(self):
        for index, results in enumerate(self.results):
            self.function(index, results)
        return "\n".join(self.lines)

    def function(self, index, results):
        self.current = index
        names = [self.name() for _ in PARAMETERS]
        self.fuel, self.unchanged, self.calls = names[0], names[-1], self.rng.randint(1, 3)
        private = "private " if self.current and self.rng.random() < 0.5 else ""
        parameters = ", ".join(f"{name}: {type_}" for name, type_ in zip(names, PARAMETERS, strict=True))
        self.lines.append(f"func.func {private}@f{self.current}({parameters}) -> ({', '.join(results)}) {{")
        scope = list(zip(names, PARAMETERS, strict=True))
        self.statements(scope, 0, False)
        empty = self.op(f'compare "le", {self.fuel}, {self.constant(0)}', BOOL)
        values = self.branch(
            empty, results, lambda: self.ending(list(scope), 0, False), lambda: self.ending(list(scope), 2, True)
        )
        self.lines += [f"func.return {', '.join(values)} : {', '.join(results)}", "}"]

    def name(self):
        return f"%v{next(self.ids)}"

    def op(self, text, type_):
        self.lines.append(f"{(name := self.name())} = vsa.{text} : {type_}")
        return name

    def constant(self, value):
        return self.op(f"constant {value}", NUMBER if isinstance(value, float) else INT)

    def pick(self, scope, type_):
        if type_ == BOOL:
            remainder = self.op(f"mod {self.pick(scope, INT)}, {self.constant(self.rng.randint(2, 3))}", INT)
            return self.op(f'compare "{self.rng.choice(["eq", "ne", "gt"])}", {remainder}, {self.constant(0)}', BOOL)
        if type_ == INT and self.rng.random() < 0.15:
            return self.constant(self.rng.randint(0, 3))
        known = [name for name, its_type in scope if its_type == type_]
        return self.rng.choice(known[-2:] if self.rng.random() < 0.6 else known)

    def branch(self, condition, types, *arms):
        names = [self.name() for _ in types]
        self.lines.append(f"{', '.join(names)} = vsa.if {condition} : {', '.join(types)} {{")
        for arm, closing in zip(arms, ("} else {", "}"), strict=True):
            values = arm()
            self.lines += [f"vsa.yield {', '.join(values)}", closing]
        return names

    def call(self, scope, callee):
        self.calls -= 1
        arguments = [
            self.op(f"sub {self.fuel}, {self.constant(1)}", INT),
            *(self.pick(scope, t) for t in PARAMETERS[1:]),
        ]
        if self.rng.random() < 0.8:
            arguments[-1] = self.unchanged
        names = [self.name() for _ in self.results[callee]]
        signature = f"({', '.join(PARAMETERS)}) -> ({', '.join(self.results[callee])})"
        self.lines.append(f"{', '.join(names)} = func.call @f{callee}({', '.join(arguments)}) : {signature}")
        return names

    def ending(self, scope, depth, recurse):
        """The function's results: from a branch, a tail call, a fold, or what is in scope."""
        rng, types = self.rng, self.results[self.current]
        self.statements(scope, depth, recurse and rng.random() < 0.7)
        if depth and rng.random() < 0.4:
            arms = [lambda: self.ending(list(scope), depth - 1, recurse)] * 2
            return self.branch(self.pick(scope, BOOL), types, *arms)
        if not recurse or rng.random() < 0.3:
            return [self.pick(scope, type_) for type_ in types]
        values = self.call(scope, rng.choice([index for index, other in enumerate(self.results) if other == types]))
        kinds = {INT: ["add", "add", "mul", "sub", "max", "bit_xor"], BOOL: ["and", "or", "xor"], NUMBER: ["add"]}
        while types[0] in kinds and rng.random() < 0.5:
            operands = rng.sample([values[0], self.pick(scope, types[0])], 2)
            values[0] = self.op(f"{rng.choice(kinds[types[0]])} {', '.join(operands)}", types[0])
        return values

    def statements(self, scope, depth, recurse):
        kinds = ["int", "number", "root", "list", "item", "fail"] + ["if", "if", "while"] * bool(depth)
        for _ in range(self.rng.randint(0, 4)):
            kind = self.rng.choice(kinds + ["call"] * 5 * (recurse and self.calls > 0))
            scope += getattr(self, f"_{kind}")(scope, depth - 1, recurse)

    def _int(self, scope, *_):
        kind = self.rng.choice(["add", "sub", "mul"])
        return [(self.op(f"{kind} {self.pick(scope, INT)}, {self.pick(scope, INT)}", INT), INT)]

    def _number(self, scope, *_):
        value = self.op(
            f"{self.rng.choice(['add', 'mul'])} {self.pick(scope, NUMBER)}, {self.pick(scope, NUMBER)}", NUMBER
        )
        return [(self.op(f'math "sin", {value}', NUMBER), NUMBER)]

    def _root(self, scope, *_):
        x = self.pick(scope, NUMBER)
        safe = self.op(f'compare "gt", {x}, {self.constant(0.03125)}', BOOL)
        (value,) = self.branch(safe, [NUMBER], lambda: [self.op(f'math "sqrt", {x}', NUMBER)], lambda: [x])
        return [(value, NUMBER)]

    def _list(self, scope, *_):
        item = self.op(f"make_list {self.pick(scope, INT)}", LIST)
        return [(self.op(f"concat {self.pick(scope, LIST)}, {item}", LIST), LIST)]

    def _item(self, scope, *_):
        return [(self.op(f"length {self.pick(scope, LIST)}", INT), INT)]

    def _fail(self, scope, *_):
        condition = self.op(f'compare "eq", {self.pick(scope, INT)}, {self.constant(self.rng.randint(4, 9))}', BOOL)
        self.lines.append(f'vsa.fail "check {next(self.ids)}", {condition}')
        return []

    def _call(self, scope, *_):
        callee = self.rng.randrange(len(self.results))
        return list(zip(self.call(scope, callee), self.results[callee], strict=True))

    def _values(self, scope, types, depth, recurse):
        self.statements(scope, depth, recurse)
        return [self.pick(scope, type_) for type_ in types]

    def _if(self, scope, depth, recurse):
        types = self.rng.sample([INT, NUMBER, LIST], 2)
        arms = [lambda: self._values(list(scope), types, depth, recurse)] * 2
        return list(zip(self.branch(self.pick(scope, BOOL), types, *arms), types, strict=True))

    def _while(self, scope, depth, recurse):
        types = [INT, *self.rng.sample([INT, NUMBER, LIST], 2)]
        count = self.op(f"mod {self.pick(scope, INT)}, {self.constant(3)}", INT)
        initial = [count, *(self.pick(scope, type_) for type_ in types[1:])]
        results, tested, state = ([self.name() for _ in types] for _ in range(3))
        self.lines.append(f"{', '.join(results)} = vsa.while ({', '.join(initial)}) test ({', '.join(tested)}) {{")
        more = self.op(f'compare "gt", {tested[0]}, {self.constant(0)}', BOOL)
        self.lines += [f"vsa.yield {more}", f"}} do ({', '.join(state)}) {{"]
        values = self._values(scope + list(zip(state, types, strict=True)), types[1:], depth, recurse)
        left = self.op(f"sub {state[0]}, {self.constant(1)}", INT)
        self.lines += [f"vsa.yield {', '.join([left, *values])}", "}"]
        return list(zip(results, types, strict=True))
