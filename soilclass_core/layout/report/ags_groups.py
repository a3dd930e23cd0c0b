"""What the groups of an AGS file hold, in words for a client. A subject's groups share its name."""

from __future__ import annotations

_SUBJECTS = {
    "aggregate tests": "AAVT ACVT AELO AFLK AIVT ALOS APSV ARTW ASDI ASNS AWAD TNPC",
    "backfill": "BKFL",
    "boreholes": "LOCA HOLE",
    "CBR tests": "CBRG CBRT ICBR",
    "chemical tests": "GCHM CNMT",
    "compaction tests": "CMPG CMPT RELD",
    "cone penetration tests": "SCPG SCPP SCPT SCDG SCDT STCN",
    "consolidation tests": "CONG CONS ESCG ESCT",
    "contamination tests": "ERES ELRG IFID IPID ICCT",
    "core and its fractures": "CORE DISC FRAC WETH",
    "cyclic and dynamic tests": "CTRC CTRD CTRG CTRP CTRS LDYN RESC RESD RESG RESP RESS",
    "density and moisture tests": "IDEN LDEN LNMC LPDN",
    "drilling records": "CDIA CHIS DOBS FLSH HDIA HDPH HORN PTIM WADD WINS",
    "dynamic cone and probe tests": "DCPG DCPT DPRB DPRG",
    "frost and thermal tests": "FRST LTCH",
    "geophysical logs": "WGPG WGPT",
    "gradings": "GRAG GRAT GRAD",
    "index tests": "LLPL LLIN LSLT LSWL SUCT CLSS",
    "laboratory schedules and custody": "CHOC ECTN LBSG LBST",
    "lime consumption tests": "LSTG LSTT",
    "moisture condition tests": "MCVG MCVT",
    "monitoring": "MOND MONG PIPE MONP MONR PREF POBS",
    "permeability and pumping tests": "FGHG FGHI FGHS FGHT IPRG IPRT PTST PUMG PUMT IPRM PUMP",
    "plate load tests": "PLTG PLTT",
    "pressuremeter tests": "PMTD PMTG PMTL PRTD PRTG PRTL",
    "project details": "PROJ TRAN FILE",
    "redox and resistivity tests": "IRDX IRES LRES",
    "remarks": "DREM PREM TREM",
    "rock tests": "RCAG RCAT RCCV RDEN RPLT RSCH RSHR RTEN RUCS RWCO ROCK",
    "samples": "SAMP",
    "soakaway tests": "ISAG ISAT",
    "standard penetration tests": "ISPT",
    "standards followed": "STND",
    "strata": "DETL DLOG GEOL",
    "strength tests": "IPEN IVAN LFCN LPEN LUCT LVAN SHBG SHBT TREG TRET TRIG TRIT TRIX",
    "water strikes": "WSTD WSTG WSTK",
}
_BY_GROUP = {group: subject for subject, groups in _SUBJECTS.items() for group in groups.split()}


def subject_of(name: str) -> str | None:
    """Of a group, or of a heading such as LLPL_METH."""
    return _BY_GROUP.get(name.lstrip("?").partition("_")[0])
