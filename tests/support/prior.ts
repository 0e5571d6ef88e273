// ROS maps to upload as a session's prior.

/** Three pixels by two: two occupied, three free and one unknown. */
export const priorImage = Buffer.from("P5\n3 2\n255\n\x00\xfe\xcd\x00\xfe\xfe", "latin1");

export function priorYaml(resolution = 0.05, origin = [-1.5, 2, 0.25]) {
  return `image: yard.pgm
resolution: ${resolution}
origin: [${origin.join(", ")}]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.25
`;
}

/** A form with a part for each file, as a browser sends it. */
export function formOf(...files) {
  const form = new FormData();
  for (const file of files) form.append("file", new Blob([file]), "upload");
  return form;
}
