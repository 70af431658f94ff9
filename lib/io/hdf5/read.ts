/** Reads HDF5 as a tree of groups and datasets, each when it is asked for. */

import type { StoredArray } from "../binary/stored_numbers.ts";
import type { InputError } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import type { Source } from "../source.ts";
import { quoted } from "../wording.ts";
import { openDataset } from "./dataset.ts";
import { type Hdf5File, readSuperblock } from "./file.ts";
import { findMessage, MESSAGE, type Message, parseDataspace, readMessages } from "./header.ts";
import { type AttributeValue, type Link, readAttributes, readLinks } from "./members.ts";

export { hasHdf5Signature } from "./file.ts";
export type { AttributeValue };

/** The root group. With `attributes`, a large tree is spared decoding those of other names. */
export async function openHdf5(
  source: Source,
  attributes?: readonly string[],
): Promise<Hdf5Object> {
  const [file, address] = await readSuperblock(source);
  const header = { address, messages: await readMessages(file, address) };
  return new Hdf5Object(file, header, { headers: new Map(), paths: 0, attributes });
}

/** What is kept of an object, however many links lead to it. */
interface Header {
  readonly address: number;
  readonly messages: readonly Message[];
  readonly isReopened?: boolean;
  links?: Map<string, Link>;
  attributes?: Map<string, AttributeValue>;
}

interface Opened {
  /** A released one stays as undefined: a map that often deletes keeps its garbage alive long. */
  readonly headers: Map<number, Header | undefined>;
  paths: number;
  readonly attributes?: readonly string[];
}

/** No link takes fewer bytes, so only links to shared groups can make more paths. */
const LEAST_LINK_BYTES = 8;
const MOST_SOFT_LINKS = 16;

/** A group or a dataset. A walk through `names` and `child` always ends. */
export class Hdf5Object {
  readonly #file: Hdf5File;
  readonly #header: Header;
  readonly #opened: Opened;
  readonly #parent: Hdf5Object | undefined;
  readonly #depth: number;
  #children?: Map<string, Hdf5Object>;
  #dataset?: StoredArray;

  constructor(file: Hdf5File, header: Header, opened: Opened, parent?: Hdf5Object) {
    this.#file = file;
    this.#header = header;
    this.#opened = opened;
    this.#parent = parent;
    this.#depth = parent ? parent.#depth + 1 : 0;
  }

  /** As in `/Base/Zone`, and safe to print. */
  get path(): string {
    return this.#file.path;
  }

  /** An error with the file, the byte and the path of this object. */
  error(reason: string): InputError {
    return this.#file.error(reason, this.#header.address);
  }

  /** A group's members, in the order of their creation if the file has it, or else by name. */
  async names(): Promise<string[]> {
    return [...(this.#header.links ?? await this.#links()).keys()];
  }

  /** A member, through a soft link if need be, or undefined if there is none of that name. */
  child(name: string): Promise<Hdf5Object | undefined> {
    return this.#child(name, { left: MOST_SOFT_LINKS });
  }

  async attributes(): Promise<ReadonlyMap<string, AttributeValue>> {
    return this.#header.attributes ??= await readAttributes(
      this.#file,
      this.#header.messages,
      this.#opened.attributes,
    );
  }

  /** A dataset's sizes, slowest first, even if its values cannot be read. A group has none. */
  shape(): readonly number[] | undefined {
    const body = findMessage(this.#file, this.#header.messages, MESSAGE.dataspace);
    return body && parseDataspace(body).shape;
  }

  /** A dataset's values. A group has none. */
  dataset(): StoredArray | undefined {
    return this.#dataset ??= openDataset(this.#file, this.#header.messages);
  }

  /**
   * Frees what was read of its members, for a walk that does not come back. One that is opened
   * again stays, so that no header is parsed more than twice.
   */
  release(): void {
    if (!this.#children) return;
    for (const child of this.#children.values()) {
      const { address, isReopened } = child.#header;
      if (!isReopened) this.#opened.headers.set(address, undefined);
    }
    this.#children = undefined;
  }

  async #links(): Promise<Map<string, Link>> {
    const links = new Map<string, Link>();
    for (const link of await readLinks(this.#file, this.#header.messages)) {
      if (links.has(link.name)) throw this.error(`two members are named ${quoted(link.name)}`);
      links.set(link.name, link);
    }
    return this.#header.links = links;
  }

  async #child(name: string, hops: { left: number }): Promise<Hdf5Object | undefined> {
    const known = this.#children?.get(name);
    const link = (this.#header.links ?? await this.#links()).get(name);
    if (known || !link) return known;
    const file = this.#file.member(name);
    const fail = (reason: string): InputError => file.error(reason, this.#header.address);
    const address = link.address ?? await this.#follow(link, hops, fail);
    if (this.#isWithin(address)) {
      throw fail("the link leads back to a group that holds it");
    }
    if (this.#depth >= LIMITS.nesting) throw fail(`groups nest over ${LIMITS.nesting} deep`);
    const opened = this.#opened;
    if (++opened.paths > file.size / LEAST_LINK_BYTES) {
      throw fail("links to shared groups make more objects than the file can hold");
    }
    const header = opened.headers.get(address) ??
      {
        address,
        isReopened: opened.headers.has(address),
        messages: await readMessages(file, address),
      };
    opened.headers.set(address, header);
    const child = new Hdf5Object(file, header, opened, this);
    (this.#children ??= new Map()).set(name, child);
    return child;
  }

  #root(): Hdf5Object {
    return this.#parent ? this.#parent.#root() : this;
  }

  /** Whether the object at that address is this one or a group above it. */
  #isWithin(address: number): boolean {
    return this.#header.address === address || !!this.#parent && this.#parent.#isWithin(address);
  }

  /** The address that a soft link leads to. */
  async #follow(
    { path }: Link,
    hops: { left: number },
    fail: (reason: string) => InputError,
  ): Promise<number> {
    if (path === undefined) {
      throw fail(
        "HDF5's links to other files cannot be read; convert it with: h5repack --merge in out",
      );
    }
    if (hops.left-- === 0) throw fail("soft links lead round in a loop");
    let object: Hdf5Object | undefined = path.startsWith("/") ? this.#root() : this;
    for (const name of path.split("/").filter((name) => name !== "" && name !== ".")) {
      object = await object.#child(name, hops);
      if (!object) throw fail(`it links to ${quoted(path)}, which is not in the file`);
    }
    return object.#header.address;
  }
}
