%% The part of Erlang's standard library that programs can call, over the primitives of the module prim.

-module(erlang).

'+'(A) -> A * 1.
'-'(A) -> prim:negate(A).
'not'(A) -> prim:invert(A).
'bnot'(A) -> prim:bit_xor(A, -1).
'+'(A, B) -> prim:add(A, B).
'-'(A, B) -> prim:sub(A, B).
'*'(A, B) -> prim:mul(A, B).
'/'(A, B) -> prim:divide(A, B).
'div'(A, B) -> prim:quot(A, B).
'rem'(A, B) -> prim:'rem'(A, B).
'band'(A, B) -> prim:bit_and(A, B).
'bor'(A, B) -> prim:bit_or(A, B).
'bxor'(A, B) -> prim:bit_xor(A, B).
'bsl'(A, B) -> prim:shift(A, B).
'bsr'(A, B) -> prim:shift(A, -B).
'and'(A, B) -> Second = prim:expect(B, <<"bool">>), A andalso Second.
'or'(A, B) -> Second = prim:expect(B, <<"bool">>), A orelse Second.
'xor'(A, B) -> (not A) =/= (not B).
'=='(A, B) -> prim:equal(A, B).
'=:='(A, B) -> prim:same(A, B).
'/='(A, B) -> not (A == B).
'=/='(A, B) -> not (A =:= B).
'<'(A, B) -> prim:lt(A, B).
'=<'(A, B) -> prim:le(A, B).
'>'(A, B) -> prim:gt(A, B).
'>='(A, B) -> prim:ge(A, B).
'++'(A, B) -> prim:concat(A, B).
'--'(A, B) -> prim:fold(B, A, fun lists:delete/2).

is_integer(X) -> prim:is(X, <<"int">>).
is_float(X) -> prim:is(X, <<"float">>).
is_number(X) -> prim:is(X, <<"int float">>).
is_atom(X) -> prim:is(X, <<"atom bool">>).
is_boolean(X) -> prim:is(X, <<"bool">>).
is_binary(X) -> prim:is(X, <<"text">>).
is_list(X) -> prim:is(X, <<"list formatted">>).
is_tuple(X) -> prim:is(X, <<"tuple">>).
is_map(X) -> prim:is(X, <<"map">>).
is_function(X) -> prim:is(X, <<"function">>).
is_function(X, Arity) -> prim:has_arity(X, Arity).
is_map_key(Key, Map) -> prim:has(Map, Key).

abs(X) -> case prim:number_le(X, 0) of true -> 0 - X; false -> X end.
min(A, B) -> if A =< B -> A; true -> B end.
max(A, B) -> if A >= B -> A; true -> B end.
float(X) -> prim:float(X).
round(X) -> prim:round(X).
trunc(X) -> prim:trunc(X).
floor(X) -> prim:floor(X).
ceil(X) -> prim:ceil(X).

length(List) -> prim:length(List).
hd([Head | _]) -> Head.
tl([_ | Tail]) -> Tail.
element(N, Tuple) -> prim:on_tuple(Tuple, fun(Items) -> prim:at(Items, N - 1) end).
setelement(N, Tuple, X) -> prim:replace_in_tuple(Tuple, N - 1, X).
tuple_size(Tuple) -> prim:on_tuple(Tuple, fun length/1).
size(X) -> if is_binary(X) -> byte_size(X); true -> tuple_size(X) end.
byte_size(Binary) -> prim:byte_size(Binary).
map_size(Map) -> prim:map_size(Map).
map_get(Key, Map) -> prim:fetch(Map, Key).
apply(F, Arguments) -> prim:spread(F, Arguments).

tuple_to_list(Tuple) -> prim:on_tuple(Tuple, fun(Items) -> Items end).
list_to_tuple(List) -> prim:to_tuple(List).
atom_to_list(Atom) -> prim:codes(prim:atom_text(Atom)).
atom_to_binary(Atom) -> prim:atom_text(Atom).
integer_to_list(N) -> prim:codes(prim:int_text(N)).
integer_to_binary(N) -> prim:int_text(N).
list_to_integer(String) -> prim:to_int(prim:of_codes(String)).
binary_to_integer(Binary) -> prim:to_int(Binary).
binary_to_list(Binary) -> prim:map(prim:codes(Binary), fun(C) -> <<C>>, C end).
iolist_to_binary(Data) -> list_to_binary([Data]).
list_to_binary(List) ->
    prim:join(prim:map(lists:flatten(List), fun(X) when is_binary(X) -> X; (C) -> <<C>> end), <<>>).

