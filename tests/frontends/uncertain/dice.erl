-module(dice).
-export([die/1, seven/1, answers/2]).

die(Lean) -> 1 + sutra:draw([Lean, 0, 0, 0, 0, 0]).

high() ->
    A = die(0),
    sutra:observe(A + die(0) >= 10),
    A.

weather() ->
    case sutra:flip(0.2) of
        true -> sutra:draw([0, 0], [rain, snow]);
        false -> sun
    end.

adds([], Carry) -> sutra:observe(Carry =:= 1);
adds([Digit | Rest], Carry) ->
    Column = die(0) + die(0) - 2 + Carry,
    sutra:observe(Column rem 6 =:= Digit),
    adds(Rest, Column div 6).

seven(Lean) -> sutra:chance(fun() -> die(Lean) + die(Lean) =:= 7 end).

answers(Lean, Digits) ->
    {seven(Lean), sutra:expected(fun high/0),
     sutra:log_evidence(fun() -> adds(Digits, 0) end), sutra:chances(fun weather/0, [sun, rain]),
     sutra:likeliest(fun() -> {die(Lean), <<"pips">>} end), sutra:best_case(fun weather/0)}.
