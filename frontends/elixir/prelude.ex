# The part of Elixir's standard library that programs can call, over the primitives of the module :prim.

defmodule Kernel do
  def is_integer(x), do: :prim.is(x, "int")
  def is_float(x), do: :prim.is(x, "float")
  def is_number(x), do: :prim.is(x, "int float")
  def is_atom(x), do: :prim.is(x, "atom bool")
  def is_boolean(x), do: :prim.is(x, "bool")
  def is_binary(x), do: :prim.is(x, "text")
  def is_bitstring(x), do: :prim.is(x, "text")
  def is_list(x), do: :prim.is(x, "list")
  def is_tuple(x), do: :prim.is(x, "tuple")
  def is_map(x), do: :prim.is(x, "map set")
  def is_function(x), do: :prim.is(x, "function")
  def is_function(x, arity), do: :prim.has_arity(x, arity)
  def is_nil(x), do: x === nil
  def is_map_key(map, key), do: :prim.has(map, key)
  def is_struct(x), do: :prim.is(x, "set") or match?(%{__struct__: _}, x)
  def is_struct(x, name), do: if(:prim.is(x, "set"), do: name == MapSet, else: match?(%{__struct__: ^name}, x))

  def a != b, do: :prim.invert(a == b)
  def a !== b, do: :prim.invert(a === b)
  def a -- b, do: :prim.fold(b, a, &List.delete(&2, &1))
  def a ** b when is_integer(a) and is_integer(b) and b >= 0, do: :prim.power(a, b)
  def a ** b, do: :prim.math_pow(a, b)
  def a =~ b, do: if(Regex.regex?(b), do: Regex.match?(b, a), else: String.contains?(a, b))
  def negate(x), do: :prim.negate(x)
  def invert(x), do: :prim.invert(x)
  def falsy(x), do: :prim.invert(:prim.truthy(x))
  def positive(x), do: x * 1
  def div(a, b), do: :prim.quot(a, b)
  def rem(a, b), do: :prim.rem(a, b)
  def abs(x), do: if(:prim.number_le(x, 0), do: 0 - x, else: x)
  def min(a, b), do: if(a <= b, do: a, else: b)
  def max(a, b), do: if(a >= b, do: a, else: b)
  def round(x), do: :prim.round(x)
  def trunc(x), do: :prim.trunc(x)
  def floor(x), do: :prim.floor(x)
  def ceil(x), do: :prim.ceil(x)

  def length(list), do: :prim.length(list)
  def hd([head | _]), do: head
  def hd(_), do: :prim.fail("hd needs a list that is not empty")
  def tl([_ | tail]), do: tail
  def tl(_), do: :prim.fail("tl needs a list that is not empty")
  def elem(tuple, index), do: :prim.on_tuple(tuple, &:prim.at(&1, index))
  def put_elem(tuple, index, x), do: :prim.replace_in_tuple(tuple, index, x)
  def tuple_size(tuple), do: :prim.on_tuple(tuple, &length/1)
  def map_size(map), do: :prim.map_size(map)
  def byte_size(text), do: :prim.byte_size(text)

  def then(x, f), do: f.(x)
  def apply(f, arguments), do: :prim.spread(f, arguments)
  def struct(base = %{}, fields), do: Enum.reduce(fields, base, fn {k, v}, s -> Map.replace(s, k, v) end)
  def struct(_, _), do: :prim.refuse("struct/2 with the name of a module")
  def expect_struct(x, name), do: if(is_struct(x, name), do: x, else: :prim.fail("the value is not of this struct"))

  def get_in(data, []), do: data
  def get_in(data, keys), do: :prim.fold(keys, data, &Access.step(&2, &1))
  def put_in(data, keys, x), do: update_in(data, keys, fn _ -> x end)
  def update_in(data, [a], f), do: Access.change(data, a, f)
  def update_in(data, [a, b], f), do: Access.change(data, a, &Access.change(&1, b, f))

  def update_in(data, [a, b, c], f),
    do: Access.change(data, a, fn inner -> Access.change(inner, b, &Access.change(&1, c, f)) end)

  def update_in(_, _, _), do: :prim.refuse("a path of more than three keys")

  def to_string(x) when is_binary(x), do: :prim.expect(x, "text")
  def to_string(x) when is_integer(x), do: :prim.int_text(x)
  def to_string(x) when is_float(x), do: Float.to_string(x)
  def to_string(nil), do: ""
  def to_string(x) when is_atom(x), do: :prim.atom_text(x)
  def to_string(x) when is_list(x), do: List.to_string(x)
  def to_string(x) when is_tuple(x), do: :prim.fail("a tuple has no conversion to a string")
  def to_string(_), do: :prim.refuse("converting a map or a function to a string")
  def to_charlist(x), do: if(is_list(x), do: x, else: String.to_charlist(to_string(x)))

  def inspect(x) when is_tuple(x), do: :prim.on_tuple(x, &("{" <> inspect_items(&1) <> "}"))

  def inspect(x) when is_list(x) do
    charlist = x != [] and Enum.all?(x, &(&1 in 7..13 or &1 == 27 or &1 in 32..127))
    if charlist, do: :prim.refuse("inspecting a charlist"), else: "[" <> inspect_items(x) <> "]"
  end

  def inspect(x), do: inspect_one(x)

  defp inspect_items(items) when length(items) > 50, do: :prim.refuse("inspecting more than 50 items")
  defp inspect_items(items), do: :prim.join(:prim.map(items, &inspect_one/1), ", ")
  defp inspect_one(x) when is_number(x), do: to_string(x)
  defp inspect_one(x) when x in [nil, true, false], do: :prim.atom_text(x)
  defp inspect_one(x) when is_atom(x), do: ":" <> plain(:prim.atom_text(x), &(&1 in ?a..?z or &1 == ?_))
  defp inspect_one(x) when is_binary(x), do: "\"" <> plain(x, &(&1 in 32..126 and &1 not in '"#\\')) <> "\""
  defp inspect_one(_), do: :prim.refuse("inspecting a map or a nested collection")

  defp plain(text, allowed),
    do: if(Enum.all?(:prim.codes(text), allowed), do: text, else: :prim.refuse("inspecting what needs escapes"))

  def throw(x), do: :prim.throw(:throw, x, "")
  def exit(x), do: :prim.throw(:exit, x, "")
  def raise_value(text) when is_binary(text), do: :prim.throw(:error, %RuntimeError{message: text}, text)
  def raise_value(exception = %{__struct__: _}), do: :prim.throw(:error, exception, "")
  def fill_exception(exception, text) when is_binary(text), do: %{exception | message: text}
  def fill_exception(exception, fields), do: :prim.fold(fields, exception, fn {k, v}, e -> :prim.replace(e, k, v) end)
  def rescued(:badarith), do: %ArithmeticError{}
  def rescued(%{__struct__: _} = exception), do: :prim.expect(exception, "map")
  def rescued(_), do: :prim.refuse("rescuing an Erlang error")
