"""What a trained source says about its training, on a line such as

    // @trained: {"inputs": {"text": "message"}, "label": "intent", "classes": "labels.jsonl", "count": 77}

It is in the source so that it goes wherever the trained values go.
"""

from __future__ import annotations

import json
import re
from dataclasses import asdict, dataclass, field

from sutra.base.diagnostics import CompileError
from sutra.base.source import SourceFile

SOURCE_FILE = "program.su"
SOURCE_FILES = {"su": SOURCE_FILE, "py": "source.py"}
"""By language, the source in a trained folder. `program.py` is the emitted code."""
RECORD_FILE = "training.json"


def marked_line(source: SourceFile, word: str) -> re.Match[str] | None:
    """The comment that starts with `@word:`, and the rest of it."""
    comment = "#" if source.name.lower().endswith(".py") else "//"
    return re.search(rf"^{comment} @{word}:(.*)", source.text, re.MULTILINE)


@dataclass(frozen=True)
class Trained:
    """The columns and the classes that a source was trained on."""

    inputs: dict[str, str] = field(default_factory=dict)
    """The column of each parameter of the trained function, in order."""
    label: str | None = None
    """The column of the labels."""
    classes: str | list[str] | None = None
    """What the scores stand for: the file that the source loads them from, or else the classes themselves."""
    count: int | None = None
    """The number of classes, if they are in a file."""
    tags: bool = False
    """Whether a row has any number of the classes, and not just one."""

    def line(self) -> str:
        """The text of the comment that records it in the source."""
        values = {name: value for name, value in asdict(self).items() if value}
        text = json.dumps(values, ensure_ascii=False)
        return f"@trained: {text if text.isprintable() else json.dumps(values)}"


def trained_on(source: SourceFile) -> Trained | None:
    """What the source's `@trained` line says, or None if it has none."""
    if (found := marked_line(source, "trained")) is None:
        return Trained(**source.trained) if source.trained else None
    try:
        trained = Trained(**json.loads(found[1]))
        texts = [*trained.inputs.values(), trained.label or "", *(trained.classes or ())]
        if all(isinstance(text, str) for text in texts) and isinstance(trained.count, int | None):
            return trained
    except (ValueError, TypeError, AttributeError, RecursionError):
        pass
    message = "this line is damaged: expected a JSON object of inputs, label, classes and count"
    raise CompileError(message, source.location(found.start()))


def is_written_back(source: SourceFile) -> bool:
    """Whether `sutra train` or `sutra calibrate` wrote this source, in any release."""
    return re.split(r"[/\\]", source.name)[-1] in SOURCE_FILES.values() and marked_line(source, "options") is not None


def classes_in_record(source: SourceFile) -> list[str]:
    """The classes of a source that release 0.1 trained, which kept them only in the `training.json` beside it."""
    if source.path is None or not is_written_back(source) or marked_line(source, "trained"):
        return []
    try:
        return [str(label) for label in json.loads(source.path.with_name(RECORD_FILE).read_bytes())["classes"]]
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        return []
