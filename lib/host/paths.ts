/** The one import of a path library, which stands in for `@std/path`. */

export { basename, dirname, isAbsolute, join } from "node:path";
