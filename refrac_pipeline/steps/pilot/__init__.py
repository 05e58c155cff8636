"""The pilot: its size, its reading, and the risk of the plan. The field step runs it between its two solves."""
