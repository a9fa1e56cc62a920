"""`sutra serve`, as a process on a free port of the loopback address."""

import http.client
import json
import re
import socket
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from pathlib import Path

import pytest

import sutra
from sutra.base.diagnostics import DataError, RunError
from sutra.base.host_types import parse
from sutra.deploy.onnx.folder import load
from sutra.deploy.server.batching import Batcher
from sutra.deploy.server.routes import open_routes
from sutra.deploy.server.schemas import schema_of
from sutra.driver.executable import Executable
from sutra.driver.settings import Settings

SOURCE = """\
const labels = ["card", "fees", "login"];
function string route(vector text) { return labels[argmax(similarity(text, embed(labels)))]; }
function string label(int n) { return labels[n]; }
function int halvings(int n) { int i = 0; while (n != 0) { n -= 2; i++; } return i; }
function int count(list<list<int>> rows) { return array_length(rows); }
function number ratio(number a, number b) { return a / b; }
function string health() { return "fine"; }
"""
NAME = "<script>alert(1)</script>.su"
WAITING = 40


class Server:
    def __init__(self, folder):
        limits = f"--max-body 40000 --max-rows 8 --max-waiting {WAITING}".split()
        command = [sys.executable, "-m", "sutra", "serve", folder, "--port", "0", *limits]
        self.process = subprocess.Popen(command, stderr=subprocess.PIPE, text=True)
        self.banner = self.process.stderr.readline()
        self.port = int(re.fullmatch(r"serving on http://127\.0\.0\.1:(\d+)\n", self.banner)[1])

    def connect(self):
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)

    def send(self, method, path, body=None):
        with closing(self.connect()) as connection:
            connection.request(method, path, body)
            response = connection.getresponse()
            return response.status, response.read().decode()

    def get(self, path):
        return json.loads(self.send("GET", path)[1])

    def post(self, path, content):
        status, text = self.send("POST", path, json.dumps(content))
        return status, json.loads(text)

    def begin(self, stack):
        """A request to `label` that is in flight until its last byte, a `}`, is sent."""
        before, connection = self.get("/health")["waiting"], stack.enter_context(closing(self.connect()))
        connection.request("POST", "/label", '{"n": 1', {"Content-Length": "8"})
        until(lambda: self.get("/health")["waiting"] > before)
        return connection


def until(holds):
    for _ in range(6000):
        if holds():
            return
        time.sleep(0.01)
    raise AssertionError("it never happened")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("served")
    sutra.compile_source(SOURCE, name=NAME, embedding="random", dim=32, backend="torch").save(folder, force=True)
    return folder


@pytest.fixture(scope="module")
def server(built):
    running = Server(built)
    with running.process:
        yield running
        running.process.kill()


def test_each_function_is_a_route(server):
    assert server.post("/route", {"text": "fees"}) == (200, {"result": "fees"})
    assert server.post("/halvings", [{"n": 10}, {"n": 0}]) == (200, [{"result": 5}, {"result": 0}])
    assert server.post("/ratio", {"b": 4, "a": 1}) == (200, {"result": 0.25})
    assert server.post("/health", [{}, {}]) == (200, [{"result": "fine"}] * 2)
    assert server.post("/route", []) == (200, [])
    assert server.get("/health")["limits"] == {"body_bytes": 40000, "rows": 8, "waiting": WAITING, "steps": 100_000}


def test_a_bad_row_fails_only_its_own_request(server):
    values = [0, 1, 2, 3, "x", 1, -5, 2] * 8
    with ThreadPoolExecutor(32) as pool:
        answers = list(pool.map(lambda n: server.post("/label", {"n": n}), values))
    for n, (status, answer) in zip(values, answers, strict=True):
        if n in (0, 1, 2):
            assert (status, answer) == (200, {"result": ["card", "fees", "login"][n]})
        elif n == "x":
            assert (status, answer) == (422, {"error": "argument 'n' of 'label': expected an int, got 'x'"})
        else:
            assert (status, answer["line"], "row" in answer) == (422, 3, False)
            assert answer["error"].startswith(f"{NAME}:3:{answer['column']}: ")
    assert server.post("/label", [{"n": 0}, {"n": 9}, {"n": 1}])[1]["row"] == 1


