"""On a GPU: `make bench DEVICE=cuda`. Each contender waits for the device before its time is taken.

The data is made up, at the sizes of Banking77 and of MNIST's test set, since only the time is wanted.
"""

import io
import random
import shutil
import subprocess
from contextlib import redirect_stdout
from functools import partial
from itertools import count
from pathlib import Path

import torch

import sutra
from experiments.banking77 import speed
from experiments.banking77.data import lay_out
from experiments.benchmarks import loops, records
from experiments.benchmarks.harness import OURS, Contender, Skipped, Target, Workload
from experiments.digits import data, learning
from sutra.backends.native import cuda
from sutra.cli import main as command

_BY_HAND = "CUDA by hand"
_FIBONACCI = "function int fib(int n) { if (n < 2) { return n; } return fib(n - 1) + fib(n - 2); }"
_CUDA = """
typedef long long i64;
__device__ i64 steps(i64 n) { i64 count = 0; for (; n != 1; count++) n = n % 2 == 0 ? n / 2 : 3 * n + 1; return count; }
__device__ i64 naive(i64 n) { return n < 2 ? n : naive(n - 1) + naive(n - 2); }
#define KERNEL(name, f) extern "C" __global__ void name(const i64 *in, i64 *out, i64 rows) { \\
    i64 row = blockIdx.x * blockDim.x + threadIdx.x; if (row < rows) out[row] = f(in[row]); }
KERNEL(collatz, steps)
KERNEL(fib, naive)
"""


def _timed(device, run, answer=lambda result: None):
    def waited():
        result = run()
        if device.type == "cuda":
            torch.cuda.synchronize(device)
        return result

    return Contender(waited, answer)


def _on_cpu(result):
    return result.as_subclass(torch.Tensor).cpu()


def by_hand_ptx(folder):
    if not shutil.which("nvcc"):
        raise Skipped("nvcc is not installed")
    (source := folder / "kernels.cu").write_text(_CUDA)
    subprocess.run(["nvcc", "-O3", "--ptx", source, "-o", source.with_suffix(".ptx")], check=True)
    return source.with_suffix(".ptx").read_bytes()


def _kernels(settings, device, title, name, source, inputs, within):
    def ours():
        method = getattr(sutra.compile_source(source, embedding="random", backend="native", device=device).module, name)
        return _timed(device, partial(method, inputs.to(device)), _on_cpu)

    def by_hand():
        if device.type != "cuda":
            raise Skipped("it needs a GPU")
        given = inputs.to(device)
        start = cuda.load(by_hand_ptx(settings.scratch), name, given.device)

        def run():
            results = torch.empty_like(given)
            start([given.data_ptr(), results.data_ptr(), len(given)], len(given))
            return results

        return _timed(device, run, _on_cpu)

    expected = torch.tensor(sutra.compile_source(source).map(name, inputs.tolist()))
    return Workload(title, {OURS: ours, _BY_HAND: by_hand}, expected, [Target(_BY_HAND, 1 / within)], threaded=False)


def _record(device, rows):
    program = sutra.compile_source(records.SOURCE, embedding="random", dim=384, binding="map", device=device)
    words = program.embed([f"word {n}" for n in range(records.WORDS)])[:, :384].contiguous()
    stored = torch.randint(records.WORDS, (records.FIELDS, rows), generator=torch.Generator().manual_seed(0))
    fillers = [words[field.to(device)] for field in stored]

    def in_torchhd():
        import torchhd

        roles, values = torchhd.random(records.FIELDS, 384, "MAP", device=device), torch.stack(fillers, -2)
        values, known = (torchhd.ensure_vsa_tensor(each, "MAP") for each in (values, words))
        found = lambda: torchhd.hash_table(roles, values).bind(roles[records.ASKED])  # noqa: E731
        return _timed(device, lambda: torchhd.cosine_similarity(found(), known).argmax(-1), _on_cpu)

    contenders = {
        OURS: lambda: _timed(device, partial(program.module.recall, *fillers), _on_cpu),
        "TorchHD MAP": in_torchhd,
        "reading the inputs": lambda: _timed(device, lambda: [filler.sum() for filler in fillers]),
    }
    targets = [Target("TorchHD MAP", 1), Target("reading the inputs", 1 / 2)]
    return Workload(
        f"Record, batch of {rows:,}", contenders, stored[records.ASKED], targets, threaded=False, misses=0.01
    )


