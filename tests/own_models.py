"""Models with known answers, each in our spelling and in odin's."""

SIR = {
    "ours": """# An epidemic
dS/dt = -beta * S * I / N   # Susceptible
dI/dt = beta * S * I / N - gamma * I
dR/dt = gamma * I
R_0 = beta / gamma
beta = 0.3 in 0..1   # Contacts
gamma = 0.1
N = 1000
S(0) = N - I(0)
I(0) = 1
R(0) = 0
days = 600
""",
    "odin": """## An epidemic
deriv(S) <- -beta * S * I / N
deriv (I) <- beta * S * I / N -
  gamma * I
deriv(R) = gamma * I
initial(S) <- N - I_0
initial(I) <- I_0
initial(R) <- 0
R_0 <- beta / gamma
beta <- user(0.3, min = 0,
             max = 1)
gamma <- user (0.1, min = 0)
N <- user(1e+3)
I_0 <- user(1)
days = 600
config(base) <- "sir"
""",
}

LORENZ = {
    "ours": """dx/dt = sigma * (y - x)
dy/dt = x * (rho - z) - y
dz/dt = x * y - beta * z
sigma = 10; rho = 28 in 0..40; beta = 8/3
x(0) = 10; y(0) = -1; z(0) = 1
days = 10
""",
    "odin": """deriv(x) <- sigma * (y - x)
deriv(y) <- x * (rho - z) - y
deriv(z) <- x * y - beta * z
initial(x) <- 10.0
initial(y) <- -1
initial(z) <- 1
sigma <- 10
rho <- user(28, min = 0, max = 40)
beta <- 8 / 3
days = 10
""",
}

HUTCHINSON = {
    "ours": "dN/dt = r * N * (1 - delay(N, tau) / K)\nr = 0.1\ntau = 10 in 1..25\nK = 500\nN(0) = 20\nN in 0..Inf\n",
    "odin": "deriv(N) <- r * N * (1 - lagged / K)\nlagged <- delay(N, tau)\ninitial(N) <- 20\n"
    "r <- user(0.1)\ntau <- user(10, min = 1, max = 25)\nK <- 500\n",
}

WINDOW = {
    "ours": "dV/dt = -spray * V\nspray = if (t > first && t < first + 10) k else 0\nk = 0.2\nfirst = 3000.3\n"
    "V(0) = 100\ndays = 36500\n",
    "odin": "deriv(V) <- -spray * V\nspray <- if (t > first &&\n  t < first + 10)\n  k\nelse 0\n"
    "k <- user(0.2)\nfirst <- user(3000.3)\ninitial(V) <- 100\n",
}

ROSS = {
    "ours": """# People and bugs

dh/dt = a * w * (1 - h) - r * h                        # Infected people
dw/dt = c * surviving * delay(h * (1 - w), tau) - mu * w   # Infected bugs
surviving = exp(-mu * tau)
R_0 = a * c * surviving / (r * mu)

a = 0.1 in 0.001..1    # Bugs infect people
c = 0.2
r = 1/100
mu = 0.1
tau = 10
h(0) = 0.01
w(0) = 0
""",
    "odin": """deriv(h) <- a * w * (1 - h) - r * h
deriv(w) <- c * surviving * earlier - mu * w
earlier <- delay(h * (1 - w), tau)
surviving <- exp(-mu * tau)
R_0 <- a * c * surviving / (r * mu)
initial(h) <- 0.01
initial(w) <- 0
a <- user(0.1, min = 0.001, max = 1)
c <- user(0.2)
r <- 1 / 100
mu <- user(0.1)
tau <- user(10)
""",
}

# As courses write them: a banner, a running total, and weekly cases from a delay that no rate reads.
WEEKLY = """##########################
# SIRS with weekly cases
##########################
deriv(S) <- -lambda * S + waning * R
deriv(I) <- lambda * S - I / D
deriv(R) <- I / D - waning * R
deriv(cumulative) <- lambda * S
initial(S) <- 5e+5 - I0; initial(I) <- I0
initial(R) <- 0
initial(cumulative) <- 0
N <- S + I + R
lambda <- R0 / D * I / N
R0 <- user(2, min = 0)
D <- user(5)
I0 <- user(10)
waning <- 1 / 100
before <- delay(cumulative, 7)
output(weekly) <- cumulative - before
output(N) <- TRUE
output(lambda) <- lambda
output(week) <- t %/% 7
"""


def chain(states, lag=""):
    """Each state feeds the next, and the last the first."""
    reads = [f"delay(x{i}, {lag})" if lag else f"x{i}" for i in range(states)]
    lines = [f"dx{i}/dt = 1 + k * {reads[i - 1]} / (1 + x{i}) - x{i}\nx{i}(0) = {i % 3}" for i in range(states)]
    return "\n".join([*lines, "k = 0.5", ""])
