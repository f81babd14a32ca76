// Ties the form, the URL and the player to one scene.
import { Form } from "./controls/form.js";
import { find } from "./dom.js";
import { Player } from "./player.js";
import { parametersOf } from "./scene/formula.js";
import { PRESETS } from "./scene/presets.js";
import { MAX_LAUNCHES, type Scene } from "./scene/scene.js";
import { fromFragment, toFragment } from "./scene/url.js";
import { Stage } from "./views/stage.js";

/** Milliseconds. Browsers refuse a page that rewrites its URL at every move of a slider. */
const URL_DELAY = 250;

let scene = PRESETS[0].scene;
let urlTimer: number | undefined;

const form = new Form(scene, change);
const stage = new Stage({
  launch: (point) => change({ launches: [...scene.launches, point].slice(-MAX_LAUNCHES) }),
  moveCloud: ({ x, p }) => change({ cloudX: x, cloudP: p }),
});
const player = new Player(stage, (error) => form.showError(error));

/** While the formula is in error, the sliders stay as they were, and the last good scene plays on. */
function show(next: Scene): void {
  clearTimeout(urlTimer);
  try {
    scene = { ...next, params: parametersOf(next.formula, next.params) };
    form.showError();
    player.show(scene);
  } catch (error) {
    scene = { ...next, params: scene.params };
    form.showError(error as Error);
  }
  form.show(scene);
}

function change(changes: Partial<Scene>): void {
  show({ ...scene, ...changes });
  urlTimer = setTimeout(() => history.replaceState(null, "", `#${toFragment(scene)}`), URL_DELAY);
}

function setPlaying(isPlaying: boolean): void {
  player.isPlaying = isPlaying;
  find("#play").textContent = isPlaying ? "Pause" : "Play";
}

find("#play").onclick = () => setPlaying(!player.isPlaying);
find("#restart").onclick = () => player.restart();
find("#clear").onclick = () => change({ launches: [] });
addEventListener("hashchange", () => show(fromFragment(location.hash)));

setPlaying(!matchMedia("(prefers-reduced-motion: reduce)").matches);
show(fromFragment(location.hash));
