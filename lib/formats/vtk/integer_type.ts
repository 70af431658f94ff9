/** The narrowest type, of 32 bits or more, that holds values which are meant as integers. */
export function integerType(values: Int32Array | Float64Array): "Int32" | "Int64" | "Float64" {
  if (values instanceof Int32Array) return "Int32";
  let isWide = false;
  for (let i = 0; i < values.length; i++) {
    if ((values[i] | 0) === values[i]) continue;
    if (!Number.isSafeInteger(values[i])) return "Float64";
    isWide = true;
  }
  return isWide ? "Int64" : "Int32";
}
