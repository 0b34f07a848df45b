"""What the workbook and the reference both say about the data, in the same words."""

TREND_LIMIT = 1.96  # of Laplace's statistic: 5% of stable systems are beyond it
LOW_SHARE = 0.02

ABOVE_SCALE = "Some values are above full scale, so some shares are over 100%."
BELOW_SCALE = f"Every value is under {LOW_SHARE:.0%} of full scale. Are the two in one unit?"
LONG_WINDOW = (
    "A window is longer than the data, so it holds the same history more than once and understates"
    " the spread."
)
SHORT_HORIZON = "The sheet Horizon starts its windows in only the first {} of the {} intervals."
TREND = (
    "The failures show a trend: they come ever {} often. Reordering them assumes a stable system,"
    " so these figures may not hold for the future. Keep only the recent events, or use no orders."
)
LISTED_ORDER = (
    "All the orders of so few entries are laid end to end, so the figures depend somewhat on the"
    " order in which they are listed."
)
