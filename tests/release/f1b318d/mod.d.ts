// The types that mod.ts had in this release, as the compiler declared them. Never edit this file.
type LossTopic = "nodes" | "cells" | "groups" | "fields" | "times" | "ids" | "links" | "precision" | "extras";
type LossCode = `${LossTopic}.${string}`;
interface Reporter {
    lose(code: LossCode, count: number, message: string): void;
    note(code: string, count: number, message: string): void;
    loseLazily(code: LossCode, found: LazyLoss, describe: (total: number, names: string[]) => string): void;
}
interface LazyLoss {
    readonly name: string;
    readonly step: number;
    readonly count: number;
}

interface Finding {
    readonly code: string;
    readonly count: number;
    readonly message: string;
}
interface Tally {
    readonly code: LossCode;
    readonly describe: (total: number, names: string[]) => string;
    readonly counts: Map<string, LazyLoss>;
}
declare class Report implements Reporter {
    lose(code: LossCode, count: number, message: string): void;
    note(code: string, count: number, message: string): void;
    loseLazily(code: LossCode, found: LazyLoss, describe: Tally["describe"]): void;
    get losses(): Finding[];
    get notes(): Finding[];
    onlyNewCodes(): Reporter;
}

interface Source {
    readonly name: string;
    readonly fileName: string;
    readonly identity?: string;
    readonly size: number;
    readonly isFolder?: boolean;
    list?(): string[];
    read(buffer: Uint8Array, position: number): Promise<number>;
    sibling(name: string): Promise<Source | undefined>;
    fileOffset?(position: number): number;
}

type Input = string | URL | Blob | Uint8Array | ReadableStream<Uint8Array> | Source;
type Output = string | WritableStream<Uint8Array>;

type Dimension = 0 | 1 | 2 | 3;
type Shape = "point" | "line" | "triangle" | "quad" | "tetra" | "pyramid" | "wedge" | "hexa";
type FixedCellType = `${Shape}${number}` | `${Shape}${number}i`;
type CellType = FixedCellType | "polygon" | "polyhedron";
type Ids = Int32Array | Float64Array;
interface Range {
    readonly start: number;
    readonly end: number;
}
type Members = Range | Int32Array;
interface Grid {
    readonly size: readonly [number, number, number];
    readonly firstNode: number;
    readonly iblank?: Int32Array;
}
interface FixedBlock {
    readonly type: FixedCellType;
    readonly count: number;
    readonly nodes: Int32Array;
    readonly ids?: Ids;
    readonly grid?: Grid;
}
interface PolygonBlock {
    readonly type: "polygon";
    readonly count: number;
    readonly nodes: Int32Array;
    readonly offsets: Int32Array;
    readonly ids?: Ids;
}
interface PolyhedronBlock {
    readonly type: "polyhedron";
    readonly count: number;
    readonly nodes: Int32Array;
    readonly offsets: Int32Array;
    readonly cellFaces: Int32Array;
    readonly ids?: Ids;
}
type CellBlock = FixedBlock | PolygonBlock | PolyhedronBlock;
interface BoundaryCode {
    readonly vocabulary: string;
    readonly value: number | string;
}
interface Extra {
    readonly format?: string;
    readonly name: string;
    readonly value?: unknown;
    readonly indexed?: boolean;
    readonly stale?: boolean;
    readonly incidental?: boolean;
    readonly derived?: boolean;
}
interface Group {
    readonly name?: string;
    readonly tag?: number;
    readonly role: "part" | "entity" | "mark";
    readonly on: "cell" | "node";
    readonly dimension: Dimension;
    readonly members: Members;
    readonly code?: BoundaryCode;
    readonly extras?: readonly Extra[];
}
type FieldKind = "scalar" | "vector" | "symmetric" | "tensor" | "complex" | "plain";
type FieldPlace = "node" | "cell" | "cell-node" | "group" | "particle" | "global";
interface Values {
    readonly data: Float64Array;
    readonly at?: Members;
}
interface Spare {
    array?: Float64Array;
    source?: Spare;
}
interface Series<T> {
    readonly times: readonly number[];
    load(step: number, spare?: Spare): Promise<T>;
}
interface Field extends Series<Values> {
    readonly name: string;
    readonly kind: FieldKind;
    readonly components: number;
    readonly on: FieldPlace;
    readonly integer?: boolean;
    readonly frequency?: number;
}
interface Link {
    readonly nodes: Int32Array;
    readonly masters: Int32Array;
    readonly transform?: readonly number[];
    readonly entities?: {
        readonly dimension: Dimension;
        readonly tag: number;
        readonly master: number;
    };
}
interface Piece extends Range {
    readonly separate?: boolean;
}
interface Points {
    readonly xyz: Float64Array;
    readonly ids?: Ids;
}
interface Mesh {
    readonly dimension: 2 | 3;
    readonly nodes: Points;
    readonly blocks: readonly CellBlock[];
    readonly groups: readonly Group[];
    readonly fields: readonly Field[];
    readonly links: readonly Link[];
    readonly extras: readonly Extra[];
    readonly pieces?: readonly Piece[];
    readonly motion?: Series<Float64Array>;
    readonly frames?: Series<Mesh>;
    readonly particles?: Series<Points>;
    readonly precision?: number;
}
declare function createMesh(parts: Partial<Mesh> & Pick<Mesh, "nodes">): Mesh;

