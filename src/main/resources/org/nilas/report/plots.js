"use strict";

/** Formats a number to a few significant digits, and a missing value as empty text. */
function short(value, digits = 5) {
  if (value === null) return "";
  const rounded = Number(value.toPrecision(digits));
  return value !== 0 && (Math.abs(value) >= 1e5 || Math.abs(value) < 1e-3) ? rounded.toExponential() : String(rounded);
}

const lineColors = ["#2166ac", "#d1301f", "#1b7837", "#8c510a", "#762a83", "#444444"];

/** A plot with more lines than colours shows ice layers, from blue at the top to red at the base. */
const lineColor = (line, lines) => lines <= lineColors.length ? lineColors[line] : `hsl(${220 + 140 * line / (lines - 1)}, 65%, 42%)`;

/** A series that changes by less than this share of its size is flat, but for rounding. */
const FLAT = 1e-5;

/** uPlot finds no ticks in a range that is a rounding error wide, so a flat series gets a wider one. */
function valueRange(chart, least, most) {
  const size = Math.max(Math.abs(least), Math.abs(most));
  if (most - least > FLAT * size) return uPlot.rangeNum(least, most, 0.1, true);
  const margin = 0.01 * size || 1;
  return [least - margin, most + margin];
}

/** The ticks, with enough digits to tell them apart. */
function tickLabels(chart, ticks) {
  const digits = [5, 6, 7].find(count => new Set(ticks.map(tick => short(tick, count))).size === ticks.length) ?? 8;
  return ticks.map(tick => short(tick, digits));
}

for (const element of document.querySelectorAll(".plot")) {
  const plot = JSON.parse(element.dataset.plot);
  const labels = Object.keys(plot.lines).sort((a, b) => /^\d/.test(a) - /^\d/.test(b));
  new uPlot({
    title: plot.name,
    width: element.clientWidth,
    height: 220,
    scales: { x: { time: false }, y: { range: valueRange } },
    axes: [{ label: plot.timeUnit }, { size: 95, values: tickLabels }],
    series: [
      { label: plot.timeUnit },
      ...labels.map((label, line) => ({ label, stroke: lineColor(line, labels.length), width: 2, value: (chart, value) => short(value) })),
    ],
  }, [plot.times, ...labels.map(label => plot.lines[label])], element);
}
