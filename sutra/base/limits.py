"""Every limit on input, in one place. Each is set above real use; past it, the refusal is quick."""

from sutra.base.process import with_deep_stack as with_deep_stack

SOURCE_BYTES = 8_000_000
"""The size of one source file."""
TOKENS = 500_000
"""Tokens in one source file."""
NESTING = 2_000
"""Brackets, blocks and `else if` arms inside one another."""
EXPRESSION_DEPTH = 10_000
"""Syntax nodes inside one another, in languages whose sums and `let`s nest."""
DIM = 16_384
"""The width of the semantic block."""
CAPACITY = 1_000_000_000
"""Items in one list, and so the most that `--capacity` can be."""
WRITTEN_COUNT = 10_000_000
"""The count in `var[n]` and `random_vectors(n)`, whose items a build may store."""
DEPTH = 100_000_000
"""Calls inside one another, and so the most that `--max-depth` can be."""
STATES = 100_000_000
"""The largest `--max-states`."""
TYPE_SIZE = 4_000
"""Scalars, texts and lists in one tuple, record or variant, once flattened."""
TYPE_PARTS = 30_000
"""Parts of one deeply nested type, written out in full."""
OBJECT_DEPTH = 24
"""Arrays and mutable records inside one another, where they are kept in lists or carried by loops."""
PATTERN_STATES = 20_000
"""States in the automaton of one regular expression."""
PATTERN_GROUPS = 100
"""Groups that capture, in one regular expression."""
PATTERN_LOOK = 100
"""The count of a repetition inside a look ahead."""
IMPORTS = 2_000
"""Files that one program imports."""
SPECIALISATIONS = 20_000
"""Versions of a program's functions."""
GROWTH = 60_000
"""Ops that unrolling and specialising one public function may make, beyond two for each character of the source."""
OPERATIONS = 500_000
"""Ops in a program after inlining."""
CELL_LENGTH = 20_000_000
"""Characters in one line or one cell of a data file."""
UNPACKED_BYTES = 64_000_000
"""What a gzip, a workbook or a Parquet file may always unpack to."""
EXPANSION = 200
"""How many times its own size such a file may unpack to, beyond that."""
SHEET_ROWS = 1_048_576
"""As in Excel."""
