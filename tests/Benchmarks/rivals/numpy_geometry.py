"""Places and angles on SciPy, ERFA and PROJ, in metres, Unix seconds and degrees. UT1 is UTC, and the pole stands still."""
import warnings

import erfa
import numpy as np
from pyproj import Transformer
from scipy.interpolate import CubicHermiteSpline
from scipy.spatial.transform import Rotation, Slerp

warnings.simplefilter("ignore", erfa.ErfaWarning)

EARTH_AXES = np.array([6378137.0, 6378137.0, 6356752.314245179])
FIELD_OF_VIEW = 8.135
SENSOR_ROWS = 1216
TO_GEODETIC = Transformer.from_crs(4978, 4979, always_xy=True)


def navigation(times, adcs, sensor_rows):
    """The place and the four angles of each pixel."""
    position, attitude = poses(times, adcs)
    teme_to_earth = Rotation.from_euler("z", -erfa.gmst82(*julian(times)))
    satellite = teme_to_earth.apply(position)[:, None]
    rays = slit_rays(sensor_rows) @ (teme_to_earth * attitude).as_matrix().transpose(0, 2, 1)
    ground = intersect(satellite, rays)
    longitude, latitude, _ = TO_GEODETIC.transform(ground[..., 0], ground[..., 1], ground[..., 2])
    axes = local_axes(np.radians(latitude), np.radians(longitude))
    layers = dict(latitude=latitude, longitude=longitude)
    for name, seen in [("sensor", satellite), ("solar", sun(times)[:, None])]:
        layers[f"{name}_zenith"], layers[f"{name}_azimuth"] = zenith_azimuth(axes, seen - ground)
    return layers


def poses(times, adcs):
    """The position in TEME, and the rotation from the body to TEME."""
    known, rows = np.unique(adcs["timestamps"], return_index=True)

    def columns(name, axes):
        return np.stack([adcs[f"{name}_{axis}"][rows] for axis in axes], -1)

    orbit = CubicHermiteSpline(known, columns("position", "xyz"), columns("velocity", "xyz"))
    attitude = Slerp(known, Rotation.from_quat(columns("quaternion", "xyzs")))
    return orbit(times), attitude(times)


def julian(times):
    days, seconds = np.divmod(times, 86400.0)
    return days + 2440587.5, seconds / 86400.0


def unit(vectors):
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def slit_rays(sensor_rows):
    tangent = 2 * np.tan(np.radians(FIELD_OF_VIEW / 2)) * (sensor_rows / (SENSOR_ROWS - 1) - 0.5)
    return unit(np.stack([np.zeros_like(tangent), -tangent, np.ones_like(tangent)], axis=-1))


def intersect(origin, direction):
    start, step = origin / EARTH_AXES, direction / EARTH_AXES
    a, b, c = (step * step).sum(-1), (start * step).sum(-1), (start * start).sum(-1) - 1
    return origin + direction * ((-b - np.sqrt(b * b - a * c)) / a)[..., None]


def local_axes(latitude_rad, longitude_rad):
    cosine = np.cos(latitude_rad)
    up = np.stack([cosine * np.cos(longitude_rad), cosine * np.sin(longitude_rad), np.sin(latitude_rad)], axis=-1)
    east = np.stack([-np.sin(longitude_rad), np.cos(longitude_rad), np.zeros_like(longitude_rad)], axis=-1)
    return east, np.cross(up, east), up


def zenith_azimuth(axes, direction):
    east, north, up = ((axis * direction).sum(-1) for axis in axes)
    return np.degrees(np.arctan2(np.hypot(east, north), up)), np.degrees(np.arctan2(east, north)) % 360


def sun(times):
    """Its apparent position, fixed to the Earth."""
    utc = julian(times)
    terrestrial = erfa.taitt(*erfa.utctai(*utc))
    heliocentric, barycentric = erfa.epv00(*terrestrial)
    distance_au = np.linalg.norm(heliocentric["p"], axis=-1)
    speed = barycentric["v"] / erfa.DC
    apparent = erfa.ab(-unit(heliocentric["p"]), speed, distance_au, np.sqrt(1 - (speed**2).sum(-1)))
    return np.einsum("nij,nj->ni", erfa.c2t00b(*terrestrial, *utc, 0.0, 0.0), apparent) * distance_au[:, None] * erfa.DAU
