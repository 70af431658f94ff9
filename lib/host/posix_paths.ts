/** Paths that are parted by slashes alone. Each function does what its namesake in Node does. */

export function isAbsolute(path: string): boolean {
  return path.startsWith("/");
}

export function basename(path: string): string {
  return path.split("/").findLast(Boolean) ?? "";
}

export function dirname(path: string): string {
  const parts = path.split("/");
  const folder = parts.slice(0, Math.max(0, parts.findLastIndex(Boolean))).join("/");
  return folder || (isAbsolute(path) ? "/" : ".");
}

export function join(folder: string, name: string): string {
  const path = [folder, name].filter(Boolean).join("/");
  const plain = normalized(path);
  return path.endsWith("/") && plain !== "/" ? `${plain}/` : plain;
}

export function resolve(path: string): string {
  return normalized(isAbsolute(path) ? path : `${Deno.cwd()}/${path}`);
}

function normalized(path: string): string {
  const kept: string[] = [];
  for (const part of path.split("/")) {
    if (part === "" || part === ".") continue;
    if (part !== "..") kept.push(part);
    else if (kept.length > 0 && kept.at(-1) !== "..") kept.pop();
    else if (!isAbsolute(path)) kept.push(part);
  }
  return isAbsolute(path) ? `/${kept.join("/")}` : kept.join("/") || ".";
}
