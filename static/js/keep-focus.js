// A list that refreshes itself must not take the keyboard's place away.
"use strict";

(() => {
  const purpose = (control) => `${control.href ?? control.form?.action} ${control.textContent}`;
  let focused = null;

  document.addEventListener("htmx:beforeSwap", ({ detail }) => {
    focused = detail.target.contains(document.activeElement) ? purpose(document.activeElement) : null;
  });
  document.addEventListener("htmx:afterSwap", ({ target }) => {
    const same = [...target.querySelectorAll("a, button")].find((it) => purpose(it) === focused);
    same?.focus({ preventScroll: true });
  });
})();
