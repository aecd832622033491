// The parts of a figure that the checked scripts in assets/ read. Sizes are in pixels, from the top left.

type AxisName = "xaxis" | "yaxis";
type Point = { x: number; y: number };
type Size = { width: number; height: number };
type Box = { left: number; right: number; top: number; bottom: number };
type Font = { family: string; size: number; color?: string };
type Scale = { toPixel(value: number): number; toValue(pixel: number): number };

/** Plotly keeps each axis's range and place on the element that it draws in. */
interface PlotlyGraph extends HTMLElement {
  _fullLayout?: Record<AxisName, { _offset: number; _length: number; range: number[]; type: string }>;
  drawing?: Drawing;
}

interface FigureAxis {
  /** In decades, on a log axis. */
  range?: number[];
  type?: string;
  automargin?: boolean;
  dtick?: string;
  tickvals?: number[];
  ticktext?: string[];
  title: { text?: string; font?: Font };
}

interface FigureLayout extends Size, Record<AxisName, FigureAxis> {
  margin: Record<"l" | "r" | "t" | "b", number>;
  font: Font;
  annotations?: object[];
  regions?: RegionNames;
}

interface FigureTrace {
  mode?: string;
  meta?: string;
  x: number[];
  y: number[];
  text: string[];
  textposition: string | string[];
  textfont: { size: number };
}

/** From layouts/views/maps.py. */
interface RegionNames {
  names: { words: string; case: string; at: number[]; color: string }[];
  marker: number[];
  hasKey: boolean;
  color: string;
  edgecolor: string;
}

interface YearHandle {
  edit: string;
  year: number;
  label: string;
}

/** From layouts/views/change_marks.py. */
interface YearHandles {
  handles: YearHandle[];
  step: number;
  last: number;
  withKeys: boolean;
}

/** See 62-drawing.js. `whole` holds the ranges with no zoom. */
interface Drawing {
  graph: PlotlyGraph;
  visible: boolean;
  props: LivePlot | null;
  zoom: Partial<Record<AxisName, number[]>>;
  whole: Partial<Record<AxisName, number[]>>;
  onZoom(zoomed: boolean): void;
  unzoom(): void;
  schedule(): void;
}

interface Geometry {
  sizeOf(text: string, font: Font): Size;
  wrapped(text: string, font: Font, width: number): string;
  /** What lies within the axes. */
  areaOf(layout: FigureLayout): Box & { x: Scale; y: Scale };
  around(x: number, y: number, size: Size): Box;
  meet(a: Box, b: Box): boolean;
  holds(outer: Box, inner: Box): boolean;
}
