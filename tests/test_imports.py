"""No modules import each other in a circle, not even inside a function or only for types."""

import graphlib

import grimp


def test_there_is_no_circle():
    graph = grimp.build_graph("rsconstants", cache_dir=None)
    needs = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    order = list(graphlib.TopologicalSorter(needs).static_order())
    assert order.index("rsconstants._errors") < order.index("rsconstants.cli")
