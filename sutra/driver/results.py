"""Results as JSON."""

from __future__ import annotations

import json
import re
from typing import Any

from sutra.backends.base import printing_result
from sutra.backends.torch.runtime.printing import to_json

_NOT_FINITE = {"NaN": "null", "Infinity": "1e999"}


def json_text(result: Any) -> str:
    """Strict JSON, which has no NaN or infinity. Parsers read 1e999 as infinity."""
    with printing_result():
        text = json.dumps(to_json(result), ensure_ascii=False)
    return re.sub(r'"(?:[^"\\]|\\.)*"|NaN|Infinity', lambda match: _NOT_FINITE.get(match[0], match[0]), text)
