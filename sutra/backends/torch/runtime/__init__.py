"""The host code of an emitted program. It needs only torch and the standard library.

The emitter copies into `program.py` the definitions that the program uses, so top-level names are unique
across these modules. In a `match param:` or `match result:` it keeps only the cases for the shapes that
the entry's parameters or result have, and in a `match kind:` only the case for the program's substrate.

A value has three forms. `Shape` is described in `sutra.base.signature`.

| Shape | Python value | In a method of the module |
|---|---|---|
| int | int | int64 tensor |
| number, complex | float, complex | float64 tensor, a pair of them |
| bool, truth | `True`, `False` or a float | bool tensor, float64 tensor |
| text, char | str | `Ragged` of code points, int64 tensor |
| vector, tensor | tensor (as an argument also nested lists, and text for a vector) | float32 tensor |
| unit | None | None |
| tuple, record | tuple, dict | tuple, dict |
| variant | `"None"`, `{"Some": 9}`, `{"Rect": [2, 3]}` | `(tag, payload of the first case, ...)` |
| list | list | its item's form, with a `Ragged` for each tensor |
| array | list | as a list, but a result has plain tensors with one more axis |

The third form is text:

    printing.parse_argument(shape, word) -> Python value        # one word of a command line
    printing.to_json(value) -> data for `json.dumps`

Callers inside Sutra go through `sutra.backends.torch.Host`, which turns every fault into a `SutraError`.
"""
