"""The emitted module as a PyTorch citizen, and the errors at its boundary."""

import copy
import sys

import pytest
import torch
from xdsl.parser import Parser

import sutra
from sutra.backends import torch as emit
from sutra.backends.torch.runtime.packing import unpack
from sutra.dialects import new_context
from sutra.substrates import open_substrate

SOURCE = """
trainable number gain = 0.1;
trainable vector owl = embed("owl");
function number score(vector x) { return gain * similarity(x, owl); }
function int rest(int a, int b) { return a % b; }
function int seven(vector x, int n) { return 7; }
function number total(list<number> xs) { number t = 0; foreach (number x in xs) { t += x; } return t; }
function number root(number x) { while (x > 1.5) { x = Math.sqrt(x - 1); } return x; }
function number chain(number x, int n) { return n == 0 ? x : x * Math.cos(chain(Math.sin(x), n - 1)); }
function int fib(int n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }
function string stairs(int n) {
    string s = "";
    for (int i = 0; i < n; i++) { for (int j = 0; j <= i; j++) { s = s + "x"; } s = s + "."; }
    return s;
}
function vector product(matrix m) {
    return Tensor.matmul(m, vector_literal(1, 2, 3));
}
"""


@pytest.fixture(scope="module")
def program(compiled):
    return compiled(SOURCE, capacity=32, max_depth=16)


class Calls(torch.nn.Module):
    def __init__(self, module, name):
        super().__init__()
        self.module, self.name = module, name

    def forward(self, *arguments):
        return getattr(self.module, self.name)(*arguments)


def exported(program, name, *arguments):
    batch = torch.export.Dim("batch")
    shapes = (tuple({0: batch} for _ in arguments),)
    return torch.export.export(Calls(program.module, name), arguments, dynamic_shapes=shapes).module()


def test_only_trainables_are_state(program):
    assert set(program.module.state_dict()) == {"gain", "owl"}


def test_arguments_may_be_plain(program):
    module = program.module
    assert module.score("owl").item() == pytest.approx(0.1)
    assert module.score(program.embed(["owl"])[:, :16]).tolist() == pytest.approx([0.1])
    assert module.total([1, 2.5]) == 3.5
    assert module.total(torch.ones(2, 3)).tolist() == [3, 3]
    with pytest.raises(ValueError, match="expected an int"):
        module.fib(2.5)


def test_texts_and_complex_numbers_may_be_plain(compiled):
    module = compiled(
        """
        function int size(string s) { return s.string_length(); }
        function int last(list<string> words) { return words[array_length(words) - 1].string_length(); }
        function complex square(complex z) { return z * z; }
        """
    ).module
    assert module.size("abc") == 3
    assert module.size(["ab", "", "c"]).tolist() == [2, 0, 1]
    assert module.last(["a", "bcd"]) == 3
    assert module.last([["a", "bcd"], ["efghi"], ["j", "k", ""]]).tolist() == [3, 5, 0]
    with pytest.raises(sutra.RunError, match="index out of range"):
        module.last([[], ["a"]])
    assert module.square(1 + 2j) == (-3, 4)


def test_changing_a_result_leaves_the_constant_alone(compiled):
    module = compiled('function vector main() { return embed("owl"); }').module
    module().zero_()
    assert module().norm().item() == pytest.approx(1)


def test_a_result_has_the_batch_of_the_arguments(program):
    assert program.module.seven(torch.ones(3, 1, 16), torch.arange(2)).equal(torch.full((3, 2), 7))


def test_a_move_changes_vectors_and_keeps_numbers(program):
    module = copy.deepcopy(program.module)
    module.score("owl").backward()
    for dtype in (torch.bfloat16, torch.float64, torch.float32):
        module.to(dtype)
        assert module.owl.dtype == dtype
        assert module.gain.item() == 0.1
        assert module.gain.grad.dtype == module.score("owl").dtype == torch.float64
    assert module.to("meta").score(torch.ones(2, 16)).device.type == "meta"


def test_vmap_checks_failures(program):
    rest = torch.vmap(program.module.rest)
    assert rest(torch.tensor([7, -9]), torch.tensor([4, 4])).tolist() == [3, -1]
    with pytest.raises(sutra.RunError, match="zero"):
        rest(torch.tensor([7, -9]), torch.tensor([4, 0]))


def test_gradcheck_through_loops_and_recursion(program):
    x = torch.tensor([0.5, 9.0, 200.0], dtype=torch.float64, requires_grad=True)
    assert torch.autograd.gradcheck(program.module.root, x)
    assert torch.autograd.gradcheck(lambda x: program.module.chain(x, torch.tensor([3, 0, 2])), x)


def test_export_with_a_stack(program):
    fib = exported(program, "fib", torch.tensor([3, 4]))
    assert fib(torch.tensor([0, 6, 1, 5])).tolist() == [0, 8, 1, 5]
    with pytest.raises(RuntimeError, match="recursion"):
        fib(torch.tensor([1, 40]))


def test_export_with_nested_loops_and_growing_text(program):
    stairs = exported(program, "stairs", torch.tensor([1, 2]))
    assert unpack("text", stairs(torch.tensor([3, 0, 1])), 3) == ["x.xx.xxx.", "", "x."]
    with pytest.raises(RuntimeError, match="capacity"):
        stairs(torch.tensor([1, 9]))


def test_a_failing_row_is_named(program):
    with pytest.raises(sutra.RunError, match=r"zero.*\(row 3\)") as caught:
        program.map("rest", [1, 2, 3, 4], [1, 1, 0, 0])
    assert (caught.value.row, caught.value.location.line) == (2, 5)
    with pytest.raises(sutra.RunError, match=r"argument 'b' of 'rest'.*\(row 2\)"):
        program.map("rest", [1, 2, 3], [1, 2**63, 1])


def test_a_torch_error_is_located(program):
    assert program.call("product", [[1, 1, 1]]).tolist() == [6]
    with pytest.raises(sutra.RunError, match="sizes do not match") as caught:
        program.call("product", [[1, 1]])
    assert caught.value.location.line == 17


def test_a_failing_initialiser_is_a_compile_error(compiled):
    with pytest.raises(sutra.CompileError, match="zero") as caught:
        compiled("int n = 3; while (n > 0) { n--; }\nint k = 5 % n; function int main() { return k; }").call("main")
    assert caught.value.location.line == 2


def test_a_long_chain_of_calls_outruns_pythons_limit():
    count, i64 = sys.getrecursionlimit() + 100, "!tensor_op.dense<i64>"
    text = f"func.func private @f0(%x: {i64}) -> {i64} {{ func.return %x : {i64} }}"
    for n in range(1, count + 1):
        text += f"""func.func {"private" * (n < count)} @f{n}(%x: {i64}) -> {i64} {{
            %y = func.call @f{n - 1}(%x) : ({i64}) -> {i64}
            %z = tensor_op.math "neg", %y : {i64}
            func.return %z : {i64} }}"""
    built = emit.build(Parser(new_context(), text).parse_module(), open_substrate("none", 4))
    limit = sys.getrecursionlimit()
    try:
        assert emit.Host(emit.instantiate(built.code, built.codebook)).call(f"f{count}", [5]) == 5 * (-1) ** count
    finally:
        sys.setrecursionlimit(limit)
