"""The results that are no column of a sample: each quantity of a test, with its stage and its condition."""

from __future__ import annotations

import re
from typing import Any

from ...site.investigation import REMOULDED, SOAKED
from ...site.quantities import Quantity, TestKind
from .context import Context, converted, moment, number, remarks
from .document import Node
from .own import CODE_SPACE
from .results import Property
from .terms import PROCEDURES, QUANTITY_TERMS, STAGES, UNITS, by_term

OWN_TEST = f"{CODE_SPACE}tests"  # the code space of the name of such a test that Soilclass wrote
QUANTITIES = by_term(QUANTITY_TERMS)
_KINDS = {name: kind for kind, names in reversed(PROCEDURES.items()) for name in names.split()}
_OUR_UNITS = {theirs: ours for ours, theirs in UNITS.items()}
_RAMMED = (TestKind.CBR, TestKind.COMPACTION, TestKind.MCV)
_SAYS_REMOULDED = re.compile(r"(?<!not )\b(re-?mou?lded|re-?compacted|reconstituted)", re.IGNORECASE)
_AGENT = r"(?:\d[\d.]* ?% )?(?:quicklime|lime|cement|fly ash)"
_SAYS_TREATED = re.compile(
    rf"({_AGENT})[- ](?:treated|stabili[sz]ed|modified)|\b(?:treated|stabili[sz]ed|mixed) with ({_AGENT})",
    re.IGNORECASE,
)
_EFFECTIVE = re.compile(r"(?<!un)consolidated|(?<!un)drained|\bC[IAK]?[UD]\b", re.IGNORECASE)
_SPECIMEN_WORDS = ("description", "specimenType", "preparationProcedure/*/name", "preparationProcedure/*/description")

Result = tuple[str, dict[str, Any]]  # the id of the element that it was read from, and its values


def kind_of(procedure: Node, declared: list[Property]) -> TestKind | None:
    kind = _KINDS.get(procedure.tag)
    if kind is TestKind.UNDRAINED_TRIAXIAL:
        names = {each.name for each in declared}
        stated = procedure.first("triaxialTestType")
        is_effective = _EFFECTIVE.search(f"{stated.text} {stated.get('codeSpace').partition('#')[2]}")
        if is_effective or (not stated and "friction_angle_peak" in names and "shear_strength_undrained" not in names):
            return TestKind.EFFECTIVE_TRIAXIAL
    return kind


def condition(test: Node, procedure: Node, kind: TestKind | None, declared: list[Property]) -> str | None:
    """Why a specimen does not stand for the ground."""
    specimens = procedure.all("specimen/*")
    said = [test.peek("description"), procedure.peek("description")]
    said += [each.peek(path) for each in specimens for path in _SPECIMEN_WORDS]
    contexts = {each.node.peek("context") for each in declared}
    words = "; ".join(filter(None, [*said, *(contexts if len(contexts) == 1 else ())]))
    found = []
    treated = words and _SAYS_TREATED.search(words)
    if agent := procedure.words("typeStabilizer") or (treated and (treated[1] or treated[2])):
        found.append(f"treated with {agent.lower()}")
    rebuilt = any(each.first("reconstitutedSpecimenPreparationInfo") for each in specimens)
    if kind in _RAMMED or rebuilt or "RelativeDensity" in procedure.tag or _SAYS_REMOULDED.search(words):
        found.append(REMOULDED)
    if kind is TestKind.CBR and procedure.words("trial/*/soaking") in ("true", "1"):
        found.append(SOAKED)
    return ", ".join(found) or None


def about(test: Node, procedure: Node) -> dict[str, Any]:
    """What all the results of a test have in common."""
    method = procedure.words("triaxialTestType", "compactionTestType", "permeabilityTestType", "directShearTestType")
    return {
        "method": method or procedure.words("testProcedureMethod/*/shortMethodName", "testProcedureMethod/*/name"),
        "date": moment(test.words("resultTime/*/timePosition", "resultTime/*/start")),
        "remarks": remarks(test),
    }


def result(context: Context, declared: Property, text: str) -> Result:
    """In its quantity's unit. A value that cannot be had in that is only text, so that nothing reads it wrongly."""
    quantity, value = QUANTITIES.get(declared.name), number(text)
    if quantity is None:
        name = declared.node.peek("propertyClass", "propertyName") or declared.name
        values = {"quantity": name, "value": value, "unit": declared.unit or None}
    else:
        # A specific gravity is the particle density in Mg/m3.
        is_ratio = quantity is Quantity.PARTICLE_DENSITY and declared.unit in ("", "Euc")
        value = value if value is None or is_ratio else converted(value, declared.unit, quantity.unit)
        values = {"quantity": quantity.value, "value": value and context.tidy(value), "unit": quantity.unit or None}
    if values["value"] is None:
        values.update(text=f"{text} {declared.unit}".strip(), unit=None)
    if declared.name in ("cbr_0_1", "cbr_0_2"):
        values["stage"] = f"0.{declared.name[-1]} in"
    return "", values


def own_result(declared: Property, text: str) -> Result:
    node = declared.node
    values = {
        "quantity": node.peek("propertyName") or None,
        "value": number(text),
        "unit": _OUR_UNITS.get(declared.unit),
    }
    return node.id, {**values, "condition": node.words("context")}


def staged_results(context: Context, procedure: Node) -> list[Result]:
    """The points of a compaction curve, the stages of a triaxial test, and the like."""
    path, quantities = STAGES.get(procedure.tag, ("", {}))
    found: list[Result] = []
    for count, stage in enumerate(procedure.all(path) if path else [procedure], 1):
        if not any(stage.first(name) for name, each in quantities.items() if each is not Quantity.CELL_PRESSURE):
            continue
        label = stage.words("trialNo") or str(count)
        for name, quantity in quantities.items():
            if (value := context.quantity(stage.first(name), quantity.unit)) is not None:
                found.append(
                    ("", {"quantity": quantity.value, "value": value, "unit": quantity.unit or None, "stage": label})
                )
    return found