type GroupChoice = string | number;

interface FilterOptions {
    readonly keep?: GroupChoice | readonly GroupChoice[];
    readonly drop?: GroupChoice | readonly GroupChoice[];
    readonly dimension?: Dimension | readonly Dimension[];
    readonly fields?: string | readonly string[];
    readonly exposed?: string | false;
}

interface RenumberOptions {
    readonly order?: "compact" | "rcm" | "hilbert";
}

type Vector = readonly number[];
type SpaceAxis = "x" | "y" | "z";
type Direction = SpaceAxis | `+${SpaceAxis}` | `-${SpaceAxis}` | Vector;
interface PlaneOptions {
    readonly x?: number;
    readonly y?: number;
    readonly z?: number;
    readonly normal?: Direction;
    readonly origin?: Vector;
}
type Plane = Direction | PlaneOptions;

type Unit = "km" | "m" | "cm" | "mm" | "um" | "nm" | "ft" | "in";
interface Rotation {
    readonly axis?: Direction;
    readonly angle: number;
    readonly origin?: Vector;
}
interface TransformOptions {
    readonly units?: Unit | {
        readonly from: Unit;
        readonly to?: Unit;
    };
    readonly scale?: number | Vector;
    readonly mirror?: Plane;
    readonly rotate?: Rotation;
    readonly translate?: Vector;
}
type GivenSettings = Readonly<Record<string, string | number | boolean>>;

type Place = {
    readonly line: number;
} | {
    readonly byte: number;
};
declare class MeshpipeError extends Error {
    name: string;
}
declare class InputError extends MeshpipeError {
    readonly file: string;
    readonly place: Place | undefined;
    readonly reason: string;
    name: string;
    constructor(file: string, place: Place | undefined, reason: string);
}
declare class UsageError extends MeshpipeError {
    name: string;
}

interface ReadOptions {
    readonly from?: string;
    readonly with?: readonly Input[];
    readonly set?: GivenSettings;
    readonly fields?: readonly string[];
    readonly step?: number | "last";
    readonly forChecking?: boolean;
}

interface WriteOptions {
    readonly to?: string;
    readonly set?: GivenSettings;
    readonly bc?: Readonly<Record<string, number | string>> | ReadonlyMap<string, number | string>;
    readonly strict?: boolean;
    readonly allow?: readonly string[];
}

interface OutputFinding extends Finding {
    readonly output: string;
}
interface Findings {
    readonly losses: readonly OutputFinding[];
    readonly notes: readonly OutputFinding[];
}
declare class LossError extends MeshpipeError implements Findings {
    readonly losses: Findings["losses"];
    readonly notes: Findings["notes"];
    name: string;
    constructor(message: string, losses: Findings["losses"], notes: Findings["notes"]);
}

interface Edits extends Pick<FilterOptions, "keep" | "drop">, Pick<TransformOptions, "scale"> {
    readonly renumber?: RenumberOptions["order"];
}
interface ConvertOptions extends Omit<ReadOptions, "set">, Edits, WriteOptions {
    readonly readSet?: ReadOptions["set"];
}

