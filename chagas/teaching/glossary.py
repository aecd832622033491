"""The words that the lessons and the page rely on."""

from chagas.language import Text

# fmt: off
GLOSSARY = (
    (Text("Acute and chronic"),
        Text("The first weeks of the infection, when treatment works best, and the lifelong phase that follows.")),
    (Text("Bifurcation"),
        Text("A value of a parameter at which steady states appear, vanish or change their stability.")),
    (Text("Bug"),
        Text("A triatomine, or kissing bug. It feeds on blood and passes on the parasite, Trypanosoma cruzi.")),
    (Text("Carrying capacity"), Text("The number of bugs that a place has room and food for.")),
    (Text("Characteristic root"),
        Text("A rate at which a small nudge can grow or fade. A complex one makes it swing as it does.")),
    (Text("Delay"), Text("A time by which an effect lags behind its cause, as hatching lags behind laying.")),
    (Text("Elasticity"), Text("The percentage change in an outcome when a parameter rises by 1%.")),
    (Text("Endemic"), Text("Of an infection: present for good, at a steady level.")),
    (Text("Fold"), Text("A bifurcation at which a stable and an unstable steady state meet and vanish.")),
    (Text("Hopf point"), Text("A bifurcation at which a steady state gives way to a cycle.")),
    (Text("Host"), Text("A person or animal that bugs feed on.")),
    (Text("Instar"), Text("One of the five stages that a young bug, or nymph, passes through.")),
    (Text("Latin hypercube"), Text("A random sample that is spread evenly over the range of every parameter.")),
    (Text("PRCC"),
        Text("The partial rank correlation: how steadily an outcome follows one parameter, allowing for the rest.")),
    (Text("Offspring per bug, $R$"),
        Text("The young that one bug leaves where there is room. Above 1 the bugs survive. It is not $R_0$.")),
    (Text("Reproduction number, $R_0$"),
        Text("The factor by which a rare infection grows with each passing on. Above 1 it can invade.")),
    (Text("Infection threshold, $Pi_0$"),
        Text("The village models' test of whether a rare infection grows. Like $R_0$, it must exceed 1.")),
    (Text("Steady state"),
        Text("Populations at which every derivative is zero. It is stable if they return after a small nudge.")),
    (Text("Sylvatic"), Text("Among wild animals, away from houses.")),
    (Text("Vector"), Text("An animal that carries a parasite from host to host. Here it is the bug.")),
    (Text("Vertical transmission"), Text("From a mother to her young.")),
    (Text("Zooprophylaxis"), Text("Keeping animals that cannot be infected, such as chickens, to draw bites away.")),
)
