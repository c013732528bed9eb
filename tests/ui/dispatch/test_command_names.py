"""Commands are named by dotted strings, which no type checker follows."""

import re
from operator import attrgetter
from pathlib import Path

import ui.dispatch


def test_each_command_has_its_method_and_each_named_one_exists(space):
    assert all(callable(attrgetter(method)(space)) for method in space.commands)
    source = "".join(path.read_text("utf-8") for path in Path(ui.dispatch.__file__).parent.glob("*.py"))
    named = set(re.findall(r"""(?:keys_of\(|button\(|commands\[)["']([a-z_.]+)["']""", source))
    assert len(named) > 20
    assert named - space.commands.keys() == set()
