"""Random degenerate polyhedra get the answers of PPL and Normaliz; brute force settles disputes.

For a long run, give a range of seeds: ``ALGPOLY_SEEDS=0:20000 pytest -s THIS_FILE``.
"""

import multiprocessing
import os
from collections import Counter
from contextlib import suppress

import peers
import pytest

SEEDS = range(*map(int, os.environ.get("ALGPOLY_SEEDS", "0:200").split(":")))
PATIENCE = 30  # seconds after which a peer counts as crashed


def answers_of_normaliz(seeds):
    """Its facts for each seed, or None where it fails. It may crash, so it runs in a child."""

    def serve(seeds, sink):
        import PyNormaliz_cpp as normaliz

        normaliz.NmzSetNumberOfNormalizThreads(1)
        os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
        for seed in seeds:
            sink.send(peers.by_normaliz(peers.random_case(seed)))

    answers, context = [], multiprocessing.get_context("fork")
    while len(answers) < len(seeds):
        source, sink = context.Pipe(duplex=False)
        child = context.Process(target=serve, args=(seeds[len(answers) :], sink))
        child.start()
        sink.close()
        with source, suppress(EOFError):
            while source.poll(PATIENCE):
                answers.append(source.recv())
        child.kill()
        child.join()
        answers.append(None)
    return answers[: len(seeds)]


def test_random_polyhedra_agree_with_ppl_and_normaliz():
    pytest.importorskip("PyNormaliz")
    tally, wrong = Counter(), []
    for start in range(0, len(SEEDS), 500):
        seeds = SEEDS[start : start + 500]
        for seed, by_normaliz in zip(seeds, answers_of_normaliz(seeds), strict=True):
            case = peers.random_case(seed)
            ours = peers.by_algpoly(case)
            others = {"PPL": peers.by_ppl(case), "Normaliz": by_normaliz or {}}
            disputes = [
                f"{peer} differs: {fact}"
                for peer, facts in others.items()
                for fact in facts
                if facts[fact] != ours.get(fact)
            ]
            if by_normaliz is None:
                disputes.append("Normaliz fails")
            else:
                disputes += [f"Normaliz refuses: {fact}" for fact in ours.keys() - by_normaliz]
            tally.update([*ours, *disputes, "settled by brute force" if disputes else "unanimous"])
            if disputes and ours != peers.by_brute_force(case):
                wrong.append(seed)
    print(*(f"\n{count:7} {what}" for what, count in sorted(tally.items())))
    assert not wrong
    assert tally["unanimous"] > len(SEEDS) // 2


def test_random_polyhedra_agree_with_brute_force():
    for case in map(peers.random_case, range(40)):
        if case.dim < 5:
            assert peers.by_algpoly(case) == peers.by_brute_force(case)
