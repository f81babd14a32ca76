// Cuts a flag's text at the signs that are outside all brackets, since hypot(x, y) and q[i = 1..N] have signs of their own.

export function splitOutsideBrackets(text: string, sign: string): string[] {
  const parts: string[] = [];
  let [depth, start] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    depth += Number("([".includes(text[at])) - Number(")]".includes(text[at]));
    if (text[at] !== sign || depth > 0) continue;
    parts.push(text.slice(start, at));
    start = at + 1;
  }
  return [...parts, text.slice(start)];
}
