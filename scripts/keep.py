"""Keeps each layout of a results folder that is proved better than its table's value.

It writes the certificate, the picture, the instance and a row of the README. What is kept already stays, unless the
new layout is better. PACKBENCH names the binary.
"""

import argparse
import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

from check_certificate import PI, area_and_centroid, exact
from reference_index import INDEX, write_index

ROOT = Path(__file__).resolve().parent.parent
PACKBENCH = os.environ.get("PACKBENCH", str(ROOT / "target/release/packbench"))
CHECKER = ROOT / "scripts/check_certificate.py"
DENSITY = "best_known_density"
SHOWN_DIGITS = 12

Table = dict[str, Any]


def read_json(file: Path) -> Table:
    table: Table = json.loads(file.read_text(encoding="utf-8"))
    return table


def to_toml(instance: Table) -> str:
    """Numbers, lists and text are written alike in JSON and TOML."""

    def lines(table: Table) -> str:
        plain = {key: value for key, value in table.items() if key not in ("container", "items") and value is not None}
        return "".join(f"{key} = {json.dumps(value, ensure_ascii=False)}\n" for key, value in plain.items())

    container = f"\n[container]\n{lines(instance['container'])}" if instance.get("container") else ""
    return lines(instance) + container + "".join(f"\n[[items]]\n{lines(item)}" for item in instance["items"])


def as_printed(instance: Table, column: str, value: Fraction) -> Fraction:
    """A value in the table's terms."""
    if column != DENSITY:
        return value
    area = sum(item.get("count", 1) * area_and_centroid(item, PI[0])[0] for item in exact(instance["items"]))
    return Fraction(100 * area / (value * exact(instance["container"]["strip"])))


def lead(ours: Fraction, printed: Table, is_maximized: bool) -> Fraction:
    """How far ours lies beyond every value that the printed one may stand for."""
    value, unit = Fraction(printed["text"]), Fraction(10) ** int(Decimal(printed["text"]).as_tuple().exponent)
    middle = value + unit / 2 if printed.get("is_truncated") else value
    reach: Fraction = unit / 2 + exact(printed.get("tolerance", 0)) * abs(value)
    return (ours - middle if is_maximized else middle - ours) - reach


def file_stem(name: str) -> str:
    """A name that has to be changed gets a hash, so that no two instances share their files."""
    stem = re.sub(r"[^\w.-]|^[.-]", "_", name)
    return name if stem == name != "rows" else f"{stem}-{hashlib.sha256(name.encode()).hexdigest()[:8]}"


def succeeds(name: str, *command: str | Path) -> bool:
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode != 0:
        print(f"{name} is not kept: {done.stderr}{done.stdout}".strip(), file=sys.stderr)
    return done.returncode == 0


def keep(instance: Table, column: str, printed: Table, layout: Path, out: Path, holds_instance: bool) -> Table | None:
    """The README's row, if the layout is proved better than the table and than the one kept."""
    name, is_maximized = instance["name"], column == DENSITY or instance["objective"].startswith("max")
    stem = file_stem(name)

    def lead_of(value: Fraction) -> Fraction:
        return lead(as_printed(instance, column, value), printed, is_maximized)

    if lead_of(Fraction(read_json(layout)["value"])) <= 0:
        return None
    with tempfile.TemporaryDirectory() as scratch:
        toml, certificate, picture = (Path(scratch, f"{stem}.{ending}") for ending in ("toml", "json", "svg"))
        toml.write_text(to_toml(instance), encoding="utf-8")
        if not (
            succeeds(name, PACKBENCH, "certify", toml, layout, "--out", certificate)
            and succeeds(name, PACKBENCH, "verify", "--exact", toml, certificate, "--svg", picture)
            and succeeds(name, sys.executable, CHECKER, toml, certificate)
        ):
            return None
        bound, earlier = Fraction(read_json(certificate)["bound"]), out / certificate.name
        if lead_of(bound) <= 0:
            print(f"{name} is not kept: its proved bound does not beat {printed['text']}", file=sys.stderr)
            return None
        if earlier.exists() and lead_of(Fraction(read_json(earlier)["bound"])) >= lead_of(bound):
            return None
        out.mkdir(parents=True, exist_ok=True)
        for file in [certificate, picture] + [toml] * holds_instance:
            shutil.copyfile(file, out / file.name)
    ours = as_printed(instance, column, bound)
    gain = 100 * abs(ours / Fraction(printed["text"]) - 1)
    unit = "%" if column == DENSITY else "+" if printed.get("is_truncated") else ""
    # Rounded to the worse side, so that the README claims no more than is proved.
    digits = Context(SHOWN_DIGITS, ROUND_FLOOR if is_maximized else ROUND_CEILING)
    shown = f"{digits.divide(ours.numerator, ours.denominator):f}{'%' if column == DENSITY else ''}"
    return {"stem": stem, "table": printed["text"] + unit, "ours": shown, "gain": f"{float(gain):.2g}"}


