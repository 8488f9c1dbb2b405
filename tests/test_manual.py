"""The manual renders, names only what exists, and gives each figure alike wherever it is shown."""

import re
import shlex
import shutil
from importlib.util import find_spec
from pathlib import Path

import click
import pytest
from click.testing import CliRunner

from clinic.cli import main

ROOT = Path(__file__).parents[1]
README, DOCS = ROOT / "README.md", ROOT / "docs"
CARDS = ROOT / "analytics/classifiers/shipped"
NUMBER = r"\d[\d,]*(?:\.\d+)?"

each_page = pytest.mark.parametrize(
    "document", [README, *sorted(DOCS.rglob("*.md"))], ids=lambda path: path.stem
)


def anchors_in(document):
    headings = re.findall(r"^#+ (.*)", document.read_text(), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def links_in(document):
    return re.findall(r"(?:\]\(|<img src=\")(?!https?:)([^)\"]+)", document.read_text())


def tables_in(document):
    """Each table, as its rows of cells."""
    return [
        [[cell.strip() for cell in re.split(r"(?<!\\)\|", row)[1:-1]] for row in table.splitlines()]
        for table in re.findall(r"(?:^\|.*\n)+", document.read_text(), re.MULTILINE)
    ]


def rows_of(document, column):
    """The rows of the first table that has this column, by their columns' titles."""
    titles, _, *rows = next(table for table in tables_in(document) if column in table[0])
    return [dict(zip(titles, row, strict=True)) for row in rows]


def figures(*commands):
    rows = rows_of(DOCS / "validation.md", "Seen during design?")
    return [row for row in rows if row["Kstride"] and (not commands or row["Command"] in commands)]


def code_in(document):
    """Each line of a block of code, and each piece of code within a sentence."""
    text = document.read_text().replace("\\\n", " ")
    fenced = "".join(re.findall(r"^```\w*\n(.*?)^```", text, re.MULTILINE | re.DOTALL))
    return [*fenced.splitlines(), *re.findall(r"(?m)^ {4}.*|(?<=`)[^`\n]+(?=`)", text)]


@each_page
def test_each_table_has_rows_of_one_width(document):
    for table in tables_in(document):
        assert len({len(row) for row in table}) == 1, table


@each_page
def test_each_link_leads_somewhere(document):
    for link in links_in(document):
        path, _, anchor = link.partition("#")
        target = document.parent / path if path else document
        assert target.exists(), link
        assert not anchor or anchor in anchors_in(target), link


def test_the_readme_leads_to_every_page():
    linked = {ROOT / link.partition("#")[0] for link in links_in(README)}
    assert set(DOCS.rglob("*.md")) - linked == set()


@each_page
def test_each_command_and_option_is_real(document):
    code = "\n".join(code_in(document))
    for name, rest in re.findall(r"(?m)(?:^\s*|bin/)kstride ([a-z]+)([^#|&;\n]*)", code):
        command = main.get_command(click.Context(main), name)
        assert command, name
        options = {flag: it for it in command.params for flag in (*it.opts, *it.secondary_opts)}
        for flag, value in re.findall(r"(--[a-z-]+)(?: ([a-z][\w-]*))?", rest):
            if name != "manage" and flag != "--help":  # `manage` passes its options on to Django
                assert flag in options, (name, flag)
                assert not value or value in getattr(options[flag].type, "choices", [value]), rest
    for module in re.findall(r"python -m ((?:analytics|tests)[\w.]+)", code):
        assert find_spec(module), module
    for path in re.findall(r"(?<= )tests/[\w./]+", code):
        assert (ROOT / path).exists(), path


def test_each_figure_names_its_people_and_command():
    commands = {row["Name"] for row in rows_of(DOCS / "validation.md", "Name")}
    for row in figures():
        assert all(row[title] for title in ("Data set", "People", "Seen during design?")), row
        assert row["Command"] in commands, row


def test_the_readme_quotes_the_table_of_validation():
    for quoted in rows_of(README, "Kstride"):
        assert any(quoted.items() <= row.items() for row in figures()), quoted


def test_validation_agrees_with_the_comparison():
    for verdict in rows_of(DOCS / "comparison.md", "Ahead"):
        part = 0 if verdict["Task"] == "aid" else 1  # of "accuracy / macro F1"
        ours, theirs = (verdict[title].split(" / ")[part] for title in ("Kstride", "Its score"))
        author = verdict["Best published method"].strip("`").split("-")[0].title()
        row = next(it for it in figures(verdict["Task"]) if it["Data set"] == verdict["Data set"])
        assert (row["People"], row["Kstride"]) == (verdict["People"], ours)
        assert row["Best published method"].replace("*", "") == f"{theirs} ({author})"


def test_validation_agrees_with_the_terrain_card():
    def on_card(column, row):
        # `umafall` and `realworld` are recorded that way, and their rows say so in other words.
        conditions = [it for it in (", at 20 Hz", ", without a gyroscope") if it in row["Measure"]]
        wanted = row["Data set"].strip("`"), (*conditions, "as recorded")[0].lstrip(", ")
        rows = rows_of(CARDS / "terrain.md", column)
        return next(it for it in rows if (it["Data set"], it["Condition"]) == wanted)

    for row in figures("terrain"):
        if "macro F1" in row["Measure"]:
            expected = f"{float(on_card('Macro F1', row)['Macro F1']):.2f}"
        elif "crossing" in row["Kstride"]:
            card = on_card("False crossings", row)
            crossings = card["False crossings"] if card["False crossings"] != "0" else "no"
            expected = f"{card['As any barrier']}, and {crossings} false crossing"
        else:
            expected = on_card("Running as stairs", row)["Running as stairs"]
        assert row["Kstride"].removesuffix("s") == expected, row


def test_the_comparison_has_the_words_that_its_command_writes():
    words = (ROOT / "analytics/research/comparison/page.md").read_text()
    page = (DOCS / "comparison.md").read_text()
    assert [part for part in re.split(r"\$\w+", words) if part not in page] == []


def test_the_worked_example_prints_what_the_manual_shows(tmp_path, monkeypatch, capsys):
    page = (DOCS / "researchers.md").read_text()
    command, script, shown, *_ = re.findall(r"```\w+\n(.*?)```", page, re.DOTALL)
    monkeypatch.chdir(tmp_path)

    CliRunner().invoke(main, shlex.split(command)[1:], catch_exceptions=False)
    exec(script, {})
    shutil.rmtree("wearer")

    def numbers(text):
        return [float(number.replace(",", "")) for number in re.findall(NUMBER, text)]

    printed = capsys.readouterr().out
    assert re.sub(NUMBER, "", printed) == re.sub(NUMBER, "", shown)
    # Another processor or release of numpy may find a stride more or less.
    assert numbers(printed) == pytest.approx(numbers(shown), rel=0.01)
    assert Path("longest-walk.png").exists()
