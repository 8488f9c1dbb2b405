"""Fonts for names in any script: those of a few packages, and then the machine's own."""

import unicodedata
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import typst
from fontTools.ttLib import TTFont

# Each family in the order in which it is tried, and the package that carries it.
PACKAGES = {
    "Roboto": "font_roboto",  # Latin, Greek, Cyrillic
    "Noto Sans Arabic": "fontpkg_noto_sans_arabic",
    "Noto Sans Devanagari": "fontpkg_noto_sans_devanagari",
    "Hind Siliguri": "fontpkg_hind_siliguri",  # Bengali
    "Noto Sans Tamil": "fontpkg_noto_sans_tamil",
    "Noto Sans Telugu": "fontpkg_noto_sans_telugu",
    "Noto Sans Thai": "fontpkg_noto_sans_thai",
    "Noto Sans Khmer": "fontpkg_noto_sans_khmer",
    "DejaVu Sans": "matplotlib",  # Hebrew, Armenian, Georgian, Lao, symbols
    "Noto Sans CJK JP": "noto_cjk_sans_jp_regular",  # Chinese, Japanese, Korean
}
FAMILIES = list(PACKAGES)


@cache
def load_fonts() -> typst.Fonts:
    return typst.Fonts(font_paths=[_folder_of(package) for package in PACKAGES.values()])


def printable(text: str) -> str:
    """Spell out as [U+1234] what no font can show, since an empty box would hide the loss."""
    missing = [character for character in set(text) if not _can_show(character)]
    return text.translate({ord(character): f"[U+{ord(character):04X}]" for character in missing})


def _folder_of(package: str) -> Path:
    spec = find_spec(package)  # not imported: only its files are wanted
    assert spec
    assert spec.origin
    return Path(spec.origin).parent


@cache
def _can_show(character: str) -> bool:
    if character.isascii() or unicodedata.category(character) == "Cf":  # joiners, direction marks
        return True
    fonts = sorted(load_fonts().fonts(), key=lambda font: font.family not in PACKAGES)
    return any(
        ord(character) in _characters_of(font.path, font.index)
        for font in fonts
        if font.path and "Last Resort" not in font.family  # that one has a box for everything
    )


@cache
def _characters_of(path: str, index: int) -> frozenset[int]:
    with TTFont(path, fontNumber=index, lazy=True) as font:
        return frozenset(font.getBestCmap() or ())
