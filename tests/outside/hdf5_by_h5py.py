"""Writes HDF5 files into a folder with h5py, and prints what h5py then reads in each."""
import json
import sys
import zlib

import h5py
import numpy as np


def ramp(shape, dtype="<f8"):
    return (np.arange(np.prod(shape, dtype=int)) * 7 % 113).astype(dtype).reshape(shape)


def early(group, name, data, **options):
    """Allocating early gives the implicit index."""
    plist = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    plist.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)
    group.create_dataset(name, data=data, dcpl=plist, **options)


def datasets(f, many):
    for dtype in "i1 u1 <i2 >u2 <i4 >i4 <u4 <i8 >i8 <u8 <f4 >f4 <f8 >f8".split():
        f[f"types/{dtype}"] = ramp((3, 5), dtype) - np.dtype(dtype).type("u" not in dtype)
        f.create_dataset(f"orders/{dtype}", data=ramp((7,), dtype), dtype=dtype)
    f["scalar"] = 2.5
    f["empty"] = np.zeros((0, 3))
    compact = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    compact.set_layout(h5py.h5d.COMPACT)
    f.create_dataset("compact", data=ramp((4, 3)), dcpl=compact)
    f.create_dataset("unwritten", (5, 2), "i4", fillvalue=-9)
    cube = ramp((7, 9, 5))
    early(f, "implicit", cube, chunks=(2, 4, 3), maxshape=(9, 13, 5))
    filters = {
        "plain": {},
        "deflate": {"compression": "gzip"},
        "all": {"compression": "gzip", "shuffle": True, "fletcher32": True},
    }
    for name, options in filters.items():
        g = f.create_group(name)
        g.create_dataset("single", data=cube, chunks=cube.shape, **options)
        g.create_dataset("rows", data=cube, chunks=(2, 9, 5), **options)
        for i, most in enumerate([(9, 14, 5), (None, 9, 8), (8, None, 5), (None, None, 5)]):
            g.create_dataset(f"grows{i}", data=cube, chunks=(3, 4, 2), maxshape=most, **options)
        for i, most in enumerate([(many,), (None,)]):
            sparse = g.create_dataset(
                f"sparse{i}", (many,), "i2", chunks=(1,), maxshape=most, fillvalue=4, **options
            )
            sparse[: many // 8] = ramp((many // 8,), "i2")
            sparse[-1] = 77
    f.create_dataset("tree", data=ramp((many // 40, 40), "i1"), chunks=(1, 1), maxshape=(None, None))


def groups(f, many):
    for ordered in (False, True):
        g = f.create_group(f"ordered {ordered}", track_order=ordered)
        for i in range(many):
            g[f"{i * 7919 % many} {'é' * (i % 150)}"] = f["scalar"]
        for i in range(30):
            g.attrs[f"a{i}"] = ramp((i + 1,), ">i4")
        g.attrs["huge"] = ramp((min(many, 1000),))
    f.attrs["fixed"] = np.bytes_("fixed text")
    f.attrs["varying"] = "größer"
    f.attrs["real"] = np.float32(1.5)
    f["soft"] = h5py.SoftLink("/types/i1")
    f["types/near"] = h5py.SoftLink("u1")


def summary(item):
    def plain(value):
        if isinstance(value, (bytes, str)):
            return value if isinstance(value, str) else value.decode()
        return np.ravel(value).tolist()

    found = {"attributes": {name: plain(value) for name, value in item.attrs.items()}}
    if isinstance(item, h5py.Group):
        return {**found, "members": [[name, summary(item[name])] for name in item]}
    return {**found, "shape": item.shape, "crc": zlib.crc32(np.asarray(item[()], "<f8").tobytes())}


def write(name, many, sizes=None, **options):
    path = f"{folder}/{name}.h5"
    if sizes:
        plist = h5py.h5p.create(h5py.h5p.FILE_CREATE)
        plist.set_sizes(*sizes)
        h5py.h5f.create(path.encode(), fcpl=plist).close()
    with h5py.File(path, "r+" if sizes else "w", **options) as f:
        datasets(f, many)
        groups(f, many)
    with h5py.File(path) as f:
        files[name] = summary(f)


folder, files = sys.argv[1], {}
for version in ("earliest", "v108", "v110", "v112", "v114", "latest"):
    write(version, 2400 if version in ("earliest", "latest") else 40, libver=(version, "latest"))
write("user block", 40, userblock_size=1024)
write("short addresses", 40, sizes=(4, 8), libver="latest")

with h5py.File(f"{folder}/special.h5", "w", libver="latest") as f:
    # An extensible array has pages only after 131,000 chunks.
    paged = f.create_dataset("paged", (300_000,), "i4", chunks=(1,), maxshape=(None,))
    paged[140_000:140_003], paged[299_999] = [1, 2, 3], 4
    f["padding"] = np.zeros(300_000, "i1")
    f.create_dataset("lzf", data=ramp((50,)), compression="lzf")
    f["compound"] = np.zeros(2, "i4,f8")
    f["wide"] = np.array([1, 2**31])
    f["outside"] = h5py.ExternalLink("latest.h5", "/scalar")
    f["round"] = h5py.SoftLink("/round")
    f["dangling"] = h5py.SoftLink("/nothing")
    f["a/b/up"] = f.create_group("a")
    layout = h5py.VirtualLayout((2,), "i8")
    layout[:] = h5py.VirtualSource(f["wide"])
    f.create_virtual_dataset("virtual", layout)
    f.create_dataset("vast", (2**40,), "f8")

# The file system stores only the blocks that are written.
with h5py.File(f"{folder}/large.h5", "w") as f:
    f.create_dataset("long", (600_000_000,), "f8", fill_time="never")[-2:] = [5, 6]
    f.create_dataset("after", data=ramp((4,)), chunks=(2,), compression="gzip")

print(json.dumps(files))
