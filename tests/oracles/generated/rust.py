"""Generated programs in Rust."""

from tests.oracles.generated.programs import Int, Vocabulary

_WIDTHS = [Int(f"{sign}{bits}", bits, sign == "i") for sign in "iu" for bits in (8, 16, 32, 64, 64)]
_METHODS = [f"{kind}_{name}" for kind in ("wrapping", "saturating", "checked") for name in ("add", "sub", "mul")]
VOCABULARY = Vocabulary(
    types=(*_WIDTHS, Int("usize", 64, False)),
    binary=(*"+-*//%%&|^", *_METHODS, "checked_div", "checked_rem", "rem_euclid", "div_euclid", "min", "max"),
    shifts=("<<", ">>", ">>", "wrapping_shl", "wrapping_shr", "rotate_left", "wrapping_pow", "checked_pow"),
    count=Int("u32", 32, False),
    unary=("!", "wrapping_neg"),
    signed_unary=("-", "abs", "signum"),
    wild_shifts=True,
    floats=True,
    exits=True,
)


def _expression(node):
    match node:
        case ("literal", value, type_):
            return f"({value}{type_.name})"
        case ("name", name):
            return name
        case ("unary", operator, a):
            return f"{_expression(a)}.{operator}()" if operator[0].isalpha() else f"({operator}{_expression(a)})"
        case ("binary" | "shift" | "compare", operator, a, b):
            if not operator[0].isalpha():
                return f"({_expression(a)} {operator} {_expression(b)})"
            return f"{_expression(a)}.{operator}({_expression(b)})" + ".unwrap_or(7)" * operator.startswith("checked")
        case ("cast", a, type_):
            return f"({_expression(a)} as {type_.name})"
        case ("through_float", a, _, scale, type_):
            return f"(({_expression(a)} as {'f32' if scale < 1 else 'f64'} * {scale}) as {type_.name})"
        case ("if", test, a, b):
            return f"(if {_expression(test)} {{ {_expression(a)} }} else {{ {_expression(b)} }})"
        case ("and" | "or" as word, p, q):
            return f"({_expression(p)} {'&&' if word == 'and' else '||'} {_expression(q)})"
        case ("not", p):
            return f"!{_expression(p)}"


def _block(statements, result):
    return "{\n" + "".join(f"{_statement(node, result)}\n" for node in statements) + "}"


def _statement(node, result):
    match node:
        case ("assign", name, a):
            return f"{name} = {_expression(a)};"
        case ("if", test, then, otherwise):
            return f"if {_expression(test)} {_block(then, result)} else {_block(otherwise, result)}"
        case ("repeat", times, body):
            return f"for _ in 0..{times} {_block(body, result)}"
        case (word, test):
            return f"if {_expression(test)} {{ {word} {result if word == 'return' else ''}; }}"


def _result_type(program):
    return f"({', '.join(type_.name for type_ in program.params.values())})"


def function(program):
    params = ", ".join(f"mut {name}: {type_.name}" for name, type_ in program.params.items())
    result = f"({', '.join(program.params)})"
    return f"fn f({params}) -> {_result_type(program)} {{\n{_block(program.body, result)}\n{result}\n}}\n"


def main(program, arguments):
    return f"fn main() -> {_result_type(program)} {{ f({', '.join(map(str, arguments))}) }}\n"
