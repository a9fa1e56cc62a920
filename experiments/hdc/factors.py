"""The three factors of a product, each one of 40, by a resonator network."""

from collections.abc import Sequence

import torch
import torchhd

from experiments.hdc import report

_FACTORS, _CANDIDATES, _ROUNDS = 3, 40, 100


def with_sutra(chosen: torch.Tensor, seed: int, dim: int) -> torch.Tensor:
    program = report.compile_program("factors", seed, dim)
    return torch.tensor(program.map("parts", program.map("scene", *chosen.T.tolist())))


def with_torchhd(chosen: torch.Tensor, seed: int, dim: int) -> torch.Tensor:
    torch.manual_seed(seed)
    codebooks = torchhd.random(_FACTORS * _CANDIDATES, dim).view(_FACTORS, _CANDIDATES, dim)
    found = []
    for row in chosen:
        product, estimates = torchhd.multibind(codebooks[range(_FACTORS), row]), torchhd.multiset(codebooks)
        for _ in range(_ROUNDS):
            estimates, before = torchhd.resonator(product, estimates, codebooks), estimates
            if torch.equal(estimates, before):
                break
        found.append((codebooks @ estimates[..., None]).abs().argmax(1).flatten())
    return torch.stack(found)


def main(argv: Sequence[str] | None = None) -> dict[str, list[float]]:
    parser = report.parser_for("hdc.factors", __doc__)
    parser.add_argument("--dim", type=int, default=1024)
    parser.add_argument("--trials", type=int, default=100)
    args = parser.parse_args(argv)
    chosen = torch.randint(_CANDIDATES, (args.trials, _FACTORS), generator=torch.Generator().manual_seed(0))
    shares = {
        name: [float((find(chosen, seed, args.dim) == chosen).all(-1).double().mean()) for seed in range(args.seeds)]
        for name, find in (("Sutra", with_sutra), ("TorchHD", with_torchhd))
    }
    rows = [[name, f"{args.dim:,}", *report.by_seed(each)] for name, each in shares.items()]
    report.publish("factors", ["", "Width", "All three right, by seed", "Mean"], rows, args.page)
    return shares


if __name__ == "__main__":
    main()
