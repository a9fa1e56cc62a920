"""`str`."""


def ord(character, /):
    return core.ordinal(character)


def chr(code, /):
    if not 0 <= core.integer(code) <= 0x10FFFF:
        raise ValueError("chr() arg not in range(0x110000)")
    core.refuse_if(0xD800 <= code <= 0xDFFF, "a surrogate")
    return core.character(core.integer(code))


def _is_at(text, part, start):
    for index in range(len(part)):
        if core.code(text, start + index) != core.code(part, index):
            return False
    return True


def _find(text, part, start, end):
    for index in range(start, end - len(part) + 1):
        if _is_at(text, part, index):
            return index
    return -1


def _find_last(text, part, start, end):
    for index in range(end - len(part), start - 1, -1):
        if _is_at(text, part, index):
            return index
    return -1


def _span(text, start, end):
    """A start past the end stays past it, so that not even an empty text is found there."""
    first = 0 if start is None else max(start + len(text), 0) if start < 0 else start
    return first, core.bound(end, len(text), len(text))


def _is_stripped(code, characters):
    return core.is_space(code) if characters is None else core.character(code) in characters


def _every_one(text, method):
    for index in range(len(text)):
        if not core.test(method, core.code(text, index)):
            return False
    return len(text) > 0


def _some_one(text, method):
    return any(core.test(method, core.code(text, index)) for index in range(len(text)))


def _in_case(text, method):
    return core.of_codes(core.items([core.other_case(method, core.code(text, index)) for index in range(len(text))]))


def _words(text, most):
    words, index = [], 0
    while True:
        while index < len(text) and core.is_space(core.code(text, index)):
            index += 1
        if index == len(text):
            return words
        start = index
        while index < len(text) and (len(words) == most or not core.is_space(core.code(text, index))):
            index += 1
        words.append(core.slice(text, start, index))


def _escaped(character, quote):
    if character == quote or character == "\\":
        return "\\" + character
    if character in "\n\r\t":
        return "\\n" if character == "\n" else "\\r" if character == "\r" else "\\t"
    code = ord(character)
    if 32 <= code < 127 or core.test("isprintable", code):
        return character
    return f"\\x{code:02x}" if code < 256 else f"\\u{code:04x}"


