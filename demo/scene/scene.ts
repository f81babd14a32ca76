// All that the playground shows, as plain data: what the URL holds and the workers are sent.
import type { Method } from "lexgrad";

export interface Point {
  x: number;
  p: number;
}

export interface Range {
  min: number;
  max: number;
}

const COORDINATE: Range = { min: -1e6, max: 1e6 };

/** The scene's numbers, by their names in the URL and in the form. */
export const NUMBERS = {
  dt: { min: 1e-3, max: 4 },
  /** Steps a frame. */
  pace: { min: 0.05, max: 20 },
  members: { min: 1, max: 1e6 },
  xMin: COORDINATE,
  xMax: COORDINATE,
  pMax: { min: 1e-6, max: 1e6 },
  cloudX: COORDINATE,
  cloudP: COORDINATE,
  /** The cloud's diameter, as a share of the window. */
  cloudSize: { min: 0.001, max: 1 },
} satisfies Record<string, Range>;

export type NumberName = keyof typeof NUMBERS;
export const NUMBER_NAMES = Object.keys(NUMBERS) as NumberName[];

export interface Scene extends Record<NumberName, number> {
  formula: string;
  params: Record<string, number>;
  /** One for each panel: one or two. */
  methods: Method[];
  launches: Point[];
}

export const METHOD_LABELS: Readonly<Record<Method, string>> = {
  "locally-exact": "Locally exact",
  "locally-exact-symmetric": "Locally exact, symmetric",
  "locally-exact-6": "Locally exact, order 6",
  "locally-exact-8": "Locally exact, order 8",
  "discrete-gradient": "Discrete gradient",
  "modified-discrete-gradient": "Modified discrete gradient",
  "explicit-predictor": "Explicit predictor",
  leapfrog: "Leapfrog",
};

export const MAX_LAUNCHES = 8;

export function isMethod(name: string): name is Method {
  return Object.hasOwn(METHOD_LABELS, name);
}

export function clamp(value: number, { min, max }: Range): number {
  return Math.min(max, Math.max(min, value));
}

/** The number in `text`, brought into range; undefined if there is none. */
export function readNumber(text: string | null | undefined, range: Range = COORDINATE): number | undefined {
  const value = text?.trim() ? Number(text) : Number.NaN;
  return Number.isFinite(value) ? clamp(value, range) : undefined;
}

export function hasWindow({ xMin, xMax }: Scene): boolean {
  return xMax - xMin >= 1e-6;
}
