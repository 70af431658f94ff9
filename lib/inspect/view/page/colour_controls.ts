/** The choice of a field, and its colour bar. The page gets a copy of this file's exports. */

import { barColour, numberLabel, rangeTicks } from "../draw/colours.ts";
import { fieldTitle } from "../draw/labels.ts";
import { element, follow, newElement, typedNumber } from "./elements.ts";
import { cssColour, type Viewer } from "./viewer.ts";

export function connectFields(viewer: Viewer): void {
  const { scene, look } = viewer;
  const choice = element(viewer, "field");
  scene.fields.forEach(({ components: { length } }, field) => {
    for (let component = -1; component < (length > 1 ? length : 0); component++) {
      const option = newElement(viewer, "option", "", fieldTitle(scene, field, component));
      option.value = `${field} ${component}`;
      choice.append(option);
    }
  });
  const [first, firstRange] = [choice.value = `${look.field} ${look.component}`, look.range];
  const [low, high, diverging] = ["low", "high", "diverging"].map((id) => element(viewer, id));
  const mark = (isInvalid: boolean): void =>
    [low, high].forEach((box) => box.setAttribute("aria-invalid", String(isInvalid)));
  const show = (): void => {
    viewer.chooseRange();
    element(viewer, "bar").hidden = element(viewer, "scale").hidden = look.field < 0;
    if (look.field < 0) return;
    [low.value, high.value] = viewer.range.map((end) => numberLabel(end, 7));
    mark(false);
    drawBar(viewer);
  };
  element(viewer, "colouring").hidden = element(viewer, "key").hidden = scene.fields.length === 0;
  diverging.checked = look.isDiverging;
  diverging.addEventListener("input", () => {
    look.isDiverging = diverging.checked;
    show();
  });
  for (const input of [low, high]) {
    input.addEventListener("change", () => {
      const typed = [low, high].map(typedNumber);
      const isValid = typed[0] < typed[1];
      // Ends in the wrong order stay in their boxes, since the other may be typed next.
      if (!isValid && input.value.trim() !== "") return mark(true);
      look.range = isValid ? typed : null;
      show();
    });
  }
  follow([choice], () => {
    [look.field, look.component] = choice.value.split(" ").map(Number);
    look.range = choice.value === first ? firstRange : null;
    show();
  });
}

export function drawBar(viewer: Viewer): void {
  const { scene, look, range } = viewer;
  const stops = Array.from(
    { length: 49 },
    (_, i) => cssColour(barColour(i / 48, range, look.isDiverging)),
  );
  element(viewer, "ramp").style.background = `linear-gradient(to top, ${stops.join(", ")})`;
  element(viewer, "bar-title").textContent = fieldTitle(scene, look.field, look.component);
  element(viewer, "ramp").replaceChildren(
    ...rangeTicks(range).map(({ fraction, label }) => {
      const tick = newElement(viewer, "span", "", label);
      tick.style.bottom = `${100 * fraction}%`;
      return tick;
    }),
  );
}
