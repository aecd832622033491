"""A name as the papers print it: `gamma_Ni` is γ with the subscript Ni."""

_GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "epsilon": "ε", "eta": "η", "theta": "θ",
    "lambda": "λ", "mu": "μ", "Pi": "Π", "rho": "ρ", "sigma": "σ", "tau": "τ", "phi": "φ", "Vbar": "V̄",
}  # fmt: skip


def split_symbol(name: str) -> tuple[str, str]:
    """The letter and its subscript. Further parts join the subscript after commas."""
    base, *subscripts = name.split("_")
    return _GREEK.get(base, base), ",".join(subscripts)
