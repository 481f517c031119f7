use super::*;

fn parsed(text: &str) -> Result<Table, String> {
    Table::parse(text, Path::new("t.csv")).map_err(|error| error.to_string())
}

fn numbers(text: &str) -> Result<Vec<f64>, String> {
    let table = parsed(text)?;
    let mark = table.decimal_mark(&[1, 2], None, "say which").map_err(|error| error.to_string())?;
    Ok(table.rows.iter().flat_map(|row| &row.cells[1..]).map(|cell| mark.read(cell).unwrap().value).collect())
}

#[test]
fn every_way_to_save_a_table_gives_the_same_table() {
    for text in [
        "name,A,B\n#1,1.5,2\nx y,-3,1200.25\n",
        "name\tA\tB\n#1\t1,5\t2\nx y\t-3\t1 200,25",
        "sep=;\nname;A;B\n#1;1,5;2\nx y;−3;1.200,25\n",
        "Results, final;;\n;;\nname;A;B\n#1;1,5;2\n\n;;\nx y;-3;1200,25\n",
        "Results, final\n# by me, on a laptop, twice\n name , \"A\" ,B,,\n#1, 1.5 ,\u{a0}2,,\n\"x\ny\",-3,\"1,200.25\",,\n",
        ",name,A,B\n,#1,150%,2\n,name,A,B\n,x y,-3,1.20025E+03\n",
        "\"name\" \"A\" \"B\"\n\"#1\" 1,5 2\n\"x y\" -3 1200,25\n",
        "# aligned\n  name    A        B\n    #1  1.5        2\n \"x y\"   -3  1200.25\n",
        "| name | A | B |\n|---|--:|--:|\n| #1 | 1.5 | 2 |\n| x  y | -3 | 1200.25 |\n",
    ] {
        let table = parsed(text).unwrap();
        assert_eq!(table.header.cells, ["name", "A", "B"], "{text}");
        assert_eq!([&table.rows[0].cells[0], &table.rows[1].cells[0]], ["#1", "x y"], "{text}");
        assert_eq!(numbers(text).unwrap(), [1.5, 2.0, -3.0, 1200.25], "{text}");
    }
}

#[test]
fn a_mark_that_could_be_either_is_settled_by_the_table_or_refused() {
    assert_eq!(numbers("n;A;B\n1.1;13,693;11,704").unwrap(), [13.693, 11.704]);
    assert_eq!(numbers("n\tA\tB\ni\t13,693\t0.5").unwrap(), [13693.0, 0.5]);
    assert_eq!(numbers("n,A,B\ni,13.693,950").unwrap(), [13.693, 950.0]);
    assert!(numbers("n\tA\tB\n\n\ni\t13,693\t950").unwrap_err().contains("line 4: `13,693` is ambiguous"));
    assert!(numbers("n;A;B\ni;13.693;950").unwrap_err().contains("`13.693` is ambiguous"));
    assert!(numbers("n;A;B\ni;1.5;2,5").unwrap_err().contains("the same decimal mark"));
}

#[test]
fn numbers_keep_their_printed_precision_and_words_are_no_numbers() {
    let decimals = |text| DecimalMark::Point.read(text).unwrap().decimals;
    assert_eq!(["31.680", "12", "1.2e3", "45.2%", ".5"].map(decimals), [3, 0, -2, 3, 1]);
    assert!(!["", "-", ".", "e5", "nan", "inf", "1e999", "1.2.3", "12 34", "0x10", "3*"].into_iter().any(is_numeral));
}

#[test]
fn broken_tables_are_refused_at_their_line() {
    for (text, message) in [
        ("", "holds no table"),
        ("n A B\ni 1 2\nj 3", "line 3: the row has 2 cells between spaces"),
        ("instance,A,B\ni,1,5,2", "line 2: the row has 4 cells"),
        ("n,A,A\ni,1,2", "line 1: two columns are named `A`"),
        ("n,A,B\ni,1,2\nj,1,5,2,5", "line 3: the row has 5 cells"),
        ("n,A,B\nh,1,2\n\"i,1,2\nj,3,4", "line 3: a quotation mark"),
    ] {
        assert!(parsed(text).unwrap_err().contains(message), "{text}: {:?}", parsed(text));
    }
}
