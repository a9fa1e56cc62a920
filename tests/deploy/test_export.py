"""`sutra export`: the folder and the archive, as their users meet them."""

import json
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pytest
import torch

from sutra.deploy.onnx import function
from sutra.deploy.onnx.folder import load
from sutra.dialects import tensor_op as t

ROUTER = """\
const labels = ["card", "fees", "login"];
trainable matrix protos = embed(labels);
function vector scores(vector text) { return 20 * similarity(text, protos); }
function string route(vector text) { return labels[argmax(scores(text))]; }
"""
PICK = """\
function string main(list<string> words, int n) {
    string joined = "";
    for (int i = 0; i < n; i++) { joined = joined + words[i]; }
    return joined;
}
"""
DOUBLE = "function int main(int n) { return n + n; }"
_ALONE = """
import runpy, sys
sys.modules.update(dict.fromkeys(["torch", "sutra", "onnx", "xdsl", "transformers", "sentence_transformers"]))
sys.argv.pop(0)
runpy.run_path(sys.argv[0], run_name="__main__")
"""


def alone(*words):
    """`python out/program.py`, where importing torch or Sutra fails."""
    done = subprocess.run([sys.executable, "-c", _ALONE, "out/program.py", *words], capture_output=True, text=True)
    return done.returncode, done.stdout, done.stderr


def test_loops_and_failures_survive_with_no_torch_and_no_sutra(exported):
    program = exported(PICK)
    assert program.main([["a", "bc"], ["é😀"], []], [2, 1, 0]) == ["abc", "é😀", ""]
    assert program(["x" * 100, "y" * 100], [1, 2]) == ["x" * 100, "x" * 100 + "y" * 100]
    with pytest.raises(RuntimeError, match=r"p.su:3:\d+: error: .*index.* \(row 2\)") as failure:
        program.map("main", [["a"], ["a"]], [1, 2])
    assert (failure.value.row, failure.value.place[:2]) == (1, ("p.su", 3))
    with pytest.raises(RuntimeError, match="capacity of 256"):
        program(["x" * 200] * 2, 2)

    assert alone('["to", "day"]', "2") == (0, "today\n", "")
    status, _, message = alone('["to"]', "2")
    assert status == 1 and message.startswith("p.su:3:") and "Traceback" not in message


def test_records_variants_and_recursion(exported):
    source = """
    type shape = Dot | Circle of float | Named of string * int list
    type item = { shape : shape; count : int }
    let rec total = function [] -> 0 | n :: rest -> n + total rest
    let size item = match item.shape with
      | Dot -> None
      | Circle r -> Some ("round", int_of_float r)
      | Named (name, sides) -> Some (name, item.count * total sides)
    let main (items : item list) = List.map size items
    """
    items = [{"shape": shape, "count": 2} for shape in ("Dot", {"Circle": 3.5}, {"Named": ["é", list(range(300))]})]
    expected = ["None", {"Some": ("round", 3)}, {"Some": ("é", 299 * 300)}]
    program = exported(source, "ml")
    assert program(items) == expected
    assert program([items, [], items[1:2]]) == [expected, [], expected[1:2]]
    with pytest.raises(ValueError, match="argument 'items' of 'main': expected a record"):
        program([{"shape": "Dot"}])


def test_it_has_the_weights_that_were_saved(build, sh, folder):
    program = build(ROUTER)
    program.module.protos.data = program.embed(["fees", "login", "card"])
    program.save("m")
    sh("export m --entry route -o out")
    assert load(folder / "out").route(["card", "fees"]) == ["login", "card"]
    assert load(folder / "out").route(program.embed("login")[:16].numpy()) == "fees"


def test_a_vector_is_named_on_the_command_line(exported):
    exported('vector red = embed("red"); function vector main(vector v) { return bundle(v, red); }')
    assert alone("red") == (0, "red (cosine 1.000)\n", "")


