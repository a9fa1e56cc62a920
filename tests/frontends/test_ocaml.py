"""What the OCaml fixtures cannot show: entries, host values, batches, gradients and refusals."""

import random
from pathlib import Path

import pytest
import torch

import sutra
from sutra.base.limits import with_deep_stack
from sutra.base.source import SourceFile
from sutra.frontends.core.model.scopes import uses
from sutra.frontends.ocaml.environment import Output
from sutra.frontends.ocaml.library import standard_environment
from sutra.frontends.ocaml.structures import translate_file
from tests import oracles
from tests.oracles import generated

EXAMPLES = Path(__file__).parent.parent.parent / "examples"


def compiled(source):
    return sutra.compile_source(source, language="ml")


@pytest.fixture(scope="module")
def library():
    return compiled("""
        open OUnit2
        type colour = Red | Green | Mix of int * int
        type point = { x : float; mutable y : float }
        type 'a tagged = { tag : string; item : 'a }
        module Geometry = struct
          let norm p = sqrt (p.x *. p.x +. p.y *. p.y)
          let size l = List.length l
        end
        module Text = struct let size s = String.length s end
        let step x = x + 1
        let step x = step x * 2
        let sum = List.fold_left ( +. ) 0.
        let level = function Red -> 0 | Green -> 1 | Mix (a, b) -> a + b
        let lift points = List.iter (fun p -> p.y <- p.y +. 1.) points; points
        let swap_rows m = let t = m.(0) in m.(0) <- m.(1); m.(1) <- t; t.(0) <- t.(1); m
        let weigh pairs = List.map (fun (key, w) -> (key, w *. 2.)) pairs
        let or_else o d = match o with Some x -> x | None -> d
        let label t = t.tag ^ "!", t.item
        let pad ?(fill = '.') ~width s () = s ^ String.make (width - String.length s) fill
        let answer = 6 * 7
        let ( +++ ) a b = a + b + 1
        let suite = "suite" >::: [ "step" >:: fun _ -> assert_equal 4 (step 1) ]
        let () = run_test_tt_main suite
    """)


@pytest.mark.parametrize(
    ("name", "arguments", "expected"),
    [
        ("Geometry.norm", [{"x": 3, "y": 4}], 5.0),
        ("norm", [{"x": 3.0, "y": 4.0}], 5.0),
        ("Geometry.size", [["a", "b"]], 2),
        ("Text.size", ["né€"], 6),
        ("step", [1], 4),
        ("sum", [[1, 2.5]], 3.5),
        ("level", ["Green"], 1),
        ("level", [{"Mix": [2, 3]}], 5),
        ("lift", [[{"x": 0, "y": 1}, {"x": 2, "y": 3}]], [{"x": 0.0, "y": 2.0}, {"x": 2.0, "y": 4.0}]),
        ("swap_rows", [[[1, 2], [3, 4]]], [[3, 4], [2, 2]]),
        ("weigh", [[("a", 1), ("b", 2)]], [("a", 2.0), ("b", 4.0)]),
        ("weigh", [[[7, 1], [8, 2]]], [(7, 2.0), (8, 4.0)]),
        ("or_else", [{"Some": 1}, 2], 1),
        ("or_else", ["None", 2], 2),
        ("label", [{"tag": "é", "item": [1.5]}], ("é!", [1.5])),
        ("pad", [4, "ab"], "ab.."),
        ("answer", [], 42),
        ("+++", [1, 2], 4),
    ],
)
def test_entries_take_host_values(library, name, arguments, expected):
    assert oracles.same(library.call(name, *arguments), expected)


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("size", [[1]], "could be any of Geometry.size, Text.size"),
        ("step", [2**62], "4611686018427387903"),
        ("step", [1.5], "1.5"),
        ("level", ["Blue"], "Blue"),
        ("weigh", [[[1, 2, 3]]], "expected a tuple of 2 items"),
        ("or_else", [3, 2], "expected an argument of type _ option"),
    ],
)
def test_wrong_arguments_are_refused(library, name, arguments, message):
    with pytest.raises((sutra.CompileError, sutra.RunError), match=message):
        library.call(name, *arguments)


