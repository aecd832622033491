"""The 18 host species of the supplement's Table 1."""

from chagas.definition.community import Community, Species
from chagas.text.language import Text

COMMUNITY = Community(
    traits=("lambda_h", "alpha", "phi"),
    members=(
        Species("Bos taurus", Text("Cattle"), (0.009, 0.25, 0.1)),
        Species("Sus scrofa", Text("Pig"), (0.098, 0.125, 1)),
        Species("Canis familiaris", Text("Dog"), (0.109, 0.083, 2)),
        Species("Mustela sp.", Text("Weasel"), (0.057, 0.125, 1)),
        Species("Potos flavus", Text("Kinkajou"), (0.009, 0.025, 0.1), doubtful=True),
        Species("Didelphis marsupialis", Text("Opossum"), (0.102, 0.083, 2)),
        Species("Marmosa sp.", Text("Mouse opossum"), (0.122, 0.083, 2)),
        Species("Metachirus nudicaudatus", Text("Brown four-eyed opossum"), (0.096, 0.083, 2)),
        Species("Philander opossum", Text("Grey four-eyed opossum"), (0.104, 0.083, 2)),
        Species("Alouatta palliata", Text("Howler monkey"), (0.005, 0.25, 0.1)),
        Species("Cebus sp.", Text("Capuchin monkey"), (0.006, 0.25, 0.5)),
        Species("Coendou bicolor", Text("Porcupine"), (0.009, 0.25, 0.1)),
        Species("Heteromyidae sp.", Text("Pocket mouse"), (0.041, 0.125, 1)),
        Species("Mus musculus", Text("House mouse"), (0.353, 0.083, 2)),
        Species("Sciurus sp.", Text("Squirrel"), (0.034, 0.125, 0.1)),
        Species("Choloepus hoffmanni", Text("Two-toed sloth"), (0.006, 0.25, 0.1)),
        Species("Cyclopes didactylus", Text("Silky anteater"), (0.010, 0.25, 0.1)),
        Species("Tamandua mexicana", Text("Tamandua"), (0.010, 0.25, 0.1)),
    ),
    usual={"didelphis": 1},
)
