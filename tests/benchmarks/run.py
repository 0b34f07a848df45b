"""Speed and memory. Run: python tests/benchmarks/run.py [PART ...]

The parts are scaling, lives, start, fleet, engines, reference and baseline; all by default.
Needs the `benchmark` extra. Peak memory is read on Linux and macOS only.
"""

import compileall
import os
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

import numpy as np

import sheetgen
from sheetgen import pipeline
from sheetgen.xlsx.reader import Package

SAMPLES = Path(__file__).parents[2] / "samples"
RTS, PLANT = SAMPLES / "rts79.toml", SAMPLES / "plant-failures.toml"
ROUNDS = 5


def command(*words):
    """Seconds and peak megabytes of one whole sheetgen process."""
    start = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, "-m", "sheetgen", *map(str, words)], stdout=subprocess.DEVNULL
    )
    if hasattr(os, "wait4"):
        _, status, usage = os.wait4(process.pid, 0)
        megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    else:
        status, megabytes = process.wait(), float("nan")
    if status:
        raise SystemExit(f"sheetgen {' '.join(map(str, words))} failed")
    return time.perf_counter() - start, megabytes


def rows_of(path):
    """Each sheet's cells as lists, with formulas as text."""
    with closing(Package(path)) as package:
        for name in package.sheet_names:
            sheet, rows = package.sheet(name), []
            cells = sheet.values | {at: f.at(*at) for at, f in sheet.formulas.items()}
            for (row, column), value in sorted(cells.items()):
                rows += [[] for _ in range(row - len(rows))]
                rows[-1] += [None] * (column - 1 - len(rows[-1])) + [value]
            yield name, rows


def plain_xlsxwriter(sheets, path):
    import xlsxwriter

    start = time.perf_counter()
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
        for name, rows in sheets:
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return time.perf_counter() - start


