// A rover that circles a round hall for ever, as ROS would record it.
import * as ros from "../support/ros-messages";

const [hallRadius, pathRadius, speed, beams] = [12, 5, 0.5, 720];

const parts = {
  "std_msgs/Header": "uint32 seq, time stamp, string frame_id",
  "geometry_msgs/Vector3": "float64 x, float64 y, float64 z",
  "geometry_msgs/Point": "float64 x, float64 y, float64 z",
  "geometry_msgs/Quaternion": "float64 x, float64 y, float64 z, float64 w",
  "geometry_msgs/Pose": "Point position, Quaternion orientation",
  "geometry_msgs/Twist": "Vector3 linear, Vector3 angular",
  "geometry_msgs/PoseWithCovariance": "Pose pose, float64[36] covariance",
  "geometry_msgs/TwistWithCovariance": "Twist twist, float64[36] covariance",
  "geometry_msgs/Transform": "Vector3 translation, Quaternion rotation",
  "geometry_msgs/TransformStamped": "Header header, string child_frame_id, Transform transform",
};

const types = {
  "nav_msgs/Odometry": `Header header, string child_frame_id,
    geometry_msgs/PoseWithCovariance pose, geometry_msgs/TwistWithCovariance twist`,
  "sensor_msgs/Imu": `Header header, geometry_msgs/Quaternion orientation, float64[9] a,
    geometry_msgs/Vector3 angular_velocity, float64[9] b,
    geometry_msgs/Vector3 linear_acceleration, float64[9] c`,
  "sensor_msgs/LaserScan": `Header header, float32 angle_min, float32 angle_max,
    float32 angle_increment, float32 time_increment, float32 scan_time,
    float32 range_min, float32 range_max, float32[] ranges, float32[] intensities`,
  "tf2_msgs/TFMessage": "geometry_msgs/TransformStamped[] transforms",
};

const lines = (fields) => fields.replaceAll(/,\s+/g, "\n");
const appendix = Object.entries(parts)
  .map(([name, fields]) => `\n${"=".repeat(80)}\nMSG: ${name}\n${lines(fields)}`)
  .join("");

/** What rosbag builds its classes from. */
export const definitions = Object.fromEntries(
  Object.entries(types).map(([name, fields]) => [name, lines(fields) + appendix]),
);

/** The hall's centre is always to the rover's left. */
const walls = Array.from({ length: beams }, (_, i) => {
  const across = pathRadius * Math.sin((2 * Math.PI * i) / beams - Math.PI);
  return across + Math.sqrt(hallRadius ** 2 - pathRadius ** 2 + across ** 2);
});

function stateAt(t) {
  const theta = (t * speed) / pathRadius;
  const [x, y] = [pathRadius * Math.sin(theta), -pathRadius * Math.cos(theta)];
  return { x, y, theta, v: speed + Math.sin(t * 99) / 200, w: speed / pathRadius };
}

function scanAt(t) {
  const ranges = walls.map((wall, i) => wall + Math.sin(t * 77 + i * i) / 100);
  return ros.scan("/scan", t, { ranges, start: -Math.PI, step: (2 * Math.PI) / beams });
}

/** Each with the hundredths of a second between its messages. */
const sources = {
  "/imu": [1, (t) => ros.imu("/imu", t)],
  "/odom": [2, (t) => ros.odometry("/odom", t, stateAt(t))],
  "/tf": [
    2,
    (t) => ros.transforms("/tf", t, [{ parent: "odom", child: "base_link", ...stateAt(t) }]),
  ],
  "/scan": [10, scanAt],
};

export function* driveMessages(topics = Object.keys(sources)) {
  for (let tick = 0; ; tick++)
    for (const [interval, make] of topics.map((topic) => sources[topic]))
      if (tick % interval === 0) yield make(1766280000 + tick / 100);
}
