// ROS messages for tests, and their two serialisations.

const f32 = (...values) => ({ size: 4, put: "setFloat32", values });
const f64 = (...values) => ({ size: 8, put: "setFloat64", values });
const integer = (size, value) => ({ size, put: `setInt${8 * size}`, values: [value] });
const text = (value) => ({ text: value });
const zeros = (count) => Array(count).fill(0);
const turn = (theta) => [0, 0, Math.sin(theta / 2), Math.cos(theta / 2)];

export function nanoseconds(t) {
  return BigInt(Math.round(t * 1e6)) * 1000n;
}

function header(t, frame = "") {
  return [
    { ...integer(4, 7), onlyRos1: true },
    integer(4, Math.floor(t)),
    integer(4, Number(nanoseconds(t) % 1_000_000_000n)),
    text(frame),
  ];
}

function covariance([x, y, theta] = [0, 0, 0]) {
  return f64(x, ...zeros(6), y, ...zeros(27), theta);
}

/** Each is received a quarter of a second after its stamp. */
function message(topic, type, t, ...parts) {
  return { topic, type, received: t + 0.25, parts: parts.flat() };
}

function stamped(topic, type, t, frame, ...parts) {
  return message(topic, type, t, header(t, frame), ...parts);
}

const velocity = ({ v = 0, vy = 0, w = 0 }) => f64(v, vy, 9, 9, 9, w);
const place = ({ x = 0, y = 0, theta = 0 }) => f64(x, y, 9, ...turn(theta));

export function odometry(topic, t, state) {
  const pose = [text(state.child ?? "base_link"), place(state), covariance()];
  return stamped(topic, "nav_msgs/Odometry", t, "odom", pose, velocity(state), covariance());
}

export function pose(topic, t, state) {
  const type = `geometry_msgs/Pose${state.variances ? "WithCovariance" : ""}Stamped`;
  return stamped(
    topic,
    type,
    t,
    "map",
    place(state),
    state.variances ? covariance(state.variances) : [],
  );
}

/** `form` is what follows "Twist" in the type's name. */
export function twist(topic, t, form, state) {
  const rest = form.startsWith("WithCovariance") ? covariance() : [];
  return message(
    topic,
    `geometry_msgs/Twist${form}`,
    t,
    form ? header(t) : [],
    velocity(state),
    rest,
  );
}

export function fix(topic, t, { lat, lon, status = 0, variance = 0 }) {
  const numbers = f64(lat, lon, 9, variance, 0, 0, 0, variance, 0, 0, 0, 99);
  const parts = [integer(1, status), integer(2, 1), numbers, integer(1, variance ? 2 : 0)];
  return stamped(topic, "sensor_msgs/NavSatFix", t, "gps", parts);
}

export function scan(
  topic,
  t,
  { ranges, start = -1, step = 0.5, frame = "laser", count = ranges.length },
) {
  const geometry = f32(start, start + step * (count - 1), step, 0, 0.1, 0.1, 30);
  const beams = [integer(4, count), f32(...ranges), integer(4, 0)];
  return stamped(topic, "sensor_msgs/LaserScan", t, frame, geometry, beams);
}

export function range(topic, t, { distance, min = 0.2, max = 4, radiation = 0, frame = "sonar" }) {
  const parts = [integer(1, radiation), f32(0.5, min, max, distance)];
  return stamped(topic, "sensor_msgs/Range", t, frame, parts);
}

export function magnetic(topic, t, vector) {
  return stamped(topic, "sensor_msgs/MagneticField", t, "imu", f64(...vector, ...zeros(9)));
}

export function imu(topic, t) {
  return stamped(topic, "sensor_msgs/Imu", t, "imu", f64(...turn(t), ...zeros(33)));
}

export function transforms(topic, t, links) {
  const parts = links.flatMap(
    ({ parent, child, x = 0, y = 0, theta = 0, rotation = turn(theta) }) => [
      ...header(t, parent),
      text(child),
      f64(x, y, 0.5, ...rotation),
    ],
  );
  return message(topic, "tf2_msgs/TFMessage", t, integer(4, links.length), parts);
}

const room = Buffer.alloc(1 << 17);
const view = new DataView(room.buffer);

/** `encoding` is "ros1", "cdr" or "cdr-be". */
export function serialise({ parts }, encoding) {
  const isCdr = encoding !== "ros1";
  const little = encoding !== "cdr-be";
  const start = isCdr ? 4 : 0;
  let at = start;
  room.set([0, Number(little), 0, 0]);
  const write = ({ size, put, values }) => {
    while (isCdr && (at - start) % size) room[at++] = 0xee;
    for (const value of values) {
      view[put](at, value, little);
      at += size;
    }
  };
  for (const part of parts) {
    if ("text" in part) {
      const bytes = isCdr ? `${part.text}\0` : part.text;
      write(integer(4, bytes.length));
      at += room.write(bytes, at);
    } else if (!(isCdr && part.onlyRos1)) write(part);
  }
  return Buffer.from(room.subarray(0, at));
}
