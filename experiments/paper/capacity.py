"""How many fields one record holds under each binding (the paper's 3.2 and Appendix C)."""

from __future__ import annotations

import importlib.util
import sys
from collections.abc import Sequence
from typing import Any

import numpy as np
import torch
from matplotlib.figure import Figure

from experiments.paper import published, report
from experiments.paper.report import Results, percent
from experiments.paper.setting import MODELS, MXBAI, UNCENTRED_ESM, compile_over, distinct, share

SUBSTRATES = (*MODELS, UNCENTRED_ESM, MXBAI)
BINDINGS = ("qr", "angular", "map", "signs", "hadamard")
_PAPER = {
    "rotation": (published.ROTATION, published.ROTATION_COSINES),
    "Hadamard": (published.HADAMARD, published.HADAMARD_COSINES),
}


def _scored(cosines: Sequence[torch.Tensor], fillers: Sequence[torch.Tensor]) -> dict[str, Any]:
    pairs = list(zip(cosines, fillers, strict=True))
    return {
        "accuracy": [share(found.argmax(-1) == wanted) for found, wanted in pairs],
        "signal_cosine": [float(found.gather(-1, wanted[..., None]).mean()) for found, wanted in pairs],
    }


def _compiled(module: Any, roles: torch.Tensor, fillers: torch.Tensor) -> torch.Tensor:
    """The cosine of each unbound field with each word."""
    words, trial = module.vocabulary(), torch.arange(len(roles))[:, None]
    by_role = words.new_zeros(len(roles), *words.shape)
    by_role[trial, roles] = words[fillers]
    return module.cosines(module.read(module.write(by_role))[trial, roles])


def _torchhd(model: str, words: torch.Tensor, fillers: torch.Tensor, generator: torch.Generator) -> torch.Tensor:
    """The same fillers, under TorchHD's own random roles."""
    import torchhd

    words = torchhd.ensure_vsa_tensor(words, vsa=model)
    roles = torchhd.random(fillers.numel(), words.shape[-1], model, generator=generator).view(*fillers.shape, -1)
    records = torchhd.multiset(torchhd.bind(roles, words[fillers]))
    return torchhd.cosine_similarity(torchhd.bind(records[:, None], torchhd.inverse(roles)), words)


def round_trip_error(name: str, binding: str, seed: int, dtype: str) -> float:
    """The mean of |unbind(r, bind(r, x)) - x| over the vocabulary."""
    module = compile_over("round_trip.su", name, binding=binding, seed=seed, dtype=dtype).module
    words = module.vocabulary()
    return float((module.back(module.there(words)) - words).norm(dim=-1).mean())


def run(name: str, seed: int, widths: Sequence[int] = published.WIDTHS, trials: int = 10) -> dict[str, Any]:
    rng = np.random.default_rng(seed)
    roles, fillers = ([distinct(rng, 84, trials, width) for width in widths] for _ in range(2))
    schemes = {}
    for binding in BINDINGS:
        module = compile_over("capacity.su", name, binding=binding, seed=seed).module
        schemes[binding] = _scored([_compiled(module, *drawn) for drawn in zip(roles, fillers, strict=True)], fillers)
        schemes[binding]["round_trip"] = {d: round_trip_error(name, binding, seed, d) for d in ("float64", "float32")}
    if importlib.util.find_spec("torchhd"):
        words, generator = module.vocabulary()[:, :-100], torch.Generator().manual_seed(seed)
        for model in ("MAP", "HRR"):
            schemes[f"TorchHD {model}"] = _scored([_torchhd(model, words, f, generator) for f in fillers], fillers)
    else:
        print("TorchHD's baselines are left out; pip install torch-hd adds them", file=sys.stderr)
    return {"widths": list(widths), "trials": trials, "seed": seed, "schemes": schemes}


def plot(results: Results, figure: Figure) -> None:
    for axes, name, result in report.panels(figure, results, "fields in the record"):
        for scheme, measured in result["schemes"].items():
            report.curve(axes, result["widths"], measured["accuracy"], scheme)
        for (scheme, (accuracy, _)), marker in zip(_PAPER.items(), "x+", strict=True):
            if name in accuracy:
                axes.plot(published.WIDTHS, accuracy[name], f"k{marker}", label=f"paper, {scheme}")


def table(results: Results) -> str:
    rows: list[list[Any]] = []
    for name in dict.fromkeys([*results, *published.ROTATION]):
        if name not in results:
            rows.append([name, "not measured"])
        for scheme, measured in results.get(name, {}).get("schemes", {}).items():
            accuracy, cosine = (
                dict(zip(results[name]["widths"], measured[key], strict=True)) for key in ("accuracy", "signal_cosine")
            )
            cosines = ", ".join(f"{cosine[width]:.3f}" for width in (8, 48) if width in cosine)
            errors = [f"{error:.1e}" for error in measured.get("round_trip", {}).values()]
            rows.append([name, scheme, *(percent(accuracy.get(w)) for w in published.WIDTHS), cosines, *errors])
        for scheme, (accuracies, signals) in _PAPER.items():
            if name in accuracies:
                error = [published.ROUND_TRIP] * (scheme == "rotation")
                rows.append([name, f"*paper, {scheme}*", *accuracies[name], ", ".join(map(str, signals[name])), *error])
    header = ["Substrate", "Binding", *published.WIDTHS, "Cosine at 8, 48", "Round trip, float64", "float32"]
    return report.markdown(header, rows)


if __name__ == "__main__":
    report.main(sys.modules[__name__])
