// Finding and copying the parts of index.html.

export function find<Found extends Element = HTMLElement>(
  selector: string,
  within: ParentNode = document,
): Found {
  const found = within.querySelector<Found>(selector);
  if (!found) throw new Error(`index.html has no ${selector}`);
  return found;
}

export function copyTemplate(selector: string): HTMLElement {
  return find<HTMLTemplateElement>(selector).content.children[0].cloneNode(true) as HTMLElement;
}
