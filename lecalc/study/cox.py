"""A Cox model: the fit, its test of proportional hazards, and a profile's mean rates."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lecalc.errors import InputError, refusal
from lecalc.mortality.life_table import Floats
from lecalc.mortality.limits import two_sided_p, z_score
from lecalc.study.risk_sets import sum_at_risk
from lecalc.study.subjects import Subjects

# A log hazard ratio, or its standard error, this large for one standard deviation of a covariate
# means that the likelihood has no maximum.
_RUNAWAY = 8.0
_MOST_STEPS = 30
_MOST_HALVINGS = 60
# Newton's method squares its error, so a step this small lands far inside the figures shown.
_LAST_STEP = 1e-7


class Term(NamedTuple):
    column: str
    level: str | None
    reference: str | None
    coefficient: float
    standard_error: float
    hazard_ratio: float
    lower: float
    upper: float
    p: float
    proportional_hazards_p: float

    @property
    def label(self) -> str:
        if self.level is None:
            return f"{self.column}: each rise of 1"
        return f"{self.column}: {self.level} against {self.reference}"


def _maximum(subjects: Subjects, design: Floats) -> tuple[Floats, Floats]:
    """The coefficients that maximise statsmodels' partial likelihood, and their covariance.

    A full Newton step overshoots for a rare, strong covariate, so a step is halved until the
    likelihood rises. Raises ArithmeticError or LinAlgError if no maximum is reached.
    """
    from statsmodels.duration.hazard_regression import PHReg

    # statsmodels counts a subject as at risk at the moment of entry.
    entry = np.where(subjects.entry > 0, np.nextafter(subjects.entry, np.inf), 0.0)
    model = PHReg(subjects.exit, design, subjects.died, entry=entry, ties="efron")
    beta = np.zeros(design.shape[1])
    height = model.loglike(beta)
    for _ in range(_MOST_STEPS):
        covariance = np.linalg.inv(-model.hessian(beta))
        step = covariance @ model.score(beta)
        if np.abs(step).max() < _LAST_STEP:
            return beta + step, covariance
        least = height - 1e-10 * abs(height)  # near the top, a rise is lost in rounding
        for _ in range(_MOST_HALVINGS):
            # No partial likelihood is above 1, but one that has overflowed may seem so.
            if least <= (height := model.loglike(beta + step)) <= 0:
                break
            step /= 2
        else:
            break
        beta = beta + step
    raise ArithmeticError


def _no_convergence(subjects: Subjects, cause: str) -> InputError:
    message = f"the Cox model does not converge: {cause}. Drop a covariate or merge categories."
    return refusal(message, subjects.file)


def _check_design(subjects: Subjects, design: Floats) -> None:
    for one in subjects.covariates:
        if np.ptp(one.values) == 0:
            raise _no_convergence(subjects, f"every subject has the same {one.name}")
        for index, level in enumerate(one.levels):
            if not subjects.died[one.values == index].any():
                raise _no_convergence(subjects, f"nobody with {one.name} '{level}' died")
    if np.linalg.eigvalsh(np.atleast_2d(np.corrcoef(design.T))).min() < 1e-10:
        raise _no_convergence(subjects, "one covariate can be worked out from the others")


@dataclass(frozen=True, eq=False)
class CoxModel:
    """The fit, with a row for each death in order of time. Tied deaths follow Efron's method."""

    subjects: Subjects
    centre: Floats
    coefficients: Floats
    covariance: Floats
    times: Floats
    risk: Floats  # the summed hazard ratios of those at risk, against the mean subject
    means: Floats  # their weighted mean covariates, centred
    residuals: Floats  # Schoenfeld's

    @classmethod
    def fit(cls, subjects: Subjects) -> "CoxModel":
        parts = [one.design(one.values) for one in subjects.covariates]
        design = np.hstack([np.empty((len(subjects.exit), 0)), *parts])
        centre = design.mean(axis=0)
        if not parts:
            return cls._at(subjects, design, centre, np.empty(0), np.empty((0, 0)))
        _check_design(subjects, design)
        design, spread = design - centre, design.std(axis=0)
        separated = "a covariate may perfectly separate those who died from those who did not"
        try:
            with np.errstate(all="ignore"):
                fitted, covariance = _maximum(subjects, design / spread)
        except (np.linalg.LinAlgError, ArithmeticError):
            raise _no_convergence(subjects, separated) from None
        variances = np.diag(covariance)
        if not ((np.abs(fitted) < _RUNAWAY) & (variances > 0) & (variances < _RUNAWAY**2)).all():
            raise _no_convergence(subjects, separated)
        model = cls._at(
            subjects, design, centre, fitted / spread, covariance / np.outer(spread, spread)
        )
        # At a true maximum the residuals sum to zero, so one more step would go nowhere.
        step = model.covariance @ model.residuals.sum(axis=0) * spread
        if not (np.abs(step) < 0.01).all():
            raise _no_convergence(subjects, separated)
        return model

    @classmethod
    def _at(
        cls, subjects: Subjects, design: Floats, centre: Floats, beta: Floats, covariance: Floats
    ) -> "CoxModel":
        ratios = np.exp(design @ beta)
        weighted = np.column_stack([ratios, design * ratios[:, None]])
        dead = np.flatnonzero(subjects.died)
        dead = dead[np.argsort(subjects.exit[dead], kind="stable")]
        times, first, group, ties = np.unique(
            subjects.exit[dead], return_index=True, return_inverse=True, return_counts=True
        )
        already = ((np.arange(len(dead)) - first[group]) / ties[group])[:, None]
        tied = np.add.reduceat(weighted[dead], first)
        sums = sum_at_risk(subjects, times, weighted)[group] - already * tied[group]
        means = sums[:, 1:] / sums[:, :1]
        residuals = design[dead] - (np.add.reduceat(means, first) / ties[:, None])[group]
        return cls(subjects, centre, beta, covariance, times[group], sums[:, 0], means, residuals)

    @cached_property
    def proportional_hazards(self) -> tuple[Floats, float]:
        """The p of a trend in the scaled Schoenfeld residuals with the rank of time, for each
        term and for all together."""
        from scipy.stats import chi2, rankdata

        ranks = rankdata(self.times) - (len(self.times) + 1) / 2
        trend = ranks @ self.residuals
        scale = len(ranks) / (ranks @ ranks) if ranks.any() else 0.0
        each = (self.covariance @ trend) ** 2 * scale / np.diag(self.covariance)
        return chi2.sf(each, 1), float(chi2.sf(trend @ self.covariance @ trend * scale, len(trend)))

    def terms(self, level: float) -> list[Term]:
        names = [
            (one.name, category, one.levels[0] if one.levels else None)
            for one in self.subjects.covariates
            for category in one.levels[1:] or [None]
        ]
        errors, trends = np.sqrt(np.diag(self.covariance)), self.proportional_hazards[0]
        terms = []
        for name, beta, error, trend in zip(names, self.coefficients, errors, trends, strict=True):
            margin = z_score(level) * error
            ratio, lower, upper = (math.exp(min(beta + m, 700)) for m in (0, -margin, margin))
            p = two_sided_p(beta / error)
            terms.append(
                Term(*name, float(beta), float(error), ratio, lower, upper, p, float(trend))
            )
        return terms

    def mean_rates(self, profile: Floats, edges: Sequence[int]) -> tuple[list[int], Floats, Floats]:
        """Each period's deaths, the profile's mean rate there, and the rates' covariance.

        A rate is the fall in ln S over the period's length. Its variance is that of the survival
        curve (1998, section 4): the baseline's, which is the period's own, plus the
        coefficients', which the periods share.
        """
        centred, deaths, rates, own, gradients = profile - self.centre, [], [], [], []
        for start, end in pairwise(edges):
            inside = (self.times <= end) & ((self.times > start) | (start == 0))
            jumps = math.exp(centred @ self.coefficients) / self.risk[inside] / (end - start)
            deaths.append(int(inside.sum()))
            rates.append(jumps.sum())
            own.append(jumps @ jumps)
            gradients.append(jumps @ (centred - self.means[inside]))
        shared = np.array(gradients) @ self.covariance @ np.array(gradients).T
        return deaths, np.array(rates), np.diag(own) + shared
