"""What the F# fixtures cannot show: entries, host values, batches, gradients and refusals."""

from pathlib import Path

import pytest
import torch

import sutra

EXAMPLES = Path(__file__).parent.parent.parent / "examples"


def compiled(source):
    return sutra.compile_source(source, language="fs")


@pytest.fixture(scope="module")
def library():
    return compiled("""
        namespace Demo
        open Xunit
        type Point = { X: float; Y: float }
        type Shape = Rect of int * int | Dot
        type IStore =
            abstract Load: unit -> string
        module Geometry =
            let norm (p: Point) = sqrt (p.X * p.X + p.Y * p.Y)
            let area = function Rect(w, h) -> w * h | Dot -> 0
            let cube (x: float) = x * x * x
        module Tools =
            let firstAbove (xs: int list, limit: int) = List.tryFind (fun x -> x > limit) xs
            let clear (rows: int[][]) = rows[0][0] <- 0; rows
            let double x = x + x
            let load () = async { return System.IO.File.ReadAllText "data" }
            [<Fact>]
            let ``doubles a number`` () = Assert.Equal(4, double 2)
    """)


def test_entries_take_and_give_host_values(library):
    assert library.call("norm", {"X": 3, "Y": 4}) == library.call("Geometry.norm", {"X": 3, "Y": 4}) == 5
    assert library.call("clear", [[1, 2], [3]]) == [[0, 2], [3]]
    assert [library.call("double", x) for x in (2, 0.25, "a")] == [4, 0.5, "aa"]


def test_an_entry_takes_the_number_types_that_fsharp_infers():
    program = compiled("""
        let kibibytes (bytes: int64) = bytes / 1024L
        let rec digits (n: int64) = if n < 10L then 1 else 1 + digits (n / 10L)
        let total (xs: int64 list) = List.sum xs
        let area width height = kibibytes (width * height)
        let length amount = digits amount
        let side (a, b) = sqrt (a / b)
        let mixed hash = 31UL * hash
        let summed xs = total xs
    """)
    assert program.call("area", 100_000, 100_000) == 9_765_625
    assert program.call("length", 50_000_000_000) == 11
    assert program.call("side", 1, 4) == 0.5
    assert program.call("mixed", 2**59) == 31 * 2**59
    assert program.call("summed", [2**40, 1]) == 2**40 + 1


def test_an_argument_whose_width_is_in_doubt_is_refused():
    program = compiled("""
        let kibibytes (bytes: int64) = bytes / 1024L
        let areas sides = sides |> List.map (fun side -> kibibytes (side * side))
    """)
    with pytest.raises(sutra.SutraError, match="inferring whether 'sides' is of int or of a wider type"):
        program.call("areas", [100_000])


def test_implied_types():
    program = compiled("""
        type Point = { X: int; Y: int }
        let half x = x / 2.0
        let parity n = n % 2L
        let reset p = { p with X = 0 }
        let shadowed n = let n = float (n / 2) in n * 1.0
        let present xs = List.filter (function Some _ -> true | _ -> false) xs
    """)
    assert [program.call("half", 3), program.call("parity", 2**40 + 1), program.call("shadowed", 3)] == [1.5, 1, 1]
    assert program.call("reset", {"Y": 2, "X": 1}) == {"X": 0, "Y": 2}
    with pytest.raises(sutra.CompileError, match="write the parameter's type"):
        program.call("present", [{"Some": 1}])


def test_batches(library):
    assert library.map("area", [{"Rect": [2, 3]}, "Dot", {"Rect": [65536, 65536]}]) == [6, 0, 0]
    assert library.map("firstAbove", [[1, 5], [], [9]], [2, 0, 9]) == [{"Some": 5}, "None", "None"]


def test_an_argument_must_fit_its_type(library):
    with pytest.raises(sutra.RunError, match="int"):
        library.call("firstAbove", [1], 2**31)


def test_gradients(library):
    x = torch.tensor([1.0, 2.0], dtype=torch.float64, requires_grad=True)
    library.module.Geometry_cube(x).sum().backward()
    assert x.grad.tolist() == [3, 12]


def test_vector_builtins():
    program = sutra.compile(EXAMPLES / "fsharp/role_filler_record.fs")
    assert program.call("main") == "a doctor in Japan"
    assert program.call("describe", "Bruno", "attorney", "Paris") == "a lawyer in France"


def test_a_script_that_prints_its_data_still_runs():
    source = 'let data = [ 1; 2 ]\nprintfn "%A" (data, System.DateTime.Now)\nlet main () = List.sum data'
    assert sutra.compile_source(source, language="fsx").call("main") == 3


