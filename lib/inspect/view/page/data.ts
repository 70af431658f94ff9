/** What the page starts from. The page gets a copy of this file's exports. */

import type { Look, Scene } from "../scene.ts";

export interface PageData {
  readonly scenes: readonly Scene[];
  readonly look: Look;
  readonly zoom: number;
  /** No theme was chosen, so the reader's own applies. */
  readonly followsSystem: boolean;
}

/** Typed arrays come as `{"Int32Array": base64}`, or as `{"again": n}` for one that came before. */
export function parsePageData(text: string): PageData {
  const arrays: unknown[] = [];
  const kinds = [Int32Array, Float32Array, Float64Array];
  return JSON.parse(text, (_, value) => {
    if (value?.again !== undefined) return arrays[value.again];
    const Kind = kinds.find(({ name }) => value?.[name] !== undefined);
    if (!Kind) return value;
    const characters = atob(value[Kind.name]);
    const bytes = new Uint8Array(characters.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
    arrays.push(new Kind(bytes.buffer));
    return arrays[arrays.length - 1];
  });
}
