// The long fuzz run: deno run -A tests/fuzz/long_run.ts CASES [FORMAT[:SUFFIX]...]
// cgns:adf takes the CGNS samples in the other container, and needs MESHPIPE_CAE for hdf2adf.
// It prints each kind of fault once, and saves its first case under out/fuzz.
import { caeProgram } from "../outside/peers.ts";
import { ENCODINGS } from "../support/encodings.ts";
import { Folder, inFolder } from "../support/run.ts";
import { samplesOf } from "../support/samples.ts";
import { fuzz } from "./fuzz.ts";

const MOST_MILLISECONDS = 1000;
const MOST_BYTES = 2 ** 30;

async function adfSamples() {
  const samples = await samplesOf("cgns");
  for (const { main, files } of samples) {
    await inFolder(async (folder) => {
      await caeProgram("hdf2adf", [folder.put(main, files.get(main)!), folder.path("adf")]);
      files.set(main, folder.bytes("adf"));
    });
  }
  return samples;
}

const [cases = "100000", ...chosen] = Deno.args;
let failed = false;
for (const format of chosen.length > 0 ? chosen : Object.keys(ENCODINGS)) {
  let started = Infinity;
  const excesses: string[] = [];
  const { valid, refused, faults } = await fuzz(
    format,
    { first: 0, count: Number(cases) },
    (seed) => {
      const took = performance.now() - started;
      if (took > MOST_MILLISECONDS) excesses.push(`seed ${seed - 1} took ${Math.round(took)} ms`);
      if (took > 20 && Deno.memoryUsage().rss > MOST_BYTES) {
        excesses.push(`seed ${seed - 1} took over 1 GiB`);
      }
      started = performance.now();
    },
    format === "cgns:adf" ? await adfSamples() : undefined,
  );
  console.log(
    `${format}: ${valid} read, ${refused} refused, ${faults.length} faults, ${excesses.length} past a cap`,
  );
  for (const excess of excesses.slice(0, 3)) console.log(`  ${excess}`);
  const kindOf = ({ name, message, stack }: Error) =>
    `${name}: ${message.split("\n")[0].replace(/-?[\d.e+]*\d/g, "N").slice(0, 90)} ${
      stack?.match(/lib\/\S+:\d+/)?.[0] ?? ""
    }`;
  for (
    const [kind, [{ seed, sample }, ...others]] of Map.groupBy(faults, ({ error }) => kindOf(error))
  ) {
    const folder = new Folder(`out/fuzz/${format}-${seed}`);
    for (const [name, bytes] of sample.files) folder.put(name, bytes);
    console.log(`  ${others.length + 1} of ${kind}, as in ${folder.path(sample.main)}`);
  }
  failed ||= faults.length + excesses.length > 0;
}
Deno.exit(failed ? 1 : 0);
