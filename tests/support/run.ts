// Scratch folders, and the command line as a user runs it.
import { assert } from "./assert.ts";

export const ROOT = new URL("../../", import.meta.url);
export const CLI = new URL("cli.ts", ROOT).href;

export class Folder {
  constructor(readonly root: string) {}

  path(name: string) {
    return `${this.root}/${name}`;
  }

  /** Writes a file, and returns its path. */
  put(name: string, content: string | Uint8Array) {
    const path = this.path(name);
    Deno.mkdirSync(path.slice(0, path.lastIndexOf("/")), { recursive: true });
    Deno.writeFileSync(
      path,
      typeof content === "string" ? new TextEncoder().encode(content) : content,
    );
    return path;
  }

  text(name: string) {
    return Deno.readTextFileSync(this.path(name));
  }

  bytes(name: string) {
    return Deno.readFileSync(this.path(name));
  }

  list(name = ".") {
    return [...Deno.readDirSync(this.path(name))].map((entry) => entry.name).sort();
  }

  /** Runs meshpipe here, with no permissions but to read and write unless others are given. */
  cli(
    args: string[],
    { stdin, permissions = ["-RW"] }: { stdin?: Uint8Array; permissions?: string[] } = {},
  ) {
    return runProgram(Deno.execPath(), [
      "run",
      "--no-config",
      "--no-lock",
      ...permissions,
      CLI,
      ...args,
    ], { cwd: this.root, stdin });
  }

  /** Asserts exit 1, one line that matches, and no file made or changed. */
  async assertRefused(args: string[], message: RegExp) {
    const snapshot = () =>
      this.list().map((name) => [name, Deno.statSync(this.path(name)).isFile && this.bytes(name)]);
    const before = snapshot();
    const { code, stderr } = await this.cli(args);
    assert.match(stderr, message);
    assert.equal(stderr.trim().split("\n").length, 1, stderr);
    assert.equal(code, 1);
    assert.deepEqual(snapshot(), before);
  }
}

export async function inFolder<T>(body: (folder: Folder) => T | Promise<T>) {
  const root = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "meshpipe-test-" }));
  try {
    return await body(new Folder(root));
  } finally {
    Deno.removeSync(root, { recursive: true });
  }
}

/** A test that gets an empty folder of its own. */
export function folderTest(name: string, body: (folder: Folder) => unknown) {
  Deno.test(name, async () => void await inFolder(body));
}

export async function runProgram(
  program: string,
  args: string[],
  { cwd, stdin, env }: { cwd?: string; stdin?: Uint8Array; env?: Record<string, string> } = {},
) {
  const child = new Deno.Command(program, {
    args,
    cwd,
    env: { NO_COLOR: "1", ...env },
    stdin: stdin ? "piped" : "null",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const timer = setTimeout(() => child.kill("SIGKILL"), 180_000);
  const fed = stdin && ReadableStream.from([stdin]).pipeTo(child.stdin);
  const { code, stdout, stderr } = await child.output();
  await fed;
  clearTimeout(timer);
  const decoder = new TextDecoder();
  return { code, bytes: stdout, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
}

/** The example mesh, with the volumes "layer" and "core" and the boundaries "inlet", "outlet" and "wall". */
export function ductText() {
  return Deno.readTextFileSync(new URL("docs/examples/duct.neu", ROOT));
}

export async function gzip(content: string | Uint8Array, way: "pack" | "unpack" = "pack") {
  const transform = way === "pack"
    ? new CompressionStream("gzip")
    : new DecompressionStream("gzip");
  return new Uint8Array(
    await new Response(new Blob([content as BlobPart]).stream().pipeThrough(transform))
      .arrayBuffer(),
  );
}
