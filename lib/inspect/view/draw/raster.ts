/**
 * Fills triangles, lines and dots into pixels, by depth. A page gets a copy of this file's exports.
 */

import type { Colour } from "../scene.ts";

/** An opaque pixel, whose bytes in memory are red, green, blue and alpha. */
export function packColour([red, green, blue]: Colour): number {
  return 255 << 24 | blue << 16 | green << 8 | red;
}

/** A pixel with its brightness times `light` / 256. */
export function dimmed(pixel: number, light: number): number {
  return 255 << 24 | Math.imul(pixel & 0xff00ff, light) >>> 8 & 0xff00ff |
    Math.imul(pixel & 0xff00, light) >>> 8 & 0xff00;
}

/** How one face is painted. */
export interface Brush {
  /** What to record under its pixels. */
  id: number;
  colour: number;
  /** For each node its place on the colour ramp, from 0 to 1, which then replaces `colour`. */
  fractions: Float32Array | null;
  /** Up to 256. */
  light: number;
  /** How much of the light an edge takes away, from 0 to 1. */
  edge: number;
  /** What is nearer the eye than this is left out. */
  near: number;
}

export class Raster {
  readonly width: number;
  readonly height: number;
  /** How many of its pixels lie along one of the final picture. */
  readonly scale: number;
  readonly pixels: Int32Array;
  /** For each pixel, the `id` of the brush that painted it; 0 for none. */
  readonly ids: Int32Array;
  readonly depths: Float32Array;
  /** The pixels of the colour bar. */
  readonly ramp: Int32Array;

  constructor(width: number, height: number, scale: number) {
    this.width = width;
    this.height = height;
    this.scale = scale;
    this.pixels = new Int32Array(width * height);
    this.ids = new Int32Array(width * height);
    this.depths = new Float32Array(width * height);
    this.ramp = new Int32Array(256);
  }

  clear(colour: Colour): void {
    this.pixels.fill(packColour(colour));
    this.ids.fill(0);
    this.depths.fill(-Infinity);
  }

  /** The colour of a place on the ramp. An undefined value is grey. */
  rampPixel(fraction: number): number {
    if (Number.isNaN(fraction)) return 0xffb4b4b4 | 0;
    return this.ramp[fraction <= 0 ? 0 : fraction >= 1 ? 255 : 255 * fraction + 0.5 | 0];
  }

  /**
   * Fills the triangle of three nodes of `seen`. Bits 1, 2 and 4 of `edges` ask for a line along
   * the side opposite `a`, `b` and `c`.
   */
  triangle(seen: Float64Array, a: number, b: number, c: number, edges: number, brush: Brush): void {
    const { width, height, pixels, ids, depths } = this;
    const ax = seen[3 * a], ay = seen[3 * a + 1], bx = seen[3 * b], by = seen[3 * b + 1];
    const cx = seen[3 * c], cy = seen[3 * c + 1];
    const area = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay);
    const top = Math.max(0, Math.ceil(Math.min(ay, by, cy) - 0.5));
    const bottom = Math.min(height - 1, Math.floor(Math.max(ay, by, cy) - 0.5));
    if (top > bottom || !(Math.abs(area) > 1e-9)) return;
    const left = Math.max(0.5, Math.min(ax, bx, cx)), right = Math.min(width, Math.max(ax, bx, cx));

    // The weights u of b and v of c are linear in x and y, and so is all that they interpolate.
    const ux = (cy - ay) / area,
      uy = (ax - cx) / area,
      vx = (ay - by) / area,
      vy = (bx - ax) / area;
    const z = seen[3 * a + 2], zu = seen[3 * b + 2] - z, zv = seen[3 * c + 2] - z;
    const { id, colour, fractions, light, edge, near } = brush;
    const s = fractions ? fractions[a] : 0,
      su = fractions ? fractions[b] - s : 0,
      sv = fractions ? fractions[c] - s : 0;
    // A weight times its corner's height is the distance from the opposite side.
    const heightA = 1 / Math.sqrt((ux + vx) ** 2 + (uy + vy) ** 2);
    const heightB = 1 / Math.sqrt(ux * ux + uy * uy), heightC = 1 / Math.sqrt(vx * vx + vy * vy);
    const reach = 0.5 + 0.4 * this.scale;
    const offA = edges & 1 ? 0 : reach, offB = edges & 2 ? 0 : reach, offC = edges & 4 ? 0 : reach;

