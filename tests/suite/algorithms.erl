-module(algorithms).
-export([euclid/2, fib/1, ackermann/2, collatz/1, prime/1, powmod/3, digitsum/1, kadane/1, bisect/2, mergesort/1]).

euclid(A, 0) -> A;
euclid(A, B) -> euclid(B, A rem B).

fib(N) when N < 2 -> N;
fib(N) -> fib(N - 1) + fib(N - 2).

ackermann(0, N) -> N + 1;
ackermann(M, 0) -> ackermann(M - 1, 1);
ackermann(M, N) -> ackermann(M - 1, ackermann(M, N - 1)).

collatz(N) -> collatz(N, 0).

collatz(1, Steps) -> Steps;
collatz(N, Steps) when N rem 2 =:= 0 -> collatz(N div 2, Steps + 1);
collatz(N, Steps) -> collatz(3 * N + 1, Steps + 1).

prime(N) -> N > 1 andalso prime(N, 2).

prime(N, D) when D * D > N -> true;
prime(N, D) -> N rem D =/= 0 andalso prime(N, D + 1).

powmod(_, 0, _) -> 1;
powmod(Base, Exponent, Modulus) ->
    Half = powmod(Base * Base rem Modulus, Exponent div 2, Modulus),
    case Exponent band 1 of
        1 -> Half * Base rem Modulus;
        0 -> Half
    end.

digitsum(N) -> lists:sum([C - $0 || C <- integer_to_list(N)]).

kadane([First | Rest]) ->
    Step = fun(X, {Best, Before}) -> Here = max(X, Before + X), {max(Best, Here), Here} end,
    element(1, lists:foldl(Step, {First, First}, Rest)).

bisect(Xs, Wanted) -> bisect(Xs, Wanted, 0, length(Xs) - 1).

bisect(_, _, Low, High) when Low > High -> -1;
bisect(Xs, Wanted, Low, High) ->
    Middle = (Low + High) div 2,
    case lists:nth(Middle + 1, Xs) of
        Wanted -> Middle;
        X when X < Wanted -> bisect(Xs, Wanted, Middle + 1, High);
        _ -> bisect(Xs, Wanted, Low, Middle - 1)
    end.

mergesort(Xs) when length(Xs) < 2 -> Xs;
mergesort(Xs) ->
    {Left, Right} = lists:split(length(Xs) div 2, Xs),
    merge(mergesort(Left), mergesort(Right)).

merge([], Ys) -> Ys;
merge(Xs, []) -> Xs;
merge([X | Xs], [Y | _] = Ys) when X =< Y -> [X | merge(Xs, Ys)];
merge(Xs, [Y | Ys]) -> [Y | merge(Xs, Ys)].
