"""Fails unless two results files agree in every column but those of wall-clock time."""

import csv
import sys


def read(path: str) -> list[dict[str, str]]:
    with open(path, newline="", encoding="utf-8") as file:
        return [
            {name: cell for name, cell in row.items() if not name.endswith(("_us", "_s"))}
            for row in csv.DictReader(file)
        ]


if __name__ == "__main__":
    first, second = map(read, sys.argv[1:])
    if not first or first != second:
        sys.exit(f"the results are empty or differ:\n{first}\n{second}")
