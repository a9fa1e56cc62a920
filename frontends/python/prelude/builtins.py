"""The built-in functions. `core.name(…)` is a primitive of semantics/core.py, and `...` an omitted argument."""


class object:
    pass


class NoneType:
    pass


class function:
    pass


class tensor:
    pass


class type:
    def __new__(value):
        return core.class_of(value)


def _do_nothing(*arguments):
    pass


def isinstance(value, classes, /):
    return core.is_instance(value, classes)


def callable(value, /):
    core.refuse_if(core.is_a(value, "object"), "'callable' of an instance")
    return core.is_a(value, "function") or core.is_a(value, "method") or core.is_a(value, "class")


def len(value, /):
    return core.length(value)


def hash(value, /):
    return core.hash(value)


def repr(value, /):
    return core.repr(value)


def format(value, specification="", /):
    return core.format(value, specification)


def print(*values, sep=" ", end="\n", file=None, flush=False):
    core.print()


# Iterators


class _Iterator:
    def __iter__(self):
        return self


class _Cursor(_Iterator):
    def __init__(self, source):
        self.source = source
        self.index = 0

    def __next__(self):
        if self.index < 0 or not core.more(self.source, self.index):
            self.index = -1
            raise StopIteration
        self.index += 1
        return core.item(self.source, self.index - 1)


class _Generated(_Iterator):
    """`step(item)` for each item, unless it gives `core.no_item()`."""

    def __init__(self, items, step):
        self.items = _Cursor(core.begin(items))
        self.step = step

    def __next__(self):
        while True:
            item = self.items.__next__()
            try:
                result = self.step(item)
            except StopIteration:
                core.fault_if(True, "RuntimeError: a generator, 'map' or 'filter' raised StopIteration")
            if result is not core.no_item():
                return core.as_item(result)


class _Chained(_Iterator):
    def __init__(self, parts):
        self.parts = iter(parts)
        self.part = None

    def __next__(self):
        while True:
            if self.part is not None:
                item = _pull(self.part)
                if item is not core.no_item():
                    return core.as_item(item)
            self.part = iter(self.parts.__next__())


def _generated(items, step):
    return _Generated(items, step)


def _generated_from(items, step):
    return _Chained(_Generated(items, step))


def _pull(iterator):
    try:
        return iterator.__next__()
    except StopIteration:
        return core.no_item()


def _iterator_of(items):
    return items.__iter__() if core.has_method(items, "__iter__") else _Cursor(core.begin(items))


def iter(items, /):
    return core.each(items, _iterator_of)


def next(iterator, default=..., /):
    if default is ...:
        return iterator.__next__()
    item = _pull(iterator)
    return default if item is core.no_item() else core.as_item(item)


def enumerate(iterable, start=0):
    return _Cursor(core.enumerated(iterable, start))


def reversed(items, /):
    return _Cursor(core.reversed(items))


def zip(*iterables, strict=False):
    if strict or not core.has_known_size(iterables):
        return iter(_transposed(iterables, strict))
    return _Cursor(core.zipped(iterables))


def _transposed(rows, strict):
    sizes = [len(row) for row in rows]
    if strict and sizes and min(sizes) != max(sizes):
        core.fault_if(True, "ValueError: the arguments of zip() differ in length")
    return [tuple([row[n] for row in rows]) for n in range(min(sizes, default=0))]


def map(function, items, /, *others):
    if len(others) == 0:
        return _Generated(items, function)
    return _Generated(zip(items, *others), lambda row: function(*row))


def filter(test, items, /):
    return _Generated(items, lambda item: item if (item if test is None else test(item)) else core.no_item())


def _collected(iterable):
    items = core.listed()
    for item in iterable:
        items = core.append(items, item)
    return items


def _items(iterable):
    return core.collected(iterable)


def _first(iterable, count):
    return _collected(item for _, item in zip(range(count), iterable))


def _among(wanted, iterable):
    return any(core.same_item(item, wanted) for item in iterable)


# Folds


def sum(items, /, start=0):
    for item in items:
        start = start + item
    return start


def any(items, /):
    for item in items:
        if item:
            return True
    return False


def all(items, /):
    for item in items:
        if not item:
            return False
    return True


def _extreme(name, predicate, arguments, key, default):
    if key is None and core.has_known_size(arguments) and len(arguments) == 2:
        return core.extreme(predicate, arguments[0], arguments[1])
    items = arguments[0] if core.has_known_size(arguments) and len(arguments) == 1 else arguments
    seen = False
    best = core.nothing()
    best_key = core.nothing()
    for item in items:
        if key is None:
            best = core.extreme(predicate, best, item) if seen else item
        else:
            item_key = key(item)
            if not seen or (item_key < best_key if predicate == "lt" else item_key > best_key):
                best, best_key = item, item_key
        seen = True
    if seen:
        return best
    if default is not ...:
        return default
    if name == "min":
        raise ValueError("min() arg is an empty sequence")
    raise ValueError("max() arg is an empty sequence")


def min(*arguments, key=None, default=...):
    return _extreme("min", "lt", arguments, key, default)


def max(*arguments, key=None, default=...):
    return _extreme("max", "gt", arguments, key, default)


def _sorted(items, key, reverse):
    """Reversing before and after keeps equal items in their order."""
    if reverse:
        items = core.reverse(items)
    if key is None:
        items = core.sort(items, lambda item: item)
    else:
        pairs = core.sort(core.items([(key(item), item) for item in items]), lambda pair: pair[0])
        items = core.column(pairs, 1)
    return core.reverse(items) if reverse else items


def sorted(items, /, *, key=None, reverse=False):
    return core.list(_sorted(core.collected(items), key, reverse))


# Patterns


def _fits(value, count, is_open):
    if not (isinstance(value, (list, tuple, range)) or core.has_method(value, "_is_sequence")):
        return False
    return len(value) >= count if is_open else len(value) == count


def _without_keys(mapping, *keys):
    return {key: value for key, value in mapping.items() if key not in keys}
