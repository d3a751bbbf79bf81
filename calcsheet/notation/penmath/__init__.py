"""Pen Math, our own font of what Kalam lacks: Greek, signs, and brackets and roots that grow.

`strokes` says where the pen goes, and `build` makes PenMath.ttf from that. After changing either, run

    python -m calcsheet.notation.penmath.build
"""
