"""The language reference as a walk over the syntax tree, for generated programs without vectors.

The evaluator starts from the frontend's IR, so it cannot see a fault in the frontend. This can. It relies on
the generator's habits: names are unique, and expressions have the types that they are used at.

An int is an int, a number or truth a float, text a str, and an object a dict.
"""

import collections
import contextlib
import itertools
import math
import operator
from fractions import Fraction

import numpy as np

from sutra.frontends.su import syntax


class Fails(Exception):
    """The program ends in a run-time error."""


class Undecided(Exception):
    """The program uses something that is not modelled here."""


class Exit(Exception):
    def __init__(self, statement, value=None):
        self.kind, self.value = type(statement), value


class Char(str):
    pass


class Truth(float):
    """A truth, which `==` compares by its sign alone."""


def wrap(value):
    return (value + 2**63) % 2**64 - 2**63 if isinstance(value, int) else value


def truth(holds):
    return 1.0 if holds else -1.0


def real(function):
    return lambda *values: float(function(*map(np.float64, values)))


def dividing(on_ints, on_numbers):
    def divide(a, b):
        if not (isinstance(a, int) and isinstance(b, int)):
            return real(on_numbers)(a, b)
        if b == 0:
            raise Fails
        return wrap(on_ints(a, b))

    return divide


def keeping_ints(on_ints, on_numbers):
    return lambda *xs: wrap(on_ints(*xs)) if all(isinstance(x, int) for x in xs) else real(on_numbers)(*xs)


def both(a, b):
    if not abs(a) + abs(b) < 1e70:
        raise Undecided
    a, b = Fraction(a), Fraction(b)
    return float((a + b + a * b - a * a - b * b + a * a * b * b) / 2)


def either(a, b):
    return 0 - both(-a, -b)


def blend(condition, a, b):
    if a is b:
        return a
    if isinstance(a, str):
        pairs = itertools.zip_longest(map(ord, a), map(ord, b), fillvalue=0)
        text = "".join(chr(round(blend(condition, x, y))) for x, y in pairs).rstrip("\0")
        if "\0" in text:
            raise Undecided
        return text
    return (1 + condition) / 2 * a + (1 - condition) / 2 * b


def show(value):
    return f"{value:.6f}".rstrip("0").rstrip(".") if isinstance(value, float) else str(value)


