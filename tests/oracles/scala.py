"""Scala programs through `scalac`: each is wrapped in an object of its own, so one build serves all."""

import json
import re
import subprocess
import tempfile
from pathlib import Path

from tests.oracles import FAILS

EXTENSION = "scala"
TOOLS = ("scalac", "scala")

_RUNNER = r"""
object Runner {
  def list(items: Iterator[Any]) = items.map(json).mkString("[", ",", "]")
  def json(value: Any): String = value match {
    case () => "null"
    case _: String | _: Char => value.toString.map(c => "\\u" + "%04x".format(c.toInt)).mkString("\"", "", "\"")
    case items: Array[_] => list(items.iterator)
    case items: Seq[_] => list(items.iterator)
    case p: Product if p.productPrefix.startsWith("Tuple") => list(p.productIterator)
    case p: Product if p.productArity == 0 => json(p.productPrefix)
    case p: Product if p.getClass.getSuperclass == classOf[Object] && p.getClass.getInterfaces.length == 2 =>
      val names = p.getClass.getDeclaredFields.map(_.getName).iterator
      names.zip(p.productIterator).map(f => json(f._1) + ":" + json(f._2)).mkString("{", ",", "}")
    case p: Product =>
      val payload = if (p.productArity == 1) json(p.productElement(0)) else list(p.productIterator)
      "{" + json(p.productPrefix) + ":" + payload + "}"
    case other => other.toString
  }
  def run(program: => Any) = println(try json(program) catch { case _: Throwable => "" })
  def main(args: Array[String]): Unit = { RUNS }
}
"""


def version():
    return subprocess.run(["scalac", "-version"], capture_output=True, text=True, check=True).stderr.split(" --")[0]


def run(sources):
    with tempfile.TemporaryDirectory() as name:
        folder, runs = Path(name), []
        for key, source in sources.items():
            body = re.sub(r"(?m)^package .*", "", source)
            (folder / f"p_{key}.scala").write_text(f"object p_{key} {{ {body}\n}}\n", encoding="utf-8")
            runs.append(f"run(p_{key}{'.Main' * ('object Main' in source)}.main)")
        (folder / "Runner.scala").write_text(_RUNNER.replace("RUNS", "; ".join(runs)), encoding="utf-8")
        subprocess.run(["scalac", "-nowarn", "-encoding", "UTF-8", *folder.glob("*.scala")], cwd=folder, check=True)
        output = subprocess.run(["scala", "-cp", ".", "Runner"], cwd=folder, capture_output=True, text=True, check=True)
    lines = output.stdout.split("\n")[:-1]
    return {key: json.loads(line) if line else FAILS for key, line in zip(sources, lines, strict=True)}