    for (let y = top; y <= bottom; y++) {
      const u0 = uy * (y + 0.5 - ay) - ux * ax, v0 = vy * (y + 0.5 - ay) - vx * ax;
      let from = left, to = right;
      for (let side = 0; side < 3; side++) {
        const slope = side === 0 ? ux : side === 1 ? vx : -ux - vx;
        const root = -(side === 0 ? u0 : side === 1 ? v0 : 1 - u0 - v0) / slope;
        if (slope > 0 && root > from) from = root;
        if (slope < 0 && root < to) to = root;
      }
      // The slack lets neighbours overlap by a hair, so that rounding opens no crack between them.
      const last = Math.floor(to - 0.5 + 1e-6);
      for (let x = Math.ceil(from - 0.5 - 1e-6); x <= last; x++) {
        const u = u0 + ux * (x + 0.5), v = v0 + vx * (x + 0.5);
        const depth = z + u * zu + v * zv;
        const at = y * width + x;
        if (!(depth > depths[at]) || depth > near) continue;
        depths[at] = depth;
        ids[at] = id;
        const away = Math.min((1 - u - v) * heightA + offA, u * heightB + offB, v * heightC + offC);
        const lit = away >= reach ? light : light * (1 - edge * Math.min(1, reach - away)) | 0;
        pixels[at] = dimmed(fractions ? this.rampPixel(s + u * su + v * sv) : colour, lit);
      }
    }
  }

  /** A round-ended line between two nodes, or a dot. It wins over the surface that it lies on. */
  stroke(seen: Float64Array, a: number, b: number, radius: number, brush: Brush): void {
    const { width, height, pixels, ids, depths } = this;
    const { id, colour, fractions, near } = brush;
    const ax = seen[3 * a], ay = seen[3 * a + 1], az = seen[3 * a + 2];
    const dx = seen[3 * b] - ax, dy = seen[3 * b + 1] - ay, dz = seen[3 * b + 2] - az;
    const squared = dx * dx + dy * dy || 1;
    const bottom = Math.min(height - 1, Math.max(ay, ay + dy) + radius);
    for (let y = Math.max(0, Math.floor(Math.min(ay, ay + dy) - radius)); y <= bottom; y++) {
      // Only the stretch of the line within a radius of this row can touch it.
      const up = dy ? Math.max(0, Math.min(1, (y + 0.5 - radius - ay) / dy)) : 0;
      const down = dy ? Math.max(0, Math.min(1, (y + 0.5 + radius - ay) / dy)) : 1;
      const last = Math.min(width - 1, ax + Math.max(up * dx, down * dx) + radius);
      for (
        let x = Math.max(0, Math.floor(ax + Math.min(up * dx, down * dx) - radius));
        x <= last;
        x++
      ) {
        const px = x + 0.5 - ax, py = y + 0.5 - ay;
        const t = Math.max(0, Math.min(1, (px * dx + py * dy) / squared));
        const depth = az + t * dz + 3 * radius;
        const at = y * width + x;
        if ((px - t * dx) ** 2 + (py - t * dy) ** 2 > radius * radius || !(depth > depths[at])) {
          continue;
        }
        if (depth > near) continue;
        depths[at] = depth;
        ids[at] = id;
        pixels[at] = fractions
          ? this.rampPixel(fractions[a] + t * (fractions[b] - fractions[a]))
          : colour;
      }
    }
  }
}
