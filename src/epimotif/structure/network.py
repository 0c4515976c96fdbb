"""The network: a simple undirected graph in compressed sparse row form."""

import zlib
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from types import EllipsisType
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from epimotif.base.errors import InputError, under
from epimotif.base.notebook import summary_table
from epimotif.kernels.adjacency import Adjacency, offsets, sort_into, sorted_rows
from epimotif.structure.arrays import (
    checked_rows,
    checked_weights,
    distinct_edges,
    edges_of_matrix,
)
from epimotif.structure.conversions import (
    EdgeWithSpells,
    groups_of_graph,
    parts_of_frame,
    timed_parts_of_graph,
    weighted_parts,
)
from epimotif.structure.grouping import Grouping, by_label
from epimotif.structure.repetition import padded_cycle, short_stays
from epimotif.structure.timeline import Timeline

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd
    from scipy.sparse import csr_array

MAX_EDGES = 2**30 - 1  # both ends of every edge are indexed by 32-bit integers


def check_edge_count(edges: float, key: str = "") -> None:
    if edges > MAX_EDGES:
        raise InputError(f"gives {edges:.3g} edges; at most {MAX_EDGES:,} are allowed", key)


@dataclass(frozen=True, eq=False)
class Network:
    """A simple undirected graph, which may have labels, weights, groups and times.

    Nodes are 0 to n-1, and node `a` has the sorted neighbours `indices[indptr[a]:indptr[a + 1]]`.
    Most networks come from a generator, from `read_network` or from one of the `from_` methods.

    Parameters
    ----------
    indptr
        Whole numbers that say where each node's neighbours start in `indices`, and lastly where
        those of the last node end.
    indices
        The neighbours of every node, one node after another. Each edge must be listed at both its
        ends, and there may be no self-loops or repeats.
    labels
        The nodes' own names, a different one for each. With None, nodes go by their numbers.
    info
        The numbers that a generator reports, by name, such as `requested_clustering`.
    notes
        The remarks of the generator or of the file reader.
    design
        The subgraphs or subnets that the network was built from, which the exact models need. It is
        a mapping of the arguments of `HyperstubDesign` or `LocaleDesign`, or None if unknown.
    weights
        One number for each row of `edges`, finite and not negative, which multiplies the rate of
        transmission along it. With None, all edges count alike, unless there is a `timeline`.
    groups
        Each node's group, as a mapping or a Series by label, or in the order of the nodes. It is
        kept as a Series by label. None means that there are no groups.
    timeline
        When each edge is open, as `from_contacts` makes it. Unless `weights` are given, an edge's
        weight is then its share of the time. With None, every edge is always open.

    Examples
    --------
    >>> import epimotif as em
    >>> path = em.Network([0, 1, 3, 4], [1, 0, 2, 1], labels=["Ann", "Bo", "Cy"])
    >>> path
    Network(3 nodes, 2 edges)
    >>> path.edges.tolist()
    [[0, 1], [1, 2]]
    >>> path.degrees.tolist()
    [1, 2, 1]
    """

    indptr: np.ndarray
    indices: np.ndarray
    labels: Sequence[Hashable] | None = None
    info: Mapping[str, float] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    design: Mapping[str, Any] | None = None
    weights: np.ndarray | None = None
    groups: Any = None
    timeline: Timeline | None = None
    # The pair of arrays known to be sound, which spares our own networks a second check.
    _sound: tuple[Any, Any] = field(default=(None, None), kw_only=True)

    def __post_init__(self) -> None:
        if self._sound[0] is not self.indptr or self._sound[1] is not self.indices:
            sound = checked_rows(self.indptr, self.indices)
            vars(self).update(indptr=sound[0], indices=sound[1], _sound=sound)
        if hasattr(self.labels, "tolist"):  # a Series would be looked up by its own index
            vars(self)["labels"] = self.labels.tolist()  # type: ignore[union-attr]
        if (
            self.labels is not None
            and not len(self.labels) == len(set(self.labels)) == self.n_nodes
        ):
            raise InputError(
                f"needs a different one for each of the {self.n_nodes} nodes", "labels"
            )
        if self.timeline and len(self.timeline.shares) != self.n_edges:
            raise InputError(f"needs spells for each of the {self.n_edges} edges", "timeline")
        if self.timeline and self.weights is None:
            vars(self)["weights"] = self.timeline.shares
        if self.weights is not None:
            vars(self)["weights"] = checked_weights(self.weights, self.n_edges)
        if self.groups is not None:
            with under("groups"):
                vars(self)["groups"] = by_label(self.groups, self.names, self.find)

    @classmethod
    def from_adjacency(cls, graph: Adjacency, **details: Any) -> "Network":
        """From the neighbour lists of a simple graph.

        The lists are not checked. Use `from_edges` for any that might be faulty.

        Parameters
        ----------
        graph
            The arrays `(start, end, neighbours)`, as `editable` gives them. Node `a` has the
            neighbours `neighbours[start[a]:end[a]]`, in any order. Each edge must be listed at both
            its ends, and there may be no self-loops or repeats.
        **details
            Further arguments of `Network`, such as `labels` or `groups`.

        Examples
        --------
        >>> import epimotif as em
        >>> lists = em.regular(10, 3, rng=1).editable()
        >>> em.Network.from_adjacency(lists)
        Network(10 nodes, 15 edges)
        """
        indptr = offsets(graph[1] - graph[0])
        indices = np.empty(indptr[-1], np.int32)
        sort_into(graph, (indptr[:-1], indptr[:-1].copy(), indices))
        return cls(indptr, indices, _sound=(indptr, indices), **details)

    @classmethod
    def from_edges(
        cls,
        edges: ArrayLike,
        nodes: int | None = None,
        *,
        weights: ArrayLike | None = None,
        **details: Any,
    ) -> "Network":
        """From pairs of node numbers. Self-loops are dropped, and repeated edges merged.

        Parameters
        ----------
        edges
            Pairs of whole numbers from 0, as a list or an array of two columns. For pairs of
            labels, use `from_networkx` or `read_network`.
        nodes
            The number of nodes, which allows for isolated ones at the end. None means one more than
            the highest number in `edges`.
        weights
            One number for each pair, finite and not negative. Those of a repeated edge, in either
            direction, add up. None gives an unweighted network.
        **details
            Further arguments of `Network`, such as `labels` or `groups`.

        Examples
        --------
        >>> import epimotif as em
        >>> network = em.Network.from_edges([(0, 1), (1, 0), (1, 2)], nodes=4, weights=[1, 2, 5])
        >>> network
        Network(4 nodes, 2 weighted edges)
        >>> network.weights.tolist()
        [3.0, 5.0]
        """
        pairs = np.asarray(edges)
        if pairs.size == 0:
            pairs = np.empty((0, 2), np.int32)
        if pairs.dtype.kind == "f" and np.all(pairs % 1 == 0):  # as np.loadtxt gives them
            pairs = pairs.astype(np.int64)
        if pairs.ndim != 2 or pairs.shape[1] != 2 or pairs.dtype.kind not in "iu":
            advice = "for labels, use Network.from_networkx or read_network"
            raise InputError(f"should be pairs of whole numbers; {advice}", "edges")
        highest = int(pairs.max()) if len(pairs) else -1
        nodes = highest + 1 if nodes is None else nodes
        if pairs.min(initial=0) < 0 or highest >= min(nodes, 2**31 - 1):
            raise InputError(f"node numbers should lie from 0 to {nodes - 1}", "edges")
        check_edge_count(len(pairs), "edges")
        if weights is not None:
            weights = checked_weights(weights, len(pairs))
        pairs, weights = distinct_edges(pairs, weights)
        rows = sorted_rows(pairs, nodes)
        return cls(*rows, weights=weights, _sound=rows, **details)

    @classmethod
    def from_networkx(
        cls,
        graph: "nx.Graph",
        weight: str | EllipsisType | None = ...,
        *,
        groups: str | None = None,
        timed: bool | None = None,
        repeat_every: float | str | None = None,
    ) -> "Network":
        """From any networkx graph. Direction, repeats and self-loops are dropped.

        A graph from `to_networkx` keeps its groups and its times without being asked.

        Parameters
        ----------
        graph
            The graph. Its nodes become the labels, in the graph's order.
        weight
            The attribute of the edges that holds weights. Those of parallel edges add up, but a
            directed graph that has every contact in both directions counts it once. By default
            weights are dropped, with a warning if the graph has any. None drops them without the
            warning. In a timed network, time in contact takes their place.
        groups
            The attribute of the nodes that holds their groups. None means no groups, unless the
            graph came from `to_networkx` with some.
        timed
            Whether to keep times. If so, each edge needs `spells`, a list of starts and ends, or
            else a `start` and an `end`, in days. None keeps them only if the graph came from
            `to_networkx` with times, and `weight` is not given.
        repeat_every
            For a timed network, the days after which the recording repeats, or `"never"`. None
            takes the cycle that `to_networkx` recorded, or else that of `from_contacts`.

        Examples
        --------
        >>> import epimotif as em
        >>> import networkx as nx
        >>> club = em.Network.from_networkx(nx.karate_club_graph(), "weight", groups="club")
        >>> club
        Network(34 nodes, 78 weighted edges)
        >>> club.grouping.names
        ('Mr. Hi', 'Officer')
        """
        number = {label: i for i, label in enumerate(graph)}
        edges = np.array([(number[a], number[b]) for a, b in graph.edges()], int).reshape(-1, 2)
        if timed or (timed is None and weight is ... and "repeat_every" in graph.graph):
            parts = timed_parts_of_graph(graph, edges, repeat_every)
        else:
            parts = weighted_parts(graph, edges, weight)
        if attribute := groups or graph.graph.get("groups_attribute"):
            parts["groups"] = groups_of_graph(graph, attribute)
        network = cls.from_edges(nodes=len(number), labels=list(number), **parts)
        return with_cautions(network, repeat_every or graph.graph.get("repeat_every"))

    @classmethod
    def from_contacts(
        cls,
        contacts: "pd.DataFrame",
        *,
        repeat_every: float | str | None = None,
        groups: Any = None,
    ) -> "Network":
        """A timed network, from a table with a row for each contact.

        Time is counted from the first contact. Time in contact takes the place of any weights, with
        a warning. The network's `notes` say if the default cycle adds a long pause, or if many
        nodes are seen for only a small part of the recording.

        Parameters
        ----------
        contacts
            A DataFrame, or a mapping of columns, with `source`, `target`, `start` and `end`. The
            first two hold labels, by which the nodes are sorted. The last two hold numbers of days,
            or pandas dates or spans of time.
        repeat_every
            The days after which the recording repeats, at least its span, or `"never"`. None means
            its span, rounded up to whole days, and beyond 7 days to whole weeks.
        groups
            Each node's group, as a mapping or a Series by label, or in the order of the sorted
            labels. None means that there are no groups.

        Examples
        --------
        >>> import epimotif as em
        >>> contacts = {
        ...     "source": ["Ann", "Bo"],
        ...     "target": ["Bo", "Cy"],
        ...     "start": [0.0, 0.5],
        ...     "end": [0.25, 1.0],
        ... }
        >>> network = em.Network.from_contacts(contacts)
        >>> network
        Network(3 nodes, 2 timed edges)
        >>> network.weights.tolist()
        [0.25, 0.5]
        """
        network = cls.from_edges(groups=groups, **parts_of_frame(contacts, repeat_every))
        return with_cautions(network, repeat_every)

    @classmethod
    def from_scipy(cls, matrix: Any, *, weighted: bool = True, **details: Any) -> "Network":
        """From an adjacency matrix, sparse or dense. The diagonal is dropped, and 0 is no edge.

        Parameters
        ----------
        matrix
            A square matrix with no negative entries. An edge may stand on one side of the diagonal,
            or with one weight on both. A DataFrame whose rows and columns have the same names gives
            those as the labels.
        weighted
            Whether the entries become weights. If all are 1, the network is unweighted anyway.
        **details
            Further arguments of `Network`, such as `labels` or `groups`.

        Examples
        --------
        >>> import epimotif as em
        >>> import numpy as np
        >>> matrix = np.array([[0, 2, 0], [2, 0, 1], [0, 1, 0]])
        >>> em.Network.from_scipy(matrix)
        Network(3 nodes, 2 weighted edges)
        >>> em.Network.from_scipy(matrix, weighted=False)
        Network(3 nodes, 2 edges)
        """
        if hasattr(matrix, "columns") and set(matrix.index) == set(matrix.columns):
            # A DataFrame, whose columns may be in any order
            details.setdefault("labels", matrix.index)
            matrix = matrix[matrix.index]
        nodes, edges, weights = edges_of_matrix(matrix, weighted)
        return cls.from_edges(edges, nodes, weights=weights, **details)

    def to_networkx(self) -> "nx.Graph":
        """A networkx graph whose nodes are the labels.

        As far as the network has them, nodes have a `group`, and edges a `weight` and `spells`.
        Those are a list of starts and ends, which GraphML gets as JSON text.
        """
        import networkx as nx

        names = self.names
        graph = nx.Graph()
        if self.timeline:
            graph.edge_attr_dict_factory = EdgeWithSpells
        graph.add_nodes_from(names)
        pairs = [(names[a], names[b]) for a, b in self.edges.tolist()]
        graph.add_edges_from(pairs)
        if self.weights is not None:
            weights = dict(zip(pairs, self.weights.tolist(), strict=True))
            nx.set_edge_attributes(graph, weights, "weight")
        if self.groups is not None and self.groups.notna().any():
            graph.graph["groups_attribute"] = "group"
            nx.set_node_attributes(graph, self.groups.dropna().to_dict(), "group")
        if timeline := self.timeline:
            graph.graph["repeat_every"] = timeline.repeat_every
            spells = list(zip(timeline.starts.tolist(), timeline.ends.tolist(), strict=True))
            for edge, pair in enumerate(pairs):
                graph.edges[pair]["spells"] = spells[slice(*timeline.bounds[edge : edge + 2])]
        return graph

    def static(self) -> "Network":
        """The network without its times, weighted by each pair's share of the time in contact."""
        return replace(self, timeline=None, notes=("ignored times",)) if self.timeline else self

    @property
    def contacts(self) -> "pd.DataFrame | None":
        """Of a timed network: source, target, start and end, with overlapping spells merged."""
        if self.timeline is None:
            return None
        import pandas as pd

        order = np.argsort(self.timeline.starts, kind="stable")
        labels = pd.Series(self.names).to_numpy()
        source, target = labels[self.edges[self.timeline.edges[order]].T]
        start, end = self.timeline.starts[order], self.timeline.ends[order]
        return pd.DataFrame({"source": source, "target": target, "start": start, "end": end})

    @cached_property
    def grouping(self) -> Grouping:
        """The groups as numbers."""
        if self.groups is None:
            raise InputError("the network has no groups; give groups when you read or make it")
        return Grouping.of(self.groups)

    def to_scipy(self, *, weighted: bool = True) -> "csr_array":
        """A new sparse adjacency matrix, with each edge on both sides of the diagonal.

        Parameters
        ----------
        weighted
            Whether the entries are the weights, if there are any. Otherwise every edge is 1.
        """
        from scipy.sparse import csr_array

        use_weights = weighted and self.weights is not None
        values = self.slot_weights if use_weights else np.ones(len(self.indices))
        shape = (self.n_nodes, self.n_nodes)
        return csr_array((values, self.indices, self.indptr), shape=shape, copy=True)

    def editable(self) -> Adjacency:
        """A copy of the neighbour lists, for rewiring."""
        return self.indptr[:-1], self.indptr[1:], self.indices.copy()

    @property
    def n_nodes(self) -> int:
        """The number of nodes."""
        return len(self.indptr) - 1

    @property
    def n_edges(self) -> int:
        """The number of edges."""
        return len(self.indices) // 2

    @property
    def names(self) -> Sequence[Hashable]:
        """The labels, or the node numbers if there are none."""
        return range(self.n_nodes) if self.labels is None else self.labels

    @cached_property
    def fingerprint(self) -> int:
        """The same for networks with the same edges."""
        return zlib.crc32(self.indices.tobytes(), zlib.crc32(self.indptr.tobytes()))

    @cached_property
    def degrees(self) -> np.ndarray:
        """For each node, the number of its neighbours."""
        return np.diff(self.indptr).astype(np.int64)

    @property
    def owners(self) -> np.ndarray:
        """For each entry of `indices`, the node whose neighbour it is."""
        return np.repeat(np.arange(self.n_nodes, dtype=np.int32), self.degrees)

    @property
    def edges(self) -> np.ndarray:
        """Each edge once, as a sorted array of pairs with the lower node first."""
        owners = self.owners
        upward = np.flatnonzero(owners < self.indices)
        return np.column_stack([owners[upward], self.indices[upward]])

    @cached_property
    def slot_edges(self) -> np.ndarray:
        """For each entry of `indices`, the row of `edges` that it belongs to."""
        rows, upward = np.empty(len(self.indices), np.int32), self.owners < self.indices
        rows[upward] = np.arange(self.n_edges)
        # The other halves are listed by their higher node, and then by their lower.
        rows[~upward] = np.argsort(self.indices[upward], kind="stable")
        return rows

    @cached_property
    def slot_weights(self) -> np.ndarray:
        """For each entry of `indices`, the weight of its edge; 1 if there are no weights."""
        return np.ones(len(self.indices)) if self.weights is None else self.weights[self.slot_edges]

    @property
    def strengths(self) -> np.ndarray:
        """For each node, the sum of the weights of its edges."""
        return np.bincount(self.owners, self.slot_weights, self.n_nodes)

    def find(self, labels: Iterable[Hashable]) -> np.ndarray:
        """The numbers of the nodes with these labels.

        Parameters
        ----------
        labels
            A list of labels, or of node numbers if the network has no labels. `7` and `"7"` name
            the same node.

        Returns
        -------
        numpy.ndarray
            One node number for each label, in the same order.

        Raises
        ------
        InputError
            If no node has one of the labels.
        """
        number: dict[Hashable, int] = {str(name): i for i, name in enumerate(self.names)}
        number |= {name: i for i, name in enumerate(self.names)}
        nodes = []
        for label in labels:
            node = None
            if isinstance(label, Hashable):
                node = number.get(label, number.get(str(label)))
            if node is None:
                examples = ", ".join(repr(name) for name in self.names[:3])
                raise InputError(f"no node is labelled {label!r}; labels look like {examples}")
            nodes.append(node)
        return np.array(nodes, np.int32)

    def _repr_html_(self) -> str:
        rows: dict[str, object] = {"nodes": f"{self.n_nodes:,}", "edges": f"{self.n_edges:,}"}
        if self.n_edges:
            rows["degree"] = _spread(self.degrees)
            rows["isolated nodes"] = f"{np.count_nonzero(self.degrees == 0):,}"
            rows["weights"] = "none" if self.weights is None else _spread(self.weights)
        if self.labels is not None:
            rows["labels"] = _first_few(self.labels, 5)
        if self.groups is not None:
            rows["groups"] = _first_few(self.grouping.names, 12)
        if self.timeline:
            rows["times"] = f"{len(self.timeline.starts):,} spells; {self.timeline}"
        rows |= {name.replace("_", " "): f"{value:.6g}" for name, value in self.info.items()}
        if self.notes:
            rows["notes"] = "; ".join(self.notes)
        return summary_table("Network", rows)

    def __repr__(self) -> str:
        if self.timeline:
            kind = "timed edges"
        elif self.weights is not None:
            kind = "weighted edges"
        else:
            kind = "edges"
        return f"Network({self.n_nodes} nodes, {self.n_edges} {kind})"


def with_cautions(network: Network, repeat_every: float | str | None) -> Network:
    """With notes on what repeating its recording assumes. `repeat_every` is as the user gave it."""
    timeline = network.timeline
    if timeline is None or not timeline.repeats:
        return network
    notes = [] if repeat_every else padded_cycle(timeline)
    grouping = None if network.groups is None else network.grouping
    notes += short_stays(timeline, network.edges, network.n_nodes, grouping)
    return replace(network, notes=(*network.notes, *notes)) if notes else network


def _first_few(names: Sequence[Hashable], most: int) -> str:
    text = ", ".join(map(str, names[:most]))
    if len(names) > most:
        text += ", …"
    return text


def _spread(values: np.ndarray) -> str:
    return f"mean {values.mean():.3g}, from {values.min():g} to {values.max():g}"
