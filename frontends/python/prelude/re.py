"""`re`. A pattern and its flags must be known at compile time."""

NOFLAG = 0
I = 2
IGNORECASE = 2
M = 8
MULTILINE = 8
S = 16
DOTALL = 16
U = 32
UNICODE = 32
X = 64
VERBOSE = 64
A = 256
ASCII = 256


class Match:
    def __init__(self, regex, string, bounds):
        self.string = string
        self._bounds = bounds
        self._groups = core.regex_groups(regex, string, bounds, None)
        self._names = core.regex_names(regex)

    def _number(self, group):
        if isinstance(group, str):
            for name, number in core.tuple(self._names):
                if name == group:
                    return number
        elif 0 <= group < core.length(self._groups):
            return group
        raise IndexError("no such group")

    def __getitem__(self, group):
        return core.at(self._groups, self._number(group))

    def group(self, group=0, *others):
        return (self[group], *[self[other] for other in others]) if others else self[group]

    def groups(self, default=None):
        found = core.tuple(core.slice(self._groups, 1, core.length(self._groups)))
        return found if default is None else tuple([default if text is None else text for text in found])

    def groupdict(self, default=None):
        return {name: default if self[number] is None else self[number] for name, number in core.tuple(self._names)}

    def start(self, group=0, /):
        return core.at(self._bounds, 2 * self._number(group))

    def end(self, group=0, /):
        return core.at(self._bounds, 2 * self._number(group) + 1)

    def span(self, group=0, /):
        return self.start(group), self.end(group)


def _first(regex, string, pos, anchor):
    bounds = core.regex_first(regex, core.string(string), min(max(pos, 0), len(string)), anchor)
    return Match(regex, core.string(string), bounds) if core.at(bounds, 0) >= 0 else None


def _every(regex, string, count=0):
    """A count of 0 is no limit, and a negative one allows no match."""
    return core.regex_every(regex, core.string(string), -1 if count == 0 else max(count, 0))


def _found(groups):
    size = core.length(groups)
    return core.at(groups, size - 1) if size <= 2 else core.tuple(core.slice(groups, 1, size))


class Pattern:
    def __init__(self, regex):
        self._regex = regex

    @property
    def pattern(self):
        return core.regex_source(self._regex)

    def search(self, string, pos=0):
        return _first(self._regex, string, pos, "anywhere")

    def match(self, string, pos=0):
        return _first(self._regex, string, pos, "start")

    def fullmatch(self, string, pos=0):
        return _first(self._regex, string, pos, "whole")

    def finditer(self, string):
        return iter([Match(self._regex, string, bounds) for bounds in core.list(_every(self._regex, string))])

    def findall(self, string):
        matches = core.list(_every(self._regex, string))
        return [_found(core.regex_groups(self._regex, string, bounds, "")) for bounds in matches]

    def split(self, string, maxsplit=0):
        matches = _every(self._regex, string, maxsplit)
        pieces = core.regex_between(string, matches)
        parts = core.slice(pieces, 0, 1)
        for index in range(core.length(matches)):
            groups = core.regex_groups(self._regex, string, core.at(matches, index), None)
            parts = core.concat(parts, core.slice(groups, 1, core.length(groups)))
            parts = core.append(parts, core.at(pieces, index + 1))
        return core.list(parts)

    def subn(self, repl, string, count=0):
        matches = _every(self._regex, string, count)
        if isinstance(repl, str):
            return core.regex_substitute(self._regex, string, matches, repl), core.length(matches)
        replaced = core.regex_replace(string, matches, lambda bounds: repl(Match(self._regex, string, bounds)))
        return replaced, core.length(matches)

    def sub(self, repl, string, count=0):
        return self.subn(repl, string, count)[0]


def compile(pattern, flags=0):
    return pattern if isinstance(pattern, Pattern) else Pattern(core.regex(pattern, flags))


def search(pattern, string, flags=0):
    return compile(pattern, flags).search(string)


def match(pattern, string, flags=0):
    return compile(pattern, flags).match(string)


def fullmatch(pattern, string, flags=0):
    return compile(pattern, flags).fullmatch(string)


def finditer(pattern, string, flags=0):
    return compile(pattern, flags).finditer(string)


def findall(pattern, string, flags=0):
    return compile(pattern, flags).findall(string)


def split(pattern, string, maxsplit=0, flags=0):
    return compile(pattern, flags).split(string, maxsplit)


def sub(pattern, repl, string, count=0, flags=0):
    return compile(pattern, flags).sub(repl, string, count)


def subn(pattern, repl, string, count=0, flags=0):
    return compile(pattern, flags).subn(repl, string, count)


def escape(pattern):
    return core.regex_escape(pattern)
