import type { Unseen } from "../cuts.ts";

export const UNSEEN: Record<string, Unseen> = {};
