/** The list of groups. The page gets a copy of this file's exports. */

import { element, newElement } from "./elements.ts";
import { cssColour, type Viewer } from "./viewer.ts";

export function connectLegend(viewer: Viewer): void {
  const { scene, look } = viewer;
  const setHidden = (isAlone: boolean, isHidden: (group: number) => boolean): void => {
    look.isAlone = isAlone;
    look.hidden = scene.groups.map((_, group) => isHidden(group));
    buttons.forEach((button, i) => button.setAttribute("aria-pressed", String(!look.hidden[i])));
    viewer.chooseFaces();
  };
  const buttons = scene.groups.map(({ label, colour }, group) => {
    const [button, swatch] = [newElement(viewer, "button", "group"), newElement(viewer, "i", "")];
    const size = newElement(viewer, "small", "");
    viewer.onStep.push(() => size.textContent = viewer.scene.groups[group].detail);
    swatch.style.color = cssColour(colour);
    button.title = label;
    button.append(swatch, newElement(viewer, "span", "", label), size);
    button.addEventListener("click", ({ shiftKey }) => {
      if (shiftKey) return setHidden(true, (other) => other !== group);
      // Once all groups are back, hiding a boundary opens the mesh again.
      const isAlone = look.isAlone && look.hidden.includes(true);
      setHidden(isAlone, (other) => look.hidden[other] !== (other === group));
    });
    button.addEventListener("dblclick", () => {
      look.focus = scene.groups.map((_, other) => other === group);
      setHidden(look.isAlone, (other) => look.hidden[other] && other !== group);
      viewer.fit(1);
    });
    element(viewer, "legend").append(button);
    return button;
  });
  element(viewer, "show-all").addEventListener("click", () => setHidden(false, () => false));
  setHidden(look.isAlone, (group) => look.hidden[group]);
}
