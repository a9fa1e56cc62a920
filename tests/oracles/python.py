"""CPython, in a process of its own."""

import json
import platform
import subprocess
import sys

EXTENSION = "py"
TOOLS = [sys.executable]

_DRIVER = """
import json, sys, types

def shown(value):
    return sorted(value) if isinstance(value, set | frozenset) else vars(value)

def outcome(source):
    module = sys.modules["fixture"] = types.ModuleType("fixture")
    exec(source, vars(module))
    try:
        return module.main()
    except Exception:
        return {"fails": True}

print(json.dumps({name: outcome(source) for name, source in json.load(sys.stdin).items()}, default=shown))
"""


def version():
    return f"CPython {platform.python_version()}"


def run(sources):
    command = [sys.executable, "-I", "-c", _DRIVER]
    done = subprocess.run(command, input=json.dumps(sources), capture_output=True, encoding="utf-8", check=True)
    return json.loads(done.stdout.splitlines()[-1])