def test_rows_of_a_batch_keep_their_own_objects_and_exceptions():
    program = compiled("""
        exception Big of int
        let rec check = function [] -> () | x :: rest -> if x > 9 then raise (Big x) else check rest
        let f n l =
          let m = Array.make_matrix n n 1 in
          try check l; m.(n - 1).(0) <- 5; Array.fold_left (Array.fold_left ( + )) 0 m with Big x -> -x
    """)
    assert program.map("f", [1, 3, 2], [[1], [], [3, 12, 40]]) == [5, 13, -12]
    with pytest.raises(sutra.RunError, match="index out of bounds") as failure:
        program.map("f", [1, 0], [[], []])
    assert (failure.value.row, failure.value.location.line) == (1, 6)


def test_a_tail_call_inside_a_try_takes_no_stack():
    source = """
        let rec count n = if n = 0 then raise Exit else if n = -1 then 0 else count (n - 1)
        let f n = try count n with Exit -> 1
    """
    assert sutra.compile_source(source, language="ml", max_depth=10).call("f", 200) == 1


def test_float_functions_are_differentiable():
    module = compiled("""
        let horner x = List.fold_left (fun acc c -> acc *. x +. c) 0. [ 2.; -3.; 1. ]
        let rec power x n = if n = 0 then 1. else x *. power x (n - 1)
        let root x = if x > 0. then sqrt x else 0.
    """).module
    for function, slope in [
        (module.horner, [-7.0, 13.0]),
        (lambda x: module.power(x, torch.tensor(3)), [3.0, 48.0]),
        (module.root, [0.0, 0.25]),
    ]:
        x = torch.tensor([-1.0, 4.0], dtype=torch.float64, requires_grad=True)
        assert torch.autograd.grad(function(x).sum(), x)[0].tolist() == slope


def test_floats_are_written_as_c_writes_them():
    rng = random.Random(4)
    values = [rng.uniform(-10, 10) * 10.0 ** rng.randint(-9, 15) for _ in range(300)]
    values += [round(rng.uniform(0, 50), 3) for _ in range(300)] + [n / 8 for n in range(-40, 40)]
    values += [10.0**n * k for n in range(-9, 17) for k in (1, 1 - 2**-53, 0.9999995, 1.25)]
    form = "%.2f|%.0f|%.12f|%g|%.12g|%.1e|%+09.1f"
    program = compiled(f'let f x = Printf.sprintf "{form}" {"x " * 7}')
    assert program.map("f", values) == [form % ((x,) * 7) for x in values]


def test_only_statements_that_change_what_the_entry_reads_are_run():
    program = compiled("""
        let table = Array.make 2 0
        let alias = table
        let get i = table.(i)
        let () = alias.(0) <- 7; Printf.printf "filled %d\\n" 1
        let () = assert (get 0 = read_int ())
        let main () = table.(1) <- table.(1) + 1; table
        let () = ignore (main ()); table.(0) <- 9
    """)
    assert [program.call("main"), program.call("main"), program.call("get", 0)] == [[7, 1], [7, 1], 7]


