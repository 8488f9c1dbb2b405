// A point whose `customdata` is an address opens it.
"use strict";

document.querySelectorAll(".plot[data-links]").forEach((plot) => {
  // Plotly gives the element its `on` only once it has drawn.
  const observer = new MutationObserver(() => {
    if (!plot.on) return;
    observer.disconnect();
    plot.on("plotly_click", ({ points: [point] }) => {
      if (point.customdata) window.location.assign(point.customdata);
    });
  });
  observer.observe(plot, { childList: true, subtree: true });
});
