// What the checked scripts in assets/ take from `window.chagas`, and add to it.

/** The browser's stored table, format 1. `truth` is the link that a simulated example was made from. */
interface StoredTable {
  name: string;
  file: string;
  options: { columns?: Record<string, string> | null; [option: string]: unknown };
  truth?: string;
}

interface TableChoice {
  label: string;
  option: string;
  value: string | Record<string, string>;
}

/** What callbacks/upload.py answers. */
interface TableAnswer {
  problem?: string;
  asks?: string;
  answers?: TableChoice[];
  observations?: unknown[];
  read?: {
    columns: { header: string; role: string }[];
    rows: { number: number | null; cells: string[]; isLeftOut: boolean }[];
    roles: [string, string][];
    /** A survey for a series, and a series for a survey. One of its roles makes the table one. */
    otherKind: string;
    otherRoles: [string, string][];
    byAge: boolean;
    /** The groups, and a survey's places and years, where its file holds several. */
    menus: { option: string; label: string; choices: [string, string][] }[];
    summary: string;
    notes: { text: string; answers: TableChoice[]; asks: boolean }[];
  };
  name?: string;
  file?: string;
  truth?: string;
}

/** `context` is the model and the language that it was read for. */
interface ReadTable {
  table: StoredTable;
  answer: TableAnswer;
  context: string;
}

interface UploadProps {
  words: Record<string, string>;
  menus: Record<string, [string, string][]>;
  offers: { title: string; link: string }[];
  mostBytes: number;
}

/** The browser's stored drafts of models, format 1. `when` is in milliseconds since 1970. */
interface Draft {
  id: string;
  typed: string;
  accepted: string;
  when: number;
}

/** Line 0 is the whole text. */
interface TextMark {
  line: number;
  message: string;
}

/** `edit` and `replace` are the keys of edits: of this text, and to another model's. */
interface EditorProps {
  edit: string;
  replace: string;
  words: Record<string, string>;
  examples: string[];
  notation: [string, string][];
  mostBytes: number;
}

interface SharedState {
  marker?: number[];
  link: string;
  view: Record<string, string>;
  tables?: number;
  unsent: Set<string>;
  rows: Record<string, { value: number; text?: string; warnings?: TextMark[] }>;
  errors: Record<string, string | TextMark[]>;
  visit: number;
  dragging: string | null;
  failed?: boolean;
  refusal: string;
  pending: Edit[];
  move: number;
  drawnMove: number;
  basis?: Basis | null;
  previews: boolean;
  years: Record<string, number>;
  again?: boolean;
  offline: boolean;
  slow: boolean;
  publicUrl?: string;
  /** The server's last QR code, or its reason for giving none. */
  qrCode?: { link: string; picture?: string; reason?: string };
  copied?: { kind: SharedKind; text: string; isDone: boolean | null } | null;
  slidersAhead: SlidersNow | null;
  lastEdited: string[];
  /** These three are times from `performance.now()`; see assets/00-state.js. */
  unansweredSince: number | null;
  undrawnSince: number | null;
  laterBehindSince: number | null;
}

type SharedKind = "link" | "embed";

/** `regions` maps the id of each region to its new children. */
interface ChannelAnswer {
  regions?: Record<string, unknown>;
}

/** The link to open, the edits that had no answer, and what the server wants back with each request. */
interface WorkBeforeReload {
  link: string;
  steps: Edit[][];
  memory: object;
  linksByModel: Record<string, string>;
}

interface Window {
  dash_clientside: { set_props(id: string, props: object): void };
}

