import json
import re
from collections import defaultdict

import pytest

from core import paths
from ui.cli import COMMANDS
from ui.cli import cli as program

PAGE = (paths.ROOT / "docs" / "command-line.md").read_text("utf-8")
KEYED_BY_DATA = {"facts", "details", "expected", "expected_after_update", "totals", "checks"}
FILES = {
    "fleet.csv": "Funkrufname;Typ;Wache\nFlorian 1/46;HLF 20;Mitte\nFlorian 1/30;DLK;Mitte\n1/83;RTW;Mitte",
    "zones.csv": "Bereich;Wachen\nMitte;Mitte",
    "streets.csv": "Straße;Hausnummern;Ort;Bereich\nLindenweg;;Musterstadt;Mitte",
    "objects.csv": "Objekt;Straße;Hausnummer;Ort;Art;Hinweis\nLindenhof;Lindenweg;2;Musterstadt;Hotel;Tor",
    "plans.csv": "Stichwort;Bereich;Objekt;Zeit;Plan\nF 2;Mitte;;;+ Florian 1/30",
    "list.csv": "Stichwort;Bezeichnung;1/46;1/30\nB 1;Kleinbrand;1;\nB 3;Zimmerbrand;2;1",
    "calls.csv": "Meldung;Stichwort\nMülltonne brennt;F 3",
    "map.osm": """<osm version="0.6">
        <node id="1" lat="50" lon="10"><tag k="place" v="town"/><tag k="name" v="Musterstadt"/></node>
        <node id="2" lat="50.001" lon="10.001"/>
        <node id="3" lat="49.9" lon="9.9"/><node id="4" lat="49.9" lon="10.1"/>
        <node id="5" lat="50.1" lon="10"/>
        <way id="1"><nd ref="1"/><nd ref="2"/>
        <tag k="highway" v="residential"/><tag k="name" v="Lindenweg"/></way>
        <way id="2"><nd ref="3"/><nd ref="4"/><nd ref="5"/><nd ref="3"/></way>
        <relation id="1"><member type="way" ref="2" role="outer"/><tag k="type" v="boundary"/>
        <tag k="boundary" v="administrative"/>
        <tag k="admin_level" v="8"/><tag k="name" v="Musterstadt"/></relation>
        </osm>""",
}
LINES = """catalogs
list he
tree rlp
import-fleet fleet.csv
import-zones zones.csv
import-map map.osm
zones-from-map
place-station Mitte 50.0001,10.0001
stations
driving-times 50.0010,10.0010
import-streets streets.csv
import-objects objects.csv
locate Lindenweg_2
import-plans he plans.csv
plans he
export-plans he out.csv
state HE
suggest he Mann_atmet_nicht,_Lindenweg_2
wizard he --report Rauch_im_Keller
chain he F_2 --zone Mitte --add RW --raise 1
alarm he F_2 --location Lindenweg_2
alarm he F_3 --zone Mitte
status 1/46 3
merge 2 1
hand-back 1 4711
incidents
journal
delete-plans he --all
remove-map
import-catalog list.csv --id k
export-catalog k k.csv
evaluate he calls.csv
import-examples he calls.csv
examples he
delete-examples he --all
scenarios
grade he er-schnarcht-so-komisch R_2
play he er-schnarcht-so-komisch
reset-pin
selftest
move-to-server URL
--data-dir copy copy-from-server URL"""
NEED_THE_MODEL = {"install-speech", "transcribe"}  # tests/speech_model checks their fields
SECTIONS = {part.split("\n")[0].lower().replace(" ", "-"): part for part in PAGE.split("\n## ")}


def fields(value):
    if isinstance(value, list):
        return set().union(*map(fields, value))
    if not isinstance(value, dict):
        return set()
    return set(value).union(*(fields(inner) for key, inner in value.items() if key not in KEYED_BY_DATA))


def row_of(command):
    """How it is called, and what it prints."""
    rows = (line.split(" | ", 1) for line in SECTIONS["commands"].splitlines() if line.startswith("| `"))
    (row,) = [row for row in rows if re.search(f"`{command}[ `]", row[0])]
    return row


def names_in(text):
    """Those in code type, also in the sections that it links to."""
    linked = [SECTIONS[anchor] for anchor in set(re.findall(r"\]\(#([\w-]+)\)", text))]
    return set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", text)))).union(*map(names_in, linked))


@pytest.mark.parametrize("name", COMMANDS)
def test_a_commands_row_has_its_flags_and_no_others(name):
    flags = {flag for one in program.get_command(None, name).params for flag in one.opts if flag[:2] == "--"}
    assert flags == {"--json", *re.findall(r"--[a-z-]+", row_of(name)[0])}


def test_a_command_prints_the_fields_of_its_row_and_no_others(cli, tmp_path, monkeypatch, server_url):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text, "utf-8")
    printed = defaultdict(set)
    for line in LINES.splitlines():
        words = [server_url if word == "URL" else word.replace("_", " ") for word in line.split()]
        code, output, error = cli(*words, "--json", stdin="Wo sind Sie?\n/alarm R 2\n")
        assert code == 0, error
        printed[next(word for word in words if word in COMMANDS)] |= fields(json.loads(output))
    assert printed.keys() == COMMANDS.keys() - NEED_THE_MODEL
    undocumented, absent = [], []
    for name, found in printed.items():
        meaning = row_of(name)[1]
        shape = re.match(r"`[\[{][^`]*`|", meaning)[0]
        undocumented += [(name, field) for field in found - names_in(meaning)]
        absent += [(name, field) for field in set(re.findall(r"\b[a-z_]+\b", shape)) - found]
    assert (undocumented, absent) == ([], []), str(undocumented + absent)
