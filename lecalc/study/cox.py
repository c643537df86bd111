"""A Cox model: the fit, its test of proportional hazards, and a profile's mean rates."""

import math
from collections.abc import Callable, Sequence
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
_LARGEST_EXPONENT = 700  # math.exp overflows a little above this
_SEPARATED = "a covariate may perfectly separate those who died from those who did not"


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


class TrendTest(NamedTuple):
    """The p of a trend in the scaled Schoenfeld residuals with the rank of time."""

    each_term: Floats
    overall: float


def _rising_step(
    log_likelihood: Callable[[Floats], float], beta: Floats, step: Floats, height: float
) -> tuple[Floats, float]:
    """The coefficients and log likelihood after a step, halved until it does not lead downhill."""
    lowest = height - 1e-10 * abs(height)  # near the top, a rise is lost in rounding
    for _ in range(_MOST_HALVINGS):
        reached = log_likelihood(beta + step)
        # No partial likelihood is above 1, but one that has overflowed may seem so.
        if lowest <= reached <= 0:
            return beta + step, reached
        step = step / 2
    raise ArithmeticError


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
        beta, height = _rising_step(model.loglike, beta, step, height)
    raise ArithmeticError


def _no_convergence(subjects: Subjects, cause: str) -> InputError:
    message = f"the Cox model does not converge: {cause}. Drop a covariate or merge categories."
    return refusal(message, subjects.file)


def _check_design(subjects: Subjects, design: Floats) -> None:
    for covariate in subjects.covariates:
        if np.ptp(covariate.values) == 0:
            raise _no_convergence(subjects, f"every subject has the same {covariate.name}")
        for index, level in enumerate(covariate.levels):
            if not subjects.died[covariate.values == index].any():
                raise _no_convergence(subjects, f"nobody with {covariate.name} '{level}' died")
    if np.linalg.eigvalsh(np.atleast_2d(np.corrcoef(design.T))).min() < 1e-10:
        raise _no_convergence(subjects, "one covariate can be worked out from the others")


def _estimates(subjects: Subjects, design: Floats, spread: Floats) -> tuple[Floats, Floats]:
    """The coefficients and their covariance. They are found per standard deviation, `spread`."""
    try:
        with np.errstate(all="ignore"):
            scaled, covariance = _maximum(subjects, design / spread)
    except (np.linalg.LinAlgError, ArithmeticError):
        raise _no_convergence(subjects, _SEPARATED) from None
    variances = np.diag(covariance)
    bounded = (np.abs(scaled) < _RUNAWAY) & (variances > 0) & (variances < _RUNAWAY**2)
    if not bounded.all():
        raise _no_convergence(subjects, _SEPARATED)
    return scaled / spread, covariance / np.outer(spread, spread)


def _term_names(subjects: Subjects) -> list[tuple[str, str | None, str | None]]:
    """The covariate, category and base category of each column of the design."""
    names: list[tuple[str, str | None, str | None]] = []
    for covariate in subjects.covariates:
        if covariate.levels:
            base, *others = covariate.levels
            names += [(covariate.name, category, base) for category in others]
        else:
            names.append((covariate.name, None, None))
    return names


