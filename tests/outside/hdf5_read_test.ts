import { crc32 } from "node:zlib";
import { openPath } from "../../lib/host/open_input.ts";
import { bytesOf } from "../../lib/io/binary/layout.ts";
import { type Hdf5Object, openHdf5 } from "../../lib/io/hdf5/read.ts";
import { assert } from "../support/assert.ts";
import { inFolder } from "../support/run.ts";
import { python } from "./peers.ts";

async function summary(object: Hdf5Object): Promise<unknown> {
  const attributes = Object.fromEntries(
    [...await object.attributes()].map((
      [name, value],
    ) => [name, typeof value === "object" ? [...value] : value]),
  );
  const data = object.dataset();
  if (!data) {
    const members = [];
    for (const name of await object.names()) {
      members.push([name, await summary((await object.child(name))!)]);
    }
    return { attributes, members };
  }
  const whole = await data.read(new Float64Array(data.length));
  const inSlices = new Float64Array(data.length);
  for (let at = 0; at < data.length; at += 37) await data.read(inSlices.subarray(at, at + 37), at);
  assert.deepEqual(inSlices, whole, object.path);
  return { attributes, shape: data.shape, crc: crc32(bytesOf(whole)) };
}

Deno.test("HDF5 files that h5py wrote", (t) =>
  inFolder(async (folder) => {
    const files = await python("hdf5_by_h5py.py", [folder.path("")]);
    const open = async (name: string) => openHdf5((await openPath(folder.path(`${name}.h5`)))!);
    const values = async (root: Hdf5Object, name: string, start: number, count: number) => {
      const data = (await root.child(name))!.dataset()!;
      return [...await data.read(new Int32Array(count), start)];
    };

    for (const [name, expected] of Object.entries(files)) {
      await t.step(name, async () => assert.deepEqual(await summary(await open(name)), expected));
    }

    await t.step("a file over 4 GiB", async () => {
      const root = await open("large");
      assert.deepEqual(await values(root, "long", 599_999_998, 2), [5, 6]);
      assert.deepEqual(await values(root, "after", 0, 4), [0, 7, 14, 21]);
    });

    await t.step("an extensible array with pages", async () => {
      const root = await open("special");
      assert.deepEqual(await values(root, "paged", 139_999, 5), [0, 1, 2, 3, 0]);
      assert.deepEqual(await values(root, "paged", 299_998, 2), [0, 4]);
      assert.deepEqual(await values(root, "paged", 131_500, 2), [0, 0]);
    });

    await t.step("the rest is refused by name", async () => {
      const root = await open("special");
      const refusals = {
        lzf: /special.h5, byte \d+: \/lzf: HDF5's filter LZF .* h5repack -f GZIP=1/,
        compound: /found compounds/,
        wide: /value 2: expected an integer that fits in 32 bits, found 2147483648/,
        outside: /links to other files .* h5repack --merge/,
        round: /soft links lead round in a loop/,
        dangling: /links to "\/nothing", which is not in the file/,
        virtual: /virtual datasets .* h5repack/,
        vast: /more than the file can hold/,
      };
      for (const [name, message] of Object.entries(refusals)) {
        await assert.rejects(values(root, name, 0, 2), message);
      }
      const inner = await (await root.child("a"))!.child("b");
      await assert.rejects(inner!.child("up"), /\/a\/b\/up: the link leads back/);
    });
  }));
