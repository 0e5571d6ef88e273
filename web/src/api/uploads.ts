import { API_ROOT, refusalOf, request, requestJson, unreachable } from "./http";

export interface Topic {
  name: string;
  type: string;
  messages: number;
  /** The members of a record that it would be used for, and those that it could be. */
  gives: string[];
  could_give: string[];
}

export interface LogContents {
  format: string;
  records: number;
  first_t: number | null;
  last_t: number | null;
  /** How many records have each. */
  members: Record<string, number>;
  topics: Topic[];
  warnings: string[];
  /** Why it cannot be imported without options. */
  problem: string | null;
}

export interface ArchiveContents {
  session: string;
  title: string | null;
  rovers: string[];
  records: number;
}

export type Upload = {
  id: number;
  status: "inspecting" | "ready" | "importing" | "done" | "failed";
  progress: number | null;
  session: string | null;
  accepted: number;
  duplicates: number;
  warnings: string[];
  failure: string | null;
} & (
  | { kind: "log"; contents: LogContents | null }
  | { kind: "archive"; contents: ArchiveContents | null }
);

export interface ImportOrder {
  session: string;
  rover?: string;
  /** Both are by member. A column is "NAME" or "NAME:UNIT". */
  topics?: Record<string, string>;
  columns?: Record<string, string>;
}

const uploadPath = ({ id }: Upload) => `/uploads/${id}`;

/** By XMLHttpRequest, since `fetch` does not tell how much has gone. */
export async function sendUpload(file: File, sent: (share: number) => void, signal: AbortSignal) {
  const transfer = new XMLHttpRequest();
  transfer.open("POST", `${API_ROOT}/uploads?name=${encodeURIComponent(file.name)}`);
  transfer.upload.onprogress = ({ loaded, total }) => sent(total > 0 ? loaded / total : 0);
  signal.addEventListener("abort", () => transfer.abort());
  await new Promise((resolve) => {
    transfer.onloadend = resolve;
    transfer.send(file);
  });
  const { status, responseText } = transfer;
  if (status === 0) throw unreachable();
  if (status >= 300) throw await refusalOf(new Response(responseText, { status }));
  return JSON.parse(responseText) as Upload;
}

export const fetchUpload = (upload: Upload, signal: AbortSignal) =>
  requestJson<Upload>(uploadPath(upload), { signal });

export const startImport = (upload: Upload, order: ImportOrder) =>
  requestJson<Upload>(`${uploadPath(upload)}/import`, { method: "POST", body: order });

/** Also stops any work on it. */
export async function deleteUpload(upload: Upload) {
  await request(uploadPath(upload), { method: "DELETE" });
}
