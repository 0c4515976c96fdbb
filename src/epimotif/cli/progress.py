"""A Snakemake logger that shows one progress bar, and at the end only what needs reading.

Snakemake still writes its full log to a file.
"""

import logging
import os
import re
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

_LINES_OF_PROGRESS = 10  # off a terminal
_MOST_WARNINGS = 12
_MOST_ERRORS = 2
_LINES_OF_AN_ERROR = 14
# Snakemake's words for a failure, which add nothing to the failed job's own.
_GENERIC = re.compile(r"Exiting because|At least one job did not|Error in rule")


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


class _Bar:
    def __init__(self, jobs: int) -> None:
        from tqdm import tqdm

        self._jobs, self._done = jobs, 0
        layout = (
            "{percentage:3.0f}%|{bar}| {n} of {total} jobs in {elapsed}, about {remaining} left"
        )
        # A terminal that gives no size, as in some containers, has no room for a bar.
        fits = sys.stderr.isatty() and all(os.get_terminal_size(sys.stderr.fileno()))
        self._tqdm = tqdm(
            total=jobs, bar_format=layout, disable=not fits, smoothing=0, dynamic_ncols=True
        )

    def advance(self) -> None:
        self._done += 1
        self._tqdm.update()
        if (
            self._tqdm.disable
            and (self._done * _LINES_OF_PROGRESS) % self._jobs < _LINES_OF_PROGRESS
        ):
            _say(f"{self._done} of {self._jobs} jobs done")

    @property
    def is_full(self) -> bool:
        return self._done >= self._jobs

    def close(self) -> None:
        self._tqdm.close()


def _messages(logs: list[str], kind: str) -> list[str]:
    """A job's warnings or its error, from its log, which is there also if it ran elsewhere."""
    with suppress(OSError, IndexError):
        # A warning is one line. An error comes last, and may be a traceback.
        pattern = "(?m)^warning: .*" if kind == "warning" else "(?ms)^error: .*"
        return re.findall(pattern, Path(logs[0]).read_text("utf-8"))
    return []


def _shortened(text: str) -> str:
    first, *rest = text.strip().splitlines() or [""]
    return "\n".join([first, *rest[1 - _LINES_OF_AN_ERROR :]])


class LogHandler(LogHandlerBase):
    writes_to_stream = has_filter = has_formatter = True
    writes_to_file = needs_rulegraph = False

    def __post_init__(self) -> None:
        self._bar: _Bar | None = None
        self._logs: dict[int, list[str]] = {}
        self._warnings: dict[str, None] = {}
        self._errors: list[str] = []
        self._failed: dict[int, list[str]] = {}  # a job leaves this if a retry succeeds
        self._others: list[str] = []
        self._log = self._closing_words = ""
        self._up_to_date = self._interrupted = self._closed = False
        # What the scripts print would break the bar. It is shown if one fails without a log.
        self._printed = tempfile.TemporaryFile("w+", errors="replace")  # noqa: SIM115
        sys.stderr = open(os.dup(2), "w", errors="backslashreplace", buffering=1)  # noqa: SIM115
        os.dup2(self._printed.fileno(), 2)

    def emit(self, record: logging.LogRecord) -> None:
        details: dict[str, Any] = vars(record)
        event, text = details.get("event"), record.getMessage()
        if event == LogEvent.RUN_INFO:
            for warning in self._warnings:  # while there is still time to stop
                _say(" ".join(warning.split()))
            self._warnings.clear()
            self._bar = self._bar or _Bar(details["stats"]["total"])
        elif event == LogEvent.JOB_INFO:
            self._logs[details["jobid"]] = details["log"]
        elif event == LogEvent.JOB_FINISHED and self._bar:
            self._failed.pop(details["job_id"], None)
            said = _messages(self._logs.pop(details["job_id"], []), "warning")
            # Each replicate may have its own, so one stands for all. A crowded figure is named.
            crowded = [warning for warning in said if "too narrow for its layout" in warning]
            self._warnings |= dict.fromkeys([*said[:1], *crowded])
            self._bar.advance()
        elif event == LogEvent.JOB_ERROR:
            self._failed[details["jobid"]] = _messages(details["log"], "error")
            if details.get("rule_msg"):  # what the scheduler says of it
                self._errors.append(f"error: rule {details['rule_name']}: {details['rule_msg']}")
        elif record.levelno >= logging.ERROR:
            self._errors.append(text)
        elif record.levelno >= logging.WARNING:
            self._warnings[text] = None
        elif text.startswith("Complete log"):
            self._log = text
        elif text.startswith("The page is "):
            pass  # the closing words say so, once it is there
        elif text.startswith(("Open ", "The result")):
            self._closing_words = text
        elif text.startswith("Terminating processes on user request"):
            self._interrupted = True
        elif text.startswith("Nothing to be done"):
            self._up_to_date = True
            self._closing_words = text.partition("\n")[2]
        elif record.levelno == logging.INFO and event is None and not self._bar:
            self._others.append(text)

    def _failures(self) -> list[str]:
        if self._bar and self._bar.is_full:
            return []
        own = [message for messages in self._failed.values() for message in messages]
        others = [text for text in self._errors if not _GENERIC.search(text)]
        if self._failed and not own:
            if any(re.search("SIGKILL|status 137", text) for text in others):
                return ["error: a job was killed, perhaps for lack of memory"]
            self._printed.seek(0)
            others = [text for text in [self._printed.read(), *others] if text.strip()]
        return list(dict.fromkeys(own or others or self._errors))

    def close(self) -> None:
        if self._closed:
            return
        self._closed = True
        if self._bar:
            self._bar.close()
        if self._interrupted:
            return _say("Interrupted. Finished results are kept; run again to go on.")
        if isinstance(sys.exception(), KeyboardInterrupt):  # before any job; the command says so
            return None
        failures, warnings = self._failures(), list(self._warnings)
        if self._up_to_date:
            _say("Nothing to be done.")
        elif not self._bar and not failures:  # it was asked for something else than a run
            _say("\n".join(self._others))
        for warning in warnings[:_MOST_WARNINGS]:
            _say(" ".join(warning.split()))
        more = max(len(warnings) - _MOST_WARNINGS, 0) + max(len(failures) - _MOST_ERRORS, 0)
        if self._log and more:
            _say(f"{self._log} (with {more} more messages)")
        elif self._log:
            _say(self._log)
        for failure in failures[:_MOST_ERRORS]:
            _say(_shortened(failure))
        finished = self._up_to_date or (self._bar and self._bar.is_full)
        if finished and self._closing_words:
            print(self._closing_words, flush=True)
        super().close()
