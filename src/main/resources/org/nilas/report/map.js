"use strict";
// Draws the map, and answers its controls.

(async () => {
  const byId = id => document.getElementById(id);
  if (!byId("map-data")) return;
  const data = JSON.parse(byId("map-data").textContent);
  const backdrop = await unpackBackdrop(data);
  const [canvas, slider, chooser] = ["map", "time", "quantity"].map(byId);
  const pen = canvas.getContext("2d");
  const css = color => `#${color.toString(16).padStart(6, "0")}`;
  const inkOf = name => getComputedStyle(document.querySelector(`i.${name}`)).backgroundColor;

  // The place in the middle of the canvas, and pixels per step.
  const camera = { x: 0, y: 0, zoom: 1 };
  const screenX = x => (x - camera.x) * camera.zoom + canvas.clientWidth / 2;
  const screenY = y => (y - camera.y) * camera.zoom + canvas.clientHeight / 2;
  const placeOf = event => [
    camera.x + (event.offsetX - canvas.clientWidth / 2) / camera.zoom,
    camera.y + (event.offsetY - canvas.clientHeight / 2) / camera.zoom,
  ];
  let shown = null;

  function trace(line) {
    pen.moveTo(screenX(line[0]), screenY(line[1]));
    for (let index = 2; index < line.length; index += 2) pen.lineTo(screenX(line[index]), screenY(line[index + 1]));
  }

  function stroke(lines, color, width) {
    Object.assign(pen, { strokeStyle: color, lineWidth: width });
    pen.beginPath();
    lines.forEach(trace);
    pen.stroke();
  }

  function write(text, x, y) {
    Object.assign(pen, { fillStyle: "#0e2238b0", font: "12px sans-serif" });
    pen.fillRect(x - 2, y - 11, pen.measureText(text).width + 4, 14);
    pen.fillStyle = "#fff";
    pen.fillText(text, x, y);
  }

  /** Floes of a few pixels get an edge of their own colour, without which the seams between them would darken the pack. */
  function drawFloes({ outlines, levels, quantity }) {
    const [left, top, right, bottom] = data.view;
    const size = camera.zoom * Math.sqrt((right - left) * (bottom - top) / outlines.length);
    const margin = 30 * size;
    const colors = quantity.colors.map(css);
    pen.lineWidth = 0.6;
    outlines.forEach((outline, floe) => {
      const [x, y] = [screenX(outline[0]), screenY(outline[1])];
      if (levels[floe] === NONE || !(x > -margin && x < canvas.clientWidth + margin && y > -margin && y < canvas.clientHeight + margin)) return;
      pen.fillStyle = colors[levels[floe]];
      pen.strokeStyle = size < 14 ? pen.fillStyle : "#0e223870";
      pen.beginPath();
      trace(outline);
      pen.closePath();
      pen.fill();
      pen.stroke();
    });
  }

  function rasterOf(levels, quantity) {
    const [width, height] = data.raster;
    const image = new ImageData(width, height);
    const pixels = new DataView(image.data.buffer);
    levels.forEach((level, cell) => pixels.setUint32(4 * cell, level === NONE ? 0 : quantity.colors[level] * 256 + 255));
    const raster = Object.assign(document.createElement("canvas"), { width, height });
    raster.getContext("2d").putImageData(image, 0, 0);
    return raster;
  }

  /** The levels of u and then of v run from −2 to 2 times the full speed, at which an arrow reaches the next. */
  function arrowLines(levels) {
    const [columns, rows] = data.arrowRaster;
    const [width, height] = [data.size[0] / columns, data.size[1] / rows];
    const lines = [];
    for (let cell = 0; cell < columns * rows; cell++) {
      const [u, v] = [levels[cell], levels[columns * rows + cell]].map(level => (level / (NONE - 1) - 0.5) * 4 * width);
      if (levels[cell] === NONE) continue;
      const [x, y] = [(cell % columns + 0.5) * width + u / 2, (Math.floor(cell / columns) + 0.5) * height - v / 2];
      lines.push([x - u, y + v, x, y], [x - 0.3 * u + 0.15 * v, y + 0.3 * v + 0.15 * u, x, y, x - 0.3 * u - 0.15 * v, y + 0.3 * v - 0.15 * u]);
    }
    return lines;
  }

  function drawScaleBar() {
    const wanted = 150 / camera.zoom * data.metresPerStep;
    const decade = 10 ** Math.floor(Math.log10(wanted));
    const metres = decade * [5, 2, 1].find(digit => digit * decade <= wanted);
    const bar = [14, canvas.clientHeight - 16, metres / data.metresPerStep * camera.zoom, 3];
    write(metres < 1000 ? `${short(metres)} m` : `${short(metres / 1000)} km`, 14, canvas.clientHeight - 22);
    Object.assign(pen, { strokeStyle: "#0e2238", lineWidth: 2 });
    pen.strokeRect(...bar);
    pen.fillRect(...bar);
  }

  function drawBackdrop() {
    pen.fillStyle = "#8d897e";
    pen.beginPath();
    backdrop.land.forEach(trace);
    pen.fill("evenodd");
    const labelled = [...backdrop.stations];
    if (byId("graticule").checked) {
      stroke(backdrop.graticule.flatMap(line => line.lines), "#9fb3c880", 1);
      labelled.push(...backdrop.graticule);
    }
    if (byId("tracks").checked) {
      ["observed", "modelled"].forEach(kind => stroke(backdrop[kind].flatMap(track => track.lines), inkOf(kind), 2));
      labelled.push(...backdrop.observed);
    }
    labelled.forEach(({ name, lines }) => write(name, screenX(lines[0][0]) + 5, screenY(lines[0][1]) - 5));
    pen.fillStyle = inkOf("modelled");
    backdrop.stations.forEach(({ lines }) => pen.fillRect(screenX(lines[0][0]) - 3, screenY(lines[0][1]) - 3, 6, 6));
  }

  function draw() {
    if (!shown) return;
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    pen.scale(devicePixelRatio, devicePixelRatio);
    const domain = [screenX(0), screenY(0), ...data.size.map(side => side * camera.zoom)];
    pen.fillStyle = "#dde3e9";
    pen.fillRect(0, 0, canvas.clientWidth, canvas.clientHeight);
    pen.fillStyle = "#0e2238";
    pen.fillRect(...domain);
    if (shown.quantity.ofFloes) {
      drawFloes(shown);
    } else {
      pen.imageSmoothingEnabled = domain[2] < data.raster[0];
      pen.drawImage(shown.raster, ...domain);
    }
    for (const kind of ["leads", "ridges"].filter(kind => byId(kind).checked && shown[kind].length)) {
      const [x0, y0, x1, y1] = shown[kind][0];
      stroke(shown[kind], inkOf(kind), Math.min(3, Math.max(1, Math.hypot(x1 - x0, y1 - y0) * camera.zoom / 8)));
    }
    if (byId("arrows").checked) stroke(arrowLines(shown.arrows), inkOf("arrows"), 1.5);
    drawBackdrop();
    drawScaleBar();
  }

  let pending = 0;
  function redraw() {
    cancelAnimationFrame(pending);
    pending = requestAnimationFrame(draw);
  }

  /** Unpacks the chosen frame and draws it, unless another has been chosen meanwhile. */
  async function show() {
    const [index, choice] = [slider.valueAsNumber, chooser.selectedIndex];
    const quantity = data.quantities[choice];
    const frame = await unpackFrame(data.frames[index], choice);
    if (index !== slider.valueAsNumber || choice !== chooser.selectedIndex) return;
    shown = { ...frame, quantity, raster: quantity.ofFloes ? null : rasterOf(frame.levels, quantity) };
    const legend = byId("legend").getContext("2d");
    quantity.colors.forEach((color, level) => {
      legend.fillStyle = css(color);
      legend.fillRect(level, 0, 1, 1);
    });
    byId("ticks").replaceChildren(...[0, 0.5, 1].map(share => Object.assign(document.createElement("span"), {
      textContent: `${short(quantity.least + share * (quantity.most - quantity.least), 3)} ${share === 1 ? quantity.unit : ""}`,
    })));
    draw();
    byId("when").value = frame.label;
  }

  function encloses(outline, x, y) {
    let inside = false;
    for (let to = 0, from = outline.length - 2; to < outline.length; from = to, to += 2) {
      const share = (y - outline[from + 1]) / (outline[to + 1] - outline[from + 1]);
      if (outline[from + 1] > y !== outline[to + 1] > y && x < outline[from] + share * (outline[to] - outline[from])) inside = !inside;
    }
    return inside;
  }

  /** The value under the pointer, as nearly as its colour tells it. */
  function readingAt([x, y]) {
    const { outlines, levels, quantity } = shown;
    const [column, row] = [x, y].map((place, axis) => Math.floor(place / data.size[axis] * data.raster[axis]));
    const cell = column >= 0 && column < data.raster[0] ? row * data.raster[0] + column : -1;
    const index = quantity.ofFloes ? outlines.findIndex(outline => encloses(outline, x, y)) : cell;
    if ((levels[index] ?? NONE) === NONE) return "";
    const value = short(quantity.least + (quantity.most - quantity.least) * levels[index] / (NONE - 1), 2);
    const sign = levels[index] === NONE - 1 ? "≥" : levels[index] === 0 ? "≤" : "≈";
    return `${quantity.ofFloes ? `Floe ${index}: ` : ""}${sign} ${value} ${quantity.unit}`;
  }

  function zoomAbout([x, y], factor) {
    Object.assign(camera, { x: x + (camera.x - x) / factor, y: y + (camera.y - y) / factor, zoom: camera.zoom * factor });
    redraw();
  }

  function reset() {
    const [left, top, right, bottom] = data.view;
    const zoom = Math.min(canvas.clientWidth / (right - left), canvas.clientHeight / (bottom - top));
    Object.assign(camera, { x: (left + right) / 2, y: (top + bottom) / 2, zoom });
    redraw();
  }

  let playing = false;
  async function play() {
    playing = !playing;
    byId("play").textContent = playing ? "Pause" : "Play";
    if (!playing || play.running) return;
    for (play.running = true; playing; ) {
      slider.value = (slider.valueAsNumber + 1) % data.frames.length;
      await Promise.all([show(), new Promise(done => setTimeout(done, Math.min(500, Math.max(60, 5000 / data.frames.length))))]);
    }
    play.running = false;
  }

  chooser.append(...data.quantities.map(({ name, unit }) => new Option(unit ? `${name}, ${unit}` : name)));
  slider.max = data.frames.length - 1;
  slider.value = slider.max;
  byId("remark").textContent = `${data.remark} An arrow reaches the next at ${short(data.fullSpeed)} m/s.`;
  const present = {
    ridges: data.frames.some(frame => frame.ridges), leads: data.frames.some(frame => frame.leads),
    tracks: data.tracks.length, graticule: data.graticule.length,
  };
  Object.entries(present).forEach(([id, any]) => byId(id).parentElement.hidden = !any);
  byId("arrows").checked = !data.floes && !present.ridges;
  document.querySelectorAll("#atlas [type=checkbox]").forEach(box => box.onchange = redraw);
  slider.oninput = chooser.onchange = show;
  byId("play").onclick = play;
  byId("whole").onclick = reset;
  byId("closer").onclick = () => zoomAbout([camera.x, camera.y], 2);
  byId("farther").onclick = () => zoomAbout([camera.x, camera.y], 0.5);
  canvas.ondblclick = event => zoomAbout(placeOf(event), 2);
  canvas.addEventListener("wheel", event => {
    event.preventDefault();
    zoomAbout(placeOf(event), event.deltaY < 0 ? 1.25 : 0.8);
  }, { passive: false });
  canvas.onpointermove = event => {
    if (event.buttons) {
      camera.x -= event.movementX / camera.zoom;
      camera.y -= event.movementY / camera.zoom;
      redraw();
    } else if (shown) {
      byId("reading").value = readingAt(placeOf(event));
    }
  };
  onresize = redraw;
  reset();
  await show();
})();
