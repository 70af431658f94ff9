/** The meshpipe command line: `deno run -RW cli.ts --help`. */

import { main } from "./lib/cli/main.ts";

if (import.meta.main) await main();
