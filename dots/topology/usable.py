"""Find the parts that no design can use, whatever the site."""

from collections.abc import Iterator

from dots.catalogue.catalogue import Catalogue
from dots.catalogue.parts import PRO_RATA, Part
from dots.catalogue.review import Doubt
from dots.settings.link import Rules, Site
from dots.topology import hvdc
from dots.topology.brief import Brief, Sizing

_AC = ("ac-platform", "ac-offshore-transformer", "ac-land-cable", "ac-onshore-transformer")
_DC = ("dc-offshore-transformer", "dc-onshore-transformer")


def unusable(catalogue: Catalogue, rules: Rules) -> Iterator[Doubt]:
    used: set[Part] = set()
    reasons: dict[Part, str] = {}
    voltages: set[tuple[tuple[str, ...], float | None]] = set()
    for part in (*catalogue.of_kind("ac-sea-cable"), *catalogue.of_kind("offshore-converter")):
        # Any site with a land route will do: matching parts does not depend on it.
        sizing = Sizing(Brief(Site(part.mw, 1, 1), rules, catalogue, 50), part.mw)
        kinds = _AC if part.kind == "ac-sea-cable" else _DC
        partners = [sizing.offered(kind, part.voltage_kv) for kind in kinds]
        links = list(hvdc.links(sizing, part, 1)) if kinds == _DC else []
        if kinds == _AC and not part.has_ac_data:
            for kind, others in zip(_AC[2:], partners[2:], strict=True):
                near = (max(o.mw / part.mw, part.mw / o.mw) <= 1 + rules.overrating for o in others)
                sizing.check(any(near), f"no {kind} is rated near enough to it")
        if sizing.refused:
            reasons[part] = next(iter(sizing.refused))
        else:
            used |= {part, *(each for link in links for each in link if each)}
            voltages.add((kinds, part.voltage_kv))
    used |= {
        part for kinds, kv in voltages for kind in kinds for part in catalogue.of_kind(kind, kv)
    }
    for part in catalogue.parts:
        if part not in used and part.kind not in PRO_RATA:
            otherwise = "it suits no usable sea cable or converter"
            if part.kind not in (*_AC, *_DC):
                otherwise = "it is never the smallest that fits a usable offshore converter"
            yield Doubt(
                part.id, "id", f"no design can use {part.id}: {reasons.get(part, otherwise)}."
            )
