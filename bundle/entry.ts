/** The start of the bundle, which is also the program of its workers. */

if ("WorkerGlobalScope" in globalThis) await import("../lib/host/worker.ts");
else if (import.meta.main) await (await import("../lib/cli/main.ts")).main();
