"""One known table, written every way: the outcome is its life expectancy, or a refusal."""

import csv
import math
import random
from pathlib import Path

import openpyxl
from pytest import approx
from support import TABLES, rows_of

SEXES = ("male", "female")
ROWS = {sex: rows_of(TABLES / "us-2024.csv", sex=sex)[:100] for sex in SEXES}
Q = {sex: [float(row["qx"]) for row in rows] for sex, rows in ROWS.items()}
Q["both"] = [(male + female) / 2 for male, female in zip(*Q.values(), strict=True)]
# Close enough to tell qx from mx, which differ by over 0.1 years at this age.
AGE, WITHIN = 65, 0.02


def column_of(sex, measure):
    q = Q[sex]
    alive = [100_000 * math.prod(1 - one for one in q[:age]) for age in range(100)]
    lived = [n * (1 - one / 2) for n, one in zip(alive, q, strict=True)]
    return {
        "qx": q,
        "mx": [-math.log(1 - one) for one in q],
        "px": [1 - one for one in q],
        "lx": alive,
        "Lx": lived,
        "dx": [n * one for n, one in zip(alive, q, strict=True)],
        "Tx": [sum(lived[age:]) for age in range(100)],
    }[measure]


COLUMNS = {(s, m): column_of(s, m) for s in Q for m in ("qx", "mx", "px", "lx", "Lx", "dx", "Tx")}
SEX_WORDS = [
    ("Male", "Female", "Total"),
    ("M", "F", "T"),
    ("m", "f", "all"),
    ("MALES", "FEMALES", "PERSONS"),
    ("Men", "Women", "Both sexes"),
    ("Ｍ", "Ｆ", "Total"),
]
MEASURE_WORDS = {
    "qx": ["qx", "q(x)", "nqx", "Probability of dying", "prob_death", "Sterbewahrscheinlichkeit"],
    "mx": ["mx", "m(x)", "Death rate", "nMx"],
    "px": ["px", "p(x)"],
    "lx": ["lx", "l(x)", "Survivors", "Number of lives"],
    "Lx": ["Lx", "nLx"],
    "dx": ["dx", "Number dying"],
    "Tx": ["Tx"],
}
UNITS = [("", 1), ("", 1), ("", 1000), ("per 1000", 1000), ("per 100,000", 100_000), ("(%)", 100)]
AGE_LABELS = ["{}".format, "{} years".format, lambda age: f"{age}-{age + 1}"]


