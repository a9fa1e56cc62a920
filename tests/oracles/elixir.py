"""Elixir programs through `elixir`: one script compiles each in turn, and prints the value of its `main` as JSON."""

import subprocess

from tests.oracles.dynamic import run_script

EXTENSION = "ex"
TOOLS = ("elixir",)

_SCRIPT = r"""
defmodule Oracle do
  def json(x) when x in [nil, true, false], do: if(x == nil, do: "null", else: to_string(x))
  def json(x) when is_number(x), do: to_string(x)
  def json(x) when is_atom(x) or is_binary(x), do: ~s({"text": [#{Enum.join(to_charlist(to_string(x)), ",")}]})
  def json(x) when is_tuple(x), do: json(Tuple.to_list(x))
  def json(x) when is_list(x), do: "[#{Enum.map_join(x, ",", &json/1)}]"
  def json(%MapSet{} = x), do: json(Enum.sort(x))
  def json(x) when is_map(x), do: ~s({"map": #{json(Map.to_list(Map.drop(x, [:__struct__, :__exception__])))}})
end

Code.put_compiler_option(:ignore_module_conflict, true)

for path <- System.argv() do
  module = Enum.find_value(Code.compile_file(path), fn {m, _} -> function_exported?(m, :main, 0) && m end)
  IO.puts(try do Oracle.json(module.main()) catch _, _ -> "fails" end)
end
"""


def version():
    return subprocess.run(["elixir", "--version"], capture_output=True, text=True, check=True).stdout.split("\n")[-2]


def run(sources):
    return run_script(["elixir"], "oracle.exs", _SCRIPT, sources, EXTENSION)
