// Draws each `.plot[data-figure]` from the JSON that it names, in one theme.
"use strict";

(() => {
  const page = getComputedStyle(document.body);
  const colour = (name) => page.getPropertyValue(name).trim();

  function separators() {
    const parts = new Intl.NumberFormat(document.documentElement.lang).formatToParts(10000.5);
    return ["decimal", "group"].map((type) => parts.find((part) => part.type === type).value).join("");
  }

  const axis = {
    automargin: true,
    fixedrange: true, // so that a finger scrolls the page, not the chart
    gridcolor: colour("--line"),
    zerolinecolor: colour("--line-strong"),
    title: { standoff: 8, font: { size: 12 } },
  };
  const theme = {
    font: { family: page.fontFamily, size: 12, color: colour("--ink") },
    margin: { l: 4, r: 8, t: 8, b: 8 },
    separators: separators(),
    paper_bgcolor: "rgba(0,0,0,0)",
    plot_bgcolor: "rgba(0,0,0,0)",
    xaxis: { ...axis, showgrid: false },
    yaxis: { ...axis, ticklabelstandoff: 6 },
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", traceorder: "normal" },
    hoverlabel: { bgcolor: colour("--surface"), font: { color: colour("--ink") } },
  };
  const config = { displayModeBar: false, showSendToCloud: false };

  const VALUE_AXIS_PX = 70;

  // Keeps as many of the x axis's labels as fit side by side.
  function thinTicks({ xaxis, meta }, width) {
    if (!meta?.tickWidth) return;
    const every = Math.ceil((xaxis.tickvals.length * meta.tickWidth) / (width - VALUE_AXIS_PX));
    for (const key of ["tickvals", "ticktext"]) {
      xaxis[key] = xaxis[key].filter((_, place) => place % every === 0);
    }
  }

  function draw(plot) {
    const { data, layout } = JSON.parse(document.getElementById(plot.dataset.figure).textContent);
    const size = { width: plot.clientWidth, height: layout.height ?? (plot.clientHeight || 280) };
    thinTicks(layout, size.width);
    Plotly.react(plot, data, { template: { layout: theme }, ...layout, ...size }, config);
  }

  // A chart in a closed panel has no width, and is drawn once it has one.
  const drawnWidths = new WeakMap();
  const observer = new ResizeObserver((entries) => {
    for (const { target: plot } of entries) {
      if (plot.clientWidth === drawnWidths.get(plot)) continue;
      drawnWidths.set(plot, plot.clientWidth);
      setTimeout(() => plot.clientWidth && draw(plot));
    }
  });

  function watch() {
    document.querySelectorAll(".plot[data-figure]").forEach((plot) => observer.observe(plot));
  }
  watch();
  document.addEventListener("htmx:afterSettle", watch);
})();
