# RUN: sutra-opt %s | filecheck %s

defmodule Kinds do
  # Where a value has one kind, a type guard costs nothing, and a clause that cannot match is left out.
  # CHECK-LABEL: func.func private @Kinds_double
  # CHECK-NOT: vsa.if
  # CHECK: vsa.mul %{{.*}} : !vsa.int
  # CHECK: vsa.fail "the integer does not fit in 64 bits
  # CHECK-NOT: vsa.concat
  def double(x) when is_binary(x), do: x <> x
  def double(x) when is_integer(x), do: x * 2

  # An int or a float is a tag and both payloads.
  # CHECK-LABEL: func.func private @Kinds_halve{{.*}} -> (!vsa.int, !vsa.int, !vsa.number)
  # CHECK: vsa.if
  def halve(n), do: if(rem(n, 2) == 0, do: div(n, 2), else: n / 2)

  # A map with known keys is only its values.
  # CHECK-LABEL: func.func private @Kinds_width{{.*}}: !vsa.int, %{{.*}}: !vsa.int) -> !vsa.int
  # CHECK-NEXT: func.return
  def width(%{width: width}), do: width

  def main, do: {double(3), halve(3), width(%{width: 1, height: 2})}
end
