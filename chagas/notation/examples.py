"""A few short models to start from, with made-up values."""

from chagas.text.language import _


def _epidemic() -> str:
    return f"""# {_("An epidemic (SIR)")}

dS/dt = -beta * S * I / N  # {_("Susceptible")}
dI/dt = beta * S * I / N - gamma * I  # {_("Infected")}
dR/dt = gamma * I  # {_("Recovered")}
R_0 = beta / gamma

beta = 0.3 in 0..1  # {_("Infecting contacts a day")}
gamma = 0.1 in 0.02..0.5  # {_("Recovery")}
N = 1000  # {_("People")}
S(0) = N - I(0)
I(0) = 1 in 0..100
R(0) = 0
days = 200
"""


def _people_and_bugs() -> str:
    return f"""# {_("People and bugs, with a delay")}

dh/dt = a * w * (1 - h) - r * h  # {_("Infected people")}
dw/dt = c * surviving * delay(h * (1 - w), tau) - mu * w  # {_("Infected bugs")}
surviving = exp(-mu * tau)
R_0 = a * c * surviving / (r * mu)

a = 0.1 in 0.001..1  # {_("Bugs infect people")}
c = 0.2 in 0.001..1  # {_("People infect bugs")}
r = 1/100 in 0.001..0.1  # {_("Recovery")}
mu = 0.1 in 0.01..1  # {_("Bug death rate")}
tau = 10 in 0..60  # {_("Incubation in the bug")}
h(0) = 0.01 in 0..1
w(0) = 0 in 0..1
h in 0..1
w in 0..1
"""


def _delayed_growth() -> str:
    return f"""# {_("Growth that reacts too late")}

dV/dt = r * V * (1 - delay(V, tau) / K)  # {_("Bugs")}

r = 0.09 in 0.01..0.15  # {_("Growth rate")}
tau = 20 in 0..30  # {_("Delay")}
K = 500 in 50..2000  # {_("Room for bugs")}
V(0) = 20
V in 0..Inf
days = 700
"""


def _spraying() -> str:
    return f"""# {_("Ten days of spraying")}

dV/dt = r * V * (1 - V / K) - spray * V  # {_("Bugs")}
spray = if (t > first && t < first + 10) kill else 0

kill = 0.3 in 0..1  # {_("Death rate while spraying")}
first = 60 in 0..300  # {_("First day of spraying")}
r = 0.03 in 0..0.1  # {_("Growth rate")}
K = 500 in 50..2000  # {_("Room for bugs")}
V(0) = K
"""


def examples() -> list[str]:
    """In the language of the request."""
    return [_epidemic(), _people_and_bugs(), _delayed_growth(), _spraying()]
