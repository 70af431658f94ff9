"""Text and little-endian arrays in one file. The inputs owe nothing to meshpipe's writers."""

import io

import numpy as np

BATCH = 50_000


class Output(io.BufferedWriter):
    def __init__(self, path, binary=False):
        super().__init__(io.FileIO(path, "w"))
        self.binary = binary

    def lines(self, *lines):
        for line in lines:
            self.write(f"{line}\n".encode())

    def rows(self, pattern, *columns):
        for at in range(0, len(columns[0]), BATCH):
            batch = np.column_stack([column[at : at + BATCH] for column in columns])
            self.write(((pattern + "\n") * len(batch) % tuple(batch.ravel().tolist())).encode())

    def array(self, kind, values):
        self.write(np.asarray(values, "<" + kind).tobytes())

    def table(self, kind, pattern, *columns):
        """In the file's own encoding."""
        if self.binary:
            self.array(kind, np.column_stack(columns))
        else:
            self.rows(pattern, *columns)


class GoldOutput(Output):
    def put(self, *items):
        """Strings, counts, cells by row, and values by column."""
        for item in items:
            if isinstance(item, str):
                self.write(item.encode().ljust(80, b"\0")) if self.binary else self.lines(item)
            elif (rows := np.atleast_2d(item)).dtype.kind == "f":
                self.table("f4", "%12.5e", rows.ravel(order="F"))
            else:
                self.table("i4", "%10d" * rows.shape[1], rows)

    def start_geometry(self, *titles):
        self.put(*["C Binary"] * self.binary, *titles, "node id off", "element id off")
