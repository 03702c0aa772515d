// The 3D view. Everything is sent to the graphics card once; the slider only changes how much of the path is drawn.
"use strict";

const MOTIONS = [["rapid", 0xf08000], ["plunge", 0x00a040], ["link", 0x00a040], ["cut", 0x101828], ["jump", 0xc0c6d0]];
const RAMP = [0x3b528b, 0x21918c, 0x5ec962, 0xfde725];
const GOUGE = 0xff00ff, OVER = 0xd7301f, UNCUT = 0x8c510a, UNMADE = 0xff6f91;

/** @param {number} count @param {(i: number) => THREE.Color} colourOf @returns {THREE.BufferAttribute} */
function colours(count, colourOf) {
  const values = new Float32Array(3 * count);
  for (let i = 0; i < count; ++i) colourOf(i).toArray(values, 3 * i);
  return new THREE.BufferAttribute(values, 3);
}

/** @param {{points: string, corners: string}} mesh @param {number} color @returns {THREE.Mesh} */
function solid(mesh, color) {
  const geometry = new THREE.BufferGeometry();
  geometry.setAttribute("position", new THREE.BufferAttribute(unpack(mesh.points, Float32Array), 3));
  geometry.setIndex(new THREE.BufferAttribute(unpack(mesh.corners, Uint32Array), 1));
  return new THREE.Mesh(geometry, new THREE.MeshPhongMaterial({ color, flatShading: true, side: THREE.DoubleSide, specular: 0 }));
}

/** Each dot is a disc, lifted towards the eye so that the mesh does not hide it.
 * @param {object} map @param {{scallop: number, tolerance: number}} finish
 * @param {number} [paint] one colour for all the dots @returns {THREE.Points} */
function finishDots(map, { scallop, tolerance }, paint) {
  const left = unpack(map.left, Float32Array), ramp = RAMP.map((hex) => new THREE.Color(hex)), colour = new THREE.Color();
  const geometry = new THREE.BufferGeometry();
  geometry.setAttribute("position", new THREE.BufferAttribute(unpack(map.points, Int16Array), 3));
  geometry.setAttribute("normal", new THREE.BufferAttribute(unpack(map.normals, Int8Array), 3, true));
  geometry.setAttribute("color", colours(left.length, (i) => {
    if (paint !== undefined) return colour.setHex(paint);
    if (left[i] < -tolerance) return colour.setHex(GOUGE);
    if (left[i] > scallop + tolerance) return colour.setHex(left[i] > 2 * scallop + tolerance ? UNCUT : OVER);
    const place = (Math.max(left[i], 0) / (scallop + tolerance)) * (ramp.length - 1.001);
    return colour.copy(ramp[Math.floor(place)]).lerp(ramp[Math.floor(place) + 1], place % 1);
  }));
  const material = new THREE.ShaderMaterial({
    uniforms: { pixels: { value: 1 }, lift: { value: map.spacing } },
    vertexColors: THREE.VertexColors,
    vertexShader: `uniform float pixels, lift; varying vec3 shade;
      void main() {
        float facing = abs(normalize(normalMatrix * normal).z);
        shade = color * (0.6 + 0.4 * facing);
        gl_Position = projectionMatrix * (modelViewMatrix * vec4(position, 1.0) + vec4(0.0, 0.0, lift * (3.0 - 2.0 * facing), 0.0));
        gl_PointSize = pixels;
      }`,
    fragmentShader: `varying vec3 shade;
      void main() {
        if (length(gl_PointCoord - 0.5) > 0.56) discard;
        gl_FragColor = vec4(shade, 1.0);
      }`,
  });
  const dots = new THREE.Points(geometry, material);
  dots.scale.setScalar(map.unit);
  return dots;
}

