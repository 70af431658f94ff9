// Reads damaged copies of files that we write. Each must give a valid mesh or an error that names a file.
import { InputError, read } from "../../mod.ts";
import { Dice } from "../support/arbitrary.ts";
import { type Sample, samplesOf, sourceOf } from "../support/samples.ts";
import { assertValid } from "../support/valid.ts";
import { mutate } from "./mutate.ts";

export interface Fault {
  seed: number;
  error: Error;
  sample: Sample;
}

/** `onCase` hears of each case before it runs, so that a hang can be traced to its seed. */
export async function fuzz(
  format: string,
  seeds: { first: number; count: number },
  onCase?: (seed: number) => void,
  given?: Sample[],
) {
  const [from, suffix = ""] = format.split(":");
  const samples = given ?? (await samplesOf(from)).filter(({ main }) => main.endsWith(suffix));
  const outcome = { valid: 0, refused: 0, faults: [] as Fault[] };
  for (let seed = seeds.first; seed < seeds.first + seeds.count; seed++) {
    onCase?.(seed);
    const dice = new Dice(Math.imul(seed, 7919));
    const { main, files: whole } = dice.pick(samples);
    const [name, bytes] = dice.pick([...whole].filter(([, content]) => content.length > 0));
    const files = new Map(whole).set(name, mutate(bytes, dice));
    try {
      await assertValid(
        await read(sourceOf(main, files)!, {
          from: dice.chance(0.9) ? from : undefined,
          onWarning() {},
        }),
      );
      outcome.valid++;
    } catch (error) {
      if (error instanceof InputError) outcome.refused++;
      else outcome.faults.push({ seed, error: error as Error, sample: { main, files } });
    }
  }
  return outcome;
}
