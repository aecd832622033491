# Hidden
deriv(x) <- -k * x^2
initial(x) <- 100
k <- user(0.01, min = 0)
