"""Loading a model, encoding with it, and checking that it is the expected one.

The emitter copies these into programs, so they stand alone, imports included.
"""

from typing import Any


def cached_snapshot(model: str, revision: str | None) -> Any:
    """The folder of `revision` (or `main`) of a hub model in the hub's cache, or None. Its name is the commit.

    This reads the cache's documented layout, so that a run whose texts are all cached imports nothing of the hub's.
    """
    import os, pathlib, sys  # noqa: E401, I001  # fmt: skip

    env = os.environ.get
    home = env("HF_HOME") or os.path.join(env("XDG_CACHE_HOME") or "~/.cache", "huggingface")
    cache = getattr(sys.modules.get("huggingface_hub.constants"), "HF_HUB_CACHE", None) or env("HF_HUB_CACHE")
    cache = env("SENTENCE_TRANSFORMERS_HOME") or cache or env("HUGGINGFACE_HUB_CACHE") or f"{home}/hub"
    for name in [model] if "/" in model else [f"sentence-transformers/{model}", model]:
        folder = pathlib.Path(os.path.expandvars(cache), f"models--{name.replace('/', '--')}").expanduser()
        ref = folder / "refs" / (revision or "main")
        commit = ref.read_text().strip() if os.path.isfile(ref) else revision
        if commit and os.path.isdir(folder / "snapshots" / commit):
            return folder / "snapshots" / commit
    return None


def is_downloaded(snapshot: Any) -> bool:
    """Whether the hub's cache knows the model's modules. If not, loading offline would guess at its pooling."""
    places = (snapshot, snapshot.parents[1] / ".no_exist" / snapshot.name) if snapshot else ()
    return any((place / "modules.json").is_file() for place in places)


def load_model(model: str, revision: str | None, device: Any, trust_remote_code: bool = False) -> Any:
    """A sentence-transformers model in float32. The hub is asked only for one that is not on this machine."""
    import contextlib, os, threading  # noqa: E401, I001  # fmt: skip

    def load(name: str, **choices: Any) -> Any:
        # Checkpoints in pickle form are read with `weights_only`, by both libraries.
        loaded = SentenceTransformer(name, device=str(device), trust_remote_code=trust_remote_code, **choices)
        # Without its vocabulary file, a tokenizer loads all the same, and reads every word as unknown.
        if (tokenizer := tokenizer_of(loaded)) is not None and len(tokenizer) <= len(tokenizer.all_special_ids):
            raise ValueError("its tokenizer's vocabulary is missing")
        loaded.in_use = threading.Lock()  # A tokenizer serves one thread at a time.
        return loaded.float()

    def without_our_bar(make: Any, arguments: Any, keywords: Any) -> Any:
        keywords = keywords | {"disable": True} if threading.get_ident() == us else keywords
        return hook(make, arguments, keywords) if hook else make(*arguments, **keywords)

    with vars(load_model).setdefault("lock", threading.Lock()):  # Importing and loading are not safe in threads.
        from sentence_transformers import SentenceTransformer, __version__
        from transformers.utils import logging

        if int(__version__.partition(".")[0]) < 6:  # It would run a local model's code unasked.
            raise ImportError(f"sentence-transformers 6 or later is needed, not {__version__}")
        set_tqdm_hook = getattr(logging, "set_tqdm_hook", lambda hook: None)
        is_local, us, hook = os.path.isdir(model), threading.get_ident(), None
        snapshot = None if is_local else cached_snapshot(model, revision)
        hook = set_tqdm_hook(without_our_bar)
        try:
            if is_downloaded(snapshot):  # By its folder, since the hub's client goes online even for local files.
                with contextlib.suppress(Exception):  # The download may have been cut short.
                    return load(str(snapshot), local_files_only=True)
            return load(model, revision=snapshot.name if snapshot else revision, local_files_only=is_local)
        finally:
            set_tqdm_hook(hook)


