"""The standard library against Python's own parsers, on valid tokens and on near misses made from them."""

import ipaddress
import json
import random
import string
import uuid
from datetime import date, datetime, timedelta, timezone
from functools import cache
from urllib.parse import quote, urlunsplit

import pytest

import rxlisp
from rxlisp import oracles as engines


def word(rng, alphabet, longest=5):
    return "".join(rng.choices(alphabet, k=rng.randint(1, longest)))


def words(rng, make, separator="."):
    return separator.join(make() for _ in range(rng.randint(1, 3)))


def some_ipv4(rng):
    return ".".join(str(rng.choice([0, 9, 25, 100, 199, 249, 255, rng.randrange(256)])) for _ in range(4))


def some_ipv6(rng):
    groups = [word(rng, string.hexdigits, 4) for _ in range(8)]
    if rng.random() < 0.3:
        groups[6:] = [some_ipv4(rng)]
    if rng.random() < 0.2:
        return ":".join(groups)
    start, stop = sorted(rng.sample(range(len(groups) + 1), 2))
    return ":".join(groups[:start]) + "::" + ":".join(groups[stop:])


def some_date(rng):
    return date.fromordinal(rng.randint(1, date.max.toordinal()))


def some_datetime(rng):
    zone = rng.choice([None, timezone.utc, timezone(timedelta(minutes=rng.randint(-1439, 1439)))])
    moment = datetime.combine(some_date(rng), datetime.min.time(), zone) + timedelta(days=rng.random())
    text = moment.isoformat(timespec=rng.choice(["minutes", "seconds", "milliseconds", "microseconds"]))
    return text.replace("+00:00", "Z")


def some_semver(rng):
    def stage():
        return rng.choice([str(rng.randrange(30)), word(rng, "01") + word(rng, "aZ-") + word(rng, "0a")])

    core = ".".join(str(rng.randrange(120)) for _ in range(3))
    build = words(rng, lambda: word(rng, "01aZ-"))
    return core + rng.choice(["", "-" + words(rng, stage)]) + rng.choice(["", "+" + build])


def some_email(rng):
    local = words(rng, lambda: word(rng, "aZ09!#$%&'*+-/=?^_`{|}~"))
    return local + "@" + words(rng, lambda: words(rng, lambda: word(rng, "aZ09"), "-"))


def some_url(rng):
    def text(safe):
        return quote(word(rng, string.printable + "é", 8), safe=safe + "!$&'()*+,;=")

    host = rng.choice([text(""), some_ipv4(rng), f"[{some_ipv6(rng)}]"])
    authority = rng.choice(["", text(":") + "@"]) + host + rng.choice(["", ":8080"])
    path, query, fragment = (rng.choice(["", text(safe)]) for safe in ("/:@", "/:@?", "/:@?"))
    return urlunsplit((rng.choice(["https", "git+ssh"]), authority, path, query, fragment))


MAKERS = {
    "integer": lambda rng: format(rng.randint(-9999, 9999), rng.choice(["d", "+d", "05d"])),
    "float": lambda rng: format(rng.gauss(0, 1e3), rng.choice(["f", "+e", "G", "#.0f", "#.0e"])),
    "identifier": lambda rng: word(rng, "aZ_") + word(rng, "aZ_09"),
    "quoted-string": lambda rng: json.dumps(word(rng, 'a é\n"\\'), ensure_ascii=False),
    "ipv4": some_ipv4,
    "ipv6": some_ipv6,
    "uuid": lambda rng: rng.choice([str.lower, str.upper])(str(uuid.UUID(int=rng.getrandbits(128)))),
    "iso-date": lambda rng: some_date(rng).isoformat(),
    "iso-datetime": some_datetime,
    "semver": some_semver,
    "email": some_email,
    "url": some_url,
    "hex-color": lambda rng: "#" + "".join(rng.choices(string.hexdigits, k=rng.choice([3, 4, 6, 8]))),
}


