// A Cairn station's sessions in Open MCT: `openmct.install(cairn({ token }))`. The page must share
// its origin with the station's /api/v1; docs/deployment.md says how.

/** @typedef {{ t: number, [column: string]: any }} Row A row of a series, or a record. */
/** @typedef {{ utc: number, value: any }} Datum */
/** @typedef {{ namespace: string, key: string }} Identifier */
/** @typedef {{ identifier: Identifier }} DomainObject */
/** @typedef {{ start: number, end: number, size?: number, strategy?: string, order?: string,
 *              signal?: AbortSignal }} Query */

const API = "/api/v1";
const TYPE = "cairn.telemetry";
const TIME_LIMIT = 1e12;
const POINTS_LIMIT = 1e6;
const MICROSECOND = 1e-6;
/** Three heartbeats. A socket can look open long after the network under it has gone. */
const SILENCE_LIMIT_MS = 6500;
const RETRY_MS = 1000;
const REST_MS = 200;

const POSE = { x: "m", y: "m", theta: "rad", sigma: "m" };
const STATUSES = ["unknown", "stopped", "moving", "slipping", "entrapped"];

/** @type {Record<string, Record<string, string>>} Each series' columns, with their units. */
const SERIES = {
  pose: POSE,
  mobility: { status: "", p_entrapped: "", p_slipping: "", p_moving: "", p_stopped: "" },
  odometry: POSE,
  trajectory: POSE,
  tracking: { tau: "s", x: "m", y: "m", theta: "rad", confidence: "", q1: "", q2: "", matched: "" },
};

// The station

/** @param {string} path @param {RequestInit} [options] */
async function ask(path, options) {
  const response = await fetch(API + path, { cache: "no-store", ...options });
  if (response.ok) return response;
  const problem = await response.json().catch(() => null);
  throw new Error(`Cairn: ${problem?.detail ?? `status ${response.status}`}`);
}

/** @param {string} path */
const askJson = async (path) => (await ask(path)).json();

/** A sign-in that holds is kept, since the console shares it. @param {string} [token] */
const signIn = (token) =>
  ask("/login").catch((refusal) => {
    if (!token) throw refusal;
    return ask("/login", { method: "POST", body: JSON.stringify({ token }) });
  });

/** @param {string[]} place */
const roverPath = ([session, rover]) => `/sessions/${session}/rovers/${rover}`;

/** @param {number} t */
const bound = (t) => Math.min(Math.max(t, -TIME_LIMIT), TIME_LIMIT).toFixed(6);

/** @param {string[]} place @param {number} from @param {number} to
 *  @param {{ points?: number, signal?: AbortSignal }} options @returns {Promise<Row[]>} */
async function fetchRows(place, from, to, { points, signal }) {
  const table = place[2] === "values" ? "telemetry" : `series/${place[2]}`;
  const thinning = points ? `&points=${Math.min(Math.max(points, 2), POINTS_LIMIT)}` : "";
  const path = `${roverPath(place)}/${table}.ndjson?from=${bound(from)}&to=${bound(to)}${thinning}`;
  const lines = (await (await ask(path, { signal })).text()).split("\n");
  return lines.filter(Boolean).map((line) => JSON.parse(line));
}

/** They head the columns of an export, even one with no rows. @param {string[]} place */
async function fetchValueKeys(place) {
  const header = await (await ask(`${roverPath(place)}/telemetry.csv?to=${-TIME_LIMIT}`)).text();
  return [...header.matchAll(/"((?:[^"]|"")*)"|[^,\r\n]+/g)]
    .map(([bare, quoted]) => quoted?.replaceAll('""', '"') ?? bare)
    .filter((column) => column.startsWith("values."))
    .map((column) => column.slice("values.".length));
}

// The tree. A place in it is the start of [session, rover, series or "values", column].

/** A value's key may hold anything, and an identifier must go in an address. @param {string} name */
const escaped = (name) => name.replace(/[^\w-]/g, (unit) => `~${unit.charCodeAt(0)}~`);

/** @param {string} part */
const unescaped = (part) => part.replace(/~(\d+)~/g, (_, code) => String.fromCharCode(+code));

/** @param {string[]} place */
const identify = (place) => ({
  namespace: "cairn",
  key: ["station", ...place.map(escaped)].join("."),
});

/** @param {DomainObject} object */
const placeOf = ({ identifier }) => identifier.key.split(".").slice(1).map(unescaped);

