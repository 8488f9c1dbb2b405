// A tus client: sends a file in checksummed parts, and carries on after a dropped connection.

import { compressor } from "./compression.js";

const FINGERPRINT_BYTES = 8 * 1024 * 1024;
const MIN_PART_BYTES = 16 * 1024;
const FIRST_PART_BYTES = 256 * 1024;
const MAX_PART_BYTES = 8 * 1024 * 1024; // also the most that the server will expand
const PART_STEP = 4; // how many times larger, or after a failure smaller, the next part may be
const PART_AIM_MS = 15 * 1000;
const PART_TIMEOUT_MS = 2 * 60 * 1000; // a sleeping laptop can leave a request hanging for ever
const MAX_WAIT_MS = 10 * 1000;
const MAX_SERVER_FAULTS = 8;
const PASSING_STATUSES = [408, 409, 429, 460, 500, 502, 503, 504];

/** The server said no. `message` is its reason, where it gave one. */
export class Refusal extends Error {}
export class Unreadable extends Error {}
class PassingFault extends Error {}
class TooLargeForProxy extends Error {}

/** Sizes each part by how the last one went, so that it arrives in time even uncompressed. */
const partSize = {
  bytes: FIRST_PART_BYTES,
  ceiling: MAX_PART_BYTES,
  set(bytes) {
    this.bytes = Math.round(Math.max(MIN_PART_BYTES, Math.min(bytes, this.ceiling)));
  },
  arrived(sentBytes, ms) {
    const fitting = Math.min(this.bytes * PART_STEP, (sentBytes * PART_AIM_MS) / ms);
    // A part that compressed to almost nothing understates the line.
    this.set(ms > PART_AIM_MS ? fitting : Math.max(fitting, this.bytes));
  },
  failed(error) {
    if (error instanceof TooLargeForProxy) this.ceiling = this.bytes / 2;
    this.set(Math.min(FIRST_PART_BYTES, this.bytes / PART_STEP));
  },
};

const base64 = (bytes) => btoa(String.fromCharCode(...new Uint8Array(bytes)));
const sha256 = (bytes) => crypto.subtle.digest("SHA-256", bytes);
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

async function request(url, method, headers, body) {
  const response = await fetch(url, {
    method,
    body,
    headers: { "Tus-Resumable": "1.0.0", ...headers },
    redirect: "manual",
    signal: AbortSignal.timeout(PART_TIMEOUT_MS),
  });
  if (response.ok) return response;
  if (PASSING_STATUSES.includes(response.status)) throw new PassingFault();
  const isOurs = response.headers.has("Tus-Resumable");
  if (response.status === 413 && !isOurs && body?.size > MIN_PART_BYTES) throw new TooLargeForProxy();
  const hasReason = isOurs && response.headers.get("Content-Type")?.startsWith("text/plain");
  throw new Refusal(hasReason ? await response.text() : "");
}

async function read(blob) {
  try {
    return await blob.arrayBuffer();
  } catch {
    throw new Unreadable();
  }
}

/** Tells this file from another of the same name and size, so that only it is resumed. */
async function fingerprint(file) {
  const head = await read(file.slice(0, FINGERPRINT_BYTES));
  return `${file.lastModified}-${base64(await sha256(head)).replace(/\W/g, "")}`;
}

async function create(url, file, metadata, headers) {
  const pairs = Object.entries({ ...metadata, fingerprint: await fingerprint(file) });
  const encoded = pairs.map(([key, value]) => `${key} ${base64(new TextEncoder().encode(value))}`);
  const response = await request(url, "POST", {
    ...headers,
    "Upload-Length": file.size,
    "Upload-Metadata": encoded.join(","),
  });
  return response.headers.get("Location");
}

async function sendPart(location, file, offset, headers) {
  const bytes = await read(file.slice(offset, offset + partSize.bytes));
  const part = await compressor.prepare(bytes, file.name);
  const partHeaders = {
    ...headers,
    "Content-Type": "application/offset+octet-stream",
    "Upload-Offset": offset,
    "Upload-Checksum": `sha256 ${base64(await sha256(bytes))}`,
    ...(part.encoding && { "Upload-Encoding": part.encoding }),
  };
  const began = performance.now();
  try {
    const response = await request(location, "PATCH", partHeaders, new Blob([part.body]));
    const ms = performance.now() - began;
    compressor.arrived(part, ms);
    // A file's short last part says little about the line.
    if (bytes.byteLength === partSize.bytes) partSize.arrived(part.body.byteLength, ms);
    return response;
  } catch (error) {
    partSize.failed(error);
    throw error;
  }
}

/** Resolves once the whole file is stored, or the server has passed it over as clutter. */
export async function upload(url, file, { metadata, headers, onProgress, onInterruption }) {
  if (!isSecureContext) throw new Refusal(); // browsers hash only over HTTPS, or on this machine
  let location;
  let failures = 0;
  let serverFaults = 0;
  for (;;) {
    try {
      location ??= await create(url, file, metadata, headers);
      if (!location) return;
      let response = await request(location, "HEAD", headers);
      for (;;) {
        const offset = Number(response.headers.get("Upload-Offset"));
        onProgress(offset);
        if (offset >= file.size) return;
        response = await sendPart(location, file, offset, headers);
        failures = serverFaults = 0;
      }
    } catch (error) {
      if (error instanceof Refusal || error instanceof Unreadable) throw error;
      if (error instanceof TooLargeForProxy) continue;
      if (error instanceof PassingFault && ++serverFaults > MAX_SERVER_FAULTS) throw new Refusal();
      onInterruption();
      await sleep(Math.min(MAX_WAIT_MS, 500 * 2 ** failures++));
    }
  }
}
