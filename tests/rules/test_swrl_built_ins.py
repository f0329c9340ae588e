"""SWRL's built-ins for dates and durations. The cases are the examples of XPath's "Functions and Operators"."""

import pytest

YM, DT = "yearMonthDuration", "dayTimeDuration"
# The built-in, its result, and its other arguments. None stands for an error.
RESULTS = [
    ("addYearMonthDurations", "P6Y2M", "P2Y11M", "P3Y3M"),
    ("addYearMonthDurations", "P6Y3M", "P2Y11M", "P3Y3M", "P1M"),
    ("subtractYearMonthDurations", "-P4M", "P2Y11M", "P3Y3M"),
    ("multiplyYearMonthDuration", "P6Y9M", "P2Y11M", "2.3"),
    ("multiplyYearMonthDuration", "-P6Y8M", "P2Y11M", "-2.3"),
    ("divideYearMonthDurations", "P1Y11M", "P2Y11M", "1.5"),
    ("divideYearMonthDurations", "-2.5", "P3Y4M", "-P1Y4M"),
    ("divideYearMonthDurations", None, "P2Y11M", "0"),
    ("divideYearMonthDurations", None, "P2Y11M", "P1D"),
    ("addDayTimeDurations", "P8DT5M", "P2DT12H5M", "P5DT12H"),
    ("subtractDayTimeDurations", "P1DT1H30M", "P2DT12H", "P1DT10H30M"),
    ("multiplyDayTimeDurations", "PT4H33M", "PT2H10M", "2.1"),
    ("divideDayTimeDuration", "PT17H40M7S", "P1DT2H30M10.5S", "1.5"),
    ("divideDayTimeDuration", "175991", "P2DT53M11S", "PT1S"),
    ("subtractDates", "P337D", "2000-10-30", "1999-11-28"),
    ("subtractDates", "P336DT19H", "2000-10-30+05:00", "1999-11-28Z"),
    ("subtractDates", "P5DT7H", "2000-10-15-05:00", "2000-10-10+02:00"),
    ("subtractTimes", "PT2H12M", "11:12:00Z", "04:00:00-05:00"),
    ("subtractTimes", "PT0S", "11:00:00-05:00", "21:30:00+05:30"),
    ("subtractTimes", "P1D", "17:00:00-06:00", "08:00:00+09:00"),
    ("subtractTimes", "-PT23H59M59S", "24:00:00", "23:59:59"),
    ("subtractDateTimesYieldingDayTimeDuration", "P337DT2H12M", "2000-10-30T06:12:00-05:00", "1999-11-28T09:00:00Z"),
    ("subtractDateTimesYieldingYearMonthDuration", "P11M", "2000-10-30T11:12:00", "1999-11-28T09:00:00"),
    ("addYearMonthDurationToDateTime", "2001-12-30T11:12:00", "2000-10-30T11:12:00", "P1Y2M"),
    ("addDayTimeDurationToDateTime", "2000-11-02T12:27:00", "2000-10-30T11:12:00", "P3DT1H15M"),
    ("subtractYearMonthDurationFromDateTime", "1999-08-30T11:12:00", "2000-10-30T11:12:00", "P1Y2M"),
    ("subtractDayTimeDurationFromDateTime", "2000-10-27T09:57:00", "2000-10-30T11:12:00", "P3DT1H15M"),
    ("addYearMonthDurationToDate", "2001-12-30", "2000-10-30", "P1Y2M"),
    ("addDayTimeDurationToDate", "2004-11-01Z", "2004-10-30Z", "P2DT2H30M0S"),
    ("subtractYearMonthDurationFromDate", "1999-08-30", "2000-10-30", "P1Y2M"),
    ("subtractYearMonthDurationFromDate", "1999-02-28Z", "2000-02-29Z", "P1Y"),
    ("subtractYearMonthDurationFromDate", "1999-09-30-05:00", "2000-10-31-05:00", "P1Y1M"),
    ("subtractDayTimeDurationFromDate", "2000-10-26", "2000-10-30", "P3DT1H15M"),
    ("addDayTimeDurationToTime", "12:27:00", "11:12:00", "P3DT1H15M"),
    ("addDayTimeDurationToTime", "02:27:00+03:00", "23:12:00+03:00", "P1DT3H15M"),
    ("subtractDayTimeDurationFromTime", "09:57:00", "11:12:00", "P3DT1H15M"),
    ("subtractDayTimeDurationFromTime", "22:10:00-05:00", "08:20:00-05:00", "P23DT10H10M"),
    ("yearMonthDuration", "P1Y2M", "1", "2"),
    ("dayTimeDuration", "P3DT1H15M0.5S", "3", "1", "15", "0.5"),
    ("date", None, "2001", "2", "29"),
]
TESTS = [
    ("equal", True, "P1Y", "P12M"),
    ("equal", True, "PT24H", "P1D"),
    ("equal", False, "P1Y", "P365D"),
    ("equal", True, "P0Y", "P0D"),
    ("equal", True, "2002-04-02T12:00:00-01:00", "2002-04-02T17:00:00+04:00"),
    ("equal", True, "1999-12-31T24:00:00", "2000-01-01T00:00:00"),
    ("equal", False, "2004-12-25Z", "2004-12-25+07:00"),
    ("equal", True, "2004-12-25-12:00", "2004-12-26+12:00"),
    ("equal", False, "08:00:00+09:00", "17:00:00-06:00"),
    ("equal", True, "21:30:00+10:30", "06:00:00-05:00"),
    ("equal", True, "24:00:00+01:00", "00:00:00+01:00"),
    ("lessThan", False, "2004-12-25Z", "2004-12-25+07:00"),
    ("lessThan", True, "2004-12-25Z", "2004-12-25-05:00"),
    ("lessThan", False, "23:59:59", "24:00:00"),
    ("greaterThan", False, "08:00:00+09:00", "17:00:00-06:00"),
    ("greaterThan", True, "P1Y1M", "P12M"),
    ("lessThanOrEqual", True, "P1D", "PT24H"),
]


