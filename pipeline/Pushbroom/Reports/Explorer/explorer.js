// Puts the controls into the figure that stands before their template, and joins them to the capture.
function explore(data, template) {
  const LONGEST_SCALE_PX = 130, WIDEST_CHART_PX = 720;
  const capture = new Capture(data);
  const root = template.previousElementSibling;
  const part = selector => root.querySelector(selector);
  const add = (parent, tag, properties) => parent.appendChild(Object.assign(document.createElement(tag), properties));
  const isInside = point => point.every(value => value >= 0 && value <= 1);
  const percent = share => `${100 * share}%`;

  root.classList.add("explorer");
  root.prepend(template.content);
  const picture = part(".picture");
  picture.removeAttribute("href");
  part(".view").prepend(picture);
  part(".view").style.aspectRatio = `${data.width} / ${data.height}`;
  part(".position").after(part("figcaption"));
  const pin = add(picture, "span", { className: "pin", hidden: true });
  const box = add(picture, "span", { className: "box", hidden: true });

  function describe(point) {
    const [line, sample] = capture.inputPixelAt(point);
    const place = capture.placeAt(point);
    const degrees = (value, sides) => `${Math.abs(value).toFixed(4)}° ${sides[value < 0 ? 1 : 0]}`;
    return `line ${line}, sample ${sample}` + (place ? ` · ${degrees(place.lat, "NS")}, ${degrees(place.lon, "EW")}` : "");
  }

  function showPosition(point) {
    if (isInside(point)) part(".position").textContent = describe(point);
  }

  function showBearings(centre, shownWidthPx) {
    const bearings = capture.bearingsAt(centre);
    part(".north").style.display = part(".scale").style.display = bearings ? "" : "none";
    if (!bearings) return;
    const metresPerPx = bearings.widthM / shownWidthPx;
    const lengthM = roundBelow(LONGEST_SCALE_PX * metresPerPx);
    part(".north").style.rotate = `${bearings.northDeg}deg`;
    part(".scale").style.width = `${lengthM / metresPerPx}px`;
    part(".scale").textContent = lengthM < 1000 ? `${figure(lengthM, 3)} m` : `${lengthM / 1000} km`;
  }

  function showSpectrum(clicked) {
    if (!isInside(clicked)) return;
    const { point, values, isSaturated } = capture.spectrumNear(clicked);
    const panel = part(".spectrum");
    const units = !data.units || data.units === "1" ? "" : ` (${data.units})`;
    showPosition(clicked);
    pin.hidden = false;
    Object.assign(pin.style, { left: percent(point[0]), top: percent(point[1]) });
    panel.replaceChildren();
    add(panel, "b", { textContent: `At ${describe(point)}${isSaturated ? " · saturated" : ""}` });
    if (values.every(isNaN)) {
      add(panel, "p", { textContent: "No data." });
    } else if (values.length === 1) {
      add(panel, "p", { textContent: data.classes[values[0]] ?? figure(values[0], 5) + units });
    } else {
      const xLabel = data.wavelengths_nm ? "Wavelength (nm)" : "Band";
      const width = Math.min(WIDEST_CHART_PX, root.clientWidth);
      add(panel, "p", { textContent: `Values${units} of the nearest pixel that this page holds, rounded.` });
      add(panel, "div", { innerHTML: spectrumChart(data.wavelengths_nm ?? [...values.keys()], values, xLabel, width) });
    }
  }

  function showRegion(from, to) {
    const { ranges, corners: [one, other] } = capture.regionBetween(from, to);
    const [left, top] = one.map((value, axis) => percent(Math.min(value, other[axis])));
    const [width, height] = one.map((value, axis) => percent(Math.abs(value - other[axis])));
    Object.assign(box.style, { left, top, width, height });
    box.hidden = part(".region").hidden = false;
    part(".region input").value = `--region ${ranges.map(range => range.join(":")).join(",")}`;
    part(".region span").textContent = `${ranges.map(([first, end]) => end - first).join(" × ")} pixels of the input`;
  }

  const listener = { moved: showBearings, hovered: showPosition, clicked: showSpectrum, boxed: showRegion };
  const view = new View(part(".view"), picture, [data.width, data.height], listener);
  const actions = {
    in: () => view.zoomBy(2),
    out: () => view.zoomBy(0.5),
    fit: () => view.zoomBy(0),
    box: button => {
      view.drawsBoxes = !view.drawsBoxes;
      button.setAttribute("aria-pressed", view.drawsBoxes);
    },
    copy: () => {
      part(".region input").select();
      document.execCommand("copy"); // The newer clipboard API is withheld from pages served over plain HTTP.
    },
  };
  root.querySelectorAll("button").forEach(button => button.addEventListener("click", () => actions[button.dataset.do](button)));
  new ResizeObserver(() => view.draw()).observe(part(".view"));
  view.draw();
}

if (window.pushbroomCapture?.format_version === 1) {
  explore(window.pushbroomCapture, document.getElementById("explorer-controls"));
}