def test_a_generic_function_takes_the_types_of_an_example(build, sh, folder):
    build("(defn total [xs] (reduce + 0 xs))", "clj")
    assert "--args" in sh("export m --entry total -o out", status=1)
    sh("export m --entry total -o out --args [[1,2]]")
    assert load(folder / "out").total([10, 20, 12]) == 42


def test_made_up_arguments_that_never_end_are_left_out(exported):
    program = exported("function int main(int n) { int i = 0; while (n != 0) { n -= 2; i++; } return i; }")
    assert program([10, 0]) == [5, 0]


def test_a_limit_can_be_set(exported):
    source = "function int main(int n) { int i = 0; while (n != 0) { n -= 2; i++; } return i; }"
    with pytest.raises(RuntimeError, match="within 50 steps"):
        exported(source, flags=["--max-steps", "50"])(1)


def test_an_export_that_differs_is_not_written(build, sh, monkeypatch):
    build(DOUBLE)
    monkeypatch.setitem(function.RULES, t.AddOp, lambda op, a, b: a * b)
    assert "nothing was written: for [" in sh("export m -o out", status=1)
    assert not Path("out").exists()


def test_the_users_rows_are_checked_too(build, sh, monkeypatch):
    build(DOUBLE)
    Path("t.csv").write_text("n\n5\n4000000000\n")
    assert "on 26 answers" in sh("export m -o out --data t.csv")
    monkeypatch.setitem(function.RULES, t.AddOp, lambda op, a, b: (a + b).to(np.int32).to(np.int64))
    sh("export m -o out")
    assert "and the module 8000000000" in sh("export m -o out --data t.csv", status=1)


def test_a_tie_may_fall_either_way(build, sh, monkeypatch):
    def last_of_the_largest(op, x):
        return x.size(-1) - 1 - x.cut(-1, -1, -(2**62), -1).argmax(op.keeps_axis)

    monkeypatch.setitem(function.RULES, t.ArgmaxOp, last_of_the_largest)
    build("function int main(vector x) { return argmax(x); }")
    assert "but for 1 tie" in sh("export m -o out --args [[0.5,0.5,0.1]]")


def test_only_its_own_unedited_files_are_replaced(build, sh):
    build('vector a = embed("a"); function vector same(vector v) { return v; }' + DOUBLE)
    sh("export m --entry same -o out")
    Path("out/notes.txt").write_text("mine")
    sh("export m -o out")
    assert {path.name for path in Path("out").iterdir()} == {"notes.txt", "program.json", "program.onnx", "program.py"}

    for name, old, new in (("program.py", "import json", "import  json"), ("program.json", '"main"', '"mine"')):
        Path("out", name).write_text(edited := Path("out", name).read_text().replace(old, new))
        assert f"{name}: error: this file has been edited" in sh("export m -o out", status=1)
        assert Path("out", name).read_text() == edited
        sh("export m -o out --force")
    Path("out/strings.npy").write_text("mine")
    assert "strings.npy: error: this file is not from" in sh("export m --entry same -o out", status=1)
    assert "build's own program.py" in sh("export m -o m --force", status=2)


def test_the_users_text_stays_out_of_the_code(exported):
    hostile = '"""\n__import__("os").abort() #'
    source = f"let main n = if n > 0 then failwith {json.dumps(hostile)} else n"
    with pytest.raises(RuntimeError, match="abort"):
        exported(source, "ml")(1)
    assert "abort" not in Path("out/program.py").read_text()


@pytest.mark.parametrize(("command", "library"), [("export m -o out", "onnxruntime"), ("serve m", "uvicorn")])
def test_a_missing_library_names_its_extra(sh, monkeypatch, command, library):
    monkeypatch.setitem(sys.modules, library, None)
    assert f"sutra-xdsl[{'onnx' if 'export' in command else 'serve'}]" in sh(command, status=1)


def letters(texts):
    return [[text.count(letter) for letter in "cfl "] for text in texts]


