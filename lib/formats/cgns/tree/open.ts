/** Opens either container as one tree of nodes, with each link replaced by what it points to. */

import { LIMITS } from "../../../io/limits.ts";
import { readBytes, type Source } from "../../../io/source.ts";
import { quoted, withThousands } from "../../../io/wording.ts";
import { type StoredNode, TreeNode } from "./node.ts";
import { isAdf, SIGNATURE_BYTES } from "./signature.ts";

/** Links may repeat each stored node this many times, beyond the first `FREE_NODES`. */
const MOST_COPIES = 16, FREE_NODES = 100_000;

interface Opened {
  readonly source: Source;
  readonly root: StoredNode;
}

/** `onBrokenLink` hears of each link that leads nowhere, which is then left out. */
export async function openTree(
  source: Source,
  onBrokenLink: (link: TreeNode, reason: string) => void,
): Promise<TreeNode> {
  const builder = new TreeBuilder(onBrokenLink);
  const file = await builder.open(source);
  const root = new TreeNode("", file.root, source.name);
  await builder.addChildren(root, file, 0);
  return root;
}

async function openContainer(source: Source): Promise<StoredNode> {
  return isAdf(await readBytes(source, 0, SIGNATURE_BYTES))
    ? (await import("./adf.ts")).adfTree(source)
    : (await import("./hdf5.ts")).hdf5Tree(source);
}

function countNodes({ children }: StoredNode): number {
  return children.reduce((total, child) => total + countNodes(child), 1);
}

class TreeBuilder {
  readonly #files = new Map<string, Opened>();
  readonly #byName = new Map<StoredNode, Map<string, StoredNode>>();
  #nodesLeft = FREE_NODES;
  #bytesLeft: number = LIMITS.smallFileBytes;

  constructor(private readonly onBrokenLink: (link: TreeNode, reason: string) => void) {}

  async open(source: Source): Promise<Opened> {
    const key = source.identity ?? source.name;
    let file = this.#files.get(key);
    if (!file) {
      this.#files.set(key, file = { source, root: await openContainer(source) });
      this.#nodesLeft += MOST_COPIES * countNodes(file.root);
      this.#bytesLeft += LIMITS.expansion * source.size;
    }
    return file;
  }

  async addChildren(parent: TreeNode, file: Opened, depth: number): Promise<void> {
    if (depth > LIMITS.nesting) {
      throw parent.error(`links lead in a circle, or more than ${LIMITS.nesting} nodes deep`);
    }
    const children: TreeNode[] = [];
    for (const child of parent.stored.children) {
      const found = !child.target
        ? { node: child, file }
        : await this.#follow(child, file, { hops: 0 });
      if (typeof found === "string") {
        this.onBrokenLink(new TreeNode(child.name, child, file.source.name, parent), found);
        continue;
      }
      const node = new TreeNode(child.name, found.node, found.file.source.name, parent);
      this.#count(node);
      children.push(node);
      if (found.node.children.length > 0) await this.addChildren(node, found.file, depth + 1);
    }
    parent.children = children.slice();
  }

  #count(node: TreeNode): void {
    if (--this.#nodesLeft < 0) {
      throw node.error(`links repeat the nodes more than ${MOST_COPIES} times, which is the limit`);
    }
    if ((this.#bytesLeft -= node.count * (node.stored.array?.type.bytes ?? 0)) < 0) {
      const limit = withThousands(LIMITS.expansion);
      throw node.error(`the arrays are over ${limit} times the file's size, which is the limit`);
    }
  }

  /** The node that a link stands for, or else why there is none. A path may pass other links. */
  async #follow(
    node: StoredNode,
    file: Opened,
    trail: { hops: number },
  ): Promise<{ node: StoredNode; file: Opened } | string> {
    if (!node.target) return { node, file };
    if (++trail.hops > LIMITS.nesting) return "it leads in a circle";
    const { file: name, path } = node.target;
    if (name) {
      // A path is often that of the machine which wrote the file.
      const source = await file.source.sibling(name) ??
        await file.source.sibling(name.replace(/.*[\\/]/s, ""));
      if (!source || source.isFolder) return `the file ${quoted(name)} is not there`;
      file = await this.open(source);
    }
    let found: { node: StoredNode; file: Opened } | string = { node: file.root, file };
    for (const step of path.split("/").filter(Boolean)) {
      const child = this.#child(found.node, step);
      if (!child) return `${found.file.source.name} has no node ${quoted(path, 200)}`;
      found = await this.#follow(child, found.file, trail);
      if (typeof found === "string") break;
    }
    return found;
  }

  #child(parent: StoredNode, name: string): StoredNode | undefined {
    const children = this.#byName.get(parent) ??
      new Map(parent.children.map((child) => [child.name, child]));
    this.#byName.set(parent, children);
    return children.get(name);
  }
}
