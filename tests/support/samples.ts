// A record and two descriptions that use every member.
export const fullRecord = {
  t: 1766280000.250001,
  pose: { x: 1.25, y: -2, theta: 0.3, sigma: 0.1, sigma_theta: 0.02 },
  gnss: { lat: 47.376887, lon: 8.541694, sigma: 2 },
  odometry: { x: 0.1, y: 0.30000000000000004, theta: -7 },
  wheel: { v: 0.2, vy: 0, w: -0.01 },
  measured: { v: 0.19, vy: 1e-9, w: 0 },
  ranges: { bow: 0.7, port: "inf", starboard: "-inf", stern: null },
  scans: { lidar: { start: -1, step: 0.5, ranges: [2.5, "inf", "-inf", null] } },
  landmarks: {
    blind: [],
    mast: [
      [3, 0.25],
      [9.5, -1],
    ],
  },
  fields: { gamma: 1.5e21 },
  values: { armed: true, formula: "=1+1", note: 'dust, "fine" é 火星', volts: 27.9 },
};

export const fullSession = {
  title: "Quarry",
  resolution: 0.25,
  area: { x_min: -5, y_min: -5, x_max: 30, y_max: 10 },
  origin: { body: "earth", lat: 47.376887, lon: 8.541694 },
  rescue: "off",
  rescue_timeout: 60,
  fields: {
    gamma: {
      method: "sequential",
      mean: 3,
      noise: 0.2,
      resolution: 0.5,
      lattice: { origin: [0, 1], width: 8, height: 9, wrap: false },
      candidates: [{ kappa: 2, alpha: 0.5, length: 1, sigma: 2, noise: 0.1 }],
    },
  },
};

const gaussian = { mean: 0.1, variance: 0.01 };

export const fullRover = {
  radius: 0.4,
  max_speed: 1,
  max_turn_rate: 2,
  min_turn_radius: 0.5,
  start: { x: 1, y: -2, theta: 0.3 },
  dead_band: 0.02,
  odometry_noise: { position: 0.1, heading: 0.01, turn: 0.1, bias: 0 },
  mobility: {
    model: "robust",
    diverged: gaussian,
    consistent: gaussian,
    moving: gaussian,
    stopped: gaussian,
  },
  silent_after: 0,
  sensors: {
    bow: { kind: "sonar", x: 0.3, y: 0, theta: 0, beam: 0.5, min: 0.1, max: 4 },
    mast: { kind: "landmarks", sigma_range: 0.2, sigma_bearing: 0.02 },
  },
};
