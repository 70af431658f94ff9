/** Lays out text as pen strokes. */

import { ACCENTS, GLYPHS } from "./glyphs.ts";

export type Stroke = readonly (readonly [x: number, y: number])[];

/** In the units of `GLYPHS`, whose capitals are 14 high. */
export const EM = 20;
const [LETTER_GAP, SPACE] = [3.8, 5.5];

function parseStrokes(glyph: string): Stroke[] {
  return glyph.split("|").map((stroke) =>
    stroke.split(" ").flatMap((word): [number, number][] => {
      const [x, y, rx, ry, from, to] = word.split(",").map(Number);
      if (rx === undefined) return [[x, y]];
      const count = Math.ceil(Math.abs(to - from) / 20);
      return Array.from({ length: count + 1 }, (_, i) => {
        const angle = (from + (to - from) * i / count) * Math.PI / 180;
        return [x + rx * Math.cos(angle), y + ry * Math.sin(angle)];
      });
    })
  );
}

/** A character that the font lacks is spelt by its number, so that two names never look alike. */
export function drawable(text: string): string {
  return Array.from(
    text.normalize("NFD"),
    (character) =>
      character === " " || character in GLYPHS || character in ACCENTS
        ? character
        : `<${character.codePointAt(0)?.toString(16).toUpperCase()}>`,
  ).join("");
}

/** The strokes of a line of text that starts at the origin, and its width. */
export function layOut(text: string): { strokes: Stroke[]; width: number } {
  const strokes: Stroke[] = [];
  const put = (glyph: Stroke[], dx: number, dy: number) =>
    strokes.push(...glyph.map((stroke): Stroke => stroke.map(([x, y]) => [x + dx, y + dy])));
  let [x, middle, rise] = [0, 0, 0];
  for (const character of drawable(text)) {
    if (character === " ") x += SPACE;
    else if (character in ACCENTS) {
      put(parseStrokes(ACCENTS[character]), middle, character === "\u0327" ? 0 : rise);
    } else {
      const glyph = parseStrokes(GLYPHS[character]);
      const width = Math.max(...glyph.flat().map(([right]) => right));
      put(glyph, x + LETTER_GAP / 2, 0);
      [middle, rise] = [x + (LETTER_GAP + width) / 2, /[A-Z]/.test(character) ? 3.7 : 0];
      x += width + LETTER_GAP;
    }
  }
  return { strokes, width: x };
}
