"""Inputs of the reliability growth of one repaired system."""

import math
import re
from datetime import datetime, timedelta
from itertools import accumulate, pairwise
from typing import Annotated, ClassVar

from sheetgen.author import (
    InputError,
    Moment,
    Note,
    Remark,
    Row,
    Share,
    Sign,
    Study,
    Time,
    YesNo,
    key,
)

MOST_FAILURES = 2_000  # each one's place in the order is sought among all the others
TIE = 1e-12  # a change of unit may part two equal ages by this share
LEAST_SPREAD = 1e-6  # of the sum of ln(T/t), below which the shape is only rounding error
MOST_GROWTH = 300  # the logarithm of a forecast that still fits a cell

LEAST_FAILURES = 3  # for a verdict
FIT_LIMIT = 0.337  # of the Cramér-von Mises statistic: sound records pass it once in 100
STEEPEST, LATE_CHANCE = 5, 0.005  # the first failure is too late even for a shape as steep as this
FIRST_DATE, LAST_DATE = 36_526, 54_789  # 2000 and 2050, as a cell holds them
LEAST_GAPS = 4  # failures, to tell ages from the times between them
JUMBLED = 0.25  # the share of steps from row to row that go against the rest
# Without an end to add up to, unordered rows are taken for ages only if their likelihood as ages is
# larger by this logarithm.
AGES_MARGIN = 2
GAPS_MARGIN = 3  # the same, for sorted rows to be taken for gaps
FURTHEST = 2  # times the record's length, for a horizon

# What the workbook and `calc` both say.
TOO_FEW = "There are too few failures to show a trend. It takes three, and ten or more are better."
LATE = (
    "The first failure comes so late that the ages may be dates, or the record may have begun long"
    " after age 0. Give each failure's age from the start of the record."
)
GAPS = (
    "The figures look like times between failures. Give the system's total age at each failure,"
    " which is their running sum. If they are ages, sort them."
)
MISFIT = (
    "The model does not fit: the failures stray from one smooth trend by more than chance. Look on"
    " the chart for a bend, a cluster or an End in the wrong unit. After a change, analyse the time"
    " since then alone."
)
UNORDERED = (
    "The rows were in no order, and were taken as total ages. If they are times between failures,"
    " this answer is wrong: enter their running sum."
)
FAR = "The horizon is over twice as long as the record, and a trend seldom lasts so long."

_ENDS = "e, end, end of test, end of record, s, suspended, suspension, censored, running, survived"
_SAYS_TOTAL_AGE = re.compile(r"\bcum|meter\b|\b(?:system|total) age\b", re.IGNORECASE)


class Failure(Row):
    main = "time"
    enough: ClassVar = (("time",), ("tbf",), ("date",))
    look_out_for: ClassVar = (
        Sign(
            header="system, machine, asset, equipment, unit, serial, tag, vehicle, train",
            unless="sub*, part, component, mode, cause, failed, cost*",
            holds="several",
            says="holds {cells}, but all rows were taken as the failures of one system. Work out"
            ' each with --split "{header}" or `where`',
        ),
        Sign(
            cells="planned, preventive, preventative, scheduled, pm, inspection",
            says="holds {cells}, but every row was counted as a failure. Pick the failures with"
            " `where`",
        ),
        Sign(
            header="count, quantity, qty, number of, failures",
            unless="cum*, total, so far",
            holds="counts",
            says="may count several failures, but each row was taken as one. Give each its own row",
        ),
    )

    time: Time | None = key(
        "Age",
        "The system's total age at the failure, from the start of the record. It is not the time"
        " since the failure before.",
        None,
        "age at failure, system age, total age, cumulative time, cumulative hours, cumulative,"
        " cumulative test time, test time, failure time, time to event, total time, total hours,"
        " operating hours, operating time, running hours, run hours, run time, hour meter, meter,"
        " hours, days, weeks, months, years",
        gt=0,
    )
    tbf: Time | None = key(
        "Time between failures",
        "Since the failure before, in place of the age.",
        None,
        "time between, time since last failure, since last failure, hours between failures, days"
        " between failures, hours since last failure, days since last failure, interarrival time,"
        " uptime",
        ge=0,
    )
    date: Moment | None = key(
        "Date", "Of the failure, in place of the age.", None, "failure date, failed on, reported"
    )
    failed: Annotated[bool, YesNo("f, failed, failure", _ENDS, spoken=("failure", "end"))] = key(
        "Failed", "False in a row that only marks the end of the record.", True, role="outcome"
    )


