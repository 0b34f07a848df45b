"""Times sheetgen beside SCRAM on a folder of Open-PSA files, and prints a Markdown table.

    python tests/benchmarks/fault_trees.py FOLDER [MODEL ...]

Times are the CPU seconds of whole processes. SCRAM is asked only for the top's probability, from
its BDD, with its listing of cut sets cut off at order 1. A build also works out every gate, the
importances and the leading cut sets, twice over, and writes the workbook.
"""

import json
import math
import os
import re
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

CPU_SECONDS, BYTES = 60, 4_000_000_000


def timed(command, output):
    """The exit code, the CPU seconds and the peak megabytes."""

    def limit():
        resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))
        if command[0] == "scram":
            resource.setrlimit(resource.RLIMIT_AS, (BYTES, BYTES))

    with output.open("w") as file:
        process = subprocess.Popen(
            command, stdout=file, stderr=subprocess.DEVNULL, preexec_fn=limit
        )
        _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    return process.returncode, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1_000


def row(model, work):
    output, study = work / "output", work / f"{model.stem}.toml"
    study.write_text(f"method = 'fault-tree'\nmodel = {json.dumps(str(model.resolve()))}\n")
    code, ours, memory = timed([sys.executable, "-m", "sheetgen", "build", study, "--json"], output)
    built = None if code else json.loads(output.read_text())
    code_of_scram, theirs, _ = timed(
        ["scram", "--bdd", "--probability", "true", "--limit-order", "1", model], output
    )
    found = re.search(r'<sum-of-products[^>]* probability="([^"]+)"', output.read_text())
    answer = float(found[1]) if found and not code_of_scram else None
    top = built and built["results"]["top_probability"]
    figure = f"{top:.6g}" if built else "refused" if code == 2 else "FAILED"
    if built and answer is not None and not math.isclose(top, answer, rel_tol=6e-6):
        figure += f", but SCRAM has {answer:.6g}"
    formulas = f"{built['formulas']:,}" if built else ""
    scram = f"{theirs:.2f} s" + ", unfinished" * (answer is None)
    return f"| {model.stem} | {figure} | {formulas} | {ours:.1f} s | {memory:,.0f} MB | {scram} |"


def main(folder, *only):
    print(
        "| Model | Top probability | Formulas | Build | Memory | SCRAM |\n|---|---|---|---|---|---|"
    )
    for model in sorted(Path(folder).glob("*.xml")):
        if not only or model.stem in only:
            with tempfile.TemporaryDirectory() as work:
                print(row(model, Path(work)), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:]) if sys.argv[1:] else sys.exit(__doc__)
