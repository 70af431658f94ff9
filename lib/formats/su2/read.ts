import type { ReadContext } from "../../codec/format.ts";
import { reportStrayText } from "../../codec/kit/stray_text.ts";
import type { Source } from "../../io/source.ts";
import { Scanner } from "../../io/text/scanner.ts";
import { counted, quoted } from "../../io/wording.ts";
import { CellCollector } from "../../mesh/cell_collector.ts";
import type { Extra, Mesh } from "../../mesh/model.ts";
import { assemble, type Zone } from "./assemble.ts";
import { endsInBrokenFace, hasAllBoxes, isLaidOutLikeGmsh } from "./cuts.ts";
import { HALO_MARKER, keptTextExtra, READ_FROM_SU2 } from "./layout.ts";
import { RowReader } from "./rows.ts";

const KEY_LINE = /^([A-Za-z_]\w*)\s*=\s*(.*)$/s;

/** A centre, three angles and a translation. */
const TRANSFORM_SIZE = 9;

/** The keywords that may follow the markers. */
const LATE_KEYS = [
  "NELEM",
  "NPOIN",
  "MARKER_TAG",
  "NPERIODIC",
  "PERIODIC_INDEX",
  "FFD_NBOX",
  "IZONE",
];
const SECTION_LINE = new RegExp(`^(?:${LATE_KEYS.join("|")})\\s*=`, "i");

/** A `KEY= value` line. */
interface Entry {
  readonly key: string;
  readonly value: string;
  readonly offset: number;
}

export async function readSu2(source: Source, context: ReadContext): Promise<Mesh> {
  const reader = new Su2Reader(await Scanner.open(source, { comment: "%" }), context);
  const mesh = await reader.read();
  if (mesh.links.length > 0) {
    const message =
      `${source.name} has SU2's old periodic layout, so it includes a layer of halo cells`;
    context.report.note("format.halo", 1, message);
  }
  return mesh;
}

class Su2Reader {
  readonly #rows: RowReader;
  readonly #zones: Zone[] = [];
  readonly #extras: Extra[] = [READ_FROM_SU2];
  #zone: Zone = newZone(0);
  #dimension: 2 | 3 | undefined;
  #declaredZones: Entry | undefined;
  /** How many of those that `NPERIODIC=` announces are still to come. */
  #awaitedTransforms = 0;
  /** The nodes of the face that the file ends with, if it ends with one. */
  #lastFace: number[] | undefined;

  constructor(private readonly scanner: Scanner, private readonly context: ReadContext) {
    this.#rows = new RowReader(scanner);
  }

  async read(): Promise<Mesh> {
    const { source } = this.scanner.window;
    while (!await this.scanner.atEnd() && !await this.#passStrayText()) {
      await this.#section(await this.#entry("a keyword, such as NELEM="));
    }
    await this.#endZone();
    const declared = this.#declaredZones;
    if (declared && await this.#count(declared) !== this.#zones.length) {
      throw await this.#error(
        declared,
        `NZONE= is ${declared.value}, but the file has ${counted(this.#zones.length, "zone")}`,
      );
    }
    if (this.#awaitedTransforms > 0) {
      this.context.unread(`${source.name} has fewer transforms than NPERIODIC=; is it cut short?`);
    }
    const mesh = assemble(this.#zones, this.#dimension ?? 3, this.#extras);
    if (this.#lastFace && await endsInBrokenFace(source, this.#lastFace, mesh)) {
      this.context.unread(
        `${source.name} seems cut short: its last face has no line end, and lies on no cell`,
        "cells",
      );
    }
    return mesh;
  }

  /** After the markers, a line that is no row, no keyword and no start of one ends the mesh. */
  async #passStrayText(): Promise<boolean> {
    const { scanner, scanner: { offset } } = this;
    if (!this.#zone.markers) return false;
    const first = await scanner.nextLine() ?? "";
    const mayBeStray = !KEY_LINE.test(first) && !/^\d+(?:\s+\d+){2,}$/.test(first) &&
      !LATE_KEYS.some((key) => key.startsWith(first.toUpperCase()));
    if (mayBeStray) await this.#linesUntil(SECTION_LINE);
    const isStray = mayBeStray && await scanner.atEnd();
    if (isStray) await reportStrayText(scanner.window.source, offset, this.context);
    else scanner.seek(offset);
    return isStray;
  }

