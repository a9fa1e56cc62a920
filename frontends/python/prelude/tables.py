"""`dict`, `set` and `frozenset`."""


class dict:
    def __new__(entries=(), /):
        made = core.table("dict")
        made.update(entries)
        return made

    @staticmethod
    def fromkeys(keys, value=None, /):
        return {key: value for key in keys}

    def __len__(self):
        return core.size(self)

    def __contains__(self, key):
        return core.slot(self, key) >= 0

    def __getitem__(self, key):
        return core.value_at(self, core.existing_slot(self, key))

    def __setitem__(self, key, value):
        core.put(self, key, value)

    def __delitem__(self, key):
        core.remove_at(self, core.existing_slot(self, key))

    def __eq__(self, other):
        if not isinstance(other, dict):
            return NotImplemented
        if len(self) != len(other):
            return False
        return all(key in other and core.same_item(value, other[key]) for key, value in self.items())

    def __or__(self, other):
        made = self.copy()
        made.update(other)
        return made

    def __ior__(self, other):
        self.update(other)
        return self

    def __repr__(self):
        return "{" + ", ".join([f"{key!r}: {value!r}" for key, value in self.items()]) + "}"

    def get(self, key, default=None, /):
        slot = core.slot(self, key)
        return default if slot < 0 else core.value_at(self, slot)

    def setdefault(self, key, default=None, /):
        slot = core.slot(self, key)
        if slot >= 0:
            return core.value_at(self, slot)
        core.put_at(self, slot, key, default)
        return default

    def pop(self, key, default=..., /):
        slot = core.existing_slot(self, key) if default is ... else core.slot(self, key)
        if default is not ... and slot < 0:
            return default
        value = core.value_at(self, slot)
        core.remove_at(self, slot)
        return value

    def popitem(self):
        if not self:
            raise KeyError("popitem(): dictionary is empty")
        core.put_in_order(self)
        key = core.key_at(self, len(self) - 1)
        return key, self.pop(key)

    def update(self, entries=(), /):
        for key, value in entries.items() if core.has_method(entries, "keys") else entries:
            self[key] = value

    def clear(self):
        core.clear(self)

    def copy(self):
        return core.copy("dict", self)

    def keys(self):
        return core.wrap("dict_keys", self)

    def values(self):
        return core.wrap("dict_values", self)

    def items(self):
        return core.wrap("dict_items", self)


class dict_values:
    def __len__(self):
        return len(core.part(self, 0))


class dict_items(dict_values):
    def __eq__(self, other):
        core.refuse_if(True, "'==' on the items of a dict")


class dict_keys(dict_values):
    def __contains__(self, key):
        return key in core.part(self, 0)

    def __eq__(self, other):
        return set(self) == (set(other) if isinstance(other, dict_keys) else other)

    def __and__(self, other):
        return set(self).intersection(other)

    def __or__(self, other):
        return set(self).union(other)

    def __sub__(self, other):
        return set(self).difference(other)


def _set_of(kind, items):
    made = core.table(kind)
    for item in core.in_any_order(items):
        core.put(made, item, 0)
    return made


class _Set:
    def _like(self, items):
        return _set_of("set" if isinstance(self, set) else "frozenset", items)

    def _members(self):
        return core.in_any_order(self)

    def __len__(self):
        return core.size(self)

    def __contains__(self, item):
        return core.slot(self, item) >= 0

    def __eq__(self, other):
        return len(self) == len(other) and self.issubset(other) if isinstance(other, _Set) else NotImplemented

    def __le__(self, other):
        return self.issubset(other) if isinstance(other, _Set) else NotImplemented

    def __lt__(self, other):
        return len(self) < len(other) and self.issubset(other) if isinstance(other, _Set) else NotImplemented

    def __or__(self, other):
        return self.union(other) if isinstance(other, _Set) else NotImplemented

    def __and__(self, other):
        return self.intersection(other) if isinstance(other, _Set) else NotImplemented

    def __sub__(self, other):
        return self.difference(other) if isinstance(other, _Set) else NotImplemented

    def __xor__(self, other):
        return self.symmetric_difference(other) if isinstance(other, _Set) else NotImplemented

    def copy(self):
        return self._like(self)

    def union(self, *others):
        made = self.copy()
        for other in others:
            for item in core.in_any_order(other):
                core.put(made, item, 0)
        return made

    def intersection(self, other, /):
        return self._like([item for item in core.in_any_order(other) if item in self])

    def difference(self, other, /):
        unwanted = other if isinstance(other, _Set) else set(other)
        return self._like([item for item in self._members() if item not in unwanted])

    def symmetric_difference(self, other, /):
        others = set(other)
        return self.difference(others).union(others.difference(self))

    def issubset(self, other, /):
        others = other if isinstance(other, _Set) else set(other)
        return all(item in others for item in self)

    def issuperset(self, other, /):
        return all(item in self for item in other)

    def isdisjoint(self, other, /):
        return not any(item in self for item in other)


class frozenset(_Set):
    def __new__(items=(), /):
        return _set_of("frozenset", items)

    def __hash__(self):
        total = 0
        for item in self._members():
            total = core.wrapping_add(total, hash((item, 1)) >> 7)
        return total


class set(_Set):
    def __new__(items=(), /):
        return _set_of("set", items)

    def _become(self, other):
        core.replace(self, core.content(other))
        return self

    def __ior__(self, other):
        self.update(other)
        return self

    def __iand__(self, other):
        return self._become(self & other)

    def __isub__(self, other):
        return self._become(self - other)

    def __ixor__(self, other):
        return self._become(self ^ other)

    def add(self, item, /):
        core.put(self, item, 0)

    def update(self, *others):
        for other in others:
            for item in core.in_any_order(other):
                self.add(item)

    def discard(self, item, /):
        core.remove_at(self, core.slot(self, item))

    def remove(self, item, /):
        core.remove_at(self, core.existing_slot(self, item))

    def difference_update(self, other, /):
        self._become(self.difference(other))

    def intersection_update(self, other, /):
        self._become(self.intersection(other))

    def pop(self):
        if not self:
            raise KeyError("pop from an empty set")
        item = core.key_at(self, len(self) - 1)
        core.refuse_if(len(self) > 1 and not isinstance(item, str), "depending on the order of a set")
        self.remove(item)
        return item

    def clear(self):
        core.clear(self)
