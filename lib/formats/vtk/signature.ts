/** How the two syntaxes begin. */

export function isLegacy(head: string): boolean {
  return /^\s*#\s*vtk\s+DataFile/i.test(head);
}

export function isXml(head: string): boolean {
  return /^\s*</.test(head) && /<VTKFile[\s>]/.test(head);
}
