import { API_ROOT, request, sessionPath, statusOf } from "./http";
import type { LiveMessage } from "./types";

/** Three heartbeats. A socket can look open long after the network under it has gone. */
const SILENCE_LIMIT_MS = 6500;
const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 8000;

export interface LiveListener {
  message(message: LiveMessage): void;
  /** The connection is down. It is tried again by itself, and resumes with a snapshot. */
  lost(): void;
  /** The session does not exist. It is still watched for, since a rover may create it. */
  gone(): void;
}

/** A session's WebSocket, kept alive until `signal` aborts. */
export class LiveConnection {
  private socket: WebSocket | undefined;
  /** Counts the silence while there is a socket, and the wait for the next while there is none. */
  private timer: number | undefined;
  private heardAt = 0;
  private failures = 0;

  constructor(
    private readonly session: string,
    private readonly listener: LiveListener,
    private readonly signal: AbortSignal,
  ) {
    window.addEventListener("online", () => this.revive(), { signal });
    document.addEventListener("visibilitychange", () => this.revive(), { signal });
    signal.addEventListener("abort", () => this.hangUp());
    this.connect();
  }

  /** Connects now, unless the connection is known to be well. Timers stand still during sleep. */
  revive() {
    if (!this.socket) this.connect();
    else if (Date.now() - this.heardAt > SILENCE_LIMIT_MS) this.fail();
  }

  private connect() {
    this.hangUp();
    const url = new URL(`${API_ROOT}${sessionPath(this.session)}/live`, location.href);
    url.protocol = url.protocol.replace("http", "ws");
    this.socket = new WebSocket(url);
    this.socket.onmessage = ({ data }: MessageEvent<string>) =>
      this.receive(JSON.parse(data) as LiveMessage);
    this.socket.onclose = () => this.fail();
    this.expectMore();
  }

  private expectMore() {
    this.heardAt = Date.now();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.fail(), SILENCE_LIMIT_MS);
  }

  private receive(message: LiveMessage) {
    this.expectMore();
    if (message.type === "heartbeat") this.failures = 0;
    this.listener.message(message);
    if (message.type === "end") this.fail();
  }

  private fail() {
    this.hangUp();
    if (this.signal.aborted) return;
    // The jitter keeps a room full of consoles from returning all at once.
    const wait = Math.min(FIRST_RETRY_MS * 2 ** this.failures++, LONGEST_RETRY_MS);
    this.timer = setTimeout(() => this.connect(), wait * (0.5 + Math.random() / 2));
    this.listener.lost();
    void this.diagnose();
  }

  /** A browser hides why a WebSocket was refused, so a plain request has to ask. */
  private async diagnose() {
    const signal = AbortSignal.timeout(SILENCE_LIMIT_MS);
    const status = await request(sessionPath(this.session), { signal }).then(() => 200, statusOf);
    if (status === 404 && this.socket?.readyState !== WebSocket.OPEN) this.listener.gone();
  }

  private hangUp() {
    clearTimeout(this.timer);
    if (!this.socket) return;
    this.socket.onmessage = this.socket.onclose = null;
    this.socket.close();
    this.socket = undefined;
  }
}
