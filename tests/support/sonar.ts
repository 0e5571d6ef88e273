// A ring of sonars between smooth walls.

export const ringSize = 16;
const beam = 0.44;
const hearing = 5;
const criticalAngle = 0.6;

const mounts = Array.from({ length: ringSize }, (_, i) => (2 * Math.PI * i) / ringSize);

export const ringRover = {
  radius: 0.2,
  sensors: Object.fromEntries(
    mounts.map((theta, i) => [`s${i}`, { kind: "sonar", theta, beam, min: 0.1, max: hearing }]),
  ),
};

/** A beam that meets every wall too obliquely is lost, or comes back from further off. */
function listen({ x, y }, heading, walls, random) {
  const rays = Array.from({ length: 9 }, (_, i) => {
    const angle = heading + beam * (i / 8 - 0.5);
    const [dx, dy] = [Math.cos(angle), Math.sin(angle)];
    const across = Math.abs(((dx > 0 ? walls.east : walls.west) - x) / dx);
    const along = Math.abs(((dy > 0 ? walls.north : walls.south) - y) / dy);
    const returns = Math.abs(across < along ? dx : dy) >= Math.cos(criticalAngle);
    return { distance: Math.min(across, along), returns };
  });
  const nearest = (some) => Math.min(...some.map((ray) => ray.distance));
  const heard = nearest(rays.filter((ray) => ray.returns));
  const range = heard < Infinity || random() < 0.5 ? heard : nearest(rays) + 0.5 + 2 * random();
  return range < hearing ? Number(range.toFixed(3)) : "inf";
}

export function sonarRecord(t, pose, walls, random) {
  const heard = mounts.map((mount, i) => [
    `s${i}`,
    listen(pose, pose.theta + mount, walls, random),
  ]);
  return { t, pose, ranges: Object.fromEntries(heard) };
}
