/** Runs command lines one after another: a JSON line of arguments in, and one of the outcome out. */

import { createInterface } from "node:readline";
import { runCommand } from "../lib/cli/main.ts";
import { Terminal } from "../lib/cli/terminal.ts";

function capture(stream: typeof Deno.stdout): () => string {
  const chunks: Uint8Array[] = [];
  stream.writeSync = (bytes) => chunks[chunks.push(bytes.slice()) - 1].length;
  return () => chunks.splice(0).map((chunk) => new TextDecoder().decode(chunk)).join("");
}

const [takeOutput, takeErrors] = [Deno.stdout, Deno.stderr].map(capture);
for await (const line of createInterface({ input: process.stdin })) {
  const code = await runCommand(JSON.parse(line), new Terminal());
  console.log(JSON.stringify([code, takeOutput(), takeErrors()]));
}
