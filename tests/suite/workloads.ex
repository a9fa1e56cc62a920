defmodule Workloads do
  def ranked(xs), do: Enum.sort_by(xs, &div(&1, 10))

  def churn(xs) do
    places =
      xs
      |> Enum.with_index()
      |> Enum.reduce(%{}, fn {x, i}, m -> if Map.has_key?(m, x), do: Map.delete(m, x), else: Map.put(m, x, i) end)

    Enum.reduce(xs, map_size(places), &(&2 + rem(Map.get(places, &1, 0), 100)))
  end

  def ordered(xs) do
    xs
    |> Enum.reduce(MapSet.new(), &if(&1 in &2, do: MapSet.delete(&2, &1), else: MapSet.put(&2, &1)))
    |> Enum.sort()
  end

  def tally(xs) do
    all = xs |> Enum.reduce("", &(&2 <> "w#{&1} ")) |> String.split()
    counts = Enum.frequencies(all)
    all |> Enum.map(&counts[&1]) |> Enum.sum()
  end

  def groups(xs) do
    for({_, group} <- xs |> Enum.uniq() |> Enum.group_by(&rem(&1, 3)), do: length(group) * rem(hd(group), 10))
    |> Enum.sum()
  end

  def sieve(xs) do
    n = length(xs)

    composite =
      Enum.reduce(2..(n - 1)//1, MapSet.new(), fn i, found ->
        if MapSet.member?(found, i), do: found, else: Enum.into((2 * i)..(n - 1)//i, found)
      end)

    max(n - 2, 0) - MapSet.size(composite)
  end

  def table(xs) do
    xs
    |> Enum.reduce(List.duplicate(0, 5), fn x, row -> [0 | Enum.zip_with(tl(row), row, &max(&1, &2 + rem(x, 1000)))] end)
    |> List.last()
  end

  def search(xs) do
    edges = xs |> Enum.with_index() |> Map.new(fn {x, i} -> {i, x} end)
    levels(edges, MapSet.new([0]), [0], 0)
  end

  defp levels(_, _, [], _), do: 0

  defp levels(edges, seen, level, depth) do
    reached = for node <- level, far <- [edges[node], 2 * node + 1, 2 * node + 2], do: rem(far, map_size(edges))
    fresh = reached |> Enum.uniq() |> Enum.reject(&MapSet.member?(seen, &1))
    depth * length(level) + levels(edges, Enum.into(fresh, seen), fresh, depth + 1)
  end

  def tree(xs), do: size(Enum.reduce(xs, nil, &insert(&2, &1)))

  defp insert(nil, x), do: {nil, x, nil}
  defp insert({left, key, right}, x) when x < key, do: {insert(left, x), key, right}
  defp insert({left, key, right}, x) when x > key, do: {left, key, insert(right, x)}
  defp insert(node, _), do: node

  defp size(nil), do: 0
  defp size({left, _, right}), do: size(left) + 1 + size(right)
end
