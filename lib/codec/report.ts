/** The losses and notes of one run. */

import type { LazyLoss, LossCode, Reporter } from "../ops/core/reporter.ts";

/** One kind of loss, or one note. */
export interface Finding {
  readonly code: string;
  readonly count: number;
  readonly message: string;
}

/** A loss is as grave as the first of these that its code starts with. */
const GRAVITY = [
  "precision.collapsed",
  "cells.",
  "nodes.",
  "fields.",
  "times.",
  "groups.",
  "links.",
  "precision.",
  "ids.",
  "extras.",
];

interface Tally {
  readonly code: LossCode;
  readonly describe: (total: number, names: string[]) => string;
  readonly counts: Map<string, LazyLoss>;
}

/**
 * Collects what operations tell. Lazy losses appear as values are loaded, so read it after writing.
 *
 * @example
 * ```ts
 * import { Report } from "../../mod.ts";
 *
 * const report = new Report();
 * report.lose("fields.dropped", 1, 'the field "p" was left out');
 * report.losses[0].code; // "fields.dropped"
 * ```
 */
export class Report implements Reporter {
  readonly #losses = new Map<string, Finding>();
  readonly #notes = new Map<string, Finding>();
  readonly #tallies: Tally[] = [];

  lose(code: LossCode, count: number, message: string): void {
    this.#losses.set(`${code} ${message}`, { code, count, message });
  }

  note(code: string, count: number, message: string): void {
    this.#notes.set(`${code} ${message}`, { code, count, message });
  }

  loseLazily(code: LossCode, found: LazyLoss, describe: Tally["describe"]): void {
    let tally = this.#tallies.find((one) => one.code === code && one.describe === describe);
    if (!tally) {
      tally = { code, describe, counts: new Map() };
      this.#tallies.push(tally);
    }
    tally.counts.set(`${found.step} ${found.name}`, found);
  }

  /** The gravest first. */
  get losses(): Finding[] {
    const lazy = this.#tallies.map(({ code, describe, counts }) => {
      const found = [...counts.values()];
      const count = found.reduce((total, one) => total + one.count, 0);
      return { code, count, message: describe(count, [...new Set(found.map(({ name }) => name))]) };
    });
    return byGravity([...this.#losses.values(), ...lazy]);
  }

  get notes(): Finding[] {
    return [...this.#notes.values()];
  }

  /** A reporter that adds only the codes not yet told, for the later frames of a series. */
  onlyNewCodes(): Reporter {
    const isNew = (told: Map<string, Finding>, code: string) =>
      ![...told.values()].some((one) => one.code === code);
    return {
      lose: (code, count, message) => {
        if (isNew(this.#losses, code)) this.lose(code, count, message);
      },
      note: (code, count, message) => {
        if (isNew(this.#notes, code)) this.note(code, count, message);
      },
      loseLazily: (code, found, describe) => this.loseLazily(code, found, describe),
    };
  }
}

export function byGravity<T extends Finding>(losses: readonly T[]): T[] {
  const rank = ({ code }: Finding) => GRAVITY.findIndex((prefix) => code.startsWith(prefix));
  return [...losses].sort((a, b) => rank(a) - rank(b));
}
