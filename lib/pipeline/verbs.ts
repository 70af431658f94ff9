/**
 * The verbs as scripts call them. Deno runs a script without checking its types, so options are
 * checked as a step's are. Without a reporter, each loss is a warning on the console.
 */

import type { Mesh } from "../mesh/model.ts";
import { consoleReporter, type Reporter } from "../ops/core/reporter.ts";
import { extrude as extrudeUnchecked } from "../ops/extrude/mod.ts";
import type { ExtrudeOptions } from "../ops/extrude/sweep.ts";
import { filter as filterUnchecked, type FilterOptions } from "../ops/filter/mod.ts";
import { flatten as flattenUnchecked, type FlattenOptions } from "../ops/flatten/mod.ts";
import { merge as mergeUnchecked, type MergeOptions } from "../ops/merge/mod.ts";
import { orient as orientUnchecked, type OrientOptions } from "../ops/orient/mod.ts";
import { periodic as periodicUnchecked, type PeriodicOptions } from "../ops/periodic/mod.ts";
import { rename as renameUnchecked, type RenameOptions } from "../ops/rename.ts";
import { renumber as renumberUnchecked, type RenumberOptions } from "../ops/renumber/mod.ts";
import { tag as tagUnchecked, type TagOptions } from "../ops/tag/mod.ts";
import { transform as transformUnchecked, type TransformOptions } from "../ops/transform/mod.ts";
import { weld as weldUnchecked, type WeldOptions } from "../ops/weld.ts";
import { optionsOf, type Step } from "./step.ts";
import { extrudeStep } from "./steps/extrude.ts";
import { filterStep } from "./steps/filter.ts";
import { flattenStep } from "./steps/flatten.ts";
import { mergeStep } from "./steps/merge.ts";
import { orientStep } from "./steps/orient.ts";
import { periodicStep } from "./steps/periodic.ts";
import { renameStep } from "./steps/rename.ts";
import { renumberStep } from "./steps/renumber.ts";
import { tagStep } from "./steps/tag.ts";
import { transformStep } from "./steps/transform.ts";
import { weldStep } from "./steps/weld.ts";

/** `onlyOfStep` names the options that the step has and the function lacks. */
export function checked<Options>(step: Step, given: Options, ...onlyOfStep: string[]): Options {
  const options = Object.entries(step.options).filter(([key]) => !onlyOfStep.includes(key));
  const shorthand = options.find(([key]) => key === step.shorthand)?.[0];
  const own = { name: step.name, options: Object.fromEntries(options), shorthand };
  const read = optionsOf(own, given ?? true, { meshes: new Set(), inputs: [], outputs: [] });
  step.check?.(read);
  return read as Options;
}

/**
 * Keeps or drops parts and fields. Nodes that no cell uses go. A choice is no loss.
 *
 * @example
 * ```ts
 * import { filter, read } from "../../mod.ts";
 *
 * const duct = await read("docs/examples/duct.neu");
 * const layer = filter(duct, { keep: "layer", exposed: "cut" }); // with its inlet and wall
 * const surface = filter(duct, { keep: ["wall", "*let"] });
 * ```
 */
export function filter(
  mesh: Mesh,
  options: FilterOptions,
  reporter: Reporter = consoleReporter(),
): Mesh {
  return filterUnchecked(mesh, checked(filterStep, options, "step", "steps", "time"), reporter);
}

/**
 * Puts meshes together. Groups and fields join by name, and ids and group numbers that would
 * collide are moved apart.
 *
 * @example
 * ```ts
 * import { merge, read, transform } from "../../mod.ts";
 *
 * const half = await read("docs/examples/duct.neu");
 * const whole = merge([half, transform(half, { mirror: "y" })], { weld: true });
 * ```
 */
export function merge(
  meshes: readonly Mesh[],
  options: MergeOptions = {},
  reporter: Reporter = consoleReporter(),
): Mesh {
  return mergeUnchecked(meshes, checked(mergeStep, options, "inputs"), reporter);
}

/**
 * Joins the boundary nodes that lie together. The tolerance follows the local edge length, so a
 * thin wall layer cannot collapse.
 *
 * @example
 * ```ts
 * import { merge, read, transform, weld } from "../../mod.ts";
 *
 * const duct = await read("docs/examples/duct.neu");
 * const whole = weld(merge([duct, transform(duct, { mirror: "x" })]), { seam: "keep" });
 * ```
 */
export function weld(
  mesh: Mesh,
  options: WeldOptions = {},
  reporter: Reporter = consoleReporter(),
): Mesh {
  return weldUnchecked(mesh, checked(weldStep, options), reporter);
}

/**
 * Orders the nodes and cells, and numbers them from 1 in place of the file's own ids.
 *
 * @example
 * ```ts
 * import { read, renumber, Report } from "../../mod.ts";
 *
 * const report = new Report();
 * renumber(await read("docs/examples/duct.neu"), { order: "rcm" }, report);
 * console.log(report.notes); // the bandwidth before and after
 * ```
 */
