"""Generated programs in OCaml. Variables are refs, and `break`, `continue` and `return` are exceptions."""

from tests.oracles.generated.programs import Int, Vocabulary

_INT = Int("Int", 63)
VOCABULARY = Vocabulary(
    types=(_INT, _INT, _INT, _INT, Int("Int32", 32), Int("Int64", 64)),
    binary=("add", "sub", "mul", "mul", "div", "div", "rem", "rem", "logand", "logor", "logxor"),
    shifts=("shift_left", "shift_right", "shift_right_logical"),
    count=_INT,
    unary=("lognot", "neg", "abs", "succ", "pred"),
    floats=True,
    exits=True,
)
_SUFFIXES = {"Int": "", "Int32": "l", "Int64": "L"}
_OPERATORS = dict(
    zip(
        (*dict.fromkeys(VOCABULARY.binary), *VOCABULARY.shifts, "==", "!=", "and", "or"),
        ("+", "-", "*", "/", "mod", "land", "lor", "lxor", "lsl", "asr", "lsr", "=", "<>", "&&", "||"),
        strict=True,
    )
)


def _literal(value, type_):
    return f"({value}{_SUFFIXES[type_.name]})"


def _cast(text, source, target):
    """Through int64, which holds them all."""
    wide = text if source.bits == 64 else f"(Int64.of_{source.name.lower()} {text})"
    return wide if target.bits == 64 else f"(Int64.to_{target.name.lower()} {wide})"


def _typed(node, params):
    """The source of an expression or a test, and the type of the former."""

    def text(part):
        return _typed(part, params)[0]

    match node:
        case ("literal", value, type_):
            return _literal(value, type_), type_
        case ("name", name):
            return f"!{name}", params[name]
        case ("unary", operator, a):
            source, type_ = _typed(a, params)
            return f"({type_.name}.{operator} {source})", type_
        case ("binary" | "shift", operator, a, b):
            source, type_ = _typed(a, params)
            if type_ == _INT:
                return f"({source} {_OPERATORS[operator]} {text(b)})", type_
            return f"({type_.name}.{operator} {source} {text(b)})", type_
        case ("cast", a, type_):
            return _cast(*_typed(a, params), type_), type_
        case ("through_float", a, source, scale, type_):
            # OCaml leaves the conversion unspecified outside the range of int.
            number = f"(mod_float ({source.name}.to_float {text(a)} *. ({scale})) 4e18)"
            return _cast(f"(int_of_float {number})", _INT, type_), type_
        case ("if", test, a, b):
            source, type_ = _typed(a, params)
            return f"(if {text(test)} then {source} else {text(b)})", type_
        case ("compare", operator, a, b) | ("and" | "or" as operator, a, b):
            return f"({text(a)} {_OPERATORS.get(operator, operator)} {text(b)})", None
        case ("not", p):
            return f"(not {text(p)})", None


def _block(statements, params):
    return "begin\n" + ";\n".join(_statement(node, params) for node in statements) + "\nend"


def _statement(node, params):
    match node:
        case ("assign", name, a):
            return f"{name} := {_typed(a, params)[0]}"
        case ("if", test, then, otherwise):
            return f"if {_typed(test, params)[0]} then {_block(then, params)} else {_block(otherwise, params)}"
        case ("repeat", times, body):
            return f"(try for _ = 1 to {times} do try {_block(body, params)} with Continue -> () done with Break -> ())"
        case (word, test):
            return f"if {_typed(test, params)[0]} then raise {word.capitalize()}"


def function(program):
    params = program.params
    heading = " ".join(f"({name} : {type_.name.lower()})" for name, type_ in params.items())
    refs = " and ".join(f"{name} = ref {name}" for name in params)
    body = f"(try {_block(program.body, params)} with Return -> ());\n({', '.join(f'!{name}' for name in params)})"
    return f"exception Break exception Continue exception Return\nlet f {heading} = let {refs} in\n{body}\n"


def main(program, arguments):
    return f"let main () = f {' '.join(map(_literal, arguments, program.params.values()))}\n"
