// A rover's own connection, written by hand so that thousands of requests a second cost little.
import { once } from "node:events";
import { connect } from "node:net";

/** Sends each line at once, or with the next batch if a reply is still awaited, as rovers do. */
export async function openRadio(station, { session, rover, path }) {
  const { token } = await station.call("POST", "/tokens", {
    name: rover,
    role: "rover",
    session,
    rover,
  });
  const { host, hostname, port } = new URL(station.url);
  const head = `POST /api/v1${path}/telemetry HTTP/1.1\r\nHost: ${host}\r\nAuthorization: Bearer ${token}\r\n`;
  const socket = connect({ host: hostname, port: Number(port), noDelay: true });
  await once(socket, "connect");
  let [waiting, reply, busy] = ["", "", false];

  function flush() {
    if (busy || !waiting) return;
    socket.write(`${head}Content-Length: ${waiting.length}\r\n\r\n${waiting}`, "latin1");
    [waiting, busy] = ["", true];
    radio.requests++;
  }

  socket.setEncoding("latin1").on("data", (text) => {
    reply += text;
    if (!reply.trimEnd().endsWith("}")) return;
    if (!reply.startsWith("HTTP/1.1 200")) throw new Error(`${path}: ${reply}`);
    [reply, busy] = ["", false];
    flush();
  });

  const radio = {
    requests: 0,
    send(line) {
      waiting += line;
      flush();
    },
    close: () => socket.destroy(),
  };
  return radio;
}
