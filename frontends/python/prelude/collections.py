"""`collections`."""


class deque:
    def __init__(self, iterable=(), maxlen=None):
        self._items = list(iterable)
        self.maxlen = maxlen
        while self._is_too_long():
            self.popleft()

    def _is_too_long(self):
        return self.maxlen is not None and len(self._items) > self.maxlen

    def _is_sequence(self):
        pass

    def _shown(self):
        return self._items

    def _source(self):
        return core.begin(self._items)

    def __reversed__(self):
        return self._items[::-1]

    def __len__(self):
        return len(self._items)

    def __getitem__(self, index):
        if not -len(self) <= index < len(self):
            raise IndexError("deque index out of range")
        return self._items[index]

    def __setitem__(self, index, item):
        self._items[index] = item

    def __eq__(self, other):
        return self._items == other._items if isinstance(other, deque) else NotImplemented

    def append(self, item, /):
        self._items.append(item)
        if self._is_too_long():
            self.popleft()

    def appendleft(self, item, /):
        core.replace(self._items, core.prepend(item, core.items(self._items)))
        if self._is_too_long():
            self.pop()

    def extend(self, items, /):
        for item in list(items):
            self.append(item)

    def pop(self):
        if not self:
            raise IndexError("pop from an empty deque")
        return self._items.pop()

    def popleft(self):
        if not self:
            raise IndexError("pop from an empty deque")
        item = self._items[0]
        core.replace(self._items, core.slice(core.items(self._items), 1, len(self)))
        return item

    def rotate(self, n=1, /):
        for _ in range(abs(n) % len(self) if self else 0):
            if n > 0:
                self.appendleft(self.pop())
            else:
                self.append(self.popleft())

    def clear(self):
        self._items.clear()


class _Mapping:
    """A dict with another answer for a missing key."""

    def _shown(self):
        return self._table

    def _source(self):
        return core.begin(self._table)

    def __len__(self):
        return len(self._table)

    def __contains__(self, key):
        return key in self._table

    def __setitem__(self, key, value):
        self._table[key] = value

    def __delitem__(self, key):
        del self._table[key]

    def __eq__(self, other):
        return self._table == (other._table if isinstance(other, _Mapping) else other)

    def get(self, key, default=None, /):
        return self._table.get(key, default)

    def pop(self, key, default=..., /):
        return self._table.pop(key, default)

    def clear(self):
        self._table.clear()

    def keys(self):
        return self._table.keys()

    def values(self):
        return self._table.values()

    def items(self):
        return self._table.items()


class defaultdict(_Mapping):
    def __init__(self, factory, entries=(), /):
        self._table = dict(entries)
        self.default_factory = factory

    def __getitem__(self, key):
        slot = core.slot(self._table, key)
        if slot >= 0:
            return core.value_at(self._table, slot)
        self._table[key] = value = self.default_factory()
        return value


class Counter(_Mapping):
    def __init__(self, items=(), /):
        self._table = {}
        self.update(items)

    def __getitem__(self, key):
        return self._table.get(key, 0)

    def __delitem__(self, key):
        self._table.pop(key, None)

    def __eq__(self, other):
        if not isinstance(other, Counter):
            return self._table == other
        return all(self[key] == other[key] for key in self) and all(self[key] == other[key] for key in other)

    def _combined(self, other, operation):
        made = Counter()
        for key in {**self._table, **other._table}:
            if (count := operation(self[key], other[key])) > 0:
                made[key] = count
        return made

    def __add__(self, other):
        return self._combined(other, lambda a, b: a + b)

    def __sub__(self, other):
        return self._combined(other, lambda a, b: a - b)

    def __and__(self, other):
        return self._combined(other, min)

    def __or__(self, other):
        return self._combined(other, max)

    def _add(self, items, sign):
        if core.has_method(items, "keys"):
            for key, count in items.items():
                self[key] += sign * count
        else:
            for item in items:
                self[item] += sign

    def update(self, items=(), /):
        self._add(items, 1)

    def subtract(self, items=(), /):
        self._add(items, -1)

    def total(self):
        return sum(self.values())

    def most_common(self, n=None):
        ranked = sorted(self.items(), key=lambda pair: pair[1], reverse=True)
        return ranked if n is None else ranked[: max(n, 0)]

    def elements(self):
        return iter([key for key, count in self.items() for _ in range(count)])
