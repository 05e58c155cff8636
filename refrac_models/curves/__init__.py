"""Production forecasts: decline curves, pooled across wells and checked on held-out months."""