@pytest.mark.parametrize(
    ("source", "line", "message"),
    [
        ('let main () =\n print_endline "hi"', 2, "'print_endline' is not supported: a compiled program has no I/O"),
        ("let main =\n print_int 1", 2, "'print_int' is not supported"),
        ("let main () =\n Random.int 3", 2, "the module 'Random' is not supported"),
        ("let main () =\n List.shuffle [1]", 2, "'List.shuffle' is not supported"),
        ("let main () =\n object method x = 1 end", 2, "object expression is not supported"),
        ('let main () =\n "a" == "a"', 2, "physical equality on text is not supported"),
        ("let main () =\n 1L == 1L", 2, "physical equality on int64 is not supported"),
        ('let main () =\n Printf.sprintf "%h" 1.', 2, "the conversion '%h' is not supported"),
        ('let main () =\n Format.sprintf "@[%d@]" 1', 2, "boxes and breaks"),
        ("let rec ones = 1 :: ones\nlet main () = List.hd ones", 1, "'let rec' of something other than a function"),
        ("module S = Set.Make (Int)\nlet main () = S.empty = S.empty", 2, "comparing tables, maps, sets"),
        ("let main () = Hashtbl.create 1", 1, "returning a table"),
        ("open Core\nlet main () = 7 / 2", 1, "the library 'Core' is not supported"),
        ("let r = ref 0\nlet () = r := read_int ()\nlet main () = !r", 2, "'read_int' is not supported"),
        ('external f : int -> int = "caml_f"\nlet main () = f 1', 2, "the external function 'caml_f'"),
        ('external f : vector -> vector = "sutra.bind"\nlet main v = f v', 2, "takes 2 arguments"),
        ("let main () =\n 1 +. 2.", 2, "expected a value of type float, got int"),
        ("let total = 1\nlet main () = totl", 2, "unknown name 'totl'.*total"),
        ("let main () = 4611686018427387905", 1, "does not fit in 63 bits"),
        ("let f ~a = a + 1\nlet main () = f ~b:1", 2, "has no parameter 'b'"),
        ("let main () =\n (1 + ) * 2", 2, "syntax error"),
        ("type r = { a : int; b : int }\nlet main () = { succ with a = 1 }", 2, "expected a value of type r"),
    ],
)
def test_refusals_are_located(source, line, message):
    with pytest.raises(sutra.CompileError, match=message) as error:
        compiled(source).call("main")
    assert (error.value.location.file, error.value.location.line) == ("<source>", line)


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        ('failwith "no way"', r'exception Failure\("no way"\)'),
        ("List.hd []", r'exception Failure\("hd"\)'),
        ("raise (Code 3)", r"exception Code\(3\)"),
        ("assert (1 > 2)", "assertion failed"),
        ("string_of_float 1e300", r"2\^63 or more is not supported"),
        ("List.sort_uniq (fun a b -> compare (abs a) (abs b)) [1; -1]", "tie but differ is not supported"),
    ],
)
def test_failures_are_located(expression, message):
    with pytest.raises(sutra.RunError, match=message) as failure:
        compiled(f"exception Code of int\nlet main () =\n  {expression}").call("main")
    assert failure.value.location.line == 3


def test_the_whole_prelude_is_well_typed():
    def translate():
        source = SourceFile("a.ml", "module S = Set.Make (Int) module M = Map.Make (Int)")
        output = Output()
        defined = translate_file(source, output, standard_environment(output))
        modules = [*output.prelude.values(), *defined.values()]
        values = [value.force() for module in modules for key, value in module.names().items() if key[0] == "value"]
        nodes = [*output.library.values(), *output.functions.values(), *filter(None, (v.inline for v in values))]
        return len(nodes), [str(error) for node in nodes for error in uses(node).invalid]

    count, errors = with_deep_stack(translate)
    assert count > 500
    assert errors == []


def test_the_record_example_gives_the_su_answer():
    ml, su = (sutra.compile(EXAMPLES / name) for name in ("ocaml/role_filler_record.ml", "role_filler_record.su"))
    assert ml.call("main") == su.call("main") == "a doctor in Japan"
    fields = ("Bruno", "attorney", "Paris")
    assert ml.call("describe", *fields) == su.call("describe", *fields) == "a lawyer in France"
    torch.testing.assert_close(ml.call("person", *fields), su.call("person", *fields))


@pytest.mark.skipif(not oracles.is_installed("ocaml"), reason="needs ocaml")
def test_generated_programs_agree_with_ocaml():
    reports, values = generated.differences("ocaml", range(3), calls=3)
    assert reports == []
    assert any(value != oracles.FAILS for value in values)
