"""What a reader would see at a glance: text that overlaps other text, or runs off the figure."""

from itertools import combinations

from matplotlib.text import Text


def faults(*panels):
    figure = panels[0].figure
    figure.draw_without_rendering()
    legends = filter(None, [*figure.legends, *(ax.get_legend() for ax in panels)])
    texts = [*figure.texts, *(text for legend in legends for text in legend.get_texts())]
    for ax in panels:
        texts += [*ax.texts, ax.title]
        if ax.axison:
            texts += [ax.xaxis.label, ax.yaxis.label]
    # A box around text has some slack.
    boxes = [(text.get_text(), Text.get_window_extent(text).padded(-1)) for text in texts if text.get_text()]
    inside = figure.bbox.contains
    found = [f"{text!r} is clipped" for text, box in boxes if not (inside(*box.min) and inside(*box.max))]
    return found + [f"{s!r} overlaps {t!r}" for (s, a), (t, b) in combinations(boxes, 2) if a.overlaps(b)]