def in_turn(*timers):
    """The median seconds of each. They take turns, so that a machine's drift falls on all alike."""
    rounds = [[timer() for timer in timers] for _ in range(ROUNDS)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def build(study, book):
    book.unlink(missing_ok=True)
    return command("build", study, "-o", book)[0]


def against_xlsxwriter(study, folder):
    build(study, book := folder / "a.xlsx")
    sheets = list(rows_of(book))
    cells = sum(value is not None for _, rows in sheets for row in rows for value in row)
    ours, plain, audit = in_turn(
        lambda: build(study, book),
        lambda: plain_xlsxwriter(sheets, folder / "b.xlsx"),
        lambda: command("verify", book)[0],
    )
    print(
        f"{study.stem}: {cells:,} cells, build {ours:.2f} s, XlsxWriter {plain:.2f} s (ratio"
        f" {ours / plain:.2f}), verify {audit:.2f} s ({audit / ours:.2f} of the build)"
    )


def baseline(folder):
    for study in (RTS, PLANT):
        against_xlsxwriter(study, folder)


def growth(label, sizes, words, book):
    """Builds and verifies at each size, and says how the cost grows."""
    before = {}
    for size in sizes:
        book.unlink(missing_ok=True)
        for name, call in (("build", [*words(size), "-o", book]), ("verify", [book])):
            now, then = command(name, *call), before.get(name)
            more = f", x{now[0] / then[0]:.1f} time, x{now[1] / then[1]:.1f} memory" if then else ""
            print(f"{size:,} {label}, {name}: {now[0]:.1f} s, {now[1]:,.0f} MB{more}", flush=True)
            before[name] = now


def scaling(folder):
    sizes = (10_000, 100_000, 1_000_000)
    growth("rows", sizes, lambda rows: [PLANT, "--set", f"rows={rows}"], folder / "a.xlsx")


def table(path, header, *columns):
    rows = (",".join(map(str, row)) for row in zip(*columns, strict=True))
    path.write_text("\n".join([header, *rows]))
    return path.name


def lives(folder):
    def study(count):
        random = np.random.default_rng(1)
        life, watched = 900 * random.weibull(2.2, count), random.uniform(1, 1500, count)
        ages, status = np.minimum(life, watched).round(2), np.where(life < watched, "F", "S")
        name = table(folder / "lives.csv", "time,failed", ages, status)
        (folder / "lives.toml").write_text(f'method = "weibull"\nlives = "{name}"')
        return [folder / "lives.toml"]

    growth("lives", (2_000, 20_000), study, folder / "a.xlsx")


def fleet(folder):
    """400 made-up units with decimal ratings, against 8,760 hours."""
    random, hours = np.random.default_rng(1), np.arange(8_760)
    sizes, rates = random.lognormal(4.6, 0.8, 400).round(1), random.uniform(0.02, 0.1, 400).round(3)
    shape = 0.7 + 0.15 * np.cos(2 * np.pi * hours / 8_760) + 0.15 * np.sin(2 * np.pi * hours / 24)
    units = table(folder / "units.csv", "capacity,forced_outage_rate", sizes, rates)
    demand = table(folder / "load.csv", "level", (0.9 * sizes.sum() * shape).round(1))
    (study := folder / "fleet.toml").write_text(
        f'method = "copt"\nunits = "{units}"\ndemand = "{demand}"'
    )
    book = folder / "a.xlsx"
    ours, plant = in_turn(lambda: build(study, book), lambda: build(PLANT, book))
    print(f"400 units: {ours:.1f} s, {PLANT.stem}: {plant:.1f} s, ratio {ours / plant:.2f}")


def engines(folder):
    for method in sheetgen.list_methods():
        built, times = sheetgen.build(method, folder), []
        for engine in ("formulas", "formualizer", "libreoffice"):
            start = time.perf_counter()
            sheetgen.recalculate(built, engine=engine)
            times.append(f"{engine} {time.perf_counter() - start:.1f} s")
        print(f"{method}: {built.formulas:,} formulas, {', '.join(times)}")


def reference(folder):
    from gen_adequacy import Generator, SingleNodeSystem

    method, study = pipeline.load(RTS, {})
    load = np.array([row.level for row in study.demand])
    kinds = [(unit.capacity, unit.forced_outage_rate) for unit in study.units]

    def ours():
        results = method.calculate(study)
        return results.lole, results.eens

    def theirs():
        units = [
            Generator(size, 1 - rate, 1000, kinds.count((size, rate))) for size, rate in set(kinds)
        ]
        system = SingleNodeSystem(units, load, resolution=1)
        return system.lole(), system.epns() * len(load)

    for name, function in (("sheetgen", ours), ("gen-adequacy", theirs)):
        times = []
        for _ in range(50):
            start = time.perf_counter()
            lole, eens = function()
            times.append(time.perf_counter() - start)
        print(
            f"{name}: {statistics.median(times) * 1e3:.1f} ms, LOLE {lole:.5f} h, EENS"
            f" {eens:.0f} MWh"
        )


def start(folder):
    for word in ("--help", "list"):
        print(f"sheetgen {word}: {statistics.median(command(word)[0] for _ in range(5)):.2f} s")
    studies = [
        RTS,
        SAMPLES / "compressor-log.toml",
        SAMPLES / "weekly-injuries.toml",
        SAMPLES / "cooling-water.toml",
    ]
    apart = sum(command("build", study, "-o", folder)[0] for study in studies)
    together = command("build", *studies, "-o", folder)[0]
    print(
        f"four studies: {apart:.1f} s one by one, {together:.1f} s together on {os.cpu_count()}"
        " cores"
    )


if __name__ == "__main__":
    compileall.compile_dir(Path(sheetgen.__file__).parent, quiet=1)  # as installing does
    # Scaling comes first: a child process's peak memory starts from its parent's.
    parts = {
        part.__name__: part for part in (scaling, lives, start, fleet, engines, reference, baseline)
    }
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or parts:
            parts[name](Path(scratch))
