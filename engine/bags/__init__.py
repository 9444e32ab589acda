"""Bag sizes fitted to surveys, after Gilbert & Bradford (1999)."""

from .fitting import BagDraws, BagEstimate, BagFit, draw, estimate, fit
from .parties import Parties
from .surveys import Bags

__all__ = ["BagDraws", "BagEstimate", "BagFit", "Bags", "Parties", "draw", "estimate", "fit"]
