"""`functools`."""


def reduce(function, items, initial=..., /):
    if initial is not ...:
        for item in items:
            initial = function(initial, item)
        return initial
    listed = list(items)
    core.fault_if(not listed, "TypeError: reduce() of empty iterable with no initial value")
    total = listed[0]
    for item in listed[1:]:
        total = function(total, item)
    return total


def partial(function, /, *first):
    return lambda *rest: function(*first, *rest)


def cache(function, /):
    known = {}

    def remembering(*arguments):
        slot = core.slot(known, arguments)
        if slot >= 0:
            return core.value_at(known, slot)
        known[arguments] = result = function(*arguments)
        return result

    return remembering


def lru_cache(maxsize=128):
    """It never forgets, which only a function with side effects could tell."""
    if callable(maxsize):
        return cache(maxsize)
    core.refuse_if(maxsize is not None and maxsize <= 0, "a cache of no size")
    return cache
