"""Random `vsa` programs in which lists grow, shrink, nest and share their memory.

Any value may be used again after it has been changed, so a wrong update in place shows as a wrong answer.
"""

from xdsl.dialects.builtin import ModuleOp
from xdsl.dialects.func import CallOp, FuncOp, ReturnOp
from xdsl.ir import Block, Region

from sutra.dialects import program, vsa
from sutra.dialects.vsa import BOOL, INT, NUMBER, TEXT, ListType
from sutra.passes.support.building import Builder, blank, block_for

from .generator import ENTRY

FAMILIES = [
    [ListType(INT)],
    [ListType(INT), ListType(ListType(INT))],
    [ListType(INT), ListType(ListType(INT)), ListType(ListType(ListType(INT)))],
    [ListType(BOOL), ListType(ListType(BOOL))],
    [ListType(NUMBER), ListType(ListType(NUMBER))],
    [TEXT, ListType(TEXT), ListType(INT)],
]


def generate(random):
    """A module, and rows of arguments for its entry."""
    return Generator(random).program()


class Generator:
    def __init__(self, random):
        self.random, self.pick = random, random.choice
        self.lists = self.pick(FAMILIES)
        self.functions, self.itself, self.checks = [], None, 0

    def chance(self, probability):
        return self.random.random() < probability

    def some_types(self):
        return [self.pick([INT, *self.lists, *self.lists]) for _ in range(self.random.randint(1, 3))]

    def literal(self, type_):
        if type_ == TEXT:
            return "".join(self.random.choices("ab世", k=self.pick([0, 1, 1, 3])))
        if isinstance(type_, ListType):
            return [self.literal(type_.element) for _ in range(self.pick([0, 1, 2, 5]))]
        return self.chance(0.5) if type_ == BOOL else self.random.randint(-1, 6) * (0.5 if type_ == NUMBER else 1)

    def program(self):
        for number in range(self.pick([0, 1, 1, 2])):
            self.functions.append(self.function(f"f{number}", self.some_types(), recursive=self.chance(0.6)))
        entry = self.function(ENTRY, [*self.some_types(), *self.lists], recursive=False)
        module = ModuleOp([*self.functions, entry])
        program.set_entry(module, ENTRY)
        return module, [[self.literal(type_) for type_ in entry.function_type.inputs] for _ in range(4)]

    def function(self, name, results, recursive):
        types = [INT, *self.some_types()]
        function = FuncOp(name, (types, results), visibility=None if name == ENTRY else "private")
        build, known = Builder(function.body.block, function.location), list(function.args)
        if recursive:
            ending = self.region(build, known, results, 0)
            self.itself = function
            deeper = self.region(build, known, results, 1, recurse=True)
            self.itself = None
            values = build.add(vsa.IfOp(build.compare("le", known[0], 0), ending, deeper)).results
        else:
            values = self.fill(build, known, results, 2, self.random.randint(3, 9))
        build.add(ReturnOp(*values))
        return function

    def region(self, around, known, results, depth, recurse=False):
        build = Builder(Block(), around.location)
        build.add(vsa.YieldOp(*self.fill(build, list(known), results, depth, self.random.randint(0, 4), recurse)))
        return Region(build.block)

    def fill(self, build, known, results, depth, count, recurse=False):
        steps = [self.step] * count + [self.recurse] * (recurse * self.pick([1, 1, 2]))
        for step in self.random.sample(steps, len(steps)):
            known += step(build, known, depth)
        return [self.value(build, known, type_) for type_ in results]

    def value(self, build, known, type_):
        """Mostly the newest, whose old versions are then dead, but sometimes an older one."""
        found = [value for value in known if value.type == type_]
        if not found or self.chance(0.3 if type_ == INT else 0.05):
            return build.constant(self.literal(type_), type_) if self.chance(0.9) else blank(type_, build)
        return found[-1] if self.chance(0.7) else self.pick(found)

    def int_below(self, build, known, bound):
        return build.value(vsa.ModOp(self.value(build, known, INT), bound))

    def condition(self, build, known):
        type_ = TEXT if TEXT in self.lists and self.chance(0.3) else INT
        operands = (self.value(build, known, type_) for _ in range(2))
        return build.value(vsa.CompareOp(self.pick(vsa.CompareOp.PREDICATES), *operands))

    def step(self, build, known, depth):
        kinds = [self.update] * 6 + [self.nested_update, self.nested_update, self.call]
        kinds += [self.branch, self.loop, self.loop] if depth else []
        return list(self.pick(kinds)(build, known, depth))

    def item(self, build, xs, index):
        """Out of range an item is unspecified, so there it is blank."""
        arms = [Builder(Block(), build.location) for _ in range(2)]
        arms[0].add(vsa.YieldOp(arms[0].value(vsa.GetOp(xs, index))))
        arms[1].add(vsa.YieldOp(blank(vsa.element_of(xs.type), arms[1])))
        filled = build.compare("gt", build.value(vsa.LengthOp(xs)), 0)
        return build.value(vsa.IfOp(filled, *(Region(arm.block) for arm in arms)))

    def update(self, build, known, depth):
        type_ = self.pick(self.lists)
        xs, item_type = self.value(build, known, type_), vsa.element_of(type_)
        length = build.value(vsa.LengthOp(xs))

        def made(op):
            return (
                build.value(op)
                if op.result.type == type_
                else build.value(vsa.ConvertOp(build.value(op), result=type_))
            )

        def item():
            value = self.value(build, known, item_type)
            return self.int_below(build, [value], build.constant(128)) if type_ == TEXT else value

        def index():
            return self.int_below(build, known, length)

        def check():
            self.checks += 1
            build.add(vsa.FailOp(f"check {self.checks}", build.compare("eq", length, self.random.randint(3, 12))))
            return length

        def shorter():
            return build.value(vsa.SubOp(length, build.constant(1)))

        forms = [
            lambda: made(vsa.ConcatOp(xs, made(vsa.ListOp(item())))),
            lambda: made(vsa.ConcatOp(xs, made(vsa.ListOp(item(), item())))),
            lambda: made(vsa.ConcatOp(made(vsa.ListOp(item())), xs)),
            lambda: made(vsa.ConcatOp(xs, self.value(build, known, type_))),
            lambda: made(vsa.ConcatOp(self.value(build, known, type_), xs)),
            lambda: made(vsa.SliceOp(xs, build.constant(1), length)),
            lambda: made(vsa.SliceOp(xs, build.constant(0), shorter())),
            lambda: made(vsa.SliceOp(xs, self.value(build, known, INT), self.value(build, known, INT))),
            lambda: made(vsa.SetOp(xs, index(), item())),
            lambda: made(vsa.SetOp(xs, self.value(build, known, INT), item())),
            lambda: made(vsa.ReverseOp(xs)),
            lambda: made(vsa.FillOp(self.value(build, known, self.pick(self.lists)), item())),
            lambda: made(vsa.RepeatOp(self.random.randint(0, 4), item())),
            lambda: made(vsa.ChooseOp(self.condition(build, known), xs, self.value(build, known, type_))),
            lambda: self.item(build, xs, index()),
            lambda: self.item(build, xs, index()),
            lambda: build.value(vsa.AddOp(length, self.value(build, known, INT))),
            lambda: build.value(vsa.DigitsOp(self.value(build, known, INT))),
            check,
        ]
        return [self.pick(forms)()]

    def nested_update(self, build, known, depth):
        """Gets a row, changes it and puts it back."""
        if not (tables := [type_ for type_ in self.lists if vsa.element_of(type_) in self.lists]):
            return self.update(build, known, depth)
        type_ = self.pick(tables)
        filler = build.value(vsa.ListOp(self.value(build, known, type_.element)))
        table = build.value(vsa.ConcatOp(self.value(build, known, type_), filler))
        index = self.int_below(build, known, build.value(vsa.LengthOp(table)))
        inner = [*known, table, build.value(vsa.GetOp(table, index))]
        (row,) = self.fill(build, inner, [type_.element], depth and depth - 1, self.random.randint(1, 2))
        return [build.value(vsa.SetOp(table, index, row))]

    def invoke(self, build, known, function, fuel):
        arguments = [fuel, *(self.value(build, known, type_) for type_ in function.function_type.inputs.data[1:])]
        return build.add(CallOp(function.sym_name.data, arguments, function.function_type.outputs.data)).results

    def call(self, build, known, depth):
        if not self.functions:
            return []
        return self.invoke(build, known, self.pick(self.functions), self.int_below(build, known, build.constant(4)))

    def recurse(self, build, known, depth):
        return self.invoke(build, known, self.itself, build.value(vsa.SubOp(self.itself.args[0], build.constant(1))))

    def branch(self, build, known, depth):
        results = self.some_types()
        arms = [self.region(build, known, results, depth - 1) for _ in range(2)]
        return build.add(vsa.IfOp(self.condition(build, known), *arms)).results

    def loop(self, build, known, depth):
        types, ticks = self.some_types(), self.int_below(build, known, build.constant(self.pick([3, 7, 12])))
        initial = [build.constant(0), *(self.value(build, known, type_) for type_ in types)]
        test, body = (Builder(block_for(initial), build.location) for _ in range(2))
        test.add(vsa.YieldOp(test.value(vsa.CompareOp("lt", test.block.args[0], ticks))))
        following = self.fill(body, [*known, *body.block.args], types, depth - 1, self.random.randint(1, 5))
        body.add(vsa.YieldOp(body.value(vsa.AddOp(body.block.args[0], body.constant(1))), *following))
        return build.add(vsa.WhileOp(initial, Region(test.block), Region(body.block))).results
