defmodule Trees do
  def mirror(nil), do: nil
  def mirror(t), do: %{value: t.value, left: mirror(t.right), right: mirror(t.left)}
end
