// Small CGNS files from a tree of nodes, in ADF of either version and byte order.
import { type Mesh, read, type ReadOptions } from "../../mod.ts";
import { listMembers } from "../../lib/mesh/members.ts";
import { sourceOf } from "../support/samples.ts";

export interface Node {
  name: string;
  label: string;
  type?: "C1" | "LK" | "I4" | "I8" | "R4" | "R8";
  values?: readonly number[];
  sizes?: readonly number[];
  children?: readonly Node[];
}

const bytesOf = (text: string) => [...new TextEncoder().encode(text)];

export function text(name: string, label: string, value: string, ...children: Node[]): Node {
  return { name, label: `${label}_t`, type: "C1", values: bytesOf(value), children };
}

export function ints(name: string, label: string, values: number[], ...children: Node[]): Node {
  return { name, label: `${label}_t`, type: "I4", values, children };
}

export function folder(name: string, label: string, ...children: Node[]): Node {
  return { name, label: `${label}_t`, children };
}

export const word = (kind: string, value: string) => text(kind, kind, value);
export const at = (location: string) => word("GridLocation", location);
export const range = (...corners: number[]) => ints("PointRange", "IndexRange", corners);
export const list = (...indices: number[]) => ints("PointList", "IndexArray", indices);
export const donor = (set: Node): Node => ({ ...set, name: `${set.name}Donor` });
export const link = (name: string, to: string): Node => ({ ...text(name, "", to), type: "LK" });

export function reals(name: string, values: readonly number[]): Node {
  return { name, label: "DataArray_t", type: "R8", values };
}

export function names(name: string, ...entries: string[]): Node {
  const padded = entries.map((entry) => entry.padEnd(32)).join("");
  return { ...text(name, "DataArray", padded), sizes: [32, entries.length] };
}

export function grid(points: readonly (readonly number[])[], name = "GridCoordinates"): Node {
  const arrays = points[0].map((_, axis) =>
    reals(`Coordinate${"XYZ"[axis]}`, points.map((point) => point[axis]))
  );
  return folder(name, "GridCoordinates", ...arrays);
}

export function section(
  name: string,
  code: number,
  [first, last]: number[],
  connectivity: number[],
  ...more: Node[]
): Node {
  const numbers = ints("ElementRange", "IndexRange", [first, last]);
  const nodes = ints("ElementConnectivity", "DataArray", connectivity);
  return ints(name, "Elements", [code, 0], numbers, nodes, ...more);
}

export function unstructured(name: string, count: number, ...children: Node[]): Node {
  return ints(name, "Zone", [count, 0, 0], word("ZoneType", "Unstructured"), ...children);
}

export function structured(name: string, size: number[], ...children: Node[]): Node {
  const values = [...size, ...size.map((count) => count - 1), ...size.map(() => 0)];
  const zone = ints(name, "Zone", values, word("ZoneType", "Structured"), ...children);
  return { ...zone, sizes: [size.length, 3] };
}

export function base(dimensions: number[], ...children: Node[]): Node {
  return ints("Base", "CGNSBase", dimensions, ...children);
}

export interface Form {
  version?: number;
  /** ADF's version A has its pointers and sizes as text. */
  isOld?: boolean;
  bigEndian?: boolean;
  /** Each array is in two chunks. */
  isSplit?: boolean;
}

export function adf(bases: readonly Node[], form: Form = {}): Uint8Array {
  const { version = 3.3, isOld = false, bigEndian = false, isSplit = false } = form;
  const file: number[] = new Array(186).fill(32);
  const padded = (value: string, length: number) => bytesOf(value.padEnd(length));
  const hex = (value: number, length: number) => bytesOf(value.toString(16).padStart(length, "0"));
  const binary = (type: string, value: number) => {
    const view = new DataView(new ArrayBuffer(Number(type[1]) || 1));
    if (type === "I8") view.setBigInt64(0, BigInt(value), !bigEndian);
    else {
      const set = { I4: view.setInt32, R4: view.setFloat32, R8: view.setFloat64 }[type];
      (set ?? view.setUint8).call(view, 0, value, !bigEndian);
    }
    return [...new Uint8Array(view.buffer)];
  };
  const number = (value: number, length: number) =>
    isOld ? hex(value, length) : binary(`I${length}`, value);
  const pointer = (to: number) => [...number(Math.floor(to / 4096), 8), ...number(to % 4096, 4)];
  const append = (bytes: number[]) => {
    for (const byte of bytes) file.push(byte);
    return file.length - bytes.length;
  };
  const tagged = (tag: string, body: number[]) =>
    append([
      ...bytesOf(tag),
      ...pointer(file.length + 16 + body.length),
      ...body,
      ...bytesOf("end."),
    ]);

  const add = (
    { name, label, type, values = [], sizes = [values.length], children = [] }: Node,
  ): number => {
    const entries = children.flatMap((
      child,
    ) => [...padded(child.name, 32), ...pointer(add(child))]);
    const data = values.flatMap((value) => binary(type ?? "", value));
    const chunks = isSplit
      ? [data.slice(0, data.length >> 1), data.slice(data.length >> 1)]
      : [data];
    const starts = chunks.map((chunk) => tagged("DaTa", chunk));
    const table = starts.flatMap((
      start,
      i,
    ) => [...pointer(start), ...pointer(start + 16 + chunks[i].length)]);
    return append([
      ...[bytesOf("NoDe"), padded(name, 32), padded(label, 32)],
      ...[hex(children.length, 8), hex(children.length, 8), pointer(tagged("SNTb", entries))],
      ...[padded(type ?? "MT", 32), hex(type ? sizes.length : 0, 2)],
      ...Array.from({ length: 12 }, (_, axis) => number(sizes[axis] ?? 0, 8)),
      ...[
        hex(chunks.length, 4),
        pointer(isSplit ? tagged("DCtb", table) : starts[0]),
        bytesOf("TaiL"),
      ],
    ].flat());
  };
  const stamp: Node = { name: "V", label: "CGNSLibraryVersion_t", type: "R4", values: [version] };
  const root = add({
    name: "ADF MotherNode",
    label: "Root Node of ADF File",
    children: [stamp, ...bases],
  });
  const bytes = Uint8Array.from(file);
  bytes.set(bytesOf(`@(#)ADF Database Version ${isOld ? "A" : "B"}02012>`));
  bytes.set(bytesOf(bigEndian ? "B" : "L"), 100);
  bytes.set(pointer(root), 134);
  return bytes;
}

export function readTree(
  bases: Node | Node[],
  options: Form & ReadOptions & { beside?: Record<string, Node> } = {},
): Promise<Mesh> {
  const files = new Map([["a.cgns", adf([bases].flat(), options)]]);
  for (const [name, one] of Object.entries(options.beside ?? {})) files.set(name, adf([one]));
  return read(sourceOf("a.cgns", files)!, { onWarning() {}, ...options });
}

/** Each group as `place name`, with its type and its members. */
export function groupsOf({ groups }: Mesh): Record<string, number[]> {
  return Object.fromEntries(groups.map(({ on, dimension, name, code, members }) => [
    [on === "node" ? "nodes" : dimension, name, code?.value ?? []].flat().join(" "),
    [...listMembers(members)],
  ]));
}

/** What a write of the mesh would report as not read. */
export function unreadIn({ extras }: Mesh): string[] {
  return extras.filter(({ format }) => !format).map(({ name }) => name);
}