end

defmodule RuntimeError do
  defexception message: "runtime error"
end

defmodule ArgumentError do
  defexception message: "argument error"
end

defmodule ArithmeticError do
  defexception message: "bad argument in arithmetic expression"
end

defmodule Exception do
  def message(exception), do: exception.message
end

defmodule Function do
  def identity(x), do: x
end

defmodule Access do
  def get(data, key, default \\ nil)
  def get(nil, _, default), do: default
  def get(%{__struct__: _}, _, _), do: :prim.refuse("indexing a struct with []")
  def get(list, key, default) when is_list(list) and is_atom(key), do: Keyword.get(list, key, default)
  def get(map, key, default), do: :prim.get(map, key, default)

  def key!(key), do: :prim.wrap(key, "key")
  def step(data, key), do: if(:prim.is(key, "key"), do: :prim.fetch(data, :prim.unwrap(key, "key")), else: get(data, key))

  def change(data, key, f) do
    if :prim.is(key, "key"),
      do: Map.update!(data, :prim.unwrap(key, "key"), f),
      else: if(is_struct(data), do: get(data, key), else: :prim.update(data, key, fn -> f.(nil) end, f))
  end
end

defmodule Bitwise do
  def a &&& b, do: :prim.bit_and(a, b)
  def a ||| b, do: :prim.bit_or(a, b)
  def a ^^^ b, do: :prim.bit_xor(a, b)
  def a <<< b, do: :prim.shift(a, b)
  def a >>> b, do: :prim.shift(a, -b)
  def band(a, b), do: a &&& b
  def bor(a, b), do: a ||| b
  def bxor(a, b), do: :prim.bit_xor(a, b)
  def bsl(a, b), do: a <<< b
  def bsr(a, b), do: a >>> b
  def bnot(a), do: :prim.bit_xor(a, -1)
end

defmodule Integer do
  def is_even(n), do: is_integer(n) and rem(n, 2) == 0
  def is_odd(n), do: is_integer(n) and rem(n, 2) != 0
  def mod(a, b), do: :prim.mod(a, b)
  def floor_div(a, b), do: :prim.floor_div(a, b)
  def pow(a, b), do: :prim.power(a, b)
  def gcd(a, b), do: abs(elem(:prim.loop({a, b}, &(elem(&1, 1) != 0), fn {x, y} -> {y, rem(x, y)} end), 0))
  def to_string(n), do: :prim.int_text(n)
  def to_charlist(n), do: String.to_charlist(:prim.int_text(n))
  def undigits(digits, base \\ 10), do: :prim.fold(digits, 0, &(&2 * base + if(&1 < base, do: &1, else: :prim.fail("invalid digit"))))

  def parse(text) do
    codes = :prim.codes(text)
    sign = if String.starts_with?(text, ["-", "+"]), do: 1, else: 0
    stop = sign + :prim.position(Enum.drop(codes, sign), &(&1 not in ?0..?9))
    if stop == sign, do: :error, else: {:prim.to_int(:prim.slice(text, 0, stop)), :prim.slice(text, stop, length(codes))}
  end

  def to_string(n, base) when base in 2..36 do
    text = :prim.of_codes(:prim.map(digits(abs(n), base), &(&1 + if(&1 < 10, do: ?0, else: ?A - 10))))
    if n < 0, do: "-" <> text, else: text
  end

  def digits(n, base \\ 10) when base >= 2 do
    more = fn {rest, _} -> rest != 0 end
    elem(:prim.loop({div(n, base), [rem(n, base)]}, more, fn {m, done} -> {div(m, base), [rem(m, base) | done]} end), 1)
  end