interface WarningOptions {
    readonly onWarning?: (message: string) => void;
}
interface WriteResult extends Findings {
    readonly files: readonly string[];
}
declare function read(input: Input, options?: ReadOptions & WarningOptions): Promise<Mesh>;
declare function write(mesh: Mesh, output: Output, options?: WriteOptions & WarningOptions): Promise<WriteResult>;
declare function convert(input: Input, output: Output, options?: ConvertOptions & WarningOptions): Promise<WriteResult>;
declare function fit(mesh: Mesh, fileName: string, options?: Pick<WriteOptions, "to" | "set" | "bc">): {
    mesh: Mesh;
    report: Report;
};

interface FlattenOptions {
    readonly axis?: SpaceAxis;
}

interface OrientOptions {
    readonly faces?: "outward" | "inward" | "keep";
}

interface GroupChange {
    readonly name?: string;
    readonly number?: number;
    readonly code?: BoundaryCode;
}
interface RenameOptions {
    readonly groups?: Readonly<Record<string, string | GroupChange>>;
    readonly fields?: Readonly<Record<string, string>>;
}

interface Face {
    readonly centre: [x: number, y: number, z: number];
    readonly normal: [x: number, y: number, z: number];
    readonly corners: Int32Array;
    readonly cell: number;
}
interface FaceConditions {
    readonly box?: readonly Vector[];
    readonly plane?: Plane;
    readonly normal?: Direction;
    readonly angle?: number;
    readonly side?: "imin" | "imax" | "jmin" | "jmax" | "kmin" | "kmax";
    readonly block?: number;
    readonly tolerance?: number;
    readonly where?: (face: Face) => boolean;
}

interface TagOptions extends FaceConditions {
    readonly name: string;
    readonly number?: number;
    readonly untagged?: boolean;
    readonly overlap?: boolean;
}

interface WeldOptions {
    readonly tolerance?: number;
    readonly seam?: "drop" | "keep";
}

interface Spot {
    readonly what: CellType | "node";
    readonly id: number;
    readonly at: readonly number[];
    readonly detail?: string;
}
interface SpottedFinding extends Finding {
    readonly examples: readonly Spot[];
}

interface Histogram {
    readonly min: number;
    readonly max: number;
    readonly limits: readonly number[];
    readonly counts: readonly number[];
}

interface Quality {
    readonly scaledJacobian: Histogram | null;
    readonly aspectRatio: Histogram | null;
}

interface Checked {
    readonly ok: boolean;
    readonly faults: readonly SpottedFinding[];
    readonly warnings: readonly SpottedFinding[];
    readonly notes: readonly Finding[];
    readonly quality: Quality;
    readonly marked: Mesh;
}

interface CheckOptions {
    readonly for?: string;
    readonly set?: GivenSettings;
}
interface Forecast {
    readonly format: string;
    readonly losses: readonly Finding[];
    readonly notes: readonly Finding[];
}
interface CheckResult extends Checked {
    readonly for?: Forecast;
}
declare function check(mesh: Mesh, options?: CheckOptions): Promise<CheckResult>;

interface StepContext {
    readonly mesh: Mesh;
    readonly report: Report;
    readonly vars: Readonly<Record<string, unknown>>;
    named(name: string): Mesh;
    read(path: string, options?: ReadOptions): Promise<Mesh>;
    write(mesh: Mesh, path: string, options?: WriteOptions): Promise<void>;
    say(line: string): void;
}

interface CheckStepOptions extends CheckOptions {
    readonly fail?: boolean;
    readonly mark?: boolean;
    readonly report?: string;
}

interface ToleranceOptions {
    readonly tolerance?: number;
    readonly fieldTolerance?: number;
}
interface Margin {
    readonly absolute: number;
    readonly relative: number;
}

interface DiffOptions extends ToleranceOptions {
    readonly ignore?: string | readonly string[];
    readonly labels?: readonly [string, string];
}
interface DiffResult {
    readonly equal: boolean;
    readonly differences: readonly SpottedFinding[];
    readonly notes: readonly Finding[];
    readonly tolerance: Margin;
}
declare function diff(a: Mesh, b: Mesh, options?: DiffOptions): Promise<DiffResult>;

interface DiffStepOptions extends Omit<DiffOptions, "ignore" | "labels"> {
    readonly path?: string;
    readonly mesh?: string;
    readonly ignore?: string | readonly string[];
    readonly fail?: boolean;
    readonly report?: string;
}

type TimeStep = number | "last";
declare function chooseSteps(mesh: Mesh, steps: TimeStep | readonly TimeStep[]): Promise<Mesh>;

