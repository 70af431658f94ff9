/** Signs that an ASCII file with no last line end was cut within its last number. */

/** Whether the line falls short of the columns that meshpipe writes. */
export function stopsInColumn(line: string, intWidth = 10): boolean {
  if (!/[!-~]/.test(line)) return false;
  if (/^[-\d ]+$/.test(line)) return line.length % intWidth !== 0;
  return !/(?:^|\s|\.\d{5}e[-+]\d\d)$/.test(line);
}

/**
 * Whether the only value after a keyword falls short of the `12.5e` that all before it have. The
 * check that every format gets compares only neighbouring lines.
 */
export function stopsInLoneReal(tail: string): boolean {
  const [, before, last] = /^([^]*\n[a-z]\w+[ \t]*\r?\n) *-?(\d\.[-+\de]*)$/i.exec(tail) ?? [];
  const formOf = (real: string) => real.replace(/\d/g, "0").replace("-", "+").toLowerCase();
  const forms = new Set(before?.match(/\d\.\d+(?:e[-+]\d+)?/gi)?.map(formOf));
  const [form] = forms;
  return forms.size === 1 && form.startsWith("0.00000e") && form.length > last.length &&
    form.startsWith(formOf(last));
}
