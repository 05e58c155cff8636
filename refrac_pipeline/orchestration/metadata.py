"""What the Dagster UI shows of a table."""

import json
from typing import Any

import dagster as dg
import pandas as pd

from refrac_pipeline.base.schema import Table

PREVIEW_ROWS = 10


def column_schema(table: Table) -> dg.TableSchema:
    """The table's columns."""
    return dg.TableSchema(
        [
            dg.TableColumn(
                column.name, column.kind, column.description, dg.TableColumnConstraints(nullable=column.nullable)
            )
            for column in table.columns
        ]
    )


def frame_metadata(table: Table, frame: pd.DataFrame) -> dict[str, Any]:
    """Its size, its first rows and its totals. The preview is a table and not Markdown, so that text stays text."""
    first = frame.nlargest(PREVIEW_ROWS, "gain_usd") if table.name == "decisions" else frame.head(PREVIEW_ROWS)
    rows = json.loads(json.dumps(table.to_arrow(first).to_pylist(), default=str))
    preview = dg.MetadataValue.table([dg.TableRecord(row) for row in rows], column_schema(table))
    return {"dagster/row_count": len(frame), "preview": preview, **_totals(table, frame)}


def _totals(table: Table, frame: pd.DataFrame) -> dict[str, float | int]:
    if table.name == "decisions":
        counts = {f"{word}_wells": int(count) for word, count in frame.decision.value_counts().items()}
        return {"enpv_usd": float(frame.enpv_usd.sum()), **counts}
    if table.name == "field_plan":
        return {"cost_usd": float(frame.cost_usd.sum()), "gain_usd": float(frame.gain_usd.sum())}
    return {}
