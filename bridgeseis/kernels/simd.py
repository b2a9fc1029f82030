"""Vector types for kernels, so that their speed does not hang on the compiler's auto-vectoriser.

`Lanes` is eight numbers: eight fibres or elements, or a node's six unknowns and two zeros.
`Block` is six such rows, a 6 × 6 matrix. Both take + − × with each other or with a float, and
`Lanes` takes < and >. LLVM maps them to whatever registers the processor has. Offsets count numbers
in a C-ordered array.

Vectors are doubles, but for those read from an array of single precision and all that they touch.
"""

from typing import Any, TypeAlias

from bridgeseis.kernels.compiler import primitive

Lanes: TypeAlias = Any
Block: TypeAlias = Any
Mask: TypeAlias = Any
Tally: TypeAlias = Any  # half as wide as `Lanes`, so that nine of them fit in the registers
Rows: TypeAlias = Any  # a row of an array for each lane, as a tuple

WIDTH = 8
BLOCK_SIZE = 6 * WIDTH


@primitive
def load(array: Any, offset: int) -> Lanes: ...


@primitive
def load_block(array: Any, offset: int) -> Block: ...


@primitive
def load_six(array: Any, offset: int) -> Lanes: ...


@primitive
def store(array: Any, offset: int, vector: Lanes | Block) -> None: ...


@primitive
def store_six(array: Any, offset: int, lanes: Lanes) -> None: ...


@primitive
def rows_from(first: int, count: int) -> Rows:
    """Eight of `count` rows in order. Past the end, the last is repeated."""


@primitive
def look_up(table: Any, rows: Rows, column: int) -> Rows:
    """The integers that a table has in some rows."""


@primitive
def gather(array: Any, rows: Rows, first: int, count: int) -> Any:
    """A constant `count` of columns, each as `Lanes`. In what is not a table, rows are offsets."""


@primitive
def scatter(array: Any, rows: Rows, first: int, columns: tuple[Lanes, ...]) -> None:
    """The reverse of `gather`."""


@primitive
def scatter_add(array: Any, rows: Rows, first: int, columns: tuple[Lanes, ...]) -> None:
    """Add to the rows one after another, so that some may be the same."""


@primitive
def root(lanes: Lanes) -> Lanes:
    """The square root."""


@primitive
def as_stored(array: Any, lanes: Lanes) -> Lanes:
    """In the precision of an array."""


@primitive
def splat(value: float) -> Lanes:
    """The same value in every lane."""


@primitive
def pack(translation: tuple[float, ...], rotation: tuple[float, ...]) -> Lanes:
    """A node's six unknowns, from two triples."""


@primitive
def lane(lanes: Lanes, index: int) -> Any: ...


@primitive
def with_lane(lanes: Lanes, index: int, value: float) -> Lanes:
    """A copy with one lane replaced."""


@primitive
def where(mask: Mask, if_true: Lanes | float, if_false: Lanes | float) -> Lanes: ...


@primitive
def any_lane(mask: Mask) -> Any: ...


@primitive
def lane_bits(mask: Mask) -> Any:
    """An integer with a bit for each lane, the first lowest."""


@primitive
def total(lanes: Lanes) -> Any:
    """The sum of the lanes."""


@primitive
def no_products() -> Tally: ...


@primitive
def add_products(tally: Tally, left: Lanes, right: Lanes) -> Tally:
    """Add the products of all lanes. The tally's `total` is then the sum of all so far."""


@primitive
def row_totals(block: Block) -> Lanes:
    """The sum of each row, in the first six lanes."""


@primitive
def outer(left: Lanes, right: Lanes) -> Block:
    """The block left rightᵀ."""


@primitive
def transposed_product(blocks: Any, offset: int, right: Block) -> Block:
    """The block Aᵀ B, with A read from memory at an offset."""


@primitive
def nearest_exponent(lanes: Lanes) -> Lanes:
    """The integer nearest to log₂ of a positive number."""


@primitive
def whole_power(lanes: Lanes) -> Lanes:
    """Two to the power of the nearest integer."""
