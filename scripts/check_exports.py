#!/usr/bin/env python3
"""Reads veloop's GPX and FIT files with readers that we did not write, and compares them with its GeoJSON.

Usage: check_exports.py BINARY [FLAG...]

The flags go to `veloop plan`, and replace the default: a loop on the demo map. Needs gpxpy and fitdecode.
"""

import io
import json
import subprocess
import sys
from collections import defaultdict
from typing import Any

import fitdecode
import gpxpy
import gpxpy.geo

DEFAULT_FLAGS = ["--start", "47.1410,9.5209", "--distance-km", "12"]
# Readers take the Earth to be of slightly different sizes.
LENGTH_TOLERANCE = 0.005
DEGREES_PER_SEMICIRCLE = 180 / 2**31
BASIC_COURSE_POINTS = {"left", "right", "straight", "generic"}

Json = dict[str, Any]


def expect(holds: bool, fault: str) -> None:
    if not holds:
        sys.exit(f"check_exports: {fault}")


def expect_length(what: str, length_m: float, tour: Json) -> None:
    planned_m = tour["properties"]["distance_m"]
    expect(abs(length_m / planned_m - 1) <= LENGTH_TOLERANCE, f"{what} is {length_m:.0f} m, not {planned_m:.0f} m")


def expect_line(what: str, points: list[tuple[float, float, float | None]], tour: Json) -> None:
    """`points` are (lon, lat, height)."""
    line = tour["geometry"]["coordinates"]
    expect(len(points) == len(line), f"{what} has {len(points)} points, not {len(line)}")
    for (lon, lat, height), position in zip(points, line):
        expect(abs(lon - position[0]) + abs(lat - position[1]) < 1e-6, f"{what} misses {position}")
        has_its_height = len(position) == 2 if height is None else abs(height - position[2]) < 0.25
        expect(has_its_height, f"{what} has the height {height} for {position}")
    hops = (gpxpy.geo.haversine_distance(a[1], a[0], b[1], b[0]) for a, b in zip(points, points[1:]))
    expect_length(what, sum(hops), tour)


def check_gpx(file: bytes, tour: Json) -> None:
    gpx = gpxpy.parse(file.decode())
    expect(gpx.version == "1.1" and bool(gpx.creator), "the GPX lacks its version or creator")
    expect([len(track.segments) for track in gpx.tracks] == [1], "the GPX is not one track of one segment")
    expect(not gpx.routes and not gpx.extensions, "the GPX has a route or extensions")
    points = gpx.tracks[0].segments[0].points
    expect_line("the GPX track", [(point.longitude, point.latitude, point.elevation) for point in points], tour)
    expect_length("the GPX, as gpxpy measures it,", gpx.length_2d(), tour)


def read_fit(file: bytes) -> dict[str, list[Json]]:
    """The fields of each message, by the name of the message."""
    messages: dict[str, list[Json]] = defaultdict(list)
    strict = {"check_crc": fitdecode.CrcCheck.RAISE, "error_handling": fitdecode.ErrorHandling.RAISE}
    with fitdecode.FitReader(io.BytesIO(file), **strict) as reader:
        for frame in reader:
            if isinstance(frame, fitdecode.FitDataMessage):
                messages[frame.name].append({field.name: field.value for field in frame.fields})
    return messages


def check_fit(file: bytes, tour: Json) -> None:
    messages = read_fit(file)
    expect([head["type"] for head in messages["file_id"]] == ["course"], "the FIT file is not a course")
    records, turns = messages["record"], messages["course_point"]
    scale = DEGREES_PER_SEMICIRCLE
    points = [(it["position_long"] * scale, it["position_lat"] * scale, it.get("altitude")) for it in records]
    expect_line("the FIT track", points, tour)
    expect_length("the FIT lap", messages["lap"][0]["total_distance"], tour)
    expect_length("the last FIT record", records[-1]["distance"], tour)
    cue_count = len(tour["properties"]["instructions"]) - 2
    expect(len(turns) == cue_count > 0, f"the FIT file has {len(turns)} turn points for {cue_count} cues")
    kinds = {turn["type"] for turn in turns}
    expect(kinds <= BASIC_COURSE_POINTS, f"older units do not know the turn points {kinds - BASIC_COURSE_POINTS}")


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    command = [sys.argv[1], "plan", *(sys.argv[2:] or DEFAULT_FLAGS), "--format"]
    geojson, gpx, fit = (subprocess.check_output([*command, kind]) for kind in ("geojson", "gpx", "fit"))
    tour = json.loads(geojson)["features"][0]
    check_gpx(gpx, tour)
    check_fit(fit, tour)
    print(f"gpxpy and fitdecode both read a tour of {tour['properties']['distance_m']:.0f} m")


if __name__ == "__main__":
    main()