class Inputs(Study):
    failures: list[Failure] = key(
        "Failures", "the age at each failure.", min_length=1, max_length=MOST_FAILURES
    )
    end: Time | None = key(
        "End",
        "The system's age when the record ends. Leave it empty if it ends with the last failure.",
        None,
        gt=0,
    )
    horizon: Time | None = key(
        "Horizon", "Further running, in which to forecast the failures.", None, gt=0
    )
    confidence: Share = key("Confidence", "Of the two-sided ranges.", 0.9, ge=0.5, le=0.999)
    start: Moment | None = key("Start", "The date on which a record of dates begins.", None)
    as_of: Moment | None = key("As of", "The date on which it ends.", None)

    # The example's end belongs to its own failures.
    replaces: ClassVar = {"failures": ("end",)}

    @property
    def ages(self) -> list[Time]:
        return [failure.time for failure in self.failures if failure.time]

    def settle(self) -> list[Note]:
        are_surely_ages = self._are_surely_ages()  # asked first, while the rows still have dates
        notes = self._work_out_ages() + self._take_end()
        if are_surely_ages:
            notes += self._put_in_order()
        last = max(self.ages)
        if self.end and self.end < last * (1 - TIE):
            raise InputError(
                f"end: is before the failure at {last.typed:,.15g} {last.unit}s. Give the system's"
                " total age, in the right unit. If the failures' ages are dates, head them 'date'."
            )
        if sum(math.log((self.end or last) / age) for age in self.ages) < LEAST_SPREAD:
            raise InputError(
                "failures: no trend can be fitted unless a failure comes before the end of the"
                " record. Add the earlier failures, or give `end`."
            )
        return notes

    def _are_surely_ages(self) -> bool:
        """Whether dates or a header show that the figures are no times between failures."""
        dates = {row.date for row in self.failures}
        # One date in most rows, such as that of the export, puts them in no order.
        if None not in dates and len(dates) > len(self.failures) / 2:
            return True
        return bool(_SAYS_TOTAL_AGE.search(self.header("failures", "time")))

    def _put_in_order(self) -> list[Note]:
        """The workbook sees only the figures, and takes rows in no order for a sign of gaps."""
        ages = self.ages
        if ages == sorted(ages) or ages == sorted(ages, reverse=True):
            return []
        self.failures.sort(key=lambda failure: failure.time or 0)
        return [Remark("The failures were sorted by age.")]

    def _work_out_ages(self) -> list[Note]:
        """Leaves each row with only an age, which is all that the workbook holds."""
        rows, column, notes = self.failures, self._column_of_ages(), list[Note]()
        ages: list[float] = []
        if column == "tbf":
            ages = list(accumulate(row.tbf or 0 for row in rows))
            notes.append(Remark("Each age is the running sum of the times between failures."))
        elif column == "date":
            ages = [self._age_at(row.date) for row in rows if row.date]
            notes.append(Remark(f"Ages are calendar {self.time_unit}s from {self.start:%Y-%m-%d}."))
        for index, age in enumerate(ages):
            if age <= 0:
                raise InputError(
                    f"{self.place('failures', index)}: is not after the start of the record."
                    " Correct it. If the record starts with this failure, leave it out."
                )
            rows[index].time = Time.parse(age, self.clock)
        self._check_against_dates(column)
        if self.as_of:
            if self.end or self._age_at(self.as_of) < max(self.ages) * (1 - TIE):
                raise InputError("as_of: must follow the last failure, and stand in place of end.")
            self.end = Time.parse(self._age_at(self.as_of), self.clock)
        self.start = self.as_of = None
        for row in rows:
            row.tbf = row.date = None
        return notes

    def _column_of_ages(self) -> str:
        """The first that every row has. A `start` or an `as_of` asks for the dates."""
        asks_for_dates = bool(self.start or self.as_of)
        has_figures = any(row.time or row.tbf for row in self.failures)
        if asks_for_dates:
            wanted = ["date"]
        elif has_figures:  # dates are no use without a start, so a missing figure is the fault
            wanted = ["time", "tbf"]
        else:
            wanted = ["time", "tbf", "date"]
        gaps = {
            column: [i for i, row in enumerate(self.failures) if getattr(row, column) is None]
            for column in wanted
        }
        column = min(wanted, key=lambda column: len(gaps[column]))
        if gaps[column]:
            why = ", which start and as_of need" if asks_for_dates else ""
            place = self.place("failures", gaps[column][0])
            raise InputError(f"{place}: has no {column}{why}. Fill it in.")
        return column

    def _check_against_dates(self, column: str) -> None:
        """A column of hours beside the dates may hold downtimes, or a meter that was reset."""
        dated = sorted(
            (row.date.replace(tzinfo=None), row.time, index)
            for index, row in enumerate(self.failures)
            if row.date and row.time
        )
        for (_, earlier, _), (_, age, index) in pairwise(dated):
            if age < earlier:
                raise InputError(
                    f"{self.place('failures', index)}: by '{self.header('failures', column)}', it"
                    " is younger than a failure with an earlier date. Give total ages, or times"
                    " between failures with the oldest first, or give `start` to use the dates."
                )

    def _age_at(self, date: datetime) -> float:
        if not self.start:
            raise InputError(
                "start: is missing, and dates give no ages without it. Give the date on which the"
                ' record begins, as in start = "2024-01-01".'
            )
        elapsed = date.replace(tzinfo=None) - self.start.replace(tzinfo=None)
        return elapsed / timedelta(hours=self.clock.hours())

    def _take_end(self) -> list[Note]:
        """A file of several systems gives each one's end in a row of its own."""
        ends = [i for i, row in enumerate(self.failures) if not row.failed]
        if not ends:
            return []
        if len(ends) > 1 or self.end:
            raise InputError(
                f"{self.place('failures', ends[-1])}: is no failure, so it ends the record, but"
                " that has an end already. Keep one. For several systems, use --split."
            )
        self.end = self.failures.pop(ends[0]).time
        if not self.failures:
            raise InputError("failures: has no failure, so it shows no trend.")
        return [Remark("The row that is no failure was taken for the end of the record.")]
