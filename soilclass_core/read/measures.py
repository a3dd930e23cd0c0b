"""The unit symbols of AGS and DIGGS files."""

from __future__ import annotations

from ..base.units import GRAVITY, KN_M3_PER_PCF, KPA_PER_TSF


def _scale(**factors: tuple[str, float]) -> dict[str, float]:
    return {symbol: factor for symbols, factor in factors.values() for symbol in symbols.split()}


_LENGTH = _scale(
    metre=("m meter meters metre metres mbgl maod mod", 1.0),
    centimetre=("cm", 0.01),
    millimetre=("mm", 0.001),
    micrometre=("um µm μm", 1e-6),
    # The survey foot is 2 parts in a million longer, which no depth can show.
    foot=("ft feet foot ftus ft[us] usft us-ft", 0.3048),
    inch=("in inch inches inus in[us]", 0.0254),
)
_STRESS = _scale(
    kilopascal=("kpa kn/m2", 1.0),
    megapascal=("mpa mn/m2 n/mm2", 1000.0),
    pascal=("pa", 0.001),
    tsf=("tsf tonf[us]/ft2 tonfus/ft2 tonf/ft2 ton/ft2", KPA_PER_TSF),
    ksf=("ksf klbf/ft2 kip/ft2", KPA_PER_TSF / 2),
    psf=("psf lbf/ft2", KPA_PER_TSF / 2000),
    psi=("psi lbf/in2", KPA_PER_TSF * 144 / 2000),
    technical=("kgf/cm2 kg/cm2", GRAVITY * 10),
)
_WEIGHT = _scale(
    kilonewton=("kn/m3", 1.0),
    tonne=("mg/m3 t/m3 g/cm3 g/cc", GRAVITY),
    kilogram=("kg/m3", GRAVITY / 1000),
    pound=("pcf lbm/ft3 lbf/ft3 lb/ft3", KN_M3_PER_PCF),
)
_SHARE = _scale(percent=("% percent %[mass]", 1.0))


def convert(value: float, source: str, target: str) -> float | None:
    """None when the two are not known as units of one quantity."""
    source, target = (unit.lower().replace(" ", "").replace("²", "2").replace("³", "3") for unit in (source, target))
    if source == target:
        return value
    for scale in (_LENGTH, _STRESS, _WEIGHT, _SHARE):
        if source in scale and target in scale:
            same = scale[source] == scale[target]
            return value if same else float(f"{value * scale[source] / scale[target]:.6g}")
    return None
