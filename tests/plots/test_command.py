import pytest

from ringlab.cli import main


@pytest.mark.parametrize(
    ("suffix", "start"),
    [("png", b"\x89PNG"), ("SVG", b"<?xml"), ("pdf", b"%PDF"), ("tex", b"\\documentclass")],
)
def test_format_follows_the_suffix_and_the_bytes_repeat(tmp_path, suffix, start):
    files = [tmp_path / f"{name}.{suffix}" for name in "ab"]
    assert [main(["plot", "GF(2)[x,y]/(x^2, y^2)", "-o", str(file)]) for file in files] == [0, 0]
    assert files[0].read_bytes().startswith(start) and files[0].read_bytes() == files[1].read_bytes()


def test_other_figures_need_no_monomials(tmp_path):
    assert main(["plot", "Z/12", "--figure", "ideals", "-o", str(tmp_path / "a.svg")]) == 0
    assert "Ideals of Z/12" in (tmp_path / "a.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("words", "file", "cause"),
    [
        (["R_APX"], "a.jpg", ".png, .svg, .pdf or .tex"),
        (["R_APX"], "missing/a.png", "cannot write"),
        (["R_347", "--figure", "ideals"], "a.png", "--figure annihilators"),
        (["Z/4", "--figure", "addition"], "a.tex", "save it as .pdf"),
        (["Z/8"], "a.png", "--figure ideals"),
        (["R_APX", "--figure", "ideals", "--slices"], "a.png", "only a staircase"),
    ],
)
def test_bad_input_writes_nothing(tmp_path, capsys, words, file, cause):
    assert main(["plot", *words, "-o", str(tmp_path / file)]) == 2
    assert cause in capsys.readouterr().err and not list(tmp_path.iterdir())
