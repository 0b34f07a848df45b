"""Every size limit. Each is checked before the work starts; docs/limits.md lists them."""

from sheetgen.errors import InputError

MEGABYTE = 1_000_000

STUDY_BYTES = 20 * MEGABYTE
LOGO_BYTES = 5 * MEGABYTE
TABLE_BYTES = 100 * MEGABYTE
TABLE_EXPANDED_BYTES = 400 * MEGABYTE
BOOK_EXPANDED_BYTES = 1_500 * MEGABYTE
# Sheets compress about tenfold. A large part that does far better is padding.
COMPRESSION_RATIO = 150

SHEET_ROWS = 1_048_576
SHEET_COLUMNS = 16_384
# What is left of a sheet under its title and headers.
TABLE_ROWS = 1_048_000
CELLS = 20_000_000
SHEET_CELLS = 7_990_000  # formualizer loads no more than 8 million in one sheet
TEXT_LENGTH = 2_000

UNITS = 500
PLANNED_OUTAGES = 1_000
STATES = 4_096
GRID_POINTS = 100_000
WINDOWS = 24
REGISTER_ROWS = 20_000
SWEEP_POINTS = 5_000
DRAWS = 2_000
TRIALS = 1_000_000
TREE_ITEMS = 4_000
EDITABLE_ROWS = 500
DIAGRAM_NODES = 100_000
# Budgets of a fault tree. They count steps, not seconds.
DIAGRAM_STEPS = 20_000_000
PLANNING_STEPS = 4_000_000
EXPANSION_STEPS = 3_000_000
TABLE_ENTRIES = 140_000_000
LIVES = 20_000
RANKED_FAILURES = 2_000  # each searches all the lives
VOTED_GROUPS = 200


def check_cells(cells: int, mend: str, most: int = SHEET_CELLS) -> None:
    if cells > most:
        raise InputError(f"this needs about {cells:,} cells, and the limit is {most:,}. {mend}")
