"""Counts the requests of each status in many server logs, on a Dask cluster.

    python examples/dask_bag.py 'logs/*.log'

A pattern pickles as its expanded form, so the workers need rxlisp but not the `.rx` file.
"""

import sys
from pathlib import Path

import dask.bag
from dask.distributed import Client, LocalCluster

import rxlisp


def count_statuses(request, logs):
    """`request` is a pattern that captures `status`; `logs` is a glob or a list of paths."""

    def statuses(lines):
        # A match cannot be pickled, so only plain values leave the worker.
        return [match["status"] for match in map(request.match, lines) if match]

    return dict(dask.bag.read_text(logs).map_partitions(statuses).frequencies().compute())


def main(logs):
    request = rxlisp.load(Path(__file__).with_name("server-log.rx"))
    cluster = LocalCluster(host="127.0.0.1", n_workers=2, dashboard_address="127.0.0.1:0")
    with cluster, Client(cluster):
        for status, number in sorted(count_statuses(request, logs).items()):
            print(status, number)


if __name__ == "__main__":
    main(sys.argv[1:] or str(Path(__file__).with_name("server.log")))
