// Repeats one period of a channel, such as a heat exchanger's, and welds the copies into one mesh.
//   meshpipe run pipelines/repeat_along_axis.ts --var file=period.msh --var copies=8 --var 'pitch=[0,0.02,0]'
import type { Pipeline } from "../../../../mod.ts";

export default {
  vars: { file: "docs/examples/duct.neu", out: "out", copies: 3, pitch: [0, 0, 1] },
  steps: [
    { read: "${file}" },
    (period, { merge, transform, vars }) => {
      const copies = Array.from(
        { length: Number(vars.copies) },
        (_, i) =>
          transform(period, { translate: (vars.pitch as number[]).map((length) => i * length) }),
      );
      return merge(copies, { weld: true });
    },
    { renumber: "rcm" },
    { write: "${out}/${stem}_x${copies}.meshb" },
  ],
} satisfies Pipeline;
