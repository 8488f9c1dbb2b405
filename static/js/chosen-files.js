// Turns what was dragged or chosen into a flat list of {file, path, inFolder}.

const promised = (call) => new Promise((resolve, reject) => call(resolve, reject));

async function* walk(entry, inFolder) {
  if (entry.isFile) {
    const file = await promised(entry.file.bind(entry));
    yield { file, path: entry.fullPath.slice(1), inFolder };
    return;
  }
  const reader = entry.createReader();
  for (let batch; (batch = await promised(reader.readEntries.bind(reader))).length; ) {
    for (const child of batch) yield* walk(child, true);
  }
}

export function fromInput(files) {
  return [...files].map((file) => ({
    file,
    path: file.webkitRelativePath || file.name,
    inFolder: Boolean(file.webkitRelativePath),
  }));
}

export async function fromDrop(transfer) {
  const entries = [...transfer.items].map((item) => item.webkitGetAsEntry()).filter(Boolean);
  if (!entries.length) return fromInput(transfer.files);
  const chosen = [];
  for (const entry of entries) {
    for await (const item of walk(entry, false)) chosen.push(item);
  }
  return chosen;
}

/** The x-IMU3 converter keeps a recording's start in a file beside it, which is not uploaded. */
export async function startOf({ path }, chosen) {
  const sidePath = path.replace(/Inertial\.csv$/i, "Command.json");
  const side = sidePath !== path && chosen.find((item) => item.path === sidePath);
  const stamp = /"time"\s*:\s*"(\d{4})\D(\d\d)\D(\d\d)\D(\d\d)\D(\d\d)\D(\d\d)/i;
  const parts = side && (await side.file.text()).match(stamp);
  return parts && `${parts.slice(1, 4).join("-")}T${parts.slice(4).join(":")}`;
}
