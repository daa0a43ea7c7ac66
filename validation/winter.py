#!/usr/bin/python3
"""Checks the last frame of a run of cases/winter.toml with Shapely, and exits with 1 if it fails.

Usage: validation/winter.py OUTPUT_FOLDER. Needs Debian's python3-xarray, python3-netcdf4, python3-pyproj and python3-shapely.
"""

import json
import sys
import warnings
from pathlib import Path

import numpy
import pandas
import pyproj
import xarray
from shapely.geometry import Polygon, box, shape
from shapely.ops import transform, unary_union
from shapely.strtree import STRtree

COAST = Path(__file__).resolve().parent.parent / "cases/data/arctic-land.geojson"


def outlines(frame):
    x, y = frame.outline_x.values, frame.outline_y.values
    spans = zip(frame.outline_start.values, frame.outline_count.values)
    return {floe: Polygon(zip(x[at : at + count], y[at : at + count])) for floe, (at, count) in enumerate(spans) if count}


def largest_shares(floes, others):
    """For each floe, the largest share of its area that lies in one of the others."""
    warnings.simplefilter("ignore")
    tree = STRtree(others)

    def near(floe):
        # Shapely 1 answers with geometries, and Shapely 2 with their indices.
        found = (hit if hasattr(hit, "area") else others[hit] for hit in tree.query(floe))
        return [other for other in found if other is not floe]

    return numpy.array([max([floe.intersection(other).area for other in near(floe)], default=0) / floe.area for floe in floes])


def main():
    folder = Path(sys.argv[1])
    series = pandas.read_csv(folder / "series.csv")
    frames = xarray.open_dataset(folder / "particles.nc")
    first, last = frames.isel(time=0), frames.isel(time=-1)
    before, after = outlines(first), outlines(last)

    kept = series.ice_mass + series.outflow_mass + series.melted_mass - series.inflow_mass - series.grown_mass - series.new_ice_mass
    budget = abs(kept / kept[0] - 1).max(skipna=False)

    project = pyproj.Transformer.from_crs("EPSG:4326", "EPSG:3413", always_xy=True).transform
    north = box(-180, 55, 180, 90)
    features = (shape(feature["geometry"]).buffer(0).intersection(north) for feature in json.loads(COAST.read_text())["features"])
    land = list(unary_union([transform(project, feature).buffer(0) for feature in features if feature.area > 0]).geoms)
    floes = list(after.values())
    on_land, in_floes = largest_shares(floes, land), largest_shares(floes, floes)

    print(f"{len(before):,} floes have become {len(after):,} after {series.time.iloc[-1] / 86400:g} days")
    print(f"mass budget closes to {budget:.1e}")
    print(f"ice area changed by {series.ice_area.iloc[-1] / series.ice_area[0] - 1:+.2%}; {series.leads.iloc[-1]:,} bonds broke")
    for name, shares in ("land", on_land), ("another floe", in_floes):
        print(f"share of a floe in {name}: 99% under {numpy.percentile(shares, 99):.1%}, at most {shares.max():.1%}")
    sys.exit(0 if budget < 1e-10 and on_land.max() < 0.5 and in_floes.max() < 0.5 else 1)


if __name__ == "__main__":
    main()