throw(X) -> prim:throw(throw, X, <<>>).
error(X) -> prim:throw(error, X, <<>>).
error(X, _) -> error(X).
exit(X) -> prim:throw(exit, X, <<>>).
caught({throw, X}) -> X;
caught({exit, X}) -> {'EXIT', X};
caught(_) -> prim:refuse(<<"'catch' of an error, which gives a stack trace,">>).

-module(math).

pi() -> 3.141592653589793.
pow(X, Y) -> prim:math_pow(X, Y).
atan2(Y, X) -> prim:math_atan2(Y, X).
fmod(X, Y) -> prim:math_fmod(X, Y).
sqrt(X) -> prim:math_sqrt(X).
exp(X) -> prim:math_exp(X).
log(X) -> prim:math_log(X).
log2(X) -> prim:math_log2(X).
log10(X) -> prim:math_log10(X).
sin(X) -> prim:math_sin(X).
cos(X) -> prim:math_cos(X).
tan(X) -> prim:math_tan(X).
asin(X) -> prim:math_asin(X).
acos(X) -> prim:math_acos(X).
atan(X) -> prim:math_atan(X).
sinh(X) -> prim:math_sinh(X).
cosh(X) -> prim:math_cosh(X).
tanh(X) -> prim:math_tanh(X).
floor(X) -> prim:math_floor(X).
ceil(X) -> prim:math_ceil(X).

-module(lists).

seq(First, Last) -> seq(First, Last, 1).
seq(Only, Only, 0) -> [Only];
seq(First, Last, Step) when Step > 0, First - Step =< Last; Step < 0, First - Step >= Last ->
    prim:progression(First, (Last - First + Step) div Step, Step).
duplicate(N, X) when N >= 0 -> prim:repeat(X, N).
reverse(List) -> prim:reverse(List).
reverse(List, Tail) -> reverse(List) ++ Tail.
append(Lists) -> prim:flat_map(Lists, fun(List) -> List end).
append(A, B) -> A ++ B.
flatten(Deep) ->
    case prim:is(Deep, <<"formatted">>) of
        true -> prim:codes(prim:unwrap(Deep, <<"formatted">>));
        false -> prim:flat_map(Deep, fun(X) -> prim:dispatch(X, fun leaves/1) end)
    end.
leaves(X) -> case prim:is(X, <<"list formatted">>) of true -> flatten(X); false -> [X] end.
join(Separator, List) -> drop(1, flatmap(fun(X) -> [Separator, X] end, List)).
concat(Things) -> flatmap(fun spelled/1, Things).
spelled(X) when is_integer(X) -> integer_to_list(X);
spelled(X) when is_atom(X) -> atom_to_list(X);
spelled(X) -> prim:expect(X, <<"list">>).

map(F, List) -> prim:map(List, F).
flatmap(F, List) -> prim:flat_map(List, F).
filter(F, List) -> prim:filter(List, F).
filtermap(F, List) -> flatmap(fun(X) -> case F(X) of true -> [X]; false -> []; {true, Y} -> [Y] end end, List).
partition(F, List) -> {filter(F, List), filter(fun(X) -> not F(X) end, List)}.
foreach(F, List) -> foldl(fun(X, _) -> F(X), ok end, ok, List).
foldl(F, Initial, List) -> prim:fold(List, Initial, F).
foldr(F, Initial, List) -> foldl(F, Initial, reverse(List)).
mapfoldl(F, Initial, List) ->
    foldl(fun(X, {Done, State}) -> {Y, Next} = F(X, State), {Done ++ [Y], Next} end, {[], Initial}, List).
