import { request, sessionPath } from "./http";
import { pathAt } from "./moments";

/** The ways to map with sonar: the station's own, and two baselines. */
export const SONAR_LAYERS = ["occupancy", "occupancy-independent", "occupancy-evidential"] as const;

/** The mean and the standard deviation of whichever field is chosen. */
export const FIELD_LAYERS = ["field", "field-deviation"] as const;

export const MAP_LAYERS = [...SONAR_LAYERS, "entropy", ...FIELD_LAYERS] as const;

export type MapLayer = (typeof MAP_LAYERS)[number];

export const isOccupancy = (layer: MapLayer) => SONAR_LAYERS.some((one) => one === layer);
export const isFieldLayer = (layer: MapLayer) => FIELD_LAYERS.some((one) => one === layer);

/** As they are known in a session with a sonar. */
export const LAYER_NAMES: Record<MapLayer, string> = {
  occupancy: "Regions",
  "occupancy-independent": "Independent cells",
  "occupancy-evidential": "Dempster-Shafer",
  entropy: "Entropy",
  field: "Field",
  "field-deviation": "Field uncertainty",
};

export const mapPath = (session: string, layer: string, format: string) =>
  `${sessionPath(session)}/maps/${layer}.${format}`;

const ROS_PAIR_ATTEMPTS = 5;

/** The two files of a ROS map. A live map can grow between them, and then they would not match. */
export async function fetchRosMap(session: string, layer: string, at: number | null) {
  const fetchPart = async (format: string) => {
    const response = await request(pathAt(`${mapPath(session, layer, format)}?settled=true`, at));
    const place = ["Origin", "Resolution"].map((name) => response.headers.get(`Cairn-Map-${name}`));
    return { name: `${layer}.${format}`, place: place.join(), content: await response.blob() };
  };
  for (let attempt = 0; attempt < ROS_PAIR_ATTEMPTS; attempt++) {
    const [image, description] = await Promise.all([fetchPart("pgm"), fetchPart("yaml")]);
    if (image.place === description.place) return [image, description];
  }
  throw new Error("the map is growing too fast to export; try again");
}
