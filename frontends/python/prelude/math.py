"""`math`."""

pi = 3.141592653589793
tau = 6.283185307179586
e = 2.718281828459045
inf = float("inf")
nan = float("nan")


def sqrt(x, /):
    return core.math("sqrt", x)


def exp(x, /):
    return core.math("exp", x)


def log2(x, /):
    return core.math("log2", x)


def log10(x, /):
    return core.math("log10", x)


def sin(x, /):
    return core.math("sin", x)


def cos(x, /):
    return core.math("cos", x)


def tan(x, /):
    return core.math("tan", x)


def asin(x, /):
    return core.math("asin", x)


def acos(x, /):
    return core.math("acos", x)


def atan(x, /):
    return core.math("atan", x)


def sinh(x, /):
    return core.math("sinh", x)


def cosh(x, /):
    return core.math("cosh", x)


def tanh(x, /):
    return core.math("tanh", x)


def floor(x, /):
    return core.to_integer("floor", x)


def ceil(x, /):
    return core.to_integer("ceil", x)


def trunc(x, /):
    return core.to_integer("trunc", x)


def log(x, base=..., /):
    return core.math("log", x) if base is ... else core.math("log", x) / core.math("log", base)


def fabs(x, /):
    return abs(core.real(x))


def pow(x, y, /):
    if x == 0 and y < 0:
        raise ValueError("math domain error")
    return core.real(x) ** core.real(y)


def atan2(y, x, /):
    return core.atan2(core.real(y), core.real(x))


def fmod(x, y, /):
    if y == 0 or isinf(x):
        raise ValueError("math domain error")
    return core.fmod(core.real(x), core.real(y))


def copysign(x, y, /):
    return -fabs(x) if core.is_negative(core.real(y)) else fabs(x)


def hypot(*sides):
    """Scaled by a power of two, which is exact, so that no square overflows."""
    longest = max([fabs(side) for side in sides], default=0.0)
    scale = 2.0**-600 if longest > 1e150 else 2.0**600 if longest < 1e-150 else 1.0
    return sqrt(sum([(side * scale) * (side * scale) for side in sides], 0.0)) / scale


def dist(p, q, /):
    return hypot(*[a - b for a, b in zip(p, q, strict=True)])


def degrees(x, /):
    return x * (180.0 / pi)


def radians(x, /):
    return x * (pi / 180.0)


def isnan(x, /):
    return core.real(x) != core.real(x)


def isinf(x, /):
    return fabs(x) == inf


def isfinite(x, /):
    return fabs(x) < inf


def isclose(a, b, *, rel_tol=1e-09, abs_tol=0.0):
    return a == b or (isfinite(a) and isfinite(b) and fabs(a - b) <= max(rel_tol * max(fabs(a), fabs(b)), abs_tol))


def isqrt(n, /):
    if core.integer(n) < 0:
        raise ValueError("isqrt() argument must be nonnegative")
    root = min(int(sqrt(n)), 3037000499)
    return root - 1 if root * root > n else root


def gcd(*integers):
    found = 0
    for integer in integers:
        other = abs(core.integer(integer))
        while other:
            found, other = other, found % other
    return found


def lcm(*integers):
    found = 1
    for integer in integers:
        found = found // gcd(found, integer) * abs(integer) if found and integer else 0
    return found


def prod(items, /, *, start=1):
    for item in items:
        start = start * item
    return start


def factorial(n, /):
    if core.integer(n) < 0:
        raise ValueError("factorial() not defined for negative values")
    return prod(range(2, n + 1))


def perm(n, k=None, /):
    core.fault_if(n < 0 or (k is not None and k < 0), "ValueError: n and k must not be negative")
    return factorial(n) if k is None else 0 if k > n else prod(range(n - k + 1, n + 1))


def comb(n, k, /):
    core.fault_if(n < 0 or k < 0, "ValueError: n and k must not be negative")
    found = 0 if k > n else 1
    for i in range(1, min(k, n - k) + 1):
        common = gcd(found, i)
        found = found // common * ((n - i + 1) // (i // common))
    return found
