"""SciPy's reverse Cuthill-McKee on the tetrahedra of standard input, four 32-bit nodes each."""

import json
import sys
import time

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import reverse_cuthill_mckee

cells = np.frombuffer(sys.stdin.buffer.read(), np.int32).reshape(-1, 4)
start = time.perf_counter()
offsets = np.arange(0, cells.size + 1, 4, dtype=np.int32)
incidence = csr_matrix((np.ones(cells.size, bool), cells.ravel(), offsets))
order = reverse_cuthill_mckee((incidence.T @ incidence).tocsr(), symmetric_mode=True)
seconds = time.perf_counter() - start
renumbered = np.argsort(order).astype(np.int32)[cells]
bandwidth = int((renumbered.max(axis=1) - renumbered.min(axis=1)).max())
print(json.dumps({"bandwidth": bandwidth, "seconds": seconds}))
