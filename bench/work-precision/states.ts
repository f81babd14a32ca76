// Solvers are compared on one list of (x, p) pairs: member by member, and within a member by coordinate.
import type { PerMember } from "lexgrad";
import type { State } from "../../test/support/exact.ts";
import { largestError } from "../support/accuracy.ts";
import type { Coordinates, Solution } from "./types.ts";

const isNamed = (value: Coordinates): value is Readonly<Record<string, PerMember>> =>
  typeof value === "object" && !("length" in value);
const at = (value: PerMember, member: number): number => (typeof value === "number" ? value : value[member]);
const column = (value: Coordinates, name: string): PerMember => (isNamed(value) ? value[name] : value);

function membersOf(value: Coordinates): number {
  const first = isNamed(value) ? Object.values(value)[0] : value;
  return typeof first === "number" ? 1 : first.length;
}

export function pairsOf(x: Coordinates, p: Coordinates, members = membersOf(x)): State[] {
  const names = isNamed(x) ? Object.keys(x) : ["x"];
  const columns = names.map((name) => [column(x, name), column(p, name)]);
  return Array.from({ length: members }, (_, member) =>
    columns.map(([xs, ps]) => ({ x: at(xs, member), p: at(ps, member) })),
  ).flat();
}

export function errorOf({ x, p }: Solution, exact: State[]): number {
  const pairs = pairsOf(x, p);
  return largestError({ x: pairs.map((pair) => pair.x), p: pairs.map((pair) => pair.p) }, exact);
}
