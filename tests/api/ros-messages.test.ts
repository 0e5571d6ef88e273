// What ROS messages become: the choice of topics, records and sensors, from bags and from CSV.
import assert from "node:assert/strict";
import { it } from "node:test";
import { bag, mcap } from "../support/ros-files.ts";
import { convert, drive, inspect, runOn } from "../support/ros-logs.ts";
import * as ros from "../support/ros-messages.ts";
import { Station } from "../support/station.ts";

const topics = (...choices) => choices.flatMap((choice) => ["--topic", choice]);
const place = (x) => ({ x, y: 0, theta: 0 });
const speed = (v) => ({ v, vy: 0, w: 0 });

const rivals = bag([
  ros.odometry("/odom", 1, { x: 1, v: 0.1 }),
  ros.odometry("/vo", 2, { x: 2, v: 0.2 }),
  ros.magnetic("/mag/a", 3, [1, 0, 0]),
  ros.magnetic("/mag/b", 4, [2, 0, 0]),
]);

it("competing topics are listed", async () => {
  const { status, records, stderr } = await convert(rivals);
  assert.deepEqual([status, records], [1, []]);
  assert.match(
    stderr,
    /--topic.*odometry \(\/odom, \/vo\).*fields.magnetic \(\/mag\/a, \/mag\/b\)/,
  );
});

it("a topic that is put to another use no longer competes", async () => {
  assert.deepEqual(
    (await convert(rivals, ...topics("measured=vo", "fields.mast=/mag/a"))).records,
    [
      { t: 1, odometry: place(1), wheel: speed(0.1) },
      { t: 2, measured: speed(0.2) },
      { t: 3, fields: { mast: 1 } },
      { t: 4, fields: { magnetic: 2 } },
    ],
  );
  const chosen = topics("odometry=/vo", "wheel=/odom", "pose=/odom", "fields=none");
  assert.deepEqual((await convert(rivals, ...chosen)).records, [
    { t: 1, pose: place(1), wheel: speed(0.1) },
    { t: 2, odometry: place(2) },
  ]);
});

it("a wrong choice says what could be chosen", async () => {
  for (const [choice, complaint] of Object.entries({
    "odometry=/wheels": /no topic "\/wheels".*these do: \/odom, \/vo/,
    "gnss=/odom": /nor has any other/,
    "speed=/odom": /can give odometry.*not "speed"/,
  }))
    assert.match((await convert(rivals, ...topics(choice))).stderr, complaint);
});

for (const form of ["", "Stamped", "WithCovarianceStamped"])
  it(`a Twist${form} is used only when named`, async () => {
    const velocity = { v: 1, vy: 2, w: 3 };
    const log = mcap([ros.twist("/speed", 5, form, velocity), ros.imu("/imu", 5)]);
    const refused = await convert(log);
    assert.equal(refused.status, 1);
    assert.match(refused.stderr, /The log has \/speed, \/imu/);
    for (const member of ["wheel", "measured"])
      assert.deepEqual((await convert(log, ...topics(`${member}=/speed`))).records, [
        { t: form ? 5 : 5.25, [member]: velocity },
      ]);
  });

it("a stamp of zero gives way to the time of reception", async () => {
  const log = bag([{ ...ros.pose("/pose", 0, { x: 1 }), received: 7.5 }]);
  assert.deepEqual((await convert(log)).records, [{ t: 7.5, pose: place(1) }]);
});

it("odd messages are left out and counted", async () => {
  const { status, records, stderr } = await convert(
    mcap([
      ros.odometry("/odom", 1, { x: NaN }),
      ros.odometry("/odom", 2, { x: 1e300 }),
      ros.odometry("/odom", 3, { x: 3 }),
      ros.pose("/pose", 4, { variances: [-1, 1, 1] }),
      ros.scan("/scan", 5, { ranges: [1], count: 2 ** 31 - 1 }),
      ros.scan("/scan", 6, { ranges: Array(16385).fill(1) }),
      ros.fix("/fix", 7, { lat: NaN, lon: NaN, status: -1 }),
      ros.fix("/fix", 8, { lat: 1, lon: 2 }),
    ]),
  );
  assert.equal(status, 0);
  assert.deepEqual(records, [
    { t: 3, odometry: place(3), wheel: speed(0) },
    { t: 8, gnss: { lat: 1, lon: 2 } },
  ]);
  assert.match(stderr, /\/odom: left out 2 of 3 .*odometry.x/);
  assert.match(stderr, /\/pose: left out 1 of 1 .*covariance/);
  assert.match(stderr, /\/scan: left out 2 of 2 .*too short/);
  assert.match(stderr, /\/fix: no fix in 1 of 2/);
});