def tokenizer_of(model: Any) -> Any:
    """The model's tokenizer if it is one of transformers'. Static models have others, and read texts of any length."""
    tokenizer = getattr(model, "tokenizer", None)
    return tokenizer if hasattr(tokenizer, "all_special_ids") else None


def encode_texts(model: Any, texts: list[str], prompt: str = "") -> tuple[Any, list[int]]:
    """Each text's own vector, in full precision, and what the model missed of it: nothing (0), its end (1), all (2)."""
    import contextlib, torch  # noqa: E401, I001  # fmt: skip

    with getattr(model, "in_use", contextlib.nullcontext()), torch.autocast(model.device.type, enabled=False):
        # An empty prompt, unlike None, overrides the model's default one.
        vectors = model.encode(texts, prompt=prompt, batch_size=64, show_progress_bar=False)
        if (tokenizer := tokenizer_of(model)) is None:
            return vectors, [0] * len(texts)
        room = (model.max_seq_length or float("inf")) - tokenizer.num_special_tokens_to_add()
        lead, *rows = tokenizer([prompt, *texts], add_special_tokens=False, truncation=False, verbose=False)[
            "input_ids"
        ]
        room -= len(lead)
        return vectors, [2 if set(tokens) == {tokenizer.unk_token_id} else int(len(tokens) > room) for tokens in rows]


def loss_warnings(name: str, texts: list[str], losses: list[int]) -> list[str]:
    """One message for the texts that the model truncates, and one for those that it cannot read."""
    messages = []
    for loss, form in ((1, "truncates {}: only the start counts"), (2, "knows no token of {}: such texts embed alike")):
        if hit := [text for text, its in zip(texts, losses, strict=True) if its == loss]:
            others = f" and {len(hit) - 1:,} more" if len(hit) > 1 else ""
            messages.append(f"the model '{name}' {form.format(quoted(hit[0]) + others)}")
    return messages


def quoted(text: str) -> str:
    """The start of `text`, for a message."""
    return repr(text if len(text) <= 50 else text[:47] + "...")


def accepts_changes() -> bool:
    import os

    return os.environ.get("SUTRA_ACCEPT_CHANGED_ENCODER", "").lower() in ("1", "true", "yes", "on")


def revision_to_load(model: str, revision: str | None, accept: bool) -> str | None:
    """The recorded revision, unless it is not on this machine and another may stand in."""
    return None if accept and not cached_snapshot(model, revision) else revision


def check_encoder(name: str, expected: dict[str, Any], found: dict[str, Any], accept: bool) -> str | None:
    """Raise a ValueError if `found` is not the `expected` encoder; with `accept`, give a warning in its place.

    A record has the `sha256` of word vectors, or `probes`: for each of a few texts, its embedding or the start of it.
    """
    import math

    def agree(a: list[float], b: list[float]) -> bool:
        """Equal in direction but for rounding, which varies with the batch and the device."""
        a, b = ([x / (math.hypot(*v) or 1) for x in v] for v in (a[: len(b)], b[: len(a)]))
        return bool(a) and math.dist(a, b) < (2e-2 if expected.get("sketched") else 2e-3)  # Services round more.

    probes = expected.get("probes", {}).items()
    same = all(agree(vector, found.get("probes", {}).get(text, [])) for text, vector in probes)
    if same and all(expected.get(key) == found.get(key) for key in ("sha256", "fault")):
        return None
    fault = f"the encoder '{name}' is not the one that this program was built or trained with"
    fault += f", or cannot be checked ({found['fault']})" if "fault" in found else ""
    how = "Give the earlier one to sutra.load as embedding=" if expected.get("given") else "Put the earlier one back"
    if accept:
        return f"{fault}, so its answers may be wrong"
    raise ValueError(
        f"{fault}. {how}, with its prompt if it had one, or build or train again from your own source. To use this one "
        "all the same, give sutra --accept-changed-encoder, or set SUTRA_ACCEPT_CHANGED_ENCODER=1"
    )
