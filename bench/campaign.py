"""Measures in-process campaigns, and prints the figures as Markdown. It needs only Python."""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import mean, median
from typing import Any

ROUNDS = 5
CASES_A_ROUND = 6000


def fuzz(binary: Path, folder: str, seed: int, cases: int, *options: str) -> subprocess.Popen[str]:
    """Findings are left in the folder."""
    limits = ["--seed", str(seed), "--cases", str(cases), "--format", "json"]
    command = [str(binary.resolve()), "fuzz", *limits, *options]
    return subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True)


def summary(campaign: subprocess.Popen[str]) -> Any:
    return json.loads(campaign.communicate()[0] or sys.exit("the campaign printed nothing"))


def mean_sizes(binary: Path) -> list[float]:
    """The bytes of a case's set-up, and of its query."""
    command = [str(binary.resolve()), "generate", "--seed", "1", "--cases", str(CASES_A_ROUND)]
    cases = list(map(json.loads, subprocess.check_output(command).splitlines()))
    setups = (len("".join(case["setup"])) for case in cases)
    return [mean(setups), mean(len(case["query"]) for case in cases)]


def rate(binaries: list[Path]) -> None:
    """The binaries take turns, so that a machine whose speed drifts slows all alike."""
    seconds = dict.fromkeys(binaries, 0.0)
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(1, ROUNDS + 1):
            for binary in binaries:
                campaign = fuzz(binary, folder, seed, CASES_A_ROUND, "--jobs", "1")
                seconds[binary] += summary(campaign)["seconds"]
    print("| | Cases a second | Against the last | Bytes of set-up | Bytes of query |")
    print("|---|--:|--:|--:|--:|")
    for binary, spent in seconds.items():
        speed, ratio = ROUNDS * CASES_A_ROUND / spent, seconds[binaries[-1]] / spent
        setup, query = mean_sizes(binary)
        print(f"| {binary.name} | {speed:,.0f} | {ratio:.2f} | {setup:.0f} | {query:.0f} |")


def megabytes(process: int) -> list[float]:
    """What it holds, and the most that it has held. Empty once it has ended."""
    status = Path(f"/proc/{process}/status").read_text()
    sizes = dict(re.findall(r"Vm(RSS|HWM):\s*(\d+)", status))
    return [int(sizes[key]) / 1024 for key in ("RSS", "HWM") if key in sizes]


def memory(binary: Path, seed: int, cases: int) -> None:
    """The first tenth is that of the time. Findings are left in `findings/`."""
    campaign, samples = fuzz(binary, ".", seed, cases), []
    while sample := megabytes(campaign.pid):
        samples.append(sample)
        try:
            campaign.communicate(timeout=0.25)
            break
        except subprocess.TimeoutExpired:
            continue
    counts = summary(campaign)
    print("| Memory, MiB | First tenth | Whole campaign |\n|---|--:|--:|")
    parts = samples[: len(samples) // 10 + 1], samples
    print("| Median |", " | ".join(f"{median(it[0] for it in part):.0f}" for part in parts), "|")
    print("| Peak |", " | ".join(f"{part[-1][1]:.0f}" for part in parts), "|")
    print(
        f"\nOf {counts['cases']:,} cases of seed {seed}, {counts['diverged']:,} diverged and"
        f" {counts['inconclusive']:,} were inconclusive. They took {counts['seconds']:.0f} s."
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    speeds = commands.add_parser("rate", help="compare the speed of some builds, on one job")
    speeds.add_argument("binaries", type=Path, nargs="+")
    long = commands.add_parser("memory", help="watch the memory of a long campaign")
    long.add_argument("binaries", type=Path, nargs=1)
    long.add_argument("--seed", type=int, default=1)
    long.add_argument("--cases", type=int, default=1_000_000)
    arguments = parser.parse_args()
    for binary in arguments.binaries:
        if not binary.is_file():
            parser.error(f"there is no {binary}")
    if arguments.command == "rate":
        rate(arguments.binaries)
    else:
        memory(arguments.binaries[0], arguments.seed, arguments.cases)


if __name__ == "__main__":
    main()