sum(List) -> foldl(fun(X, Sum) -> Sum + X end, 0, List).
max([First | Rest]) -> foldl(fun(X, Best) -> erlang:max(Best, X) end, First, Rest).
min([First | Rest]) -> foldl(fun(X, Best) -> erlang:min(Best, X) end, First, Rest).

any(F, List) -> prim:position(List, F) < length(List).
all(F, List) -> not any(fun(X) -> not F(X) end, List).
member(X, List) -> prim:contains(List, X).
search(F, List) -> I = prim:position(List, F), if I < length(List) -> {value, prim:at(List, I)}; true -> false end.
nth(N, List) -> prim:at(List, N - 1).
last(List) -> nth(length(List), List).
prefix(Prefix, List) -> sublist(List, length(Prefix)) =:= Prefix.
suffix(Suffix, List) -> prefix(reverse(Suffix), reverse(List)).

drop(N, List) -> prim:slice(List, N, length(List)).
nthtail(N, List) when N >= 0, N =< length(List) -> drop(N, List).
droplast([_ | Rest] = List) -> sublist(List, length(Rest)).
sublist(List, N) when N >= 0 -> prim:slice(List, 0, N).
sublist(List, Start, N) when Start >= 1 -> sublist(drop(Start - 1, List), N).
split(N, List) -> {sublist(List, N), nthtail(N, List)}.
splitwith(F, List) -> split(prim:position(List, fun(X) -> not F(X) end), List).
takewhile(F, List) -> element(1, splitwith(F, List)).
dropwhile(F, List) -> element(2, splitwith(F, List)).
delete(X, List) -> delete_at(prim:position(List, fun(Y) -> Y =:= X end), List).
delete_at(I, List) -> sublist(List, I) ++ drop(I + 1, List).

zip(A, B) when length(A) =:= length(B) -> prim:zip(A, B).
zip3(A, B, C) -> zipwith(fun(X, {Y, Z}) -> {X, Y, Z} end, A, zip(B, C)).
zipwith(F, A, B) -> map(fun({X, Y}) -> F(X, Y) end, zip(A, B)).
unzip(Pairs) -> {map(fun({X, _}) -> X end, Pairs), map(fun({_, Y}) -> Y end, Pairs)}.
enumerate(List) -> zip(seq(1, length(List)), List).

sort(List) -> prim:sort(List, fun erlang:'=<'/2).
sort(F, List) -> prim:sort_checked(List, F).
merge(A, B) ->
    case sort(A) == A andalso sort(B) == B of
        true -> sort(A ++ B);
        false -> prim:refuse(<<"merging lists that are not sorted">>)
    end.
uniq(List) -> prim:distinct(List, fun(X) -> X end).
usort(List) -> reverse(foldl(fun(X, [Y | _] = Done) when X == Y -> Done; (X, Done) -> [X | Done] end, [], sort(List))).

key_position(Key, N, List) -> prim:position(List, fun(T) when element(N, T) == Key -> true; (_) -> false end).
keymember(Key, N, List) -> key_position(Key, N, List) < length(List).
keyfind(Key, N, List) -> I = key_position(Key, N, List), I < length(List) andalso prim:at(List, I).
keysearch(Key, N, List) -> keymember(Key, N, List) andalso {value, keyfind(Key, N, List)}.
keydelete(Key, N, List) -> delete_at(key_position(Key, N, List), List).
keystore(Key, N, List, New) -> I = key_position(Key, N, List), sublist(List, I) ++ [New | drop(I + 1, List)].
keyreplace(Key, N, List, New) -> case keymember(Key, N, List) of true -> keystore(Key, N, List, New); false -> List end.
keysort(N, List) -> prim:sort(List, fun(A, B) -> element(N, A) =< element(N, B) end).

-module(proplists).

get_value(Key, List) -> get_value(Key, List, undefined).
get_value(Key, List, Default) ->
    case lists:search(fun(X) when X =:= Key, is_atom(X); element(1, X) =:= Key -> true; (_) -> false end, List) of
        {value, {_, Value}} -> Value;
        {value, Atom} when is_atom(Atom) -> true;
        _ -> Default
    end.

-module(maps).