/** @param {Float32Array} points @param {Uint8Array} motions @param {number} lift @returns {THREE.Line} */
function pathLine(points, motions, lift) {
  const palette = MOTIONS.map(([, hex]) => new THREE.Color(hex));
  // Each segment has its own two ends, so that colours do not run into each other.
  const ends = new Float32Array(6 * (motions.length - 1));
  for (let i = 1; i < motions.length; ++i) ends.set(points.subarray(3 * i - 3, 3 * i + 3), 6 * i - 6);
  const geometry = new THREE.BufferGeometry();
  geometry.setAttribute("position", new THREE.BufferAttribute(ends, 3));
  geometry.setAttribute("color", colours(ends.length / 3, (i) => palette[motions[(i >> 1) + 1]]));
  return new THREE.LineSegments(geometry, new THREE.ShaderMaterial({
    uniforms: { lift: { value: lift } },
    vertexColors: THREE.VertexColors,
    transparent: true,
    vertexShader: `uniform float lift; varying vec3 shade;
      void main() {
        shade = color;
        gl_Position = projectionMatrix * (modelViewMatrix * vec4(position, 1.0) + vec4(0.0, 0.0, lift, 0.0));
      }`,
    fragmentShader: "varying vec3 shade; void main() { gl_FragColor = vec4(shade, shade.g > 0.3 ? 1.0 : 0.5); }",
  }));
}

/** Short lines along the tool's axis, at some of the cuts.
 * @param {object} path @param {Float32Array} points @param {Uint8Array} motions @param {number} length @returns {THREE.LineSegments} */
function axisLines(path, points, motions, length) {
  const axes = unpack(path.axes, Float32Array), ends = unpack(path.ends, Uint32Array), lines = [];
  for (let move = 0; 3 * move < axes.length; move += Math.ceil(ends.length / 1200)) {
    const tip = points.subarray(3 * ends[move] - 3, 3 * ends[move]);
    if (MOTIONS[motions[ends[move] - 1]][0] === "cut") lines.push(...tip, ...tip.map((value, i) => value + length * axes[3 * move + i]));
  }
  const geometry = new THREE.BufferGeometry().setAttribute("position", new THREE.Float32BufferAttribute(lines, 3));
  return new THREE.LineSegments(geometry, new THREE.LineBasicMaterial({ color: 0x1a66ff }));
}

/** @param {{radius: number, end: number[][], length: number, collars: number[][]}} tool @returns {THREE.Mesh} */
function toolBody({ radius, end, length, collars }) {
  const outline = [...end];
  if (end.at(-1)[0] < radius) outline.push([radius / 6, end.at(-1)[1]]);  // a wheel's arbor
  for (const [wider, height] of collars) outline.push([outline.at(-1)[0], height], [wider, height]);
  const top = Math.max(outline.at(-1)[1] + 4 * radius, length);
  outline.push([outline.at(-1)[0], top], [0, top]);
  const geometry = new THREE.LatheBufferGeometry(outline.map(([x, y]) => new THREE.Vector2(x, y)), 32).rotateX(Math.PI / 2);
  return new THREE.Mesh(geometry, new THREE.MeshPhongMaterial({ color: 0xc8a24a, transparent: true, opacity: 0.75, flatShading: true }));
}

/** @param {{scallop: number, tolerance: number}} finish */
function showLegend({ scallop, tolerance }) {
  const css = (hex) => `#${hex.toString(16).padStart(6, "0")}`;
  for (const [paint, text] of [
    [`linear-gradient(to right, ${RAMP.map(css)})`, `0 to ${short(scallop + tolerance)} mm left`],
    [css(OVER), `up to ${short(2 * scallop + tolerance)}`],
    [css(UNCUT), "more, or out of reach"],
    [css(UNMADE), "not made"],
    [css(GOUGE), `gouged over ${short(tolerance)}`],
    [css(MOTIONS[0][1]), "rapid"],
    [css(MOTIONS[2][1]), "link"],
  ]) {
    const row = add(document.getElementById("legend"), "div");
    add(row, "i").style.background = paint;
    add(row, "span", text);
  }
}

/** @param {object} data @param {Float32Array} points @param {Uint8Array} motions
 * @param {number[]} starts the first point of each operation
 * @returns {(drawn: number, tool: number, axis: number[]) => void} shows the path up to a point, with that tool there */
