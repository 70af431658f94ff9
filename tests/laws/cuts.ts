// The second law: a file cut at any length reads the same, fails, or is refused by strict.
// MESHPIPE_CUTS=all tries every length, and MESHPIPE_FORMAT only one format.
import { type Mesh, MeshpipeError, read } from "../../mod.ts";
import { stepCount } from "../../lib/mesh/fields.ts";
import { Dice } from "../support/arbitrary.ts";
import { assert } from "../support/assert.ts";
import { type Sample, samplesOf, sourceOf } from "../support/samples.ts";

const TRY_ALL = Deno.env.get("MESHPIPE_CUTS") === "all";
/** For each format, of each kind of cut. */
const QUICK_CUTS = 250;

export interface Cut {
  sample: Sample;
  name: string;
  /** As Latin-1, so that a byte is a character. */
  kept: string;
  lost: string;
}

/** Tells the cuts that leave a file which its format allows. Its page must list them. */
export type Unseen = (cut: Cut) => boolean;

/** All that a mesh holds, with each step loaded. Titles and the like are left out. */
async function contentOf(value: unknown): Promise<unknown> {
  if (typeof value !== "object" || value === null) return typeof value === "function" ? 0 : value;
  if (ArrayBuffer.isView(value)) return String(value);
  const content: Record<string, unknown> = {};
  for (const [key, item] of Object.entries(value)) {
    const shown = key === "extras"
      ? (item as Mesh["extras"])?.filter((one) => !one.incidental)
      : item;
    content[key] = await contentOf(shown);
  }
  if ("load" in value) {
    const series = value as Mesh["frames"] & object;
    for (let step = 0; step < stepCount(series); step++) {
      content[`step ${step}`] = await contentOf(await series.load(step));
    }
  }
  return content;
}

async function outcomeOf({ main, files }: Sample, from: string) {
  try {
    const mesh = await read(sourceOf(main, files)!, { from, onWarning() {} });
    // Each write reports such an extra as a loss.
    if (mesh.extras.some((one) => one.loss || (!one.format && !one.incidental))) return "refused";
    return JSON.stringify(await contentOf(mesh));
  } catch (error) {
    if (error instanceof MeshpipeError) return "refused";
    throw error;
  }
}

/** A word in free format may be any length, and many whole files lack the last line end. */
const isInLastWord: Unseen = ({ kept, lost }) =>
  /(?:^|\s)[!-~]+$/.test(kept.slice(-40)) && /^[!-~]+\s*$/.test(lost) &&
  !/\.\d{5}e[-+]\d\d\s*$/i.test(kept.slice(-40) + lost);

/** Random lengths seldom fall between two sections, so those that may are drawn apart. */
function cutsOf(samples: readonly Sample[]) {
  const kinds: [Sample, string, number][][] = [[], [], [], []];
  for (const sample of samples) {
    for (const [name, bytes] of sample.files) {
      for (let length = 0; length < bytes.length; length++) {
        const isBeforeWord = bytes[length - 1] <= 10 && bytes[length] >= 35 &&
          bytes[length] < 123 &&
          !/[-+.\d]/.test(String.fromCharCode(bytes[length]));
        const kind = length === 0 || length > bytes.length - 12
          ? 0
          : isBeforeWord
          ? 1
          : bytes[length - 1] === 10
          ? 2
          : 3;
        kinds[kind].push([sample, name, length]);
      }
    }
  }
  const dice = new Dice(20261229);
  return kinds.flatMap((cuts) =>
    TRY_ALL || cuts.length <= QUICK_CUTS
      ? cuts
      : Array.from({ length: QUICK_CUTS }, () => dice.pick(cuts))
  );
}

export function testCuts(format: string, isUnseen: Unseen = () => false) {
  Deno.test(`a cut ${format} file reads the same, fails, or is a loss`, async () => {
    const samples = await samplesOf(format);
    const wholes = new Map<Sample, string>();
    for (const sample of samples) wholes.set(sample, await outcomeOf(sample, format));
    assert.ok(samples.length > 0 && ![...wholes.values()].includes("refused"), "a false alarm");

    const latin1 = new TextDecoder("latin1");
    const tally = { same: 0, refused: 0, unseen: 0 };
    const silent: string[] = [];
    for (const [sample, name, length] of cutsOf(samples)) {
      const bytes = sample.files.get(name)!;
      const files = new Map(sample.files).set(name, bytes.subarray(0, length));
      const outcome = await outcomeOf({ ...sample, files }, format);
      if (outcome === "refused") tally.refused++;
      else if (outcome === wholes.get(sample)) tally.same++;
      else {
        const [kept, lost] = [bytes.subarray(0, length), bytes.subarray(length)]
          .map((part) => latin1.decode(part));
        const cut = { sample, name, kept, lost };
        if (isInLastWord(cut) || isUnseen(cut)) tally.unseen++;
        else {silent.push(
            `${name} at ${length}: ${JSON.stringify([kept.slice(-24), lost.slice(0, 24)])}`,
          );}
      }
    }
    if (TRY_ALL) console.log(format, { ...tally, silent: silent.length });
    assert.deepEqual(
      silent.slice(0, 30),
      [],
      `${silent.length} cuts: ${silent.slice(0, 30).join("\n")}`,
    );
    assert.ok(tally.refused > 0);
  });
}