def test_a_failure_has_its_message_and_line():
    with pytest.raises(sutra.RunError, match="too big") as failure:
        compiled('let check n =\n    if n > 1 then failwith "too big"\n    n').call("check", 2)
    assert failure.value.location.line == 2


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ('let main () = printfn "hi"', "'printfn'.*no I/O"),
        ('let main () = System.IO.File.ReadAllText "a"', "ReadAllText'.*no I/O"),
        ("let main () = stdin.ReadLine()", "'stdin.ReadLine'.*no I/O"),
        ("let main () = async { return 1 } |> Async.RunSynchronously", "computation expression 'async'"),
        ("let main () = maybe { let! x = Some 1 in return x }", "a computation expression"),
        ("let main () = MailboxProcessor.Start id", "'MailboxProcessor.Start'"),
        ("let main () = (lazy (1 / 0)).IsValueCreated", "'lazy'"),
        ("let main () = Seq.cache [ 1 ] |> Seq.head", "'Seq.cache'"),
        ("let main () = Seq.zip (seq { 1 }) (seq { 2 }) |> Seq.head", "two lazy sequences"),
        ('#load "other.fsx"\nlet main () = 1', "'#load'"),
        ("open Other\nlet main () = Tools.f 1", "'Tools.f'.*not in this file"),
        ("let main () = 2I", "bigint"),
        ("let main () = 1.5f", "float32"),
        ("let main () = 1.0<m>", "unit of measure"),
        ("let main () = box 1", "'box'"),
        ("let main () : string = null", "'null'"),
        ("let main () = try 1 finally ()", "'finally'"),
        ("type Color = Red = 0 | Green = 1\nlet main () = Color.Red", "an enum"),
        ("type A() =\n    inherit B()\nlet main () = A()", "'inherit'"),
        ("type A() =\n    member _.N = 1\nlet main () = A() = A()", "comparing a class A"),
        ("type A(x, y) =\n    member _.D = x - y\nlet main () = A(y = 1, x = 2).D", "a named argument"),
        ("[<Struct>]\ntype P = { mutable X: int }\nlet main () = { X = 1 }", "a mutable struct"),
        ("let main () = Map [ 1, 2 ]", "returning a Map"),
        ("let main () = (HashSet [ [| 1 |], 2 ]).Count", "a key that holds an array"),
        ("let div a b = a / b\nlet main () = div (List.head [ 1.0 ]) 2.0, div 1 2", "widening an int"),
        ("let main () = Array.zeroCreate<string> 2", "the default value of string"),
        ("let n = ref 0\nlet (|Next|) x = incr n; x\nlet main () = match 1 with Next x -> x", "a side effect"),
        ("let r = ResizeArray [ 1; 2 ]\nr.Reverse()\nlet main () = r[0]", "'Reverse' of ResizeArray"),
    ],
)
def test_refused(source, message):
    with pytest.raises(sutra.CompileError, match=message) as refusal:
        compiled(source).call("main")
    assert "not supported" in str(refusal.value)
    assert refusal.value.location.line


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        ("int 1e10", "outside the range of int"),
        ("string 1e20", "with an exponent"),
        ("Array.sortBy fst [| 1, 2; 1, 3 |]", "items tie"),
        ("[ for n in 9223372036854775806L .. 9223372036854775807L -> n ]", "reaches the end of int64"),
    ],
)
def test_refused_at_run_time_and_never_caught(expression, message):
    with pytest.raises(sutra.RunError, match=f"{message}.*not supported"):
        compiled(f"let main () = try Some({expression}) with _ -> None").call("main")


@pytest.mark.parametrize(
    ("source", "message", "line"),
    [
        ("let main () =\n    [ 1; 2 )", "syntax error at '\\)'", 2),
        ("let main () =\n    let x = 1\n", "no expression after it", 2),
        ("let main () =\n\t1", "tabs", 2),
        ("let total = 1\nlet main () = totl", "unknown name 'totl'.*total", 2),
        ("let main () =\n    let x = 1\n    x <- 2", "'x' is not mutable", 3),
        ("let main () =\n    () = [ 1 ]", "cannot compare", 2),
        ("let main () =\n    List.filter (fun x -> x + 1) [ 1; 2 ]", "expected a bool", 2),
        ("let main () =\n    List.filter (fun x -> 1) [ 1; 2 ]", "expected a bool", 2),
    ],
)
def test_errors(source, message, line):
    with pytest.raises(sutra.CompileError, match=message) as error:
        compiled(source).call("main")
    assert error.value.location.line == line


def test_the_null_beside_false_is_never_seen():
    program = compiled("""
        let matched (k: int) = match (Map [ 1, "one" ]).TryGetValue k with true, name -> name | _ -> "?"
        let guarded (k: int) =
            let found, name = (Map [ 1, "one" ]).TryGetValue(k)
            if not found then "?" else name
        let unguarded (k: int) =
            let found, name = (Map [ 1, "one" ]).TryGetValue(k)
            name = ""
        let counted (k: int) = snd ((Map [ 1, 7 ]).TryGetValue k)
    """)
    assert [program.call(name, 2) for name in ("matched", "guarded", "counted")] == ["?", "?", 0]
    assert program.call("unguarded", 1) is False
    with pytest.raises(sutra.RunError, match="the null or unknown default that a missing key gives is not supported"):
        program.call("unguarded", 2)
