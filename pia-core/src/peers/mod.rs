//! Formulas as input for other solvers.
