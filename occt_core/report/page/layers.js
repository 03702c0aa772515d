// A print, layer by layer. The slider only changes how much of the lines is drawn.
"use strict";

/** The beads, or else the travel. A line is lit as a thread would be, by its direction, which shows the shape.
 * @param {object} path @param {boolean} travel @returns {{lines: THREE.LineSegments, ends: number[]}} */
function layerLines(path, travel) {
  const points = unpack(path.points, Float32Array), features = unpack(path.features, Uint8Array);
  const palette = path.legend.map(([, colour]) => new THREE.Color(colour).toArray());
  const count = features.reduce((sum, feature) => sum + ((feature === 0) === travel), 0);
  const places = new Float32Array(6 * count), shades = new Uint8Array(6 * count), ends = [0];
  let move = 0, made = 0;
  for (const { end } of path.layers) {
    for (const band = ends.length % 2 ? 1 : 0.92; move < end; ++move) {
      if ((features[move] === 0) !== travel) continue;
      const [x, y, z] = [0, 1, 2].map((i) => points[3 * move + 3 + i] - points[3 * move + i]);
      const light = band * (1 - 0.4 * ((0.5 * x + 0.8 * y + 0.3 * z) / (Math.hypot(x, y, z) || 1)) ** 2);
      places.set(points.subarray(3 * move, 3 * move + 6), 6 * made);
      for (let i = 0; i < 6; ++i) shades[6 * made + i] = 255 * light * palette[features[move]][i % 3];
      ++made;
    }
    ends.push(made);
  }
  const geometry = new THREE.BufferGeometry();
  geometry.setAttribute("position", new THREE.BufferAttribute(places, 3));
  geometry.setAttribute("color", new THREE.BufferAttribute(shades, 3, true));
  return { lines: new THREE.LineSegments(geometry, new THREE.LineBasicMaterial({ vertexColors: THREE.VertexColors })), ends };
}

/** @param {object} data @returns {THREE.Group} */
function bedAndMandrel({ bed, mandrel }) {
  const plate = bed.round ? new THREE.CircleBufferGeometry(bed.size[0] / 2, 96) : new THREE.PlaneBufferGeometry(...bed.size);
  const group = new THREE.Group().add(new THREE.Mesh(plate, new THREE.MeshBasicMaterial({ color: 0xdfe3e9 })));
  if (mandrel.top > 0) {
    const post = new THREE.CylinderBufferGeometry(mandrel.radius, mandrel.radius, mandrel.top, 64);
    group.add(new THREE.Mesh(post.rotateX(Math.PI / 2).translate(0, 0, mandrel.top / 2), new THREE.MeshBasicMaterial({ color: 0xaab2be })));
  }
  group.position.set(...bed.centre, 0);
  return group;
}

/** @param {object} data @returns {(layer: number) => void} shows the print up to a layer, from 1 */
function buildLayers(data) {
  const view = document.getElementById("view"), renderer = new THREE.WebGLRenderer({ antialias: true, preserveDrawingBuffer: true });
  renderer.setPixelRatio(window.devicePixelRatio);
  renderer.setClearColor(0xf3f5f8);
  view.appendChild(renderer.domElement);
  const [low, high] = data.bounds.map((corner) => new THREE.Vector3(...corner));
  const centre = low.clone().lerp(high, 0.5), size = low.distanceTo(high) + 10;
  const beads = layerLines(data.path, false), travel = layerLines(data.path, true);
  const scene = new THREE.Scene().add(bedAndMandrel(data), beads.lines, travel.lines);
  const camera = new THREE.OrthographicCamera(-1, 1, 1, -1, 0, 20 * size);
  camera.up.set(0, 0, 1);
  let layer = 1;
  const draw = () => {
    const first = document.getElementById("show-earlier").checked ? 0 : layer - 1;
    beads.lines.geometry.setDrawRange(2 * beads.ends[first], 2 * (beads.ends[layer] - beads.ends[first]));
    travel.lines.geometry.setDrawRange(2 * travel.ends[layer - 1], 2 * (travel.ends[layer] - travel.ends[layer - 1]));
    travel.lines.visible = document.getElementById("show-travel").checked;
    const half = 0.48 * size, aspect = view.clientWidth / view.clientHeight;
    Object.assign(camera, { left: -half * aspect, right: half * aspect, top: half, bottom: -half }).updateProjectionMatrix();
    renderer.render(scene, camera);
    view.dataset.drawn = JSON.stringify(renderer.info.render);
  };
  const controls = new THREE.OrbitControls(camera, renderer.domElement);
  const lookFrom = (x, y, z) => {
    camera.position.set(x, y, z).setLength(10 * size).add(centre);
    camera.zoom = 1;
    controls.target.copy(centre);
    controls.update();
  };
  const fit = () => { renderer.setSize(view.clientWidth, view.clientHeight); draw(); };
  lookFrom(0.35, -0.75, 0.7);
  fit();
  Object.assign(controls, { screenSpacePanning: true, enableKeys: false }).addEventListener("change", draw);
  document.getElementById("from-top").onclick = () => lookFrom(0, -0.0001, 1);
  document.getElementById("from-side").onclick = () => lookFrom(0.35, -0.75, 0.7);
  for (const id of ["show-earlier", "show-travel"]) document.getElementById(id).onchange = draw;
  window.addEventListener("resize", fit);
  return (upTo) => { layer = upTo; draw(); };
}

/** @param {object} data */
function showPrint(data) {
  const element = (id) => document.getElementById(id), { layers, legend } = data.path;
  document.title = `${data.title}: CuspCAM print`;
  element("title").textContent = data.title;
  element("verdict").textContent = data.verdict;
  for (const warning of data.warnings) add(element("remarks"), "li", warning);
  addTable(element("summary"), data.summary);
  addTable(element("setup"), [...data.setup, ...(data.unconfirmed.length ? [["unconfirmed", data.unconfirmed.join(", ")]] : [])]);
  for (const feature of [...new Set(unpack(data.path.features, Uint8Array))].sort((a, b) => a - b)) {
    const row = add(element("legend"), "div");
    add(row, "i").style.background = legend[feature][1];
    add(row, "span", legend[feature][0]);
  }
  let showUpTo = () => {};
  try {
    showUpTo = buildLayers(data);
  } catch (error) {
    element("legend").textContent = `This browser cannot draw the 3D view: ${error.message}`;
  }
  const slider = element("slider");
  slider.max = layers.length;
  slider.oninput = () => {
    const { shape, level, thickness, seconds } = layers[slider.value - 1];
    const place = { planar: "Z", conformal: "shell " }[shape] ?? "radius ";
    element("readout").textContent = [`Layer ${slider.value} of ${layers.length}`, `${shape}, ${place}${level.toFixed(3)}`,
      `${short(thickness)} mm thick`, `${seconds.toFixed(0)} s`].join("  ·  ");
    showUpTo(Number(slider.value));
  };
  const followLink = () => {
    slider.value = /layer=(\d+)/.exec(location.hash)?.[1] ?? layers.length;
    slider.oninput();
  };
  window.addEventListener("hashchange", followLink);
  followLink();
}
