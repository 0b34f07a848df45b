__version__ = "0.2.0"

# The layout of the record that a workbook keeps about itself (docs/auditing.md).
FORMAT_VERSION = 2
