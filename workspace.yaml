# `dagster dev` serves the project that REFRAC_PROJECT names, or else the demo.
load_from:
  - python_module:
      module_name: refrac_pipeline.definitions
      attribute: defs
      location_name: refrac
