// The plots of an operation: its cusp heights, its rate of removal, and its angles.
"use strict";

/** @param {Element} within @param {string} tag @param {object} attributes @param {string} text @returns {SVGElement} */
function shape(within, tag, attributes, text = "") {
  const element = within.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return element;
}

/** @param {Element} parent @param {{histogram: number[], scallop: number, tolerance: number}} operation */
function addHistogram(parent, { histogram, scallop, tolerance }) {
  const svg = shape(parent, "svg", { viewBox: "0 0 560 230", role: "img", "aria-label": "Histogram of cusp height" });
  const bins = histogram.length - 1, limit = 2 * scallop + tolerance;
  const total = histogram.reduce((sum, area) => sum + area), tallest = Math.max(...histogram);
  const x = (left) => 50 + (470 * left) / limit;
  histogram.forEach((area, bin) => {
    // The least area still shows, since the few high cusps are the ones that matter.
    const from = (bin * limit) / bins, height = area > 0 ? Math.max(1.5, (160 * area) / tallest) : 0;
    const fill = from + limit / bins / 2 > scallop + tolerance ? "#d7301f" : "#2a788e";
    const bar = shape(svg, "rect", { x: x(from), y: 190 - height, width: 470 / bins - 1, height, fill });
    const range = bin < bins ? `${short(from)} to ${short(from + limit / bins)}` : `over ${short(limit)}`;
    shape(bar, "title", {}, `${range} mm: ${((100 * area) / total).toFixed(3)}%`);
  });
  shape(svg, "path", { d: "M50 25V190H540", fill: "none", stroke: "#5b6675" });
  shape(svg, "text", { x: 45, y: 34, "text-anchor": "end" }, `${((100 * tallest) / total).toFixed(0)}%`);
  const marks = [[0, "", "middle"], [scallop, "scallop", "end"], [scallop + tolerance, "+ tolerance", "start"], [limit, "limit", "end"]];
  for (const [left, label, anchor] of marks) {
    if (label) shape(svg, "path", { d: `M${x(left)} 22V190`, stroke: "#1c2430", "stroke-dasharray": "3 3" });
    shape(svg, "text", { x: x(left), y: 16, "text-anchor": anchor }, label);
    shape(svg, "text", { x: x(left), y: 205, "text-anchor": anchor }, short(left));
  }
  shape(svg, "text", { x: 295, y: 224, "text-anchor": "middle" }, "Share of the reachable surface, by cusp height left on it (mm)");
}

/** Panels side by side on one scale. Each band runs from the least to the most within a short stretch.
 * @param {Element} parent @param {{label: string, fill: string, bands: number[][]}[]} panels
 * @param {string} end the label of the right-hand end @param {string} caption @param {string} name */
function addBands(parent, panels, end, caption, name) {
  const svg = shape(parent, "svg", { viewBox: "0 0 560 230", role: "img", "aria-label": name });
  const values = panels.flatMap(({ bands }) => bands.flat()), least = Math.min(0, ...values);
  const range = Math.max(0, ...values) - least || 1, width = 500 / panels.length - 15;
  panels.forEach(({ label, fill, bands }, index) => {
    const left = 60 + (width + 15) * index;
    const corners = (side) => bands.flatMap((band, i) => [i, i + 1].map((at) => `${left + (width * at) / bands.length},${190 - (160 * (band[side] - least)) / range}`));
    shape(svg, "polygon", { points: [...corners(1), ...corners(0).reverse()].join(" "), fill, stroke: fill, "stroke-width": 0.7, "fill-opacity": 0.5 });
    shape(svg, "path", { d: `M${left} 25V190h${width}`, fill: "none", stroke: "#5b6675" });
    shape(svg, "text", { x: left + width / 2, y: 16, "text-anchor": "middle" }, label);
    shape(svg, "text", { x: left, y: 205 }, "0");
    shape(svg, "text", { x: left + width, y: 205, "text-anchor": "end" }, end);
  });
  for (const share of [0, 0.5, 1]) shape(svg, "text", { x: 55, y: 194 - 160 * share, "text-anchor": "end" }, short(Number((least + share * range).toPrecision(3))));
  shape(svg, "text", { x: 295, y: 224, "text-anchor": "middle" }, caption);
}

/** @param {Element} parent @param {{length: number, before: number[][], after: number[][]}} rates */
function addRates(parent, { length, before, after }) {
  addBands(parent, [{ label: "At one feed", fill: "#d7301f", bands: before }, { label: "Steadied", fill: "#2a788e", bands: after }],
    `${length.toFixed(0)} mm`, "Rate of removal (cm³/min) along the cuts", "Rate of removal, before and after steadying");
}

/** @param {Element} parent @param {{before: number[][], after: number[][]}} angles */
function addPressureAngles(parent, { before, after }) {
  addBands(parent, [{ label: "About the model's axis", fill: "#d7301f", bands: before }, { label: "About the best axis", fill: "#2a788e", bands: after }],
    "360°", "Pressure angle (degrees) round the part, over all its sections", "Pressure angle, before and after the shift");
}

/** One plot for each rotary axis, if the operation turns any.
 * @param {Element} parent @param {object} path @param {number} operation */
function addTurns(parent, path, operation) {
  const turns = unpack(path.turns, Float32Array), first = path.tools.find((tool) => tool.operation === operation)?.from;
  const count = (path.tools.find((tool) => tool.operation > operation)?.from ?? turns.length / 2) - first;
  if (!(count > 0) || turns.subarray(2 * first, 2 * (first + count)).every((angle) => angle === 0)) return;
  [...path.rotaries].forEach((name, axis) => {
    const bands = Array.from({ length: Math.min(count, 480) }, () => [Infinity, -Infinity]);
    for (let i = 0; i < count; ++i) {
      const band = bands[Math.floor((i * bands.length) / count)], angle = turns[2 * (first + i) + axis];
      band.splice(0, 2, Math.min(band[0], angle), Math.max(band[1], angle));
    }
    addBands(add(parent, "div"), [{ label: "", fill: "#2a788e", bands }], `${count} moves`, `${name} (degrees) along the program`, `Angle of ${name}`);
  });
}
