#!/usr/bin/env python3
"""Scatters the outlines of a CSV table (floe, x, y; any unit) over a rectangle, and prints them as GeoJSON in metres."""

import argparse
import csv
import json
import random
from collections import defaultdict


def unit_outlines(path):
    """Each outline, moved and scaled to fit a circle of radius 1 about the origin."""
    points = defaultdict(list)
    with open(path, newline="", encoding="utf-8-sig") as table:
        for row in csv.DictReader(table):
            points[row["floe"]].append(complex(float(row["x"]), float(row["y"])))
    for outline in points.values():
        middle = sum(outline) / len(outline)
        radius = max(abs(point - middle) for point in outline)
        yield [(point - middle) / radius for point in outline]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table")
    parser.add_argument("--width", type=float, default=6000, help="m")
    parser.add_argument("--height", type=float, default=8000, help="m")
    parser.add_argument("--count", type=int, default=300, help="floes to try to place")
    parser.add_argument("--largest", type=float, default=900, help="radius of the largest floe, m")
    options = parser.parse_args()
    dice = random.Random(1)
    outlines = list(unit_outlines(options.table))
    circles, features = [], []
    for rank in range(options.count):
        # The number of floes larger than r falls as r^-2.5.
        radius = options.largest * (rank + 1) ** -0.4
        for _ in range(2000):
            centre = complex(dice.uniform(radius, options.width - radius), dice.uniform(radius, options.height - radius))
            if all(abs(centre - other) > radius + size for other, size in circles):
                circles.append((centre, radius))
                turn = radius * 1j ** dice.uniform(0, 4)
                ring = [centre + point * turn for point in outlines[rank % len(outlines)]]
                geometry = {"type": "Polygon", "coordinates": [[[point.real, point.imag] for point in ring + ring[:1]]]}
                features.append(json.dumps({"type": "Feature", "properties": {}, "geometry": geometry}))
                break
    print('{"type": "FeatureCollection", "features": [\n' + ",\n".join(features) + "\n]}")


if __name__ == "__main__":
    main()
