"""The expressions and simple statements that programs are made of.

In a form, `<T>` is any expression of type T, `<$T>` a variable of that type that may be assigned, and the
other holes are listed in `WORDS`. A `bool` is always crisp and an `int` always exact.
"""

import re

LITERALS = {
    "int": ["0", "1", "2", "3", "5", "7", "10", "(-1)", "(-2)", "(-9)", "255", "16777217"],
    "number": ["0.0", "1.0", "0.5", "0.1", "2.5", "(-1.5)", "(-0.25)", "3.0", "1e3"],
    "bool": ["true", "false"],
    "fuzzy": ["true", "false", "unknown", "((fuzzy) 0.5)", "((fuzzy) -0.3)", "make_truth(1.75)", "make_truth(-2.5)"],
    "char": ["'a'", "'z'", "'é'", "'世'"],
    "string": ['""', '"a"', '"ab"', '"ba"', '"größe"', '"a\\"\\\\b"'],
    "complex": ["1i", "(1.5 - 2i)"],
    "vector": ['embed("ant")', 'embed("bee")', 'embed("cat")', 'embed("dog")'],
    "list<int>": ["[1, 9]", "[3, -4, 5]", "[0, 0, 7, 2]"],
    "list<number>": ["[0.5, 4.0]", "[1.5, -2.0, 0.25]"],
    "list<string>": ['["a", "b"]', '["", "bc", "d"]'],
    "list<vector>": ['[embed("ant"), embed("bee"), embed("cat")]'],
}
TYPES = list(LITERALS)
BLENDING = ["number", "fuzzy", "string", "complex", "vector"]
"""The types that keep their type under a fractional condition."""

WORDS = {
    "order": ["==", "!=", "<", "<=", ">", ">="],
    "logic": ["&&", "||", "&&", "||", "xor", "xnor", "nand", "nor"],
    "ring": ["+", "-", "*"],
    "step": ["+=", "-=", "*="],
    "big": ["9223372036854775807", "(-9223372036854775807 - 1)", "4611686018427387904", "4294967296"],
    "divisor": ["2", "3", "7", "(-1)", "(-4)"],
    "real": [
        "exp",
        "log",
        "sqrt",
        "sin",
        "cos",
        "tan",
        "tanh",
        "sinh",
        "floor",
        "ceil",
        "trunc",
        "round",
        "abs",
        "sign",
    ],
    "either": ["min", "max"],
    "bits": ["band", "bor", "bxor"],
    "role": LITERALS["vector"],
    "key": ['"left"', '"right"'],
    "count": ["0", "1", "2", "3"],
}

