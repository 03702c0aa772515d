// The stock that an operation leaves, from its heights on a grid: as a picture for the sheet, and as a body for the 3D view.
"use strict";

/** Seen from the front and above. Each sample is a column, drawn from the back row to the front.
 * @param {Element} parent @param {{cell: number, columns: number, corner: number[], heights: string}} stock
 * @param {number[]} range the lowest and highest Z of the uncut stock */
function addStockPicture(parent, { cell, columns, corner, heights }, [low, high]) {
  const tops = unpack(heights, Float32Array), rows = tops.length / columns, depth = 0.75, rise = 0.66 / cell, lean = 0.1;
  const figure = add(parent, "figure"), canvas = add(figure, "canvas"), pen = canvas.getContext("2d");
  add(figure, "figcaption", "The stock after this operation").className = "hint";
  const width = columns + lean * rows + 2, height = depth * rows + rise * (high - low) + 2;
  const scale = Math.min(1120 / width, 640 / height);
  Object.assign(canvas, { width: 1120, height: Math.ceil(scale * height) });
  pen.setTransform(scale, 0, 0, -scale, (1120 - scale * width) / 2, canvas.height);
  const clamp = (index, count) => Math.min(count - 1, Math.max(0, index));
  const at = (column, row) => tops[clamp(row, rows) * columns + clamp(column, columns)];
  const paint = (light) => { pen.fillStyle = `rgb(${[214, 196, 150].map((value) => Math.round(value * light))})`; };
  for (let row = rows - 1; row >= 0; --row) {
    for (let column = 0; column < columns; ++column) {
      const top = at(column, row), x = column + lean * row, y = depth * row;
      if (top <= corner[2]) continue;
      const east = (at(column + 1, row) - at(column - 1, row)) / (2 * cell), north = (at(column, row + 1) - at(column, row - 1)) / (2 * cell);
      const light = 0.5 + (0.55 * Math.max(0, 0.5 * east + 0.3 * north + 0.81)) / Math.hypot(east, north, 1);
      const foot = Math.min(top, row === 0 || column === columns - 1 ? low : Math.min(at(column, row - 1), at(column + 1, row)));
      paint(top - foot > 4 * cell ? 0.66 : light);
      pen.fillRect(x, y + rise * (foot - low), 1.3, rise * (top - foot) + 0.2);
      paint(light);
      pen.fillRect(x, y + rise * (top - low), 1.3, depth + 0.3);
    }
  }
}

/** @param {{cell: number, columns: number, corner: number[], heights: string}} stock @returns {THREE.Mesh} */
function stockBody({ cell, columns, corner, heights }) {
  const tops = unpack(heights, Float32Array), rows = tops.length / columns, points = [], corners = [];
  // A rim of samples at the bottom closes the sides.
  for (let row = -1; row <= rows; ++row) {
    for (let column = -1; column <= columns; ++column) {
      const x = Math.min(columns - 1, Math.max(0, column)), y = Math.min(rows - 1, Math.max(0, row));
      const here = points.length / 3, quad = [here - columns - 3, here - columns - 2, here, here - 1];
      points.push(corner[0] + x * cell, corner[1] + y * cell, x === column && y === row ? tops[y * columns + x] : corner[2]);
      if (row < 0 || column < 0 || quad.every((index) => points[3 * index + 2] <= corner[2])) continue;
      corners.push(quad[0], quad[1], quad[2], quad[0], quad[2], quad[3]);
    }
  }
  const geometry = new THREE.BufferGeometry().setIndex(corners);
  geometry.setAttribute("position", new THREE.Float32BufferAttribute(points, 3));
  // The grid cuts corners, so the stock is drawn a little in front of the part that it covers.
  return new THREE.Mesh(geometry, new THREE.MeshPhongMaterial({
    color: 0xd6c496, flatShading: true, side: THREE.DoubleSide, specular: 0, polygonOffset: true, polygonOffsetFactor: -2,
  }));
}