interface FilterStepOptions extends FilterOptions {
    readonly step?: TimeStep;
    readonly steps?: TimeStep | readonly TimeStep[];
}

interface MergeOptions extends WeldOptions {
    readonly weld?: boolean | WeldOptions;
}

interface MergeStepOptions extends MergeOptions {
    readonly inputs: readonly string[];
}

interface ReadStepOptions {
    readonly path: string;
    readonly from?: string;
    readonly with?: string | readonly string[];
    readonly set?: GivenSettings;
    readonly fields?: string | readonly string[];
    readonly step?: number | "last";
}

interface RenumberStepOptions extends RenumberOptions {
    readonly map?: string;
}

interface ViewOptions {
    readonly to?: "html" | "png";
    readonly title?: string;
    readonly field?: string;
    readonly range?: readonly number[];
    readonly hide?: GroupChoice | readonly GroupChoice[];
    readonly only?: GroupChoice | readonly GroupChoice[];
    readonly clip?: string;
    readonly camera?: string;
    readonly zoom?: number;
    readonly edges?: boolean;
    readonly theme?: "light" | "dark";
    readonly size?: readonly number[];
}

type Choices = string | number | readonly (string | number)[];
interface ViewStepOptions extends Omit<ViewOptions, "hide" | "only"> {
    readonly path: string;
    readonly hide?: Choices;
    readonly only?: Choices;
}

interface WriteStepOptions extends Omit<WriteOptions, "bc" | "allow"> {
    readonly path: string;
    readonly bc?: Readonly<Record<string, number | string>>;
    readonly allow?: string | readonly string[];
}

declare function nodeCount(mesh: Mesh): number;
declare function cellCount(mesh: Mesh): number;

declare function centroids(mesh: Mesh): Float64Array;

declare function sizeOf(members: Members): number;
declare function listMembers(members: Members): Int32Array;

type ValueAt = (point: [x: number, y: number, z: number], index: number) => number | ArrayLike<number>;
interface AddFieldOptions {
    readonly name: string;
    readonly on?: "node" | "cell";
    readonly values: ArrayLike<number> | ValueAt;
    readonly kind?: FieldKind;
}
declare function addField(mesh: Mesh, options: AddFieldOptions): Mesh;

interface AddGroupOptions {
    readonly name: string;
    readonly members: Iterable<number> | ((index: number) => boolean);
    readonly on?: "cell" | "node";
    readonly dimension?: Dimension;
    readonly number?: number;
}
declare function addGroup(mesh: Mesh, options: AddGroupOptions): Mesh;

interface Tools extends Pick<StepContext, "vars" | "named" | "read" | "write" | "say"> {
    filter(mesh: Mesh, options: FilterOptions): Mesh;
    merge(meshes: readonly Mesh[], options?: MergeOptions): Mesh;
    weld(mesh: Mesh, options?: WeldOptions): Mesh;
    renumber(mesh: Mesh, options?: RenumberOptions): Mesh;
    transform(mesh: Mesh, options: TransformOptions): Mesh;
    rename(mesh: Mesh, options: RenameOptions): Mesh;
    tag(mesh: Mesh, options: TagOptions): Mesh;
    orient(mesh: Mesh, options?: OrientOptions): Mesh;
    flatten(mesh: Mesh, options?: FlattenOptions): Mesh;
    linearize(mesh: Mesh): Mesh;
    connect(mesh: Mesh): Mesh;
    chooseSteps: typeof chooseSteps;
    addField: typeof addField;
    addGroup: typeof addGroup;
    centroids: typeof centroids;
    createMesh: typeof createMesh;
    nodeCount: typeof nodeCount;
    cellCount: typeof cellCount;
    listMembers: typeof listMembers;
    lose: Reporter["lose"];
    note: Reporter["note"];
}

