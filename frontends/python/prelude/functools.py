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


def _cache_of_size(function, size):
    """A result last used before the tick `oldest` counts as forgotten: deleting it would cost the whole dict."""
    known, ticks, is_last_use = {}, {}, []
    oldest = held = 0

    def remembering(*arguments):
        nonlocal oldest, held
        if (tick := ticks.get(arguments, -1)) >= oldest:
            result, is_last_use[tick] = known[arguments], False
        else:
            result = function(*arguments)
            if ticks.get(arguments, -1) >= oldest:  # The call has stored it meanwhile.
                return result
            known[arguments] = result
            held += 1
        ticks[arguments] = len(is_last_use)
        is_last_use.append(True)
        while held > max(size, 0):
            held -= int(is_last_use[oldest])
            oldest += 1
        return result

    return remembering


def lru_cache(maxsize=128):
    if callable(maxsize):
        return _cache_of_size(maxsize, 128)
    if maxsize is None:
        return cache
    return lambda function: _cache_of_size(function, maxsize)
