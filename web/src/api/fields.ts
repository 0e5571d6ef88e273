import { request, requestJson, roverPath, sessionPath } from "./http";
import { pathAt } from "./moments";
import { fetchSeries, rowsOf } from "./series";
import type { Pose, Rover } from "./types";

/** One setting of the hyperparameters. `sigma` and `noise` are in the field's own units. */
export interface Candidate {
  kappa: number;
  alpha: number;
  length: number;
  sigma: number;
  noise: number;
  probability: number;
}

interface Field {
  samples: number;
  candidates: Candidate[];
}

/** The posterior after so many samples, with a column for each candidate by its position. */
export type PastPosterior = { samples: number } & Record<`p${number}`, number>;

export type Posterior = Field & { history: PastPosterior[] };

/** A row of the series `trajectory`. */
export interface SmoothedPose extends Pose {
  sigma_major: number;
  sigma_minor: number;
  sigma_angle: number;
}

const TRACK_POINTS = 2000;

export const fieldsOf = (rovers: Rover[]) =>
  [...new Set(rovers.flatMap(({ state }) => state.fields))].sort();

export const fieldPath = (session: string, field: string) =>
  `${sessionPath(session)}/fields/${field}`;

/** The station's name for the map of a field's mean, or of its variance. */
export const fieldMap = (field: string, variance: boolean) =>
  `field-${field}${variance ? "-variance" : ""}`;

export async function fetchPosterior(
  session: string,
  field: string,
  at: number | null,
  signal: AbortSignal,
): Promise<Posterior> {
  const path = fieldPath(session, field);
  const [present, history] = await Promise.all([
    requestJson<Field>(pathAt(path, at), { signal }),
    request(pathAt(`${path}/history.ndjson`, at), { signal }).then(rowsOf<PastPosterior>),
  ]);
  return { ...present, history };
}

export async function fetchTracks(
  session: string,
  rover: string,
  at: number | null,
  signal: AbortSignal,
) {
  const track = <Row>(name: string) =>
    fetchSeries<Row>(
      `${roverPath(session, rover)}/series/${name}`,
      { points: TRACK_POINTS, at },
      signal,
    );
  const [odometry, smoothed] = await Promise.all([
    track<Pose>("odometry"),
    track<SmoothedPose>("trajectory"),
  ]);
  return { odometry, smoothed };
}

export type Tracks = Awaited<ReturnType<typeof fetchTracks>>;