function buildScene(data, points, motions, starts) {
  const view = document.getElementById("view");
  const renderer = new THREE.WebGLRenderer({ antialias: true, preserveDrawingBuffer: true });
  renderer.setPixelRatio(window.devicePixelRatio);
  renderer.setClearColor(0xf3f5f8);
  view.appendChild(renderer.domElement);

  const box = (corners) => new THREE.Box3(...corners.map((corner) => new THREE.Vector3(...corner)));
  const centre = box(data.bounds).getCenter(new THREE.Vector3()), size = box(data.stock ?? data.bounds).getSize(new THREE.Vector3()).length();
  const dots = finishDots(data.map, data.finish), path = pathLine(points, motions, 4 * data.map.spacing);
  const tools = new Map(), origin = new THREE.AxesHelper(size / 8);
  const missed = finishDots(data.missed, data.finish, UNMADE);
  for (const points of [dots, missed]) points.position.copy(centre);
  origin.material.depthTest = false;
  origin.renderOrder = 1;
  const camera = new THREE.OrthographicCamera(-1, 1, 1, -1, 0, 40 * size);
  camera.up.set(0, 0, 1);
  const lamp = new THREE.DirectionalLight(0xffffff, 0.6);
  const scene = new THREE.Scene().add(solid(data.part, 0xb8bec8), solid(data.fixtures, 0x6f8fb5), dots, missed, path, origin, lamp,
    new THREE.AmbientLight(0xffffff, 0.5));
  if (data.stock) scene.add(new THREE.Box3Helper(box(data.stock), 0x8892a0));
  const whiskers = axisLines(data.path, points, motions, size / 14);
  scene.add(whiskers);
  showLegend(data.finish);

  const stocks = new Map(), ticked = (id) => document.getElementById(id).checked;
  let operation = 0, drawn = 0;
  const draw = () => {
    const stock = ticked("show-stock") && data.sheet.operations[operation].stock;
    if (stock && !stocks.has(stock)) scene.add(stocks.set(stock, stockBody(stock)).get(stock));
    for (const [map, body] of stocks) body.visible = map === stock;
    // With several operations, the paths of all would hide one another.
    const first = ticked("show-earlier") ? 0 : starts[operation];
    path.geometry.setDrawRange(2 * first, 2 * (drawn - 1 - first));
    const half = 0.42 * size, aspect = view.clientWidth / view.clientHeight;
    Object.assign(camera, { left: -half * aspect, right: half * aspect, top: half, bottom: -half }).updateProjectionMatrix();
    const perMillimetre = (view.clientHeight * window.devicePixelRatio * camera.zoom) / (2 * half);
    dots.material.uniforms.pixels.value = Math.max(1.5, 1.7 * data.map.spacing * perMillimetre);
    missed.material.uniforms.pixels.value = Math.max(2, 1.7 * data.missed.spacing * perMillimetre);
    dots.visible = missed.visible = ticked("show-map") && !stock;
    path.visible = ticked("show-path");
    whiskers.visible = ticked("show-axes");
    lamp.position.subVectors(camera.position, centre);
    renderer.render(scene, camera);
    view.dataset.drawn = JSON.stringify(renderer.info.render);
  };
  let waiting = false;
  const redraw = () => {
    if (!waiting) requestAnimationFrame(() => { waiting = false; draw(); });
    waiting = true;
  };
  const controls = new THREE.OrbitControls(camera, renderer.domElement);
  Object.assign(controls, { screenSpacePanning: true, enableKeys: false }).addEventListener("change", redraw);
  const lookFrom = (x, y, z) => {
    camera.position.set(x, y, z).setLength(20 * size).add(centre);
    camera.zoom = 1;
    controls.target.copy(centre);
    controls.update();
    redraw();
  };
  const fit = () => { renderer.setSize(view.clientWidth, view.clientHeight); draw(); };
  document.getElementById("from-top").onclick = () => lookFrom(0, -0.0001, 1);
  document.getElementById("from-side").onclick = () => lookFrom(0.35, -0.75, 0.9);
  for (const id of ["show-map", "show-path", "show-axes", "show-stock", "show-earlier"]) document.getElementById(id).onchange = redraw;
  window.addEventListener("resize", fit);
  lookFrom(0.35, -0.75, 0.9);

  let first = true;
  return (upTo, tool, axis) => {
    [drawn, operation] = [upTo, data.path.tools[tool].operation];
    if (!tools.has(tool)) scene.add(tools.set(tool, toolBody(data.path.tools[tool])).get(tool));
    for (const [index, body] of tools) body.visible = index === tool && drawn < motions.length;
    tools.get(tool).position.fromArray(points, 3 * drawn - 3);
    tools.get(tool).quaternion.setFromUnitVectors(new THREE.Vector3(0, 0, 1), new THREE.Vector3(...axis));
    (first ? fit : redraw)();
    first = false;
  };
}

