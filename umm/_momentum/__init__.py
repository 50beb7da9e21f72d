"""The disk: the models that relate its thrust, induction and wake, and their solvers."""
