"""The two-stage models as mixed-integer programs, in Pyomo on HiGHS."""
