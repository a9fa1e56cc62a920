-module(trees).
-export([mirror/1]).
mirror(#{value := V, left := L, right := R}) -> #{value => V, left => mirror(R), right => mirror(L)};
mirror(Leaf) -> Leaf.
