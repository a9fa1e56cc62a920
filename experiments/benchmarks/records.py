"""Store run-time fillers under constant roles, and read one back among 84 candidates."""

import json
from functools import cache, partial, reduce

import torch

import sutra
from experiments.benchmarks import sutra_dev
from experiments.benchmarks.harness import Contender, Target, Workload

FIELDS, WORDS, ASKED = 8, 84, 3
_ROLES = [f"role {i}" for i in range(FIELDS)]
_WORDS = [f"word {i}" for i in range(WORDS)]
_QUOTED = f"[{', '.join(map(json.dumps, _WORDS))}]"
_READINGS = {
    "int": "argmax(similarity(found, words))",
    "vector": "argmax_cosine(found, words)",
    "string": "names[argmax(similarity(found, words))]",
}


def _fillers(fields):
    return ", ".join(f"vector f{i}" for i in range(fields))


def _record(fields):
    return f"vector record = bundle({', '.join(f'bind(r{i}, f{i})' for i in range(fields))});"


def source_of(fields, result):
    roles = "".join(f'role r{i} = embed("{text}");\n' for i, text in enumerate(_ROLES[:fields]))
    return f"""{roles}
const names = {_QUOTED};
const words = embed({_QUOTED});
function {result} recall({_fillers(fields)}) {{
    {_record(fields)}
    vector found = unbind(r{ASKED}, record);
    return {_READINGS[result]};
}}
"""


SOURCE = source_of(FIELDS, "int")

# sutrac embeds only with a model of its own choice, so here the roles and candidates are arguments.
_CONSTANTS = [*(f"r{i}" for i in range(FIELDS)), *(f"c{i}" for i in range(WORDS))]
_PEER_SOURCE = f"""
function vector recall({", ".join(f"vector {name}" for name in _CONSTANTS)}, {_fillers(FIELDS)}) {{
    {_record(FIELDS)}
    return argmax_cosine(unbind(r{ASKED}, record), [{", ".join(_CONSTANTS[FIELDS:])}]);
}}
"""
_DIM = 384
_FOLDED = "by hand, constants folded"
_MAP = "Sutra, map"


@cache
def _program(binding, fields=FIELDS, result="int"):
    return sutra.compile_source(source_of(fields, result), embedding="random", dim=_DIM, binding=binding, device="cpu")


def _embed(texts):
    return _program("angular").embed(texts)[:, :_DIM].contiguous()


def _index_of(result, found):
    """Which word was read."""
    if result == "vector":
        return (_embed(_WORDS) @ found[:_DIM]).argmax()
    if result == "string":
        codes, length = found
        return torch.tensor(_WORDS.index("".join(map(chr, codes[:length].tolist()))))
    return found


def _ours(binding, fillers, result="int"):
    recall = _program(binding, len(fillers), result).module.recall
    return Contender(partial(recall, *fillers), partial(_index_of, result))


def _torchhd(model, fillers, stacked=True, result="int"):
    """With the library's own `hash_table`, on fillers that are stacked beforehand, or else field by field."""
    import torchhd

    torch.manual_seed(0)
    roles = torchhd.random(len(fillers), _DIM, model)
    words, values = (torchhd.ensure_vsa_tensor(x, model) for x in (_embed(_WORDS), torch.stack(fillers, -2)))
    fields = [(role, torchhd.ensure_vsa_tensor(filler, model)) for role, filler in zip(roles, fillers, strict=True)]
    # HRR's approximate inverse is the usual one; the exact one amplifies the noise.
    key = roles[ASKED] if model == "MAP" else roles[ASKED].flip(-1).roll(1, -1)

    def recall():
        if stacked:
            record = torchhd.hash_table(roles, values)
        else:
            record = reduce(torchhd.bundle, (role.bind(filler) for role, filler in fields))
        best = torchhd.cosine_similarity(record.bind(key), words).argmax(-1)
        return words[best] if result == "vector" else best

    return Contender(recall, lambda found: _index_of(result, found.as_subclass(torch.Tensor)))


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


