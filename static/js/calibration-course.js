// The calibration walk's buttons. Each tap is kept on the phone first, and the whole list is sent
// whenever there is a connection, so that a lost or repeated message does no harm.
"use strict";

(() => {
  const RETRY_MS = 3000;
  const TIME_OUT_MS = 10000;
  const TICK_MS = 500;

  const form = document.getElementById("course");
  const words = form.dataset;
  const [doing, clock, undo, finish, connection] = ["doing", "clock", "undo", "finish", "connection"]
    .map((id) => document.getElementById(id));
  const buttons = [...form.querySelectorAll("[data-terrain]")];

  const onServer = JSON.parse(document.getElementById("saved-taps").textContent);
  const onPhone = JSON.parse(withStorage((storage) => storage.getItem(form.action)) ?? "null");
  const walk = onPhone?.revision > onServer.revision ? onPhone : onServer;
  let savedRevision = onServer.revision;
  let isSending = false;
  let isFinishing = false;

  // A browser may forbid storage. The taps then last for as long as the page.
  function withStorage(use) {
    try {
      return use(localStorage);
    } catch {
      return null;
    }
  }

  const lastTap = () => walk.taps.at(-1);
  const nowS = () => Math.max((Date.now() - walk.firstTapMs) / 1000, lastTap()?.at_s ?? 0);
  const isWalking = () => walk.taps.length > 0 && lastTap().terrain !== "stop";

  function tap(terrain) {
    const aid = form.elements.aid.value;
    const isRepeat = terrain === "stop" ? !isWalking() : lastTap()?.terrain === terrain && lastTap().aid === aid;
    if (isRepeat) return;
    if (!walk.taps.length) walk.firstTapMs = Date.now();
    walk.taps.push({ at_s: nowS(), terrain, aid });
    navigator.vibrate?.(20);
    changed();
  }

  function changed() {
    walk.revision += 1;
    isFinishing = false;
    withStorage((storage) => storage.setItem(form.action, JSON.stringify(walk)));
    show();
    send();
  }

  function secondsOn(terrain) {
    const lengthS = (each, place) => (walk.taps[place + 1]?.at_s ?? nowS()) - each.at_s;
    return walk.taps.reduce((sum, each, place) => sum + (each.terrain === terrain ? lengthS(each, place) : 0), 0);
  }

  function show() {
    doing.textContent = doing.dataset.idle;
    for (const button of buttons) {
      const isCurrent = button.dataset.terrain === lastTap()?.terrain;
      button.setAttribute("aria-pressed", isCurrent);
      if (isCurrent) doing.textContent = button.querySelector(".name").textContent;
      const bar = button.querySelector("progress");
      if (!bar) continue;
      bar.value = secondsOn(button.dataset.terrain);
      const leftS = Math.ceil(bar.max - bar.value);
      button.querySelector(".wanted").textContent = leftS ? words.wanted.replace("{seconds}", leftS) : words.enough;
    }
    const elapsedS = walk.taps.length ? Math.floor(nowS()) : 0;
    clock.textContent = `${Math.floor(elapsedS / 60)}:${String(elapsedS % 60).padStart(2, "0")}`;
    undo.disabled = finish.disabled = !walk.taps.length;
  }

  function say(text, isTrouble = false) {
    if (connection.textContent !== text) connection.textContent = text;
    connection.classList.toggle("is-trouble", isTrouble);
  }

  async function post() {
    const body = new FormData(form);
    body.set("taps", JSON.stringify(walk.taps));
    body.set("revision", walk.revision);
    body.set("first_tap_ms", walk.firstTapMs);
    const signal = AbortSignal.timeout(TIME_OUT_MS);
    try {
      const response = await fetch(form.action, { method: "POST", body, signal, redirect: "manual" });
      if (response.status === 400) return (await response.json()).problem;
      if (response.status >= 500) return words.offline;
      return response.status === 204 ? null : words.refused;
    } catch {
      return words.offline;
    }
  }

  async function send() {
    if (isSending) return;
    while (savedRevision < walk.revision) {
      const { revision } = walk;
      if (!connection.classList.contains("is-trouble")) say(words.saving);
      isSending = true;
      const problem = await post();
      isSending = false;
      if (problem) return say(problem, true);
      savedRevision = revision;
      say(words.saved);
    }
    withStorage((storage) => storage.removeItem(form.action));
    if (isFinishing) location.assign(words.next);
    isFinishing = false;
  }

  function showAid() {
    if (lastTap()) form.elements.aid.value = lastTap().aid;
  }

  // A phone that locks itself in mid-course would cost the next tap.
  const stayAwake = () => document.hidden || navigator.wakeLock?.request("screen").catch(() => {});

  buttons.forEach((button) => button.addEventListener("click", () => tap(button.dataset.terrain)));
  form.addEventListener("change", () => isWalking() && tap(lastTap().terrain));
  undo.addEventListener("click", () => {
    walk.taps.pop();
    showAid();
    changed();
  });
  finish.addEventListener("click", () => {
    tap("stop");
    isFinishing = true;
    send();
  });
  document.addEventListener("visibilitychange", stayAwake);
  window.addEventListener("online", send);
  setInterval(send, RETRY_MS);
  setInterval(show, TICK_MS);
  stayAwake();
  showAid();
  show();
  send();
})();
