"""Times `polycleave-fracture` beside KLayout's own merge and trapezoids, both from file to file: `make bench-klayout`.

Each file has a drawn shape a line. It is repeated side by side into a flat block of a million vertices.
"""

import math
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import klayout.db as db
import shapely

VERTICES = 1_000_000
ROUNDS = 3
KLAYOUT = """
import sys
import klayout.db as db
layout = db.Layout(False)
layout.read(sys.argv[1])
shapes = layout.top_cell().shapes(layout.layer(1, 0))
figures = db.Region(shapes).merged(True, 0).decompose_trapezoids(db.Polygon.TD_htrapezoids)
shapes.clear()
shapes.insert(figures)
layout.write(sys.argv[2])
"""


def write_block(layer: Path, target: Path) -> None:
    rings = [shape.exterior.coords[:-1] for shape in shapely.from_wkt(layer.read_text().splitlines())]
    drawn = db.Region([db.Polygon([db.Point(int(x), int(y)) for x, y in ring]) for ring in rings])
    layout = db.Layout()
    shapes = layout.create_cell("BLOCK").shapes(layout.layer(1, 0))
    for copy in range(math.ceil(VERTICES / sum(map(len, rings)))):
        shapes.insert(drawn.moved(0, copy * (drawn.bbox().height() + 1000)))
    layout.write(str(target))


def processor_seconds(*arguments: str | Path) -> float:
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
    return float(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)


def count_figures(path: Path) -> int:
    layout = db.Layout(False)
    layout.read(str(path))
    return layout.top_cell().shapes(layout.layer(1, 0)).size()


def compare(layer: Path, folder: Path) -> float:
    source, our_file, their_file = (folder / name for name in ("block.gds", "ours.gds", "theirs.gds"))
    write_block(layer, source)
    commands: list[list[str | Path]] = [
        ["-m", "polycleave.klayout", source, our_file, "--layer", "1/0"],
        ["-c", KLAYOUT, source, their_file],
    ]
    # They take turns, so that a busy machine slows them alike.
    rounds = [[processor_seconds(*command) for command in commands] for _ in range(ROUNDS)]
    ours, theirs = map(min, zip(*rounds, strict=True))
    print(f"{layer.stem:10} {ours:6.2f} {theirs:9.2f} {count_figures(our_file):12} {count_figures(their_file):9}")
    return float(ours / theirs)


def main() -> bool:
    print("layer      ours s KLayout s  our figures KLayout's")
    with tempfile.TemporaryDirectory() as folder:
        return max(compare(Path(layer), Path(folder)) for layer in sys.argv[1:]) > 1


if __name__ == "__main__":
    sys.exit(main())
