// Requests that cost far less than fetch's, whose own time would be counted as the station's.
import { once } from "node:events";
import { Agent, request } from "node:http";
import { adminToken } from "../support/station";

export const headers = { Authorization: `Bearer ${adminToken}` };
const agent = new Agent({ keepAlive: true });

/** The request must succeed. Its reply is read to the end, and dropped. */
export async function ask(station, method, path, body = undefined) {
  const sent = request(`${station.url}/api/v1${path}`, { method, agent, headers });
  const [reply] = await once(sent.end(body), "response");
  await once(reply.resume(), "end");
  if (reply.statusCode >= 300) throw new Error(`${method} ${path}: ${reply.statusCode}`);
}
