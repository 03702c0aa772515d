// The map of which tool finishes what, where the tools were chosen from a library.
"use strict";

const TOOL_COLOURS = ["#4477aa", "#ccbb44", "#228833", "#66ccee", "#aa3377", "#ee8866", "#332288", "#99dd99"];
const UNMILLED_COLOUR = "#d7301f";

/** @param {Element} parent @param {{colour: string, outlines: number[][], title: string}[]} regions */
function addToolMap(parent, regions) {
  const shape = (within, tag, attributes) => {
    const element = within.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    return element;
  };
  const low = [Infinity, Infinity], high = [-Infinity, -Infinity];
  for (const outline of regions.flatMap((region) => region.outlines)) {
    outline.forEach((value, i) => {
      low[i % 2] = Math.min(low[i % 2], value);
      high[i % 2] = Math.max(high[i % 2], value);
    });
  }
  if (low[0] > high[0]) return;
  const viewBox = `${low[0]} ${-high[1]} ${high[0] - low[0]} ${high[1] - low[1]}`;
  const svg = shape(parent, "svg", { viewBox, class: "tool-map", role: "img", "aria-label": "Regions by tool, from above" });
  svg.style.maxHeight = "480px";
  svg.style.overflow = "visible";
  for (const { colour, outlines, title } of regions) {
    if (outlines.length === 0) continue;
    const path = shape(svg, "path", {
      d: outlines.map((outline) => `M${outline.join(" ")}Z`).join(""),
      transform: "scale(1 -1)",
      fill: colour,
      stroke: "#1c2430",
      "stroke-width": 0.3,
      "vector-effect": "non-scaling-stroke",
    });
    shape(path, "title", {}).textContent = title;
  }
}

/** @param {object[]} choices */
function showToolChoices(choices) {
  for (const choice of choices) {
    const section = document.createElement("section");
    document.getElementById("operations").before(section);
    add(section, "h2", "Choice of tools");
    add(section, "p", `${choice.text}. The map is seen from above, so it shows no upright walls.`);
    const columns = add(section, "div");
    columns.className = "columns";
    const percent = (area) => `${((100 * area) / (choice.area_mm2 || 1)).toFixed(1)}%`;
    const regions = choice.tools.map((tool, i) => ({
      colour: tool.chosen ? TOOL_COLOURS[i % TOOL_COLOURS.length] : "",
      outlines: tool.outlines,
      title: `T${tool.number} ${tool.description}`,
      cells: [percent(tool.reaches_mm2), ...(tool.chosen ? [percent(tool.finishes_mm2), tool.estimated_minutes.toFixed(1)] : ["not used"])],
    }));
    if (choice.unmilled.length > 0) {
      regions.push({ colour: UNMILLED_COLOUR, outlines: choice.unmilled, title: "Out of reach, or not asked for", cells: [] });
    }
    addToolMap(add(columns, "div"), regions);
    const table = add(columns, "table"), heading = add(table, "tr");
    for (const text of ["", "tool", "can reach", "finishes", "min"]) add(heading, "th", text);
    for (const { colour, title, cells } of regions) {
      const row = add(table, "tr");
      add(row, "td", colour ? "\u25a0\u00a0" : "").style.color = colour;
      for (const text of [title, ...cells]) add(row, "td", text).style.paddingRight = "12px";
    }
  }
}
