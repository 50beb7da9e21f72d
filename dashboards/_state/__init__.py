"""The parameters, their checks, links and studies."""