def _hazard_ratio(coefficient: float) -> float:
    return math.exp(min(coefficient, _LARGEST_EXPONENT))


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
        if not subjects.covariates:
            no_columns = np.empty((len(subjects.exit), 0))
            return cls._at(subjects, no_columns, np.empty(0), np.empty(0), np.empty((0, 0)))
        design = np.hstack(
            [covariate.design(covariate.values) for covariate in subjects.covariates]
        )
        _check_design(subjects, design)
        centre, spread = design.mean(axis=0), design.std(axis=0)
        centred = design - centre
        beta, covariance = _estimates(subjects, centred, spread)
        model = cls._at(subjects, centred, centre, beta, covariance)
        # At a true maximum the residuals sum to zero, so one more step would go nowhere.
        step = model.covariance @ model.residuals.sum(axis=0) * spread
        if not (np.abs(step) < 0.01).all():
            raise _no_convergence(subjects, _SEPARATED)
        return model

    @classmethod
    def _at(
        cls, subjects: Subjects, design: Floats, centre: Floats, beta: Floats, covariance: Floats
    ) -> "CoxModel":
        ratios = np.exp(design @ beta)
        # Each subject's hazard ratio, and then their covariates weighted by it.
        weighted = np.column_stack([ratios, design * ratios[:, None]])
        dead = np.flatnonzero(subjects.died)
        dead = dead[np.argsort(subjects.exit[dead], kind="stable")]
        times, first_death, time_index, ties = np.unique(
            subjects.exit[dead], return_index=True, return_inverse=True, return_counts=True
        )
        # Efron: by the kth of d tied deaths, counting from 0, k/d of each has left the risk set.
        share_gone = (np.arange(len(dead)) - first_death[time_index]) / ties[time_index]
        at_risk = sum_at_risk(subjects, times, weighted)[time_index]
        tied = np.add.reduceat(weighted[dead], first_death)[time_index]
        sums = at_risk - share_gone[:, None] * tied
        risk = sums[:, 0]
        means = sums[:, 1:] / risk[:, None]
        means_over_ties = np.add.reduceat(means, first_death) / ties[:, None]
        residuals = design[dead] - means_over_ties[time_index]
        return cls(subjects, centre, beta, covariance, times[time_index], risk, means, residuals)

    @cached_property
    def proportional_hazards(self) -> TrendTest:
        from scipy.stats import chi2, rankdata

        ranks = rankdata(self.times) - (len(self.times) + 1) / 2
        trend = ranks @ self.residuals
        scale = len(ranks) / (ranks @ ranks) if ranks.any() else 0.0
        each_term = (self.covariance @ trend) ** 2 * scale / np.diag(self.covariance)
        overall = trend @ self.covariance @ trend * scale
        return TrendTest(chi2.sf(each_term, 1), float(chi2.sf(overall, len(trend))))

    def terms(self, level: float) -> list[Term]:
        terms = []
        for index, (column, category, base) in enumerate(_term_names(self.subjects)):
            beta = float(self.coefficients[index])
            error = math.sqrt(self.covariance[index, index])
            margin = z_score(level) * error
            term = Term(
                column,
                level=category,
                reference=base,
                coefficient=beta,
                standard_error=error,
                hazard_ratio=_hazard_ratio(beta),
                lower=_hazard_ratio(beta - margin),
                upper=_hazard_ratio(beta + margin),
                p=two_sided_p(beta / error),
                proportional_hazards_p=float(self.proportional_hazards.each_term[index]),
            )
            terms.append(term)
        return terms

    def mean_rates(self, profile: Floats, edges: Sequence[int]) -> tuple[list[int], Floats, Floats]:
        """Each period's deaths, the profile's mean rate there, and the rates' covariance.

        A rate is the fall in ln S over the period's length. Its variance is that of the survival
        curve (1998, section 4): the baseline's, which is the period's own, plus the
        coefficients', which the periods share.
        """
        centred = profile - self.centre
        hazard_ratio = math.exp(centred @ self.coefficients)
        deaths, rates, baseline_variances, gradients = [], [], [], []
        for start, end in pairwise(edges):
            inside = self.times <= end
            if start > 0:  # a death at time zero belongs to the first period
                inside &= self.times > start
            jumps = hazard_ratio / self.risk[inside] / (end - start)
            deaths.append(int(inside.sum()))
            rates.append(jumps.sum())
            baseline_variances.append(jumps @ jumps)
            gradients.append(jumps @ (centred - self.means[inside]))
        shared = np.array(gradients) @ self.covariance @ np.array(gradients).T
        return deaths, np.array(rates), np.diag(baseline_variances) + shared
