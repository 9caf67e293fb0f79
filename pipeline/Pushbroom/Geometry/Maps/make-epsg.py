"""Writes epsg.txt beside itself, from the EPSG dataset in PROJ's database. Needs GDAL's Python bindings.

Each row begins with its kind and an EPSG code:
G  a geographic system: name, datum code, the datum's names, radius m, 1/f, prime meridian deg, unit deg, shifts to WGS 84.
   A shift is: south north west east (deg), accuracy m, then Helmert's seven in the position-vector convention.
P  a projected system: name, geographic code, unit m, method, parameters in degrees and metres.
U  a unit of length: metres.    E  an ellipsoid: radius m, 1/f.
"""
import math
import os
import re
import sqlite3
from pathlib import Path

from osgeo import gdal, osr

TRANSLATION, POSITION_VECTOR, COORDINATE_FRAME, PIVOTED_FRAME, PIVOTED_VECTOR = 9603, 9606, 9607, 9636, 1061
WGS84, LIKE_WGS84 = 4326, (4258, 4269, 4283, 4674, 4167, 4619, 4171)
SPHERICAL_METHODS = 1027, 9821, 9834
UNKNOWN_ACCURACY_M = 999

gdal.PushErrorHandler("CPLQuietErrorHandler")
database = sqlite3.connect(next(path for folder in osr.GetPROJSearchPaths() if os.path.exists(path := f"{folder}/proj.db")))
database.row_factory = sqlite3.Row


def rows(query, *values):
    return database.execute(query, values).fetchall()


def factor(unit):
    return rows("select conv_factor from unit_of_measure where auth_name='EPSG' and code=?", unit)[0][0] if unit else 0


def text(number):
    return f"{number + 0:.13g}"


def system(code):
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(int(code))
    return crs


def helmert(row):
    move = [row[axis] * factor(row["translation_uom_code"]) for axis in ("tx", "ty", "tz")]
    sign = -1 if int(row["method_code"]) in (COORDINATE_FRAME, PIVOTED_FRAME) else 1
    x, y, z = (sign * (row[axis] or 0) * factor(row["rotation_uom_code"]) for axis in ("rx", "ry", "rz"))
    scale = (row["scale_difference"] or 0) * factor(row["scale_difference_uom_code"])
    px, py, pz = (row[axis] or 0 for axis in ("px", "py", "pz"))
    about_pivot = [scale * px - z * py + y * pz, z * px + scale * py - x * pz, -y * px + x * py + scale * pz]
    return [a - b for a, b in zip(move, about_pivot)] + [math.degrees(angle) * 3600 for angle in (x, y, z)] + [scale * 1e6]


def shifts(code):
    """Those that EPSG has not replaced. A system on another prime meridian has the shifts of its twin on Greenwich."""
    twins = rows("select target_crs_code from other_transformation where auth_name='EPSG' and method_code=9601 "
                 "and not deprecated and source_crs_code=?", code)
    for targets in ([WGS84], LIKE_WGS84):
        found = [row for row in rows(
            "select * from helmert_transformation h join usage u on object_table_name='helmert_transformation' "
            "and object_auth_name=h.auth_name and object_code=h.code "
            "join extent e on e.auth_name=extent_auth_name and e.code=extent_code "
            "where h.auth_name='EPSG' and not h.deprecated and source_crs_code=? and not exists (select 1 from supersession "
            "where superseded_table_name='helmert_transformation' and replacement_table_name='helmert_transformation' "
            "and superseded_code=h.code and same_source_target_crs) order by h.name desc", twins[0][0] if twins else code)
            if int(row["target_crs_code"]) in targets
            and int(row["method_code"]) in (TRANSLATION, POSITION_VECTOR, COORDINATE_FRAME, PIVOTED_FRAME, PIVOTED_VECTOR)]
        if found:
            return [[row["south_lat"], row["north_lat"], row["west_lon"], row["east_lon"],
                     UNKNOWN_ACCURACY_M if row["accuracy"] is None else row["accuracy"], *helmert(row)] for row in found]
    return []


def geographic():
    for code, name, datum in rows("select code, name, datum_code from geodetic_crs where auth_name='EPSG' "
                                  "and type='geographic 2D' order by deprecated, code"):
        crs = system(code)
        aliases = rows("select alt_name from alias_name where table_name='geodetic_datum' and code=? and source='ESRI'", datum)
        official = rows("select name from geodetic_datum where auth_name='EPSG' and code=?", datum)[0][0]
        names = dict.fromkeys([crs.GetAttrValue("DATUM"), official, *(alias for (alias,) in aliases)])
        angles = float(crs.GetAttrValue("PRIMEM", 1)), math.degrees(crs.GetAngularUnits())
        numbers = map(text, (crs.GetSemiMajor(), crs.GetInvFlattening(), *angles))
        yield "G", code, name, datum, "|".join(names), *numbers, "|".join(" ".join(map(text, one)) for one in shifts(code))


def projected():
    for code, name, base, method_code in rows(
            "select p.code, p.name, geodetic_crs_code, method_code from projected_crs p join conversion c "
            "on c.auth_name=conversion_auth_name and c.code=conversion_code where p.auth_name='EPSG' "
            "order by p.deprecated, p.code"):
        crs = system(code)
        wkt, method = crs.ExportToWkt(), crs.GetAttrValue("PROJECTION")
        if not wkt.startswith("PROJCS"):
            continue
        if "+proj=merc +a=6378137 +b=6378137" in wkt:
            method = "Popular_Visualisation_Pseudo_Mercator"
        if int(method_code) in SPHERICAL_METHODS and crs.GetInvFlattening():
            method += "_on_the_authalic_sphere"
        axes = {crs.GetAxisOrientation("PROJCS", axis) for axis in (0, 1)}
        if osr.OAO_West in axes and "South_Orientated" not in method:
            method += "_with_westward_axis"
        parameters = (f"{key}={text(crs.GetNormProjParm(key))}" for key in re.findall(r'PARAMETER\["([^"]+)', wkt))
        yield "P", code, name, base, text(crs.GetLinearUnits()), method, ",".join(parameters)


def parts():
    for code, metres in rows("select code, conv_factor from unit_of_measure where auth_name='EPSG' and type='length'"):
        yield "U", code, text(metres)
    for code, radius, unit, inverse, polar in rows(
            "select code, semi_major_axis, uom_code, inv_flattening, semi_minor_axis from ellipsoid where auth_name='EPSG'"):
        yield "E", code, text(radius * factor(unit)), text(inverse or (radius / (radius - polar) if polar != radius else 0))


version = rows("select value from metadata where key='EPSG.VERSION'")[0][0]
credit = (f"# Derived from the EPSG Geodetic Parameter Dataset {version}, which IOGP owns, under its terms of use "
          "(https://epsg.org/terms-of-use.html). It is a subset in other units, comes without warranty, and is not that dataset.")
table = "".join("\t".join(map(str, row)) + "\n" for row in [(credit,), *parts(), *geographic(), *projected()])
Path(__file__).with_name("epsg.txt").write_text(table, encoding="utf-8")
