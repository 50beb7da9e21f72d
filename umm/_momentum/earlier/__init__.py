"""The theories that the unified model is compared with."""
