/** The meshes and cases of ANSYS Fluent, in their legacy form of numbered sections. */

import { onDemand } from "../../codec/fit/on_demand.ts";
import type { Format } from "../../codec/format.ts";
import { FORMAT, isHdf5Form } from "./layout.ts";

export const fluent: Format = {
  name: FORMAT,
  title: "Fluent",
  summary: "Linear cells and polyhedra in 2D or 3D, with typed zones and periodic pairs",
  extensions: [".cas", ".msh"],
  writeOptions: {
    encoding: { help: "How the lists are stored", values: ["ascii", "binary"], default: "ascii" },
  },
  // A section starts with its index, and then a header, a string, a word or the dimension.
  sniff: ({ text, source }) =>
    /^\s*\(\s*\d+(?:\s*[("]|\s+(?:[a-z]|[23]\s*\)))|^\s*\(\s*0\s[^]*\(10\s*\(/i.test(text) ||
      (isHdf5Form(source.fileName) && text.startsWith("HDF", 1))
      ? "certain"
      : "no",
  read: async (...given) => (await import("./read.ts")).readFluent(...given),
  holds: onDemand(async () => {
    const { FLUENT_HOLDS } = await import("./holds.ts");
    return () => FLUENT_HOLDS;
  }),
  write: async (...given) => (await import("./write.ts")).writeFluent(...given),
};
