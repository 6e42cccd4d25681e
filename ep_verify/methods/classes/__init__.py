"""The class of a matrix. Here rho = 1 + 4 kappa, and the products of x are x_i (Mx)_i."""
