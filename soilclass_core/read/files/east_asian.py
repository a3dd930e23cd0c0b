"""Telling the code pages of East Asia apart. Each decodes the others' bytes, but to characters that are seldom used."""

from __future__ import annotations

import re
from contextlib import suppress

# Characters that are common in any table of the ground, in each script.
_HAN = (
    "一二三上下中大小不名日月年水土石砂粉粘黏泥岩地表面孔口井深度高厚位号量含比重密色灰黑白褐黄青赤微全化性液塑限指数"
    "分定取力度工程目人回填素植耕卵角粒粗硬可流少有及的部状法值型方根天然界系"
)
_CODE_PAGES = {
    "gb18030": ("Chinese", _HAN + "钻层顶底标质类称编样点经纬东北坐击验试砾细湿干颜态备注描述风强杂淤圆红软稍夹"),
    "cp950": (
        "Big5, Chinese",
        _HAN + "鑽層頂底標質類稱編樣點經緯東北座擊驗試礫細濕乾顏態備註描述風強雜淤紅軟號數黃夾棕沉",
    ),
    "cp932": (
        "Japanese",
        _HAN + "層端標質種別番経緯東北座撃験試礫細湿調備考記事風強盛埋軟値掘削進長区混貫入腐暗茶相対",
    ),
    "cp949": (
        "Korean",
        "시추공명번호심도상하부지층표고수위경위좌토질암석점모래자갈실트매립퇴적풍화연보통색회갈황흑설비두께깊이구분종류"
        "시료함액성소한계치타격횟값일현장사업단중량입세조립느슨밀견섞인및의은는을를에로가다기반전답붕성리대주내용작끝",
    ),
}
_KANA = re.compile("[ぁ-ゖァ-ヺー]")
_WORD = re.compile(r"[^\x00-\x7f]{2,}|(?<![A-Za-z])[^\x00-\x7f](?![A-Za-z])")  # a lone one in a Latin word is an accent
_ENOUGH = 0.3  # the share of characters that must be common ones


def east_asian(data: bytes) -> tuple[str, str] | None:
    """The text and the name of its code page, or None if none makes common characters of it."""
    best, found = _ENOUGH, None
    for encoding, (language, common) in _CODE_PAGES.items():
        with suppress(UnicodeError):
            text = data.decode(encoding)
            start = text[:200_000]
            letters = "".join(_WORD.findall(start))
            hits = sum(letter in common for letter in letters)
            if encoding == "cp932":
                hits += len(_KANA.findall(letters))
            share = hits / max(1, len(start) - len(start.encode("ascii", "ignore")))
            if hits > 1 and share > best:
                best, found = share, (text, f"{encoding} ({language})")
    return found