class str:
    def __new__(value="", /):
        return core.str(value)

    def __repr__(self):
        quote = '"' if "'" in self and '"' not in self else "'"
        return quote + "".join([_escaped(character, quote) for character in self]) + quote

    def __contains__(self, part):
        return _find(self, core.string(part), 0, len(self)) >= 0

    def __mul__(self, count):
        return core.repeated(self, count)

    def __rmul__(self, count):
        return core.repeated(self, count)

    def __mod__(self, arguments):
        return core.percent(self, arguments)

    def format(self, *arguments):
        return core.braces(self, arguments)

    def join(self, parts, /):
        text, is_first = "", True
        for part in parts:
            text, is_first = (text if is_first else text + self) + core.string(part), False
        return text

    def find(self, part, start=None, end=None, /):
        return _find(self, core.string(part), *_span(self, start, end))

    def rfind(self, part, start=None, end=None, /):
        return _find_last(self, core.string(part), *_span(self, start, end))

    def index(self, part, start=None, end=None, /):
        found = self.find(part, start, end)
        if found < 0:
            raise ValueError("substring not found")
        return found

    def rindex(self, part, start=None, end=None, /):
        found = self.rfind(part, start, end)
        if found < 0:
            raise ValueError("substring not found")
        return found

    def count(self, part, start=None, end=None, /):
        count, (index, last) = 0, _span(self, start, end)
        while (index := _find(self, core.string(part), index, last)) >= 0:
            count, index = count + 1, index + max(len(part), 1)
        return count

    def startswith(self, prefix, start=None, /):
        first, _ = _span(self, start, None)
        options = prefix if isinstance(prefix, tuple) else (prefix,)
        return any(first + len(each) <= len(self) and _is_at(self, core.string(each), first) for each in options)

    def endswith(self, suffix, /):
        options = suffix if isinstance(suffix, tuple) else (suffix,)
        return any(
            len(each) <= len(self) and _is_at(self, core.string(each), len(self) - len(each)) for each in options
        )

    def removeprefix(self, prefix, /):
        return self[len(prefix) :] if self.startswith(prefix) else self

    def removesuffix(self, suffix, /):
        return self[: len(self) - len(suffix)] if self.endswith(suffix) else self

    def lstrip(self, characters=None, /):
        start = 0
        while start < len(self) and _is_stripped(core.code(self, start), characters):
            start += 1
        return core.slice(self, start, len(self))

    def rstrip(self, characters=None, /):
        end = len(self)
        while end > 0 and _is_stripped(core.code(self, end - 1), characters):
            end -= 1
        return core.slice(self, 0, end)

    def strip(self, characters=None, /):
        return self.lstrip(characters).rstrip(characters)

    def split(self, sep=None, maxsplit=-1):
        if sep is None:
            return _words(self, maxsplit)
        if not core.string(sep):
            raise ValueError("empty separator")
        parts, start = [], 0
        while len(parts) != maxsplit and (end := _find(self, core.string(sep), start, len(self))) >= 0:
            parts.append(core.slice(self, start, end))
            start = end + len(sep)
        parts.append(core.slice(self, start, len(self)))
        return parts

    def rsplit(self, sep=None, maxsplit=-1):
        return [part[::-1] for part in reversed(self[::-1].split(None if sep is None else sep[::-1], maxsplit))]

    def splitlines(self, keepends=False):
        lines, start = [], 0
        for index, character in enumerate(self):
            if character in "\n\r\x0b\x0c\x1c\x1d\x1e\x85\u2028\u2029" and index >= start:
                end = index + 2 if self.startswith("\r\n", index) else index + 1
                lines.append(self[start : end if keepends else index])
                start = end
        if start < len(self):
            lines.append(self[start:])
        return lines

    def partition(self, sep, /):
        parts = self.split(core.string(sep), 1)
        return (self, "", "") if len(parts) == 1 else (parts[0], sep, parts[1])

    def rpartition(self, sep, /):
        parts = self.rsplit(core.string(sep), 1)
        return ("", "", self) if len(parts) == 1 else (parts[0], sep, parts[1])

    def replace(self, old, new, count=-1, /):
        core.refuse_if(not old, "replacing an empty text")
        return core.string(new).join(self.split(core.string(old), count))

    def ljust(self, width, fill=" ", /):
        return self + chr(ord(fill)) * (width - len(self))

    def rjust(self, width, fill=" ", /):
        return chr(ord(fill)) * (width - len(self)) + self

    def center(self, width, fill=" ", /):
        room = max(width - len(self), 0)
        return self.rjust(len(self) + room // 2 + (room & width & 1), fill).ljust(width, fill)

    def zfill(self, width, /):
        signs = 1 if self.startswith(("+", "-")) else 0
        return self[:signs] + self[signs:].rjust(width - signs, "0")

    def upper(self):
        return _in_case(self, "upper")

    def lower(self):
        return _in_case(self, "lower")

    def casefold(self):
        return _in_case(self, "casefold")

    def capitalize(self):
        return _in_case(self[:1], "title") + self[1:].lower()

    def swapcase(self):
        return "".join([each.lower() if each.isupper() else each.upper() if each.islower() else each for each in self])

    def title(self):
        text, is_inside = "", False
        for character in self:
            text += _in_case(character, "lower") if is_inside else _in_case(character, "title")
            is_inside = character.islower() or _every_one(character, "istitle")
        return text

    def isalpha(self):
        return _every_one(self, "isalpha")

    def isalnum(self):
        return _every_one(self, "isalnum")

    def isdigit(self):
        return _every_one(self, "isdigit")

    def isdecimal(self):
        return _every_one(self, "isdecimal")

    def isnumeric(self):
        return _every_one(self, "isnumeric")

    def isspace(self):
        return len(self) > 0 and not self.lstrip()

    def isascii(self):
        return all(ord(character) < 128 for character in self)

    def islower(self):
        return _some_one(self, "islower") and not _some_one(self, "istitle")

    def isupper(self):
        core.refuse_if(any(character in "ǅǈǋǲ" for character in self), "'isupper' of a letter in title case")
        return _some_one(self, "isupper") and not _some_one(self, "islower")
