"""`itertools`. Those that read all their input at once in CPython also make all their output at once here."""


class count:
    def __init__(self, start=0, step=1):
        self.following = start
        self.step = step

    def __iter__(self):
        return self

    def __next__(self):
        item = self.following
        self.following = item + self.step
        return item


class chain:
    def __new__(*parts):
        return _Chained(parts)

    @staticmethod
    def from_iterable(parts, /):
        return _Chained(parts)


def islice(items, count, /):
    return (item for _, item in zip(range(count), items))


class accumulate:
    def __init__(self, iterable, func=None):
        self.items = iter(iterable)
        self.func = func
        self.total = core.nothing()
        self.has_started = False

    def __iter__(self):
        return self

    def __next__(self):
        item = self.items.__next__()
        if self.has_started:
            item = self.total + item if self.func is None else self.func(self.total, item)
        self.total, self.has_started = item, True
        return item


def pairwise(items, /):
    return zip(items, items[1:])


def product(*pools, repeat=1):
    rows = [core.long_tuple(core.listed())]
    listed = [list(pool) for pool in pools]
    for _ in range(repeat):
        for pool in listed:
            rows = [row + (item,) for row in rows for item in pool]
    return iter(rows)


def _chosen(iterable, size, may_follow):
    pool = list(iterable)
    rows = [core.long_tuple(core.listed())]
    for _ in range(len(pool) if size is None else size):
        rows = [row + (place,) for row in rows for place in range(len(pool)) if may_follow(row, place)]
    return (tuple([pool[place] for place in row]) for row in rows)


def permutations(iterable, r=None):
    return _chosen(iterable, r, lambda row, place: place not in row)


def combinations(iterable, r):
    return _chosen(iterable, r, lambda row, place: not row or place > row[-1])
