"""The samples, and the command line that the package is held equal to."""

import datetime
import decimal
import json
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
RECORDS = ROOT / "samples/records"
PROGRAM = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "debug/hosttext"

SAMPLES = [
    ("arabic-customers.dat", {"layout": RECORDS / "arabic-customers.pf", "ccsid": 420}),
    ("japanese-items.dat", {"layout": RECORDS / "japanese-items.pf", "ccsid": 939}),
    (
        "japanese-orders.dat",
        {
            "layout": RECORDS / "japanese-orders.cpy",
            "ccsid": 930,
            "framing": "rdw",
            "when": "PAY-KIND=I:INSTALMENT",
        },
    ),
]

SALE = "01 SALE. 05 ITEM PIC X(4). 05 AMOUNT PIC S9(3) COMP-3."


def sale(number):
    return f"{number:04}".encode("cp037") + bytes.fromhex(f"{number % 1000:03}C")


BAD_SALE = "OOPS".encode("cp037") + bytes.fromhex("1A3C")


def sample_text(language):
    return (ROOT / f"samples/text/{language}.txt").read_text("utf-8")


def command(*arguments, input=b"", **options):
    assert PROGRAM.exists(), "run `cargo build -p hosttext-cli` first"
    for name, value in options.items():
        arguments += ("--" + name.replace("_", "-"), *([] if value is True else [value]))
    result = subprocess.run([PROGRAM, *map(str, arguments)], input=input, capture_output=True)
    assert result.returncode == 0, result.stderr.decode()
    return result.stdout


def command_rows(path, **options):
    lines = command("records", "decode", path, format="jsonl", **options).splitlines()
    return [json.loads(line, parse_float=decimal.Decimal) for line in lines]


def as_json_values(rows):
    def spelled(value):
        if isinstance(value, datetime.datetime):
            return value.isoformat(timespec="microseconds")
        if isinstance(value, datetime.date):
            return value.isoformat()
        return value.hex().upper() if isinstance(value, bytes | bytearray) else value

    return [{name: spelled(value) for name, value in row.items()} for row in rows]
