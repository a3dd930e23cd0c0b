"""Samples, from the activities that took them."""

from __future__ import annotations

import re
from collections import defaultdict
from functools import lru_cache

from ...site.records import Sample, Sampler
from ..batch import Tally
from ..drafts import Draft, name_at
from .context import Context, Line, Span, parameters, remarks, take_position
from .document import NOTHING, Node

_LONGEST_NAME = 16  # beyond this a name is a database key
_SAMPLERS = {
    Sampler.SPT: r"^SS$|\bSPT\b|split[- ](spoon|barrel)|standard penetration|D ?1586",
    Sampler.TUBE: r"^(ST|SH|TW|UD?|UT)$|shelby|thin[- ]wall|piston|\btube\b|D ?1587",
    Sampler.CORE: r"^([ABHNP][QXW]\d?|RC)$|\bcor(e|ing)\b",
    Sampler.AUGER: r"^(AS|AU)$|auger",
    Sampler.BULK: r"bulk",
    Sampler.DISTURBED: r"\b(grab|disturbed)",
}


def read_samples(context: Context) -> None:
    by_activity = defaultdict(list)
    activities = context.features["SamplingActivity"]
    known = {activity.id for activity in activities}
    producers = {part.id: each.id for each in activities for part in each.all("sampleProduced/*") if part.id}
    for sample in context.features["Sample"]:
        named = sample.first("samplingActivityRef").target
        if named not in known:  # the lower part of a split sample may name an activity at its own depth
            named = producers.get(sample.first("sampleProducedRef").target, named)
        by_activity[named].append(sample)
    for activity in activities:
        tally, samples = context.count(activity), by_activity.pop(activity.id, [])
        produced = {each.id: each.first("location/*") for each in activity.all("sampleProduced/*")}
        whole = activity.first("samplingLocation/*") or next(iter(produced.values()), NOTHING)
        line = context.line(activity, whole)
        span = context.span(whole, line) if line else None
        if not line or not span:
            reason = "it has no depth" if line else context.why_no_hole(activity)
            context.leave_out(tally, activity, reason)
            for sample in samples:
                context.leave_out(context.count(sample), sample, reason)
            continue
        made = []
        for sample in samples or [NOTHING]:
            # A lone sample stands for the whole drive or run, so that its recovery and blows have their length.
            part = produced.get(sample.first("sampleProducedRef").target, NOTHING) if len(samples) > 1 else NOTHING
            counted = context.count(sample) if sample else tally
            made.append(_sample(context, counted, activity, sample, line, context.span(part, line) or span))
        first = min(made, key=lambda each: each.values["top"])
        context.samples.setdefault(activity.id or "?", first)
        if context.own and not samples:
            context.unnamed[activity.id] = first
        _measure_run(context, activity, line, span, first)
    for sample in (sample for samples in by_activity.values() for sample in samples):
        named = sample.first("samplingActivityRef").target
        if named in context.unnamed:
            _name(context, context.unnamed.pop(named), sample)
        else:
            reason = f"it has no depth: the file lacks its SamplingActivity {named!r}"
            context.leave_out(context.count(sample), sample, reason)


def _name(context: Context, made: Draft, sample: Node) -> None:
    """Complete a sample whose activity was in an earlier part of the file."""
    made.tally, made.row = context.count(sample), sample.line
    made.values["sample_id"] = sample.words("name") or made.values["sample_id"]
    made.offer(description=sample.words("description"))
    made.join("remarks", remarks(sample))
    made.keep(parameters(sample, "otherSampleProperty"))
    context.own_values.belong_to(made, sample.id)
    context.samples[sample.id] = made
    context.samples.pop(sample.first("samplingActivityRef").target, None)


def _sample(context: Context, tally: Tally, activity: Node, sample: Node, line: Line, span: Span) -> Draft:
    method = activity.first("samplingMethod/*")
    code = method.words("name", "shortMethodName") or activity.words("samplingEquipment/*/name") or ""
    sampler = _sampler(code)
    if not sampler and activity.first("samplingActivityRQD", "rockQualityDesignationLength"):
        sampler = Sampler.CORE.value
    prefix = code if len(code) <= 4 else "S"
    names = (sample.words("name"), activity.peek("name"))
    name = next((name for name in names if name and len(name) <= _LONGEST_NAME), None)
    if names[1] in (name, names[0]):
        activity.words("name")
    if name and name.isdigit() and prefix:
        name = f"{prefix}-{name}"
    if context.own:
        name, sampler = names[0], None
    made = context.add(
        Sample,
        tally,
        sample or activity,
        line,
        sample_id=name or name_at(prefix or "S", span[0]),
        top=span[0],
        base=span[1],
        sample_type=sampler or code or None,
        description=sample.words("description"),
        remarks=remarks(sample),
    )
    made.join("remarks", remarks(activity))
    made.keep({"samplingMethod": code if sampler else "", **parameters(sample, "otherSampleProperty")})
    for each in activity.all("sampleProduced/*/location/*"):
        if sorted(set(context.depths(each, line))) == [depth for depth in span if depth is not None]:
            take_position(each)
    if names[0] and names[0] not in (made.values["sample_id"], name and name.rpartition("-")[2]):
        made.keep({"sampleName": names[0]})
    if sample.id:
        context.samples[sample.id] = made
    return made


@lru_cache(maxsize=1000)
def _sampler(code: str) -> str | None:
    return next((kind.value for kind, words in _SAMPLERS.items() if re.search(words, code, re.IGNORECASE)), None)


def _measure_run(context: Context, activity: Node, line: Line, span: Span, sample: Draft) -> None:
    (top, base), tags = span, {child.tag for child in activity.children}
    for column, share, length in (
        ("recovery", "totalSampleRecovery", "totalSampleRecoveryLength"),
        ("solid_core_recovery", "solidCoreRecovery", "solidCoreRecoveryLength"),
        ("rqd", "samplingActivityRQD", "rockQualityDesignationLength"),
    ):
        if share not in tags and length not in tags:
            continue
        percent, measured = context.quantity(activity.first(share), "%"), context.measure(activity.first(length), line)
        if percent is None and measured is not None and base is not None:
            percent = round(100 * measured / (base - top), 0)
        if percent is not None and (percent <= 100 or context.own):
            sample.offer(**{column: percent})
        elif percent is not None or measured is not None:
            given = activity.first(length, share)
            sample.keep({given.tag: f"{given.text} {given.get('uom')}".strip()})


def sample_at(context: Context, tally: Tally, node: Node, line: Line, span: Span) -> Draft:
    """The sample at a depth, or else a new one."""
    top, base = span
    sample = existing_sample(context, line, span)
    sample = sample or context.add(Sample, tally, node, line, sample_id=name_at("S", top), top=top, base=base)
    sample.tested_at = top
    return sample


def existing_sample(context: Context, line: Line, span: Span) -> Draft | None:
    """The sample that starts at a depth, or else one that reaches over it and was tested nowhere else."""
    top, base = span
    found = context.drafts.samples_at(line.borehole_id, top) or [
        sample
        for sample in context.drafts.samples_in(line.borehole_id)
        if sample.values["top"] < top < sample.values.get("base", top) >= (base or top)
        and sample.tested_at in (None, top)
    ]
    return min(found, key=lambda sample: sample.values.get("base") != base, default=None)
