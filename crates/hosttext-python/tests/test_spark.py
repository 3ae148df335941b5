import json

import pytest
from pyspark.errors import PySparkException
from pyspark.sql.datasource import CaseInsensitiveDict
from pyspark.sql.functions import spark_partition_id

from hosttext.spark import HosttextDataSource, decode_column, encode_column, register
from support import BAD_SALE, RECORDS, SALE, SAMPLES, as_json_values, command_rows, sale


def load(spark, path, **options):
    options = {name: str(value) for name, value in options.items()}
    return spark.read.format("hosttext").options(**options).load(str(path))


def planned(**options):
    """The reader that Spark would get, for what needs no session."""
    source = HosttextDataSource(CaseInsensitiveDict({k: str(v) for k, v in options.items()}))
    return source.reader(source.schema())


@pytest.fixture
def sales(tmp_path):
    (tmp_path / "sale.cpy").write_text(SALE)
    (tmp_path / "data").mkdir()
    (tmp_path / "data/a.dat").write_bytes(b"".join(map(sale, range(100))))
    (tmp_path / "data/b.dat").write_bytes(sale(100) * 70 + BAD_SALE + sale(101))
    return {"path": tmp_path / "data", "layout": tmp_path / "sale.cpy", "ccsid": 37}


@pytest.mark.parametrize(("name", "options"), SAMPLES, ids=[name for name, _ in SAMPLES])
def test_rows_of_a_folder_equal_the_command_lines(spark, tmp_path, name, options):
    for file, copies in {"a": 7, "b": 3, "empty": 0}.items():
        (tmp_path / file).write_bytes((RECORDS / name).read_bytes() * copies)
    (tmp_path / "_SUCCESS").write_text("done")
    frame = load(spark, tmp_path, partitions=4, **options)
    rows = [row.asDict() for row in frame.withColumn("part", spark_partition_id()).collect()]
    parts = {row.pop("part") for row in rows}
    assert len(parts) == 2 if "framing" in options else len(parts) >= 4
    expected = command_rows(tmp_path / "a", **options) + command_rows(tmp_path / "b", **options)
    assert as_json_values(rows) == expected


def test_a_bad_record_names_its_file_and_offset(spark, sales):
    with pytest.raises(PySparkException, match="b.dat: record 71, field AMOUNT, offset 424"):
        load(spark, partitionBytes=250, **sales).collect()


def test_rejects_and_a_list_of_files(spark, sales, tmp_path):
    register(spark)
    files = [str(file) for file in sorted(sales.pop("path").iterdir())]
    options = {name: str(value) for name, value in sales.items()}
    reader = spark.read.format("hosttext").schema("ITEM string").options(**options)
    frame = reader.option("rejects", str(tmp_path / "bad")).load(files)
    assert [int(row.ITEM) for row in frame.collect()] == [*range(100), *[100] * 70, 101]
    assert [file.read_bytes() for file in (tmp_path / "bad").iterdir()] == [BAD_SALE]


def test_columns(spark):
    frame = spark.createDataFrame([(bytes.fromhex("40BBB978"),), (None,)], "host binary")
    text = decode_column("host", 420, trim=True)
    rows = frame.select(text, encode_column(text, 420), encode_column(text, 420, hex=True))
    expected = [("سلام", bytes.fromhex("BBB978"), "BBB978"), (None, None, None)]
    assert [tuple(row) for row in rows.collect()] == expected
    with pytest.raises(ValueError, match="tail is one of"):
        decode_column("host", 420, tail="long")


@pytest.mark.parametrize("size", [1, 6, 7, 64, 599, 600, 10**9])
def test_partitions_cover_each_record_once(sales, size):
    reader = planned(**{**sales, "path": sales["path"] / "a.dat"}, partition_bytes=size)
    parts = reader.partitions()
    assert max(part.length for part in parts) == min(max(size // 6, 1) * 6, 600)
    found = [row for part in parts for batch in reader.read(part) for row in batch.to_pylist()]
    assert [int(row["ITEM"]) for row in found] == list(range(100))


def test_an_empty_folder_is_an_empty_table(sales, tmp_path):
    (tmp_path / "none").mkdir()
    reader = planned(**{**sales, "path": tmp_path / "none"})
    assert [list(reader.read(part)) for part in reader.partitions()] == [[]]


def test_numbers_beyond_sparks_decimals_are_strings(tmp_path):
    (tmp_path / "big.pf").write_text("     A          R BIG\n     A            N             40S 2")
    (tmp_path / "big").write_bytes(b"\xf9" * 40)
    reader = planned(path=tmp_path / "big", layout=tmp_path / "big.pf")
    [batch] = reader.read(*reader.partitions())
    assert batch.to_pylist() == [{"N": "9" * 38 + ".99"}]


def test_options_may_be_json_and_in_any_style(sales):
    options = {"fieldCcsid": json.dumps({"ITEM": 65535}), "keep-filler": "True"}
    reader = planned(**sales, **options)
    assert next(reader.read(reader.partitions()[0]))["ITEM"][1].as_py() == sale(1)[:4]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"frameing": "rdw"}, "no option 'frameing'"),
        ({"trim": "yes"}, "true or false"),
        ({"partitions": 0}, "above 0"),
        ({"when": "[A"}, "not valid JSON"),
        ({"record_length": 7}, "a.dat: the file has 600 bytes"),
    ],
)
def test_wrong_options(sales, options, message):
    with pytest.raises(ValueError, match=message):
        planned(**sales, **options).partitions()
