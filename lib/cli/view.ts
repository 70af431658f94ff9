import { inputLabel, meshLabel } from "../convert/labels.ts";
import { drawMesh } from "../inspect/view/mod.ts";
import { planView, type ViewOptions } from "../inspect/view/options.ts";
import type { Command, ParsedArgs } from "./command.ts";
import { QUIET_FLAG, READ_FLAGS, readOptionsOf } from "./flags.ts";
import { numbersOf } from "./number_flags.ts";
import type { Terminal } from "./terminal.ts";

export const viewCommand: Command = {
  name: "view",
  operands: ["IN", "OUT"],
  summary: "Draw a mesh, as an HTML page that works offline or as a PNG",
  flags: {
    "field": { value: "NAME", help: "Colour by this field, or a component as in velocity:x" },
    "range": { value: "LOW,HIGH", help: "The ends of the colour bar" },
    "colors": { value: "SCALE", help: "sequential, or diverging to centre on zero" },
    "hide": { value: "A,B", repeatable: true, help: "Hide these groups; * is a wildcard" },
    "only": { value: "A,B", repeatable: true, help: "Show only these groups" },
    "focus": { value: "A,B", repeatable: true, help: "Aim the camera at these groups" },
    "slice": { value: "PLANE", repeatable: true, help: "Draw the section in a plane: y or y=0.5" },
    "clip": { value: "PLANE", help: "Cut the mesh open: y, y=0.5, or keep 'y<0.5' or 'y>0.5'" },
    "camera": { value: "FROM", help: "x, -x, y, -y, z, -z, or AZIMUTH,ELEVATION in degrees" },
    "zoom": { value: "FACTOR", help: "Magnify the middle of the picture" },
    "no-edges": { help: "Leave out the edges of the cells" },
    "theme": { value: "light|dark", help: "A PNG is light, and a page follows its reader" },
    "size": { value: "WxH", help: "A PNG's size in pixels (default 1200x800)" },
    "each-step": { help: "Write a numbered PNG for each step, on one colour range" },
    "title": { value: "TEXT", help: "The heading, in place of the file's name" },
    "to": { value: "html|png", help: "The kind of picture, in place of the suffix's" },
    ...READ_FLAGS,
    ...QUIET_FLAG,
  },
  examples: [
    "view wing.neu wing.html",
    "view wing.lb8.ugrid wing.png --hide 'far*' --camera 150,20",
    "view flow.case speed.png --field velocity --step last --clip y",
    "view flow.case p.png --field p --slice y=0.5 --focus wing --colors diverging",
  ],
  run,
};

function viewOptionsOf(parsed: ParsedArgs): ViewOptions {
  return {
    to: parsed.one("to") as ViewOptions["to"],
    title: parsed.one("title"),
    field: parsed.one("field"),
    range: numbersOf(parsed, "range", 2),
    hide: parsed.list("hide"),
    only: parsed.list("only"),
    focus: parsed.list("focus"),
    slice: parsed.list("slice"),
    colors: parsed.one("colors") as ViewOptions["colors"],
    eachStep: parsed.has("each-step"),
    clip: parsed.one("clip"),
    camera: parsed.one("camera"),
    zoom: numbersOf(parsed, "zoom", 1)?.[0],
    edges: !parsed.has("no-edges"),
    theme: parsed.one("theme") as ViewOptions["theme"],
    size: numbersOf(parsed, "size", 2),
  };
}

async function run(parsed: ParsedArgs, terminal: Terminal): Promise<number> {
  const [input, output] = parsed.operands;
  const plan = planView(output, viewOptionsOf(parsed));
  const { reading, names, remarks } = await terminal.job(async (job) => {
    const wantsResults = parsed.has("field");
    const reading = await job.read(input, { ...readOptionsOf(parsed), wantsResults });
    const title = plan.title ?? (reading.source.fileName || reading.source.name);
    const { fileTimes } = reading;
    const drawn = await drawMesh(reading.mesh, output, job.staging, { ...plan, title, fileTimes });
    return { reading, ...drawn };
  });
  terminal.summary(`${inputLabel(reading)} -> ${names}: ${meshLabel(reading.mesh)}`);
  const notes = remarks.map((message) => ({ output, code: "view.partial", count: 1, message }));
  terminal.findings({ losses: [], notes });
  return 0;
}
