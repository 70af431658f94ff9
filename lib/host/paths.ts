/** The one import of a path library. */

export { basename, dirname, isAbsolute, join, resolve } from "node:path";
