"""Ints, floats and bools, and their conversion from and to text."""


class int:
    def __new__(value=0, /, base=...):
        if base is not ...:
            return _parse_int(core.string(value), base)
        return core.each(value, _as_int)

    def bit_length(self):
        count, rest = 0, abs(core.integer(self))
        while rest:
            count, rest = count + 1, rest >> 1
        return count

    def bit_count(self):
        count, rest = 0, abs(core.integer(self))
        while rest:
            count, rest = count + 1, rest & (rest - 1)
        return count


class bool(int):
    def __new__(value=False, /):
        return not not value


class float:
    def __new__(value=0.0, /):
        return core.each(value, _as_float)

    def is_integer(self):
        return self - self == 0.0 and core.math("floor", self) == self

    def __repr__(self):
        return _float_text(self)


def _as_int(value):
    if isinstance(value, str):
        return _parse_int(value, 10)
    return value.__int__() if core.is_a(value, "object") else core.to_integer("trunc", value)


def _as_float(value):
    if isinstance(value, str):
        known = core.known_float(value)
        return _parse_float(value) if known is None else known
    return value.__float__() if core.is_a(value, "object") else core.real(value)


def _digit(code):
    """Its value in a base up to 36, or 36."""
    core.refuse_if(code > 127 and core.test("isdecimal", code), "a digit outside ASCII")
    if 48 <= code <= 57:
        return code - 48
    return (code | 32) - 87 if 97 <= code | 32 <= 122 else 36


def _parse_int(written, base):
    core.refuse_if(base < 2 or base > 36, "a base outside 2 to 36")
    text = written.strip()
    is_negative = text.startswith("-")
    start = 1 if is_negative or text.startswith("+") else 0
    previous = 95
    if base != 10 and len(text) > start + 1 and text[start] == "0":
        letter = core.code(text, start + 1) | 32
        if (letter, base) in ((120, 16), (111, 8), (98, 2)):
            start, previous = start + 2, 0
    total, is_valid = 0, start < len(text)
    for index in range(start, len(text)):
        code = core.code(text, index)
        if code == 95:
            is_valid = is_valid and previous != 95
        elif is_valid and _digit(code) < base:
            total = total * base - _digit(code)  # below 0, where there is room for one more
        else:
            is_valid = False
        previous = code
    if not is_valid or previous == 95:
        raise ValueError(f"invalid literal for int() with base {base}: {written!r}")
    return total if is_negative else -total


def _parse_float(written):
    """Exact if the digits and the power of ten are each exact as floats."""
    text = written.strip()
    sign = -1.0 if text.startswith("-") else 1.0
    index = 1 if sign < 0 or text.startswith("+") else 0
    core.refuse_if("_" in text or text[index : index + 3].lower() in ("inf", "nan"), "this text of a float")
    digits, count, exponent, has_point = 0, 0, 0, False
    while index < len(text):
        code = core.code(text, index)
        if code == 46 and not has_point:
            has_point = True
        elif _digit(code) < 10:
            core.refuse_if(digits > 900719925474098, "reading a float of more than 15 digits")
            digits, count, exponent = digits * 10 + code - 48, count + 1, exponent - has_point
        else:
            break
        index += 1
    is_valid = count > 0
    if index < len(text):
        rest = text[index + 1 :]
        power = rest[1:] if rest.startswith(("+", "-")) else rest
        is_valid = is_valid and text[index] in "eE" and power.isdecimal()
        if is_valid:
            exponent += int(rest)
    if not is_valid:
        raise ValueError(f"could not convert string to float: {written!r}")
    core.refuse_if(abs(exponent) > 22, "reading a float with an exponent beyond 22")
    scale = 1.0
    for _ in range(abs(exponent)):
        scale *= 10.0
    return sign * (digits * scale if exponent >= 0 else digits / scale)


def abs(value, /):
    return core.abs(value)


def divmod(a, b, /):
    return a // b, a % b


