"use strict";
// Draws the map, and handles its controls.

(async () => {
  const byId = id => document.getElementById(id);
  if (!byId("map-data")) return;
  const data = JSON.parse(byId("map-data").textContent);
  const basemap = await unpackBasemap(data);
  const [canvas, slider, selector] = ["map", "time", "quantity"].map(byId);
  const context = canvas.getContext("2d");
  const css = color => `#${color.toString(16).padStart(6, "0")}`;
  const colorOf = name => getComputedStyle(document.querySelector(`i.${name}`)).backgroundColor;

  // The map position at the centre of the canvas, and the zoom in pixels per map step.
  const camera = { x: 0, y: 0, zoom: 1 };
  const screenX = x => (x - camera.x) * camera.zoom + canvas.clientWidth / 2;
  const screenY = y => (y - camera.y) * camera.zoom + canvas.clientHeight / 2;
  const positionOf = event => [
    camera.x + (event.offsetX - canvas.clientWidth / 2) / camera.zoom,
    camera.y + (event.offsetY - canvas.clientHeight / 2) / camera.zoom,
  ];
  let shown = null;

  function trace(line) {
    context.moveTo(screenX(line[0]), screenY(line[1]));
    for (let index = 2; index < line.length; index += 2) context.lineTo(screenX(line[index]), screenY(line[index + 1]));
  }

  function stroke(lines, color, width) {
    Object.assign(context, { strokeStyle: color, lineWidth: width });
    context.beginPath();
    lines.forEach(trace);
    context.stroke();
  }

  /** The left, top, width and height of each label and of the scale bar, in the picture being drawn. */
  let taken = [];

  function labelBox(text, x, y) {
    context.font = "12px sans-serif";
    return [x - 2, y - 11, context.measureText(text).width + 4, 14];
  }

  function drawLabel(text, x, y) {
    const box = labelBox(text, x, y);
    taken.push(box);
    context.fillStyle = "#0e2238b0";
    context.fillRect(...box);
    context.fillStyle = "#fff";
    context.fillText(text, x, y);
  }

  function isFree([x, y, width, height]) {
    return x >= 0 && y >= 0 && x + width <= canvas.clientWidth && y + height <= canvas.clientHeight
      && taken.every(([left, top, across, down]) => x > left + across || left > x + width || y > top + down || top > y + height);
  }

  /** Puts a name beside the first point of its lines where it is in view and covers nothing. */
  function placeLabel({ name, lines }) {
    const width = labelBox(name, 0, 0)[2];
    for (const line of lines) {
      for (let index = 0; index < line.length; index += 2) {
        const [x, y] = [screenX(line[index]), screenY(line[index + 1])];
        const place = [[x + 5, y - 5], [x + 5, y + 14], [x - width, y - 5], [x - width, y + 14]]
          .find(([left, base]) => isFree([left - 2, base - 11, width, 14]));
        if (place) return drawLabel(name, ...place);
      }
    }
  }

  /** Small floes are outlined in their own colour, or the seams between them would darken the pack. */
  function drawFloes({ outlines, levels, quantity }) {
    const [left, top, right, bottom] = data.view;
    const size = camera.zoom * Math.sqrt((right - left) * (bottom - top) / outlines.length);
    const margin = 30 * size;
    const colors = quantity.colors.map(css);
    context.lineWidth = 0.6;
    outlines.forEach((outline, floe) => {
      const [x, y] = [screenX(outline[0]), screenY(outline[1])];
      if (levels[floe] === NO_VALUE || !(x > -margin && x < canvas.clientWidth + margin && y > -margin && y < canvas.clientHeight + margin)) return;
      context.fillStyle = colors[levels[floe]];
      context.strokeStyle = size < 14 ? context.fillStyle : "#0e223870";
      context.beginPath();
      trace(outline);
      context.closePath();
      context.fill();
      context.stroke();
    });
  }

  function rasterOf(levels, quantity) {
    const [width, height] = data.raster;
    const image = new ImageData(width, height);
    const pixels = new DataView(image.data.buffer);
    levels.forEach((level, cell) => pixels.setUint32(4 * cell, level === NO_VALUE ? 0 : quantity.colors[level] * 256 + 255));
    const raster = Object.assign(document.createElement("canvas"), { width, height });
    raster.getContext("2d").putImageData(image, 0, 0);
    return raster;
  }

  /** The levels hold all u and then all v, from −2 to 2 times fullSpeed, at which an arrow is as long as the spacing. */
  function arrowLines(levels) {
    const [columns, rows] = data.arrowRaster;
    const [width, height] = [data.size[0] / columns, data.size[1] / rows];
    const lines = [];
    for (let cell = 0; cell < columns * rows; cell++) {
      const [u, v] = [levels[cell], levels[columns * rows + cell]].map(level => (level / (NO_VALUE - 1) - 0.5) * 4 * width);
      if (levels[cell] === NO_VALUE) continue;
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
    drawLabel(metres < 1000 ? `${short(metres)} m` : `${short(metres / 1000)} km`, 14, canvas.clientHeight - 22);
    Object.assign(context, { strokeStyle: "#0e2238", lineWidth: 2 });
    context.strokeRect(...bar);
    context.fillRect(...bar);
    taken.push([bar[0] - 2, bar[1] - 6, bar[2] + 4, bar[3] + 8]);
  }

  /** Ships and platforms have an edge so wide that the smallest shows. */
  function drawBodies(outlines) {
    Object.assign(context, { fillStyle: "#ff8c00", lineJoin: "round" });
    stroke(outlines.map(line => [...line, ...line.slice(0, 4)]), "#ff8c00", 4);
    context.fill();
  }

  function drawBasemap() {
    context.fillStyle = "#8d897e";
    context.beginPath();
    basemap.land.forEach(trace);
    context.fill("evenodd");
    const labelled = [...basemap.stations];
    if (byId("graticule").checked) {
      stroke(basemap.graticule.flatMap(line => line.lines), "#9fb3c880", 1);
      labelled.push(...basemap.graticule);
    }
    if (byId("tracks").checked) {
      ["observed", "modelled"].forEach(kind => stroke(basemap[kind].flatMap(track => track.lines), colorOf(kind), 2));
      labelled.splice(basemap.stations.length, 0, ...basemap.observed);
    }
    taken = [];
    drawScaleBar();
    labelled.forEach(placeLabel);
    context.fillStyle = colorOf("modelled");
    basemap.stations.forEach(({ lines }) => context.fillRect(screenX(lines[0][0]) - 3, screenY(lines[0][1]) - 3, 6, 6));
  }

  function draw() {
    if (!shown) return;
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    context.scale(devicePixelRatio, devicePixelRatio);
    const domain = [screenX(0), screenY(0), ...data.size.map(side => side * camera.zoom)];
    context.fillStyle = "#dde3e9";
    context.fillRect(0, 0, canvas.clientWidth, canvas.clientHeight);
    context.fillStyle = "#0e2238";
    context.fillRect(...domain);
    if (shown.quantity.ofFloes) {
      drawFloes(shown);
    } else {
      context.imageSmoothingEnabled = domain[2] < data.raster[0];
      context.drawImage(shown.raster, ...domain);
    }
    for (const kind of ["leads", "ridges"].filter(kind => byId(kind).checked && shown[kind].length)) {
      const [x0, y0, x1, y1] = shown[kind][0];
      stroke(shown[kind], colorOf(kind), Math.min(3, Math.max(1, Math.hypot(x1 - x0, y1 - y0) * camera.zoom / 8)));
    }
    drawBodies(shown.bodies);
    if (byId("arrows").checked) stroke(arrowLines(shown.arrows), colorOf("arrows"), 1.5);
    drawBasemap();
  }

  let pending = 0;
  function redraw() {
    cancelAnimationFrame(pending);
    pending = requestAnimationFrame(draw);
  }

  /** Unpacks the chosen frame and draws it, unless another has been chosen meanwhile. */
  async function show() {
    const [index, choice] = [slider.valueAsNumber, selector.selectedIndex];
    const quantity = data.quantities[choice];
    const frame = await unpackFrame(data.frames[index], choice);
    if (index !== slider.valueAsNumber || choice !== selector.selectedIndex) return;
    shown = { ...frame, quantity, raster: quantity.ofFloes ? null : rasterOf(frame.levels, quantity) };
    const legend = byId("legend").getContext("2d");
    quantity.colors.forEach((color, level) => {
      legend.fillStyle = css(color);
      legend.fillRect(level, 0, 1, 1);
    });
    byId("ticks").replaceChildren(...[0, 0.5, 1].map(fraction => Object.assign(document.createElement("span"), {
      textContent: `${short(quantity.least + fraction * (quantity.most - quantity.least), 3)} ${fraction === 1 ? quantity.unit : ""}`,
    })));
    draw();
    byId("when").value = frame.label;
  }

  function encloses(outline, x, y) {
    let inside = false;
    for (let to = 0, from = outline.length - 2; to < outline.length; from = to, to += 2) {
      const fraction = (y - outline[from + 1]) / (outline[to + 1] - outline[from + 1]);
      if (outline[from + 1] > y !== outline[to + 1] > y && x < outline[from] + fraction * (outline[to] - outline[from])) inside = !inside;
    }
    return inside;
  }

  /** The value under the pointer, to the precision of its colour level. */
  function valueAt([x, y]) {
    const { outlines, levels, quantity } = shown;
    const [column, row] = [x, y].map((place, axis) => Math.floor(place / data.size[axis] * data.raster[axis]));
    const cell = column >= 0 && column < data.raster[0] ? row * data.raster[0] + column : -1;
    const index = quantity.ofFloes ? outlines.findIndex(outline => encloses(outline, x, y)) : cell;
    if ((levels[index] ?? NO_VALUE) === NO_VALUE) return "";
    const value = short(quantity.least + (quantity.most - quantity.least) * levels[index] / (NO_VALUE - 1), 2);
    const sign = levels[index] === NO_VALUE - 1 ? "≥" : levels[index] === 0 ? "≤" : "≈";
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

  selector.append(...data.quantities.map(({ name, unit }) => new Option(unit ? `${name}, ${unit}` : name)));
  slider.max = data.frames.length - 1;
  slider.value = slider.max;
  byId("remark").textContent = `${data.remark} An arrow reaches the next at ${short(data.fullSpeed)} m/s.`;
  const present = {
    ridges: data.frames.some(frame => frame.ridges), leads: data.frames.some(frame => frame.leads),
    tracks: data.tracks.length, graticule: data.graticule.length,
  };
  Object.entries(present).forEach(([id, any]) => byId(id).parentElement.hidden = !any);
  byId("arrows").checked = !data.floes && !present.ridges;
  document.querySelectorAll("#map-panel [type=checkbox]").forEach(box => box.onchange = redraw);
  slider.oninput = selector.onchange = show;
  byId("play").onclick = play;
  byId("whole").onclick = reset;
  byId("closer").onclick = () => zoomAbout([camera.x, camera.y], 2);
  byId("farther").onclick = () => zoomAbout([camera.x, camera.y], 0.5);
  canvas.ondblclick = event => zoomAbout(positionOf(event), 2);
  canvas.addEventListener("wheel", event => {
    event.preventDefault();
    zoomAbout(positionOf(event), event.deltaY < 0 ? 1.25 : 0.8);
  }, { passive: false });
  canvas.onpointermove = event => {
    if (event.buttons) {
      camera.x -= event.movementX / camera.zoom;
      camera.y -= event.movementY / camera.zoom;
      redraw();
    } else if (shown) {
      byId("reading").value = valueAt(positionOf(event));
    }
  };
  onresize = redraw;
  reset();
  await show();
})();