  async #section(entry: Entry): Promise<void> {
    const { key } = entry;
    const zone = this.#zone;
    if (key === "NDIME") await this.#readDimension(entry);
    else if (key === "NZONE") this.#declaredZones = entry;
    else if (key === "IZONE") await (zone.xyz || zone.cells ? this.#endZone() : undefined);
    else if (key === "NPOIN") {
      await this.#readNodes(entry);
    } else if (key === "NELEM") {
      const [dimension, count] = [await this.#begin(entry, zone.cells), await this.#count(entry)];
      await this.#rows.cells(
        count,
        dimension,
        zone.cells = new CellCollector(count),
        zone.firstNode,
      );
    } else if (key === "NMARK") await this.#readMarkers(entry);
    else if (key === "AOA_OFFSET" || key === "AOS_OFFSET") {
      this.#keep(key, "start", `${key}= ${entry.value}\n`);
    } else if (key === "FFD_NBOX") await this.#readBoxes(entry);
    else if (key === "NPERIODIC") this.#awaitedTransforms = parseInt(entry.value);
    else if (key === "PERIODIC_INDEX") await this.#passTransform(entry);
    else if (key.startsWith("MARKER_")) {
      throw await this.#error(entry, `found ${key}= past the markers that NMARK= counts`);
    } else {
      this.#extras.push({ name: `SU2's ${key}` });
      await this.#linesUntil(KEY_LINE);
    }
  }

