defmodule Person do
  @moduledoc "A record with three fields, stored in one vector and read back by meaning."

  @answers ~w(doctor lawyer chef France Japan Brazil)

  # bind rotates a value by its role, and bundle adds the rotated values up.
  def new(name, job, home), do: Sutra.bundle(field("name", name), field("job", job), field("home", home))

  defp field(role, value), do: Sutra.bind(Sutra.embed(role), Sutra.embed(value))

  # unbind undoes one rotation. None of the answers was stored: the lookup picks the nearest in meaning.
  def read(person, role) do
    noisy = Sutra.unbind(Sutra.embed(role), person)
    Enum.at(@answers, Sutra.argmax_index(noisy, Sutra.embed_all(@answers)))
  end

  def main do
    alice = new("Alice", "physician", "Tokyo")
    "a #{read(alice, "job")} in #{read(alice, "home")}"
  end
end
