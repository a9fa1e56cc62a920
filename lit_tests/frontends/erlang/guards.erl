% RUN: sutra-opt %s | filecheck %s
-module(guards).
-export([main/0]).

-record(point, {x, y}).

% A zero divisor makes a guard false, so nothing fails.
% CHECK-LABEL: func.func private @guards_divides
% CHECK-NOT: vsa.fail
% CHECK: vsa.rem
% CHECK-NOT: vsa.fail
divides(D, N) when N rem D =:= 0 -> true;
divides(_, _) -> false.

% In a body it is an error.
% CHECK-LABEL: func.func private @guards_remainder
% CHECK: vsa.fail "division by zero"
% CHECK-NEXT: vsa.rem
remainder(D, N) -> N rem D.

% The name of a record is checked at compile time.
% CHECK-LABEL: func.func private @guards_across
% CHECK-NEXT: func.return
across(Point) -> Point#point.x.

main() -> {divides(2, 4), remainder(2, 5), across(#point{x = 1, y = 2})}.
