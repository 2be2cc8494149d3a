"""Files, pasted tables and market services, on their way to the validator and the models."""
