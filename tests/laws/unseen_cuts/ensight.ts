import type { Unseen } from "../cuts.ts";

/** None: the files that we write count their items or end with a comment. */
export const UNSEEN: Record<string, Unseen> = {};
