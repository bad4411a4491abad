"""The diagram of the registered maps: classes in columns, by their distance from a source."""

from collections import defaultdict
from html import escape

import networkx

WIDTH, GAP, ROW = 168, 138, 84


def _text(x, y, words, style):
    return f'<text x="{x}" y="{y}" text-anchor="middle" {style}>{escape(words)}</text>'


def _places(graph):
    """Return the center of each class. The components lie one under another."""
    places, top = {}, 0
    for component in networkx.weakly_connected_components(graph):
        source = next(name for name in graph if name in component and not graph.in_degree(name))
        rows = {}
        for column, layer in enumerate(networkx.bfs_layers(graph, source)):
            for row, name in enumerate(layer):
                rows[name] = row if len(layer) > 1 else rows.get(next(graph.predecessors(name), None))
                if not column:
                    rows[name] = max(graph.out_degree(name) - 1, 0) / 2
                places[name] = 12 + WIDTH / 2 + column * (WIDTH + GAP), (top + rows[name] + 0.5) * ROW
        top += max(rows.values()) + 1
    return places, top * ROW


def diagram(morphisms):
    between, loops = defaultdict(list), defaultdict(list)
    graph = networkx.DiGraph()
    for morphism in morphisms:
        start, end = str(morphism.domain()), str(morphism.codomain())
        graph.add_nodes_from([start, end])
        if start == end:
            loops[start].append(morphism.name)
        else:
            graph.add_edge(start, end)
            between[start, end].append(morphism.name)
    places, height = _places(graph)
    width = max(x for x, _ in places.values()) + WIDTH / 2 + 12
    small, parts = 'font-size="11" fill="#1d5fa8"', []
    for (start, end), names in between.items():
        (x, y), (u, v) = places[start], places[end]
        if x == u:
            side = x + WIDTH / 2
            path, label = f"M{side} {y} C{side + 40} {y} {side + 40} {v} {side} {v}", (side + 90, (y + v) / 2 + 8)
        else:
            bend = x + WIDTH / 2 + 12
            path, label = f"M{bend - 12} {y} H{bend} V{v} H{u - WIDTH / 2}", (bend + GAP / 2 - 8, v - 6)
        parts.append(f'<path d="{path}" fill="none" stroke="#667" marker-end="url(#map-arrow)"/>')
        parts += [_text(label[0], label[1] - 13 * line, name, small) for line, name in enumerate(reversed(names))]
    for name, (x, y) in places.items():
        half = 15 + 6.5 * len(loops[name])
        box = f'x="{x - WIDTH / 2}" y="{y - half}" width="{WIDTH}" height="{2 * half}" rx="6"'
        parts += [f'<rect {box} fill="#eef3f9" stroke="#667"/>', _text(x, y - half + 20, name, 'font-size="13"')]
        parts += [_text(x, y - half + 34 + 13 * line, f"↻ {loop}", small) for line, loop in enumerate(loops[name])]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" style="min-width: 600px" '
        'font-family="sans-serif" fill="#222" role="img" aria-label="The maps between the classes">'
        '<marker id="map-arrow" markerWidth="8" markerHeight="8" refX="8" refY="4" orient="auto">'
        '<path d="M0 0L8 4L0 8z" fill="#667"/></marker>'
        f'<rect width="{width}" height="{height}" rx="8" fill="#fff"/>{"".join(parts)}</svg>'
    )
