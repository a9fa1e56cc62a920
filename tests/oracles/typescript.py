"""TypeScript programs through `tsc --strict` and Node: each is a module of one build."""

import json
import subprocess
import tempfile
from pathlib import Path

from tests.oracles import FAILS

EXTENSION = "ts"
TOOLS = ("tsc", "node")

_RUNNER = """
const json = (v) =>
  v === undefined || v === null ? "null"
  : typeof v === "number" ? String(v)
  : Array.isArray(v) ? `[${Array.from(v, json)}]`
  : typeof v === "object" ? `{${Object.entries(v).map(([k, x]) => `${JSON.stringify(k)}:${json(x)}`)}}`
  : JSON.stringify(v);
console.log = () => {};
for (const name of process.argv.slice(2)) {
  let line = "";
  try { line = json(require(`./${name}.js`).entry()); } catch {}
  process.stdout.write(line + "\\n");
}
"""


def version():
    tsc, node = (subprocess.run([tool, "-v"], capture_output=True, text=True, check=True).stdout for tool in TOOLS)
    return f"tsc {tsc.split()[-1]}, node {node.strip()}"


def run(sources):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for key, source in sources.items():
            (folder / f"{key}.ts").write_text(f"{source}\nexport const entry = main;\n", encoding="utf-8")
        (folder / "runner.js").write_text(_RUNNER, encoding="utf-8")
        flags = ["--strict", "--skipLibCheck", "--target", "es2021", "--module", "commonjs"]
        subprocess.run(["tsc", *flags, *folder.glob("*.ts")], cwd=folder, check=True)
        output = subprocess.run(["node", "runner.js", *sources], cwd=folder, capture_output=True, check=True).stdout
    lines = output.decode().split("\n")[:-1]
    return {key: json.loads(line) if line else FAILS for key, line in zip(sources, lines, strict=True)}
