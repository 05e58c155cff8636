import os

import numpy as np
import pandas as pd

from refrac_pipeline.base.work_area import WorkArea


def test_pruning_reaches_the_size_by_deleting_what_was_used_longest_ago(tmp_path):
    area, megabyte = WorkArea(tmp_path), pd.DataFrame({"noise": np.random.default_rng(0).random(125_000)})
    for age, digest in enumerate("abcde"):
        area.put(digest, "table", megabyte)
        os.utime(tmp_path / digest, (age, age))
    area.get("b", "table")
    area.prune(3.5e6, keep=["a"])
    assert [digest for digest in "abcde" if area.get(digest, "table") is not None] == ["a", "b", "e"]
    assert sum(path.stat().st_size for path in tmp_path.glob("*/*")) <= 3.5e6