end

defmodule Float do
  def floor(x), do: :prim.math_floor(:prim.expect(x, "float"))
  def ceil(x), do: :prim.math_ceil(:prim.expect(x, "float"))
  def pow(x, y), do: :prim.math_pow(:prim.expect(x, "float"), y)

  def round(x, places \\ 0)
  def round(x, 0) when is_float(x), do: :prim.float(:prim.round(x))

  def round(x, places) when is_float(x) and places in 1..15, do: :prim.round_places(x, places)

  def to_string(x) when abs(x) >= 1000 and :math.fmod(x, 100) == 0,
    do: :prim.refuse("writing out a float that may need an exponent")

  def to_string(x), do: :prim.float_text(x)
end

defmodule :math do
  def pi(), do: 3.141592653589793
  def pow(x, y), do: :prim.math_pow(x, y)
  def atan2(y, x), do: :prim.math_atan2(y, x)
  def fmod(x, y), do: :prim.math_fmod(x, y)
  def sqrt(x), do: :prim.math_sqrt(x)
  def exp(x), do: :prim.math_exp(x)
  def log(x), do: :prim.math_log(x)
  def log2(x), do: :prim.math_log2(x)
  def log10(x), do: :prim.math_log10(x)
  def sin(x), do: :prim.math_sin(x)
  def cos(x), do: :prim.math_cos(x)
  def tan(x), do: :prim.math_tan(x)
  def asin(x), do: :prim.math_asin(x)
  def acos(x), do: :prim.math_acos(x)
  def atan(x), do: :prim.math_atan(x)
  def sinh(x), do: :prim.math_sinh(x)
  def cosh(x), do: :prim.math_cosh(x)
  def tanh(x), do: :prim.math_tanh(x)
  def floor(x), do: :prim.math_floor(x)
  def ceil(x), do: :prim.math_ceil(x)
end

defmodule :lists do
  def reverse(list), do: :prim.reverse(list)
end

defmodule :binary do
  def bin_to_list(text), do: :prim.map(:prim.codes(text), fn c -> then(<<c>>, fn _ -> c end) end)
end

defmodule Atom do
  def to_string(atom), do: :prim.atom_text(atom)
end

defmodule Tuple do
  def to_list(tuple), do: :prim.on_tuple(tuple, & &1)
  def append(tuple, x), do: :prim.on_tuple(tuple, &:prim.to_tuple(&1 ++ [x]))
  def sum(tuple), do: :prim.on_tuple(tuple, &Enum.sum/1)
end

defmodule Range do
  defstruct [:first, :last, :step]
  def new(first, last), do: new(first, last, if(first <= last, do: 1, else: -1))

  def new(first, last, step) when step != 0,
    do: %Range{first: :prim.expect(first, "int"), last: :prim.expect(last, "int"), step: :prim.expect(step, "int")}

  def size(range), do: max(:prim.floor_div(range.last - range.first, range.step) + 1, 0)
end

defmodule List do
  def first(list, default \\ nil), do: if(list == [], do: default, else: hd(list))
  def last(list, default \\ nil), do: if(list == [], do: default, else: :prim.at(list, length(list) - 1))
  def duplicate(x, count) when count >= 0, do: :prim.repeat(x, count)
  def foldl(list, initial, f), do: :prim.fold(list, initial, f)
  def foldr(list, initial, f), do: :prim.fold(:prim.reverse(list), initial, f)
  def wrap(nil), do: []
  def wrap(x), do: if(is_list(x), do: :prim.expect(x, "list"), else: [x])
  def to_tuple(list), do: :prim.to_tuple(list)
  def to_string(list), do: :prim.join(:prim.map(flatten(list), &if(is_binary(&1), do: &1, else: <<&1::utf8>>)), "")
  def flatten(list), do: :prim.flat_map(list, fn x -> :prim.dispatch(x, &if(is_list(&1), do: flatten(&1), else: [&1])) end)
  def delete(list, x), do: delete_at(list, :prim.position(list, &(&1 === x)))
  def keyfind(list, key, at, default \\ nil), do: Enum.find(list, default, &(is_tuple(&1) and elem(&1, at) == key))
  def starts_with?(list, prefix), do: :prim.slice(list, 0, length(prefix)) === prefix
  def replace_at(list, index, x), do: update_at(list, index, fn _ -> x end)
  def pop_at(list, index, default \\ nil), do: {Enum.at(list, index, default), delete_at(list, index)}

  def update_at(list, index, f) do
    i = Enum.place(list, index)
    if i >= 0 and i < length(list), do: :prim.replace_at(list, i, f.(:prim.at(list, i))), else: list
  end

  def delete_at(list, index) do
    i = Enum.place(list, index)
    if i < 0, do: list, else: :prim.slice(list, 0, i) ++ :prim.slice(list, i + 1, length(list))
  end

  def insert_at(list, index, x) do
    i = if index < 0, do: max(length(list) + index + 1, 0), else: index
    :prim.slice(list, 0, i) ++ [x | :prim.slice(list, i, length(list))]
  end
