// Standalone SVG files from Observable Plot, whose own legends and titles are HTML and cannot go in one.
import { mkdirSync, writeFileSync } from "node:fs";
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";

export interface Style {
  color: string;
  symbol?: Plot.SymbolType;
  hollow?: boolean;
  dash?: string;
  /** Of the line; 0 for none. */
  width?: number;
  /** Of the symbol. */
  size?: number;
}

export interface LabelledStyle extends Style {
  label: string;
}

interface Panel {
  title: string;
  x: Plot.ScaleOptions;
  y: Plot.ScaleOptions;
  marks: Plot.Markish[];
}

interface Chart {
  styles: LabelledStyle[];
  legendColumns?: number;
  panels: Panel[];
  columns?: number;
  panelHeight?: number;
}

const { document } = parseHTML("<!doctype html><html></html>");

const WIDTH = 760;
const LEGEND_ROW = 21;
const FONT = { fontSize: "13px", fontFamily: "system-ui, sans-serif" };

export const INK = "#1f2328";

/** Okabe and Ito's palette, which readers with any common colour blindness can tell apart. */
export const COLORS = {
  orange: "#e69f00",
  sky: "#56b4e9",
  green: "#009e73",
  blue: "#0072b2",
  red: "#d55e00",
  pink: "#cc79a7",
};

function powerOfTen(value: number): string {
  const digits = String(Math.round(Math.log10(value)));
  return `10${digits.replace("-", "⁻").replace(/\d/g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)])}`;
}

/** A logarithmic scale from 10^`from` to 10^`to`, with a tick at every `stride`-th power. */
export function decades(label: string, from: number, to: number, stride = 1): Plot.ScaleOptions {
  const count = Math.floor((to - from) / stride) + 1;
  const ticks = Array.from({ length: count }, (_, i) => 10 ** (from + i * stride));
  return { label, type: "log", domain: [10 ** from, 10 ** to], ticks, tickFormat: powerOfTen };
}

/** The marks of one series: a line through `points`, and a symbol on each if the style has one. */
export function series(
  points: number[][],
  { color, symbol, hollow, dash, width = 1.5, size = 3.2 }: Style,
): Plot.Markish[] {
  const fill = hollow ? "white" : color;
  return [
    width > 0
      ? Plot.line(points, { stroke: color, strokeWidth: width, strokeDasharray: dash, clip: "frame" })
      : null,
    symbol
      ? Plot.dot(points, { symbol, r: size, fill, stroke: color, strokeWidth: 1.2, clip: "frame" })
      : null,
  ];
}

function legend(styles: LabelledStyle[], columns: number): { height: number; svg: Element } {
  const rows = Math.ceil(styles.length / columns);
  const height = rows * LEGEND_ROW + 16;
  const marks = styles.map((style, i) => {
    const x = 64 + (Math.floor(i / rows) * (WIDTH - 64)) / columns;
    const y = 20 + (i % rows) * LEGEND_ROW;
    const stroke = [x, x + 30].map((end) => [end, y]);
    return [
      series(stroke, { ...style, symbol: undefined }),
      series([[x + 15, y]], { ...style, width: 0 }),
      Plot.text([[x + 38, y]], { text: [style.label], textAnchor: "start" }),
    ];
  });
  const pixels = { x: { domain: [0, WIDTH] }, y: { domain: [height, 0] }, axis: null, margin: 0 };
  return { height, svg: Plot.plot({ document, width: WIDTH, height, style: FONT, ...pixels, marks }) };
}

function panel({ title, x, y, marks }: Panel, width: number, height: number): Element {
  const axis: Plot.ScaleOptions = { grid: true, labelAnchor: "center", labelArrow: "none" };
  const heading = Plot.text([title], { frameAnchor: "top-left", dy: -20, fontWeight: 600 });
  return Plot.plot({
    document,
    width,
    height,
    style: FONT,
    marginTop: 32,
    marginRight: 22,
    marginBottom: 46,
    marginLeft: 76,
    x: { ...axis, ...x },
    y: { ...axis, labelOffset: 68, ...y },
    marks: [Plot.frame({ strokeOpacity: 0.4 }), heading, marks],
  });
}

function placed(svg: Element, x: number, y: number): string {
  // Plot's style sheet sizes the picture for a web page, which would undo the layout here.
  svg.querySelector("style")?.remove();
  return `<g transform="translate(${x},${y})">${svg.outerHTML}</g>`;
}

/** Writes docs/images/`name`.svg: a legend over a grid of panels, on white so that it reads on a dark page too. */
export function saveChart(
  name: string,
  { styles, legendColumns = 2, panels, columns = 1, panelHeight = 360 }: Chart,
): void {
  const key = legend(styles, legendColumns);
  const width = WIDTH / columns;
  const height = key.height + Math.ceil(panels.length / columns) * panelHeight + 8;
  const drawn = panels.map((options, i) =>
    placed(
      panel(options, width, panelHeight),
      (i % columns) * width,
      key.height + Math.floor(i / columns) * panelHeight,
    ),
  );
  const svg = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" color="${INK}">`,
    `<rect width="${WIDTH}" height="${height}" rx="8" fill="white"/>`,
    placed(key.svg, 0, 0),
    ...drawn,
    "</svg>\n",
  ].join("\n");
  const folder = new URL("../../docs/images/", import.meta.url);
  mkdirSync(folder, { recursive: true });
  // Hundredths of a pixel are enough, and keep the files small. Text is left alone.
  const shortened = svg.replace(/="[^"]*"/g, (attribute) => attribute.replace(/(\.\d\d)\d+/g, "$1"));
  writeFileSync(new URL(`${name}.svg`, folder), shortened);
}
