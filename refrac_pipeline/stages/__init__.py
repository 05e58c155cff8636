"""Each step of a plan: tables in, a call to refrac_models, tables out."""
