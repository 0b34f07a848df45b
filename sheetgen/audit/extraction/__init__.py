"""From a workbook back to its study."""
