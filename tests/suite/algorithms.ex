defmodule Algorithms do
  def euclid(a, 0), do: a
  def euclid(a, b), do: euclid(b, rem(a, b))

  def fib(n) when n < 2, do: n
  def fib(n), do: fib(n - 1) + fib(n - 2)

  def ackermann(0, n), do: n + 1
  def ackermann(m, 0), do: ackermann(m - 1, 1)
  def ackermann(m, n), do: ackermann(m - 1, ackermann(m, n - 1))

  def collatz(n), do: collatz(n, 0)
  defp collatz(1, steps), do: steps
  defp collatz(n, steps) when rem(n, 2) == 0, do: collatz(div(n, 2), steps + 1)
  defp collatz(n, steps), do: collatz(3 * n + 1, steps + 1)

  def prime(n), do: n > 1 and Enum.all?(2..trunc(:math.sqrt(n))//1, &(rem(n, &1) != 0))

  def powmod(_base, 0, _modulus), do: 1

  def powmod(base, exponent, modulus) do
    half = powmod(rem(base * base, modulus), div(exponent, 2), modulus)
    if rem(exponent, 2) == 1, do: rem(half * base, modulus), else: half
  end

  def digitsum(n), do: n |> Integer.digits() |> Enum.sum()

  def kadane([first | rest]) do
    {best, _} =
      Enum.reduce(rest, {first, first}, fn x, {best, here} ->
        here = max(x, here + x)
        {max(best, here), here}
      end)

    best
  end

  def bisect(xs, wanted), do: bisect(xs, wanted, 0, length(xs) - 1)
  defp bisect(_xs, _wanted, low, high) when low > high, do: -1

  defp bisect(xs, wanted, low, high) do
    middle = div(low + high, 2)

    case Enum.at(xs, middle) do
      ^wanted -> middle
      x when x < wanted -> bisect(xs, wanted, middle + 1, high)
      _ -> bisect(xs, wanted, low, middle - 1)
    end
  end

  def mergesort(xs) when length(xs) < 2, do: xs

  def mergesort(xs) do
    {left, right} = Enum.split(xs, div(length(xs), 2))
    merge(mergesort(left), mergesort(right))
  end

  defp merge([], ys), do: ys
  defp merge(xs, []), do: xs
  defp merge([x | xs], [y | _] = ys) when x <= y, do: [x | merge(xs, ys)]
  defp merge(xs, [y | ys]), do: [y | merge(xs, ys)]
end
