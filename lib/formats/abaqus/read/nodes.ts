/** `*NODE`, and the keywords that place nodes: `*SYSTEM` and `*INSTANCE`. */

import {
  type CoordinateSystem,
  GLOBAL_SYSTEM,
  makeGlobal,
  type SystemKind,
  systemThrough,
} from "../../../codec/kit/coordinate_systems.ts";
import type { NodeCollector } from "../../../codec/kit/nodes.ts";
import type { PassedOver } from "../../../codec/kit/passed_over.ts";
import type { ByteWindow } from "../../../io/byte_window.ts";
import { quoted } from "../../../io/wording.ts";
import { type Affine, composed, rotation, translation } from "../../../mesh/geometry/affine.ts";
import { minus, norm, unit } from "../../../mesh/geometry/vectors.ts";
import type { DataReader, Deck } from "./deck.ts";
import { BadLine, keyOf, type Keyword, parameterOf } from "./keywords.ts";
import { realIn, requiredId, takeReals, withoutEmptyEnd } from "./numbers.ts";

const KINDS: Readonly<Record<string, SystemKind>> = {
  R: "rectangular",
  RC: "rectangular",
  C: "cylindrical",
  S: "spherical",
};

/** An id and three coordinates. */
const WIDTH = 4;
const BATCH_ROWS = 256;

export class NodeReader implements DataReader {
  count = 0;
  readonly #batch = new Float64Array(WIDTH * BATCH_ROWS);
  #filled = 0;

  constructor(
    readonly nodes: NodeCollector,
    readonly system: CoordinateSystem | undefined,
    readonly passed: PassedOver,
  ) {}

  takePlain(window: ByteWindow, end: number): void {
    const batch = this.#batch;
    for (;;) {
      const { at } = window;
      const row = this.#filled;
      const size = takeReals(window, end, batch, row, WIDTH);
      if (size === 0 || (batch[row] | 0) !== batch[row] || batch[row] < 0) {
        window.at = at;
        return;
      }
      for (let k = size; k < WIDTH; k++) batch[row + k] = 0;
      this.#add();
    }
  }

  take(all: string[], line: string): void {
    const fields = withoutEmptyEnd(all);
    if (fields.length === 0) return;
    if (fields.length > WIDTH && /,\s+-?\d+,\d/.test(line) && !line.includes(".")) {
      throw new BadLine(`found ${quoted(line)}, which has decimal commas; save it with points`);
    }
    this.#batch[this.#filled] = requiredId(fields[0], "a node number");
    for (let k = 1; k < WIDTH; k++) {
      this.#batch[this.#filled + k] = realIn(fields[k] ?? "", "a coordinate");
    }
    const normal = fields.slice(WIDTH).map((field) => realIn(field, "a component of a normal"));
    if (normal.some((value) => value !== 0)) this.passed.add("normals at nodes");
    this.#add();
  }

  flush(): void {
    this.nodes.addRows(this.#batch.subarray(0, this.#filled), "irrr");
    this.#filled = 0;
  }

  #add(): void {
    const { system } = this;
    if (system) {
      const [batch, at] = [this.#batch, this.#filled + 1];
      // Abaqus gives the angle around the z axis first, and then that up from the xy plane.
      if (system.kind === "spherical") {
        [batch[at + 1], batch[at + 2]] = [90 - batch[at + 2], batch[at + 1]];
      }
      makeGlobal(system, batch, at);
    }
    this.count++;
    if ((this.#filled += WIDTH) === this.#batch.length) this.flush();
  }
}

/** That of a `*NODE` within a `*SYSTEM`; undefined if its coordinates are global. */
export async function systemOfNodes(
  keyword: Keyword,
  local: CoordinateSystem,
): Promise<CoordinateSystem | undefined> {
  const letter = keyOf(parameterOf(keyword, "SYSTEM") ?? "R");
  const kind = KINDS[letter];
  if (!kind) throw await keyword.error(`expected SYSTEM=R, C or S, found ${quoted(letter)}`);
  return kind === "rectangular" && local === GLOBAL_SYSTEM ? undefined : { ...local, kind };
}

/** Up to two lines, each of at most so many numbers. */
async function readLines(deck: Deck, widths: readonly number[]): Promise<number[][]> {
  const lines: number[][] = [];
  await deck.data({
    take(all, line) {
      const numbers = withoutEmptyEnd(all).map((field) => realIn(field, "a number"));
      if (numbers.length > (widths[lines.length] ?? 0) || !numbers.every(Number.isFinite)) {
        const expected = `a line of up to ${widths[0]} numbers, and then one of ${widths[1]}`;
        throw new BadLine(`expected ${expected}, found ${quoted(line)}`);
      }
      lines.push(numbers);
    },
  });
  return lines;
}

function pointIn(numbers: readonly number[], first: number): number[] {
  return [0, 1, 2].map((axis) => numbers[first + axis] ?? 0);
}

export async function readSystem(deck: Deck, keyword: Keyword): Promise<CoordinateSystem> {
  const [first = [], second = []] = await readLines(deck, [9, 3]);
  if (first.length === 0) return GLOBAL_SYSTEM;
  const [origin, onX] = [pointIn(first, 0), pointIn(first, 3)];
  const third = first.length > 6 ? first.slice(6) : second;
  // Some programs fill the lines of a translation, or of no system at all, with zeros.
  const isBlank = [...first.slice(3), ...third].every((value) => value === 0);
  if (third.length === 0 && first.length <= 3 || (isBlank && norm(origin) === 0)) {
    return { ...GLOBAL_SYSTEM, origin };
  }
  // With two points z stays, and x is projected onto the plane.
  const [dx, dy] = minus(onX, origin);
  const points = third.length > 0
    ? [origin, onX, pointIn(third, 0)]
    : [origin, [onX[0], onX[1], origin[2]], [origin[0] - dy, origin[1] + dx, origin[2]]];
  const system = systemThrough("rectangular", "x", points);
  if (!system) throw await keyword.error("the points of this *SYSTEM span no plane");
  return system;
}

/** A translation, and then a rotation about an axis through two points. */
export async function readPlacement(deck: Deck, keyword: Keyword): Promise<Affine | undefined> {
  const [shift, turn = []] = await readLines(deck, [3, 7]);
  if (!shift) return undefined;
  const maps = [translation(pointIn(shift, 0))];
  if (turn[6]) {
    const start = pointIn(turn, 0);
    const axis = minus(pointIn(turn, 3), start);
    if (norm(axis) === 0) {
      throw await keyword.error("the two points of this instance's axis are one");
    }
    maps.push(
      translation(minus([0, 0, 0], start)),
      rotation(unit(axis), turn[6]),
      translation(start),
    );
  }
  return composed(maps);
}
