/** What a part, an instance or the model itself lists, still by the deck's own ids and names. */

import type { CoordinateSystem } from "../../../codec/kit/coordinate_systems.ts";
import { GLOBAL_SYSTEM } from "../../../codec/kit/coordinate_systems.ts";
import type { NodeCollector } from "../../../codec/kit/nodes.ts";
import type { Affine } from "../../../mesh/geometry/affine.ts";
import { IdCollector } from "../../../mesh/ids.ts";
import type { Range } from "../../../mesh/model.ts";
import { IntList } from "../../../mesh/util/int_list.ts";
import type { ElementType } from "../elements.ts";
import type { Keyword } from "./keywords.ts";

/** With more changes of type than this, elements join the earlier ones of theirs. */
const MOST_RUNS = 256;

/** Elements of one type, which become a block. */
export class ElementRun {
  count = 0;
  readonly ids: IdCollector = new IdCollector(0);
  /** Node ids, in our order. */
  readonly nodes: IntList = new IntList();
  /** Each `*ELEMENT`, with the position of its first element in the run. */
  readonly sections: { readonly keyword: Keyword; readonly start: number }[] = [];

  /** `base` is taken from each id, so that those which go on from the last run take no memory. */
  constructor(readonly type: ElementType, readonly base: number) {}
}

/** The entries of a set, or those of a surface that have one label. */
export class Listing {
  readonly ids: IntList = new IntList(4);
  /** The first id, the last and the step of each line under `GENERATE`. */
  readonly ranges: number[] = [];
  /** Of sets, or of the form `instance.id`. */
  readonly names: Set<string> = new Set();
}

export interface SetStatement {
  readonly keyword: Keyword;
  readonly on: "node" | "cell";
  readonly name: string;
  /** For a set named on `*NODE` or `*ELEMENT`: positions among the nodes, or in a run. */
  readonly defined?: Range & { readonly run?: ElementRun };
  readonly listing?: Listing;
}

export interface SurfaceStatement {
  readonly keyword: Keyword;
  readonly name: string;
  readonly byLabel: ReadonlyMap<string, Listing>;
}

export class Definition {
  nodes: NodeCollector | undefined;
  nodeCount = 0;
  readonly runs: ElementRun[] = [];
  /** The ids of the elements that were passed over, which sets may still list. */
  readonly shapeless: IntList = new IntList(4);
  readonly sets: SetStatement[] = [];
  readonly surfaces: SurfaceStatement[] = [];
  /** In which the next nodes are given. */
  system: CoordinateSystem = GLOBAL_SYSTEM;

  constructor(readonly name: string, readonly keyword?: Keyword) {}

  get hasMesh(): boolean {
    return this.nodeCount > 0 || this.runs.length > 0;
  }

  runOf(type: ElementType): ElementRun {
    const { runs } = this;
    const isAlike = (run: ElementRun): boolean =>
      run.type.code === type.code && run.type.type === type.type;
    const last = runs.at(-1);
    const found = runs.length >= MOST_RUNS ? runs.findLast(isAlike) : last;
    if (found && isAlike(found)) return found;
    runs.push(new ElementRun(type, last ? last.base + last.count : 0));
    return runs[runs.length - 1];
  }
}

export interface Instance {
  readonly part?: Definition;
  /** What stands between `*INSTANCE` and its end. It has the instance's name. */
  readonly own: Definition;
  readonly placement?: Affine;
}
