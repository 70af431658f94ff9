/** A picture to draw flat things on: boxes, and smooth lines and text. */

import type { Raster } from "../draw/raster.ts";
import { EM, layOut, type Stroke } from "./font.ts";

type Paint = readonly number[];

export interface TextStyle {
  /** The font's size, in pixels. */
  readonly size: number;
  readonly colour: Paint;
  readonly bold?: boolean;
  /** How much of the text lies to the left of x: 0 unless given, 0.5 to centre it, or 1. */
  readonly anchor?: number;
}

export function textWidth(text: string, size: number): number {
  return layOut(text).width * size / EM;
}

/** The text, with its middle left out if it is wider than `room`: names differ at either end. */
export function shortened(text: string, size: number, room: number): string {
  const characters = Array.from(text);
  const cut = (kept: number): string => {
    if (kept >= characters.length) return text;
    const head = characters.slice(0, Math.ceil(kept / 2));
    const tail = characters.slice(characters.length - Math.floor(kept / 2));
    return [...head, "…", ...tail].join("");
  };
  let kept = Math.min(characters.length, Math.ceil(4 * room / size));
  while (kept > 0 && textWidth(cut(kept), size) > room) kept--;
  return cut(kept);
}

export class Sheet {
  /** Three bytes a pixel, row by row from the top. */
  readonly rgb: Uint8Array;

  constructor(readonly width: number, readonly height: number, paper: Paint) {
    this.rgb = new Uint8Array(3 * width * height);
    this.box(0, 0, width, 1, paper);
    for (let y = 1; y < height; y++) this.rgb.copyWithin(3 * width * y, 0, 3 * width);
  }

  box(left: number, top: number, width: number, height: number, colour: Paint): void {
    for (let y = Math.round(top); y < Math.round(top + height); y++) {
      for (let x = Math.round(left); x < Math.round(left + width); x++) {
        this.#blend(x, y, colour, 1);
      }
    }
  }

  /** Copies a raster that has two pixels for each of the sheet's, both ways, by their mean. */
  place({ pixels, width, height }: Raster, left: number, top: number): void {
    const { rgb } = this;
    for (let y = 0; y < height; y += 2) {
      let to = 3 * ((top + y / 2) * this.width + left);
      for (let at = y * width, end = at + width; at < end; at += 2) {
        const a = pixels[at],
          b = pixels[at + 1],
          c = pixels[at + width],
          d = pixels[at + width + 1];
        const redAndBlue = (a & 0xff00ff) + (b & 0xff00ff) + (c & 0xff00ff) + (d & 0xff00ff);
        rgb[to++] = redAndBlue >> 2;
        rgb[to++] = (a & 0xff00) + (b & 0xff00) + (c & 0xff00) + (d & 0xff00) >> 10;
        rgb[to++] = redAndBlue >> 18;
      }
    }
  }

  /** `y` is the height of the middle of a capital. */
  text(text: string, x: number, y: number, { size, colour, bold, anchor = 0 }: TextStyle): void {
    const { strokes, width } = layOut(text);
    const scale = size / EM;
    // A baseline through the middle of a row of pixels keeps the feet of the letters sharp.
    const [left, baseline] = [x - anchor * width * scale, Math.floor(y + 7 * scale) + 0.5];
    const placed = strokes.map((stroke): Stroke =>
      stroke.map(([u, v]) => [left + u * scale, baseline - v * scale])
    );
    this.lines(placed, size * (bold ? 0.11 : 0.083), colour);
  }

  /** A pixel is covered by how near it is to the nearest stroke, so joints get no darker. */
  lines(strokes: readonly Stroke[], thickness: number, colour: Paint): void {
    const reach = thickness / 2 + 0.5;
    const covered = new Map<number, number>();
    for (const stroke of strokes) {
      for (let i = 1; i < stroke.length; i++) {
        const [[ax, ay], [bx, by]] = [stroke[i - 1], stroke[i]];
        const dx = bx - ax, dy = by - ay;
        const last = Math.min(this.width - 1, Math.max(ax, bx) + reach);
        for (let y = Math.floor(Math.min(ay, by) - reach); y <= Math.max(ay, by) + reach; y++) {
          for (let x = Math.max(0, Math.floor(Math.min(ax, bx) - reach)); x <= last; x++) {
            const px = x + 0.5 - ax, py = y + 0.5 - ay;
            const t = Math.max(0, Math.min(1, (px * dx + py * dy) / (dx * dx + dy * dy || 1)));
            const cover = Math.min(1, reach - Math.sqrt((px - t * dx) ** 2 + (py - t * dy) ** 2));
            const at = y * this.width + x;
            if (cover > 0 && cover > (covered.get(at) ?? 0)) covered.set(at, cover);
          }
        }
      }
    }
    covered.forEach((cover, at) =>
      this.#blend(at % this.width, Math.floor(at / this.width), colour, cover)
    );
  }

  #blend(x: number, y: number, colour: Paint, cover: number): void {
    if (x < 0 || y < 0 || x >= this.width || y >= this.height) return;
    for (let c = 0, at = 3 * (y * this.width + x); c < 3; c++, at++) {
      this.rgb[at] = Math.round(this.rgb[at] + cover * (colour[c] - this.rgb[at]));
    }
  }
}
