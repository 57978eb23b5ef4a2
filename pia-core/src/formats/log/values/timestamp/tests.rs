//! Dates and times in the forms that logs have.

use super::*;

fn instant(text: &str) -> Option<Instant> {
    Timestamp::parse(text)?.instant(Order::MonthFirst)
}

#[test]
fn one_instant_in_many_spellings() {
    let spellings = [
        "2024-02-29T23:30:00Z",
        "2024-02-29 23:30",
        "2024-03-01t05:00:00.000+05:30",
        "2024-03-01T00:30:00,0+0100",
        "2024-03-01T00:30:00+01:00[Europe/Paris]",
        "2024-02-29 18:30:00-05",
        "2024-02-29 23:30:00 +0000 UTC",
        "2024/02/29 23:30:00 UTC",
        "2024-03-01 01:30:00 GMT+2",
        "2024-03-01 01:30:00 UTC +02:00",
        "Fri Mar 01 2024 00:30:00 GMT +0100 (CET)",
        "Thu Feb 29 23:30:00 2024",
        "Thu Feb 29 11:30:00 PM UTC 2024",
        "Fri Mar  1 00:30:00 2024 +0100",
        "Fri Mar 01 00:30:00 +0100 2024",
        "20240229T233000Z",
        "20240229T2330Z",
        "2024-03-01T0030+0100",
        "2024-03-01T05+05:30",
        "02.29.2024 23:30",
        "2024-Feb-29 23:30",
        "2/29/2024 11:30 PM",
        "3/1/24 12:30:00 am +01:00",
        "Thu, 29 Feb 2024 23:30:00 GMT",
        "29/Feb/2024:16:30:00 -0700",
        "February 29, 2024, 11:30 pm",
    ];
    for text in spellings {
        assert_eq!(instant(text), Some((1_709_249_400 / 60, 0)), "{text}");
    }
}

#[test]
fn fractions_and_leap_seconds_keep_their_order() {
    let rising = ["23:59:59.09", "23:59:59.1", "23:59:59.100000000001", "23:59:60", "24:00"];
    assert!(rising.map(|text| instant(text).unwrap()).is_sorted_by(|a, b| a < b));
}

#[test]
fn near_misses_are_no_instants() {
    for text in [
        "2023-02-29",
        "2024-01-01T25:00",
        "2024-01-01 10:00+",
        "13:00 PM",
        "1.2.3",
        "2024-03-01T10:00+01:00 junk",
        "2024-03-01T10:00Z ERROR",
        "2024-03-01T10:00+01:00 PM",
        "2024-03-01T10:00+01:00 CET or so",
        "2024-03-01T10:00+01:00[Europe/Paris] [main]",
        "12:345",
        "May",
        "10:00:00:00",
    ] {
        assert_eq!(instant(text), None, "{text}");
    }
}

#[test]
fn names_may_be_cut_anywhere_but_not_go_on() {
    for text in ["Sept. 3, 2024", "Tues, 3 SEPTEMBER 2024", "Tue 2024-09-03", "2024.sep.3"] {
        assert_eq!(instant(text), Some((1_725_321_600 / 60, 0)), "{text}");
    }
    for text in ["Marker 3, 2024", "Monkey, 3 Sep 2024", "3-abc-2024"] {
        assert!(Timestamp::parse(text).is_none(), "{text}");
    }
}

#[test]
fn the_shape_says_what_is_meant_as_a_timestamp() {
    for text in ["2024-13-01", "0000-00-00 00:00:00", "32/13/2024", "24:01", "23:59:61"] {
        assert!(Timestamp::parse(text).is_some() && instant(text).is_none(), "{text}");
    }
    for text in ["20240131", "2024-01-31 10", "1.0.10", "10.40.12", "1-2-3", "Jan 31", "9:5"] {
        assert!(Timestamp::parse(text).is_none(), "{text}");
    }
}

#[test]
fn a_leap_second_is_its_own_in_any_format() {
    for (format, rising) in [
        (None, ["20161231T235959.5Z", "20161231T235960Z", "2016-12-31T23:59:60.5Z"]),
        (Some("%y%m%d%H%M%S"), ["160630235959", "160630235960", "160701000000"]),
    ] {
        let instant = |text| Timestamp::parse_as(text, format)?.instant(Order::Timestamp);
        assert!(rising.map(|text| instant(text).unwrap()).is_sorted_by(|a, b| a < b));
    }
}

#[test]
fn the_iso_parser_agrees_with_the_shapes() {
    let samples = ["2024-02-29T23:59:50.123456789+05:30", "2016-12-31 20:00Z", "2024-01-31"];
    let marks: Vec<char> = "0123456960:-+.,TZz [é".chars().collect();
    let meaning =
        |stamp: Timestamp<'_>| (stamp.instant(Order::Timestamp), format!("{:?}", stamp.frame()));
    let mut rng = fastrand::Rng::with_seed(18);
    let mut compared = 0;
    for round in 0..20_000 {
        let mut text: Vec<char> = samples[round % samples.len()].chars().collect();
        for _ in 0..rng.usize(1..3) {
            let at = rng.usize(..text.len());
            let mark = rng.choice(&marks).copied().filter(|_| rng.u8(..4) > 0);
            text.splice(at..at + rng.usize(..2), mark);
        }
        let text = String::from_iter(text);
        let by_shape = Timestamp::parse_by_shape(&text).map(meaning);
        if let Some(iso) = Timestamp::parse_iso(&text) {
            assert_eq!(Some(meaning(iso)), by_shape, "{text}");
            compared += 1;
        }
    }
    assert!(compared > 1000, "{compared}");
}

#[test]
fn a_fraction_has_the_sign_of_its_seconds() {
    for hundredths in -6100i64..=6100 {
        let sign = if hundredths < 0 { "-" } else { "" };
        let text = format!("{sign}{}.{:02}", hundredths.abs() / 100, hundredths.abs() % 100);
        let within = hundredths.rem_euclid(6000) as u64 * 10u64.pow(15);
        for (text, format) in
            [(&text, "%s%.f"), (&text, "%s.%f"), (&format!("t-{text}"), "t-%s%.f")]
        {
            let instant =
                Timestamp::parse_as(text, Some(format)).unwrap().instant(Order::Timestamp);
            assert_eq!(instant, Some((hundredths.div_euclid(6000), within)), "{text}");
        }
    }
}
