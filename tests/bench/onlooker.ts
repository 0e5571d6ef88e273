// What an open console asks of the station: its session's live feed, and the tiles of its maps.
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import WebSocket from "ws";
import { headers } from "./lean-client";

/** As in web/src/map/use-sheets.ts and web/src/state/refresher.ts. */
const LEAST_REST_MS = { occupancy: 750, "field-f": 1500 };
const REST_FACTOR = 4;

async function followLayer(station, session, layer, onDrawn, signal) {
  for (let have = []; !signal.aborted;) {
    const began = performance.now();
    const path = `/sessions/${session}/maps/${layer}/tiles`;
    const reply = await station.request("POST", path, { have });
    const { tiles = [] } = await reply.json();
    // A field has no layer until its first sample.
    if (!reply.ok && reply.status !== 404) throw new Error(`${path}: ${reply.status}`);
    have = tiles.map(({ hash }) => hash);
    const ms = performance.now() - began;
    if (tiles.length > 0) onDrawn(layer, ms);
    await sleep(Math.max(LEAST_REST_MS[layer], REST_FACTOR * ms), null, { signal }).catch(() => {});
  }
}

/** `onState` hears the `t` of each state that is shown. Gives a function that closes the console. */
export async function openConsole(station, session, { onState, onDrawn }) {
  const url = `${station.url.replace("http", "ws")}/api/v1/sessions/${session}/live`;
  const socket = new WebSocket(url, { headers });
  socket.on("message", (text) => {
    const { type, state } = JSON.parse(String(text));
    if (type === "rover" && state.t !== null) onState(state.t);
  });
  await once(socket, "open");
  const open = new AbortController();
  const layers = Object.keys(LEAST_REST_MS).map((layer) =>
    followLayer(station, session, layer, onDrawn, open.signal),
  );
  return async () => {
    open.abort();
    socket.terminate();
    await Promise.all(layers);
  };
}
