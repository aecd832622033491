// The parts of a figure that the checked scripts in assets/ read. Sizes are in pixels, from the top left.

type AxisName = "xaxis" | "yaxis";
type Point = { x: number; y: number };
type Size = { width: number; height: number };
type Box = { left: number; right: number; top: number; bottom: number };
type Font = { family: string; size: number; color?: string };
type Scale = { toPixel(value: number): number; toValue(pixel: number): number };
type PlotArea = Box & { x: Scale; y: Scale };
type LineStyle = { color?: string; width?: number; dash?: string };

/** Plotly keeps each axis's range and place on the element that it draws in. */
interface PlotlyGraph extends HTMLElement {
  _fullLayout?: Record<AxisName, { range: number[]; type: string }>;
  drawing?: Drawing;
}

interface FigureAxis {
  /** In decades, on a log axis. */
  range?: number[];
  type?: string;
  automargin?: boolean;
  dtick?: string;
  showgrid?: boolean;
  gridcolor?: string;
  linecolor?: string;
  tickvals?: number[];
  ticktext?: string[];
  title: { text?: string; font?: Font };
}

interface FigureLayout extends Size, Record<AxisName, FigureAxis> {
  margin: Record<"l" | "r" | "t" | "b", number>;
  font: Font;
  annotations?: FigureAnnotation[];
  shapes?: FigureShape[];
  regions?: RegionNames;
  /** From 66-regions.js: each tag in pixels, and the place that it points at in shares of the axes. */
  meta?: { tags: { box: Box; target: Point }[] };
}

interface FigureAnnotation extends Point {
  text: string;
  font: Font;
  xref?: string;
  yref?: string;
  /** From the point to the centre of its tag. */
  ax?: number;
  ay?: number;
  bgcolor?: string;
  bordercolor?: string;
}

interface FigureShape extends Record<"x0" | "x1" | "y0" | "y1", number> {
  type: string;
  xref?: string;
  yref?: string;
  line?: LineStyle;
  fillcolor?: string;
}

interface FigureTrace {
  type?: string;
  mode?: string;
  meta?: string;
  uid?: string;
  x: number[];
  y: number[];
  text: string[];
  textposition: string | string[];
  textfont: { size: number; color?: string | string[] };
  line?: LineStyle;
  marker?: { color?: string | string[]; size?: number | number[]; symbol?: string | string[]; line?: LineStyle };
  fill?: string;
  fillcolor?: string;
  fillpattern?: object;
  stackgroup?: string;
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
  /** As it was last drawn. */
  layout?: FigureLayout | null;
  zoom: Partial<Record<AxisName, number[]>>;
  whole: Partial<Record<AxisName, number[]>>;
  onZoom(zoomed: boolean): void;
  axes(): (Record<AxisName, { range: number[]; type: string }> & { area: Box }) | undefined;
  unzoom(): void;
  schedule(): void;
}

/** See 57-stand-in.js. */
interface StandIn {
  canDraw(figure: { data: FigureTrace[]; layout: FigureLayout }): boolean;
  draw(graph: HTMLElement, data: FigureTrace[], layout: FigureLayout): void;
  remove(graph: HTMLElement): void;
}

interface Geometry {
  unescaped(text: string): string;
  sizeOf(text: string, font: Font): Size;
  wrapped(text: string, font: Font, width: number): string;
  /** With an ellipsis in each line that is too wide. */
  shortened(text: string, font: Font, width: number): string;
  /** What lies within the axes. */
  areaOf(layout: FigureLayout): PlotArea;
  /** On a linear axis, those that Plotly will choose. `room` is the number of labels that its length would hold. */
  ticksOf(axis: FigureAxis, room: number): { value: number; text: string }[];
  around(x: number, y: number, size: Size): Box;
  meet(a: Box, b: Box): boolean;
  holds(outer: Box, inner: Box): boolean;
}
