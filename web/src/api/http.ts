export const API_ROOT = "/api/v1";

export const sessionPath = (session: string) => `/sessions/${session}`;
export const roverPath = (session: string, rover: string) =>
  `${sessionPath(session)}/rovers/${rover}`;

interface Problem {
  detail?: string;
  member?: string;
}

/** A request that failed. `status` is 0 when there was no answer at all. */
export class RequestError extends Error {
  constructor(
    readonly status: number,
    detail: string,
    /** The member of the request that was at fault. */
    readonly member?: string,
  ) {
    super(detail);
  }
}

export const statusOf = (error: unknown) => (error instanceof RequestError ? error.status : 0);
export const messageOf = (error: unknown) =>
  error instanceof Error ? error.message : String(error);

let refusalListener: ((detail: string) => void) | undefined;

/** `listener` hears of every 401, whoever made the request. */
export function onUnauthenticated(listener: (detail: string) => void) {
  refusalListener = listener;
}

export const unreachable = () => new RequestError(0, "the station cannot be reached");

/** The error for an answer that is not a success. */
export async function refusalOf(response: Response) {
  // A proxy's error page is not a problem document.
  const problem = (await response.json().catch(() => null)) as Problem | null;
  const detail = problem?.detail ?? `the station answered with status ${response.status}`;
  if (response.status === 401) refusalListener?.(detail);
  return new RequestError(response.status, detail, problem?.member);
}

interface Options {
  method?: "POST" | "PUT" | "DELETE";
  /** A file or a form goes as it is, and anything else as JSON. */
  body?: object;
  signal?: AbortSignal;
}

function encoded(body: object): RequestInit {
  if (body instanceof Blob || body instanceof FormData) return { body };
  return { body: JSON.stringify(body), headers: { "Content-Type": "application/json" } };
}

/** `path` is under the API's root. Throws a RequestError unless the answer is a success. */
export async function request(path: string, { method, body, signal }: Options = {}) {
  const response = await fetch(API_ROOT + path, {
    method,
    signal,
    cache: "no-store",
    ...(body && encoded(body)),
  }).catch(() => {
    throw unreachable();
  });
  if (response.ok) return response;
  throw await refusalOf(response);
}

export async function requestJson<Reply>(path: string, options?: Options) {
  return (await (await request(path, options)).json()) as Reply;
}

export async function requestItems<Item>(path: string, signal: AbortSignal) {
  return (await requestJson<{ items: Item[] }>(path, { signal })).items;
}

/** For what may not exist: having none is an answer, not a failure. */
export async function requestIfAny<Reply>(path: string, signal: AbortSignal) {
  try {
    return await requestJson<Reply>(path, { signal });
  } catch (error) {
    if (statusOf(error) !== 404) throw error;
    return "none";
  }
}
