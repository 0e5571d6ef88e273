// Feeds an open console far more live messages than a station would send in the time of a test.
import type { Page } from "playwright-core";

/** Call before the page loads. */
export function tapSocket(page: Page) {
  return page.addInitScript(() => {
    window.WebSocket = class extends WebSocket {
      constructor(url) {
        super(url);
        this.addEventListener("message", ({ data }) => {
          const message = JSON.parse(data);
          if (message.type === "snapshot") window["tap"] = { socket: this, snapshot: message };
        });
      }
    };
  });
}

/** A state a second for the first rover, and an alert like its first every `alertEvery` seconds. */
export function feed(page: Page, span: { from: number; seconds: number; alertEvery: number }) {
  return page.evaluate(async ({ from, seconds, alertEvery }) => {
    const { name, state } = window["tap"].snapshot.rovers[0];
    const [alert] = window["tap"].snapshot.alerts;
    const say = (message) => window["tap"].socket.onmessage({ data: JSON.stringify(message) });
    for (let t = from; t < from + seconds; t++) {
      const pose = { x: 3 * Math.sin(t / 20), y: 3 * Math.cos(t / 20), theta: 0, sigma: 0.1 };
      say({ type: "rover", rover: name, records: t, state: { ...state, t, pose } });
      if (t % alertEvery === 0)
        say({ type: "alert", alert: { ...alert, id: t, t, cleared_t: t, state: "cleared" } });
      if (t % 1000 === 0) await new Promise(requestAnimationFrame);
    }
  }, span);
}
