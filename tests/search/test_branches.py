from workbench.search.branches import find_branches


def test_branches_agree_with_tracing_every_survivor_back(say, selection_of):
    trellis = selection_of(say("Go on.", survivors=8).renditions[0]).search.trellis
    reach = {}
    for last, step in enumerate(trellis.steps):
        for survivor in range(len(step.states)):
            path = trellis.path(survivor, step=last).tolist()
            reach.update({(at, path[at - 1], path[at]): last for at in range(1, last + 1)})
    found = find_branches(trellis)
    edges = zip(found.steps, found.sources, found.states, strict=True)
    assert dict(zip(edges, found.reach, strict=True)) == reach
    assert found.finishing.any() and not found.finishing.all()
