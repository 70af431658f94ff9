/**
 * The meshpipe command line: `deno run -RW cli.ts --help`.
 *
 * @example
 * ```ts
 * const args = ["run", "-RW", "cli.ts", "info", "docs/examples/duct.neu", "--json"];
 * const { stdout } = await new Deno.Command(Deno.execPath(), { args }).output();
 * console.log(JSON.parse(new TextDecoder().decode(stdout)).nodes); // 17
 * ```
 *
 * @module
 */

import { main } from "./lib/cli/main.ts";

if (import.meta.main) await main();