def _banking(settings, device, size):
    rows = [(f"text {n}", f"intent_{n % 77}") for n in range(size)]
    (folder := settings.scratch / "banking").mkdir()
    source = lay_out(folder, rows)
    contenders = {
        OURS: lambda: _timed(device, speed.ours(source, 10_000, "random", str(device))),
        "by hand": lambda: _timed(device, speed.by_hand(source, rows, "random", str(device))),
    }
    return Workload("An epoch of Banking77's size", contenders, targets=[Target("by hand", 1 / 1.2)], threaded=False)


def _addition(device, size):
    generator = torch.Generator().manual_seed(0)
    images = data.Images(
        torch.randn(size, 1, 28, 28, generator=generator), torch.randint(10, (size,), generator=generator)
    )
    pairs, sums = (each.to(device) for each in data.sums(images, 15, generator))
    pixels, labels = (each.to(device) for each in images)
    module = sutra.compile(Path(learning.__file__).with_name("digits.su"), device=device).module

    def contender(loss):
        network = learning.lenet().to(device)
        adam = torch.optim.Adam(network.parameters(), fused=True)

        def epoch():
            for shown, total in zip(pairs.split(4), sums.split(4), strict=True):
                adam.zero_grad()
                loss(network(pixels[shown.flatten()]).view(*shown.shape, 10), labels[shown], total, 0).backward()
                adam.step()

        return _timed(device, epoch)

    def from_sums(scores, labels, total, progress):
        return module.loss(scores[:, 0], scores[:, 1], total).mean()

    contenders = {OURS: partial(contender, from_sums), "digit labels": partial(contender, learning.from_labels)}
    return Workload(
        "An epoch of 15-digit addition", contenders, targets=[Target("digit labels", 1 / 1.5)], threaded=False
    )


def _new_texts(settings, device, size):
    """In this process, so that neither side pays for importing torch. Both load the model, and no text is cached."""
    (source := settings.scratch / "closest.su").write_text(
        'function int main(vector text) { return argmax(similarity(text, embed(["a card", "a transfer"]))); }'
    )
    runs, table, words = count(), settings.scratch / "texts.csv", ["my", "card", "was", "charged", "twice", "abroad"]

    def texts():
        chance = random.Random(run := next(runs))
        return [f"{run} {n} {' '.join(chance.choices(words, k=10))}" for n in range(size)]

    def ours():
        table.write_text("\n".join(["text", *texts()]))
        with redirect_stdout(io.StringIO()):
            assert command(["run", str(source), "--data", str(table), "--device", str(device)]) == 0

    def encoder():
        from sentence_transformers import SentenceTransformer

        SentenceTransformer("sentence-transformers/all-MiniLM-L6-v2", device=str(device)).encode(texts(), batch_size=64)

    contenders = {OURS: lambda: _timed(device, ours), "the encoder": lambda: _timed(device, encoder)}
    title = f"sutra run --data on {size:,} new texts"
    return Workload(title, contenders, targets=[Target("the encoder", 1 / 1.2)], threaded=False, most_rounds=3)


def workloads(settings):
    device, shrink = torch.device(settings.device), 256 if settings.quick else 1
    starts, depths = torch.arange(1, 2**20 // shrink + 1), 16 + torch.arange(16_384 // shrink) % 8
    yield _kernels(settings, device, f"Collatz, {len(starts):,} rows", "collatz", loops.COLLATZ, starts, 1.5)
    yield _kernels(settings, device, f"Naive Fibonacci, {len(depths):,} rows", "fib", _FIBONACCI, depths, 3)
    yield _record(device, 262_144 // shrink)
    yield _banking(settings, device, max(10_003 // shrink, 154))
    yield _addition(device, max(10_000 // shrink, 120))
    yield _new_texts(settings, device, 50_000 // shrink)