  /** The transforms of an old periodic file are found again from its pairs of nodes. */
  async #passTransform(entry: Entry): Promise<void> {
    const numbers = await this.scanner.skipNumbers(TRANSFORM_SIZE);
    if (numbers === TRANSFORM_SIZE) this.#awaitedTransforms--;
    // Transform 0 is the identity.
    if (this.#zone.halos.length === 0 && await this.#count(entry) > 0) {
      this.#extras.push({ name: "SU2's periodic transforms, which no marker uses" });
    }
  }

  async #readDimension(entry: Entry): Promise<void> {
    const dimension = await this.#count(entry);
    if ((dimension !== 2 && dimension !== 3) || dimension !== (this.#dimension ?? dimension)) {
      throw await this.#error(
        entry,
        `expected ${this.#dimension ?? "2 or 3"} dimensions, found ${dimension}`,
      );
    }
    this.#dimension = dimension;
  }

  async #readNodes(entry: Entry): Promise<void> {
    const dimension = await this.#begin(entry, this.#zone.xyz);
    const { xyz, zRange } = await this.#rows.nodes(await this.#count(entry), dimension);
    this.#zone.xyz = xyz;
    if (!zRange) return;
    const [least, greatest] = zRange;
    const start = `${this.scanner.window.source.name} is 2D, so the z of its nodes was passed over`;
    if (least < greatest) {
      this.context.unread(`${start}, though it runs from ${least} to ${greatest}`, "nodes");
    } else if (least !== 0) {
      this.context.report.note("nodes.dimension", xyz.length / 3, `${start}; all have ${least}`);
    }
  }

  async #readMarkers(entry: Entry): Promise<void> {
    const zone = this.#zone;
    const [dimension, count] = [await this.#begin(entry, zone.markers), await this.#count(entry)];
    zone.markers = [];
    for (let i = 1; i <= count; i++) {
      const { value: name } = await this.#entry(
        `MARKER_TAG= (marker ${i} of ${count})`,
        "MARKER_TAG",
      );
      const size = await this.#count(await this.#entry("MARKER_ELEMS=", "MARKER_ELEMS"));
      if (name === HALO_MARKER) {
        const sends = !(await this.#entry("SEND_TO=", "SEND_TO")).value.startsWith("-");
        zone.halos.push({ sends, ...await this.#rows.halo(size) });
        continue;
      }
      const start = zone.faces.count;
      await this.#rows.cells(size, dimension - 1, zone.faces, zone.firstNode);
      zone.markers.push({ name, start, end: zone.faces.count });
      if (size > 0 && this.scanner.window.remaining <= 0) {
        this.#lastFace = this.#rows.lastCell(zone.firstNode);
      }
    }
  }

  async #readBoxes(entry: Entry): Promise<void> {
    const lines = [`FFD_NBOX= ${entry.value}`, ...await this.#linesUntil(/^IZONE\s*=/i)];
    const count = await this.#count(entry);
    if (count === 0) return;
    if (!hasAllBoxes(count, lines)) {
      const { name } = this.scanner.window.source;
      this.context.unread(`${name} seems cut short within its deformation boxes (FFD)`);
    }
    this.#keep("SU2's deformation boxes (FFD)", "end", `${lines.join("\n")}\n`);
  }

  #keep(name: string, place: "start" | "end", text: string): void {
    const kept = { zone: this.#zones.length, place, text };
    this.#extras.push(keptTextExtra(name, kept, this.#dimension ?? 3));
  }

  async #endZone(): Promise<void> {
    const { xyz, cells, markers, firstNode } = this.#zone;
    if (!xyz || !cells) {
      throw await this.scanner.error(
        `the mesh ends with no ${cells ? "NPOIN=" : "NELEM="} section`,
      );
    }
    await this.#rows.checkIndices(xyz.length / 3);
    if (!markers) {
      const { source } = this.scanner.window;
      const message = `${source.name} has no NMARK= section, which SU2 needs; it may be cut short`;
      if (await isLaidOutLikeGmsh(source)) this.context.warn(message);
      else this.context.unread(message, "groups");
    }
    this.#zones.push(this.#zone);
    this.#zone = newZone(firstNode + xyz.length / 3);
  }

  /** Checks that a list may start here, and returns the dimension. */
  async #begin(entry: Entry, earlier: unknown): Promise<number> {
    if (earlier) throw await this.#error(entry, `found a second ${entry.key}= in one zone`);
    if (!this.#dimension) throw await this.#error(entry, `expected NDIME= before ${entry.key}=`);
    return this.#dimension;
  }

  async #entry(expected: string, wanted?: string): Promise<Entry> {
    const { scanner } = this;
    if (await scanner.atEnd()) throw await scanner.unexpected(expected);
    const { offset } = scanner;
    const line = await scanner.nextLine() ?? "";
    const [, key = "", value] = KEY_LINE.exec(line) ?? [];
    if (key && (!wanted || key.toUpperCase() === wanted)) {
      return { key: key.toUpperCase(), value, offset };
    }
    throw await scanner.error(`expected ${expected}, found ${quoted(line)}`, offset);
  }

  /** The first word of the value: `NPOIN=` may have a second. */
  async #count(entry: Entry): Promise<number> {
    const digits = /^\+?(\d+)(?:[\s%]|$)/.exec(entry.value)?.[1];
    if (digits) return Number(digits);
    throw await this.#error(
      entry,
      `expected a count after ${entry.key}=, found ${quoted(entry.value)}`,
    );
  }

  /** The lines before the next that matches, which is left unread. */
  async #linesUntil(stop: RegExp): Promise<string[]> {
    const { scanner } = this;
    const lines: string[] = [];
    for (
      let { offset } = scanner, line;
      (line = await scanner.nextLine()) !== undefined;
      { offset } = scanner
    ) {
      if (stop.test(line)) {
        scanner.seek(offset);
        break;
      }
      lines.push(line);
    }
    return lines;
  }

  #error({ offset }: Entry, reason: string): Promise<Error> {
    return this.scanner.error(reason, offset);
  }
}

function newZone(firstNode: number): Zone {
  return { firstNode, faces: new CellCollector(), halos: [] };
}
