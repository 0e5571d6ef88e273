import { messageOf, statusOf } from "../api/http";
import {
  deleteUpload,
  fetchUpload,
  type ImportOrder,
  sendUpload,
  startImport,
  type Upload,
} from "../api/uploads";
import { Store } from "../state/store";

const POLL_MS = 250;

const pause = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

export const isAtWork = ({ status }: Upload) => status === "inspecting" || status === "importing";

/** One file's way into the station. */
export class FileImport {
  /** The share of the file that has gone. */
  readonly sent = new Store(0);
  /** Null until the station has all of it. */
  readonly upload = new Store<Upload | null>(null);
  /** Why the station could not be asked, as opposed to what it made of the file. */
  readonly failure = new Store<string | null>(null);
  private readonly life = new AbortController();

  constructor(readonly file: File) {
    sendUpload(file, (share) => this.sent.set(share), this.life.signal).then(
      (upload) => this.follow(upload),
      (error: unknown) => this.failure.set(messageOf(error)),
    );
  }

  get busy() {
    const upload = this.upload.value;
    return upload ? isAtWork(upload) : !this.failure.value;
  }

  /** Throws if the station refuses the order. */
  async start(order: ImportOrder) {
    if (this.upload.value) void this.follow(await startImport(this.upload.value, order));
  }

  /** Stops whatever is under way, and has the station drop the file. */
  async discard() {
    const upload = this.upload.value;
    try {
      if (upload) await deleteUpload(upload);
    } catch (error) {
      // Only an import that goes on must not be lost sight of.
      if (upload?.status === "importing" && statusOf(error) !== 404) throw error;
    }
    this.life.abort();
  }

  private async follow(upload: Upload) {
    const { signal } = this.life;
    this.upload.set(upload);
    while (isAtWork(upload) && !signal.aborted) {
      await pause(POLL_MS);
      try {
        upload = await fetchUpload(upload, signal);
        this.upload.set(upload);
        this.failure.set(null);
      } catch (error) {
        this.failure.set(messageOf(error));
        // The work goes on through a break in the network, but not if the station has lost the file.
        if (statusOf(error) === 404 || statusOf(error) === 401) {
          this.upload.set(null);
          return;
        }
      }
    }
  }
}

/** There is one at a time, and it outlasts a change of page. */
export const currentImport = new Store<FileImport | null>(null);

/** Takes the place of one that is waiting, but never of one at work. */
export function beginImport(file: File) {
  if (currentImport.value?.busy) return;
  void currentImport.value?.discard();
  currentImport.set(new FileImport(file));
}

export async function endImport(job: FileImport) {
  await job.discard();
  if (currentImport.value === job) currentImport.set(null);
}
