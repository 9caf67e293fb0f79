#!/usr/bin/python3
"""Writes flown.csv: simulated telemetry of the example satellite flying two angles of 63.8,8.7.

Usage: pushbroom plan multi-angle --tle example.tle --near 2024-06-14T10:30:00Z --target=63.8,8.7 --lines 300 --fps 12
       --json | make_flown.py > flown.csv

Each turn's error falls as (1 + t/TAU) exp(-t/TAU), as under a critically damped controller, and a wobble lies on top.
"""
import json
import sys
from datetime import datetime
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation
from sgp4.api import Satrec

TAU_S = 6.0
WOBBLE_RAD = 6e-4
LEAD_S = 60  # from the first command to the first scan
DELAY_S = 1  # from the end of the first scan to the start of the turn

satellite = Satrec.twoline2rv(*Path(__file__).with_name("example.tle").read_text().splitlines()[1:])
scans = json.load(sys.stdin)["scans"]
start, turn, end = (datetime.fromisoformat(time).timestamp() for time in (scans[0]["start"], scans[0]["end"], scans[1]["end"]))
first, second = (Rotation.from_quat(np.roll(scan["quaternion"], -1)) for scan in scans)


def state(t):
    _, position, velocity = satellite.sgp4_array(t // 86400 + 2440587.5, t % 86400 / 86400)
    return position * 1e3, velocity * 1e3


def response(change, since_s):
    x = np.maximum(since_s, 0)[:, None] / TAU_S
    return Rotation.from_rotvec(change.as_rotvec() * (1 - (1 + x) * np.exp(-x)))


def body_to_teme(t):
    position, velocity = state(t)
    z = -position / np.linalg.norm(position, axis=1, keepdims=True)
    y = np.cross(z, velocity)
    y /= np.linalg.norm(y, axis=1, keepdims=True)
    wobble = Rotation.from_rotvec(WOBBLE_RAD * np.sin(2 * np.pi * (t - start)[:, None] / [13, 17, 23]))
    turns = response(first, t - start + LEAD_S) * response(first.inv() * second, t - turn - DELAY_S)
    return Rotation.from_matrix(np.stack([np.cross(y, z), y, z], axis=-1)) * turns * wobble


times = np.arange(np.floor(start) - LEAD_S - 10, end + 10)
rates = (body_to_teme(times - 0.05).inv() * body_to_teme(times + 0.05)).as_rotvec() / 0.1
table = np.c_[times, state(times)[0], np.roll(body_to_teme(times).as_quat(), 1, axis=1), rates]
header = "timestamp,eci x [m],eci y [m],eci z [m],quat_0,quat_1,quat_2,quat_3,rate x [rad/s],rate y [rad/s],rate z [rad/s]"
np.savetxt(sys.stdout, table, ["%.0f"] + ["%.1f"] * 3 + ["%.7f"] * 7, ",", header=header, comments="")
