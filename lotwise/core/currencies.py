"""How money is marked: by a sign, or by a code of ISO 4217."""

import re

_CODES = """
AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BRL BSD BTN BWP BYN BZD CAD CDF CHF CLP
CNY COP CRC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB EUR FJD FKP GBP GEL GHS GIP GMD GNF GTQ GYD HKD HNL HRK HTG HUF
IDR ILS INR IQD IRR ISK JMD JOD JPY KES KGS KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LYD MAD MDL MGA MKD MMK
MNT MOP MRU MUR MVR MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PYG QAR RON RSD RUB RWF SAR
SBD SCR SDG SEK SGD SHP SLE SLL SOS SRD SSP STN SVC SYP SZL THB TJS TMT TND TOP TRY TTD TWD TZS UAH UGX USD UYU UZS
VED VES VND VUV WST XAF XCD XCG XOF XPF YER ZAR ZMW ZWG ZWL RMB
"""
CODES = frozenset(_CODES.split())
ALSO_WORDS = frozenset({"ALL", "BAM", "BOB", "CUP", "GEL", "KGS", "MAD", "MOP", "PEN", "RUB", "SOS", "TOP", "TRY"})
"""Codes that are money only beside a number, in capitals."""
SYMBOLS = "$€£¥₹₩₱₫฿₦₺₽₪₴"

SIGN = (
    rf"(?:(?i:rp\.?|rs\.?|rm|kr\.?|zł|kč|idr|usd|eur|gbp|sgd|myr|(?:us|[acrs]|au|ca|hk|nz|nt)\$)|[{SYMBOLS}]"
    rf"|(?-i:{'|'.join(sorted(CODES - {'KGS'}))}))"
)
"""A pattern. `5 KGS` is a weight far more often than it is Kyrgyz som."""

_SAME = {"IDR": "Rp", "RP": "Rp", "EUR": "€", "GBP": "£", "USD": "$", "US$": "$", "INR": "₹", "RMB": "CNY", "MYR": "RM"}
_ALONE = re.compile(rf"(?<![^\W\d]){SIGN}(?![^\W\d])")


def signs_in(text: str) -> list[str]:
    """The currencies that a text names, each once: `Rp` and `IDR` are one."""
    found = (sign.rstrip(".").upper() for sign in dict.fromkeys(_ALONE.findall(text)))
    return list(dict.fromkeys(_SAME.get(sign, sign) for sign in found))
