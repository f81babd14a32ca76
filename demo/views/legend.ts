// The words round the plots: what the axes, colours, lines and methods are.
import { create, find, findAll, write } from "../dom.js";
import { hasForce, uses } from "../scene/formulas.js";
import { METHOD_TEXTS } from "../scene/methods.js";
import { hasSection } from "../scene/options.js";
import { describePlane } from "../scene/plane.js";
import type { Scene } from "../scene/scene.js";
import { RAMP } from "../simulation/ramp.js";
import type { Survey } from "../simulation/simulation.js";

const COLOURS: Record<Scene["colouring"], string> = {
  start: "A member keeps the colour of where it began, from lower left (teal) to upper right (orange).",
  energy: "A member keeps the colour of its energy at the start, from low (teal) to high (orange).",
  previous: "Colour tells where it crossed the time before, from left (teal) to right (orange).",
};

const DRIVEN_ERROR =
  "The largest |H − H₀ − work| in each cloud. The work put in is only as accurate as the motion, by any method.";

function describeDots(scene: Scene, { members, landscape }: Survey): string {
  const count = members.toLocaleString("en");
  const dots = hasSection(scene)
    ? `A dot is one of ${count} members as ${scene.section} rises through zero.`
    : `A dot is ${scene.plane === "arms" ? "the tip of " : ""}one of ${count} members.`;
  const lines = landscape ? " Grey curves have equal energy; a dashed one, that of a barrier’s top." : "";
  return `${dots} ${COLOURS[scene.colouring]}${lines}`;
}

export function showLegend(scene: Scene, survey: Survey): void {
  for (const heading of findAll(".heading span")) write(heading, describePlane(scene));
  for (const [i, about] of findAll(".about").entries()) {
    const method = scene.methods.at(i);
    const texts = method && METHOD_TEXTS[method];
    about.replaceChildren(
      ...(texts ? [create("b", { textContent: texts.label }), ` ${texts.about}`] : [" "]),
    );
  }
  find("#ramp").style.background = `linear-gradient(to right, ${RAMP.map((rgb) => `rgb(${rgb})`)})`;
  write(find("#colours"), describeDots(scene, survey));
  const isDriven = hasForce(scene) || uses(scene, "time", "formula");
  write(find("#error-meaning"), isDriven ? DRIVEN_ERROR : "The largest |H − H₀| in each cloud.");
}