it("sensors whose names would clash are kept apart, and can be named", async () => {
  const log = bag([ros.range("/a/b", 1, { distance: 1 }), ros.range("/a_b", 2, { distance: 2 })]);
  const ranges = async (...words) => (await convert(log, ...words)).records.map((r) => r.ranges);
  assert.deepEqual(await ranges(), [{ a_b: 1 }, { a_b_2: 2 }]);
  assert.deepEqual(await ranges(...topics("ranges.bow=/a/b")), [{ bow: 1 }, { a_b: 2 }]);
  assert.deepEqual(await ranges(...topics("ranges=/a_b")), [{ a_b: 2 }]);
});

it("mounts are chained to the base frame, wherever /tf_static comes in the log", async () => {
  const log = mcap([
    ros.scan("/scan", 1, { ranges: [1, 2] }),
    ros.range("/bumper", 1, {
      distance: -Infinity,
      min: 0.1,
      max: 0.1,
      radiation: 1,
      frame: "/deck",
    }),
    ros.range("/cliff", 1, { distance: 1, frame: "down" }),
    ros.range("/stray", 1, { distance: 1, frame: "loop" }),
    ros.transforms("/tf", 2, [{ parent: "chassis", child: "loop", x: 5 }]),
    ros.transforms("/tf_static", 2, [
      { parent: "deck", child: "laser", x: 0.5, rotation: [1, 0, 0, 0] },
      { parent: "chassis", child: "deck", x: 1, theta: Math.PI / 2 },
      { parent: "chassis", child: "base_link", x: 0.25 },
      { parent: "base_link", child: "down", rotation: [0, 1, 0, 1] },
      { parent: "loop", child: "loop" },
    ]),
  ]);
  const { sensors, warnings } = await inspect(log);
  assert.deepEqual(sensors.scan, {
    kind: "scanner",
    x: 0.75,
    y: 0.5,
    theta: 1.5708,
    min: 0.1,
    max: 30,
  });
  assert.deepEqual(sensors.bumper, {
    kind: "infrared",
    x: 0.75,
    y: 0,
    theta: 1.5708,
    beam: 0.5,
    min: 0.1,
    max: 0.1,
  });
  assert.equal(warnings.length, 2);
  assert.match(warnings.join(), /cliff is tilted by 90 degrees.*not link the sensor stray/);
  const [upsideDown, bumped] = (await convert(log)).records;
  assert.deepEqual(upsideDown.scans.scan, { start: 1, step: -0.5, ranges: [1, 2] });
  assert.deepEqual(bumped.ranges, { bumper: "-inf" });
});

it("the base frame is the one that the odometry follows", async () => {
  const links = [
    { parent: "axle", child: "base_link", x: 1 },
    { parent: "base_link", child: "laser", x: 2 },
  ];
  const log = bag([
    ros.transforms("/tf_static", 1, links),
    ros.scan("/scan", 1, { ranges: [1] }),
    ros.odometry("/odom", 1, { child: "axle" }),
  ]);
  assert.equal((await inspect(log)).sensors.scan.x, 3);
});

const rostopic = (fields, ...rows) =>
  [["%time", ...fields.split(" ").map((name) => `field.${name}`)].join(), ...rows, ""].join("\n");

it("rostopic's CSV is told by its fields, and keeps its nanoseconds", async () => {
  const scans = rostopic(
    "header.stamp header.frame_id angle_min angle_increment range_min range_max ranges0 ranges1 ranges2",
    "1766280001000000000,1766280000123456789,laser,-1,0.5,0.1,30,12.3400001526,inf,nan",
    "1766280002000000000,0,laser,-1,0.5,0.1,30,-inf,31,0",
    "1766280003000000000,0,laser,-1,0.5,0.1,30,1,2",
  );
  const { records, stderr } = await convert(`${scans}17662800`);
  assert.deepEqual(records, [
    {
      t: 1766280000.123457,
      scans: { scan: { start: -1, step: 0.5, ranges: [12.34, "inf", null] } },
    },
    { t: 1766280002, scans: { scan: { start: -1, step: 0.5, ranges: ["-inf", "inf", null] } } },
  ]);
  assert.match(stderr, /line 4: it has 9 cells, and the header 10[^]*line 5: .*cut off/);
  const twists = rostopic("linear.x linear.y angular.z", "2500000000,1,2,3");
  assert.deepEqual((await convert(twists, ...topics("measured=/vo"))).records, [
    { t: 2.5, measured: { v: 1, vy: 2, w: 3 } },
  ]);
});

