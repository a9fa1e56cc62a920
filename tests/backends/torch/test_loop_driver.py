"""The loop driver and its stacks, on loops written by hand."""

import math
import weakref

import pytest
import torch

from sutra.backends.torch.runtime.loops import loop
from sutra.backends.torch.runtime.ragged import Ragged, ragged_concat, ragged_of, ragged_repeat, ragged_where, width_of
from sutra.backends.torch.runtime.stacks import new_stack, read_frame, write_frame

YES, ZERO = torch.tensor(True), torch.tensor(0)


@pytest.fixture(params=[False, True], ids=["no_grad", "grad"])
def either_mode(request):
    with torch.set_grad_enabled(request.param):
        yield


def collatz(n, reach=YES):
    def step(running, n, count):
        return torch.where(n % 2 == 0, n // 2, 3 * n + 1), count + 1

    return loop(lambda n, count: n != 1, step, reach, [n, ZERO])[1]


def collatz_in_python(n):
    return 0 if n == 1 else 1 + collatz_in_python(3 * n + 1 if n % 2 else n // 2)


def test_each_row_gets_its_solo_answer(either_mode):
    expected = torch.tensor([collatz_in_python(n) for n in range(1, 61)])
    assert collatz(torch.arange(1, 61).view(3, 4, 5)).equal(expected.view(3, 4, 5))
    assert collatz(torch.tensor(27)) == 111
    assert collatz(torch.zeros(0, 2, dtype=torch.int64)).shape == (0, 2)


def test_an_unreached_row_never_runs(either_mode):
    assert collatz(torch.tensor([0, 6, 0]), torch.tensor([False, True, False])).tolist() == [0, 8, 0]
    assert collatz(torch.tensor([0, 0]), ~YES).tolist() == [0, 0]
    assert collatz(ZERO, ~YES) == 0


def test_finished_rows_are_dropped_and_shared_values_stay_shared(either_mode):
    shapes = []

    def step(running, i, n, shared):
        shapes.append((len(n), i.shape, shared.shape))
        return (i + 1,)

    n = torch.tensor([1] * 99 + [5])
    assert loop(lambda i, n, _: i < n, step, YES, [ZERO], [n, torch.ones(7)], [0, 0, 1])[0].equal(n)
    assert shapes == [(100, (), (7,))] + [(1, (), (7,))] * 4


def test_a_halted_row_makes_no_nan_gradient():
    x = torch.tensor([1.0, 9.0, 9.0, 9.0, 9.0, 9.0], dtype=torch.float64, requires_grad=True)

    def shrink(x):
        return loop(lambda x: x > 1.5, lambda running, x: ((x - 1).sqrt(),), YES, [x])[0]

    assert torch.autograd.gradcheck(shrink, x)


@pytest.mark.parametrize("n", [300, [300, 2, 290, 295, 299]])
def test_old_state_is_freed(n):
    seen = []

    def step(running, i, n):
        seen.append(weakref.ref(i))
        assert sum(ref() is not None for ref in seen) < 8
        return (i + 1,)

    with torch.no_grad():
        assert loop(lambda i, n: i < n, step, YES, [ZERO], [torch.tensor(n)])[0].tolist() == n


def test_widths_follow_the_rows_that_still_run(either_mode):
    def step(running, xs, i, n):
        assert width_of(xs) <= 8
        return ragged_where(n < 10, ragged_concat(xs, xs), xs), i + 1

    n = torch.tensor([3] + [40] * 9)
    xs, _ = loop(lambda xs, i, n: i < n, step, YES, [ragged_of([ZERO]), ZERO], [n])
    assert xs.length.tolist() == [8] + [1] * 9


def nest(x, n):
    """f(x, 0) = x, and f(x, n) = x * cos(f(sin(x), n - 1)), run twice over so that frames are overwritten."""

    def step(running, x, depth, down, laps, stack, n):
        push, turn = down & (depth < n), down & (depth == n)
        saved = read_frame(stack, depth - 1)
        stack = write_frame(stack, depth, x, push)
        pop, again = ~down & (depth > 0), ~down & (depth == 0)
        x = torch.where(push, x.sin(), torch.where(pop, saved * x.cos(), x))
        return x, depth + push.long() - pop.long(), (down & ~turn) | again, laps + again, stack

    state = [x, ZERO, YES, ZERO, new_stack(x, 0, 32)]
    return loop(lambda x, depth, down, laps, stack, n: laps < 2, step, YES, state, [n], capacity=4)[0]


def nest_in_python(x, n):
    return x * math.cos(nest_in_python(math.sin(x), n - 1)) if n else x


def test_stacks(either_mode):
    depths = [0, 3, 20, 1, 9, 9, 9, 9]
    x = torch.linspace(0.5, 1.2, 8, dtype=torch.float64)
    expected = [nest_in_python(nest_in_python(v, n), n) for v, n in zip(x.tolist(), depths, strict=True)]
    assert nest(x, torch.tensor(depths)).tolist() == pytest.approx(expected)
    assert nest(x[2], torch.tensor(20)).item() == pytest.approx(expected[2])


@pytest.mark.parametrize("n", [3, [0, 3, 10]])
def test_gradients_pass_through_stacks(n):
    x = torch.full(torch.tensor(n).shape, 0.7, dtype=torch.float64, requires_grad=True)
    assert torch.autograd.gradcheck(lambda x: nest(x, torch.tensor(n)), x)


def test_a_stack_holds_lists_of_unlike_widths(either_mode):
    def step(running, i, stack, xs, seen, n):
        seen = ragged_where(i == n - 1, read_frame(stack, n // 2), seen)
        return i + 1, write_frame(stack, i, xs, running), ragged_concat(xs, ragged_of([i])), seen

    empty = ragged_repeat(ZERO, 0)
    state = [ZERO, new_stack(empty, 0, 99), empty, empty]
    seen = loop(lambda i, *rest: i < rest[-1], step, YES, state, [torch.tensor([4, 30, 9])])[3]
    assert isinstance(seen, Ragged)
    assert [row[:n].tolist() for row, n in zip(*seen, strict=True)] == [list(range(n)) for n in (2, 15, 4)]


def test_ctrl_c_gets_through():
    def step(running, x):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        loop(lambda x: x == 0, step, YES, [torch.zeros(3)])


def test_a_list_that_goes_through_the_frames_does_not_gather_padding():
    widths = []

    def step(running, stack, text, tick):
        doubled = ragged_concat(*[read_frame(stack, ZERO)] * 2)
        widths.append(width_of(doubled))
        kept = ragged_where(tick == 0, text, Ragged(doubled.items, torch.ones_like(tick)))
        return write_frame(stack, ZERO, kept, torch.ones_like(tick, dtype=torch.bool)), text, tick + 1

    text = Ragged(torch.ones(2, 1, dtype=torch.long), torch.ones(2, dtype=torch.long))
    loop(lambda stack, text, tick: tick < 12, step, YES, [new_stack(text, 0, 10), text, torch.tensor([0, 0])])
    assert widths == [2] * 12