/** @param {string[]} place @returns {Promise<string[]>} */
async function childrenOf(place) {
  const [session, rover, table] = place;
  if (table) return table === "values" ? fetchValueKeys(place) : Object.keys(SERIES[table] ?? {});
  if (rover) {
    const { state } = await askJson(roverPath(place));
    const corrected = state.fields.length > 0 ? ["odometry", "trajectory"] : [];
    return ["pose", "mobility", ...corrected, ...(state.tracking ? ["tracking"] : []), "values"];
  }
  const { items } = await askJson(session ? `/sessions/${session}/rovers` : "/sessions");
  return items.map((/** @type {{ name: string }} */ item) => item.name);
}

/** @param {string[]} place */
function describe(place) {
  const [, rover, table = "", column] = place;
  const parent = place.length > 0 ? `cairn:${identify(place.slice(0, -1)).key}` : "ROOT";
  const object = { identifier: identify(place), location: parent };
  if (column === undefined) return { ...object, type: "folder", name: place.at(-1) ?? "Cairn" };
  const enumerations = STATUSES.map((string, value) => ({ string, value }));
  const form =
    table === "mobility" && column === "status"
      ? { format: "enum", enumerations }
      : { unit: SERIES[table]?.[column] };
  const values = [
    { key: "utc", name: "Time", format: "utc", hints: { domain: 1 } },
    { key: "value", name: "Value", hints: { range: 1 }, ...form },
  ];
  return { ...object, type: TYPE, name: `${rover} ${table}.${column}`, telemetry: { values } };
}

// History

/** @param {string[]} place @param {Row[]} rows @returns {Datum[]} */
function dataOf([, , table, column = ""], rows) {
  return rows.flatMap((row) => {
    const cells = table === "values" ? (row.values ?? {}) : row;
    if (!Object.hasOwn(cells, column) || cells[column] === null) return [];
    const value =
      cells === row && column === "status" ? STATUSES.indexOf(row.status) : cells[column];
    return [{ utc: Math.round(row.t * 1e6) / 1e3, value }];
  });
}

/** Keeps both ends, and the least and greatest of each stretch.
 *  @param {Datum[]} data @param {number} size */
function thinned(data, size) {
  if (data.length <= size) return data;
  const stride = Math.ceil((2 * data.length) / size);
  const kept = new Set([data[0], data.at(-1)]);
  for (let at = 0; at < data.length; at += stride) {
    const stretch = data.slice(at, at + stride);
    kept.add(stretch.reduce((least, next) => (next.value < least.value ? next : least)));
    kept.add(stretch.reduce((most, next) => (next.value > most.value ? next : most)));
  }
  return data.filter((datum) => kept.has(datum));
}

/** Looks ever further back, so that one number does not cost a whole log.
 *  @param {string[]} place @param {Query} query */
async function newest(place, { start, end, size = 1, signal }) {
  const { summary } = await askJson(roverPath(place));
  const first = Math.max(start / 1000, summary.first_t ?? Infinity);
  const last = Math.min(end / 1000, summary.last_t ?? -Infinity);
  if (!(first <= last)) return [];
  for (let span = 1; ; span *= 16) {
    const from = Math.max(last - span, first);
    const data = dataOf(place, await fetchRows(place, from, last, { signal }));
    if (data.length >= size || from === first) return data.slice(-size);
  }
}

/** Always in ascending order. @param {string[]} place @param {Query} query */
async function history(place, query) {
  const { start, end, size, strategy, order, signal } = query;
  if (strategy === "latest" || (size && order === "desc")) return newest(place, query);
  // A table, which gives an order, wants consecutive rows. A plot wants the whole span.
  const points = order ? undefined : size;
  const data = dataOf(place, await fetchRows(place, start / 1000, end / 1000, { points, signal }));
  // The station thins series, but not records.
  if (points) return place[2] === "values" ? thinned(data, points) : data;
  return data.slice(0, size);
}

// Live data

/** Runs one `source` for all who listen under a key, from the first to the last of them.
 *  @template News
 *  @param {(place: string[], tell: (news: News) => void, signal: AbortSignal) => void} source */
