// Reads pictures back, to see what colour is where.
import { inflateSync } from "node:zlib";
import { assert } from "../support/assert.ts";

export interface Picture {
  width: number;
  height: number;
  /** Three or four bytes a pixel. */
  bytes: ArrayLike<number>;
}

/** For the PNGs that meshpipe writes: one chunk of data, and no filters. */
export function decodePng(file: Uint8Array): Picture {
  const view = new DataView(file.buffer, file.byteOffset);
  assert.equal(new TextDecoder().decode(file.subarray(1, 4)), "PNG");
  const [width, height] = [view.getUint32(16), view.getUint32(20)];
  const rows = inflateSync(file.subarray(41, 41 + view.getUint32(33)));
  return { width, height, bytes: rows.filter((_, at) => at % (3 * width + 1) !== 0) };
}

export function colourAt({ width, height, bytes }: Picture, x: number, y: number) {
  const at = (Math.floor(y) * width + Math.floor(x)) * bytes.length / width / height;
  return [bytes[at], bytes[at + 1], bytes[at + 2]];
}

/** Whether a pixel is a colour in some light. */
export function isShadeOf(pixel: readonly number[], colour: readonly number[]) {
  const light = (pixel[0] + pixel[1] + pixel[2]) / (colour[0] + colour[1] + colour[2]);
  return light > 0.55 && light < 1.01 &&
    pixel.every((value, i) => Math.abs(value - light * colour[i]) < 3);
}

/** The fraction of a picture that has a colour, judged on every fourth pixel each way. */
export function shareOf(picture: Picture, colour: readonly number[]) {
  let count = 0;
  for (let y = 0; y < picture.height; y += 4) {
    for (let x = 0; x < picture.width; x += 4) {
      if (isShadeOf(colourAt(picture, x, y), colour)) count++;
    }
  }
  return 16 * count / picture.width / picture.height;
}
