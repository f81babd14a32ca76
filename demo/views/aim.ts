// Picking a point of phase space, by pointer or by keyboard.
import { create } from "../dom.js";
import { clamp } from "../scene/scene.js";

/** Shares of the plot's width and height, from its top left corner. */
export type Pick = (across: number, down: number, withShift: boolean) => void;

const ARROWS = new Map([
  ["ArrowLeft", [-1, 0]],
  ["ArrowRight", [1, 0]],
  ["ArrowUp", [0, -1]],
  ["ArrowDown", [0, 1]],
]);
/** Key presses from one edge to the other. */
const PRESSES = 40;

export function enableAiming(area: HTMLElement, pick: Pick): void {
  const crosshair = create("div", { className: "crosshair" });
  let place = [PRESSES / 2, PRESSES / 2];
  area.append(crosshair);
  Object.assign(area, { tabIndex: 0, role: "application", ariaLabel: "Phase space" });
  area.setAttribute("aria-describedby", "hint");
  area.onclick = ({ clientX, clientY, shiftKey }) => {
    const { left, top, width, height } = area.getBoundingClientRect();
    pick((clientX - left) / width, (clientY - top) / height, shiftKey);
  };
  area.onkeydown = (event) => {
    const move = ARROWS.get(event.key);
    if (move) {
      place = place.map((value, k) => clamp(value + move[k], { min: 0, max: PRESSES }));
      [crosshair.style.left, crosshair.style.top] = place.map((value) => `${(100 * value) / PRESSES}%`);
    } else if (event.key === "Enter" || event.key === " ") {
      pick(place[0] / PRESSES, place[1] / PRESSES, event.shiftKey);
    } else {
      return;
    }
    event.preventDefault();
  };
}