COMPARISONS = {"==": "eq", "!=": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge"}
OPERATORS = {
    "+": lambda a, b: wrap(a + b),
    "-": lambda a, b: wrap(a - b),
    "*": lambda a, b: wrap(a * b),
    "/": real(np.divide),
    "^": real(np.power),
    "%": dividing(lambda a, b: abs(a) % abs(b) * (-1 if a < 0 else 1), np.fmod),
    "&&": both,
    "||": either,
    "nand": lambda a, b: -both(a, b),
    "nor": lambda a, b: -either(a, b),
    "xor": lambda a, b: -a * b,
    "xnor": operator.mul,
}
BUILTINS = {
    **{name: real(getattr(np, name)) for name in ("exp", "log", "sqrt", "sin", "cos", "tan", "tanh")},
    **{name: real(getattr(np, name)) for name in ("floor", "ceil", "trunc", "round")},
    "pow": OPERATORS["^"],
    "abs": lambda x: wrap(abs(x)),
    "sign": keeping_ints(lambda x: (x > 0) - (x < 0), np.sign),
    "min": keeping_ints(min, np.minimum),
    "max": keeping_ints(max, np.maximum),
    "clamp": keeping_ints(lambda x, low, high: min(max(x, low), high), np.clip),
    "int_div": dividing(operator.floordiv, np.floor_divide),
    "int_mod": dividing(operator.mod, np.mod),
    "band": operator.and_,
    "bor": operator.or_,
    "bxor": operator.xor,
    "defuzzy": lambda t: Truth(np.sign(t)),
    "make_truth": Truth,
    "make_char": lambda code: Char(chr(code)),
    "int_to_string": str,
    "string_length": len,
    "string_char_at": lambda text, i: ord(text[i]) if 0 <= i < len(text) else 0,
    "array_length": len,
    "array_concat": operator.add,
    "array_map": lambda f, items: [f(item) for item in items],
    "array_filter": lambda p, items: [item for item in items if p(item) > 0],
}


def convert(value, type_):
    name = type_ and type_.name
    if name in ("bool", "fuzzy"):
        return Truth(truth(value) if isinstance(value, bool) else value)
    if name in ("vector", "complex") or (name == "list" and type_.arguments[0].name == "vector"):
        raise Undecided
    return float(value) if name == "number" else value


def compare(symbol, a, b):
    if isinstance(a, Truth) and isinstance(b, Truth):
        return float(np.sign(a) * np.sign(b)) * truth(symbol == "==")
    if isinstance(a, float) or isinstance(b, float):
        a, b = float(a), float(b)
    return truth(getattr(operator, COMPARISONS[symbol])(a, b))


class Reference:
    def __init__(self, items):
        self.declared = {item.name: item for item in items if not isinstance(item, syntax.Statement)}
        self.globals, self.active = {}, []
        self.run(syntax.Block(None, [item for item in items if isinstance(item, syntax.Statement)]), self.globals)

    def call(self, function, arguments, outer=None):
        """The result, and the final variables."""
        names = {**(self.globals if outer is None else outer), "$blends": [], "$loops": 0}
        names |= {p.name: convert(value, p.type) for p, value in zip(function.parameters, arguments, strict=True)}
        self.active.append(function)
        try:
            self.run(function.body, names)
            result = None
        except Exit as exit_:
            result = exit_.value
        finally:
            self.active.pop()
        # After an early return under a fractional condition, the rest was the other branch.
        for condition, early in reversed(names["$blends"]):
            result = blend(condition, early, result)
        return convert(result, function.result), names

    def recurs(self, node):
        """Whether `node` may call the function that it is in."""
        seen, pending = set(), [node]
        while pending:
            names = {n.name for n in syntax.walk(pending.pop()) if isinstance(n, syntax.Name | syntax.LoopCall)}
            new = {self.declared[name] for name in names if name in self.declared} - seen
            seen |= new
            pending += new
        return self.active[-1] in seen

    def condition(self, expression, names):
        if math.isnan(value := self.value(expression, names)):
            raise Undecided
        return min(max(value, -1), 1)

    def holds(self, expression, names):
        """A loop's condition, whose outermost connectives are min, max and negation."""

        def level(node):
            if isinstance(node, syntax.Unary) and node.operator == "!":
                return -level(node.operand)
            if isinstance(node, syntax.Chain) and node.links[0].operator in ("&&", "||"):
                operands = [node.first, *(link.operand for link in node.links)]
                return (min if node.links[0].operator == "&&" else max)(list(map(level, operands)))
            return self.condition(node, names)

        return level(expression) > 0

    def run(self, node, names):
        match node:
            case None:
                pass
            case syntax.Block():
                for statement in node.statements:
                    self.run(statement, names)
            case syntax.Declaration(value=None):
                if node.type.arguments[0].name != "int":
                    raise Undecided
                names[node.name] = collections.defaultdict(int)
            case syntax.Declaration():
                names[node.name] = convert(self.value(node.value, names), node.type)
            case syntax.Assignment():
                value = self.value(node.value, names)
                if node.operator:
                    value = OPERATORS[node.operator](self.value(node.target, names), value)
                self.assign(node.target, value, names)
            case syntax.Evaluate(value=syntax.LoopCall() as call):
                names.update(zip((name.name for name in call.state), self.declared_loop(call, names), strict=True))
            case syntax.Evaluate(value=syntax.Call(callee=syntax.Member() as member) as call):
                this = self.value(member.receiver, names)
                _, after = self.method(member.name, this, [self.value(a, names) for a in call.arguments])
                self.assign(member.receiver, after["this"], names)
            case syntax.Unpack():
                names.update(zip((name.name for name in node.names), self.declared_loop(node.call, names), strict=True))
            case syntax.If():
                self.branch(node, names)
            case syntax.While():
                self.run(node.start, names)
                first = not node.tests_first
                while (first or self.holds(node.condition, names)) and self.tick(node.body, names):
                    first = False
                    self.run(node.step, names)
            case syntax.Foreach() | syntax.Repeat():
                is_list = isinstance(node, syntax.Foreach)
                for item in self.value(node.items, names) if is_list else range(self.value(node.control, names)):
                    names[node.name] = item
                    if not self.tick(node.body, names):
                        break
            case syntax.Pass():
                raise Exit(node, [value and self.value(value, names) for value in node.values])
            case syntax.Return():
                raise Exit(node, self.value(node.value, names))
            case _:
                raise Exit(node)

    def assign(self, target, value, names):
        if isinstance(target, syntax.Name):
            old = names[target.name]
            names[target.name] = type(old)(value) if isinstance(old, float) else value
            return
        changed = self.value(target.receiver, names).copy()
        key = target.name if isinstance(target, syntax.Member) else self.value(target.index, names)
        if isinstance(changed, list) and not 0 <= key < len(changed):
            raise Fails
        changed[key] = value
        self.assign(target.receiver, changed, names)

    def branch(self, node, names):
        condition = self.condition(node.condition, names)
        # The generator puts an exit under a fractional condition only as the whole of the branch.
        last = node.then.statements[-1] if node.then.statements else None
        leaves = isinstance(last, syntax.Break | syntax.Continue | syntax.Pass)
        leaves |= isinstance(last, syntax.Return) and names["$loops"] > 0
        if abs(condition) == 1 or leaves or self.recurs(node.then) or (node.otherwise and self.recurs(node.otherwise)):
            self.run(node.then if condition > 0 else node.otherwise, names)
        elif isinstance(last, syntax.Return):
            if self.recurs(self.active[-1].body):
                raise Undecided
            names["$blends"].append((condition, self.value(last.value, names)))
        else:
            first, second = dict(names), dict(names)
            self.run(node.then, first)
            self.run(node.otherwise, second)
            for name in names:
                self.assign(syntax.Name(None, name), blend(condition, first[name], second[name]), names)

    def tick(self, body, names):
        """Whether the loop goes on."""
        names["$loops"] += 1
        try:
            self.run(body, names)
        except Exit as exit_:
            if exit_.kind not in (syntax.Break, syntax.Continue):
                raise
            return exit_.kind is syntax.Continue
        finally:
            names["$loops"] -= 1
        return True

    def declared_loop(self, call, outer):
        loop = self.declared[call.name]
        items = self.value(call.control, outer) if loop.kind == "foreach_loop" else None
        state = start = [self.value(value, outer) for value in call.state]
        for ticks in itertools.count():
            names = {**self.globals, "$loops": 1, "iterator": ticks + 1}
            names |= {p.name: convert(value, p.type) for p, value in zip(loop.state, state, strict=True)}
            if items is not None:
                goes_on = ticks < len(items)
                names["element"] = goes_on and items[ticks]
            elif loop.kind == "iterative_loop":
                goes_on = ticks < self.value(loop.control, names)
            else:
                goes_on = (loop.kind == "do_while" and ticks == 0) or self.holds(loop.control, names)
            if not goes_on:
                return [names[parameter.name] for parameter in loop.state]
            self.active.append(loop)
            try:
                self.run(loop.body, names)
                state = [names[parameter.name] for parameter in loop.state]
            except Exit as exit_:
                state = [old if new is None else new for old, new in zip(start, exit_.value, strict=True)]
            finally:
                self.active.pop()

    def method(self, name, this, arguments):
        function = next(method for method in self.declared["Pair"].methods if method.name == name)
        return self.call(function, arguments, {"this": this})

    def value(self, node, names):
        def values(nodes):
            return [self.value(item, names) for item in nodes]

        match node:
            case syntax.Constant(kind="int" | "number" | "string" | "char" | "truth"):
                return {"char": Char, "truth": Truth}.get(node.kind, type(node.value))(node.value)
            case syntax.Name() if node.name in names:
                return names[node.name]
            case syntax.Name() if node.name in self.declared:
                return lambda *arguments: self.call(self.declared[node.name], arguments)[0]
            case syntax.Name() | syntax.Member(receiver=syntax.Name(name="Bits")) if node.name in BUILTINS:
                return BUILTINS[node.name]
            case syntax.Arrow():
                return lambda *arguments: self.call(node, arguments, names)[0]
            case syntax.Call(callee=syntax.Member(name="scaled")):
                return self.method("scaled", self.value(node.callee.receiver, names), values(node.arguments))[0]
            case syntax.Call():
                return self.value(node.callee, names)(*values(node.arguments))
            case syntax.New():
                return dict(zip((f.name for f in self.declared["Pair"].fields), values(node.arguments), strict=True))
            case syntax.Member():
                return self.value(node.receiver, names)[node.name]
            case syntax.Index():
                container, key = values([node.receiver, node.index])
                with contextlib.suppress(LookupError):
                    if key >= 0:
                        return container[key]
                raise Fails
            case syntax.ListLiteral():
                return values(node.items)
            case syntax.MapLiteral():
                return dict(zip(values(node.keys), values(node.values), strict=True))
            case syntax.Interpolation():
                return "".join(map(show, values(node.parts)))
            case syntax.Unary():
                operand = self.value(node.operand, names)
                return Truth(-operand) if node.operator == "!" else wrap(-operand)
            case syntax.Cast():
                operand = self.value(node.operand, names)
                if node.type.name != "int":
                    return convert(operand, node.type)
                if operand != operand:
                    raise Undecided
                return ord(operand) if isinstance(operand, str) else int(operand)
            case syntax.Conditional():
                return self.conditional(node, names)
            case syntax.Chain():
                operands = values([node.first, *(link.operand for link in node.links)])
                return self.chain([link.operator for link in node.links], operands)
        raise Undecided

    def conditional(self, node, names):
        condition = self.condition(node.condition, names)
        if abs(condition) == 1 or self.recurs(node.if_true) or self.recurs(node.if_false):
            result = self.value(node.if_true if condition > 0 else node.if_false, names)
        else:
            a, b = self.value(node.if_true, names), self.value(node.if_false, names)
            result = Truth(blend(condition, a, b)) if isinstance(a, Truth) else blend(condition, a, b)
        return float(result) if getattr(node.if_false, "kind", None) == "number" else result

    def chain(self, symbols, operands):
        if symbols[0] in COMPARISONS:
            operands = list(map(compare, symbols, operands, operands[1:]))
            symbols = ["&&"] * (len(operands) - 1)
            operands[0] = Truth(operands[0])
        result = operands[0]
        for symbol, operand in zip(symbols, operands[1:], strict=True):
            if isinstance(result, dict):
                result = self.method(symbol, result, [operand])[0]
            else:
                value = OPERATORS[symbol](result, operand)
                result = Truth(value) if isinstance(result, Truth) else value
        return result
