"""Times a column of CCSID 420 fields beside a per-row loop over ebcdic, python-bidi and NFKC."""

import argparse
import random
import statistics
import sys
import time
import unicodedata
from collections.abc import Callable
from pathlib import Path

import ebcdic  # noqa: F401  (registers cp420)
import pyarrow as pa
from bidi import get_display

import hosttext

LENGTH = 40
ROWS = 200_000
ROUNDS = 7
TARGET = 20


def peer(fields: list[bytes]) -> list[str]:
    """Reordering a visual line again is the usual way to undo it."""
    return [
        unicodedata.normalize("NFKC", get_display(field.decode("cp420"), base_dir="R")).strip()
        for field in fields
    ]


def ours(column: pa.Array) -> pa.Array:
    return hosttext.decode_array(column, 420, direction="rtl", trim=True)


def sample(path: Path) -> list[bytes]:
    """Fields on which both agree, in random order so that a branch predictor cannot learn them."""
    fitting = []
    for line in filter(None, path.read_text("utf-8").splitlines()):
        try:
            field = hosttext.encode(line, 420, field=f"A{LENGTH}", direction="rtl", strict=True)
        except UnicodeEncodeError:
            continue
        # The peer knows no tails.
        fitting.append(field.replace(b"\x45", b"\x40"))
    texts = zip(fitting, ours(pa.array(fitting)).to_pylist(), peer(fitting), strict=True)
    agreed = [field for field, our_text, their_text in texts if our_text == their_text]
    print(f"The peer gives the same text for {len(agreed)} of {len(fitting)} fields.")
    if 2 * len(agreed) <= len(fitting):
        sys.exit("That is too few to compare.")
    return random.Random(420).choices(agreed, k=ROWS)


def nanoseconds_a_row(work: Callable[[], object]) -> float:
    start = time.process_time_ns()
    work()
    return (time.process_time_ns() - start) / ROWS


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    samples = Path(__file__).resolve().parents[2] / "samples"
    parser.add_argument("--data", type=Path, default=samples, help="a folder with text/ar.txt")
    fields = sample(parser.parse_args().data / "text/ar.txt")
    column = pa.array(fields)
    rounds = [
        (nanoseconds_a_row(lambda: ours(column)), nanoseconds_a_row(lambda: peer(fields)))
        for _ in range(ROUNDS)
    ]
    our_time, their_time = map(statistics.median, zip(*rounds, strict=True))
    ratio = their_time / our_time
    print("\n| Work | hosttext | Peer | Ratio | Target |\n|---|---|---|---|---|")
    print(
        f"| 420 {LENGTH}-byte column decode | {our_time:.0f} ns | {their_time:.0f} ns"
        f" | {ratio:.1f}x | {TARGET}x{'' if ratio >= TARGET else ' (missed)'} |"
    )


if __name__ == "__main__":
    main()