def _folded(fillers, result="int"):
    """With the quickest calls for each case. A result is a view of its table, and text is code points and a length."""
    rotations, words = _rotations(), _embed(_WORDS)
    readout = words @ rotations[ASKED] @ torch.cat(rotations[: len(fillers)]).T
    if fillers[0].ndim > 1:
        blocks = [block.T for block in readout.chunk(len(fillers), -1)]
        return Contender(lambda: sum(map(torch.mm, fillers, blocks)).argmax(-1))
    codes = torch.nn.utils.rnn.pad_sequence([torch.tensor([*map(ord, word)]) for word in _WORDS], batch_first=True)
    lengths = torch.tensor([*map(len, _WORDS)])

    def text():
        best = readout.mv(torch.cat(fillers)).argmax()
        return codes[best], lengths[best]

    readings = {
        "int": lambda: readout.mv(torch.cat(fillers)).argmax(),
        "vector": lambda: words[readout.mv(torch.cat(fillers)).argmax()],
        "string": text,
    }
    return Contender(readings[result], partial(_index_of, result))


def _sutra_dev(settings, fillers):
    recall = sutra_dev.load(_PEER_SOURCE, settings, _DIM)["recall"]
    arguments = [torch.nn.functional.pad(x, (0, 100)) for x in (*_embed(_ROLES), *_embed(_WORDS), *fillers)]
    return Contender(partial(recall, *arguments), partial(_index_of, "vector"))


def _stored(fields, batch=()):
    stored = torch.randint(WORDS, (fields, *batch), generator=torch.Generator().manual_seed(0))
    return stored, [_embed(_WORDS)[field].clone() for field in stored]


def _reading(title, fields, result):
    stored, fillers = _stored(fields)
    makers, targets = {"Sutra": partial(_ours, "angular"), _FOLDED: _folded}, [Target(_FOLDED, 1)]
    if result == "vector":
        makers |= {_MAP: partial(_ours, "map"), "TorchHD MAP": partial(_torchhd, "MAP")}
        targets.append(Target("TorchHD MAP", 4, _MAP))
    contenders = {name: partial(make, fillers, result=result) for name, make in makers.items()}
    return Workload(title, contenders, stored[ASKED], targets, threaded=False)


def _workload(title, batch, targets, **others):
    stored, fillers = _stored(FIELDS, batch)
    makers = {
        "Sutra": partial(_ours, "angular"),
        _MAP: partial(_ours, "map"),
        "TorchHD MAP": partial(_torchhd, "MAP"),
        "TorchHD HRR": partial(_torchhd, "HRR"),
        "by hand, dense rotations": _dense,
        _FOLDED: _folded,
        **others,
    }
    contenders = {name: partial(make, fillers) for name, make in makers.items()}
    # Each scheme has noise of its own, so in a large batch each misreads a row or two.
    return Workload(title, contenders, stored[ASKED], targets, misses=0.01)


def workloads(settings):
    targets = [Target(_FOLDED, 1), Target("TorchHD MAP", 4, _MAP), Target("sutra-dev", 60)]
    yield _workload("Record, one call", (), targets, **{"sutra-dev": partial(_sutra_dev, settings)})
    yield _reading("Record, one call that gives a vector", FIELDS, "vector")
    yield _reading("Record of 7 fields, one call that gives a vector", 7, "vector")
    yield _reading("Record, one call that gives text", FIELDS, "string")
    rows = 8 if settings.quick else 1024
    targets = [
        Target("by hand, dense rotations", 3),
        Target("TorchHD HRR", 6),
        Target("TorchHD MAP", 1.5, _MAP),
    ]
    loops = {f"TorchHD {model}, field by field": partial(_torchhd, model, stacked=False) for model in ("MAP", "HRR")}
    yield _workload(f"Record, batch of {rows:,}", (rows,), targets, **loops)