export function renumber(
  mesh: Mesh,
  options: RenumberOptions = {},
  reporter: Reporter = consoleReporter(),
): Mesh {
  return renumberUnchecked(mesh, checked(renumberStep, options, "map"), reporter);
}

/**
 * Scales, mirrors, rotates and translates. Vectors and tensors rotate too, but keep their size, and
 * mirrored cells stay positive.
 *
 * @example
 * ```ts
 * import { read, transform } from "../../mod.ts";
 *
 * const duct = await read("docs/examples/duct.neu");
 * transform(duct, { units: "mm", rotate: { axis: "y", angle: 5 }, translate: [0, 0, 0.1] });
 * ```
 */
export function transform(mesh: Mesh, options: TransformOptions, reporter?: Reporter): Mesh {
  return transformUnchecked(mesh, checked(transformStep, options), reporter);
}

/**
 * Renames groups and fields, and sets groups' numbers and boundary codes. Groups of one dimension
 * that get one name become one.
 *
 * @example
 * ```ts
 * import { read, rename } from "../../mod.ts";
 *
 * rename(await read("docs/examples/duct.neu"), {
 *   groups: { "*let": "ends", wall: { number: 40, code: { vocabulary: "fun3d", value: 4000 } } },
 * });
 * ```
 */
export function rename(
  mesh: Mesh,
  options: RenameOptions,
  reporter: Reporter = consoleReporter(),
): Mesh {
  return renameUnchecked(mesh, checked(renameStep, options), reporter);
}

/**
 * Makes a named boundary of outer faces, and adds those that the mesh did not list. Of a surface in
 * space, it takes the surface's own faces.
 *
 * @example
 * ```ts
 * import { read, tag } from "../../mod.ts";
 *
 * const duct = await read("docs/examples/duct.neu");
 * tag(tag(duct, { name: "floor", plane: { z: 0 } }), { name: "roof", normal: "+z" });
 * ```
 */
export function tag(mesh: Mesh, options: TagOptions, reporter: Reporter = consoleReporter()): Mesh {
  return tagUnchecked(mesh, checked(tagStep, options), reporter);
}

/**
 * Links the nodes of two boundaries by the translation or rotation between them, which it finds.
 * If they do not match, it throws with the size and the place of the mismatch.
 *
 * @example
 * ```ts
 * import { extrude, filter, periodic, read } from "../../mod.ts";
 *
 * const inlet = filter(await read("docs/examples/duct.neu"), { keep: "inlet" });
 * periodic(extrude(inlet, { along: [2, 0, 0], layers: 4 }), { a: "back", b: "front" });
 * ```
 */
export function periodic(
  mesh: Mesh,
  options: PeriodicOptions,
  reporter: Reporter = consoleReporter(),
): Mesh {
  return periodicUnchecked(mesh, checked(periodicStep, options), reporter);
}

/**
 * Sweeps a surface into solids, along a vector or about an axis. Groups of edges become sides, and
 * the two ends are `back` and `front`.
 *
 * @example
 * ```ts
 * import { extrude, filter, read } from "../../mod.ts";
 *
 * const inlet = filter(await read("docs/examples/duct.neu"), { keep: "inlet" });
 * extrude(inlet, { along: [-2, 0, 0], layers: 8, growth: 1.2 });
 * extrude(inlet, { about: { axis: "z", angle: 90, origin: [0, -1, 0] }, layers: 6 });
 * ```
 */
export function extrude(
  mesh: Mesh,
  options: ExtrudeOptions,
  reporter: Reporter = consoleReporter(),
): Mesh {
  return extrudeUnchecked(mesh, checked(extrudeStep, options), reporter);
}

/**
 * Makes every cell positive, and points the outer faces one way. The faces of a surface in space
 * are made to agree with their neighbours.
 *
 * @example
 * ```ts
 * import { orient, read } from "../../mod.ts";
 *
 * orient(await read("docs/examples/duct.neu"), { faces: "inward" });
 * ```
 */
export function orient(
  mesh: Mesh,
  options: OrientOptions = {},
  reporter: Reporter = consoleReporter(),
): Mesh {
  return orientUnchecked(mesh, checked(orientStep, options), reporter);
}

/**
 * Makes a 2D mesh of a surface perpendicular to an axis, or of solids one cell thick. The two
 * other axes become x and y, in their order, and the cells run counter-clockwise.
 *
 * @example
 * ```ts
 * import { filter, flatten, read, tag } from "../../mod.ts";
 *
 * const duct = tag(await read("docs/examples/duct.neu"), { name: "floor", plane: { z: 0 } });
 * flatten(filter(duct, { keep: "floor" })).dimension; // 2
 * ```
 */
export function flatten(
  mesh: Mesh,
  options: FlattenOptions = {},
  reporter: Reporter = consoleReporter(),
): Mesh {
  return flattenUnchecked(mesh, checked(flattenStep, options), reporter);
}
