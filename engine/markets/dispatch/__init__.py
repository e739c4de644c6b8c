"""Security-constrained dispatch on a DC network, in stages that rule files describe."""
