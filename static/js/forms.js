// What every form needs of the browser.
"use strict";

(() => {
  // The site acts once on a form that is sent twice, but it cannot for one that changes the
  // sign-in itself: the second request would carry a cookie that the first has ended.
  document.addEventListener("click", (event) => {
    const button = event.target.closest("button");
    if (event.detail > 1 && button?.type === "submit" && button.form?.method === "post") event.preventDefault();
  });

  // A refused form opens at its first fault, which may lie below the fold, unless a notice leads it.
  if (document.currentScript.dataset.method === "POST" && !document.querySelector("main :is([role=alert], .conflict)")) {
    document.querySelector("main [aria-invalid=true]")?.focus();
  }

  // After Back, a browser fills a freshly loaded form with what it held before. Those entries must
  // not pass for changes to what has been saved since, so the history notes what they were based on.
  const fingerprints = document.querySelector("input[name=opened_with]");
  const earlier = history.state;
  const note = (wasSent) => history.replaceState({ openedWith: fingerprints?.value, wasSent }, "");

  if (fingerprints && earlier?.openedWith && earlier.openedWith !== fingerprints.value) {
    const isBack = performance.getEntriesByType("navigation")[0]?.type === "back_forward";
    if (isBack && !earlier.wasSent) fingerprints.value = earlier.openedWith;
    else window.addEventListener("pageshow", () => setTimeout(() => fingerprints.form.reset()), { once: true });
  }

  // A note also makes the answer to a POST an ordinary visit, to which Back can return. That waits
  // until the page is left, so that a reload still brings back a refused form's entries.
  if (fingerprints && document.currentScript.dataset.method === "GET") note(false);
  document.addEventListener("submit", (event) => note(event.target === fingerprints?.form));
  document.addEventListener("click", (event) => event.target.closest("a[href]") && note(false));
})();