declare const chagas: WorkScripts & {
  state: SharedState;
  base: string;
  update(changes: Record<string, unknown>): void;
  subscribe(listener: () => void): void;
  say(key: string): string;
  useShared<Part>(pick: (state: SharedState) => Part): Part;
  h(
    type: string | React.FunctionComponent,
    props: (React.Attributes & Record<string, unknown>) | null,
    ...children: React.ReactNode[]
  ): React.ReactElement;
  channel<Answer>(name: string, next: () => object | null, answered: (answer: Answer | undefined, request: object) => void): { ask(): void };
  flying(): boolean;
  connection: {
    post(body: string, signal: AbortSignal, id?: string): Promise<Response>;
    /** The body of a call to a channel's Dash callback. */
    envelope(name: string, value: object): string;
    /** The server has answered something. */
    heard(): void;
    unanswered(askedAt: number): void;
    /** A request waits, until the function that this returns is called. */
    watch(onReturn: () => void): () => void;
  };
  address: {
    /** The link in the address bar. */
    here(): string;
    /** The link with the sliders' present values. */
    present(): string;
    /** Adds an entry to the history, after one that holds `previous`. */
    push(previous: string, link: string): void;
    keepForReload(work: WorkBeforeReload): void;
    keptBeforeReload(): WorkBeforeReload | null;
    isWritten(): boolean;
    setLeaving(leaving: boolean): void;
  };
  go(link: string): void;
  /** Opens a built-in model as the user left it. */
  goToModel(link: string): void;
  /** Gives whether the browser let it. */
  copy(text: string): Promise<boolean>;
  /** `copied` is null until an attempt has been made. */
  copyField(field: { id: string; label: string; text: string; action: string; copied: boolean | null; onCopy(): void }): React.ReactElement;
  /** The present link with the address of the site. */
  wholeUrl(): string;
  share: { opened(): void; closed(): void };
  ShareText: React.FunctionComponent<{ kind: SharedKind; label: string; action: string; lacking?: string }>;
  QrCode: React.FunctionComponent<{ alt: string; away: string }>;
  hasRow(key: string): boolean;
  hasRefusedValue(): boolean;
  KeyNumber: React.FunctionComponent<{ name: string; children: React.ReactNode[] }>;
  refresh(): void;
  save(name: string, base64: string): void;
  toBase64(bytes: Uint8Array): string;
  watchRoom(): void;
  watchFitting(): void;
  edit(edits: [string, number | string][], push?: boolean): void;
  followTouches(input: HTMLInputElement): void;
  loadPlotly(): Promise<void>;
  markerOf(plot: { marker?: string; markerAt?: number[] }): number[] | undefined;
  /** The handlers for a plot's frame. `push` asks for a history entry. */
  usePointer(
    graph: { current: PlotlyGraph },
    drags: boolean | undefined,
    set: (shares: number[], push: boolean) => void,
  ): React.DOMAttributes<HTMLElement>;

  preview: { isReady(): boolean; noteAnswer(milliseconds: number, hasCurves: boolean): void; figureOf(plot: LivePlot): LiveFigure };

  geometry: Geometry;
  /** It alters the figure, whose layout has its size. */
  placeLabels(data: FigureTrace[], layout: FigureLayout): void;
  /** It adds annotations to the layout, and gives their boxes. */
  nameRegions(data: FigureTrace[], layout: FigureLayout, regions: RegionNames): Box[];
  yearHandles(years: YearHandles, graph: { current: PlotlyGraph }): React.ReactNode;
  tellAxes(graph: PlotlyGraph, layout: FigureLayout): void;
  showNewChange(edited: string[]): void;
  /** Whether the key was one of the zoom's. */
  zoomByKey(event: React.KeyboardEvent, drawing: Drawing, markerX?: number): boolean;

  table: {
    now(): { held: ReadTable | null; tried: ReadTable | null };
    /** With no table, the simulated example. */
    read(table: StoredTable | null): void;
    refuse(name: string, problem: string): void;
    remove(): void;
  };
  observations(link: string): unknown[] | undefined;
  truth(): string | undefined;
  tableOptions(): Pick<StoredTable, "name" | "options"> | undefined;
  arrived(request: { data?: unknown[] }): Promise<void>;
  tableSummary(reading: ReadTable, afterProblem: string, words: UploadProps["words"]): React.ReactNode[];
  tableControls(reading: ReadTable, props: UploadProps): React.ReactNode;
  Upload: React.FunctionComponent<UploadProps>;

  TextEditor: React.FunctionComponent<EditorProps>;
};