function shared(source) {
  /** @type {Map<string, { listeners: Set<(news: News) => void>, life: AbortController }>} */
  const running = new Map();
  return (/** @type {string[]} */ place, /** @type {(news: News) => void} */ listener) => {
    const key = place.join();
    const { listeners, life } = running.get(key) ?? {
      listeners: new Set(),
      life: new AbortController(),
    };
    running.set(key, { listeners, life });
    listeners.add(listener);
    if (listeners.size === 1)
      source(place, (news) => listeners.forEach((hear) => hear(news)), life.signal);
    return () => {
      if (!listeners.delete(listener) || listeners.size > 0) return;
      running.delete(key);
      life.abort();
    };
  };
}

/** Tells which rover has news, and keeps the session's socket alive to do so. */
const watchSession = shared(([session], /** @type {(rover: string) => void} */ tell, signal) => {
  /** @type {WebSocket} */ let socket;
  let timer = 0;
  const hangUp = () => {
    clearTimeout(timer);
    socket.onmessage = socket.onclose = null;
    socket.close();
  };
  const retry = () => {
    hangUp();
    timer = setTimeout(connect, RETRY_MS);
  };
  const connect = () => {
    socket = new WebSocket(
      `${location.origin.replace("http", "ws")}${API}/sessions/${session}/live`,
    );
    timer = setTimeout(retry, SILENCE_LIMIT_MS);
    socket.onclose = retry;
    socket.onmessage = ({ data }) => {
      clearTimeout(timer);
      timer = setTimeout(retry, SILENCE_LIMIT_MS);
      const message = JSON.parse(data);
      if (message.type === "rover") tell(message.rover);
      for (const { name } of message.rovers ?? []) tell(name);
    };
  };
  connect();
  signal.addEventListener("abort", hangUp);
});

/** @param {number} ms */
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** The socket skips states and carries no values, so it only says when to fetch the new rows.
 *  That also fills the gap after a lost connection. */
const followTable = shared(async (place, /** @type {(rows: Row[]) => void} */ tell, signal) => {
  let stale = true;
  /** @type {number | undefined} */ let toldUntil;
  const unwatch = watchSession(place.slice(0, 1), (rover) => (stale ||= rover === place[1]));
  signal.addEventListener("abort", unwatch);
  const catchUp = async () => {
    const last = (await askJson(roverPath(place))).summary.last_t ?? -Infinity;
    if (toldUntil !== undefined && last > toldUntil)
      tell(await fetchRows(place, toldUntil + MICROSECOND, last, { signal }));
    toldUntil = last;
  };
  for (; !signal.aborted; await pause(REST_MS)) {
    if (!stale) continue;
    stale = false;
    await catchUp().catch(() => pause(RETRY_MS).then(() => (stale = true)));
  }
});

/** The plugin. `token` is a viewer's; without one, sign in to the console first.
 *  @param {{ token?: string }} [options] */
export default function cairn({ token } = {}) {
  return (/** @type {any} */ openmct) => {
    const signedIn = signIn(token).catch((error) => openmct.notifications.error(error.message));
    const isPoint = (/** @type {{ type: string }} */ object) => object.type === TYPE;
    openmct.types.addType(TYPE, { name: "Cairn telemetry", cssClass: "icon-telemetry" });
    openmct.objects.addRoot(identify([]));
    openmct.objects.addProvider("cairn", {
      get: async (/** @type {Identifier} */ identifier) => {
        await signedIn;
        return describe(placeOf({ identifier }));
      },
    });
    openmct.composition.addProvider({
      appliesTo: (/** @type {DomainObject & { type: string }} */ object) =>
        object.identifier.namespace === "cairn" && !isPoint(object),
      load: async (/** @type {DomainObject} */ object) =>
        (await childrenOf(placeOf(object))).map((name) => identify([...placeOf(object), name])),
    });
    openmct.telemetry.addProvider({
      supportsRequest: isPoint,
      request: (/** @type {DomainObject} */ object, /** @type {Query} */ query) =>
        history(placeOf(object), query),
      // Any new sample can move all of a trajectory, so it has no rows to add.
      supportsSubscribe: (/** @type {DomainObject & { type: string }} */ object) =>
        isPoint(object) && placeOf(object)[2] !== "trajectory",
      subscribe(/** @type {DomainObject} */ object, /** @type {(datum: Datum) => void} */ hear) {
        const place = placeOf(object);
        return followTable(place.slice(0, 3), (rows) => {
          for (const datum of dataOf(place, rows)) hear(datum);
        });
      },
    });
  };
}
