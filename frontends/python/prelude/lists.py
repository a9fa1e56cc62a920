"""`list`, `tuple` and `range`."""


def _repeated(items, count):
    whole = core.slice(items, 0, 0)
    for _ in range(count if len(items) else 0):
        whole = core.concat(whole, items)
    return whole


def _indices(size, start, stop, step):
    if step == 0:
        raise ValueError("slice step cannot be zero")
    if step > 0:
        return range(core.bound(start, size, 0), core.bound(stop, size, size), step)
    first = size - 1 if start is None else max(start + size, -1) if start < 0 else min(start, size - 1)
    end = -1 if stop is None else max(stop + size, -1) if stop < 0 else min(stop, size - 1)
    return range(first, end, step)


def _every(items, start, stop, step):
    part = core.items(
        [core.at(items, index) for index in _indices(len(items), start, stop, 1 if step is None else step)]
    )
    return core.of_codes(part) if isinstance(items, str) else part


def _shown_items(items):
    return ", ".join([repr(item) for item in items])


def _count(items, wanted):
    return sum(core.same_item(item, wanted) for item in items)


def _index(sequence, wanted, start, stop):
    items = core.items(sequence)
    if start is None:
        return core.find(items, wanted)
    first = core.bound(start, len(items), 0)
    found = core.find(core.slice(items, first, core.bound(stop, len(items), len(items))), wanted)
    return found if found < 0 else first + found


def _cut(items, start, stop):
    """Without a copy, at either end."""
    if core.has_known_size(items) or 0 < start < stop < len(items):
        return core.splice(items, start, stop, core.listed())
    if start >= stop:
        return items
    return core.slice(items, stop, len(items)) if start == 0 else core.slice(items, 0, start)


class list:
    def __new__(items=(), /):
        return core.list(core.collected(items))

    def __repr__(self):
        return "[" + _shown_items(self) + "]"

    def __add__(self, other):
        if not isinstance(other, list):
            return NotImplemented
        return core.list(core.concat(core.items(self), core.items(other)))

    def __iadd__(self, other):
        self.extend(other)
        return self

    def __mul__(self, count):
        return core.list(core.repeated(core.items(self), count))

    def __rmul__(self, count):
        return self * count

    def __imul__(self, count):
        core.replace(self, core.repeated(core.items(self), count))
        return self

    def __delitem__(self, key):
        index = core.index(core.items(self), key, "list assignment index out of range")
        core.replace(self, _cut(core.items(self), index, index + 1))

    def _set_slice(self, start, stop, step, new):
        items = core.collected(new)
        if step is None:
            first = core.bound(start, len(self), 0)
            end = max(core.bound(stop, len(self), len(self)), first)
            core.replace(self, core.replaced(core.items(self), first, end, items))
            return
        places = _indices(len(self), start, stop, step)
        core.fault_if(len(places) != len(items), "ValueError: the slice and what is assigned to it differ in size")
        for index, item in zip(places, items):
            self[index] = item

    def _delete_slice(self, start, stop, step):
        core.refuse_if(step is not None, "deleting a slice with a step")
        first = core.bound(start, len(self), 0)
        core.replace(self, _cut(core.items(self), first, max(core.bound(stop, len(self), len(self)), first)))

    def append(self, item, /):
        core.replace(self, core.append(core.items(self), item))

    def extend(self, items, /):
        more = core.collected(items)
        core.replace(self, core.concat(core.items(self), more))

    def insert(self, index, item, /):
        place = core.bound(core.integer(index), len(self), 0)
        if place == 0:
            core.replace(self, core.prepend(item, core.items(self)))
        else:
            core.replace(self, core.splice(core.items(self), place, place, core.listed(item)))

    def pop(self, index=..., /):
        if not self:
            raise IndexError("pop from empty list")
        items = core.items(self)
        place = len(items) - 1 if index is ... else core.index(items, index, "pop index out of range")
        item = core.at(items, place)
        core.replace(self, core.slice(items, 0, place) if index is ... else _cut(items, place, place + 1))
        return item

    def remove(self, item, /):
        index = core.find(core.items(self), item)
        if index < 0:
            raise ValueError("list.remove(x): x not in list")
        del self[index]

    def index(self, item, start=None, stop=None, /):
        found = _index(self, item, start, stop)
        if found < 0:
            raise ValueError(f"{item!r} is not in list")
        return found

    def count(self, item, /):
        return _count(self, item)

    def clear(self):
        core.replace(self, core.listed())

    def copy(self):
        return list(self)

    def reverse(self):
        core.replace(self, core.reverse(core.items(self)))

    def sort(self, *, key=None, reverse=False):
        core.replace(self, _sorted(core.items(self), key, reverse))


class tuple:
    def __new__(items=(), /):
        return core.tuple(core.collected(items))

    def __repr__(self):
        return "(" + _shown_items(self) + (",)" if len(self) == 1 else ")")

    def __add__(self, other):
        if not isinstance(other, tuple):
            return NotImplemented
        return core.each(other, lambda one: core.long_tuple(core.concat(core.items(self), core.collected(one))))

    def __mul__(self, count):
        return core.tuple(core.repeated(core.items(self), count))

    def __rmul__(self, count):
        return self * count

    def index(self, item, start=None, stop=None, /):
        found = _index(self, item, start, stop)
        if found < 0:
            raise ValueError("tuple.index(x): x not in tuple")
        return found

    def count(self, item, /):
        return _count(self, item)


class range:
    def __new__(start, stop=..., step=1, /):
        if step == 0:
            raise ValueError("range() arg 3 must not be zero")
        if stop is ...:
            return core.wrap("range", 0, core.integer(start), 1)
        return core.wrap("range", core.integer(start), core.integer(stop), core.integer(step))

    @property
    def start(self):
        return core.part(self, 0)

    @property
    def stop(self):
        return core.part(self, 1)

    @property
    def step(self):
        return core.part(self, 2)

    def __len__(self):
        return core.range_length(self)

    def __getitem__(self, index):
        if not -len(self) <= core.integer(index) < len(self):
            raise IndexError("range object index out of range")
        return self.start + index % len(self) * self.step

    def __contains__(self, item):
        if not isinstance(item, int):
            return _among(item, self)
        is_inside = self.start <= item < self.stop if self.step > 0 else self.stop < item <= self.start
        return is_inside and (item - self.start) % self.step == 0

    def __eq__(self, other):
        return isinstance(other, range) and list(self) == list(other)

    def __repr__(self):
        return f"range({self.start}, {self.stop}" + (")" if self.step == 1 else f", {self.step})")
