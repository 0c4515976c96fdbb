"""The reading options, as flags of the command."""

from typing import Any

READ_OPTIONS: dict[str, dict[str, Any]] = {
    "columns": {
        "nargs": 2,
        "metavar": "COLUMN",
        "help": "the two ends, by name or number from 1; home+person for an id of several columns",
    },
    "where": {
        "action": "append",
        "metavar": "CONDITION",
        "help": "keep the rows that meet it, as in 'distance<=2'; may be repeated",
    },
    "header": {"choices": ["true", "false"], "help": "whether the first row names the columns"},
    "separator": {"help": "one character, or tab or space"},
    "comments": {"choices": ["true", "false"], "help": "whether a line such as #1,2 is a comment"},
    "format": {
        "help": "edge_list, adjacency_list, multiline_adjacency_list, matrix, ncol, lgl, graphml, "
        "gexf, gml, pajek, dl, node_link, matrix_market, numpy, matlab"
    },
    "weighted": {"action": "store_true", "help": "keep weights, or else count the contacts"},
    "weight": {
        "metavar": "COLUMN",
        "help": "the column or edge attribute that holds weights, or contacts to count those",
    },
    "timed": {"action": "store_true", "help": "keep the times of the contacts"},
    "time": {
        "nargs": "+",
        "metavar": "COLUMN",
        "help": "the times, or the starts and the ends; date+clock for parts",
    },
    "time_unit": {
        "metavar": "UNIT",
        "help": "of the times: ms, s, min, h, d, such as '5 min', or clock",
    },
    "duration": {"help": "of a row, as '20 s'; or the column that holds it"},
    "duration_unit": {"metavar": "UNIT", "help": "of the durations: ms, s, min, h or d"},
    "date_order": {"choices": ["day", "month", "year"], "help": "which comes first in 01/02/03"},
    "repeat_every": {"metavar": "DAYS", "help": "the recording's cycle, or never"},
    "groups": {
        "nargs": "+",
        "metavar": "COLUMN",
        "help": "each end's group; or a column of the node list, or an attribute; or true to look",
    },
    "min_weight": {"metavar": "X", "help": "keep pairs whose weights add up to at least this"},
    "min_contacts": {"metavar": "N", "help": "keep pairs that are listed at least this often"},
    "bipartite": {"action": "store_true", "help": "the two columns number two sides apart"},
    "membership": {
        "action": "store_true",
        "help": "the rows are people and their homes or classes, each of which is a clique",
    },
    "skip_incomplete": {"action": "store_true", "help": "leave out rows that lack an end"},
    "keep_placeholders": {"action": "store_true", "help": "labels such as -1 and NA are nodes"},
    "skip_columns": {
        "nargs": "+",
        "metavar": "COLUMN",
        "help": "columns beside an adjacency matrix, to leave out",
    },
    "node_list": {
        "metavar": "FILE",
        "help": "a list of nodes, to add those without contacts, or groups",
    },
    "member": {
        "help": "the file in an archive, the sheet in a workbook, or one of several networks"
    },
    "encoding": {"help": "a code page such as cp1250, if the text is not Unicode or Windows-1252"},
}
