/** Where things land in the picture. A page gets a copy of this file's exports. */

import type { Camera } from "../scene.ts";

/** The directions of the picture's right, of its top, and toward the eye. */
export function cameraAxes({ azimuth, elevation }: Camera): number[][] {
  const [a, e] = [azimuth * Math.PI / 180, elevation * Math.PI / 180];
  return [
    [-Math.sin(a), Math.cos(a), 0],
    [-Math.cos(a) * Math.sin(e), -Math.sin(a) * Math.sin(e), Math.cos(e)],
    [Math.cos(a) * Math.cos(e), Math.sin(a) * Math.cos(e), Math.sin(e)],
  ];
}

/** Three numbers a node, all in pixels: from the left, from the top, and toward the eye. */
export function project(
  positions: Float32Array,
  camera: Camera,
  width: number,
  height: number,
): Float64Array {
  const out = new Float64Array(positions.length);
  const [tx, ty, tz] = camera.target;
  const scale = height / camera.span;
  cameraAxes(camera).forEach(([x, y, z], axis) => {
    const [origin, factor] = [[width / 2, scale], [height / 2, -scale], [0, scale]][axis];
    for (let at = 0; at < positions.length; at += 3) {
      out[at + axis] = origin + factor *
          (x * (positions[at] - tx) + y * (positions[at + 1] - ty) + z * (positions[at + 2] - tz));
    }
  });
  return out;
}

/** The camera that looks the same way, with some points in the middle and filling the picture. */
export function fitCamera(camera: Camera, points: Iterable<Float32Array>, aspect: number): Camera {
  const [low, high] = [[Infinity, Infinity, Infinity], [-Infinity, -Infinity, -Infinity]];
  for (const positions of points) {
    const seen = project(positions, { ...camera, target: [0, 0, 0], span: 1 }, 0, 1);
    for (let at = 0; at < seen.length; at++) {
      const value = seen[at], axis = at % 3;
      if (value < low[axis] && value > -Infinity) low[axis] = value;
      if (value > high[axis] && value < Infinity) high[axis] = value;
    }
  }
  if (low[0] > high[0]) return camera;
  const [x, y, z] = low.map((value, axis) => (value + high[axis]) / 2);
  const [right, up, toward] = cameraAxes(camera);
  const target = right.map((_, axis) => x * right[axis] + (0.5 - y) * up[axis] + z * toward[axis]);
  const span = 1.1 * Math.max((high[0] - low[0]) / aspect, high[1] - low[1]);
  return { ...camera, target, span: span || 1 };
}

/** The arrows of x, y and z as the picture shows them, the farthest first. Each is up to 1 long. */
export function axisArrows(
  camera: Camera,
): { name: string; x: number; y: number; colour: number[] }[] {
  const [right, up, toward] = cameraAxes(camera);
  const colours = [[214, 69, 65], [52, 160, 82], [66, 120, 220]];
  return [0, 1, 2].sort((a, b) => toward[a] - toward[b])
    .map((axis) => ({ name: "xyz"[axis], x: right[axis], y: -up[axis], colour: colours[axis] }))
    .filter(({ x, y }) => Math.hypot(x, y) > 0.1);
}