def is_datetime(text):
    """Python reads other shapes too, more in each release, so each part must print as it was written."""
    cut = max(text.rfind(mark, len("2000-01-01")) for mark in "+-")
    local, offset = (text[:cut], text[cut + 1 :]) if cut > 0 else (text.removesuffix("Z"), "00:00")
    clock, dot, fraction = local.partition(".")
    moment = datetime.fromisoformat(clock).replace(tzinfo=None)
    shapes = ["seconds"] if dot else ["seconds", "minutes"]
    return (
        clock in [moment.isoformat(timespec=shape) for shape in shapes]
        and bool(dot) == fraction.isdigit()
        and datetime.strptime(offset, "%H:%M").strftime("%H:%M") == offset
    )


# Each gives a true value for a valid text, and may raise ValueError for any other.
ORACLES = {
    "integer": lambda text: int(text) is not None,
    "float": lambda text: float(text) is not None,
    "identifier": str.isidentifier,
    "ipv4": ipaddress.IPv4Address,
    "ipv6": ipaddress.IPv6Address,
    "uuid": lambda text: str(uuid.UUID(text)) == text.lower(),
    "iso-date": lambda text: date.fromisoformat(text).isoformat() == text,
    "iso-datetime": is_datetime,
}


def is_valid(name, text):
    try:
        return bool(ORACLES[name](text))
    except ValueError:
        return False


def tokens(name, count):
    rng = random.Random(name)
    return [MAKERS[name](rng) for _ in range(count)]


def near_miss(rng, text):
    start = rng.randrange(len(text) + 1)
    insert = rng.choice(["", *"0123456789", *".:-+egTZ", "::", "00", ":1", text[start : start + 5]])
    return text[:start] + insert + text[start + rng.choice([0, 1, 1, 1, 2, 5]) :]


@cache
def std(name):
    return rxlisp.compile(f"(import std) {name}", linear=True)


@pytest.mark.parametrize("name", ORACLES)
def test_accepts_what_pythons_parser_accepts(name):
    rng = random.Random(1)
    texts = [near_miss(rng, token) for token in tokens(name, 2000)]
    assert {is_valid(name, text) for text in texts} == {True, False}
    assert [text for text in texts if bool(std(name).fullmatch(text)) != is_valid(name, text)] == []


def test_iso_date_knows_every_day_of_the_year_and_every_leap_year():
    days = [
        f"{year}-{month:02}-{day:02}" for year in (2023, 2024) for month in range(14) for day in range(33)
    ]
    days += [f"{year:04}-02-{day}" for year in range(10000) for day in (28, 29)]
    assert [day for day in days if bool(std("iso-date").fullmatch(day)) != is_valid("iso-date", day)] == []


@pytest.mark.parametrize("name", MAKERS)
def test_search_takes_whole_tokens(name):
    expected = tokens(name, 400)
    assert std(name).findall("<" + "> <".join(expected) + ">") == expected


@pytest.mark.parametrize("name", MAKERS)
def test_can_be_used_twice_and_adds_no_captures(name):
    first, second = tokens(name, 2)
    twice = rxlisp.compile(f'(import std) (capture a {name}) " " (capture b {name})')
    assert twice.fullmatch(f"{first} {second}").groups() == (first, second)


@pytest.mark.parametrize("name", sorted(set(MAKERS) - {"quoted-string"}))
def test_digits_are_ascii(name):
    for token in tokens(name, 20):
        for index in (index for index, char in enumerate(token) if char.isdigit()):
            arabic = chr(ord("\N{ARABIC-INDIC DIGIT ZERO}") + int(token[index]))
            assert not std(name).fullmatch(token[:index] + arabic + token[index + 1 :])


@pytest.mark.parametrize("name", MAKERS)
def test_matches_bytes(name):
    (token,) = tokens(name, 1)
    assert rxlisp.compile(f"(import std) {name}", binary=True).fullmatch(token.encode())


@pytest.mark.parametrize("dialect", ["python", "pcre", "js"])
@pytest.mark.parametrize("name", MAKERS)
def test_exported_regex_finds_the_same(name, dialect):
    rng = random.Random(2)
    texts = [near_miss(rng, token) for token in tokens(name, 100)]
    regex = rxlisp.to_regex(std(name), dialect=dialect)
    found = engines.run(dialect, regex.source, regex.flags, texts, "all")
    assert [[match.span for match in matches] for matches in found] == [
        [match.span() for match in std(name).finditer(text)] for text in texts
    ]
