"""Store 8 run-time fillers under constant roles, and read one back among 84 candidates."""

from functools import cache, partial, reduce

import torch

import sutra
from experiments.benchmarks import sutra_dev
from experiments.benchmarks.harness import Contender, Target, Workload

FIELDS, WORDS, ASKED = 8, 84, 3
_FILLERS = ", ".join(f"vector f{i}" for i in range(FIELDS))
_RECORD = f"vector record = bundle({', '.join(f'bind(r{i}, f{i})' for i in range(FIELDS))});"
_ROLES = [f"role {i}" for i in range(FIELDS)]
_WORDS = [f"word {i}" for i in range(WORDS)]
_CONSTANT_ROLES = "".join(f'role r{i} = embed("{text}");\n' for i, text in enumerate(_ROLES))

SOURCE = f"""{_CONSTANT_ROLES}
const words = embed([{", ".join(f'"{word}"' for word in _WORDS)}]);
function int recall({_FILLERS}) {{
    {_RECORD}
    return argmax(similarity(unbind(r{ASKED}, record), words));
}}
"""

# sutrac embeds only with a model of its own choice, so here the roles and candidates are arguments.
_CONSTANTS = [*(f"r{i}" for i in range(FIELDS)), *(f"c{i}" for i in range(WORDS))]
_PEER_SOURCE = f"""
function vector recall({", ".join(f"vector {name}" for name in _CONSTANTS)}, {_FILLERS}) {{
    {_RECORD}
    return argmax_cosine(unbind(r{ASKED}, record), [{", ".join(_CONSTANTS[FIELDS:])}]);
}}
"""
_DIM = 384


@cache
def _program(binding):
    return sutra.compile_source(SOURCE, embedding="random", dim=_DIM, binding=binding, device="cpu")


def _embed(texts):
    return _program("angular").embed(texts)[:, :_DIM].contiguous()


def _ours(binding, fillers):
    return Contender(partial(_program(binding).module.recall, *fillers))


def _torchhd(model, fillers, stacked=True):
    """With the library's own `hash_table`, on fillers that are stacked beforehand, or else field by field."""
    import torchhd

    torch.manual_seed(0)
    roles = torchhd.random(FIELDS, _DIM, model)
    words, values = (torchhd.ensure_vsa_tensor(x, model) for x in (_embed(_WORDS), torch.stack(fillers, -2)))
    fields = [(role, torchhd.ensure_vsa_tensor(filler, model)) for role, filler in zip(roles, fillers, strict=True)]
    # HRR's approximate inverse is the usual one; the exact one amplifies the noise.
    key = roles[ASKED] if model == "MAP" else roles[ASKED].flip(-1).roll(1, -1)

    def recall():
        if stacked:
            record = torchhd.hash_table(roles, values)
        else:
            record = reduce(torchhd.bundle, (role.bind(filler) for role, filler in fields))
        return torchhd.cosine_similarity(record.bind(key), words).argmax(-1)

    return Contender(recall, lambda found: found.as_subclass(torch.Tensor))


@cache
def _rotations():
    draws = torch.randn(FIELDS, _DIM, _DIM, generator=torch.Generator().manual_seed(0))
    return [rotation.contiguous() for rotation in torch.linalg.qr(draws).Q]


def _dense(fillers):
    rotations, words = _rotations(), _embed(_WORDS)

    def recall():
        record = sum(filler @ rotation for filler, rotation in zip(fillers, rotations, strict=True))
        query = torch.nn.functional.normalize(record, dim=-1) @ rotations[ASKED].T
        return (query @ words.T).argmax(-1)

    return Contender(recall)


def _folded(fillers):
    rotations = _rotations()
    readout = _embed(_WORDS) @ rotations[ASKED] @ torch.cat(rotations).T
    return Contender(lambda: torch.nn.functional.linear(torch.cat(fillers, -1), readout).argmax(-1))


def _sutra_dev(settings, fillers):
    recall = sutra_dev.load(_PEER_SOURCE, settings, _DIM)["recall"]
    arguments = [torch.nn.functional.pad(x, (0, 100)) for x in (*_embed(_ROLES), *_embed(_WORDS), *fillers)]
    return Contender(partial(recall, *arguments), lambda found: (_embed(_WORDS) @ found[:_DIM]).argmax())


def _workload(title, batch, targets, **others):
    stored = torch.randint(WORDS, (FIELDS, *batch), generator=torch.Generator().manual_seed(0))
    fillers = [_embed(_WORDS)[field].clone() for field in stored]
    makers = {
        "Sutra": partial(_ours, "angular"),
        "Sutra, signs": partial(_ours, "signs"),
        "TorchHD MAP": partial(_torchhd, "MAP"),
        "TorchHD HRR": partial(_torchhd, "HRR"),
        "by hand, dense rotations": _dense,
        "by hand, constants folded": _folded,
        **others,
    }
    contenders = {name: partial(make, fillers) for name, make in makers.items()}
    # Each scheme has noise of its own, so in a large batch each misreads a row or two.
    return Workload(title, contenders, stored[ASKED], targets, misses=0.01)


def workloads(settings):
    targets = [Target("TorchHD MAP", 4), Target("sutra-dev", 60)]
    yield _workload("Record, one call", (), targets, **{"sutra-dev": partial(_sutra_dev, settings)})
    rows = 8 if settings.quick else 1024
    targets = [
        Target("by hand, dense rotations", 3),
        Target("TorchHD HRR", 6),
        Target("TorchHD MAP", 1.5, "Sutra, signs"),
    ]
    loops = {f"TorchHD {model}, field by field": partial(_torchhd, model, stacked=False) for model in ("MAP", "HRR")}
    yield _workload(f"Record, batch of {rows:,}", (rows,), targets, **loops)
