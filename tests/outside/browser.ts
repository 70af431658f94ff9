import { chromium } from "playwright-core";
import { assert } from "../support/assert.ts";
import { runProgram } from "../support/run.ts";

export async function launch() {
  const found = await runProgram("sh", ["-c", "command -v chromium"]);
  const executablePath = Deno.env.get("MESHPIPE_CHROMIUM") ?? found.stdout.trim();
  assert.ok(executablePath, "Install chromium, or set MESHPIPE_CHROMIUM to a browser");
  const args = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
  ];
  return chromium.launch({ executablePath, args });
}
