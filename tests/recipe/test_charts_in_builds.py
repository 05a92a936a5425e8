LINE = """
    properties = ["enthalpy"]
    formats = ["pdf"]
    [axes.temperature]
    unit = "K"
    values = [300, 400, 500]
    [[charts]]
    variables = "enthalpy"
"""


def test_charts_come_with_a_recipes_own_formats(command, recipe, tmp_path):
    path = recipe(LINE)
    assert command("build", path, "--format", "md")[:2] == (0, "outputs/table.md\n")
    assert command("build", path)[:2] == (0, "outputs/table.pdf\noutputs/table.png\n")
    assert (tmp_path / "outputs/table.png").read_bytes().startswith(b"\x89PNG")


def test_a_chart_may_not_replace_a_table(command, recipe, tmp_path):
    status, _, err = command("build", recipe(LINE + 'format = "pdf"'))
    assert status == 2
    assert "table.pdf. Change its `name`" in err
    assert not (tmp_path / "outputs").exists()
