import type { Cut, Unseen } from "../cuts.ts";

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

/**
 * Where a UGRID or FAST grid may end: after its cells, or after one of the optional records.
 * `nodesPerCell` has the triangles and quads with their ids, and then the solids.
 */
function endsAtRecord(
  { name, kept, lost, sample }: Cut,
  nodesPerCell: number[],
  faceTypes: number,
) {
  if (name !== sample.main) return false;
  const isText = !kept.includes("\0");
  const bytes = sample.files.get(name)!;
  const layouts = isText
    ? [{ int: 1, real: 1, marker: 0, at: (i: number) => Number(kept.trim().split(/\s+/)[i]) }]
    : [4, 8].flatMap((int) =>
      [4, 8].flatMap((real) =>
        [0, 4].flatMap((marker) =>
          [true, false].map((isLittle) => {
            const view = new DataView(bytes.buffer, bytes.byteOffset + marker);
            const at = (i: number) => view.getInt32(int * i + (isLittle ? 0 : int - 4), isLittle);
            return { int, real, marker, at };
          })
        )
      )
    );
  const [length, whole] = isText
    ? [kept, kept + lost].map((text) => text.trim().split(/\s+/).length)
    : [kept.length, bytes.length];
  return layouts.some(({ int, real, marker, at }) => {
    const [nodes, cells] = [at(0), nodesPerCell.map((_, i) => at(i + 1))];
    const [faces, solids] = [sum(cells.slice(0, faceTypes)), sum(cells.slice(faceTypes))];
    let end = (1 + cells.length + sum(cells.map((count, i) => count * nodesPerCell[i]))) * int +
      3 * nodes * real + 4 * marker;
    const optional = solids > 0 ? [1, solids, faces, faces] : [faces, faces];
    const ends = [end, ...optional.map((count) => end += count * int + 2 * marker)];
    return ends.includes(length) && (ends.includes(whole) || (solids === 0 && length === ends[0]));
  });
}

/** A row needs no name, so the only row of a file may stop within its code or right after it. */
const endsInOnlyCode: Unseen = ({ name, kept }) =>
  name.endsWith(".mapbc") && /^1\n\d+ +\d+$/.test(kept);

export const UNSEEN: Record<string, Unseen> = {
  ugrid: (cut) => endsAtRecord(cut, [4, 5, 4, 5, 6, 8], 2) || endsInOnlyCode(cut),
  fast: (cut) => endsAtRecord(cut, [4, 4], 1),
};