type StepFunction = (mesh: Mesh, tools: Tools) => Mesh | Promise<Mesh>;
type OrVariable<T> = `\${${string}}` | (T extends (...args: never[]) => unknown ? T : T extends object ? {
    readonly [K in keyof T]: OrVariable<T[K]>;
} : T);
interface Verbs {
    read: ReadStepOptions | string;
    write: WriteStepOptions | string;
    filter: FilterStepOptions | NonNullable<FilterStepOptions["keep"]> | true;
    merge: MergeStepOptions | readonly string[];
    weld: WeldOptions | number | true;
    renumber: RenumberStepOptions | NonNullable<RenumberStepOptions["order"]> | true;
    transform: TransformOptions;
    rename: RenameOptions | NonNullable<RenameOptions["groups"]>;
    tag: TagOptions;
    orient: OrientOptions | NonNullable<OrientOptions["faces"]> | true;
    linearize: true;
    flatten: FlattenOptions | NonNullable<FlattenOptions["axis"]> | true;
    check: CheckStepOptions | true;
    diff: DiffStepOptions | string;
    view: ViewStepOptions | string;
}
type PipelineStep = StepFunction | ({
    readonly from?: string;
    readonly as?: string;
} & ({
    readonly apply: StepFunction;
} | {
    [V in keyof Verbs]: {
        readonly [K in V]: OrVariable<Verbs[V]> | false;
    };
}[keyof Verbs]));
interface Pipeline {
    readonly version?: 1;
    readonly description?: string;
    readonly vars?: Readonly<Record<string, unknown>>;
    readonly steps: readonly PipelineStep[];
}

type Strictness = Pick<WriteOptions, "strict" | "allow">;
interface StepResult {
    readonly step: number;
    readonly verb: string;
    readonly summary: string;
    readonly nodes?: number;
    readonly cells?: number;
    readonly seconds: number;
    readonly losses: readonly Finding[];
    readonly notes: readonly Finding[];
    readonly lines: readonly string[];
}
interface RunResult extends Findings {
    readonly steps: readonly StepResult[];
    readonly files: readonly string[];
}

interface RunOptions extends Strictness, WarningOptions {
    readonly vars?: Readonly<Record<string, unknown>>;
}
declare function run(pipeline: Pipeline | string | URL, options?: RunOptions): Promise<RunResult>;

declare const SOLUTION_KINDS: readonly ["scalar", "vector", "symmetric", "tensor"];
interface SolutionHeader {
    readonly kinds: readonly (typeof SOLUTION_KINDS)[number][];
    readonly highOrder?: {
        readonly degree: number;
        readonly nodes: number;
    };
}

interface GmfKeywordInfo {
    readonly name: string;
    readonly count: number;
    readonly layout: string;
    readonly solution?: SolutionHeader;
}
interface GmfKeyword extends GmfKeywordInfo {
    readonly values: Float64Array;
    readonly strings?: readonly string[];
    readonly bytes?: Uint8Array;
}

declare function listGmfKeywords(input: Input): Promise<GmfKeywordInfo[]>;
declare function readGmfKeyword(input: Input, keyword: string | number): Promise<GmfKeyword | undefined>;

interface DataOf<Kind extends string, Content> {
    readonly kind: Kind;
    readonly content: Content;
}

interface BoundaryFile {
    readonly names: readonly string[];
    readonly sections: readonly BoundarySection[];
}
interface BoundarySection {
    readonly boundary: number;
    readonly block: number;
    readonly range: readonly number[];
    readonly repeat?: {
        readonly delta: readonly number[];
        readonly count?: number;
    };
    readonly line?: number;
}

type Axis = 0 | 1 | 2;
type Periodicity = {
    readonly translation: readonly number[];
} | {
    readonly axis: Axis;
    readonly degrees: number;
};
interface Matchfile {
    readonly periodicity: Periodicity;
    readonly pairs: Float64Array;
    readonly blocks: readonly BlockMatch[];
}
interface BlockMatch {
    readonly first: number;
    readonly last: number;
    readonly axis: Axis;
}

interface Steps {
    readonly count: number;
    readonly times?: readonly number[];
    readonly start: number;
    readonly skip: number;
}

declare const CHANGES: readonly ["nothing", "cells", "coordinates"];
interface ResultsFile {
    readonly changing: typeof CHANGES[number];
    readonly steps: Steps;
    readonly geometry?: string;
    readonly variables: readonly ResultVariable[];
}
interface ResultVariable {
    readonly name: string;
    readonly kind: "scalar" | "vector";
    readonly file: string;
    readonly location?: Location;
}
interface Location {
    readonly type: "S" | "F";
    readonly arrays: readonly number[];
}

type ResultsData = DataOf<"results", ResultsFile>;
type BoundaryData = DataOf<"boundaries", BoundaryFile>;
type MatchData = DataOf<"match", Matchfile>;

