// The controls. They show a scene, and report the changes that the user makes to it.
import { find } from "../dom.js";
import { PRESETS } from "../scene/presets.js";
import {
  hasWindow,
  isMethod,
  METHOD_LABELS,
  NUMBERS,
  type NumberName,
  readNumber,
  type Scene,
} from "../scene/scene.js";
import { toFragment } from "../scene/url.js";
import { Slider } from "./slider.js";

/** Milliseconds without a key after which a formula is tried. */
const TYPING_PAUSE = 200;

export class Form {
  private readonly preset = find<HTMLSelectElement>("#preset");
  private readonly formula = find<HTMLInputElement>("#formula");
  private readonly methods = [...document.querySelectorAll<HTMLSelectElement>(".panel select")];
  private readonly fields = [...document.querySelectorAll<HTMLInputElement>("#window input")];
  private readonly sliders = new Map<NumberName, Slider>();
  private parameters = new Map<string, Slider>();
  private typing?: number;

  constructor(
    private scene: Scene,
    private readonly change: (changes: Partial<Scene>) => void,
  ) {
    this.preset.append(...PRESETS.map(({ title }) => new Option(title)));
    this.preset.onchange = () => {
      this.endTyping();
      change(PRESETS[this.preset.selectedIndex - 1].scene);
    };
    this.formula.oninput = () => {
      this.endTyping();
      this.typing = setTimeout(() => {
        this.endTyping();
        change({ formula: this.formula.value });
      }, TYPING_PAUSE);
    };
    for (const select of this.methods) {
      select.append(...Object.entries(METHOD_LABELS).map(([method, label]) => new Option(label, method)));
      select.onchange = () => change({ methods: this.methods.map(({ value }) => value).filter(isMethod) });
    }
    for (const field of this.fields) field.onchange = () => this.readField(field);
    this.addSlider("dt", "Step");
    this.addSlider("pace", "Steps/frame");
  }

  private endTyping(): void {
    clearTimeout(this.typing);
    this.typing = undefined;
  }

  private addSlider(name: NumberName, label: string): void {
    const slider = new Slider(label, (value) => this.change({ [name]: value }), NUMBERS[name]);
    this.sliders.set(name, slider);
    find("#stepping").append(slider.element);
  }

  private readField(field: HTMLInputElement): void {
    const name = field.name as NumberName;
    const value = readNumber(field.value, NUMBERS[name]) ?? this.scene[name];
    const changes = { [name]: name === "members" ? Math.round(value) : value };
    const fits = hasWindow({ ...this.scene, ...changes });
    find("#window-error").textContent = fits ? "" : "The window must end to the right of where it starts.";
    this.change(fits ? changes : {});
  }

  private showParameters(params: Scene["params"]): void {
    const names = Object.keys(params);
    if (String(names) !== String([...this.parameters.keys()])) {
      const sliderFor = (name: string): Slider =>
        new Slider(name, (value) => this.change({ params: { ...this.scene.params, [name]: value } }));
      this.parameters = new Map(names.map((name) => [name, sliderFor(name)]));
      find("#parameters").replaceChildren(...[...this.parameters.values()].map(({ element }) => element));
    }
    for (const [name, slider] of this.parameters) slider.show(params[name]);
  }

  private showPreset(scene: Scene): void {
    // A preset's note stays true of it whatever the pace.
    const index = PRESETS.findIndex(
      (preset) => toFragment({ ...preset.scene, pace: scene.pace }) === toFragment(scene),
    );
    this.preset.selectedIndex = index + 1;
    find("#note").textContent = PRESETS[index]?.note ?? "";
  }

  show(scene: Scene): void {
    this.scene = scene;
    if (this.typing === undefined && this.formula.value !== scene.formula) this.formula.value = scene.formula;
    for (const [i, select] of this.methods.entries()) select.value = scene.methods[i] ?? "";
    for (const field of this.fields)
      field.value = String(Number(scene[field.name as NumberName].toPrecision(7)));
    for (const [name, slider] of this.sliders) slider.show(scene[name]);
    this.showParameters(scene.params);
    this.showPreset(scene);
  }

  /** A formula's message has the problem on its first line, then an excerpt and a caret. */
  showError(error?: Error): void {
    const [problem = "", ...excerpt] = error?.message.split("\n") ?? [];
    find("#problem").textContent = problem.replace(/^potential, at/, "At");
    const place = find("#place");
    place.textContent = excerpt.map((line) => line.slice(2)).join("\n");
    place.scrollLeft =
      (place.scrollWidth * (excerpt[1]?.length ?? 0)) / (excerpt[0]?.length ?? 1) - place.clientWidth / 2;
    this.formula.ariaInvalid = String(error !== undefined);
    find("#stage").classList.toggle("stale", error !== undefined);
  }
}