def readme(title: str, rows: dict[str, Table], holds_instances: bool) -> str:
    def natural(name: str) -> list[str]:
        return [part.zfill(9) for part in re.split(r"(\d+)", name)]

    def text(words: str) -> str:
        return re.sub(r"([\\`*_\[\]<>|])", r"\\\1", words)

    dates, sources = ("; ".join(sorted({row[key] for row in rows.values()})) for key in ("as_of", "source"))
    first = rows[min(rows, key=natural)]["stem"]
    instances = (
        "Each instance lies beside its certificate."
        if holds_instances
        else "The instances are not ours to ship: `packbench import` makes each from its file in data/outside.toml."
    )
    lines = [
        f"| [{text(name)}]({row['stem']}.svg) | {row['table']} | [{row['ours']}]({row['stem']}.json) | {row['gain']} |"
        for name, row in sorted(rows.items(), key=lambda pair: natural(pair[0]))
    ]
    return f"""# Proved layouts: {text(title)}

Each layout here is better than the best value we know of, as of {dates}.
Our copy of the table may be out of date. Its source: {text(sources)}.

{instances} Either command [checks one](../../../docs/certificates.md) with no tolerance:

```sh
packbench verify --exact {first}.toml {first}.json
python3 ../../../scripts/check_certificate.py {first}.toml {first}.json
```

A case links to its picture, and our value, which is the proved bound, to its certificate. A `+` marks a value that the
table cuts off and does not round. A gain of less than one unit of the last digit may only show that the table rounded
up after all.

| Case | Table | Ours | % better than printed |
|---|--:|--:|--:|
""" + "".join(f"{line}\n" for line in lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, help="a folder that `packbench run` wrote")
    parser.add_argument("--as-of", required=True, metavar="DATE", help="the date of our copy of the table")
    parser.add_argument("--out", type=Path, help="default: results/reference/EXPERIMENT-proved")
    arguments = parser.parse_args()
    if not (arguments.results / "manifest.json").is_file():
        parser.error(f"{arguments.results} has no manifest.json; name a folder of results")
    if not shutil.which(PACKBENCH):
        parser.error(f"{PACKBENCH} cannot be run; build it, or name the binary in PACKBENCH")
    plan = read_json(arguments.results / "manifest.json")["experiment"]
    out = arguments.out or ROOT / f"results/reference/{Path(plan['file']).stem}-proved"
    if (out / "README.md").exists() and not (out / "rows.json").exists():
        parser.error(f"{out} has a README.md that this script did not write; name another folder with --out")
    # Any other kind of input may be other people's data, which is never copied.
    holds_instances = all(name.endswith((".toml", ".csv")) for name in plan["inputs"])
    instances, published = {instance["name"]: instance for instance in plan["instances"]}, plan["published"]
    rows = read_json(out / "rows.json") if (out / "rows.json").exists() else {}
    for file in sorted(arguments.results.glob("layouts/*.json")):
        layout = read_json(file)
        name, facts = layout["instance"], published["rows"].get(layout["instance"], {}).get("", {})
        is_strip = instances[name]["objective"] == "min-length"
        column = DENSITY if is_strip and "best_known" not in facts else "best_known"
        if column not in facts or layout.get("value") is None:
            continue
        source = published["sources"][facts[column]["source"]]
        if not source["not_comparable"]:
            if row := keep(instances[name], column, facts[column], file, out, holds_instances):
                rows[name] = row | {"as_of": arguments.as_of, "source": source["name"]}
                (out / "rows.json").write_text(json.dumps(rows, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")
                (out / "README.md").write_text(readme(plan["title"], rows, holds_instances), encoding="utf-8")
                print(f"kept {name}: {row['ours']} against {row['table']}")
    if out.resolve().parent == INDEX.parent:
        write_index()
    print(f"{len(rows)} kept in {out}")


if __name__ == "__main__":
    main()
