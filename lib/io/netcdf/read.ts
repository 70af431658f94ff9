/** Opens a netCDF file, classic or netCDF-4. */

import { InputError } from "../errors.ts";
import { readBytes, type Source } from "../source.ts";
import { classicVersionOf, type Netcdf } from "./model.ts";
import { readClassic } from "./read_classic.ts";

export async function openNetcdf(source: Source): Promise<Netcdf> {
  const version = classicVersionOf(await readBytes(source, 0, 4));
  if (version) return readClassic(source, version);
  const { readNetcdf4 } = await import("./read_hdf5.ts");
  const file = await readNetcdf4(source);
  if (file) return file;
  throw new InputError(source.name, { byte: 0 }, "expected the signature of a netCDF or HDF5 file");
}
