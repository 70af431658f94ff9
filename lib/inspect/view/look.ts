/** Turns what was asked into the first look at a mesh. */

import { UsageError } from "../../io/errors.ts";
import { alternatives, quoted } from "../../io/wording.ts";
import { topDimension } from "../../mesh/blocks.ts";
import { boundingBox } from "../../mesh/geometry/measure.ts";
import { chooseGroups, groupLabel } from "../../mesh/groups.ts";
import type { Group, Mesh } from "../../mesh/model.ts";
import type { Frame } from "./build_scene.ts";
import { cameraAxes } from "./draw/camera.ts";
import type { Legend } from "./legend.ts";
import type { ViewPlan } from "./options.ts";
import type { Camera, Clip, Look } from "./scene.ts";
import { componentNames, type Drawable } from "./scene_fields.ts";

/** From above, and from the side of least x and y, where an inlet usually is. */
const OBLIQUE = [-125, 27];

/** For a mesh with no thickness along x, y or z. */
const SQUARE_ON = [[0, 0], [-90, 0], [-90, 90]];

/** A `field` that was asked for is the first of the scene's. */
export function firstLook(
  mesh: Mesh,
  plan: ViewPlan,
  frame: Frame,
  legend: Legend,
  component: number,
): Look {
  const [low, high] = boundingBox(mesh.nodes.xyz) ?? [[], []];
  const flatAxis = [2, 1, 0].find((axis) => high[axis] - low[axis] <= 1e-9 * frame.radius);
  const [azimuth, elevation] = plan.angles ??
    (flatAxis === undefined ? OBLIQUE : SQUARE_ON[flatAxis]);
  const camera: Camera = { azimuth, elevation, target: [0, 0, 0], span: 3 };
  return {
    camera,
    hidden: hiddenGroups(mesh, plan, legend),
    clip: clipOf(plan, frame, camera),
    edges: plan.edges ?? true,
    dark: plan.theme === "dark",
    field: plan.field === undefined ? -1 : 0,
    component,
    range: plan.range ?? null,
    step: 0,
  };
}

/** The field and component that `velocity` or `velocity:x` stands for; -1 is the magnitude. */
export function chooseField(fields: readonly Drawable[], choice: string): [Drawable, number] {
  const whole = fields.find(({ name }) => name === choice);
  if (whole) return [whole, -1];
  const at = choice.lastIndexOf(":");
  const field = fields.find(({ name }) => at > 0 && name === choice.slice(0, at));
  if (!field) {
    const names = fields.map(({ name }) => name);
    throw new UsageError(
      `no field on nodes or cells is named ${quoted(choice)}; ${alternatives(choice, names)}`,
    );
  }
  const [wanted, names] = [choice.slice(at + 1), componentNames(field).filter(Boolean)];
  if (names.includes(wanted)) return [field, names.indexOf(wanted)];
  throw new UsageError(
    `${quoted(field.name)} has no component ${quoted(wanted)}; ${alternatives(wanted, names)}`,
  );
}

function clipOf({ clip }: ViewPlan, { centre, radius }: Frame, camera: Camera): Clip | null {
  if (!clip) return null;
  const { axis, relation = "=", at = centre[axis] } = clip;
  const [, , toward] = cameraAxes(camera);
  const flipped = relation === "=" ? toward[axis] < -1e-9 : relation === ">";
  return { axis, at: (at - centre[axis]) / radius, flipped };
}

/** Groups of nodes would bury the boundaries in dots, so beside those they start hidden. */
function hiddenGroups(
  mesh: Mesh,
  { hide = [], only }: ViewPlan,
  { entries, parts }: Legend,
): boolean[] {
  const chosen = (choices: NonNullable<ViewPlan["hide"]>): Set<Group> =>
    new Set(
      [choices].flat().flatMap((choice) => {
        const groups = chooseGroups(parts, choice);
        if (groups.length > 0) return groups;
        const text = String(choice);
        throw new UsageError(
          `no group is named ${quoted(text)}; ${alternatives(text, parts.map(groupLabel))}`,
        );
      }),
    );
  const [hidden, kept] = [chosen(hide), only === undefined ? undefined : chosen(only)];
  const top = topDimension(mesh);
  const hasBoundaries = parts.some(({ on, dimension }) => on === "cell" && dimension === top - 1);
  return entries.map((_, entry) => {
    const part = parts[entry];
    return hidden.has(part) || (kept ? !kept.has(part) : hasBoundaries && part?.on === "node");
  });
}
