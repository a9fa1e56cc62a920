"""Whether the ONNX export gives the module's answers on the test set, and whether the server lasts.

python -m experiments.banking77.deployed DIR
"""

import argparse
import json
import tempfile
from pathlib import Path

import torch

import sutra
from experiments.banking77 import data
from experiments.benchmarks import deploying
from experiments.benchmarks.startup import script
from sutra.deploy.onnx.folder import load

_TIE = 1e-4
"""Between the two best scores."""
_STAGES = 10


def agreement(model, exported, texts):
    program = sutra.load(model)
    best = torch.stack(program.map("scores", texts)).topk(2).values
    is_tie = (best[:, 0] - best[:, 1] <= _TIE).tolist()
    answers = zip(program.map("route", texts), load(exported, threads=1).route(texts), is_tie, strict=True)
    differing = [tie for ours, theirs, tie in answers if ours != theirs]
    return {"texts": len(texts), "ties": sum(is_tie), "differing": len(differing), "of those, ties": sum(differing)}


def endurance(model, texts):
    """The server's resident memory after each tenth of the texts. A request that fails stops the run."""
    with deploying.server(model.parent, script("sutra"), "serve", model, "--port") as (process, port):
        for stage in range(_STAGES):
            start, stop = (len(texts) * n // _STAGES for n in (stage, stage + 1))
            deploying.post_all(port, texts[start:stop])
            yield {"answered": stop, "MB": round(deploying.resident_bytes(process) / 1e6, 1)}


def main(argv=None):
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folder", metavar="DIR", type=Path, help="has Banking77's train.csv and test.csv")
    parser.add_argument("--requests", type=int, default=20_000, help="new texts to serve")
    args = parser.parse_args(argv)
    rows = data.sample(data.read_rows(args.folder / "train.csv"), 10, 0)
    texts = [text for text, _ in data.read_rows(args.folder / "test.csv")]
    with tempfile.TemporaryDirectory() as scratch:
        model, exported = deploying.deployed(Path(scratch), rows)
        print(json.dumps(agreement(model, exported, texts)), flush=True)
        short = [" ".join(text.split()[:4]) for text in texts]
        for stage in endurance(model, deploying.new_texts(short, args.requests)):
            print(json.dumps(stage), flush=True)


if __name__ == "__main__":
    main()
