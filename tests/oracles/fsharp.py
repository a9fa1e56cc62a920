"""F# programs through one `dotnet fsi`, which loads each as a script of its own."""

import json
import re
import subprocess
import tempfile
from pathlib import Path

from tests.oracles import FAILS

EXTENSION = "fs"
TOOLS = ("dotnet",)

_RUNNER = r"""
module Runner =
    open System
    open Microsoft.FSharp.Reflection
    let quote (text: string) = "\"" + String.collect (fun c -> sprintf "\\u%04x" (int c)) text + "\""
    let list items = "[" + String.concat "," items + "]"
    let table pairs = "{" + String.concat "," [ for key, item in pairs -> quote key + ":" + item ] + "}"
    // The type is passed too, since unit and None are both null.
    let rec json (kind: Type) (value: obj) =
        match value with
        | _ when kind = typeof<unit> -> "null"
        | :? string | :? char -> quote (string value)
        | :? bool as truth -> if truth then "true" else "false"
        | :? Collections.IEnumerable as items ->
            let element = kind.GetInterface("IEnumerable`1").GenericTypeArguments.[0]
            list [ for item in items -> json element item ]
        | _ when FSharpType.IsTuple kind ->
            list (Array.map2 json (FSharpType.GetTupleElements kind) (FSharpValue.GetTupleFields value))
        | _ when FSharpType.IsRecord kind ->
            table [ for f in FSharpType.GetRecordFields kind -> f.Name, json f.PropertyType (f.GetValue value) ]
        | _ when FSharpType.IsUnion kind ->
            let case, parts = FSharpValue.GetUnionFields(value, kind)
            match Array.map2 json [| for f in case.GetFields() -> f.PropertyType |] parts with
            | [||] -> quote case.Name
            | [| part |] -> table [ case.Name, part ]
            | parts -> table [ case.Name, list parts ]
        | _ -> string value
    let run key (main: unit -> 'T) = printfn "\n@%s %s" key (try json typeof<'T> (main ()) with _ -> "")
;;
"""


def _fsi(*options, **keywords):
    return subprocess.run(["dotnet", "fsi", *options], capture_output=True, encoding="utf-8", **keywords)


def version():
    return _fsi("--version", check=True).stdout.strip()


def run(sources):
    with tempfile.TemporaryDirectory() as folder:
        session = _RUNNER
        for key, source in sources.items():
            body = re.sub(r"(?m)^(namespace|module) [\w.]+$", "", source)
            argument = "[||]" if "[<EntryPoint>]" in source else "()"
            Path(folder, f"P_{key}.fsx").write_text(body, encoding="utf-8")
            session += f'#load "P_{key}.fsx";;\nRunner.run "{key}" (fun () -> P_{key}.main {argument});;\n'
        output = _fsi("--quiet", "--warn:0", "--readline-", input=session, cwd=folder)
    lines = dict(re.findall(r"(?m)^@(\w+) (.*)$", output.stdout))
    if missing := sources.keys() - lines.keys():
        raise RuntimeError(f"dotnet fsi did not run {', '.join(sorted(missing))}:\n{output.stderr}")
    return {key: json.loads(lines[key]) if lines[key] else FAILS for key in sources}
