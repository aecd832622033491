"""Verdicts for any model that a reproduction number decides."""

from chagas.text.language import _


def undecided() -> str:
    return _("Each infection exactly replaces itself ($R_0$ = 1), where the theory does not decide.")


def dies_out() -> str:
    return _("The infection dies out in the long run: each case leads to fewer than one more.")
