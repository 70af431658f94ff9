/** netCDF-4, in which both variables and dimensions are datasets of an HDF5 file's root. */

import type { StoredArray } from "../binary/stored_numbers.ts";
import { findSuperblock } from "../hdf5/file.ts";
import { openHdf5 } from "../hdf5/read.ts";
import { GREATEST_DEFLATION } from "../inflate.ts";
import type { Source } from "../source.ts";
import type { Netcdf, Variable } from "./model.ts";

/** Undefined if the file is not HDF5. A group below the root is a variable that has no values. */
export async function readNetcdf4(source: Source): Promise<Netcdf | undefined> {
  if (await findSuperblock(source) === undefined) return undefined;
  const root = await openHdf5(source);
  const dimensions = new Map<string, number>();
  const variables = new Map<string, Variable>();
  let room = GREATEST_DEFLATION * source.size;
  for (const name of await root.names()) {
    const object = (await root.child(name))!;
    const attributes = await object.attributes();
    if (attributes.get("CLASS") === "DIMENSION_SCALE") {
      dimensions.set(name, object.shape()?.[0] ?? 0);
      if (String(attributes.get("NAME")).startsWith("This is a netCDF dimension but")) continue;
    }
    let known: StoredArray | undefined;
    const values = (): StoredArray => {
      if (known) return known;
      const data = object.dataset();
      if (!data) throw object.error("expected a variable, found a group");
      room -= data.length * data.type.bytes;
      if (room < 0) throw object.error("the variables have more data than the file can hold");
      return known = data;
    };
    // A variable with a dimension's name and another shape is stored under this prefix.
    variables.set(name.replace(/^_nc4_non_coord_/, ""), {
      attributes,
      values,
      error: (reason) => object.error(reason),
    });
  }
  return { dimensions, attributes: await root.attributes(), variables, missingRecords: 0 };
}
