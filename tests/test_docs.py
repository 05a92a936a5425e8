"""The examples of the README and the manual run, in order, in one scratch folder per page.

    python              is executed
    pycon               is run by doctest
    console             each `$ steamtables` line must succeed and print the lines below it
    ... file=NAME       is saved under that name; a recipe must build
    ... from=PATH       must be part of that file of the checkout

Blocks of any other kind, and those marked `not-run`, are left alone.
"""

import doctest
import re
import runpy
import shlex
from pathlib import Path

import pytest

import steamtables as st

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(\w+)([^\n]*)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def shown(text):
    return [line.split() for line in text.splitlines() if line.strip() not in ("", "...")]


@pytest.mark.parametrize(
    "page", [p for p in PAGES if "```" in p.read_text("utf-8")], ids=lambda p: p.stem
)
def test_examples_run(page, command):
    names = {}
    for language, options, code in BLOCK.findall(page.read_text("utf-8")):
        option, _, value = options.strip().partition("=")
        if option == "not-run":
            continue
        if option == "file":
            Path(value).write_text(code, encoding="utf-8")
            assert language != "toml" or st.build(value).data_vars
        elif option == "from":
            whole = shown((ROOT / value).read_text("utf-8"))
            assert [line for line in shown(code) if line not in whole] == []
        elif language == "python":
            exec(compile(code, str(page), "exec"), names)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(code, names, page.name, str(page), 0)
            runner = doctest.DocTestRunner(
                optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
            )
            assert runner.run(test, clear_globs=False).failed == 0
            names = test.globs
        elif language == "console":
            for line, expected in re.findall(
                r"^\$ steamtables (.*)\n((?:(?!\$ ).*\n)*)", code, re.M
            ):
                status, out, err = command(*shlex.split(line, comments=True))
                assert status == 0, err
                assert [row for row in shown(expected) if row not in shown(out + err)] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.stem)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#\s]+)", BLOCK.sub("", page.read_text("utf-8")))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_page_of_properties_is_current():
    fresh = runpy.run_path(ROOT / "docs/properties.py")["page"]()
    assert (ROOT / "docs/properties.md").read_text("utf-8") == fresh, "run `make docs`"
