// A client of a session's live WebSocket.
import { once } from "node:events";
import WebSocket from "ws";
import { assertFits } from "./openapi.ts";
import { adminToken, eventually } from "./station.ts";

export function bearer(token = adminToken) {
  return { Authorization: `Bearer ${token}` };
}

/** Resolves once the snapshot is there; a refused handshake rejects, naming its status. */
export async function watch(station, session, headers: object = bearer()) {
  const url = `${station.url.replace("http", "ws")}/api/v1/sessions/${session}/live`;
  const socket = new WebSocket(url, { headers });
  const messages = [];
  socket.on("message", (text) => messages.push(JSON.parse(String(text))));
  const closed = new Promise((resolve) => socket.on("close", resolve));
  await once(socket, "open");
  let taken = 0;

  /** The next message of a type that passes the check. Each on the way must be as documented. */
  const next = (type, check: (message) => unknown = () => true) =>
    eventually(() => {
      while (taken < messages.length) {
        const message = messages[taken++];
        assertFits({ $ref: "#/components/schemas/LiveMessage" }, message);
        if (message.type === type && check(message)) return message;
      }
    }, `a live "${type}" message`);

  return { socket, messages, closed, next, snapshot: await next("snapshot") };
}
