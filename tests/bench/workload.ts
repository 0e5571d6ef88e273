// Wheel-and-pose records of rovers driving in circles, with seeded noise.
export const batchSize = 500;

export function noise(seed) {
  let state = seed + 1;
  return (size) => {
    state = (state * 48271) % 2147483647;
    return size * (state / 1073741823.5 - 1);
  };
}

const rounded = (value) => Math.round(value * 1e4) / 1e4;

/** One rover's batches, each record turned into a line by `format`. */
export function batches(seed, count, format) {
  const jitter = noise(seed);
  const record = (index) => {
    const angle = index / 200;
    return {
      t: (17662800000 + index) / 10,
      wheel: { v: rounded(0.5 + jitter(0.02)), w: rounded(0.05 + jitter(0.01)) },
      pose: {
        x: rounded(10 * Math.sin(angle) + jitter(0.08)),
        y: rounded(10 - 10 * Math.cos(angle) + jitter(0.08)),
        theta: rounded((angle % (2 * Math.PI)) + jitter(0.02)),
        sigma: 0.05,
      },
    };
  };
  return Array.from({ length: count }, (_, batch) => {
    const lines = Array.from({ length: batchSize }, (_, i) =>
      format(record(batch * batchSize + i)),
    );
    return Buffer.from(lines.join("\n") + "\n");
  });
}

/** Posts each body in turn, and again if it was pushed back. */
export async function send(url, bodies, headers = {}) {
  for (const body of bodies) {
    let reply;
    do {
      reply = await fetch(url, { method: "POST", body, headers });
      const text = await reply.text();
      if (!reply.ok && reply.status !== 429) throw new Error(`${url}: ${reply.status} ${text}`);
    } while (!reply.ok);
  }
}
