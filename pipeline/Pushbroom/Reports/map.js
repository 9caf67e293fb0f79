// Draws the table's footprints on a plain map of longitude and latitude, true to scale at its middle.
(() => {
  const map = document.getElementById("map");
  if (!map) return;
  const table = document.getElementById("captures");
  const LEAST_FITTED_HEIGHT_DEG = 2.5;
  const GRID_STEPS_DEG = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30];
  const wrap = degrees => degrees - 360 * Math.round(degrees / 360);
  const clamp = (value, least, most) => Math.min(most, Math.max(least, value));

  function add(parent, name, attributes = {}, text = "") {
    const element = parent.appendChild(document.createElementNS(map.namespaceURI, name));
    Object.entries(attributes).forEach(([key, value]) => element.setAttribute(key, value));
    element.textContent = text;
    return element;
  }

  const world = add(map, "g");
  const grid = add(map, "g", { class: "graticule" });
  const layer = add(map, "g");
  for (const href of ["#world", "#regions"]) {
    [-360, 0, 360].forEach(x => add(world, "use", { href, x }));
  }
  const captures = [...table.tBodies[0].rows].filter(row => row.dataset.outline).map(row => {
    const ring = row.dataset.outline.split(" ").map(point => point.split(",").map(Number));
    const link = add(layer, "a", { href: row.querySelector("a").getAttribute("href"), class: "footprint" });
    add(link, "title", {}, row.cells[1].dataset.key);
    return { row, ring, link, outline: add(link, "path"), dot: add(link, "circle", { r: 4 }) };
  });

  // The middle of the map, and pixels per degree of latitude.
  const view = { lon: 0, lat: 0, scale: 1 };
  const squeeze = () => Math.cos(clamp(view.lat, -80, 80) * Math.PI / 180);
  const toX = eastOfMiddle => map.clientWidth / 2 + eastOfMiddle * view.scale * squeeze();
  const toY = lat => map.clientHeight / 2 - (lat - view.lat) * view.scale;

  // The map is cut in the widest gap between footprints, so that those at the antimeridian stay together.
  function fit() {
    const points = captures.filter(({ row }) => !row.hidden).flatMap(({ ring }) => ring);
    if (points.length > 0) {
      const lons = points.map(([lon]) => lon).sort((a, b) => a - b);
      const lats = points.map(([, lat]) => lat).sort((a, b) => a - b);
      const gaps = lons.map((lon, i) => ({ lon, width: (lons[i + 1] ?? lons[0] + 360) - lon }));
      const gap = gaps.reduce((widest, next) => next.width > widest.width ? next : widest);
      view.lon = gap.width < 60 ? 0 : gap.lon + gap.width / 2 + 180;
      view.lat = (lats[0] + lats.at(-1)) / 2;
      const heightDeg = Math.max(LEAST_FITTED_HEIGHT_DEG, 1.2 * (lats.at(-1) - lats[0]));
      const widthDeg = gap.width < 60 ? 360 : 1.2 * (360 - gap.width);
      view.scale = Math.min(map.clientHeight / heightDeg, map.clientWidth / (widthDeg * squeeze()));
    }
    draw();
  }

  function drawGraticule() {
    const stepFor = pixelsPerDegree => GRID_STEPS_DEG.find(step => step * pixelsPerDegree > 70) ?? 60;
    const label = (degrees, sides) => `${+Math.abs(degrees).toFixed(2)}°${Math.abs(degrees) % 180 ? sides[+(degrees < 0)] : ""}`;
    const multiples = (step, from, to) => Array.from(
      { length: Math.floor(to / step) - Math.ceil(from / step) + 1 }, (_, i) => (Math.ceil(from / step) + i) * step);
    const halfWidth = map.clientWidth / 2 / (view.scale * squeeze());
    const halfHeight = map.clientHeight / 2 / view.scale;
    grid.replaceChildren();
    for (const lon of multiples(stepFor(view.scale * squeeze()), view.lon - halfWidth, view.lon + halfWidth)) {
      add(grid, "path", { d: `M${toX(lon - view.lon)} 0V${map.clientHeight}` });
      add(grid, "text", { x: toX(lon - view.lon) + 4, y: map.clientHeight - 5 }, label(wrap(lon), "EW"));
    }
    for (const lat of multiples(stepFor(view.scale), Math.max(-90, view.lat - halfHeight), Math.min(90, view.lat + halfHeight))) {
      add(grid, "path", { d: `M0 ${toY(lat)}H${map.clientWidth}` });
      add(grid, "text", { x: 4, y: toY(lat) - 4 }, label(lat, "NS"));
    }
  }

  function drawFootprint({ row, ring, link, outline, dot }) {
    const first = ring[0][0];
    const points = ring.map(([lon, lat]) => [toX(wrap(first - view.lon) + wrap(lon - first)), toY(lat)]);
    const [x, y] = [0, 1].map(axis => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
    const isTiny = points.every(point => Math.hypot(point[0] - x, point[1] - y) < 6);
    link.style.display = row.hidden ? "none" : "";
    outline.setAttribute("d", isTiny ? "" : `M${points.join("L")}Z`);
    Object.entries({ cx: x, cy: y, r: isTiny ? 4 : 0 }).forEach(([key, value]) => dot.setAttribute(key, value));
  }

  function draw() {
    if (!map.clientHeight) return;
    Object.assign(view, { lon: wrap(view.lon), lat: clamp(view.lat, -90, 90), scale: clamp(view.scale, 1.5, 20000) });
    world.setAttribute("transform", `translate(${toX(-view.lon)} ${toY(0)}) scale(${view.scale * squeeze()} ${-view.scale})`);
    drawGraticule();
    captures.forEach(drawFootprint);
  }

  function zoom(factor) {
    view.scale *= factor;
    draw();
  }

  map.addEventListener("pointermove", event => {
    if (event.buttons !== 1) return;
    view.lon -= event.movementX / (view.scale * squeeze());
    view.lat += event.movementY / view.scale;
    draw();
  });
  document.getElementById("zoom-in").addEventListener("click", () => zoom(2));
  document.getElementById("zoom-out").addEventListener("click", () => zoom(0.5));
  document.getElementById("zoom-fit").addEventListener("click", fit);
  table.addEventListener("filtered", fit);
  addEventListener("resize", draw);
  fit();
})();
