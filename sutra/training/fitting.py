"""The training loop: Adam on the emitted module, with a rate that falls along half a cosine."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import torch
from torch import Tensor

from sutra.base.diagnostics import DataError, Location, RunError
from sutra.training import plan as plans
from sutra.training.checkpoint import Arrays, State
from sutra.training.distributed import Group
from sutra.training.objectives import Objective
from sutra.training.plan import Plan


class NotFinite(RunError):
    """A loss, a gradient or a weight became NaN or infinite."""


class _Loss(torch.nn.Module):
    """A batch's summed loss as a module, which is what DistributedDataParallel wraps."""

    def __init__(self, objective: Objective, parameters: list[torch.nn.Parameter]) -> None:
        super().__init__()
        self.objective, self.trained = objective, torch.nn.ParameterList(parameters)

    def forward(self, index: Tensor) -> Tensor:
        loss = self.objective.losses(self.objective.outputs(index), index).sum()
        # Every process must take part in every backward pass.
        return loss if loss.requires_grad else loss + 0 * self.trained[0].sum()


class Fitter:
    """`vectors` names the parameters that hold full vectors. `plan` has its defaults filled in."""

    def __init__(self, objective: Objective, plan: Plan, vectors: set[str], group: Group) -> None:
        assert plan.epochs and plan.batch_size and plan.validation is not None and plan.shuffle_seed is not None
        self.objective, self.plan, self.group = objective, plan, group
        self.epochs, self._batch_size, self._seed = plan.epochs, plan.batch_size, plan.shuffle_seed
        self._runner = objective.loaded.runner
        self._parameters: dict[str, torch.nn.Parameter] = dict(self._runner.module.named_parameters())
        targets = objective.targets
        parts = plans.split(objective.strata().cpu().numpy(), plan.validation, self._seed)
        self.training, self.held_out = (torch.from_numpy(part).to(targets.device) for part in parts)
        self.all_rows = torch.arange(len(targets), device=targets.device)
        self.refits = plan.refit and len(self.held_out) > 0
        self._loss = group.share(_Loss(objective, list(self._parameters.values())))
        groups = [{"params": [p], "peak": self._rate(p, name in vectors)} for name, p in self._parameters.items()]
        self._adam = torch.optim.Adam(
            groups, betas=(0.9, objective.memory), fused=targets.device.type in ("cpu", "cuda")
        )
        self.start = State(self._weights(), self._weights())
        self.reached: set[str] = set()
        """The parameters that have had a gradient other than zero."""

    def _rate(self, parameter: Tensor, is_vector: bool) -> float:
        if self.plan.learning_rate is not None:
            return self.plan.learning_rate
        if is_vector:
            return plans.VECTOR_RATE
        return max(plans.NUMBER_RATE * self.objective.reach, plans.RELATIVE_RATE * _size(parameter))

    def run(self, state: State) -> Iterator[State]:
        """The state after each epoch that is still to do. The last one's `best` is the result."""
        self.restore(state.weights, state.moments)
        while len(state.history) < self.epochs:
            epoch = len(state.history) + 1
            figures: dict[str, Any] = {"epoch": epoch, "loss": self.epoch(self.training, epoch)}
            if len(self.held_out):
                figures["validation_loss"], figures["validation_accuracy"] = self.objective.measure(self.held_out)
                if not math.isfinite(figures["validation_loss"]):
                    raise self._explain(self.held_out, epoch)
            state = replace(state, weights=self._weights(), moments=self._moments(), history=[*state.history, figures])
            if not state.best_epoch or _merit(figures) >= _merit(state.history[state.best_epoch - 1]):
                state = replace(state, best=state.weights, best_epoch=epoch)
            yield state
        while self.refits and state.refitted < state.best_epoch:
            if not state.refitted:
                self.restore(self.start.weights, {})
            self.epoch(self.all_rows, epoch := state.refitted + 1)
            state = replace(state, weights=self._weights(), moments=self._moments(), refitted=epoch)
            yield (state := replace(state, best=state.weights) if epoch == state.best_epoch else state)

    def epoch(self, rows: Tensor, number: int) -> float:
        """One pass over `rows`, in an order that the seed and `number` fix. Gives the mean loss."""
        order = torch.from_numpy(np.random.default_rng([self._seed, number]).permutation(len(rows)))
        batches = rows[order].tensor_split(math.ceil(len(rows) / self._batch_size))
        total, group = 0.0, self.group
        for step, batch in enumerate(batches):
            progress = (number - 1 + step / len(batches)) / self.epochs
            for rates in self._adam.param_groups:
                rates["lr"] = rates["peak"] * (1 + math.cos(math.pi * progress)) / 2
            # The processes divide each batch, so that they take the steps that one process would.
            own = batch[group.rank :: group.size]
            loss = self._loss(own) if len(own) else 0 * self._loss(batch[:1])
            self._adam.zero_grad()
            (loss * (group.size / len(batch))).backward()
            total += float(group.total(loss.detach()))
            sizes = {name: float(p.grad.abs().max()) for name, p in self._parameters.items() if p.grad is not None}
            if not math.isfinite(total + sum(sizes.values())):
                raise self._explain(batch, number)
            self.reached.update(name for name, size in sizes.items() if size)
            self._adam.step()
        if not all(parameter.isfinite().all() for parameter in self._parameters.values()):
            raise self._explain(batches[-1], number)
        return total / len(rows)

    def check_start(self) -> None:
        """Refuse a run that cannot learn, before it starts."""
        loaded = self.objective.loaded
        for name, parameter in self._parameters.items():
            if not parameter.isfinite().all():
                raise DataError(f"'{self.source_name(name)}' starts at NaN or infinity", self._file)
        batches = torch.split(self.all_rows, self._batch_size)
        for batch in batches:
            self.objective.check_rows(batch)
        if not any(self.objective.outputs(batch).requires_grad for batch in batches):
            raise DataError(f"no gradient leads from '{loaded.name}' to a trainable, so it cannot learn", self._file)

    def fault_of(self, state: State) -> NotFinite | None:
        """What is wrong with a state's best weights, if some row's loss is not finite under them."""
        self.restore(state.best, {})
        for batch in torch.split(self.all_rows, 8 * self._batch_size):
            if not math.isfinite(self.objective.measure(batch)[0]):
                return self._explain(batch, state.best_epoch)
        return None

    def source_name(self, parameter: str) -> str:
        return str(self._runner.codebook.metadata["trainables"][parameter])

    @property
    def _file(self) -> Location:
        return Location(self._runner.unit.source.name)

    def _explain(self, batch: Tensor, epoch: int) -> NotFinite:
        loaded, stopped = self.objective.loaded, f"training stopped in epoch {epoch}"
        check = (
            "lower --learning-rate, or look for a division by zero, or a log or root of a number that is not positive"
        )
        for name, parameter in self._parameters.items():
            if not parameter.isfinite().all():
                return NotFinite(f"{stopped}: '{self.source_name(name)}' overflowed; lower --learning-rate", self._file)
        with torch.no_grad():
            losses = self.objective.losses(self.objective.outputs(batch), batch)
        if len(bad := (~losses.isfinite()).nonzero()):
            what = "NaN" if losses[bad[0]].isnan() else "infinite"
            return NotFinite(f"{stopped}: this row's loss is {what}; {check}", loaded.location(int(batch[bad[0]])))
        names = [name for name, p in self._parameters.items() if p.grad is not None and not p.grad.isfinite().all()]
        what = f"the gradient of '{self.source_name(names[0])}'" if names else "the loss"
        return NotFinite(f"{stopped}: {what} is NaN or infinite; {check}", self._file)

    def _weights(self) -> Arrays:
        return {name: _array(parameter) for name, parameter in self._parameters.items()}

    def _moments(self) -> Arrays:
        held = self._adam.state_dict()["state"]
        return {f"{number}.{key}": _array(value) for number, values in held.items() for key, value in values.items()}

    def restore(self, weights: Arrays, moments: Arrays) -> None:
        self._runner.module.load_state_dict({name: torch.tensor(array) for name, array in weights.items()})
        held: dict[int, dict[str, Tensor]] = {}
        for name, array in moments.items():
            number, key = name.split(".")
            held.setdefault(int(number), {})[key] = torch.tensor(array)
        self._adam.load_state_dict(self._adam.state_dict() | {"state": held})


def _size(tensor: Tensor) -> float:
    return float(tensor.detach().double().square().mean().sqrt())


def _array(tensor: Tensor) -> Any:
    return tensor.detach().cpu().numpy().copy()


def _merit(figures: dict[str, Any]) -> float:
    """Without held-out rows all epochs tie, and the last wins."""
    return -float(figures.get("validation_loss", 0.0))
