// The fields in which a system is written.
import { FUNCTIONS } from "../../src/formula/expression/vocabulary.js";
import { find, findAll, write } from "../dom.js";
import { readCoordinates, type Scene, withCoordinates } from "../scene/scene.js";

type Field = HTMLInputElement | HTMLTextAreaElement;

/** Milliseconds without a key after which a formula is tried. */
const TYPING_PAUSE = 300;

export class SystemFields {
  private readonly kind = find<HTMLSelectElement>("#kind");
  private readonly coordinates = find<Field>("#coordinates");
  private readonly formula = find<Field>("#formula");
  private readonly forces = findAll<Field>(".force input");
  private readonly section = find<Field>("#section");
  private readonly fields = [this.coordinates, this.formula, ...this.forces, this.section];
  private typing?: number;

  constructor(
    private scene: Scene,
    private readonly rewrite: (scene: Scene) => void,
  ) {
    write(find("#functions"), [...FUNCTIONS.keys()].sort().join(" "));
    this.kind.onchange = () => this.submit();
    for (const field of this.fields) {
      Object.assign(field, { spellcheck: false, autocomplete: "off", autocapitalize: "off" });
      field.setAttribute("aria-describedby", "error");
      field.oninput = () => {
        this.endTyping();
        this.typing = setTimeout(() => this.submit(), TYPING_PAUSE);
      };
    }
  }

  private submit(): void {
    this.endTyping();
    const scene = withCoordinates(this.scene, readCoordinates(this.coordinates.value));
    this.rewrite({
      ...scene,
      kind: this.kind.value as Scene["kind"],
      formula: this.formula.value,
      forces: scene.forces.map((_, k) => this.forces[k].value),
      section: this.section.value,
    });
  }

  /** Gives up what was typed and not yet tried. */
  endTyping(): void {
    clearTimeout(this.typing);
    this.typing = undefined;
  }

  show(scene: Scene): void {
    this.scene = scene;
    if (this.typing !== undefined) return;
    const { coordinates, forces } = scene;
    const fill = (field: Field, text: string): void => {
      if (field.value !== text) field.value = text;
    };
    this.kind.value = scene.kind;
    // "x," is on its way to "x, y".
    if (String(readCoordinates(this.coordinates.value)) !== String(coordinates))
      fill(this.coordinates, coordinates.join(", "));
    fill(this.formula, scene.formula);
    fill(this.section, scene.section);
    for (const [k, field] of this.forces.entries()) {
      const row = field.parentElement as HTMLElement;
      row.hidden = k >= forces.length;
      write(find("span", row), forces.length > 1 ? `Force on ${coordinates[k]}` : "Force");
      fill(field, forces[k] ?? "");
    }
  }

  /** Marks the field that a message calls `label`, and no other. */
  markInvalid(label?: string): void {
    const { kind, coordinates } = this.scene;
    const [first, second] = coordinates.map((name) => `force.${name}`);
    const labels = ["Coordinates", kind, first, second, "crossing.when"];
    for (const [i, field] of this.fields.entries())
      field.ariaInvalid = String(!!label && labels[i] === label);
  }
}
