// The first law: what is written is sound, or the run says why not. MESHPIPE_LAW_RUNS sets the
// number of meshes with several faults.
import { check, describe, type Mesh, MeshpipeError, read, write } from "../../mod.ts";
import { isFixed, topDimension } from "../../lib/mesh/blocks.ts";
import { positionOf } from "../../lib/mesh/members.ts";
import { findOwners } from "../../lib/mesh/topology/face_owners.ts";
import { assert, assertNear } from "../support/assert.ts";
import { cellsOf } from "../support/builder.ts";
import { type Target, TARGETS } from "../support/encodings.ts";
import { type Faulty, faultyMeshes } from "../support/faults.ts";
import { type Folder, folderTest } from "../support/run.ts";

const MIXTURES = Number(Deno.env.get("MESHPIPE_LAW_RUNS") ?? 10);

/** These keep the cells that they are given. Every other format must obey the law. */
const FOR_VIEWERS = /^(?:ensight.*|vtk|byu|tecplot)$/;
/** These have shells and beams, which may branch and stand free. */
const FOR_STRUCTURES = ["abaqus", "exodus", "nastran"];
/** These hold no mesh of unstructured cells. */
const WITHOUT_CELLS = ["plot3d", "ensight-emitter"];

async function through(mesh: Mesh, { fileName, options }: Target, folder: Folder, i: number) {
  const [path, warnings] = [folder.path(`${i}/${fileName}`), [] as string[]];
  try {
    const report = await write(mesh, path, { ...options, onWarning: (w) => warnings.push(w) });
    const isStructure = FOR_STRUCTURES.includes(options.to);
    return { ...report, warnings, back: { ...await read(path), isStructure } };
  } catch (error) {
    if (error instanceof MeshpipeError && /^cannot write/.test(error.message)) return undefined;
    throw error;
  }
}

type Outcome = NonNullable<Awaited<ReturnType<typeof through>>>;

async function assertSoundOrSaid(
  { sound, isMendable }: Faulty,
  { back, warnings, losses }: Outcome,
) {
  const found = (await check(back)).faults.map(({ code }) => code);
  const said = warnings.flatMap((message) => /\[(\S+)\]$/.exec(message)?.[1] ?? []);
  for (const { code, message } of losses) {
    if (/^through the conversion/.test(message)) said.push(code);
  }
  assert.deepEqual(found.filter((code) => !said.includes(code)), [], "faults went unmentioned");
  // Where two cells lie on one side of a face, a fault that check does not know, it has no owner.
  if (!warnings.some((message) => message.includes("folds over itself"))) {
    assert.equal(said.length > 0, found.length > 0, `a false alarm: ${warnings}`);
  }
  assertMadeUpBoundaryIsOuter(back);
  if (!isMendable) return;
  assert.deepEqual([found, warnings], [[], []]);
  for (const { block, nodes } of cellsOf(back)) {
    if (isFixed(block)) assert.equal(new Set(nodes).size, nodes.length, "a node is repeated");
  }
  const top = topDimension(sound);
  if (topDimension(back) !== top) return;
  const [before, after] = [await describe(sound), await describe(back)];
  assertNear(after.measure[top]!, before.measure[top]!);
}

function assertMadeUpBoundaryIsOuter(back: Mesh) {
  const { faces, neighbour } = findOwners(back, topDimension(back));
  const interior = faces.filter((_, entry) => neighbour[entry] >= 0);
  for (const { name = "", members } of back.groups) {
    if (!/^(?:unassigned|defaultFaces)$/.test(name)) continue;
    assert.ok(interior.every((face) => positionOf(members, face) < 0), `${name} has inner faces`);
  }
}

async function assertWindingKept({ mesh }: Faulty, { back, losses, notes }: Outcome) {
  const codes = [...losses, ...notes].map(({ code }) => code);
  if (codes.some((code) => /^(?:cells\.(?:turned|split|dropped|joined)|precision)/.test(code))) {
    return;
  }
  const hasInverted = async (one: Mesh) => (await describe(one)).inverted > 0;
  assert.equal(await hasInverted(back), await hasInverted(mesh));
}

for (const [seed, target] of TARGETS.entries()) {
  if (WITHOUT_CELLS.includes(target.options.to)) continue;
  const isForViewers = FOR_VIEWERS.test(target.options.to);
  const law = isForViewers ? "keeps the winding of cells" : "is sound";
  // A viewer's encodings differ in nothing that touches a cell, so the first stands for all.
  if (isForViewers && TARGETS[seed - 1]?.options.to === target.options.to) continue;
  folderTest(`${target.label} ${law}, or the run says why not`, async (folder) => {
    const meshes = faultyMeshes(seed, MIXTURES);
    let written = 0;
    for (const [i, faulty] of meshes.entries()) {
      try {
        const outcome = await through(faulty.mesh, target, folder, i);
        assert.ok(outcome || !faulty.isMendable, "it was refused");
        if (!outcome) continue;
        written++;
        await (isForViewers ? assertWindingKept : assertSoundOrSaid)(faulty, outcome);
      } catch (cause) {
        throw new Error(faulty.label, { cause });
      }
    }
    assert.ok(written > meshes.length * 0.75, `only ${written} meshes were written`);
  });
}
