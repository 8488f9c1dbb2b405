// Draws the form's rows as bands on the signal, and writes a dragged band back into its row.
"use strict";

(() => {
  const { x, y, valueTitle, timeTitle, colours } = JSON.parse(document.getElementById("plot").textContent);
  const plot = document.getElementById("signal");
  const form = document.getElementById("labels");
  const page = getComputedStyle(document.body);
  const BAND = { y0: 0.86, y1: 1 }; // above the signal, which stays free for zooming

  const rows = [...form.querySelectorAll(".episode")].map((row) => {
    const field = (name) => row.querySelector(`[name$="-${name}"]`);
    return { start: field("start_s"), end: field("end_s"), terrain: field("terrain"), deleted: field("DELETE") };
  });
  const shownRows = () => rows.filter((row) => row.start.value && row.end.value && !row.deleted?.checked);
  const setTime = (input, seconds) => (input.value = Math.max(seconds, 0).toFixed(1));

  const span = (row) => ({
    type: "rect", yref: "paper", x0: Number(row.start.value), x1: Number(row.end.value),
    fillcolor: colours[row.terrain.value] ?? "#c3ccd2",
  });
  const band = (row) => ({
    ...span(row), ...BAND, opacity: 0.55, line: { width: 1, color: "#fff" },
    label: { text: row.terrain.selectedOptions[0].text, font: { size: 11 } },
  });
  // Traces, not shapes, so that only the bands can be dragged.
  const shade = (row) => {
    const { x0, x1, fillcolor } = span(row);
    return { x: [x0, x1], y: [1, 1], yaxis: "y2", mode: "none", fill: "tozeroy", fillcolor: `${fillcolor}33`, hoverinfo: "skip" };
  };

  function draw() {
    const signal = { x, y, mode: "lines", line: { width: 1, color: page.color }, hovertemplate: "%{x:.1f}<extra></extra>" };
    const layout = {
      font: { family: page.fontFamily, color: page.color },
      margin: { l: 4, r: 8, t: 8, b: 8 },
      showlegend: false,
      uirevision: "keep the zoom",
      editrevision: performance.now(),
      xaxis: { title: { text: timeTitle }, automargin: true, showgrid: false, zeroline: false },
      yaxis: { title: { text: valueTitle }, automargin: true, fixedrange: true, domain: [0, BAND.y0] },
      yaxis2: { overlaying: "y", range: [0, 1], visible: false, fixedrange: true },
      shapes: shownRows().map(band),
    };
    const config = { displayModeBar: false, showSendToCloud: false, responsive: true, edits: { shapePosition: true } };
    return Plotly.react(plot, [signal, ...shownRows().map(shade)], layout, config);
  }

  // Stretches that met at an edge still meet after it has been dragged.
  function moveEdges(row, startS, endS) {
    const before = shownRows().find((other) => other !== row && other.end.value === row.start.value);
    const after = shownRows().find((other) => other !== row && other.start.value === row.end.value);
    [row.start, before?.end].forEach((input) => input && setTime(input, startS));
    [row.end, after?.start].forEach((input) => input && setTime(input, endS));
  }

  function readDrag(changes) {
    const place = Object.keys(changes)[0]?.match(/^shapes\[(\d+)\]/)?.[1];
    if (place === undefined) return;
    const { x0, x1 } = plot.layout.shapes[place];
    moveEdges(shownRows()[place], Math.min(x0, x1), Math.max(x0, x1));
    draw();
  }

  function shift(seconds) {
    for (const row of shownRows()) {
      [row.start, row.end].forEach((input) => setTime(input, Number(input.value) + seconds));
    }
    draw();
  }

  draw().then(() => plot.on("plotly_relayout", readDrag));
  form.addEventListener("change", draw);
  for (const button of document.querySelectorAll("[data-shift]")) {
    button.addEventListener("click", () => shift(Number(button.dataset.shift)));
  }
})();
