"""The colours that Graphviz knows by name."""

from __future__ import annotations

from typing import TypeAlias

Rgba: TypeAlias = tuple[float, ...]
"""Four channels, each from 0 to 1."""

_WITH_SHADES = """
    antiquewhite=faebd7 aquamarine=7fffd4 azure=f0ffff bisque=ffe4c4 blue=0000ff
    brown=a52a2a burlywood=deb887 cadetblue=5f9ea0 chartreuse=7fff00 chocolate=d2691e
    coral=ff7f50 cornsilk=fff8dc cyan=00ffff darkgoldenrod=b8860b darkolivegreen=556b2f
    darkorange=ff8c00 darkorchid=9932cc darkseagreen=8fbc8f darkslategray=2f4f4f
    deeppink=ff1493 deepskyblue=00bfff dodgerblue=1e90ff firebrick=b22222 gold=ffd700
    goldenrod=daa520 green=00ff00 honeydew=f0fff0 hotpink=ff69b4 indianred=cd5c5c
    ivory=fffff0 khaki=f0e68c lavenderblush=fff0f5 lemonchiffon=fffacd lightblue=add8e6
    lightcyan=e0ffff lightgoldenrod=eedd82 lightpink=ffb6c1 lightsalmon=ffa07a
    lightskyblue=87cefa lightsteelblue=b0c4de lightyellow=ffffe0 magenta=ff00ff
    maroon=b03060 mediumorchid=ba55d3 mediumpurple=9370db mistyrose=ffe4e1
    navajowhite=ffdead olivedrab=6b8e23 orange=ffa500 orangered=ff4500 orchid=da70d6
    palegreen=98fb98 paleturquoise=afeeee palevioletred=db7093 peachpuff=ffdab9
    pink=ffc0cb plum=dda0dd purple=a020f0 red=ff0000 rosybrown=bc8f8f royalblue=4169e1
    salmon=fa8072 seagreen=2e8b57 seashell=fff5ee sienna=a0522d skyblue=87ceeb
    slateblue=6a5acd slategray=708090 snow=fffafa springgreen=00ff7f steelblue=4682b4
    tan=d2b48c thistle=d8bfd8 tomato=ff6347 turquoise=40e0d0 violetred=d02090
    wheat=f5deb3 yellow=ffff00
"""
_WITHOUT_SHADES = """
    aliceblue=f0f8ff aqua=00ffff beige=f5f5dc black=000000 blanchedalmond=ffebcd
    blueviolet=8a2be2 cornflowerblue=6495ed crimson=dc143c darkblue=00008b
    darkcyan=008b8b darkgray=a9a9a9 darkgreen=006400 darkkhaki=bdb76b darkmagenta=8b008b
    darkred=8b0000 darksalmon=e9967a darkslateblue=483d8b darkturquoise=00ced1
    darkviolet=9400d3 dimgray=696969 floralwhite=fffaf0 forestgreen=228b22
    fuchsia=ff00ff gainsboro=dcdcdc ghostwhite=f8f8ff gray=c0c0c0 greenyellow=adff2f
    indigo=4b0082 lavender=e6e6fa lawngreen=7cfc00 lightcoral=f08080
    lightgoldenrodyellow=fafad2 lightgray=d3d3d3 lightgreen=90ee90 lightseagreen=20b2aa
    lightslateblue=8470ff lightslategray=778899 lime=00ff00 limegreen=32cd32
    linen=faf0e6 mediumaquamarine=66cdaa mediumblue=0000cd mediumseagreen=3cb371
    mediumslateblue=7b68ee mediumspringgreen=00fa9a mediumturquoise=48d1cc
    mediumvioletred=c71585 midnightblue=191970 mintcream=f5fffa moccasin=ffe4b5
    navy=000080 navyblue=000080 oldlace=fdf5e6 olive=808000 palegoldenrod=eee8aa
    papayawhip=ffefd5 peru=cd853f powderblue=b0e0e6 rebeccapurple=663399
    saddlebrown=8b4513 sandybrown=f4a460 silver=c0c0c0 teal=008080 violet=ee82ee
    webgray=808080 webgreen=008000 webmaroon=800000 webpurple=800080 white=ffffff
    whitesmoke=f5f5f5 x11gray=bebebe x11green=00ff00 x11maroon=b03060 x11purple=a020f0
    yellowgreen=9acd32
    invis=ffffff00 none=ffffff00 transparent=ffffff00
"""
_SHADES = {"1": 1, "2": 0.932, "3": 0.804, "4": 0.548}
"""A shade such as gold3 is roughly the name's hue, at this brightness."""
_OTHER_HUES = """
    lightskyblue=b0e2ff maroon=ff34b3 tan=ffa54f turquoise=00f5ff violetred=ff3e96
"""


def from_hexadecimal(digits: str) -> Rgba:
    return tuple(byte / 255 for byte in bytes.fromhex(digits + "ff")[:4])


def _table(pairs: str) -> dict[str, Rgba]:
    split = (pair.split("=") for pair in pairs.split())
    return {name: from_hexadecimal(digits) for name, digits in split}


def _all_names() -> dict[str, Rgba]:
    shaded = _table(_WITH_SHADES)
    names = shaded | _table(_WITHOUT_SHADES)
    names |= {f"gray{i}": (i / 100, i / 100, i / 100, 1) for i in range(101)}
    names |= {name.replace("gray", "grey"): rgba for name, rgba in names.items()}
    for name, (*rgb, _) in (shaded | _table(_OTHER_HUES)).items():
        for digit, brightness in _SHADES.items():
            names[name + digit] = (*(brightness * c / max(rgb) for c in rgb), 1)
    return names


NAMED = _all_names()
