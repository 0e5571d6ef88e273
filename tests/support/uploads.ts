// Sending a file to /uploads, and waiting for the work on it.
import { eventually } from "./station.ts";

const whenIdle = (station, id) =>
  eventually(async () => {
    const upload = await station.call("GET", `/uploads/${id}`);
    return !["inspecting", "importing"].includes(upload.status) && upload;
  }, "the work on an upload to end");

export async function uploaded(station, file, name = "file") {
  const { id } = await station.call("POST", `/uploads?name=${encodeURIComponent(name)}`, file);
  return whenIdle(station, id);
}

export async function imported(station, upload, order) {
  await station.call("POST", `/uploads/${upload.id}/import`, order);
  return whenIdle(station, upload.id);
}
