"""Live warnings, in words that a method's reference can give too."""

from itertools import chain, zip_longest

from sheetgen.sheet.block import Block
from sheetgen.sheet.book import Book, sentence


def warn(book: Book, label: str, when: str, words: str, *cells: Block) -> None:
    """Each `{}` in the words stands for one of the cells."""
    parts = chain.from_iterable(zip_longest(words.split("{}"), cells))
    book.checks.warn(label, when, sentence(*filter(None, parts)))
