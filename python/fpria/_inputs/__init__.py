"""Sets of inputs: strategies, and the sources that they draw known or unknown values from."""
