"""Prints a Parquet file as pyarrow reads it: a row of types, a row of names, then the values."""

import csv
import datetime
import decimal
import sys

import pyarrow.parquet


def text(value: object) -> str:
    if isinstance(value, datetime.datetime):
        return value.isoformat(timespec="microseconds")
    if isinstance(value, decimal.Decimal):
        return f"{value:f}"
    return "" if value is None else str(value)


def main(path: str) -> None:
    table = pyarrow.parquet.read_table(path)
    table.validate(full=True)
    with open(sys.stdout.fileno(), "w", encoding="utf-8", newline="") as output:
        writer = csv.writer(output)
        writer.writerows([table.schema.types, table.schema.names])
        writer.writerows([text(value) for value in row.values()] for row in table.to_pylist())


if __name__ == "__main__":
    main(sys.argv[1])
