"""Erlang programs through `escript`, which compiles each in turn and prints the value of its `main` as JSON.

Erlang cannot tell a string from a list of ints. A printable list is taken for a string in a program that has one.
"""

import subprocess

from tests.oracles.dynamic import run_script

EXTENSION = "erl"
TOOLS = ("escript", "erl")

_SCRIPT = r"""#!/usr/bin/env escript
main(Paths) -> [io:format("~s~n", [run(Path)]) || Path <- Paths].

run(Path) ->
    {ok, Source} = file:read_file(Path),
    put(has_strings, binary:match(Source, [<<"\"">>, <<"$">>]) =/= nomatch),
    {ok, Module, Code} = compile:file(Path, [binary, report_errors]),
    {module, _} = code:load_binary(Module, Path, Code),
    try Module:main() of Value -> json(Value) catch _:_ -> "fails" end.

json(X) when is_boolean(X); is_number(X) -> io_lib:format("~w", [X]);
json(X) when is_atom(X) -> text(atom_to_list(X));
json(X) when is_binary(X) -> text(unicode:characters_to_list(X));
json(X) when is_tuple(X) -> array(tuple_to_list(X));
json(X) when is_map(X) -> ["{\"map\": ", array(maps:to_list(X)), "}"];
json(X) ->
    case X =/= [] andalso get(has_strings) andalso io_lib:printable_latin1_list(X) of
        true -> text(X);
        false -> array(X)
    end.

text(Codes) -> ["{\"text\": ", array(Codes), "}"].
array(Items) -> ["[", lists:join(",", [json(Item) || Item <- Items]), "]"].
"""


def version():
    command = ["erl", "-noshell", "-eval", "io:put_chars(erlang:system_info(otp_release)), halt()."]
    return "Erlang/OTP " + subprocess.run(command, capture_output=True, text=True, check=True).stdout


def run(sources):
    return run_script(["escript"], "oracle.escript", _SCRIPT, sources, EXTENSION)
