"""Prints one SVG with the given layout pictures in rows of three.

usage: python3 scripts/gallery.py PICTURE.svg... > docs/gallery.svg
"""

import re
import sys
from pathlib import Path

COLUMNS, WIDTH, HEIGHT = 3, 300, 333


def tile(index: int, picture: str) -> str:
    place = f'x="{index % COLUMNS * WIDTH}" y="{index // COLUMNS * HEIGHT}" width="{WIDTH}" height="{HEIGHT}"'
    return re.sub(r'width="[\d.]+" height="[\d.]+"', place, picture, count=1)


def main() -> None:
    tiles = [tile(index, Path(name).read_text(encoding="utf-8")) for index, name in enumerate(sys.argv[1:])]
    size = f'width="{COLUMNS * WIDTH}" height="{-(-len(tiles) // COLUMNS) * HEIGHT}"'
    print(f'<svg xmlns="http://www.w3.org/2000/svg" {size}><rect {size} fill="white"/>\n{"".join(tiles)}</svg>')


if __name__ == "__main__":
    main()