def _product_modulo(a, b, modulus):
    """For 0 <= a, b < modulus, with no step past 64 bits."""
    if modulus <= 3037000499:
        return a * b % modulus
    total = 0
    while b:
        if b & 1:
            total = total - (modulus - a) if total >= modulus - a else total + a
        a, b = a - (modulus - a) if a >= modulus - a else a + a, b >> 1
    return total


def pow(base, exp, mod=None):
    if mod is None:
        return base**exp
    core.refuse_if(mod <= 0 or exp < 0, "'pow' with a negative exponent, or a modulus below 1,")
    result, square = 1 % mod, core.integer(base) % mod
    while exp:
        if exp & 1:
            result = _product_modulo(result, square, mod)
        square, exp = _product_modulo(square, square, mod), exp >> 1
    return result


def _rounded(value, places):
    if not isinstance(value, float):
        if places >= 0:
            return core.integer(value)
        unit = core.integer(10**-places)
        count, rest = divmod(value, unit)
        return (count + (rest > unit - rest or (rest == unit - rest and count % 2 == 1))) * unit
    if value - value != 0.0 or (places >= 0 and value.is_integer()):
        return value
    core.refuse_if(places < 0 or places > 18, "rounding a float to fewer than 0 or more than 18 places")
    scale = core.real(10**places)
    size = core.rounded_product(abs(value), scale) / scale
    return -size if value < 0 else size


def round(number, ndigits=None):
    if ndigits is None:
        return core.to_integer("round", number)
    return core.each(number, lambda one: _rounded(one, ndigits))


def _in_base(value, base, digits):
    text, rest = "", abs(value)
    while rest or not text:
        text, rest = digits[rest % base] + text, rest // base
    return text


def bin(value, /):
    return f"{core.integer(value):#b}"


def oct(value, /):
    return f"{core.integer(value):#o}"


def hex(value, /):
    return f"{core.integer(value):#x}"


def _exponent_text(exponent):
    return ("e-" if exponent < 0 else "e+") + ("0" if abs(exponent) < 10 else "") + str(abs(exponent))


def _unsigned_text(value):
    if value - value != 0.0:
        return "nan" if value != value else "inf"
    digits, exponent = core.shortest(value)
    if exponent < -4:
        return digits[0] + ("." if len(digits) > 1 else "") + digits[1:] + _exponent_text(exponent)
    return core.positional(value) + (".0" if value.is_integer() else "")


def _float_text(value):
    return ("-" if core.is_negative(value) else "") + _unsigned_text(value)


def _grouped(digits, mark):
    whole = digits.find(".") if "." in digits else len(digits)
    text = digits[whole:]
    while whole > 3 and "e" not in digits:
        text, whole = mark + digits[whole - 3 : whole] + text, whole - 3
    return digits[:whole] + text


def _float_digits(value, kind, precision):
    if kind == "":
        return _unsigned_text(value)
    if value - value != 0.0:
        return "nan" if value != value else "inf"
    if kind != "e":
        return core.fixed(value, precision)
    number, exponent = core.significant(value, precision + 1)
    digits = str(number).ljust(precision + 1, "0")
    return digits[0] + ("." if precision else "") + digits[1:] + _exponent_text(exponent)


def _sign_and_digits(value, kind, precision, group, plus):
    if isinstance(value, float):
        is_negative = core.is_negative(value)
        digits = _float_digits(value * 100 if kind == "%" else value, kind, precision)
    else:
        is_negative = value < 0
        if kind == "d":
            digits = str(value)[is_negative:]
        else:
            base = 2 if kind == "b" else 8 if kind == "o" else 16
            digits = _in_base(value, base, "0123456789ABCDEF" if kind == "X" else "0123456789abcdef")
    if group:
        digits = _grouped(digits, group)
    return "-" if is_negative else plus, digits + "%" if kind == "%" else digits


def _padded(sign, body, width, fill, align):
    room = max(width - len(sign) - len(body), 0)
    if align == "=":
        return sign + fill * room + body
    before = room if align == ">" else room // 2 if align == "^" else 0
    return fill * before + sign + body + fill * (room - before)
