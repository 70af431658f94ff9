/** The nodes of the file to be written, as HDF5's groups. */

import { productOf } from "../../../io/binary/stored_numbers.ts";
import { BinaryWriter } from "../../../io/binary/writer.ts";
import type { DatasetToWrite, GroupToWrite } from "../../../io/hdf5/write.ts";
import { NUMBER_TYPES } from "../../../io/hdf5/write_headers.ts";
import { type KeptNode, NAME_BYTES } from "../layout.ts";
import { ROOT_LABEL } from "../tree/signature.ts";

export type Node = GroupToWrite;

const TYPES = { C1: "int8", I4: "int32", R4: "float32", R8: "float64" } as const;

export interface Data {
  readonly type: keyof typeof TYPES;
  /** The fastest first. */
  readonly sizes: readonly number[];
  /** Text and a few numbers become bytes only as they are written, which keeps a large tree small. */
  readonly content: DatasetToWrite["data"] | string | readonly number[];
  readonly turn?: number;
}

const FLAGS = { flags: 1 };

const encoder = new TextEncoder();

function attributesOf(name: string, label: string, type: string): Node["attributes"] {
  const bytes = NAME_BYTES + 1;
  return {
    name: { text: name, bytes },
    label: { text: label, bytes },
    type: { text: type, bytes: 3 },
  };
}

function dataset(name: string, data: Data): DatasetToWrite {
  const { type, sizes, turn } = data;
  return { name, type: TYPES[type], shape: sizes.toReversed(), data: contentOf(data), turn };
}

function contentOf({ type, sizes, content }: Data): DatasetToWrite["data"] {
  if (typeof content === "string") return encoder.encode(content);
  if (typeof content === "function" || content instanceof Uint8Array) return content;
  const { bytes } = NUMBER_TYPES[TYPES[type]];
  const view = new DataView(new ArrayBuffer(bytes * productOf(sizes)));
  const set =
    { C1: view.setUint8, I4: view.setInt32, R4: view.setFloat32, R8: view.setFloat64 }[type];
  content.forEach((value, i) => set.call(view, i * bytes, value, true));
  return new Uint8Array(view.buffer);
}

class LabelledNode implements Node {
  constructor(
    readonly name: string,
    private readonly label: string,
    private readonly data: Data | undefined,
    private readonly children: readonly Node[],
  ) {}

  get attributes(): Node["attributes"] {
    return Object.assign(attributesOf(this.name, this.label, this.data?.type ?? "MT"), FLAGS);
  }

  get members(): Node["members"] {
    return this.data ? [dataset(" data", this.data), ...this.children] : this.children;
  }
}

export function node(
  name: string,
  label: string,
  data?: Data,
  children: readonly Node[] = [],
): Node {
  return new LabelledNode(name, label, data, children.slice());
}

export function rootNode(children: readonly Node[]): Node {
  const about = [
    dataset(" format", text("IEEE_LITTLE_32\0")),
    dataset(" hdf5version", text("HDF5 Version 1.8.0".padEnd(NAME_BYTES + 1, "\0"))),
  ];
  const attributes = attributesOf("HDF5 MotherNode", ROOT_LABEL, "MT");
  return { name: "", attributes, members: [...about, ...children] };
}

export function text(value: string): Data {
  const length = /[^ -~]/.test(value) ? encoder.encode(value).length : value.length;
  return { type: "C1", sizes: [length], content: value };
}

/** A node whose name is its label, less the ending, as in `GridLocation`. */
export function word(kind: string, value: string, name = kind): Node {
  return node(name, `${kind}_t`, text(value));
}

export function descriptor(name: string, value: string): Node {
  return node(name, "Descriptor_t", text(value));
}

export function array(name: string, data: Data, children?: readonly Node[]): Node {
  return node(name, "DataArray_t", data, children);
}

export function numbers(
  type: Data["type"],
  values: readonly number[],
  sizes: readonly number[] = [values.length],
): Data {
  return { type, sizes, content: values.slice() };
}

/** An array that is made only as it is written. */
export function streamed(
  type: "I4" | "R8",
  sizes: readonly number[],
  write: (writer: BinaryWriter) => Promise<void>,
): Data {
  const layout = { littleEndian: true, intBytes: 4, realBytes: 8 } as const;
  return { type, sizes, content: (out) => write(new BinaryWriter(out, layout)) };
}

/** `corners` has all indices of the first, and then those of the second. */
export function range(name: string, corners: readonly number[]): Node {
  return node(name, "IndexRange_t", numbers("I4", corners, [corners.length / 2, 2]));
}

/** Lists positions, from 0, in an array of these sizes. The file has their indices along each axis. */
export function list(
  name: string,
  positions: Int32Array,
  size: readonly number[],
  first = 0,
): Node {
  const write = (writer: BinaryWriter): Promise<void> => {
    const indices = new Int32Array(positions.length * size.length);
    let at = 0;
    for (const position of positions) {
      for (let axis = 0, rest = position - first; axis < size.length; axis++) {
        indices[at++] = rest % size[axis];
        rest = Math.floor(rest / size[axis]);
      }
    }
    return writer.ints(indices, 0, 1);
  };
  return node(name, "IndexArray_t", streamed("I4", [size.length, positions.length], write));
}

export function keptNode({ name, label, data, children }: KeptNode): Node {
  return node(
    name,
    label,
    data && numbers(data.type, data.values, data.sizes),
    children.map(keptNode),
  );
}