it("PlotJuggler's CSV gives each of its topics", async () => {
  const posed = (prefix) =>
    ["orientation/w", "orientation/z", "position/x", "position/y"].map((path) => prefix + path);
  const header = [
    "__time",
    ["/battery/voltage", "/odom/header/stamp/nanosec", "/odom/header/stamp/sec"],
    [posed("/odom/pose/pose/"), "/odom/twist/twist/angular/z", "/odom/twist/twist/linear/x"],
    [
      "/slam/pose/header/stamp",
      "/slam/pose/pose/covariance[0,0]",
      "/slam/pose/pose/covariance/[1;1]",
    ],
    posed("/slam/pose/pose/"),
    ["angle_increment", "angle_min", "ranges[0]", "ranges[2]"].map((path) => `/lidar/${path}`),
  ].join();
  const log = [
    header,
    `1.5,12.1,250000000,1,1,0,3,4,0.5,0.25${",".repeat(11)}`,
    `2.5${",".repeat(10)}2.25,4,4,1,0,5,6,0.5,-1,,7`,
  ].join("\r\n");
  assert.deepEqual(await convert(log), {
    status: 0,
    stderr: "",
    records: [
      { t: 1.25, odometry: { x: 3, y: 4, theta: 0 }, wheel: { v: 0.25, vy: 0, w: 0.5 } },
      { t: 2.25, pose: { x: 5, y: 6, theta: 0, sigma: 2 } },
      { t: 2.5, scans: { lidar: { start: -1, step: 0.5, ranges: [null, null, 7] } } },
    ],
  });
  const names = (await inspect(log)).topics.map(({ name }) => name);
  assert.deepEqual(names, ["/odom", "/slam/pose", "/lidar", "/battery"]);
  assert.match((await convert("__time,")).stderr, /no topics/);
});

it("inspect tells what a log holds", async () => {
  const log = bag(drive(3).messages);
  const { topics: listed, sensors, ...summary } = await inspect(log, ...topics("pose=none"));
  assert.deepEqual(summary, {
    format: "ROS 1 bag",
    records: 15,
    first_t: 1766280000.000125,
    last_t: 1766280002.000125,
    members: {
      odometry: 3,
      wheel: 3,
      gnss: 3,
      "scans.front_scan": 3,
      "ranges.sonar": 3,
      "fields.magnetic": 3,
    },
    warnings: [],
    problem: null,
  });
  assert.deepEqual(sensors.sonar, { kind: "sonar", beam: 0.5, min: 0.2, max: 4 });
  assert.deepEqual(listed.at(-1), {
    name: "/amcl_pose",
    type: "geometry_msgs/PoseWithCovarianceStamped",
    messages: 3,
    gives: [],
    could_give: ["pose", "odometry"],
  });
  assert.match(
    (await runOn("inspect", log)).stdout,
    /^\/odom +nav_msgs\/Odometry +3 +odometry, wheel$/m,
  );
});

it("inspect tells why a log cannot be converted", async () => {
  const contested = await inspect(rivals);
  assert.equal(contested.topics.length, 4);
  assert.match(contested.problem, /compete/);
  const broken = await inspect('{"t":1}\n{"t":2,"speed":1}\n');
  assert.deepEqual([broken.format, broken.records, broken.topics], ["JSON", 1, []]);
  assert.match(broken.problem, /line 2/);
  assert.equal((await runOn("inspect", "hello")).status, 1);
});

it("a bag is imported once, with its sensors, and the uplink points the way", async (test) => {
  const station = await Station.start();
  test.after(() => station.close());
  const log = mcap(drive(3).messages, { compression: "zstd" });
  const words = ["--url", station.url, "--session", "s", "--rover", "r", ...topics("gnss=none")];
  assert.match(
    (await runOn("import", log, ...words)).stdout,
    /Imported 15 records.*\(0 duplicates/,
  );
  assert.match(
    (await runOn("import", log, ...words)).stdout,
    /Imported 0 records.*\(15 duplicates/,
  );
  const { sensors } = await station.call("GET", "/sessions/s/rovers/r");
  assert.deepEqual(sensors.front_scan, { kind: "scanner", min: 0.1, max: 30 });
  const { detail } = await station.refusal("POST", "/sessions/s/rovers/r/telemetry", log);
  assert.match(detail, /MCAP.*cairn import.*\/uploads/);
});