interface FluentIndex {
    readonly steps: Steps;
    readonly file: string;
}
type FluentData = DataOf<"fluent-index", FluentIndex>;

interface Curve {
    readonly name: string;
    readonly xAxis: string;
    readonly yAxis: string;
    readonly segments: readonly Float64Array[];
}
type XyData = DataOf<"xy", readonly Curve[]>;

type Data = XyData | FluentData | ResultsData | BoundaryData | MatchData;

declare function readData(input: Input, { from }?: {
    from?: string;
}): Promise<Data>;
declare function writeData(data: Data, output: Output, { to }?: {
    to?: string;
}): Promise<void>;

declare function bandwidth(mesh: Mesh): number;

declare function steadyField(about: Pick<Field, "name" | "on"> & Partial<Omit<Field, "load">>, values: Values): Field;

declare function connect(mesh: Mesh, reporter?: Reporter): Mesh;

declare function linearize(mesh: Mesh, reporter?: Reporter): Mesh;

declare function filter(mesh: Mesh, options: FilterOptions, reporter?: Reporter): Mesh;
declare function merge(meshes: readonly Mesh[], options?: MergeOptions, reporter?: Reporter): Mesh;
declare function weld(mesh: Mesh, options?: WeldOptions, reporter?: Reporter): Mesh;
declare function renumber(mesh: Mesh, options?: RenumberOptions, reporter?: Reporter): Mesh;
declare function transform(mesh: Mesh, options: TransformOptions): Mesh;
declare function rename(mesh: Mesh, options: RenameOptions, reporter?: Reporter): Mesh;
declare function tag(mesh: Mesh, options: TagOptions, reporter?: Reporter): Mesh;
declare function orient(mesh: Mesh, options?: OrientOptions, reporter?: Reporter): Mesh;
declare function flatten(mesh: Mesh, options?: FlattenOptions, reporter?: Reporter): Mesh;

type Box = [[number, number, number], [number, number, number]];

interface GroupDescription extends Pick<Group, "role" | "on" | "dimension"> {
    readonly name: string | null;
    readonly tag: number | null;
    readonly size: number;
    readonly code?: BoundaryCode;
}
interface FieldDescription extends Pick<Field, "name" | "on" | "kind" | "components"> {
    readonly min: number | null;
    readonly max: number | null;
}
interface Description {
    readonly dimension: 2 | 3;
    readonly nodes: number;
    readonly cells: Readonly<Record<string, number>>;
    readonly bbox: Box | null;
    readonly measure: Readonly<Record<string, number>>;
    readonly inverted: number;
    readonly groups: readonly GroupDescription[];
    readonly times: readonly number[];
    readonly fields: readonly FieldDescription[];
    readonly particles?: number;
    readonly links?: number;
    readonly extras?: readonly string[];
}
declare function describe(mesh: Mesh): Promise<Description>;

declare function view(mesh: Mesh, output: Output, options?: ViewOptions & WarningOptions): Promise<void>;

export { InputError, LossError, MeshpipeError, Report, UsageError, addField, addGroup, bandwidth, cellCount, centroids, check, chooseSteps, connect, convert, createMesh, describe, diff, filter, fit, flatten, linearize, listGmfKeywords, listMembers, merge, nodeCount, orient, read, readData, readGmfKeyword, rename, renumber, run, sizeOf, steadyField, tag, transform, view, weld, write, writeData };
export type { AddFieldOptions, AddGroupOptions, BoundaryCode, CellBlock, CellType, CheckOptions, CheckResult, ConvertOptions, Curve, Data, Description, DiffOptions, DiffResult, Dimension, Extra, Field, FieldKind, FieldPlace, FilterOptions, Finding, FixedBlock, FixedCellType, FlattenOptions, GmfKeyword, GmfKeywordInfo, Grid, Group, Ids, Input, Link, Members, MergeOptions, Mesh, OrientOptions, Output, Piece, Pipeline, PipelineStep, Points, PolygonBlock, PolyhedronBlock, Range, ReadOptions, RenameOptions, RenumberOptions, Reporter, RunOptions, RunResult, Series, Shape, Spare, Spot, SpottedFinding, StepFunction, StepResult, TagOptions, TimeStep, Tools, TransformOptions, Values, ViewOptions, WarningOptions, WeldOptions, WriteOptions, WriteResult };
