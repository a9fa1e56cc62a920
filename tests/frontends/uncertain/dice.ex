defmodule Dice do
  def die(lean), do: 1 + Sutra.draw([lean, 0, 0, 0, 0, 0])

  def high do
    a = die(0)
    Sutra.observe(a + die(0) >= 10)
    a
  end

  def weather, do: if(Sutra.flip(0.2), do: Sutra.draw([0, 0], [:rain, :snow]), else: :sun)

  def adds(digits) do
    carry =
      Enum.reduce(digits, 0, fn digit, carry ->
        column = die(0) + die(0) - 2 + carry
        Sutra.observe(rem(column, 6) == digit)
        div(column, 6)
      end)

    Sutra.observe(carry == 1)
  end

  def seven(lean), do: Sutra.chance(fn -> die(lean) + die(lean) == 7 end)

  def answers(lean, digits) do
    {seven(lean), Sutra.expected(&high/0),
     Sutra.log_evidence(fn -> adds(digits) end), Sutra.chances(&weather/0, [:sun, :rain]),
     Sutra.likeliest(fn -> {die(lean), "pips"} end), Sutra.best_case(&weather/0)}
  end
end
