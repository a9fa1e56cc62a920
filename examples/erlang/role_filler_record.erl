%% A record with three fields, stored in one vector and read back by meaning.
-module(role_filler_record).
-export([main/0]).

-define(ANSWERS, [<<"doctor">>, <<"lawyer">>, <<"chef">>, <<"France">>, <<"Japan">>, <<"Brazil">>]).

%% bind rotates a value by its role, and bundle adds the rotated values up.
person(Name, Job, Home) -> sutra:bundle(field(<<"name">>, Name), field(<<"job">>, Job), field(<<"home">>, Home)).

field(Role, Value) -> sutra:bind(sutra:embed(Role), sutra:embed(Value)).

%% unbind undoes one rotation. None of the answers was stored: the lookup picks the nearest in meaning.
read(Role, Person) ->
    Noisy = sutra:unbind(sutra:embed(Role), Person),
    lists:nth(sutra:argmax_index(Noisy, sutra:embed_all(?ANSWERS)) + 1, ?ANSWERS).

main() ->
    Alice = person(<<"Alice">>, <<"physician">>, <<"Tokyo">>),
    <<"a ", (read(<<"job">>, Alice))/binary, " in ", (read(<<"home">>, Alice))/binary>>.
