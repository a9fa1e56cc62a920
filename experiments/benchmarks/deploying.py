"""A trained router as an ONNX folder and behind `sutra serve`. It learns the support example."""

import http.client
import itertools
import json
import os
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from pathlib import Path

import torch

import sutra
from experiments.banking77 import data
from experiments.benchmarks.harness import Command, Contender, Recorded, Target, Workload
from experiments.benchmarks.startup import script
from sutra.base.tables import read_table
from sutra.deploy.onnx.folder import load

_SUPPORT = Path(__file__).resolve().parents[2] / "examples" / "support"
_PLAIN = Path(__file__).with_name("programs") / "plain_server.py"
_CLIENTS = 32


def _rows(name):
    table = read_table(_SUPPORT / name)
    return [(row.cells[table.column("text")], row.cells[table.column("intent")]) for row in table]


def deployed(folder, rows, embedding=None):
    """Train the router on `rows` and export it. Gives the trained folder and the ONNX one."""
    model, exported = folder / "model", folder / "exported"
    sutra.train(data.lay_out(folder, rows), "scores", folder / "train.csv", model, epochs=5, embedding=embedding)
    Command([script("sutra"), "export", model, "--entry", "route", "-o", exported]).run()
    return model, exported


def _one_text(settings, program, exported, texts):
    def contender(route):
        """Neither keeps a cache, so every text is new. Each takes the same texts in the same turn."""
        batch = texts[:: max(1, len(texts) // 20)]
        return Contender(lambda: [route(text) for text in batch], per=len(batch))

    def by_hand():
        from sentence_transformers import SentenceTransformer

        model = SentenceTransformer(program.options.embedding, device="cpu")
        intents = sorted({intent for _, intent in data.read_rows(exported.with_name("train.csv"))})
        protos = torch.nn.functional.normalize(program.module.protos.detach(), dim=-1)[:, :-100].numpy()

        def route(text):
            vector = model.encode(text)
            return intents[(protos @ (vector - vector.mean())).argmax()]

        return contender(route)

    contenders = {"Sutra": lambda: contender(load(exported, threads=1).route)}
    if not settings.quick:
        contenders["sentence-transformers"] = by_hand
    targets = [Target("sentence-transformers", 2.5)]
    return Workload("Routing one new text, exported to ONNX", contenders, None, targets, threaded=False)


def _cold_start(program, exported, text):
    contenders = {
        "Sutra": lambda: Command([sys.executable, exported / "program.py", text]),
        "import torch alone": lambda: Command([sys.executable, "-c", "import torch"], lambda output: None),
    }
    targets = [Target("import torch alone", 3)]
    title = "From a cold start to the first answer, exported to ONNX"
    return Workload(title, contenders, program.call("route", text), targets, threaded=False, most_rounds=5)


@contextmanager
def server(scratch, *words):
    """Gives the process and its port, once it answers. It starts with an empty embedding cache."""
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    environment = os.environ | {"SUTRA_CACHE_DIR": str(scratch / f"cache-{port}")}
    with subprocess.Popen([*map(str, words), str(port)], env=environment, stderr=subprocess.DEVNULL) as process:
        try:
            while not _is_listening(port):
                if process.poll() is not None:
                    raise RuntimeError(f"{words} ended with status {process.returncode}")
                time.sleep(0.2)
            yield process, port
        finally:
            process.terminate()


def _is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def post_all(port, texts):
    """The answers, and the seconds for each request. One that fails stops the run."""

    def client(rows):
        with closing(http.client.HTTPConnection("127.0.0.1", port)) as connection:
            for row in rows:
                connection.request(
                    "POST", "/route", json.dumps({"x": texts[row]}), {"Content-Type": "application/json"}
                )
                response = connection.getresponse()
                if response.status != 200:
                    raise AssertionError(f"a request failed with {response.status}: {response.read()}")
                answers[row] = json.load(response)["result"]

    answers, start = [None] * len(texts), time.perf_counter()
    with ThreadPoolExecutor(_CLIENTS) as pool:
        list(pool.map(client, (range(first, len(texts), _CLIENTS) for first in range(_CLIENTS))))
    return answers, (time.perf_counter() - start) / len(texts)


def resident_bytes(process):
    return 1024 * int(Command(["ps", "-o", "rss=", "-p", str(process.pid)]).run())


def new_texts(texts, count):
    return [f"{text} {number}" for number, text in zip(range(count), itertools.cycle(texts))]


def _throughput(settings, model, texts):
    each = _CLIENTS * (1 if settings.quick else 8)
    warm_up, *rounds = (new_texts(texts, 4 * each)[n * each : (n + 1) * each] for n in range(4))

    def measured(*words):
        with server(settings.scratch, *words) as (process, port):
            answers = post_all(port, warm_up)[0]
            return Recorded([post_all(port, batch)[1] for batch in rounds], resident_bytes(process), answers)

    contenders = {
        "Sutra": lambda: measured(script("sutra"), "serve", model, "--port"),
        # Without -P, transformers would import the kernels.py beside it.
        "a plain handler": lambda: measured(sys.executable, "-P", _PLAIN, model),
    }
    title = f"One request with a new text, among {_CLIENTS} clients"
    return Workload(title, contenders, None, [Target("a plain handler", 2)], threaded=False)


def workloads(settings):
    (folder := settings.scratch / "deploying").mkdir()
    rows = [row for row in data.sample(_rows("train.csv"), 10, 0) if row[1] != "out of scope"]
    model, exported = deployed(folder, rows, "random" if settings.quick else None)
    program, texts = sutra.load(model), [text for text, _ in _rows("test.csv")]
    yield _one_text(settings, program, exported, texts)
    yield _cold_start(program, exported, texts[0])
    yield _throughput(settings, model, texts)
