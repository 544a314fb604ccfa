"""The one link that a wind farm study is built on."""

from dots.errors import InputError
from dots.settings.farm import Link
from dots.settings.link import Site
from dots.studies.appraisal import Design
from dots.studies.choice import compare
from dots.studies.design import appraise_all
from dots.studies.inputs import Inputs

BEST = "best"


def link_of(inputs: Inputs) -> Design:
    """The design that the `link` setting names; by default, the one of lowest lifetime cost."""
    name = inputs.settings[Link].link or BEST
    own = inputs.updated(
        {"systems": (), "owner": "third-party", "metric": "cost", "criterion": "gamma-maximin"}
    )
    if name == BEST or (name.startswith(("hvac-", "hvdc-")) and not name.endswith(".toml")):
        result = compare(appraise_all(own, generated=True), own)
        return result.designs[0] if name == BEST else result.find(name)
    (design,) = appraise_all(own.updated({"systems": name}), generated=False)
    if (mw := inputs.settings[Site].capacity_mw) != design.capacity_mw:
        raise InputError(
            f"{name} is for {design.capacity_mw:g} MW, but capacity_mw is {mw:g}. Make them agree."
        )
    return design
