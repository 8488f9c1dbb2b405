// The upload box: one file at a time, each with its progress and the time left.

import { fromDrop, fromInput, startOf } from "./chosen-files.js";
import { Unreadable, upload } from "./tus.js";

const SECOND_REFRESH_MS = 3000;

const box = document.getElementById("uploader");
const language = document.documentElement.lang;
let queue = Promise.resolve();
let unfinished = 0;

function timeLeft(seconds) {
  const [value, unit] = seconds < 90 ? [seconds, "second"] : [seconds / 60, "minute"];
  const format = { style: "unit", unit, unitDisplay: "long" };
  return Math.max(1, Math.round(value)).toLocaleString(language, format);
}

function addRow(path) {
  const row = box.querySelector("template").content.firstElementChild.cloneNode(true);
  row.querySelector("strong").textContent = path;
  row.querySelector("span").textContent = box.dataset.waiting;
  return box.querySelector(".transfers").appendChild(row);
}

/** The speed is measured since the last interruption, so a night asleep does not spoil it. */
function progressOf(row, size) {
  const note = row.querySelector("span");
  let since = null;
  return {
    onProgress(sent) {
      since ??= { sent, ms: performance.now() };
      row.querySelector("progress").value = sent / size;
      if (sent === since.sent) return;
      const seconds = ((size - sent) / (sent - since.sent)) * ((performance.now() - since.ms) / 1000);
      note.textContent = box.dataset.sending
        .replace("{percent}", (sent / size).toLocaleString(language, { style: "percent" }))
        .replace("{time}", timeLeft(seconds));
    },
    onInterruption() {
      since = null;
      note.textContent = box.dataset.offline;
    },
  };
}

async function send(item, chosen, row) {
  try {
    const metadata = { filename: item.path };
    const start = await startOf(item, chosen);
    if (start) metadata.start = start;
    if (item.inFolder) metadata.in_folder = "yes";
    const headers = { "X-CSRFToken": box.dataset.csrf };
    await upload(box.dataset.url, item.file, { metadata, headers, ...progressOf(row, item.file.size) });
    row.remove();
  } catch (error) {
    const fallback = error instanceof Unreadable ? box.dataset.unreadable : box.dataset.refused;
    row.querySelector("span").textContent = error.message || fallback;
    row.querySelector("span").role = "alert";
    row.querySelector("progress").remove();
    row.classList.add("failed");
  }
  unfinished -= 1;
  // Twice, since the first is dropped if the list is being fetched at that moment.
  const refreshList = () => document.body.dispatchEvent(new Event("uploaded"));
  refreshList();
  setTimeout(refreshList, SECOND_REFRESH_MS);
}

function enqueue(chosen) {
  for (const failed of box.querySelectorAll(".failed")) failed.remove();
  for (const item of chosen.sort((a, b) => a.path.localeCompare(b.path))) {
    const row = addRow(item.path);
    unfinished += 1;
    queue = queue.then(() => send(item, chosen, row));
  }
}

if (box) {
  for (const input of box.querySelectorAll("input[type=file]")) {
    input.addEventListener("change", () => {
      enqueue(fromInput(input.files));
      input.value = "";
    });
  }
  // The whole page takes a drop: a near miss would otherwise open the file in the browser.
  const highlight = (on) => box.querySelector(".drop").classList.toggle("over", on);
  addEventListener("dragover", (event) => {
    event.preventDefault();
    highlight(true);
  });
  addEventListener("dragleave", () => highlight(false));
  addEventListener("drop", async (event) => {
    event.preventDefault();
    highlight(false);
    enqueue(await fromDrop(event.dataTransfer));
  });
  addEventListener("beforeunload", (event) => unfinished && event.preventDefault());
}
