"""List the HVDC designs that the rules allow (Bains 2021, 8.2.2 and 8.2.3)."""

from collections.abc import Iterator
from itertools import product

from dots.catalogue.catalogue import SLACK
from dots.catalogue.parts import Part
from dots.topology.brief import Sizing, needed
from dots.topology.hvdc_layout import DcLayout


def layouts(sizing: Sizing, poles: int) -> Iterator[DcLayout]:
    rules, mw = sizing.brief.rules, sizing.link_mw
    spares = (False, True) if "transformer" in rules.spare else (False,)
    for converter in sizing.offered("offshore-converter"):
        count, kv = needed(mw, converter.mw), converter.voltage_kv
        fits = count * converter.mw <= mw * (1 + rules.converter_overrating) + SLACK
        if not (
            sizing.check(fits, "converters past their overrating")
            and sizing.allows(converter, count)
        ):
            continue
        at_sea = [
            (part, total // count)
            for part, total in _banks(sizing, "dc-offshore-transformer", kv)
            if sizing.check(total % count == 0, "transformers do not divide among the platforms")
        ]
        ashore = _banks(sizing, "dc-onshore-transformer", kv)
        for link, bank, grid_bank, spare in product(
            links(sizing, converter, count), at_sea, ashore, spares
        ):
            yield DcLayout(poles, count, converter, *link, *bank, *grid_bank, spare)


def _banks(sizing: Sizing, kind: str, voltage_kv: float | None) -> list[tuple[Part, int]]:
    banks = [(part, needed(sizing.link_mw, part.mw)) for part in sizing.offered(kind, voltage_kv)]
    return [bank for bank in banks if sizing.allows(*bank)]


def links(
    sizing: Sizing, converter: Part, count: int
) -> Iterator[tuple[Part, Part, Part | None, Part]]:
    """The smallest platform, cables and onshore converter that fit `converter`."""

    def fitting(kind: str, rating_mw: float = converter.mw) -> list[Part]:
        parts = [part for part in sizing.offered(kind, converter.voltage_kv) if part.allows(count)]
        return sizing.matching(parts, rating_mw, converter.mw, kind)

    for platform, sea, inverter in product(
        fitting("dc-platform"), fitting("dc-sea-cable"), fitting("onshore-converter")
    ):
        lands = fitting("dc-land-cable", sea.mw) if sizing.brief.site.onshore_km else [None]
        yield from ((platform, sea, land, inverter) for land in lands)
