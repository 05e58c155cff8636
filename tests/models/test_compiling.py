import subprocess
import sys

PROGRAM = """
from numba import njit
from refrac_models.compiling import on_first_compile

@njit(cache=True)
def double(x):
    return 2 * x

with on_first_compile(lambda: print("compiling")):
    print(double(2), double(2.5))
"""


def test_only_the_run_that_compiles_says_so_and_only_once(tmp_path):
    (tmp_path / "program.py").write_text(PROGRAM)
    runs = [subprocess.check_output([sys.executable, tmp_path / "program.py"], text=True) for _ in range(2)]
    assert runs == ["compiling\n4 5.0\n", "4 5.0\n"]
