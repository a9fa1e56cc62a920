"""The names and operators that the language gives a meaning."""

COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")
OVERLOADABLE = ("+", "-", "*", "/", "%", *COMPARISONS, "!")

TYPE_NAMES = {
    "int": "int",
    "number": "number",
    "float": "number",
    "complex": "complex",
    "bool": "bool",
    "fuzzy": "fuzzy",
    "trit": "fuzzy",
    "string": "string",
    "String": "string",
    "char": "char",
    "Character": "char",
    "vector": "vector",
    "permutation": "vector",
    "matrix": "matrix",
    "list": "list",
    "tuple": "tuple",
    "map": "map",
    "dict": "dict",
    "Axon": "Axon",
    "function": "function",
    "void": "void",
}
"""Each built-in type's name, and the one name that the compiler uses for it."""

LATER_TYPES = frozenset(
    {"Promise", "BigInt", "Array", *(f"JavaScript{kind}" for kind in ("Object", "String", "Int", "Float", "Bool"))}
)
LATER_FUNCTIONS = frozenset(
    {
        "ramRead",
        "ramWrite",
        "bigint_add",
        "bigint_from_string",
        "digit_array_add",
        "snap",
        "make_rotation",
        "compile_prototypes",
        "geometric_loop",
        "hasOrder",
        "hasOrderOrEqual",
        "sawtooth_mod",
    }
)
