"use strict";
// Decodes the map data that MapData.java encodes.

/** The colour level that marks a missing value. */
const NO_VALUE = 255;

async function inflate(text) {
  if (!text) return new Uint8Array(0);
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = characters.charCodeAt(index);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** Decodes delta-encoded zigzag varints into polylines of interleaved x and y. */
async function unpackLines(text) {
  const bytes = await inflate(text);
  let position = 0;
  const next = () => {
    let number = 0;
    for (let shift = 0, more = true; more; shift += 7) {
      more = bytes[position] > 127;
      number |= (bytes[position++] & 127) << shift;
    }
    return (number >>> 1) ^ -(number & 1);
  };
  const lines = [];
  const last = [0, 0];
  while (position < bytes.length) {
    lines.push(Array.from({ length: 2 * next() }, (_, index) => last[index % 2] += next()));
  }
  return lines;
}

/** One frame, with the levels of one quantity. */
async function unpackFrame(frame, quantity) {
  const [outlines, leads, ridges, bodies, arrows, levels] = await Promise.all([
    unpackLines(frame.outlines), unpackLines(frame.leads), unpackLines(frame.ridges), unpackLines(frame.bodies),
    inflate(frame.arrows), inflate(frame.values[quantity]),
  ]);
  return { label: frame.label, outlines, leads, ridges, bodies, arrows, levels };
}

/** The layers that are the same in every frame. */
async function unpackBasemap(data) {
  const named = labels => Promise.all(labels.map(async label => ({ name: label.name, lines: await unpackLines(label.lines) })));
  const tracks = kind => named(data.tracks.map(track => ({ name: track.name, lines: track[kind] })));
  return {
    land: await unpackLines(data.land),
    graticule: await named(data.graticule),
    stations: await named(data.stations),
    observed: await tracks("observed"),
    modelled: await tracks("modelled"),
  };
}
