// Answers questions about a capture, from what ExplorerData wrote.
// A point is [x, y] in fractions of the picture. A pixel is [line, sample], with whole numbers at the pixels' edges.
const clamp = (value, least, most) => Math.min(most, Math.max(least, value));
const RADIANS = Math.PI / 180;

function decode(base64) {
  const text = atob(base64);
  return new Uint8Array(text.length).map((_, index) => text.charCodeAt(index)).buffer;
}

class Capture {
  constructor(data) {
    this.data = data;
    this.kept = [data.kept_lines, data.kept_samples].map(indices => new Int32Array(decode(indices)));
    this.degrees = data.places && new Float64Array(decode(data.places.degrees));
  }

  pixelAt([x, y]) {
    const [along, across] = this.data.lines_run_right ? [x, y] : [y, x];
    return [along * this.data.size[0], (this.data.samples_are_reversed ? 1 - across : across) * this.data.size[1]];
  }

  pointOf(pixel) {
    const [along, share] = pixel.map((value, axis) => value / this.data.size[axis]);
    const across = this.data.samples_are_reversed ? 1 - share : share;
    return this.data.lines_run_right ? [along, across] : [across, along];
  }

  // The product may be cropped and binned, but options count the input's own pixels.
  inputPixelAt(point) {
    const { input_start: start, input_end: end, size } = this.data;
    return this.pixelAt(point).map((value, axis) =>
      clamp(Math.floor(start[axis] + (end[axis] - start[axis]) * value / size[axis]), start[axis], end[axis] - 1));
  }

  // The input's pixels under a box, as [first, end] of lines and of samples, and the corners of just those pixels.
  regionBetween(onePoint, otherPoint) {
    const { input_start: start, input_end: end, size } = this.data;
    const [one, other] = [onePoint, otherPoint].map(point => this.inputPixelAt(point));
    const ranges = [0, 1].map(axis => [Math.min(one[axis], other[axis]), Math.max(one[axis], other[axis]) + 1]);
    const corner = side => ranges.map((range, axis) => size[axis] * (range[side] - start[axis]) / (end[axis] - start[axis]));
    return { ranges, corners: [0, 1].map(side => this.pointOf(corner(side))) };
  }

  // Verticals are interpolated, not angles, so that the poles and the antimeridian need no care.
  placeAt(point) {
    if (!this.degrees) return null;
    const { size, steps } = this.data.places;
    const nodes = this.pixelAt(point).map((value, axis) => (value - 0.5) / steps[axis]);
    const [row, column] = nodes.map((node, axis) => clamp(Math.floor(node), 0, size[axis] - 2));
    let [x, y, z] = [0, 0, 0];
    for (const [down, right] of [[0, 0], [0, 1], [1, 0], [1, 1]]) {
      const weight = (down ? nodes[0] - row : row + 1 - nodes[0]) * (right ? nodes[1] - column : column + 1 - nodes[1]);
      const node = (row + down) * size[1] + column + right;
      const [lat, lon] = [this.degrees[2 * node] * RADIANS, this.degrees[2 * node + 1] * RADIANS];
      x += weight * Math.cos(lat) * Math.cos(lon);
      y += weight * Math.cos(lat) * Math.sin(lon);
      z += weight * Math.sin(lat);
    }
    return isNaN(x) ? null : { lat: Math.atan2(z, Math.hypot(x, y)) / RADIANS, lon: Math.atan2(y, x) / RADIANS };
  }

  // Around a point: the metres in the picture's width, and the direction of north, clockwise from up.
  bearingsAt([x, y]) {
    const STEP = 0.01;
    const right = this.metresBetween([x - STEP, y], [x + STEP, y]);
    const down = this.metresBetween([x, y - STEP], [x, y + STEP]);
    if (!right || !down) return null;

    // North is the mix of the two steps that goes neither east nor west.
    const sign = Math.sign(right.north * down.east - down.north * right.east);
    const [northX, northY] = [sign * down.east * this.data.width, -sign * right.east * this.data.height];
    const widthM = Math.hypot(right.east, right.north) / (2 * STEP);
    return sign === 0 ? null : { widthM, northDeg: Math.atan2(northX, -northY) / RADIANS };
  }

  // On WGS 84, between points that are near each other.
  metresBetween(onePoint, otherPoint) {
    const EQUATOR_RADIUS_M = 6378137, ECCENTRICITY_SQUARED = 0.00669438;
    const [one, other] = [this.placeAt(onePoint), this.placeAt(otherPoint)];
    if (!one || !other) return null;
    const lat = (one.lat + other.lat) / 2 * RADIANS;
    const flattening = 1 - ECCENTRICITY_SQUARED * Math.sin(lat) ** 2;
    const metresPerDegree = EQUATOR_RADIUS_M / Math.sqrt(flattening) * RADIANS;
    return {
      east: ((other.lon - one.lon + 540) % 360 - 180) * metresPerDegree * Math.cos(lat),
      north: (other.lat - one.lat) * metresPerDegree * (1 - ECCENTRICITY_SQUARED) / flattening,
    };
  }

  // That of the nearest pixel which was kept. ReducedCube describes its record.
  spectrumNear(point) {
    const HEADER_BYTES = 9, GREATEST_CODE = 254, SATURATED = 1;
    const [row, column] = this.pixelAt(point).map((value, axis) => {
      const distance = index => Math.abs(this.kept[axis][index] + 0.5 - value);
      return this.kept[axis].reduce((best, _, index) => distance(index) < distance(best) ? index : best, 0);
    });
    this.records ??= decode(this.data.records);
    const start = (row * this.kept[1].length + column) * (HEADER_BYTES + this.data.bands);
    const header = new DataView(this.records, start, HEADER_BYTES);
    const [least, greatest] = [header.getFloat32(0, true), header.getFloat32(4, true)];
    const codes = new Uint8Array(this.records, start + HEADER_BYTES, this.data.bands);
    return {
      point: this.pointOf([this.kept[0][row] + 0.5, this.kept[1][column] + 0.5]),
      values: Array.from(codes, code => code > GREATEST_CODE ? NaN : least + (greatest - least) * code / GREATEST_CODE),
      isSaturated: (header.getUint8(HEADER_BYTES - 1) & SATURATED) !== 0,
    };
  }
}
