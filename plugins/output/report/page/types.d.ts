// The data that report.cpp puts into the page, and the shapes that several scripts share.

type Key = number|string;
type Maybe = number|null;
type Extent = {
  least: number,
  most: number
};
type Setting = Key|boolean|Setting[]|{[key: string]: Setting};

/** The record of the run, as in run.json. */
interface Run {
  version: string;
  file: string;
  title: string;
  description: string;
  seed: number;
  seconds: number;
  resumed_cells: number;
  pipeline: Record<string, Record<string, Setting>>;
  steps: Step[];  // in an order in which they can run
  warnings: {step: string, message: string, cells: number, first_at: string, file?: string}[];
  failures?: {step: string, cell: string, message: string}[];
  inputs: {path: string}[];
  plugins: {name: string, version: string}[];
}

interface Step {
  name: string;
  use: string;
  summary: string;
  references?: string[];
  inline: boolean;
  used: boolean;
  axes: string[];
  cells: number;
  failed_cells: number;
  inputs: string[];
  /** What each result is. */
  results: Record<string, string>;
  seconds: number;
  tallies: Record<string, Extent>;
}

type Kind = 'points'|'counts'|'regions'|'domain'|'field'|'fit'|'model'|'summary'|'table'|'other';

/** One result of a step, over the cells that reached the report (facts.cpp). */
interface Result {
  step: string;
  result: string;
  kind: Kind;
  cells: number;
  axes: string[];
  sweeps: string[];
  simulated: boolean;
  points?: Extent;
  regions?: Extent;
  parameters: {name: string, length_power: number, coefficient: boolean}[];
  maps: CellMap[];
  table?: TableSummary;
}
type Tabled = Result&{table: TableSummary};

/** table_summary.cpp */
interface TableSummary {
  keys: string[];
  columns: string[];
  rows: Row[];
  rows_in_first: number;
  repeats: Extent;
  partial: boolean;
  first_only: boolean;
  /** Of each column: whether it holds only 0 and 1, and whether it holds a negative number. */
  binary: boolean[];
  signed: boolean[];
  gaps: boolean;  // some repeats have a value where others have none
  chart?: {title: string, xLabel: string, yLabel: string, along: string, logX: boolean, logY: boolean};
  surfaces?: Surface[];
}

/** `names` holds the sweeps and then the keys; the other lists follow the columns. */
interface Row {
  names: Key[];
  means: Maybe[];
  spreads: Maybe[];
  counts?: number[];  // of the repeats with a value, if some have none
  tests?: number;
  rejections?: number;
}

/** surface.cpp */
type SurfaceAxis = {
  start: number,
  width: number,
  blocks: number,
  pooled: number
};
type Surface = {
  x: SurfaceAxis,
  y: SurfaceAxis,
  values: Maybe[],
  sweeps: Key[]
};

/** map_set.cpp. `scale` is in sheet units to the `unit` of length. */
interface Sheet {
  width: number;
  height: number;
  scale: number;
  unit: string;
  system: string;
  geographic: boolean;
  paths: string[];
  lines?: boolean;
  regions?: number;
  names?: string[];
}

type Pixels = {
  columns: number,
  rows: number,
  values: Maybe[]
};
type Dots = {
  total: number,
  simulated: boolean,
  xy: number[],
  mark?: {name: string, labels: string[], codes: number[]}
};

interface CellMap {
  sheet: number;
  cell: number;
  at: string[];  // on each axis
  shading?: 'count'|'value';
  values?: Maybe[];  // of each region; or else an image
  image?: Pixels;
  points?: Dots;
}

type Child = Node|string|null|false|undefined;
type Datum = {
  x: Key|null,
  y: Maybe,
  low: Maybe,
  high: Maybe,
  line: string,
  outside?: boolean
};
type Look = {
  xLabel: string,
  yLabel: string,
  logX?: boolean,
  logY?: boolean,
  envelope?: boolean,
  solid?: boolean
};

/** Vega checks its own specifications. */
type Specification = Record<string, any>;
interface View {
  runAsync(): Promise<View>;
  toSVG(): Promise<string>;
  signal(name: string, value: unknown): View;
  tooltip(show: (handler: unknown, event: unknown, item: unknown, text?: string) => void): View;
}

/** page.cmake puts these before the scripts. */
declare const vegaModules: Record<string, (exports: object, module: object, require: (name: string) => any) => void>;