@pytest.mark.parametrize(
    ("path", "body", "status", "words"),
    [
        ("/rout", "{}", 404, "did you mean 'route'"),
        ("/route", "{text", 400, "not valid JSON"),
        ("/route", "[" * 30000, 400, "not valid JSON"),
        ("/route", '{"txt": "\\ud800"}', 422, "takes an object of (text), but this has (txt)"),
        ("/route", '{"\\ud800": 1}', 422, "takes an object"),
        ("/route", '{"text": [1, 2]}', 422, "width 32"),
        ("/route", json.dumps({"text": "x" * 40000}), 413, "--max-body"),
        ("/label", json.dumps([{"n": 0}] * 9), 413, "--max-rows"),
        ("/count", json.dumps({"rows": [[0] * 1000, *[[]] * 1000]}), 413, "padded"),
        ("/halvings", '{"n": 1}', 422, "did not end within 100000 steps"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals(server, path, body, status, words):
    got, text = server.send("POST", path, body)
    assert got == status and words in json.loads(text)["error"]


def test_too_many_waiting_requests_are_turned_away(server):
    with ExitStack() as stack:
        for _ in range(WAITING):
            server.begin(stack)
        assert server.post("/label", {"n": 0})[0] == 503
    until(lambda: not server.get("/health")["waiting"])
    assert server.post("/label", {"n": 0})[0] == 200


def test_the_openapi_page(server):
    from fastapi.openapi.models import OpenAPI

    document = server.get("/openapi.json")
    OpenAPI.model_validate(document)
    row = document["paths"]["/ratio"]["post"]["requestBody"]["content"]["application/json"]["schema"]["oneOf"][0]
    assert (row["required"], row["properties"]["a"]) == (["a", "b"], {"type": "number"})
    assert document["info"]["title"] == NAME and "100,000 steps" in document["info"]["description"]
    status, page = server.send("GET", "/docs")
    assert status == 200 and "/openapi.json" in page and "alert" not in page


def test_a_port_in_use_is_an_error(server, built, sh):
    assert "cannot listen on 127.0.0.1" in sh(f"serve {built} --port {server.port}", status=1)


def test_a_stop_lets_requests_in_flight_finish(server):
    """It is the last test to use the server."""

    def is_closed():
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", server.port)) != 0

    with ExitStack() as stack:
        connection = server.begin(stack)
        server.process.terminate()
        until(is_closed)
        connection.send(b"}")
        assert json.load(connection.getresponse()) == {"result": "fees"}
    assert "Traceback" not in server.process.communicate(timeout=120)[1]


def test_a_data_frame_becomes_a_folder_a_route_and_an_export_that_agree(sh, folder):
    import pandas as pd

    (folder / "p.su").write_text("""
    const labels = ["card", "fees"];
    trainable matrix protos = embed(labels);
    function vector scores(vector text) { return 10 * similarity(text, protos); }
    function string route(vector text) { return labels[argmax(scores(text))]; }
    """)
    frame = pd.DataFrame({"text": ["lost", "stolen", "late", "cost", "price"], "label": ["card"] * 3 + ["fees"] * 2})
    options = {"embedding": "random", "dim": 32, "prompt": "query: ", "validation": 0}
    sutra.train("p.su", "scores", frame, "m", epochs=30, learning_rate=0.05, **options)
    texts = [*frame.text, "new", "newer", "newest"]
    answers = sutra.load("m").map("route", texts)
    assert answers[:5] == list(frame.label)

    sh("export m --entry route -o out")
    assert load(folder / "out").route(texts) == answers
    running = Server("m")
    with running.process, ExitStack() as stack:
        stack.callback(running.process.kill)
        assert running.post("/route", [{"text": text} for text in texts]) == (200, [{"result": a} for a in answers])


def test_a_build_whose_encoder_is_a_function_is_served_for_vectors(build):
    source = 'function number main(vector v) { return similarity(v, embed("ab")); }'
    build(source, embedding=lambda texts: [[text.count(letter) for letter in "abc"] for text in texts], dim=None)
    warnings = []
    route = open_routes(Executable.load(Path("m"), Settings(warn=warnings.append)), [], None, {})["main"]
    assert "must give vectors" in str(warnings[0])
    assert route.run([[[1, 1, -2]]]) == [pytest.approx(1)]  # Embeddings are centred.
    with pytest.raises(sutra.SutraError, match="a build cannot hold"):
        route.run([["a"]])


def test_requests_that_come_while_one_runs_make_one_batch():
    class Route:
        def run(self, rows):
            batches.append([n for [n] in rows])
            started.set()
            gate.wait()
            if [13] in rows:
                raise RunError("unlucky", row=rows.index([13]))
            return [2 * n for [n] in rows]

    batches, started, gate, route, batcher = [], threading.Event(), threading.Event(), Route(), Batcher(4)
    batcher.submit(route, [[0]])
    started.wait()
    jobs = [batcher.submit(route, rows) for rows in ([[1]], [[2], [13]], [[4], [5]], [[6]])]
    gate.set()
    assert jobs[1].exception().row == 1
    assert [jobs[n].result() for n in (0, 2, 3)] == [[2], [8, 10], [12]]
    assert batches[:2] == [[0], [1, 2, 13, 6]]


def test_a_generic_function_is_served_with_an_example(build):
    program = build("(defn total [xs] (reduce + 0 xs))", "clj")._main
    with pytest.raises(DataError, match="--args"):
        open_routes(program, [], None, {})
    assert open_routes(program, ["total"], [[1]], {})["total"].run([[[1, 2]], [[]]]) == [3, 0]


def test_the_schema_of_a_variant():
    cases = schema_of(parse(["variant", ["None", 0], ["Pair", 1, "bool", ["int", "u8", 0, 255]]]), True)["anyOf"]
    assert cases[0] == {"type": "string", "const": "None"}
    assert cases[1]["properties"]["Pair"]["prefixItems"] == [
        {"type": "boolean"},
        {"type": "integer", "minimum": 0, "maximum": 255},
    ]
