/** What can be asked of a picture, and the checks that need no mesh. */

import { UsageError } from "../../io/errors.ts";
import { suffixOf } from "../../io/file_names.ts";
import type { Output } from "../../io/files.ts";
import { alternatives, quoted } from "../../io/wording.ts";
import type { GroupChoice } from "../../ops/core/choose_groups.ts";
import type { TimeChoice } from "../../ops/time_choice.ts";

export interface ViewOptions extends TimeChoice {
  /** In place of the kind that the output's suffix selects. */
  readonly to?: "html" | "png";
  readonly title?: string;
  /** The field to colour by, as `p`, `velocity:x` or `p@cell`. Groups are shown without it. */
  readonly field?: string;
  /** The values at the two ends of the colour bar. */
  readonly range?: readonly number[];
  /** `diverging` is blue below zero and red above. */
  readonly colors?: "sequential" | "diverging";
  /** Groups to hide, by name, `*` pattern, number or `dimension:number`. */
  readonly hide?: GroupChoice | readonly GroupChoice[];
  /** The only groups to show. */
  readonly only?: GroupChoice | readonly GroupChoice[];
  /** The groups to fit the camera to, and to orbit around. */
  readonly focus?: GroupChoice | readonly GroupChoice[];
  /** Planes to draw the mesh's section in, as `y=0.5`, or `y` for the middle. */
  readonly slice?: string | readonly string[];
  /** Writes a numbered PNG for each step, with one camera and one colour range. */
  readonly eachStep?: boolean;
  /**
   * `y` or `y=0.5` cuts away the side that faces the camera; `y<0.5` and `y>0.5` say what stays.
   */
  readonly clip?: string;
  /** Where to look from: `x`, `-x`, `y`, `-y`, `z`, `-z`, or `AZIMUTH,ELEVATION` in degrees. */
  readonly camera?: string;
  /** 1 fits the mesh into the picture. */
  readonly zoom?: number;
  /** True unless given. */
  readonly edges?: boolean;
  /** A page follows its reader's system unless this is given. */
  readonly theme?: "light" | "dark";
  /** The width and height of a PNG, in pixels. */
  readonly size?: readonly number[];
}

/** The options with their words read. */
export interface ViewPlan extends Omit<ViewOptions, "clip" | "camera" | "slice"> {
  readonly to: "html" | "png";
  readonly zoom: number;
  readonly size: readonly number[];
  readonly clip?: { readonly axis: number; readonly relation?: string; readonly at?: number };
  readonly slices: readonly { readonly axis: number; readonly at?: number }[];
  /** All the times of the file, where some were chosen as it was read. */
  readonly fileTimes?: readonly number[];
  readonly angles?: readonly number[];
}

export const KINDS = ["html", "png"] as const;
export const THEMES = ["light", "dark"] as const;
export const COLORS = ["sequential", "diverging"] as const;
const [SMALLEST, LARGEST] = [300, 4096];

const ANGLES: Readonly<Record<string, readonly number[]>> = {
  "x": [0, 0],
  "-x": [180, 0],
  "y": [90, 0],
  "-y": [-90, 0],
  "z": [-90, 90],
  "-z": [-90, -90],
};

export function planView(output: Output, options: ViewOptions): ViewPlan {
  const { zoom = 1, size = [1200, 800], range, theme, field } = options;
  const suffix = typeof output === "string"
    ? suffixOf(output, [".html", ".htm", ".png"])
    : undefined;
  const to = options.to ?? (suffix && (suffix === ".png" ? "png" : "html"));
  if (!to) {
    throw new UsageError("a picture's name ends in .html or .png; or else say which with --to");
  }
  checkWord("kind of picture", to, KINDS);
  if (theme !== undefined) checkWord("theme", theme, THEMES);
  if (options.colors !== undefined) checkWord("colour scale", options.colors, COLORS);
  if (options.eachStep && (to !== "png" || typeof output !== "string" || output === "-")) {
    throw new UsageError("a picture for each step needs the name of a PNG file, to number");
  }
  if (!(zoom > 0 && zoom < Infinity)) throw new UsageError(`a zoom is above 0, not ${zoom}`);
  if (
    size.length !== 2 || !size.every((n) => Number.isInteger(n) && n >= SMALLEST && n <= LARGEST)
  ) {
    throw new UsageError(
      `a size is a width and a height of ${SMALLEST} to ${LARGEST} pixels, not ${size.join("x")}`,
    );
  }
  if (range && !(range.length === 2 && range[0] < range[1] && range.every(Number.isFinite))) {
    throw new UsageError(`a range is a lower and a higher number, not ${range.join(",")}`);
  }
  if (range && field === undefined) throw new UsageError("a range needs a field to colour by");
  return {
    ...options,
    to,
    zoom,
    size,
    clip: readClip(options.clip),
    slices: [options.slice ?? []].flat().map(readSlice),
    angles: readAngles(options.camera),
  };
}

function checkWord(noun: string, word: string, words: readonly string[]): void {
  if (words.includes(word)) return;
  throw new UsageError(`there is no ${noun} ${quoted(word)}; ${alternatives(word, words)}`);
}

function readPlane(text: string): ViewPlan["clip"] {
  const [, axis, relation, at] =
    /^\s*([xyz])\s*(?:([<=>])\s*(\S+)\s*)?$/.exec(text.toLowerCase()) ?? [];
  if (!axis || (relation && !Number.isFinite(Number(at)))) return undefined;
  return { axis: "xyz".indexOf(axis), relation, at: relation ? Number(at) : undefined };
}

function readClip(text: string | undefined): ViewPlan["clip"] {
  if (text === undefined) return undefined;
  const plane = readPlane(text);
  if (plane) return plane;
  throw new UsageError(`a clip plane is like y, y=0.5, y<0.5 or y>0.5, not ${quoted(text)}`);
}

function readSlice(text: string): ViewPlan["slices"][number] {
  const plane = readPlane(text);
  if (plane && (plane.relation ?? "=") === "=") return plane;
  throw new UsageError(`a slice is like y or y=0.5, not ${quoted(text)}`);
}

function readAngles(text: string | undefined): readonly number[] | undefined {
  if (text === undefined) return undefined;
  const name = text.toLowerCase().replace(/^\+/, "");
  if (Object.hasOwn(ANGLES, name)) return ANGLES[name];
  const angles = text.split(",").map((word) => word.trim() === "" ? NaN : Number(word));
  if (angles.length === 2 && Number.isFinite(angles[0]) && Math.abs(angles[1]) <= 90) return angles;
  const forms = "x, -x, y, -y, z, -z, or an azimuth and an elevation such as 30,20";
  throw new UsageError(`a camera is ${forms}, not ${quoted(text)}`);
}
