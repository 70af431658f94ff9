/**
 * The items in the order of `keys[item]`, each from 0 to below `range`. Equal ones stay in order.
 */
export function sortByKey(items: Int32Array, keys: Int32Array, range: number): Int32Array {
  const next = new Int32Array(range + 1);
  for (let i = 0; i < items.length; i++) next[keys[items[i]] + 1]++;
  for (let key = 1; key < range; key++) next[key] += next[key - 1];
  const sorted = new Int32Array(items.length);
  for (let i = 0; i < items.length; i++) sorted[next[keys[items[i]]]++] = items[i];
  return sorted;
}
