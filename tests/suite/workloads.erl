-module(workloads).
-export([ranked/1, churn/1, tally/1, groups/1, sieve/1, table/1, search/1, tree/1]).

ranked(Xs) -> [X || {_, X} <- lists:keysort(1, [{X div 10, X} || X <- Xs])].

churn(Xs) ->
    Toggle = fun({_, X}, Map) when is_map_key(X, Map) -> maps:remove(X, Map); ({I, X}, Map) -> Map#{X => I - 1} end,
    Places = lists:foldl(Toggle, #{}, lists:enumerate(Xs)),
    map_size(Places) + lists:sum([maps:get(X, Places, 0) rem 100 || X <- Xs]).

tally(Xs) ->
    All = string:tokens(lists:append(["w" ++ integer_to_list(X) ++ " " || X <- Xs]), " "),
    Counts = lists:foldl(fun(Word, Map) -> maps:update_with(Word, fun(N) -> N + 1 end, 1, Map) end, #{}, All),
    lists:sum([maps:get(Word, Counts) || Word <- All]).

groups(Xs) ->
    Add = fun(X, Map) -> Map#{X rem 3 => [X | maps:get(X rem 3, Map, [])]} end,
    lists:sum([length(G) * (lists:last(G) rem 10) || G <- maps:values(lists:foldl(Add, #{}, lists:uniq(Xs)))]).

sieve(Xs) -> count_primes(2, length(Xs), sets:new()).

count_primes(I, N, _) when I >= N -> 0;
count_primes(I, N, Composite) ->
    case sets:is_element(I, Composite) of
        true -> count_primes(I + 1, N, Composite);
        false -> 1 + count_primes(I + 1, N, lists:foldl(fun sets:add_element/2, Composite, lists:seq(I, N, I)))
    end.

table(Xs) ->
    Step = fun(X, Row) -> [0 | lists:zipwith(fun(A, B) -> max(A, B + X rem 1000) end, tl(Row), lists:droplast(Row))] end,
    lists:last(lists:foldl(Step, lists:duplicate(5, 0), Xs)).

search(Xs) -> visit(maps:from_list([{I - 1, X} || {I, X} <- lists:enumerate(Xs)]), [0], [], #{0 => 0}, 0).

visit(_, [], [], _, Total) -> Total;
visit(Edges, [], Later, Depths, Total) -> visit(Edges, lists:reverse(Later), [], Depths, Total);
visit(Edges, [Node | Others], Later, Depths, Total) ->
    Depth = maps:get(Node, Depths),
    Reached = [Far rem map_size(Edges) || Far <- [maps:get(Node, Edges), 2 * Node + 1, 2 * Node + 2]],
    Fresh = [Next || Next <- lists:usort(Reached), not maps:is_key(Next, Depths)],
    visit(Edges, Others, Fresh ++ Later, maps:merge(Depths, maps:from_keys(Fresh, Depth + 1)), Total + Depth).

tree(Xs) -> count(lists:foldl(fun insert/2, leaf, Xs)).

insert(X, leaf) -> {leaf, X, leaf};
insert(X, {Left, Key, Right}) when X < Key -> {insert(X, Left), Key, Right};
insert(X, {Left, Key, Right}) when X > Key -> {Left, Key, insert(X, Right)};
insert(_, Node) -> Node.

count(leaf) -> 0;
count({Left, _, Right}) -> count(Left) + 1 + count(Right).
