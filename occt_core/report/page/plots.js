// The plots of an operation: its cusp heights, and its rate of removal.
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

/** Each band runs from the least to the most within a short stretch of the path.
 * @param {Element} parent @param {{length: number, before: number[][], after: number[][]}} rates */
function addRates(parent, { length, before, after }) {
  const svg = shape(parent, "svg", { viewBox: "0 0 560 230", role: "img", "aria-label": "Rate of removal, before and after steadying" });
  const peak = Math.max(...[...before, ...after].map(([, high]) => high)) || 1;
  for (const [bands, label, fill, left] of [[before, "At one feed", "#d7301f", 50], [after, "Steadied", "#2a788e", 305]]) {
    const corners = (side) => bands.flatMap((band, i) => [i, i + 1].map((at) => `${left + (240 * at) / bands.length},${190 - (160 * band[side]) / peak}`));
    shape(svg, "polygon", { points: [...corners(1), ...corners(0).reverse()].join(" "), fill, stroke: fill, "stroke-width": 0.7, "fill-opacity": 0.5 });
    shape(svg, "path", { d: `M${left} 25V190h240`, fill: "none", stroke: "#5b6675" });
    shape(svg, "text", { x: left + 120, y: 16, "text-anchor": "middle" }, label);
    shape(svg, "text", { x: left, y: 205 }, "0");
    shape(svg, "text", { x: left + 240, y: 205, "text-anchor": "end" }, `${length.toFixed(0)} mm`);
  }
  for (const share of [0, 0.5, 1]) shape(svg, "text", { x: 45, y: 194 - 160 * share, "text-anchor": "end" }, short(Number((share * peak).toPrecision(3))));
  shape(svg, "text", { x: 295, y: 224, "text-anchor": "middle" }, "Rate of removal (cm³/min) along the cuts");
}
