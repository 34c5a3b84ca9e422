"""The paper's colony and its baselines, on the paper's own cases."""
