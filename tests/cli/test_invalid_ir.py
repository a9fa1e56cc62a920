"""IR that is wrong, or that is no program, gets a located error from every command, and never an internal one."""

import re

import pytest

INT = "!vsa.int"
ONE = f"  %one = vsa.constant 1 : {INT}\n  func.return %one : {INT}\n"
MAIN = f"func.func @main() -> {INT} {{\n{ONE}}}\n"


def module(attributes):
    return f"builtin.module attributes {{{attributes}}} {{\n{MAIN}}}\n"


def main_with(attributes):
    return MAIN.replace(" {\n", f" attributes {{{attributes}}} {{\n", 1)


def main_after(ops):
    return MAIN.replace(" {\n", f" {{\n{ops}\n", 1)


CALL = f"func.func @main() -> {INT} {{\n  %r = func.call @f() : () -> {INT}\n  func.return %r : {INT}\n}}\n"
CASES = {
    "strings": module("sutra.strings = 3 : i64"),
    "strings of ints": module("sutra.strings = [3]"),
    "strings of floats": module("sutra.strings = [0.5]"),
    "labels": module('sutra.labels = ["a"]'),
    "classes": module('sutra.classes = "a"'),
    "entry": module("sutra.entry = [1]"),
    "fixed": module("sutra.fixed = 1"),
    "failures": module("sutra.failures = [1]"),
    "options": module("sutra.options = 3"),
    "an unknown option": module("sutra.options = {sed = 3}"),
    "an option's value": module('sutra.options = {seed = "a"}'),
    "an embedding that is no text": module("sutra.options = {embedding = 3}"),
    "a result that is no shape": main_with('sutra.result = "integer"'),
    "a result that does not fit": main_with('sutra.result = ["tuple", "int", "int"]'),
    "a result of another type": main_with('sutra.result = "text"'),
    "params": main_with('sutra.result = "int", sutra.params = [1]'),
    "params that do not fit": main_with('sutra.result = "int", sutra.params = [["n", "int"]]'),
    "a name": main_with('sutra.result = "int", sutra.name = 3'),
    "two of one name": MAIN + main_with('sutra.result = "int", sutra.name = "main"').replace("@main", "@other"),
    "two of one symbol": MAIN + MAIN,
    "a call of a declaration": f"func.func private @f() -> {INT}\n{CALL}",
    "a public declaration": f'func.func @f() -> {INT} attributes {{sutra.result = "int"}}\n{CALL}',
    "an initialiser with no body": f"func.func private @sutra.init()\n{MAIN}",
    "an initialiser with arguments": f"func.func @sutra.init(%n: {INT}) {{\n  func.return\n}}\n{MAIN}",
    "a call of nothing": CALL,
    "two blocks": MAIN.replace("}", f"^next:\n{ONE.replace('%one', '%two')}}}"),
    "no return": "func.func @main() {\n  %one = vsa.constant 1 : !vsa.int\n}\n",
    "a yield for a return": "func.func @main() {\n  vsa.yield\n}\n",
    "an op outside any function": f'%x = vsa.constant 1 : {INT}\nvsa.define "x", %x\n{MAIN}',
    "a function in a function": main_after("func.func @inner() {\n  func.return\n}"),
    "a module in a function": main_after("builtin.module {\n}"),
    "a module in a module": f"builtin.module {{\n{MAIN}}}\n{MAIN}",
    "a foreign argument": "func.func @main(%x: i32) {\n  func.return\n}\n",
    "a foreign argument with a signature": main_with('sutra.params = [["x", "int"]], sutra.result = "int"').replace(
        "@main()", "@main(%x: i32)"
    ),
    "a cast": MAIN.replace("vsa.constant 1 :", "builtin.unrealized_conversion_cast to"),
    "an undefined global": MAIN.replace("vsa.constant 1", 'vsa.global "g"'),
    "a status that is not there": "func.func @main() attributes {sutra.fails} {\n  func.return\n}\n",
    "a reach that is not there": main_with("sutra.reached"),
    "a function with no name": '"func.func"() ({\n  func.return\n}) : () -> ()',
    "a function with no type": '"func.func"() <{sym_name = "main"}> ({\n  func.return\n}) : () -> ()',
    "a function with no region": '"func.func"() <{sym_name = "main", function_type = () -> ()}> : () -> ()',
    "a module with no block": '"builtin.module"() ({\n}) : () -> ()',
    "a module with no region": '"builtin.module"() : () -> ()',
    "a call with no callee": main_after('"func.call"() : () -> ()'),
    "a nested callee": main_after("func.call @a::@b() : () -> ()"),
    "a loop with no regions": main_after('"vsa.while"() : () -> ()'),
    "a loop with empty regions": main_after('"vsa.while"() ({}, {}) : () -> ()'),
    "a constant with no value": main_after(f'%x = "vsa.constant"() : () -> {INT}'),
    "a constant with no result": main_after("vsa.constant 1"),
    "a huge int": MAIN.replace("constant 1", "constant " + "9" * 5000),
    "brackets without end": "func.func @main() attributes {a = " + "[" * 100_000,
}
COMMANDS = [
    ("sutra", "check", "-"),
    ("sutra", "run", "-"),
    ("sutra", "run", "-", "--interpret"),
    ("sutra-opt", "-p", "sutra-lower"),
    ("sutra-translate", "--emit=torch"),
]


@pytest.mark.parametrize("case", CASES)
def test_is_refused_at_its_place(sh, case):
    for command in COMMANDS:
        status, _, err = sh(*command, stdin=CASES[case])
        assert status == 1, command
        assert re.match(r"<stdin>:\d+:\d+: error: ", err), (command, err)


@pytest.mark.parametrize(
    "location", ['"x"("a.su":3:4)', 'callsite("a.su":3:4 at "b.su":1:1)', 'fused[unknown, "a.su":3:4]']
)
def test_a_place_is_found_inside_any_location(sh, location):
    err = sh("sutra-opt", stdin=f"%x = vsa.constant 1.5 : {INT} loc({location})").err
    assert err.startswith("a.su:3:4: error: ")
