/** A mesh as a CSV table. It is only written, so it is not in the list of formats. */

import type { Format } from "../../codec/format.ts";
import { InputError } from "../../io/errors.ts";
import { tableHolds } from "./holds.ts";

export const meshTable: Format = {
  name: "csv",
  title: "CSV",
  summary: "A mesh is written as a table: x, y, z and a column for each component of its fields",
  extensions: [".csv"],
  writeOptions: {
    on: { help: "What of a mesh has a row", values: ["node", "cell"], default: "node" },
  },
  sniff: () => "no",
  read: ({ name }) => Promise.reject(new InputError(name, undefined, "a table holds no mesh")),
  holds: tableHolds,
  write: async (...given) => (await import("./write.ts")).writeTable(...given),
};
