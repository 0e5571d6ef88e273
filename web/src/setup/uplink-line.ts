import { API_ROOT, roverPath } from "../api/http";

/** A shell command that sends one record of a rover at rest, at the time `t`. */
export function uplinkLine(session: string, rover: string, token: string, t: number) {
  return [
    `curl -H "Authorization: Bearer ${token}"`,
    `-d '{"t": ${Math.floor(t)}, "wheel": {"v": 0, "w": 0}}'`,
    `"${location.origin}${API_ROOT}${roverPath(session, rover)}/telemetry"`,
  ].join(" \\\n  ");
}