EXPRESSIONS = {
    "int": [
        *["(<int> <ring> <int>)"] * 5,
        "(<int> <ring> <big>)",
        "(-<int>)",
        "(<int> % <divisor>)",
        "int_div(<int>, <divisor>)",
        "<either>(<int>, <int>)",
        "clamp(<int>, -3, 4)",
        "abs(<int>)",
        "sign(<int>)",
        "Bits.<bits>(<int>, <int>)",
        "((int) clamp(<number>, -99, 99))",
        "((int) <char>)",
        "string_length(<string>)",
        "string_char_at(<string>, <int>)",
        "array_length(<list<int>>)",
        "array_length(<list<string>>)",
        "<list<int>>[int_mod(<int>, 2)]",
        "({0: <int>, 1: 9})[int_mod(<int>, 2)]",
        "twice((int q) => q * 3 + 1, <int>)",
        "first(<int>, <int>)",
        "(new Pair(<int>, <number>)).whole",
        "(new Pair(<int>, 0.5) + new Pair(<int>, 1.0)).scaled(<int>)",
    ],
    "number": [
        *["(<number> <ring> <number>)"] * 3,
        "(<number> <ring> <int>)",
        "(<number> / <number>)",
        "(<int> / <divisor>)",
        "(<number> % <number>)",
        "int_mod(<number>, 1.5)",
        "(<number> ^ 2)",
        "pow(<number>, <number>)",
        "(-<number>)",
        "<real>(<number>)",
        "<either>(<number>, <number>)",
        "((number) <fuzzy>)",
        "(<fuzzy> ? <int> % 100 : 0.5)",
        "(make_truth(<int> % 5 / 2) ? <number> : <number>)",
        "select([<number>, 1.0], [<number>, <number>])",
        "<list<number>>[int_mod(<int>, 2)]",
        "real(<complex>)",
        "imag(<complex>)",
        "similarity(<vector>, <vector>)",
        "Norm(<vector>)",
        "Dot(<vector>, <vector>)",
        "real(<vector>)",
        "Dot(vector_literal(<number>, 2), vector_literal(1, <number>))",
        "MatrixMul(Transpose(Outer(vector_literal(<number>, 2), vector_literal(1, 3))), vector_literal(1, 2))[1]",
        "((number) axon_item(axon_add(axon_add(axon_new(), <key>, <number>), <key>, <vector>), <key>))",
    ],
    "bool": [
        *["(<int> <order> <int>)"] * 4,
        *["(<bool> <logic> <bool>)"] * 2,
        "(<number> <order> <number>)",
        "(<int> <order> <number>)",
        "(<string> <order> <string>)",
        "(<char> <order> <char>)",
        "(<complex> == <complex>)",
        "(<int> <= <int> < <int>)",
        "(<int> % 2 == 0)",
        "(!<bool>)",
        "(!(<int> % 3 <order> <count>))",
        "(!(<number> <order> <number>))",
    ],
    "fuzzy": [
        *["(<fuzzy> <logic> <fuzzy>)"] * 3,
        "(<fuzzy> <logic> <bool>)",
        "(!<fuzzy>)",
        "<bool>",
        "defuzzy(<fuzzy>)",
        "defuzzify_trit(<fuzzy>, 2, 3.0)",
        "make_truth(tanh(<number>))",
        "make_truth(<int> % 4 / 2)",
        "(<fuzzy> == <fuzzy>)",
        "(<vector> == <vector>)",
    ],
    "char": ["make_char(97 + int_mod(<int>, 26))"],
    "string": [
        *["(<string> + <string>)"] * 2,
        "(<string> + <char>)",
        "int_to_string(<int>)",
        '$"{<int>}:"',
        '$"{<int> % 100 / 8}"',
        "<list<string>>[int_mod(<int>, 2)]",
        '({embed("ant"): "one", embed("bee"): "two"})[<vector>]',
        'nearest_string(<vector> + embed("cat") * 0.01)',
        '((string) unbind(<role>, bind(<role>, (embed("ant") + make_string(<string>)))))',
    ],
    "complex": ["(<complex> <ring> <complex>)", "(<complex> / <complex>)", "make_complex(<number>, <number>)"],
    "vector": [
        "bind(<role>, <vector>)",
        "unbind(<role>, <vector>)",
        "bind(<vector>, <vector>)",
        "bundle(<vector>, <vector>)",
        "bundle(bind(<role>, <vector>), bind(<role>, <vector>))",
        "unbind(<role>, bind(<role>, <vector>))",
        "(<vector> <ring> <vector>)",
        "(<number> * <vector>)",
        "(<vector> + <number>)",
        "Normalize(<vector>)",
        "zero_vector()",
        'permute(permutation_key("p"), <vector>)',
        "argmax_cosine(<vector>, <list<vector>>)",
        "select([<number>, <number>], [<vector>, <vector>])",
        "hashmap_get(hashmap_set(<vector>, <role>, <vector>), <role>)",
    ],
    "list<int>": [
        "[<int>, <int>]",
        "[<int>, <int>, <int>]",
        "array_concat(<list<int>>, <list<int>>)",
        "array_map((int q) => q * q - 1, <list<int>>)",
        "array_filter((int q) => q % 2 != 0, <list<int>>)",
    ],
    "list<number>": ["[<number>, <number>]", "array_concat(<list<number>>, [<number>])"],
    "list<string>": ["[<string>, <string>]", "array_concat(<list<string>>, [<string>])"],
    "list<vector>": ["[<vector>, <vector>]", "array_concat(<list<vector>>, [<vector>])"],
}

RISKY_INTS = [
    "(<int> % <int>)",
    "int_div(<int>, <int>)",
    "int_mod(<int>, <int>)",
    "<list<int>>[<int>]",
    "({0: <int>, 1: <int>, 2: 9})[int_mod(<int>, 4)]",
]

STATEMENTS = [
    "<$int> <step> <int>;",
    "<$int>++;",
    "<$number> <step> <number>;",
    "<$string> += <char>;",
    "<$list<int>>[int_mod(<int>, 2)] = <int>;",
    "<$list<string>>[int_mod(<int>, 2)] = <string>;",
    "Pair @ = new Pair(<int>, <number>); @.grow(<int>); @.part = <number>; <$number> = @.part + @.whole % 9;",
    "dict<int, int> @; @[int_mod(<int>, 3)] = <int>; <$int> = @[int_mod(<int>, 3)];",
    "dict<vector, vector> @; @[<role>] = <vector>; <$vector> = @[<role>];",
    "var @ = (int q) => q + <int>; <$int> = @(<int>);",
]
"""`@` is a fresh name."""

LIBRARY = {
    "Pair": """class Pair extends vector {
field int whole;
field number part;
method int scaled(int by) { return this.whole * by; }
method void grow(int more) { if (more > 0) { this.whole = this.whole + more; } }
method operator +(Pair other) { return new Pair(this.whole + other.whole, this.part * other.part); }
}
""",
    "twice": "function int twice(function g, int x) { return g(g(x)); }\n",
    "first": "function T first<T>(T a, T b) { return a; }\n",
}
"""Declarations, each added to the programs that mention its name."""

HOLE = re.compile("<(\\$?(?:" + "|".join(map(re.escape, [*TYPES, *WORDS])) + "))>")
