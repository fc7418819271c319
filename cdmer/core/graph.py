"""Walks over the calculation graph. None is recursive: a ledger chains its years."""

from collections.abc import Iterable, Iterator, Mapping
from copy import copy
from typing import TypeVar, cast

from cdmer.core import operations as op
from cdmer.core.findings import Problem
from cdmer.core.origins import Absent
from cdmer.core.quantity import Quantity

Q = TypeVar("Q", bound=Quantity)


def inputs_first(roots: Iterable[Quantity], seen: set[int] | None = None) -> Iterator[Quantity]:
    """Each node once, after all that it depends on. Nodes in `seen` are passed over, and new ones added to it."""
    seen = set() if seen is None else seen
    stack = [(root, False) for root in reversed(list(roots))]
    while stack:
        node, ready = stack.pop()
        if ready:
            yield node
        elif id(node) not in seen:
            seen.add(id(node))
            stack.append((node, True))
            stack.extend((arg, False) for arg in reversed(node.args))


def deciding_args(node: Quantity) -> tuple[Quantity, ...]:
    """The arguments that count: of a choice, its test and the arm that was taken."""
    if node.operation is not op.CHOOSE:
        return node.args
    test, if_so, if_not = node.args
    return (test, if_so if test.holds else if_not) if test.known else (test,)


def missing_inputs(roots: Iterable[Quantity]) -> Iterator[Problem]:
    """The problems of the absent values that the roots depend on."""
    stack = [root for root in roots if not root.known]
    seen: set[int] = set()
    while stack:
        node = stack.pop()
        if id(node) in seen:
            continue
        seen.add(id(node))
        if isinstance(node.origin, Absent) and node.origin.problem:
            yield node.origin.problem
        stack.extend(arg for arg in deciding_args(node) if not arg.known)


def what_if(roots: list[Quantity], changed: Mapping[int, float]) -> list[float]:
    """The roots' values had some nodes, given by their `id`, other values. The graph is left as it is."""
    values = dict(changed)
    for node in inputs_first(roots, set(changed)):
        if any(id(arg) in values for arg in node.args):
            values[id(node)] = node.operation.compute(*[values.get(id(arg), arg.value) for arg in node.args])
    return [values.get(id(root), root.value) for root in roots]


class Revalued:
    """The same graph with some leaves, given by their `id`, replaced. Only the nodes that depend on them are copied."""

    def __init__(self, replaced: Mapping[int, Quantity]) -> None:
        self._twins = dict(replaced)
        self._seen = set(replaced)
        self._asked: list[Quantity] = []  # kept alive, so that no `id` is used twice

    def __call__(self, root: Q) -> Q:
        if not self._twins:
            return root
        self._asked.append(root)
        for node in inputs_first([root], self._seen):
            if any(id(arg) in self._twins for arg in node.args):
                twin = self._twins[id(node)] = copy(node)
                twin.args = tuple(self._twins.get(id(arg), arg) for arg in node.args)
                twin.value = node.operation.compute(*(arg.value for arg in twin.args))
        return cast(Q, self._twins.get(id(root), root))
