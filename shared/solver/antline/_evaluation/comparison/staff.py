"""What changed in the operators and the machines from one balance to another."""

from antline._evaluation.comparison.records import (
    EquipmentChange,
    OperatorCountChange,
    OperatorMove,
)
from antline._evaluation.comparison.units import Document


def moved_operators(old: Document, new: Document) -> list[OperatorMove] | None:
    before, after = (
        {name: each["number"] for each in result["stations"] for name in each.get("staff", ())}
        for result in (old, new)
    )
    if not (before or after):
        return None
    return [
        OperatorMove(operator=name, from_station=before.get(name), to_station=after.get(name))
        for name in after | before
        if before.get(name) != after.get(name)
    ]


def changed_operator_counts(old: Document, new: Document) -> list[OperatorCountChange] | None:
    if "operator_count" not in old and "operator_count" not in new:
        return None
    before, after = (
        {station["number"]: station.get("operators", 1) for station in result["stations"]}
        for result in (old, new)
    )
    return [
        OperatorCountChange(station=n, before=before.get(n, 0), after=after.get(n, 0))
        for n in sorted(before | after)
        if before.get(n) != after.get(n)
    ]


def changed_equipment(old: Document, new: Document) -> list[EquipmentChange] | None:
    if "equipment" not in old and "equipment" not in new:
        return None
    before, after = old.get("equipment", {}), new.get("equipment", {})
    return [
        EquipmentChange(kind=kind, before=before.get(kind, 0), after=after.get(kind, 0))
        for kind in sorted(before | after)
        if before.get(kind) != after.get(kind)
    ]


def staff_differences(old: Document, new: Document) -> dict[str, float]:
    """A balance that does not count its operators has one at each station."""
    found = {}
    if "operator_count" in old or "operator_count" in new:
        before, after = (each.get("operator_count") or each["station_count"] for each in (old, new))
        found["operator_count"] = after - before
    if "equipment" in old and "equipment" in new:
        found["machine_count"] = sum(new["equipment"].values()) - sum(old["equipment"].values())
    return found
