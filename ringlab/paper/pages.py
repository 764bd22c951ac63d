"""HTML pages that need no other file, no script and no network."""

import re
from base64 import b64encode
from collections.abc import Iterable
from html import escape

from ringlab import __version__
from ringlab.markup import Html, html, mathematics

_STYLE = """
body { font: 16px/1.45 system-ui, sans-serif; color: #1a1a1a; background: white;
       max-width: 62rem; margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.5rem; overflow-wrap: anywhere; }
h2 { font-size: 1.2rem; margin: 2rem 0 0.6rem; }
sup { line-height: 0; }
a { color: #005a8e; }
tr:target, .claim:has(:target) { background: #e8f3fb; }
.diagram { display: block; }
.diagram svg { max-width: 100%; height: auto; width: 40rem; }
.diagram figcaption { display: block; max-width: 40rem; margin: auto; }
.equations { display: inline-table; margin: 0.5rem 2.5rem 0.5rem 0; vertical-align: top; }
.equations caption { white-space: nowrap; text-align: left; font-weight: bold; }
.equations td { border: none; padding: 0.05rem 0.5rem; }
table { border-collapse: collapse; margin: 1rem 0; }
caption { padding-bottom: 0.4rem; }
th, td { border-top: 1px solid #ddd; padding: 0.3rem 0.7rem; text-align: left; vertical-align: top; }
td:last-child { overflow-wrap: anywhere; }
summary { cursor: pointer; }
.claim, .more { position: relative; border-top: 1px solid #ddd; padding: 0.25rem 0; overflow-wrap: anywhere; }
.claim summary { padding-left: 7.5rem; text-indent: -7.5rem; }
.claim summary > b { display: inline-block; width: 6.1rem; text-indent: 0.2rem; white-space: nowrap; }
.claim .computed { margin: 0.2rem 0 0.2rem 7.5rem; }
.target { position: absolute; top: 0; }
.permalink { display: table; }
.more { overflow-x: auto; overflow-wrap: normal; }
.more summary { color: #005a8e; }
nav { position: sticky; top: 0; z-index: 1; display: flex; overflow: auto; white-space: nowrap;
      background: white; border-bottom: 1px solid #ddd; font-size: 0.85rem; }
nav a { padding: 0.7rem 0.6rem; text-decoration: none; }
nav a:hover { background: #e8f3fb; }
nav span { display: none; }
html { scroll-padding-top: 4rem; }
.computed, figcaption, footer { color: #555; font-size: 0.88rem; }
.holds { color: #00694d; }
.corrected { color: #8a4b00; background: #fff3d6; }
.fails { color: white; background: #b3261e; }
.figures { display: flex; flex-wrap: wrap; gap: 1.5rem; align-items: flex-end; justify-content: center; }
figure { margin: 0; display: table; text-align: center; }
figcaption { display: table-caption; caption-side: bottom; }
img { max-width: 100%; }
footer { margin-top: 3rem; }
@media screen and (min-width: 64rem) {
  body:has(nav) { padding-left: 25rem; }
  nav { position: fixed; display: block; bottom: 0; width: 23rem; margin-left: -24.5rem; padding: 1rem 0;
        border: none; border-right: 1px solid #ddd; white-space: normal; }
  nav a { display: block; padding: 0.15rem 0.5rem 0.15rem 1.5rem; text-indent: -1rem; }
  nav span { display: inline; }
}
@media (max-width: 40rem) {
  .claim summary, .claim .computed { padding-left: 0; text-indent: 0; margin-left: 0; }
  .claim summary > b { width: auto; }
}
@media print {
  nav, .permalink, .more summary { display: none; }
  ::details-content { content-visibility: visible; }
  .more { overflow: visible; }
  .claim, figure { break-inside: avoid; }
  h2 { break-after: avoid; }
  .fails { print-color-adjust: exact; }
}
"""


def page(title: str, parts: Iterable[str]) -> str:
    """A whole document. The title is text, and the parts are markup."""
    body = "\n".join(parts)
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{escape(title)}</title>
<style>{_STYLE}</style>
</head>
<body>
<h1>{mathematics(title)}</h1>
{body}
<footer>Computed by ringlab {html(__version__)}.</footer>
</body>
</html>
"""


def inline_svg(svg: bytes) -> Html:
    """A picture as part of the page, so that its links work."""
    text = svg.decode().replace(' target="_blank"', "")  # matplotlib would open each link in a new tab.
    return Html(re.sub(r"<metadata>.*</metadata>", "", text[text.index("<svg") :], flags=re.DOTALL))


def gallery(figures: Iterable[tuple[bytes, str]]) -> Html:
    """SVG pictures side by side, each with its caption."""
    shown = "".join(
        f'<figure><img alt="{escape(caption)}" src="data:image/svg+xml;base64,{b64encode(svg).decode()}">'
        f"<figcaption>{mathematics(caption)}</figcaption></figure>"
        for svg, caption in figures
    )
    return Html(f'<div class="figures">{shown}</div>' if shown else "")
