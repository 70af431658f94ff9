/** How the two syntaxes begin. */

export const LEGACY_SIGNATURE: RegExp = /^\s*#\s*vtk\s+DataFile(?:\s+Version\s*(\d+))?/i;

export function isLegacy(head: string): boolean {
  return LEGACY_SIGNATURE.test(head);
}

export function isXml(head: string): boolean {
  return /^\s*</.test(head) && /<VTKFile[\s>]/.test(head);
}
