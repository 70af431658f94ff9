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

/** The groups and the field are left to be chosen. */
export function firstLook(mesh: Mesh, plan: ViewPlan, frame: Frame): Look {
  const [low, high] = boundingBox(mesh.nodes.xyz) ?? [[], []];
  const flatAxis = [2, 1, 0].find((axis) => high[axis] - low[axis] <= 1e-9 * frame.radius);
  const facing = flatAxis ??
    (plan.slices.length === 1 && topDimension(mesh) === 3 ? plan.slices[0].axis : undefined);
  const [azimuth, elevation] = plan.angles ??
    (facing === undefined ? obliqueFor(plan) : SQUARE_ON[facing]);
  const camera: Camera = { azimuth, elevation, target: [0, 0, 0], span: 3 };
  return {
    camera,
    hidden: [],
    isAlone: plan.only !== undefined || slicesStandAlone(plan),
    focus: [],
    flatAxis: flatAxis ?? -1,
    clip: clipOf(plan, frame, camera),
    edges: plan.edges ?? true,
    dark: plan.theme === "dark",
    field: -1,
    component: -1,
    range: plan.range ?? null,
    isDiverging: plan.colors === "diverging",
    step: 0,
  };
}

/** Where the side that stays is given, the camera goes to the other. */
function obliqueFor({ clip }: ViewPlan): number[] {
  const [azimuth, elevation] = OBLIQUE;
  if (!clip || clip.relation !== (clip.axis === 2 ? ">" : "<")) return OBLIQUE;
  return [[180 - azimuth, elevation], [-azimuth, elevation], [azimuth, -elevation]][clip.axis];
}

/** The boundaries would cover a slice, so they start hidden unless groups are chosen. */
function slicesStandAlone({ slices, hide = [], only }: ViewPlan): boolean {
  return slices.length > 0 && only === undefined && [hide].flat().length === 0;
}

/** The field and component that `u`, `u:x` or `u@cell:x` stands for; -1 is the magnitude. */
export function chooseField(fields: readonly Drawable[], choice: string): [Drawable, number] {
  const named = (text: string): Drawable | undefined =>
    fields.find(({ name }) => name === text) ??
      fields.find(({ name, on }) => `${name}@${on}` === text);
  const whole = named(choice);
  if (whole) return [whole, -1];
  const at = choice.lastIndexOf(":");
  const field = at > 0 ? named(choice.slice(0, at)) : undefined;
  if (!field) {
    const names = [
      ...new Set(
        fields.map(({ name, on }) =>
          fields.some((other) => other.name === name && other.on !== on) ? `${name}@${on}` : name
        ),
      ),
    ];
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

/**
 * Groups of nodes would bury the boundaries in dots, so beside those they start hidden. Unless
 * `isStrict`, a name may match nothing, as a group may be gone at a later step.
 */
export function groupsAtFirst(
  mesh: Mesh,
  plan: ViewPlan,
  { entries, parts }: Legend,
  isStrict: boolean,
): Pick<Look, "hidden" | "focus"> {
  const firstSlice = entries.length - plan.slices.length;
  const particles = mesh.particles ? firstSlice - 1 : -1;
  const entryOf = new Map<Group, number>(parts.map((part, entry) => [part, entry]));
  const chosen = (choices: ViewPlan["hide"] = []): Set<number | undefined> =>
    new Set(
      [choices].flat().flatMap((choice) => {
        const found = chooseGroups(parts, choice).map((part) => entryOf.get(part));
        if (choice === "particles" && particles >= 0) found.push(particles);
        if (found.length > 0 || !isStrict) return found;
        const text = String(choice);
        throw new UsageError(
          `no group is named ${quoted(text)}; ${alternatives(text, parts.map(groupLabel))}`,
        );
      }),
    );
  const [hidden, kept, focus] = [plan.hide, plan.only, plan.focus].map(chosen);
  const isAlone = plan.only !== undefined || slicesStandAlone(plan);
  const top = topDimension(mesh);
  const hasBoundaries = parts.some(({ on, dimension }) => on === "cell" && dimension === top - 1);
  const isHidden = (entry: number): boolean => {
    if (hidden.has(entry)) return true;
    if (entry >= firstSlice || kept.has(entry)) return false;
    // A volume that is in focus would cover its own slice.
    if (focus.has(entry)) return slicesStandAlone(plan) && parts[entry]?.dimension === 3;
    return isAlone || (hasBoundaries && parts[entry]?.on === "node");
  };
  return {
    hidden: entries.map((_, entry) => isHidden(entry)),
    focus: entries.map((_, entry) => focus.has(entry)),
  };
}
