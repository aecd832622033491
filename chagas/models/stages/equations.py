"""The 29 equations. House bugs V and yard bugs W follow the same ones, each with its own hosts."""

from chagas.definition.parts import State
from chagas.models.stages.table import STAGES, stage_label
from chagas.text.language import Text

TERMS = {
    **{name: f"H * {name}_house" for name in ("D", "C", "K_V", "K_W", "K_N", "V_min", "W_min")},
    **{f"d_k{s}": f"crowding * d_{s}" for s in STAGES},
    **{f"{X}{i}": " + ".join(f"{X}_{s}{i}" for s in STAGES) for X in "VW" for i in ("", "_i")},
    "b_sup_V": "a_N * (N_s + N_i) + d_f * a_Dh * D + c_f * a_Ch * C",
    "b_sup_W": "d_f * a_Dp * D + m_f * a_M * M + c_f * a_Cp * C",
    "A_b": "b_fixed * (beta / b_max - 1)",
    **{f"B_{X}": f"b * (beta / b_max) * ratio(b_sup_{X}, b_sup_{X} + A_b)" for X in "VW"},
}
WORKING_TERMS = {
    "carried": "case(moulting, 1, 0)",
    **{f"bites_{X}": f"ratio(B_{X}, b_sup_{X})" for X in "VW"},
    "force_V": "bites_V * (P_NV * a_N * N_i + P_DV * d_f * a_Dh * D_i)",
    "force_W": "bites_W * (P_MV * m_f * a_M * M_i + P_DV * d_f * a_Dp * D_i)",
    **{f"excess_{X}": f"pos({X} / K_{X} - 1)" for X in "VW"},
    **{f"sprayed_{X}": f"r * ratio(pos({X} - {X}_min), {X})" for X in "VW"},
    **{f"loss_{X}{s}": f"d_{s} + d_k{s} * excess_{X} + sprayed_{X}" for X in "VW" for s in STAGES},
    **{
        f"eggs_{X}": f"v * phi_l * phi_h * delay(B_{X}, tau) * delay({X}_A, tau) * pos(1 - delay({X}, tau) / K_{X})"
        for X in "VW"
    },
    "inward": "rho * (W_A / K_W - V_A / K_V)",
    "inward_i": "rho * (W_A_i / K_W - V_A_i / K_V)",
    **{f"wild_{X}": f"alpha * S * (K_{X} / (K_V + K_W))" for X in "VW"},
    "growth": "G_N * pos(1 - (N_s + N_i) / K_N)",
    "caught": "P_VN * a_N * N_s * bites_V * V_i",
    "pups": "P_DD * (gamma_Ds + (gamma_Di - gamma_Ds) * ratio(D_i, D)) * D_i",
    "young": "P_MM * (gamma_Ms + (gamma_Mi - gamma_Ms) * ratio(M_i, M)) * M_i",
}


def _bugs(X: str, i: str, s: str) -> State:
    """One stage s of habitat X: all its bugs, or with i = `_i` the infected ones."""
    this = f"{X}_{s}{i}"
    before = dict(zip("2345A", "12345", strict=True)).get(s)
    moulting = (f"mu_{before} * {X}_{before}{i}" if before else "") + (f" - mu_{s} * {this}" if s != "A" else "")
    if i:
        moults = f"+ carried * ({moulting})" if before else f"- carried * mu_1 * {this}"
        rate = f"force_{X} * ({X}_{s} - {this}) {moults}"
    else:
        rate = moulting if before else f"eggs_{X}{moulting}"
    rate += f" - loss_{X}{s} * {this}"
    if s == "A":
        rate += f" {'+' if X == 'V' else '-'} inward{i} + {'epsilon * ' if i else ''}wild_{X}"
    return State(this, stage_label(X, i, s), f"stage-{s}", rate, within=f"{X}_{s}" if i else "")


# fmt: off
STATES = (
    *(_bugs(X, i, s) for X in "VW" for i in ("", "_i") for s in STAGES),
    State("S", Text("Wild bugs"), "wild",
        "delta * delay(S, tau) * pos(1 - delay(S, tau) / K_S) - alpha * S"),
    State("N_s", Text("Uninfected people"), "people-healthy",
        "growth * (N_s + (1 - P_NN) * N_i) - gamma_Ns * N_s - caught"),
    State("N_i", Text("Infected people"), "people",
        "growth * P_NN * N_i - gamma_Ni * N_i + caught"),
    State("D_i", Text("Infected dogs"), "dogs",
        "pups - gamma_Di * D_i + P_VD_b * d_f * (D - D_i) * (a_Dh * bites_V * V_i + a_Dp * bites_W * W_i)",
        within="D"),
    State("M_i", Text("Infected mammals"), "mammals",
        "young - gamma_Mi * M_i + P_VM_b * m_f * a_M * (M - M_i) * bites_W * W_i", within="M"),
)
