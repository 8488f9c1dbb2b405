// Compresses the parts of an upload, for as long as that saves time.
// clinic/recordings/compressed_parts.py expands them.

const SAMPLE_BYTES = 12; // of an AX6: six channels of 16 bits
const SLOW_PART_MS = 300; // a quicker request measures the server, not the line
const REST_FACTOR = 50; // so that attempts which do not pay take a fiftieth of the time at most

/**
 * Each byte less the one a sample earlier: the even bytes, then the odd. A value's high byte seldom
 * changes, and deflate makes use of that only when those bytes stand together.
 */
function differences(bytes) {
  const result = new Uint8Array(bytes.length);
  const oddStart = (bytes.length + 1) >> 1;
  for (let i = 0; i < bytes.length; i++) {
    const earlier = i < SAMPLE_BYTES ? 0 : bytes[i - SAMPLE_BYTES];
    result[(i >> 1) + (i & 1) * oddStart] = bytes[i] - earlier;
  }
  return result;
}

/** Gives the compressed `body`, and the `encoding` to name in Upload-Encoding. */
export async function compress(bytes, filename) {
  const isAxivity = /\.cwa$/i.test(filename);
  const plain = new Blob([isAxivity ? differences(new Uint8Array(bytes)) : bytes]);
  const deflated = plain.stream().pipeThrough(new CompressionStream("deflate"));
  // Not `blob()`, which a browser may keep on its disk.
  const body = await new Response(deflated).arrayBuffer();
  return { body, encoding: isAxivity ? "differences-v1+deflate" : "deflate" };
}

/** Weighs the time that compressing takes against the time that it saves on this line. */
export const compressor = {
  lineMsPerByte: 0, // 0 while the line is not what holds the upload back
  restUntilMs: 0,

  /** Like `compress`, but with no `encoding` where the bytes are better sent as they are. */
  async prepare(bytes, filename) {
    const began = performance.now();
    const isWorthTrying = this.lineMsPerByte && began >= this.restUntilMs;
    if (!isWorthTrying || !globalThis.CompressionStream) return { body: bytes };
    const part = await compress(bytes, filename);
    const spentMs = performance.now() - began;
    const savedBytes = bytes.byteLength - part.body.byteLength;
    if (savedBytes * this.lineMsPerByte < spentMs) this.restUntilMs = began + REST_FACTOR * spentMs;
    return savedBytes > 0 ? part : { body: bytes };
  },

  arrived({ body, encoding }, ms) {
    if (ms >= SLOW_PART_MS) this.lineMsPerByte = ms / body.byteLength;
    else if (!encoding) this.lineMsPerByte = 0;
  },
};