@pytest.mark.parametrize(("encoder", "reason"), [("words.txt", "file of word vectors"), (letters, "Python function")])
def test_some_encoders_are_refused_but_the_program_alone_is_not(build, sh, folder, encoder, reason):
    Path("words.txt").write_text("card 1 0 0 0\nfees 0 1 0 0\nlogin 0 0 1 0\n")
    program = build(ROUTER, embedding=encoder, dim=None)
    assert f"{reason}; with --no-encoder" in sh("export m --entry route -o out", status=1)
    assert not Path("out").exists()
    sh("export m --entry route -o out --no-encoder")
    assert load(folder / "out").route(program.embed(["fees", "card"]).numpy()) == ["fees", "card"]
    with pytest.raises(ValueError, match="no encoder"):
        load(folder / "out").route("fees")


@pytest.mark.parametrize("kind", ["transformer", "static"])
def test_a_model_goes_from_text_to_answer(build, sh, folder, kind):
    from sentence_transformers import SentenceTransformer
    from sentence_transformers.sentence_transformer.modules import Pooling, StaticEmbedding, Transformer
    from transformers import BertConfig, BertModel, BertTokenizer

    words = "[PAD] [UNK] [CLS] [SEP] [MASK] card fees login my query : far too long ,".split()  # noqa: SIM905
    tokenizer = BertTokenizer({word: number for number, word in enumerate(words)}, model_max_length=12)
    torch.manual_seed(0)
    if kind == "static":
        SentenceTransformer(modules=[StaticEmbedding(tokenizer, embedding_dim=16)]).save("encoder")
    else:
        BertModel(
            BertConfig(
                vocab_size=len(words), hidden_size=16, num_hidden_layers=1, num_attention_heads=2, intermediate_size=8
            )
        ).save_pretrained("encoder")
        tokenizer.save_pretrained("encoder")
        model = SentenceTransformer(modules=[Transformer("encoder"), Pooling(16, include_prompt=False)])
        model.save("pooled")
    name = "encoder" if kind == "static" else "pooled"
    program = build(ROUTER, embedding=name, dim=None, subtract_mean=True, prompt="query: ")
    sh("export m --entry route -o out")
    texts = ["my card", "login", "my my my fees card"]
    np.testing.assert_allclose(load(folder / "out").embed(texts), program.embed(texts), atol=1e-5)
    assert alone("fees") == (0, "fees\n", "")
    if kind == "transformer":
        with pytest.warns(UserWarning, match="truncates 'my my"):
            load(folder / "out").route("my " * 20)
        with pytest.warns(UserWarning, match="'zebra'"):
            load(folder / "out").route("zebra")


def test_an_archive_gives_text(build, sh):
    program = build(ROUTER)
    sh("export m --entry route --format pt2 -o out")
    points, lengths = torch.export.load("out/program.pt2").module()(program.embed(["login", "card", "fees"]))
    assert ["".join(map(chr, row[:n])) for row, n in zip(points, lengths, strict=True)] == ["login", "card", "fees"]

    sh("export m --entry scores --format pt2 -o out/program.pt2")
    with zipfile.ZipFile("out/program.pt2", "a") as archive:
        archive.writestr("mine", "")
    assert "has been edited" in sh("export m --entry route --format pt2 -o out", status=1)


def test_an_archive_loops_and_fails(build, sh):
    build("let main (xs : int list) n = let s = ref 0 in for i = 0 to n do s := !s + List.nth xs i done; !s", "ml")
    sh("export m --format pt2 -o sum.pt2 --capacity 4")
    archive, xs = torch.export.load("sum.pt2").module(), (torch.tensor([[5, 6, 7, 0]]), torch.tensor([3]))
    assert archive(xs, torch.tensor([2])).tolist() == [18]
    with pytest.raises(RuntimeError, match=r"p\.ml:1:"):
        archive(xs, torch.tensor([3]))