class Shuffled:
    """The same figures under one random choice of words, units, order and layout."""

    def __init__(self, seed):
        self.random = chance = random.Random(seed)
        self.sexes = chance.sample([*SEXES, *["both"] * (chance.random() < 0.3)], k=2)
        self.sexes += [sex for sex in SEXES if sex not in self.sexes]
        self.words = dict(zip(Q, chance.choice(SEX_WORDS), strict=True))
        first = chance.choice(["qx", "qx", "mx", "lx", "px"])
        others = chance.sample([m for m in MEASURE_WORDS if m != first], k=chance.randrange(4))
        self.measures = chance.sample([first, *others], k=len(others) + 1)
        self.names = {m: chance.choice(MEASURE_WORDS[m]) for m in self.measures}
        self.units = {
            m: chance.choice(UNITS) if m in ("qx", "mx") else ("", 1) for m in self.measures
        }
        self.age_heading = chance.choice(["Age", "age", "x", "Age (years)", "Exact age"])
        self.age_label = chance.choice(AGE_LABELS)
        self.title = chance.choice([[], [], [["Life table, 2024"], []], [["Males and females"]]])

    def heading(self, measure):
        return f"{self.names[measure]} {self.units[measure][0]}".strip()

    def figure(self, sex, measure, age):
        return round(COLUMNS[sex, measure][age] * self.units[measure][1], 9)

    def body(self, pairs):
        return [[self.age_label(a), *(self.figure(*pair, a) for pair in pairs)] for a in range(100)]

    def pairs(self):
        return [(sex, measure) for sex in self.sexes for measure in self.measures]

    def one_sex(self, sex):
        measures = self.random.sample(self.measures, k=len(self.measures))
        body = self.body([(sex, measure) for measure in measures])
        return [[self.age_heading, *map(self.heading, measures)], *body]

    def combined_headings(self):
        pairs = self.random.sample(self.pairs(), k=len(self.pairs()))
        form = self.random.choice(["{} {}", "{1} {0}", "{1}_{0}", "{1} ({0})"])
        headings = [form.format(self.words[sex], self.heading(m)) for sex, m in pairs]
        rows, at = [[self.age_heading, *headings], *self.body(pairs)], self.random.randrange(3)
        return {"Table": [[*row[1 : at + 1], row[0], *row[at + 1 :]] for row in rows]}

    def header_rows(self, upper, lower):
        rows = [["", *upper], ["", *lower]]
        self.random.choice(rows)[0] = self.age_heading
        return rows

    def sexes_over_measures(self):
        under = self.random.choice([self.measures[0], self.random.choice(self.measures)])
        upper = [self.words[sex] * (measure == under) for sex, measure in self.pairs()]
        lower = [self.heading(measure) for _, measure in self.pairs()]
        return {"Table": self.header_rows(upper, lower) + self.body(self.pairs())}

    def measures_over_sexes(self):
        pairs = [(sex, measure) for measure in self.measures for sex in self.sexes]
        upper = [self.heading(measure) * (sex == self.sexes[0]) for sex, measure in pairs]
        lower = [self.words[sex] for sex, _ in pairs]
        return {"Table": self.header_rows(upper, lower) + self.body(pairs)}

    def pasted_from_a_page(self):
        upper = [self.age_heading, *(self.words[sex] for sex in self.sexes)]
        lower = [self.heading(measure) for _, measure in self.pairs()]
        return {"Table": [upper, lower, *self.body(self.pairs())]}

    def sexes_alone(self):
        measure = self.measures[0]
        title = [[self.heading(measure)]] * self.random.randrange(2)
        header = [self.age_heading, *(self.words[sex] for sex in self.sexes)]
        return {"Table": [*title, header, *self.body([(sex, measure) for sex in self.sexes])]}

    def a_sheet_a_sex(self):
        return {self.words[sex]: self.one_sex(sex) for sex in self.sexes}

    def stacked(self):
        return {"Table": [r for sex in self.sexes for r in [[self.words[sex]], *self.one_sex(sex)]]}

    def a_column_of_sexes(self):
        heading = self.random.choice(["Sex", "gender", "Group"])
        rows = [
            [self.words[sex], *row]
            for sex in self.sexes
            for row in self.body([(sex, measure) for measure in self.measures])
        ]
        return {"Table": [[heading, self.age_heading, *map(self.heading, self.measures)], *rows]}

    def a_row_a_figure(self):
        rows = [
            [self.age_label(age), self.words[sex], self.heading(m), self.figure(sex, m, age)]
            for age in range(100)
            for sex, m in self.pairs()
        ]
        self.random.shuffle(rows)
        order = self.random.sample(range(4), k=4)
        rows = [[self.age_heading, "Sex", "Element", "Value"], *rows]
        return {"Table": [[row[place] for place in order] for row in rows]}

    def saved(self, stem):
        layouts = [
            self.combined_headings, self.sexes_over_measures, self.measures_over_sexes,
            self.pasted_from_a_page, self.sexes_alone, self.a_sheet_a_sex, self.stacked,
            self.a_column_of_sexes, self.a_row_a_figure,
        ]  # fmt: skip
        sheets = self.random.choice(layouts)()
        separator = self.random.choice([",", ";", "\t", " "])
        if len(sheets) > 1:
            book = openpyxl.Workbook(write_only=True)
            for title, rows in sheets.items():
                sheet = book.create_sheet(title)
                for row in self.title + rows:
                    sheet.append(row)
            book.save(f"{stem}.xlsx")
            return f"{stem}.xlsx"
        rows = self.title + sheets["Table"]
        if separator == ";":
            rows = [[str(cell).replace(".", ",") for cell in row] for row in rows]
        with Path(f"{stem}.txt").open("w", encoding="utf-8", newline="") as stream:
            if separator == " ":
                stream.writelines("  ".join(map(str, row)) + "\n" for row in rows)
            else:
                csv.writer(stream, delimiter=separator).writerows(rows)
        return f"{stem}.txt"


def test_the_right_life_expectancy_or_a_refusal(lecalc):
    seeds, read = range(300), 0
    for seed in seeds:
        sex = SEXES[seed % 2]
        outcome = lecalc("tables", Shuffled(seed).saved(seed), "--sex", sex, "--json")
        if outcome.code:
            outcome.refused(str(seed))
        else:
            years = outcome.json["figures"][sex][AGE]["life_expectancy"]
            assert years == approx(float(ROWS[sex][AGE]["ex"]), abs=WITHIN), seed
            read += 1
    assert read > len(seeds) / 2