/** @param {object} data */
function showViewer(data) {
  const points = unpack(data.path.points, Float32Array), motions = unpack(data.path.motions, Uint8Array);
  const ends = unpack(data.path.ends, Uint32Array), lines = unpack(data.path.lines, Uint32Array);
  const feeds = unpack(data.path.feeds, Float32Array), times = unpack(data.path.times, Float32Array);
  const axes = unpack(data.path.axes, Float32Array), turns = unpack(data.path.turns, Float32Array);
  document.getElementById("show-axes").parentNode.hidden = axes.length === 0;
  const firstMoves = data.sheet.operations.map((_, index) => data.path.tools.find(({ operation }) => operation === index)?.from);
  let showUpTo = () => {};
  try {
    showUpTo = buildScene(data, points, motions, firstMoves.map((move) => ends[move - 1] ?? 0));
  } catch (error) {
    document.getElementById("legend").textContent = `This browser cannot draw the 3D view: ${error.message}`;
  }

  const slider = document.getElementById("slider"), play = document.getElementById("play");
  slider.max = ends.length - 1;
  const picker = document.getElementById("operation");
  data.sheet.operations.forEach(({ name }, index) => {
    if (firstMoves[index] !== undefined) add(picker, "option", name).value = index;
  });
  picker.onchange = () => goTo((firstMoves.slice(Number(picker.value) + 1).find((move) => move !== undefined) ?? ends.length) - 1);
  picker.hidden = document.getElementById("show-earlier").parentNode.hidden = picker.length < 2;
  document.getElementById("show-stock").parentNode.hidden = !data.sheet.operations.some(({ stock }) => stock);
  const goTo = (move) => {
    slider.value = move;
    const index = data.path.tools.findLastIndex(({ from }) => from <= move), tool = data.path.tools[index], last = ends[move] - 1;
    const clock = (seconds) => `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;
    document.getElementById("readout").textContent = [
      `Move ${move + 1} of ${ends.length}`,
      `line ${lines[move]}`,
      `${data.sheet.operations[tool.operation].name}, T${tool.number}`,
      ["X", "Y", "Z"].map((axis, i) => axis + points[3 * last + i].toFixed(3)).join(" "),
      ...[...data.path.rotaries].map((name, i) => name + turns[2 * move + i].toFixed(3)).sort(),
      MOTIONS[motions[last]][0] + (feeds[move] > 0 ? ` at ${short(feeds[move])} mm/min` : ""),
      ...(times.at(-1) > 0 ? [`${clock(times[move])} of ${clock(times.at(-1))}`] : []),
    ].join("  ·  ");
    picker.value = tool.operation;
    showUpTo(ends[move], index, axes.length > 0 ? axes.subarray(3 * move, 3 * move + 3) : [0, 0, 1]);
  };
  const followLink = () => {
    const line = Number(/line=(\d+)/.exec(location.hash)?.[1] ?? Infinity);
    goTo(Math.max(0, lines.findLastIndex((number) => number <= line)));
  };
  let timer = 0;
  const setPlaying = (playing) => {
    clearInterval(timer);
    play.textContent = playing ? "Pause" : "Play";
    if (!playing) return;
    if (slider.value === slider.max) goTo(0);
    timer = setInterval(() => {
      goTo(Math.min(ends.length - 1, Number(slider.value) + Math.ceil(ends.length / 1500)));
      if (slider.value === slider.max) setPlaying(false);
    }, 33);
  };
  play.onclick = () => setPlaying(play.textContent === "Play");
  slider.oninput = () => goTo(Number(slider.value));
  window.addEventListener("hashchange", followLink);
  followLink();
}
