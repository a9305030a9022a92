"""Executes a notebook without disturbing the tests that come after it."""

import signal

from cysignals.pysignals import changesignal


def execute(notebook, folder, **settings):
    """nbclient resets the handler of Ctrl-C, which would turn Sage's alarms into Ctrl-C."""
    from nbclient import NotebookClient

    with changesignal(signal.SIGINT, signal.default_int_handler):
        resources = {"metadata": {"path": folder}}
        return NotebookClient(notebook, resources=resources, **settings).execute()
