/** How the two syntaxes begin. */

export function isLegacy(head: string): boolean {
  return /^\s*#\s*vtk\s+DataFile/i.test(head);
}

/** ParaView's index of files in time, which is JSON. */
export function isSeriesIndex(head: string): boolean {
  return /^\s*\{/.test(head) && /"file-series-version"|"files"\s*:\s*\[\s*\{[^}]*"time"/.test(head);
}

export function isXml(head: string): boolean {
  return /^\s*</.test(head) && /<VTKFile[\s>]/.test(head);
}