end

defmodule Enum do
  def to_list(xs) when is_list(xs), do: :prim.expect(xs, "list")
  def to_list(%Range{} = range), do: :prim.progression(range.first, Range.size(range), range.step)
  def to_list(%{__struct__: _}), do: :prim.refuse("enumerating a struct")
  def to_list(xs), do: if(:prim.is(xs, "set"), do: MapSet.to_list(xs), else: :prim.entries(xs))
  def place(list, index), do: if(index < 0, do: index + length(list), else: index)

  def count(%Range{} = range), do: Range.size(range)
  def count(xs), do: length(unordered(xs))
  def count(xs, f), do: :prim.fold(unordered(xs), 0, &if(f.(&1), do: &2 + 1, else: &2))
  def empty?(xs), do: count(xs) == 0
  def all?(xs, f \\ & &1), do: not any?(xs, &(!f.(&1)))
  def any?(xs, f \\ & &1), do: then(unordered(xs), &(:prim.position(&1, f) < length(&1)))
  def member?(xs, x) when is_list(xs), do: :prim.contains(xs, x)

  def member?(%Range{first: first, last: last, step: step}, x) do
    is_integer(x) and if(step > 0, do: first <= x and x <= last, else: last <= x and x <= first) and
      (abs(step) == 1 or rem(x - first, step) == 0)
  end

  def member?(xs, x), do: if(:prim.is(xs, "set"), do: :prim.set_has(xs, x), else: :prim.contains(unordered(xs), x))

  # For what does not depend on the order, so that large maps and sets will do.
  defp unordered(xs) when is_list(xs) or is_map_key(xs, :__struct__), do: to_list(xs)
  defp unordered(xs), do: if(:prim.is(xs, "set"), do: :prim.unwrap(xs, "set"), else: :prim.unordered(xs))

  def map(xs, f), do: :prim.map(to_list(xs), f)
  def each(xs, f), do: reduce(xs, :ok, fn x, _ -> then(f.(x), fn _ -> :ok end) end)
  def filter(xs, f), do: :prim.filter(to_list(xs), f)
  def reject(xs, f), do: filter(xs, &(!f.(&1)))
  def flat_map(xs, f), do: :prim.flat_map(to_list(xs), &to_list(f.(&1)))
  def concat(lists), do: flat_map(lists, & &1)
  def concat(a, b), do: to_list(a) ++ to_list(b)
  def reverse(xs), do: :prim.reverse(to_list(xs))
  def reverse(xs, tail), do: reverse(xs) ++ to_list(tail)
  def reduce(xs, initial, f), do: :prim.fold(to_list(xs), initial, f)
  def reduce(xs, f), do: then(filled(xs), &:prim.fold(tl(&1), hd(&1), f))
  defp filled(xs), do: then(to_list(xs), &if(&1 == [], do: :prim.fail("the enumerable is empty"), else: &1))

  def reduce_while(xs, initial, f) do
    list = to_list(xs)

    step = fn {i, _, state} ->
      case f.(:prim.at(list, i), state) do
        {:cont, next} -> {i + 1, true, next}
        {:halt, last} -> {i, false, last}
      end
    end

    elem(:prim.loop({0, true, initial}, fn {i, go, _} -> go and i < length(list) end, step), 2)
  end

  def map_reduce(xs, initial, f),
    do: reduce(xs, {[], initial}, fn x, {done, state} -> then(f.(x, state), fn {y, next} -> {done ++ [y], next} end) end)

  def scan(xs, initial, f), do: elem(map_reduce(xs, initial, &then(f.(&1, &2), fn y -> {y, y} end)), 0)
  def scan(xs, f), do: then(to_list(xs), &if(&1 == [], do: [], else: [hd(&1) | scan(tl(&1), hd(&1), f)]))

  def sum(xs), do: reduce(xs, 0, &(&2 + &1))
  def product(xs), do: reduce(xs, 1, &(&2 * &1))
  def max(xs), do: reduce(xs, &Kernel.max(&2, &1))
  def min(xs), do: reduce(xs, &Kernel.min(&2, &1))
  def max(xs, default) when is_function(default, 0), do: if(empty?(xs), do: default.(), else: max(xs))
  def min(xs, default) when is_function(default, 0), do: if(empty?(xs), do: default.(), else: min(xs))
  def min_max(xs), do: {min(xs), max(xs)}
  def max_by(xs, f), do: best(xs, f, &>=/2)
  def min_by(xs, f), do: best(xs, f, &<=/2)
  defp keyed(xs, f), do: map(xs, &{f.(&1), &1})

  defp best(xs, f, stays),
    do: elem(reduce(keyed(xs, f), &if(stays.(elem(&2, 0), elem(&1, 0)), do: &2, else: &1)), 1)

  def sort(xs), do: :prim.sort(unordered(xs), &<=/2)
  def sort(xs, :asc), do: sort(xs)
  def sort(xs, :desc), do: :prim.sort(unordered(xs), &>=/2)
  def sort(xs, f), do: :prim.sort_checked(to_list(xs), f)
  def sort_by(xs, f, order \\ :asc), do: :prim.map(sort_keyed(keyed(xs, f), order), &elem(&1, 1))
  defp sort_keyed(pairs, :asc), do: :prim.sort(pairs, &(elem(&1, 0) <= elem(&2, 0)))
  defp sort_keyed(pairs, :desc), do: :prim.sort(pairs, &(elem(&1, 0) >= elem(&2, 0)))
  defp sort_keyed(pairs, f), do: :prim.sort_checked(pairs, &f.(elem(&1, 0), elem(&2, 0)))

  def at(xs, index, default \\ nil) do
    list = to_list(xs)
    i = place(list, index)
    if i >= 0 and i < length(list), do: :prim.at(list, i), else: default
  end

  def fetch!(xs, index), do: then(to_list(xs), &:prim.at(&1, place(&1, index)))
  def fetch(xs, index), do: if(index >= -count(xs) and index < count(xs), do: {:ok, fetch!(xs, index)}, else: :error)
  def find(xs, default \\ nil, f), do: then(to_list(xs), &at(&1, :prim.position(&1, f), default))
  def find_value(xs, default \\ nil, f), do: reduce_while(xs, default, &if(y = f.(&1), do: {:halt, y}, else: {:cont, &2}))

  def find_index(xs, f) do
    list = to_list(xs)
    i = :prim.position(list, f)
    if i < length(list), do: i
  end

  def take(xs, n), do: elem(split(xs, n), if(n < 0, do: 1, else: 0))
  def drop(xs, n), do: elem(split(xs, n), if(n < 0, do: 0, else: 1))
  def take_while(xs, f), do: elem(split_while(xs, f), 0)
  def drop_while(xs, f), do: elem(split_while(xs, f), 1)
  def split_while(xs, f), do: then(to_list(xs), fn list -> split(list, :prim.position(list, &(!f.(&1)))) end)
  def split_with(xs, f), do: {filter(xs, f), reject(xs, f)}
  def take_every(xs, n) when n > 0, do: then(to_list(xs), fn list -> map(0..(length(list) - 1)//n, &:prim.at(list, &1)) end)

  def split(xs, n) do
    list = to_list(xs)
    {:prim.slice(list, 0, place(list, n)), :prim.slice(list, place(list, n), length(list))}
  end

  def slice(xs, start, n) when n >= 0 do
    list = to_list(xs)
    i = place(list, start)
    if i < 0, do: :prim.refuse("a slice that starts before the list"), else: :prim.slice(list, i, i + n)
  end

  def slice(xs, %Range{first: first, last: last, step: step}) when step == 1 or (step == -1 and first > last),
    do: then(to_list(xs), &slice(&1, first, Kernel.max(place(&1, last) - place(&1, first) + 1, 0)))

  def slice(_, _), do: :prim.refuse("a slice with a step")

  def zip(a, b), do: :prim.zip(to_list(a), to_list(b))
  def zip(lists), do: zip_with(lists, &List.to_tuple/1)
  def zip_with(a, b, f), do: :prim.map(zip(a, b), fn {x, y} -> f.(x, y) end)
  def zip_with([], _), do: []
  def zip_with(lists, f), do: map(0..(min(map(lists, &count/1)) - 1)//1, fn i -> f.(map(lists, &fetch!(&1, i))) end)
  def unzip(pairs), do: {map(pairs, fn {x, _} -> x end), map(pairs, fn {_, y} -> y end)}
  def with_index(xs, offset \\ 0)
  def with_index(xs, f) when is_function(f), do: :prim.map(numbered(xs, 0), fn {x, i} -> f.(x, i) end)
  def with_index(xs, offset), do: numbered(xs, offset)
  defp numbered(xs, offset), do: then(to_list(xs), &:prim.zip(&1, :prim.progression(offset, length(&1), 1)))

  def uniq(xs), do: uniq_by(xs, & &1)
  def uniq_by(xs, f), do: :prim.distinct(to_list(xs), f)
  def dedup(xs), do: reduce(xs, [], &if(&2 != [] and List.last(&2) === &1, do: &2, else: &2 ++ [&1]))
  def intersperse(xs, separator), do: drop(flat_map(xs, &[separator, &1]), 1)
  def join(xs, separator \\ ""), do: :prim.join(map(xs, &to_string/1), separator)
  def map_join(xs, separator \\ "", f), do: join(map(xs, f), separator)

  def chunk_every(xs, n), do: chunk_every(xs, n, n, [])

  def chunk_every(xs, n, step, leftover \\ []) when n > 0 and step > 0 do
    list = to_list(xs)
    starts = 0..(length(list) - n)//step
    full = map(starts, &:prim.slice(list, &1, &1 + n))
    rest = drop(list, Range.size(starts) * step)
    ends = full != [] and (Range.size(starts) - 1) * step + n == length(list) and step >= n
    if leftover == :discard or rest == [] or ends, do: full, else: full ++ [take(rest ++ to_list(leftover), n)]
  end

  def chunk_by(xs, f) do
    reduce(xs, [], fn x, done ->
      if done != [] and f.(hd(fetch!(done, -1))) == f.(x), do: List.update_at(done, -1, &(&1 ++ [x])), else: done ++ [[x]]
    end)
  end

  def frequencies(xs), do: frequencies_by(xs, & &1)
  def frequencies_by(xs, f), do: reduce(xs, %{}, fn x, counts -> Map.update(counts, f.(x), 1, &(&1 + 1)) end)

  def group_by(xs, key, value \\ & &1),
    do: reduce(xs, %{}, fn x, groups -> Map.update(groups, key.(x), [value.(x)], &(&1 ++ [value.(x)])) end)

  def into(xs, target, f), do: into(map(xs, f), target)
  def into(xs, list) when is_list(list), do: list ++ to_list(xs)
  def into(xs, text) when is_binary(text), do: text <> :prim.join(to_list(xs), "")

  def into(xs, target) do
    if :prim.is(target, "set"),
      do: :prim.fold(unordered(xs), target, &MapSet.put(&2, &1)),
      else: :prim.fold(unordered(xs), target, fn {key, value}, map -> :prim.put(map, key, value) end)
  end
end

defmodule Map do
  def new(), do: %{}
  def new(pairs), do: Enum.into(pairs, %{})
  def new(xs, f), do: Enum.into(xs, %{}, f)
  def get(map, key, default \\ nil), do: :prim.get(map, key, default)
  def fetch!(map, key), do: :prim.fetch(map, key)
  def fetch(map, key), do: if(:prim.has(map, key), do: {:ok, :prim.fetch(map, key)}, else: :error)
  def has_key?(map, key), do: :prim.has(map, key)
  def put(map, key, value), do: :prim.put(map, key, value)
  def put_new(map, key, value), do: update(map, key, value, & &1)
  def replace(map, key, value), do: if(:prim.has(map, key), do: :prim.replace(map, key, value), else: map)
  def replace!(map, key, value), do: :prim.replace(map, key, value)
  def update(map, key, initial, f), do: :prim.update(map, key, fn -> initial end, f)
  def update!(map, key, f), do: :prim.update(map, key, fn -> :prim.fail("the map has no such key") end, f)
  def delete(map, key), do: :prim.delete(map, key)
  def pop(map, key, default \\ nil), do: {get(map, key, default), delete(map, key)}
  def drop(map, keys), do: Enum.reduce(keys, map, &delete(&2, &1))
  def take(map, keys), do: Enum.reduce(keys, %{}, &if(has_key?(map, &1), do: put(&2, &1, fetch!(map, &1)), else: &2))
  def to_list(map), do: :prim.entries(map)
  def keys(map), do: :prim.map(to_list(map), &elem(&1, 0))
  def values(map), do: :prim.map(to_list(map), &elem(&1, 1))
  def filter(map, f), do: new(:prim.filter(:prim.unordered(map), f))
  def reject(map, f), do: filter(map, &(!f.(&1)))
  def from_struct(struct), do: delete(struct, :__struct__)
  def equal?(a, b), do: a === b
  def merge(a, b), do: merge(a, b, fn _, _, new -> new end)
  def merge(a, b, f), do: :prim.fold(:prim.unordered(b), a, fn {k, new}, map -> update(map, k, new, &f.(k, &1, new)) end)
end

defmodule MapSet do
  def new(), do: :prim.set_of([])
  def new(xs), do: Enum.into(xs, new())
  def new(xs, f), do: Enum.into(xs, new(), f)
  defp members(set), do: :prim.unwrap(set, "set")
  def size(set), do: length(members(set))
  def member?(set, x), do: :prim.set_has(set, x)
  def put(set, x), do: :prim.set_put(set, x)
  def delete(set, x), do: :prim.set_delete(set, x)
  def filter(set, f), do: :prim.set_of(:prim.filter(members(set), f))
  defp by_size(a, b), do: if(size(a) < size(b), do: {a, b}, else: {b, a})
  def union(a, b), do: then(by_size(a, b), fn {small, large} -> :prim.fold(members(small), large, &put(&2, &1)) end)
  def intersection(a, b), do: then(by_size(a, b), fn {small, large} -> filter(small, &member?(large, &1)) end)
  def difference(a, b), do: filter(a, &(not member?(b, &1)))
  def subset?(a, b), do: size(difference(a, b)) == 0
  def disjoint?(a, b), do: size(intersection(a, b)) == 0
  def equal?(a, b), do: a === b
  def to_list(set), do: :prim.sorted_members(set)
end

defmodule Keyword do
  def has_key?(list, key), do: Enum.any?(list, &match?({^key, _}, &1))
  def get(list, key, default \\ nil), do: elem(Enum.find(list, {key, default}, &match?({^key, _}, &1)), 1)
  def fetch!(list, key), do: elem(:prim.at(list, :prim.position(list, &match?({^key, _}, &1))), 1)
  def fetch(list, key), do: if(has_key?(list, key), do: {:ok, fetch!(list, key)}, else: :error)
  def delete(list, key), do: Enum.reject(list, &match?({^key, _}, &1))
  def put(list, key, value), do: [{key, value} | delete(list, key)]
  def merge(a, b), do: Enum.reject(a, &has_key?(b, elem(&1, 0))) ++ b
  def keys(list), do: :prim.map(list, fn {key, _} -> key end)
  def values(list), do: :prim.map(list, fn {_, value} -> value end)
end

defmodule String do
  defp letters(text), do: :prim.graphemes(text)
  def length(text), do: Kernel.length(letters(text))
  def graphemes(text), do: :prim.map(letters(text), &<<&1::utf8>>)
  def codepoints(text), do: :prim.map(:prim.codes(text), &<<&1::utf8>>)
  def to_charlist(text), do: :prim.codes(text)
  def to_integer(text), do: :prim.to_int(text)
  def reverse(text), do: :prim.of_codes(:prim.reverse(letters(text)))
  def at(text, index), do: if(c = Enum.at(letters(text), index), do: <<c::utf8>>)
  def first(text), do: at(text, 0)
  def last(text), do: at(text, -1)
  def slice(text, start, count), do: :prim.of_codes(Enum.slice(letters(text), start, count))
  def slice(text, range), do: :prim.of_codes(Enum.slice(letters(text), range))
  def split_at(text, index), do: then(Enum.split(letters(text), index), fn {a, b} -> {:prim.of_codes(a), :prim.of_codes(b)} end)
  def upcase(text), do: :prim.upper(text)
  def downcase(text), do: :prim.lower(text)
  def capitalize(text), do: upcase(:prim.slice(text, 0, 1)) <> downcase(:prim.slice(text, 1, :prim.text_size(text)))
  def duplicate(text, count) when count >= 0, do: :prim.join(:prim.repeat(text, count), "")
  def pad_leading(text, width, pad \\ " "), do: padding(text, width, pad) <> text
  def pad_trailing(text, width, pad \\ " "), do: text <> padding(text, width, pad)
  defp padding(text, width, pad), do: then(max(width - length(text), 0), &:prim.slice(duplicate(pad, &1), 0, &1))

  def contains?(text, parts), do: Enum.any?(List.wrap(parts), &(:prim.find(text, &1) >= 0))
  def starts_with?(text, parts), do: Enum.any?(List.wrap(parts), &:prim.occurs_at(text, &1, 0))

  def ends_with?(text, parts),
    do: Enum.any?(List.wrap(parts), &:prim.occurs_at(text, &1, :prim.text_size(text) - :prim.text_size(&1)))

  def match?(text, regex), do: Regex.match?(regex, text)
  def replace_prefix(text, old, new), do: if(starts_with?(text, old), do: new <> from(text, :prim.text_size(old)), else: text)

  def replace_suffix(text, old, new),
    do: if(ends_with?(text, old), do: :prim.slice(text, 0, :prim.text_size(text) - :prim.text_size(old)) <> new, else: text)

  defp from(text, index), do: :prim.slice(text, index, :prim.text_size(text))

  def replace(text, old, new, options \\ []) do
    cond do
      Regex.regex?(old) and is_function(new) -> Regex.replace(old, text, &new.(&1), options)
      Regex.regex?(old) -> Regex.replace(old, text, new, options)
      is_function(new) -> :prim.refuse("replacing a text by what a function gives")
      Regex.option(options, :global, true) -> :prim.join(split(text, old), new)
      true -> :prim.join(split(text, old, parts: 2), new)
    end
  end

  def split(text), do: split(:prim.of_codes(:prim.map(:prim.codes(text), &if(breaks?(&1), do: ?\s, else: &1))), " ", trim: true)
  def split(text, ""), do: [""] ++ graphemes(text) ++ [""]
  def split(text, separator) when is_binary(separator), do: :prim.split(text, separator)

  def split(text, regex) when not is_list(regex), do: Regex.split(regex, text)

  def split(text, [first | others]) do
    if Enum.any?([first | others], &(:prim.text_size(&1) != 1)), do: :prim.refuse("splitting at several longer texts")
    :prim.fold(others, :prim.split(text, first), fn other, parts -> :prim.flat_map(parts, &:prim.split(&1, other)) end)
  end

  def split(text, regex, options) when not is_binary(regex) and not is_list(regex), do: Regex.split(regex, text, options)
  def split(text, separator, trim: trim), do: Enum.reject(split(text, separator), &(trim and &1 == ""))

  def split(text, separator, parts: count) when is_binary(separator) and separator != "" and is_integer(count) and count > 0 do
    {first, others} = Enum.split(split(text, separator), count - 1)
    if others == [], do: first, else: first ++ [:prim.join(others, separator)]
  end

  def split(_, _, _), do: :prim.refuse("this option of String.split")

  def trim(text), do: trim_leading(trim_trailing(text))
  def trim_leading(text), do: :prim.of_codes(Enum.drop_while(:prim.codes(text), &space?/1))
  def trim_trailing(text), do: :prim.of_codes(:prim.reverse(Enum.drop_while(:prim.reverse(:prim.codes(text)), &space?/1)))
  defp space?(c), do: breaks?(c) or c in [0xA0, 0x2007, 0x202F]

  defp breaks?(c),
    do: c == ?\s or c in 9..13 or (c in 0x2000..0x200A and c != 0x2007) or c in [0x85, 0x1680, 0x2028, 0x2029, 0x205F, 0x3000]
end

defmodule Regex do
  def regex?(x), do: :prim.is(x, "regex")
  def source(regex), do: :prim.regex_source(regex)
  def compile!(source, flags \\ ""), do: :prim.perl_regex(source, flags)
  def match?(regex, text), do: :prim.at(first(regex, text), 0) >= 0
  defp first(regex, text), do: :prim.regex_first(regex, text, 0, "anywhere")
  def option(options, name, default), do: :prim.fold(options, default, fn {key, value}, old -> if(key == name, do: value, else: old) end)

  defp only(options, a, b \\ nil),
    do: :prim.fold(options, options, fn {key, _}, _ -> if(key == a or key == b, do: options, else: :prim.refuse("this option of Regex")) end)

  # Groups at the end that took no part are left out.
  defp captures(regex, text, bounds, options) do
    all = :prim.regex_groups(regex, text, bounds, "")
    count = :prim.loop(length(all), &(:prim.at(bounds, 2 * &1 - 2) < 0), &(&1 - 1))

    case option(only(options, :capture), :capture, :all) do
      :all -> :prim.slice(all, 0, count)
      :all_but_first -> :prim.slice(all, 1, count)
      :first -> :prim.slice(all, 0, 1)
      _ -> :prim.refuse("this value of the option :capture")
    end
  end

  def run(regex, text, options \\ []),
    do: then(first(regex, text), &if(:prim.at(&1, 0) >= 0, do: captures(regex, text, &1, options)))

  def scan(regex, text, options \\ []), do: :prim.map(:prim.regex_every(regex, text, -1), &captures(regex, text, &1, options))

  def named_captures(regex, text) do
    bounds = first(regex, text)
    all = :prim.regex_groups(regex, text, bounds, "")
    if :prim.at(bounds, 0) >= 0, do: Map.new(:prim.regex_names(regex), fn {name, number} -> {name, :prim.at(all, number)} end)
  end

  def split(regex, text, options \\ []) do
    {parts, trim} = {option(only(options, :parts, :trim), :parts, 0), option(options, :trim, false)}
    if trim and parts != 0, do: :prim.refuse("the options :parts and :trim together")
    pieces = :prim.regex_between(text, :prim.regex_every(regex, text, if(text == "", do: 0, else: parts - 1)))
    :prim.filter(pieces, &(not trim or &1 != ""))
  end

  def replace(regex, text, new, options \\ []) do
    matches = :prim.regex_every(regex, text, if(option(only(options, :global), :global, true), do: -1, else: 1))

    if is_function(new),
      do: :prim.regex_replace(text, matches, &called(new, :prim.regex_groups(regex, text, &1, "") ++ ["", "", "", "", ""])),
      else: :prim.regex_substitute(regex, text, matches, new)
  end

  defp called(f, all) do
    count = :prim.fold([0, 1, 2, 3, 4, 5, 6], -1, &if(is_function(f, &1), do: &1, else: &2))
    if count < 0, do: :prim.refuse("a replacement that takes more than six arguments"), else: apply(f, :prim.slice(all, 0, count))
  end
end
