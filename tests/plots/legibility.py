"""What a reader would see at a glance: text that overlaps other text, or runs off the figure."""

from itertools import combinations


def faults(ax):
    figure = ax.figure
    figure.draw_without_rendering()
    legend = ax.get_legend()
    texts = [*ax.texts, ax.title, *(legend.get_texts() if legend else [])]
    if ax.axison:
        texts += [ax.xaxis.label, ax.yaxis.label]
    # A box around text has some slack.
    boxes = [(text.get_text(), text.get_window_extent().padded(-1)) for text in texts if text.get_text()]
    inside = figure.bbox.contains
    found = [f"{text!r} is clipped" for text, box in boxes if not (inside(*box.min) and inside(*box.max))]
    return found + [f"{s!r} overlaps {t!r}" for (s, a), (t, b) in combinations(boxes, 2) if a.overlaps(b)]