def datatype(text):
    if "P" in text:
        return DT if "D" in text or "T" in text else YM
    if text[2:3] == ":":
        return "time"
    if text[4:5] == "-":
        return "dateTime" if "T" in text else "date"
    return "decimal" if "." in text else "integer"


def conclude(kb, name, arguments, head):
    terms = " ".join(text if text.startswith("Var") else f'"{text}"^^xsd:{datatype(text)}' for text in arguments)
    kb.add(f"DLSafeRule(Body(BuiltInAtom(swrlb:{name} {terms})) Head({head}))")


def test_results(kb):
    kb.declare(data="gives")
    for number, (name, _, *arguments) in enumerate(RESULTS):
        conclude(kb, name, ["Variable(v)", *arguments], f"DataPropertyAtom(gives case{number} Variable(v))")
    assert kb.rows("SELECT * FROM tbox_qry.unused_axioms()") == []
    found = dict(row.split(",") for row in kb.table("gives"))
    assert [(name, found.get(f"case{number}"), *rest) for number, (name, _, *rest) in enumerate(RESULTS)] == RESULTS


def test_comparisons(kb):
    kb.declare("Holds")
    for number, (name, _, *arguments) in enumerate(TESTS):
        conclude(kb, name, arguments, f"ClassAtom(Holds case{number})")
    found = kb.table("Holds")
    assert [(name, f"case{number}" in found, *rest) for number, (name, _, *rest) in enumerate(TESTS)] == TESTS


@pytest.mark.parametrize(("name", "value"), [("addDayTimeDurations", "P1D"), ("subtractYearMonthDurations", "P1Y")])
def test_a_computed_duration_fits_the_range_of_its_kind(kb, name, value):
    kb.run("CALL tbox_add.add_data_property('lasts', %s)", f"xsd:{datatype(value)}")
    conclude(kb, name, ["Variable(v)", value, value], "DataPropertyAtom(lasts it Variable(v))")
    assert len(kb.table("lasts")) == 1


@pytest.mark.parametrize("name", ["length", "member", "resolveURI"])
def test_an_unsupported_built_in_is_named(kb, name):
    kb.declare("Holds")
    conclude(kb, name, ["1", "2"], "ClassAtom(Holds it)")
    assert kb.column("SELECT reason FROM tbox_qry.unused_axioms()") == [f"the built-in swrlb:{name} is not supported"]
