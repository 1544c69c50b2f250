// The head at any point of a flow net, from the small quadratic mesh that its result holds.

/** @import { HeadField } from "./types.js" */

/**
 * @param {number[][]} outline
 * @param {number} x
 * @param {number} z
 */
function isInside(outline, x, z) {
  let crossings = 0;
  outline.slice(1).forEach(([x2, z2], place) => {
    const [x1, z1] = outline[place];
    if (z1 > z !== z2 > z && x < x1 + ((z - z1) * (x2 - x1)) / (z2 - z1)) crossings++;
  });
  return crossings % 2 === 1;
}

/**
 * @param {HeadField} field
 * @param {number} x
 * @param {number} z
 */
export function isDry({ dry }, x, z) {
  return dry.some((outline) => isInside(outline, x, z));
}

/**
 * Null outside the soil.
 * @param {HeadField} field
 * @param {number} anyX
 * @param {number} z
 */
export function headAt({ corners, triangles, heads, mirror }, anyX, z) {
  const x = mirror === null ? anyX : mirror - Math.abs(anyX - mirror);
  for (let first = 0; first < triangles.length; first += 6) {
    const nodes = triangles.slice(first, first + 6);
    const offsets = nodes
      .slice(0, 3)
      .map((node) => [corners[2 * node] - x, corners[2 * node + 1] - z]);
    const areas = offsets.map((_, n) => {
      const [p, q] = [offsets[(n + 1) % 3], offsets[(n + 2) % 3]];
      return p[0] * q[1] - p[1] * q[0];
    });
    const [a, b, c] = areas.map((area) => area / (areas[0] + areas[1] + areas[2]));
    if (!(Math.min(a, b, c) > -1e-9)) continue;
    const shapes = [
      a * (2 * a - 1),
      b * (2 * b - 1),
      c * (2 * c - 1),
      4 * a * b,
      4 * b * c,
      4 * a * c,
    ];
    return shapes.reduce((sum, shape, n) => sum + shape * heads[nodes[n]], 0);
  }
  return null;
}