new() -> #{}.
size(Map) -> map_size(Map).
is_key(Key, Map) -> prim:has(Map, Key).
get(Key, Map) -> prim:fetch(Map, Key).
get(Key, Map, Default) -> prim:get(Map, Key, Default).
find(Key, Map) -> case is_key(Key, Map) of true -> {ok, get(Key, Map)}; false -> error end.
put(Key, Value, Map) -> Map#{Key => Value}.
update(Key, Value, Map) -> Map#{Key := Value}.
update_with(Key, F, Map) -> prim:update(Map, Key, fun() -> prim:fail(<<"the map has no such key">>) end, F).
update_with(Key, F, Initial, Map) -> prim:update(Map, Key, fun() -> Initial end, F).
remove(Key, Map) -> prim:delete(Map, Key).
take(Key, Map) -> case is_key(Key, Map) of true -> {get(Key, Map), remove(Key, Map)}; false -> error end.
without(Keys, Map) -> prim:fold(Keys, Map, fun remove/2).
with(Keys, Map) -> filter(fun(Key, _) -> lists:member(Key, Keys) end, Map).
to_list(Map) -> prim:entries(Map).
from_list(Pairs) -> prim:fold(Pairs, #{}, fun({Key, Value}, Map) -> Map#{Key => Value} end).
from_keys(Keys, Value) -> prim:fold(Keys, #{}, fun(Key, Map) -> Map#{Key => Value} end).
keys(Map) -> prim:map(to_list(Map), fun({Key, _}) -> Key end).
values(Map) -> prim:map(to_list(Map), fun({_, Value}) -> Value end).
fold(F, Initial, Map) -> prim:fold(to_list(Map), Initial, fun({Key, Value}, State) -> F(Key, Value, State) end).
map(F, Map) -> from_list(prim:map(prim:unordered(Map), fun({Key, Value}) -> {Key, F(Key, Value)} end)).
filter(F, Map) -> from_list(prim:filter(prim:unordered(Map), fun({Key, Value}) -> F(Key, Value) end)).
merge(A, B) -> merge_with(fun(_, _, New) -> New end, A, B).
merge_with(F, A, B) ->
    prim:fold(prim:unordered(B), A, fun({K, New}, Map) -> update_with(K, fun(Old) -> F(K, Old, New) end, New, Map) end).

-module(string).

%% A string or a binary as text, and text as whichever of the two another value is.
text(X) when is_binary(X) -> prim:expect(X, <<"text">>);
text(X) -> prim:of_codes(X).
like(X, Text) when is_binary(X) -> Text;
like(_, Text) -> prim:codes(Text).

len(String) -> erlang:length(String).
length(X) -> erlang:length(prim:graphemes(text(X))).
reverse(X) -> lists:reverse(prim:graphemes(text(X))).
concat(A, B) -> A ++ B.
copies(String, N) -> lists:append(lists:duplicate(N, String)).
join(Strings, Separator) -> lists:append(lists:join(Separator, Strings)).
uppercase(X) -> like(X, prim:upper(text(X))).
lowercase(X) -> like(X, prim:lower(text(X))).
to_upper(C) when is_integer(C) -> hd(uppercase([C]));
to_upper(String) -> uppercase(String).
to_lower(C) when is_integer(C) -> hd(lowercase([C]));
to_lower(String) -> lowercase(String).
split(X, Separator, all) -> [like(X, Part) || Part <- prim:split(text(X), text(Separator))].
lexemes(X, Separators) -> [like(X, text(Token)) || Token <- tokens(prim:graphemes(text(X)), Separators)].
tokens(String, []) -> [String || String =/= []];
tokens(String, [First | _] = Separators) ->
    Marked = prim:map(String, fun(C) -> case lists:member(C, Separators) of true -> First; false -> C end end),
    [prim:codes(Part) || Part <- prim:split(text(Marked), <<First/utf8>>), Part =/= <<>>].
trim(X) ->
    Strip = fun(Codes) -> lists:reverse(lists:dropwhile(fun(C) -> lists:member(C, " \t\n\v\f\x85") end, Codes)) end,
    like(X, text(Strip(Strip(prim:graphemes(text(X)))))).

-module(io_lib).

%% What each directive of format writes.
s(X) when is_atom(X) -> prim:atom_text(X);
s(X) -> iolist_to_binary(X).
b(N) -> prim:int_text(N).
c(C) -> <<C>>.
p(X) -> w(X).
w(N) when is_integer(N) -> b(N);
w(X) ->
    Plain = fun(C) -> C >= $a andalso C =< $z orelse C =:= $_ end,
    Reserved = ['after', 'and', 'andalso', 'band', 'begin', 'bnot', 'bor', 'bsl', 'bsr', 'bxor', 'case', 'catch', 'cond',
                'div', 'end', 'fun', 'if', 'let', 'not', 'of', 'or', 'orelse', 'receive', 'rem', 'try', 'when', 'xor'],
    case is_atom(X) andalso atom_to_list(X) >= "a" andalso lists:all(Plain, atom_to_list(X)) andalso
         not lists:member(X, Reserved) of
        true -> prim:atom_text(X);
        false -> prim:refuse(<<"formatting a term other than an integer or a plain atom">>)
    end.

%% Erlang rounds the first 21 digits, so an exact half goes away from zero.
fixed(X, Places) when X < 0 -> <<"-", (prim:fixed(prim:round_places(X, Places), Places))/binary>>;
fixed(X, Places) -> prim:fixed(prim:round_places(X, Places), Places).

-module(orddict).

new() -> [].
from_list(Pairs) -> lists:foldl(fun({Key, Value}, Dict) -> store(Key, Value, Dict) end, [], Pairs).
to_list(Dict) -> Dict.
is_key(Key, Dict) -> lists:keymember(Key, 1, Dict).
find(Key, Dict) -> case lists:keyfind(Key, 1, Dict) of {_, Value} -> {ok, Value}; false -> error end.
fetch(Key, Dict) -> {_, Value} = lists:keyfind(Key, 1, Dict), Value.
erase(Key, Dict) -> lists:keydelete(Key, 1, Dict).
store(Key, Value, Dict) ->
    {Before, After} = lists:splitwith(fun({Other, _}) -> Other < Key end, erase(Key, Dict)),
    Before ++ [{Key, Value} | After].
update(Key, F, Initial, Dict) -> store(Key, case find(Key, Dict) of {ok, Old} -> F(Old); error -> Initial end, Dict).
update(Key, F, Dict) -> store(Key, F(fetch(Key, Dict)), Dict).
update_counter(Key, N, Dict) -> update(Key, fun(Old) -> Old + N end, N, Dict).
append(Key, X, Dict) -> update(Key, fun(Old) -> Old ++ [X] end, [X], Dict).
fetch_keys(Dict) -> [Key || {Key, _} <- Dict].
fold(F, Initial, Dict) -> lists:foldl(fun({Key, Value}, State) -> F(Key, Value, State) end, Initial, Dict).

-module(ordsets).

new() -> [].
from_list(List) -> lists:usort(List).
to_list(Set) -> Set.
size(Set) -> length(Set).
is_element(X, Set) -> lists:any(fun(Y) -> Y == X end, Set).
add_element(X, Set) -> union(Set, [X]).
del_element(X, Set) -> subtract(Set, [X]).
union(A, B) -> lists:usort(A ++ B).
intersection(A, B) -> [X || X <- A, is_element(X, B)].
subtract(A, B) -> [X || X <- A, not is_element(X, B)].
is_subset(A, B) -> subtract(A, B) =:= [].

-module(re).

%% The options must be written out, so that they are known at compile time.
flag(caseless) -> <<"i">>;
flag(multiline) -> <<"m">>;
flag(dotall) -> <<"s">>;
flag(extended) -> <<"x">>;
flag(Other) when Other =:= global; Other =:= trim; element(1, Other) =:= capture; element(1, Other) =:= return -> <<>>;
flag(_) -> prim:refuse(<<"this option of re">>).
has(Name, Options) -> prim:fold(Options, false, fun(Option, Found) -> Found orelse Option =:= Name end).
regex(Pattern, Options) ->
    Flags = prim:fold(Options, <<>>, fun(Option, Done) -> prim:text_concat(Done, flag(Option)) end),
    case prim:is(Pattern, <<"regex">>) of true -> Pattern; false -> prim:regex(string:text(Pattern), <<"ERLANG">>, Flags) end.
compile(Pattern) -> compile(Pattern, []).
compile(Pattern, Options) -> {ok, regex(Pattern, Options)}.
matches(Regex, Text, Options) -> prim:regex_every(Regex, Text, case has(global, Options) of true -> -1; false -> 1 end).
as(list, Text) -> prim:codes(Text);
as(binary, Text) -> Text;
as(_, _) -> prim:refuse(<<"re:replace without {return, list} or {return, binary}">>).
returned(Default, Options) -> prim:fold(Options, Default, fun({return, Type}, _) -> Type; (_, Type) -> Type end).

%% Groups at the end that took no part are left out.
captured(Text, Bounds, Which, Type) ->
    Count = prim:loop(length(Bounds) div 2, fun(N) -> prim:at(Bounds, 2 * N - 2) < 0 end, fun(N) -> N - 1 end),
    Numbers = case Which of
        all -> lists:seq(0, Count - 1);
        all_but_first -> lists:seq(1, Count - 1);
        first -> [0];
        _ -> prim:refuse(<<"this choice of groups to capture">>)
    end,
    [group(Text, prim:at(Bounds, 2 * N), prim:at(Bounds, 2 * N + 1), Type) || N <- Numbers].
group(_, Start, End, index) -> {Start, End - Start};
group(Text, Start, End, Type) -> as(Type, prim:slice(Text, Start, End)).

run(Subject, Pattern) -> run(Subject, Pattern, []).
run(Subject, Pattern, Options) ->
    Text = string:text(Subject),
    Read = fun({capture, W, T}, _) -> {W, T}; ({capture, W}, _) -> {W, index}; (_, Old) -> Old end,
    {Which, Type} = prim:fold(Options, {all, index}, Read),
    case {matches(regex(Pattern, Options), Text, Options), has(global, Options)} of
        {[], _} -> nomatch;
        _ when Which =:= none -> match;
        {All, true} -> {match, [captured(Text, Bounds, Which, Type) || Bounds <- All]};
        {All, false} -> {match, captured(Text, hd(All), Which, Type)}
    end.

replace(Subject, Pattern, New, Options) ->
    {Text, Regex} = {string:text(Subject), regex(Pattern, Options)},
    as(returned(iodata, Options), prim:regex_substitute(Regex, Text, matches(Regex, Text, Options), string:text(New))).

split(Subject, Pattern) -> split(Subject, Pattern, []).
split(Subject, Pattern, Options) ->
    Text = string:text(Subject),
    Matches = prim:regex_every(regex(Pattern, Options), Text, -1),
    Pieces = case lists:all(fun([Start, End]) -> End > Start; (_) -> false end, Matches) of
        true -> prim:regex_between(Text, Matches);
        false -> prim:refuse(<<"re:split at an empty match, or by a pattern with groups,">>)
    end,
    Kept = lists:dropwhile(fun(Piece) -> has(trim, Options) andalso Piece =:= <<>> end, lists:reverse(Pieces)),
    [as(returned(binary, Options), Piece) || Piece <- lists:reverse(Kept)].

-module(sets).

%% Their order is not defined, so there is no to_list and no fold.
members(Set) -> prim:unwrap(Set, <<"set">>).
new() -> from_list([]).
from_list(List) -> prim:set_of(lists:uniq(List)).
size(Set) -> length(members(Set)).
is_element(X, Set) -> prim:set_has(Set, X).
add_element(X, Set) -> prim:set_put(Set, X).
del_element(X, Set) -> prim:set_delete(Set, X).
by_size(A, B) -> case sets:size(A) < sets:size(B) of true -> {A, B}; false -> {B, A} end.
union(A, B) -> {Small, Large} = by_size(A, B), lists:foldl(fun add_element/2, Large, members(Small)).
intersection(A, B) -> {Small, Large} = by_size(A, B), prim:set_of([X || X <- members(Small), is_element(X, Large)]).
