"""The time of an epoch once the texts are embedded: Sutra's loop against one written by hand, in turns."""

import statistics
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import torch
from torch.nn import functional

import sutra
from experiments.banking77.data import Rows, lay_out, read_rows
from sutra.driver.settings import Settings
from sutra.training.data import Data, Examples, Loaded
from sutra.training.distributed import Group
from sutra.training.fitting import Fitter
from sutra.training.model import Model
from sutra.training.objectives import objective_for
from sutra.training.plan import Plan

_BATCH = 128


def measure(data: Path, epochs: int, embedding: str) -> dict[str, float]:
    """The median seconds of an epoch over all rows. Sutra's includes its pass over the held-out tenth."""
    rows = read_rows(data / "train.csv")
    with tempfile.TemporaryDirectory() as name:
        source = lay_out(Path(name), rows)
        loops = {"sutra": ours(source, epochs + 1, embedding), "by_hand": by_hand(source, rows, embedding)}
    times = {name: [] for name in loops}
    for _ in range(epochs + 1):
        for name, epoch in loops.items():
            start = time.process_time()
            epoch()
            times[name].append(time.process_time() - start)
    medians = {name: statistics.median(seconds[1:]) for name, seconds in times.items()}
    return medians | {"ratio": medians["sutra"] / medians["by_hand"]}


def ours(source: Path, epochs: int, embedding: str, device: str = "cpu") -> Callable[[], object]:
    model = Model.open(source, "scores", {"embedding": embedding}, Settings(print, device))
    loaded = Loaded(Examples(Data(source.with_name("train.csv")), model.executable.function("scores")))
    loaded.embed()
    plan = Plan(epochs, _BATCH).for_rows(len(loaded), 0)
    fitter = Fitter(objective_for(loaded), plan, {"protos"}, Group())
    fitter.training = fitter.all_rows  # as many steps as the other loop takes
    return fitter.run(fitter.start).__next__


def by_hand(source: Path, rows: Rows, embedding: str, device: str = "cpu") -> Callable[[], object]:
    embed = sutra.compile(source, embedding=embedding, device=device).embed
    classes = sorted({label for _, label in rows})
    inputs = embed(text for text, _ in rows)[:, :-100].contiguous()
    targets = torch.tensor([classes.index(label) for _, label in rows], device=device)
    protos = torch.nn.Parameter(embed(name.replace("_", " ") for name in classes)[:, :-100].clone())
    gain = torch.nn.Parameter(torch.tensor(20.0, device=device))
    adam = torch.optim.Adam([protos, gain], 1e-3)

    def epoch() -> None:
        for batch in torch.randperm(len(inputs), device=device).split(_BATCH):
            scores = gain * (inputs[batch] @ functional.normalize(protos, dim=-1).T)
            adam.zero_grad()
            functional.cross_entropy(scores, targets[batch]).backward()
            adam.step()

    return epoch
