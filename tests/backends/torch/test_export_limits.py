"""Exported loops fix their sizes in advance. What does not fit is an error, and is never cut short."""

import pytest
import torch


def test_a_list_that_outgrows_its_frame_is_an_error(compiled):
    """An exported stack is a list, so this is also a growing list inside another."""
    source = """function int deeper(string s, int n) {
        return n == 0 ? 0 : int_div(deeper(s + "a", n - 1), 99) + string_length(s) + 1;
    }
    function int main(int n) { return deeper("", n) + n - 1; }"""
    exported = torch.export.export(compiled(source, capacity=8, max_depth=32).module, (torch.tensor(1),)).module()
    assert exported(torch.tensor(8)) == 8
    with pytest.raises(RuntimeError, match="capacity"):
        exported(torch.tensor(20))


def test_stacks_grow_in_stages(compiled):
    program = compiled("function int main(int n) { return n == 0 ? 0 : n - main(n - 1); }", max_depth=300)
    exported = torch.export.export(program.module, (torch.tensor([1, 2]),)).module()
    assert exported(torch.tensor([127, 129])).tolist() == [64, 65]
    assert exported(torch.tensor([300, 3])).tolist() == [150, 2]
    with pytest.raises(RuntimeError, match="300 calls deep"):
        exported(torch.tensor([301, 3]))
