// The greatest of 1, 2 or 5 times a power of ten that is no more than a limit.
function roundBelow(limit) {
  const decade = 10 ** Math.floor(Math.log10(limit));
  return decade * ([5, 2].find(factor => factor * decade <= limit) ?? 1);
}

const figure = (value, digits) => `${Number(value.toPrecision(digits))}`;

// A spectrum as SVG, in the style of the page's other charts. NaN breaks the curve.
function spectrumChart(xs, values, xLabel, width) {
  const HEIGHT = 250, LEFT = 52, TOP = 8, BOTTOM = 210, PIXELS_PER_TICK = 85, FEWEST_BANDS_WITHOUT_DOTS = 20;
  const right = width - 16;

  function axis(numbers, from, to) {
    const [least, most] = [Math.min(...numbers), Math.max(...numbers)];
    const span = 1.03 * (most - least) || 1;
    const step = roundBelow(span * PIXELS_PER_TICK * 1.3 / Math.abs(to - from));
    const ticks = [];
    for (let count = Math.ceil(least / step); count * step <= least + span; count++) ticks.push(count * step);
    return { ticks, at: value => (from + (to - from) * (value - least) / span).toFixed(1) };
  }

  const across = axis(xs, LEFT, right);
  const up = axis([0, ...values.filter(Number.isFinite)], BOTTOM, TOP);
  const points = values.map((value, band) => isNaN(value) ? null : `${across.at(xs[band])} ${up.at(value)}`);
  const line = points.map((point, band) => !point ? "" : points[band - 1] ? `L${point}` : `M${point}h0`);
  const dots = points.map(point => point && points.length < FEWEST_BANDS_WITHOUT_DOTS ? `M${point}h0` : "");
  const columns = across.ticks.map(tick => `<path class="grid" d="M${across.at(tick)} ${TOP}V${BOTTOM}"/>
    <text x="${across.at(tick)}" y="${BOTTOM + 17}">${figure(tick, 6)}</text>`);
  const rows = up.ticks.map(tick => `<path class="grid" d="M${LEFT} ${up.at(tick)}H${right}"/>
    <text class="end" x="${LEFT - 6}" y="${up.at(tick)}" dy="4">${figure(tick, 6)}</text>`);
  return `<svg class="chart" width="${width}" height="${HEIGHT}" role="img">${columns.join("")}${rows.join("")}
    <path class="frame" d="M${LEFT} ${TOP}H${right}V${BOTTOM}H${LEFT}Z"/>
    <text x="${(LEFT + right) / 2}" y="${HEIGHT - 5}">${xLabel}</text>
    <g class="curve" stroke="#0072B2"><path d="${line.join("")}"/><path stroke-width="6" d="${dots.join("")}"/></g></svg>`;
}
