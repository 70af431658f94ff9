/** What a format can store. Whatever it does not declare, `fit` removes and reports. */

import type {
  CellType,
  Dimension,
  Field,
  FieldKind,
  FieldPlace,
  Group,
  Members,
  Mesh,
} from "../mesh/model.ts";
import type { Reporter } from "../ops/core/reporter.ts";
import type { Vocabulary } from "./boundary_codes.ts";
import type { Rounding } from "./rounding.ts";
import type { Step } from "./fit/on_demand.ts";

export interface Holds {
  /** What to call the target in a message, where the format's title would mislead. */
  readonly title?: string;
  readonly cells: readonly CellType[];
  /** Only fields are written, into a folder whose mesh and all that belongs to it stay as they are. */
  readonly keepsMesh?: boolean;
  /** It can hold nodes alone. */
  readonly cellsOptional?: boolean;
  /**
   * Solvers or meshers read it. So collapsed, repeated and inverted cells are mended, after
   * `beforeCellTypes`, and each fault that is left at the end gets a warning.
   */
  readonly sound?: SoundRules;
  /** Its solver is one of finite volumes, for which `check` makes a fault of a turned face. */
  readonly finiteVolume?: FiniteVolumeRules;
  /** It records that the space has two dimensions. */
  readonly flat?: boolean;
  /** It stores pieces apart, those of any mesh or of some, so they need not be joined. */
  readonly pieces?: boolean | ((mesh: Mesh) => boolean);
  /** The rules for the parts of a dimension, or for one with extras, once cells are fitted. */
  readonly parts?: (
    dimension: Dimension,
    mesh: Mesh,
    part?: Pick<Group, "extras">,
  ) => PartRules | undefined;
  readonly nodeParts?: PartRules;
  readonly entities?: boolean;
  readonly marks?: (mark: Group) => boolean;
  readonly nodeIds?: IdRules;
  readonly cellIds?: IdRules;
  readonly fields?: FieldRules;
  /** Whether it holds a series, the time of a single step, or (when absent) neither. */
  readonly times?: "one" | "many";
  readonly motion?: boolean;
  readonly frames?: boolean;
  readonly particles?: boolean;
  readonly links?: boolean;
  /** How it rounds coordinates, if it does. */
  readonly rounding?: Rounding;
  /** Its own steps, run before cell types are fitted: to take a surface, say. */
  readonly beforeCellTypes?: readonly Step[];
  /** Its own steps, run on cells of types that it holds, before groups are fitted. */
  readonly beforeGroups?: readonly Step[];
  /** Its own steps, run last. */
  readonly last?: readonly FitStep[];
}

export interface SoundRules {
  /** Whether this mesh is left as it is, as structured blocks must be. */
  readonly exempts?: (mesh: Mesh) => boolean;
  /**
   * It has shells and beams, which may meet three on an edge and lie on no solid. The elements of a
   * structure stay on top of one another there, and its shells face as they do.
   */
  readonly structural?: boolean;
  /** Whether two faces on one side of a cell mean different things in this mesh. */
  readonly keepsRepeatedFaces?: (mesh: Mesh) => boolean;
  /** Its extras refer to nodes and never to cells, so mending cells leaves them good. */
  readonly extrasNameNodesOnly?: boolean;
}

export interface FiniteVolumeRules {
  /** The angle in degrees past which the solver's own check warns. */
  readonly nonOrthogonality?: number;
  /** Past this, its check fails. */
  readonly skewness?: number;
}

/** What a solver would refuse or warn of in the mesh as it was given. */
export interface SolverFinding {
  readonly code: string;
  readonly isFault: boolean;
  readonly message: string;
  /** The mesh as far as it has been fitted, and its cells that are concerned. There may be none. */
  readonly mesh: Mesh;
  readonly cells: Int32Array;
}

export interface PartRules {
  /** A cell may be in several parts. */
  readonly overlap?: boolean;
  /** Every cell must be in a part. */
  readonly cover?: boolean;
  /**
   * Where parts of faces need not be boundaries, `ungroupedInterior`: the faces between two cells
   * that it finds get a part of their own.
   */
  readonly interior?: (mesh: Mesh, context: FitContext) => Members;
  /** The file itself can have a part with no members. If not, the name table keeps it. */
  readonly empty?: boolean;
  /** The numbers that the file stores. Without this it stores none, and the name table does. */
  readonly tags?: TagRules;
  /** The names that the file stores. Without this it stores none, and the name table does. */
  readonly names?: NameRules;
  /** The boundary codes that the file stores. Without this the name table does. */
  readonly codes?: { readonly vocabulary: Vocabulary; readonly required?: boolean };
}

export interface TagRules {
  /** 1 unless given. 0 is no tag without `zero`. */
  readonly least?: number;
  /** A part that has the number 0 keeps it. */
  readonly zero?: boolean;
  readonly greatest?: number;
  /** One number serves all dimensions, so only groups of one name may share it. */
  readonly oneAcrossDimensions?: boolean;
  /** With `oneAcrossDimensions`: not even groups of one name may. */
  readonly neverShared?: boolean;
  /** A number that has to be made up is one that no other dimension has either. */
  readonly inventUnique?: boolean;
}

export interface NameRules {
  /** The nearest name that the format allows. It must leave such a name as it is. */
  readonly clean: (name: string) => string;
  /** Every part needs one. */
  readonly required?: boolean;
  /** Two may not have the same. */
  readonly unique?: boolean;
}

export interface IdRules {
  /** 1 unless given. */
  readonly least?: number;
  /** 2^31 - 1 unless given. */
  readonly greatest?: number;
}

export interface FieldRules {
  readonly on: readonly FieldPlace[];
  /** Other kinds are rewritten as these; `scalar` must be among them. */
  readonly kinds: readonly FieldKind[];
  readonly names?: NameRules;
  readonly rounding?: Rounding;
  /** Global fields are written as text with every digit, whatever the rounding. */
  readonly exactGlobals?: boolean;
  /** A further test, for a format with places for particular fields only. */
  readonly accepts?: (field: Field, mesh: Mesh) => boolean;
}

/** A boundary code that the user chose, for the parts that a name, pattern or number stands for. */
export interface ChosenCode {
  readonly groups: string;
  readonly code: string;
}

export interface FitContext {
  /** The format's name, which its extras carry. */
  readonly format: string;
  /** What to call the format in a message. */
  readonly title: string;
  readonly holds: Holds;
  readonly report: Reporter;
  /** For something doubtful that loses nothing, which the user should see even with `--quiet`. */
  readonly warn: (message: string) => void;
  /** Whether files can be written beside the output; not so on a stream. */
  readonly companions: boolean;
  readonly codes: readonly ChosenCode[];
  /** Only under `check`, which wants what the solver tests on loading. */
  readonly verdict?: (finding: SolverFinding) => void;
  /** Nothing else uses the mesh or will, so its cells and nodes may be overwritten. */
  readonly mayOverwrite?: boolean;
}

/** Changes the mesh toward what the format holds, and reports each change. */
export type FitStep = (mesh: Mesh, context: FitContext) => Mesh;
