// The codecs as a bundle, in Chromium.
import { FORMATS } from "../../lib/formats/all.ts";
import { write } from "../../mod.ts";
import { withSeries } from "../inspect/edits.ts";
import { assert } from "../support/assert.ts";
import { boxMesh } from "../support/builder.ts";
import { ductText, folderTest, gzip, ROOT, runProgram } from "../support/run.ts";
import { launch } from "./browser.ts";

const EXAMPLE = new URL("docs/examples/in_browser.ts", ROOT);
const GUIDE = Deno.readTextFileSync(new URL("docs/codecs.md", ROOT));

async function bundle(entry: string | URL, ...flags: string[]) {
  const args = ["bundle", "--no-lock", "--platform", "browser", ...flags, String(entry)];
  const { code, stdout, stderr } = await runProgram(Deno.execPath(), args);
  assert.equal(code, 0, stderr);
  return stdout;
}

folderTest(
  "a page converts a fetched .neu to a Gold case, with the command's bytes",
  async (folder) => {
    assert.ok(GUIDE.includes(Deno.readTextFileSync(EXAMPLE).replace("../..", "./meshpipe")));
    folder.put("duct.neu", ductText());
    await write(withSeries(boxMesh("tetra4", [12, 12, 8])), folder.path("series.neu"));
    // The page is given this one file, so the command must not find a name table.
    Deno.removeSync(folder.path("series.neu.names.json"));
    folder.put("packed.neu", await gzip(folder.bytes("series.neu")));
    folder.put("bad.neu", ductText().slice(0, 1700));
    folder.put("page.js", await bundle(EXAMPLE, "--minify"));
    const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
      const name = new URL(url).pathname.slice(1);
      const headers = { "content-type": name.endsWith(".js") ? "text/javascript" : "text/html" };
      return new Response(folder.list().includes(name) ? folder.bytes(name) : "", { headers });
    });
    const browser = await launch();
    try {
      const page = await browser.newPage();
      await page.goto(`http://127.0.0.1:${server.addr.port}/`);
      const convert = (name: string) =>
        page.evaluate<[string, string][]>(`(async () => {
        const files = await (await import("./page.js")).toGoldCase("${name}.neu", "a.case");
        return Promise.all([...files].map(async ([name, blob]) => [name, (await blob.bytes()).toHex()]));
      })()`);
      for (const name of ["duct", "series", "packed"]) {
        assert.equal((await folder.cli(["convert", `${name}.neu`, `${name}/a.case`])).code, 0);
        const written = folder.list(name).map((
          file,
        ) => [file, folder.bytes(`${name}/${file}`).toHex()]);
        const made = new Map(await convert(name));
        assert.deepEqual([...made.keys()].sort(), folder.list(name));
        for (const [file, hex] of written) assert.ok(made.get(file) === hex, `${name}/${file}`);
      }
      await assert.rejects(convert("bad"), /InputError: .*bad.neu, line \d+: .*end of the file/);
    } finally {
      await browser.close();
      await server.shutdown();
    }
  },
);

folderTest(
  "a bundle has only the formats that it names, and about the size in the guide",
  async (folder) => {
    const codecs = new URL("lib/codecs.ts", ROOT);
    const entries = {
      "`gambit`": folder.put("one.ts", `export { decode, encode, gambit } from "${codecs}";`),
      "`gambit` and `ensightGold`": EXAMPLE,
      "All, as with `detect`": codecs,
    };
    const bundled = [];
    for (const [row, entry] of Object.entries(entries)) {
      const text = await bundle(entry, "--minify");
      bundled.push(
        FORMATS.filter(({ summary }) => text.includes(summary.slice(0, 20))).map(({ name }) =>
          name
        ),
      );
      const [, stated] = GUIDE.split("\n").find((line) =>
        line.startsWith(`| ${row}  `) || line.startsWith(`| ${row} |`)
      )!.split("|").slice(1);
      const size = text.length / 1000;
      assert.ok(
        Math.abs(size / parseInt(stated) - 1) < 0.25,
        `${row}: ${size} kB, ${(await gzip(text)).length} packed`,
      );
    }
    assert.deepEqual(bundled, [
      ["gambit"],
      ["gambit", "ensight-gold"],
      FORMATS.map(({ name }) => name),
    ]);
  },
);
