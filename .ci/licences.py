"""Reads `cargo metadata`, and fails if a crate states no licence or only one of the GPL family."""

import json
import re
import sys


def avoids_gpl(expression: str) -> bool:
    """Whether some choice in an SPDX expression has no GPL, LGPL or AGPL licence."""
    while group := re.search(r"\(([^()]*)\)", expression):
        expression = expression.replace(group[0], "free" if avoids_gpl(group[1]) else "GPL")
    return any("GPL" not in choice for choice in re.split(" OR |/", expression))


if __name__ == "__main__":
    crates = json.load(sys.stdin)["packages"]
    refused = [
        f"{crate['name']}: {crate['license']}"
        for crate in crates
        if not avoids_gpl(crate["license"] or "GPL")
    ]
    if refused:
        sys.exit("\n".join(refused))
    print(f"None of {len(crates)} crates is under the GPL alone.")
