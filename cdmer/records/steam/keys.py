"""Heat as an amount of energy, or from the steam and water that carry it."""

from cdmer.reading.deferred import Deferred
from cdmer.reading.measures import Measure
from cdmer.reading.model import Reader, Schema
from cdmer.reading.nodes import Mapping, Node
from cdmer.reading.stated import Stated

_STREAMS = {"steam", "hot_water", "feed_water", "condensate", "blow_down"}
STEAM_HEAT = Deferred("cdmer.records.steam.heat", "STEAM_HEAT")


class Heat(Measure):
    def __init__(self, symbol: str, meaning: str) -> None:
        super().__init__(symbol, "GJ", meaning)

    def read(self, node: Node, reader: Reader) -> Stated:
        if isinstance(node, Mapping) and not _STREAMS.isdisjoint(node.entries):
            return self.pending(node, STEAM_HEAT.read(node, reader), reader)
        return super().read(node, reader)

    def schema(self, definitions: Schema) -> Schema:
        return {"anyOf": [*super().schema(definitions)["anyOf"], STEAM_HEAT.schema(definitions)]}
