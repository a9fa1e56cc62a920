"""`bisect`."""


def _first_where(is_past, items, low, high):
    core.fault_if(low < 0, "ValueError: lo must be non-negative")
    end = len(items) if high is None else high
    while low < end:
        middle = (low + end) // 2
        if is_past(items[middle]):
            end = middle
        else:
            low = middle + 1
    return low


def bisect_left(a, x, lo=0, hi=None):
    return _first_where(lambda item: not item < x, a, lo, hi)


def bisect_right(a, x, lo=0, hi=None):
    return _first_where(lambda item: x < item, a, lo, hi)


def insort_left(a, x):
    a.insert(bisect_left(a, x), x)


def insort_right(a, x):
    a.insert(bisect_right(a, x), x)


bisect = bisect_right
insort = insort_right
