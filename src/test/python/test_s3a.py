"""An output folder on S3A, against moto on 127.0.0.1, with dummy keys as the only credentials."""

import collections
import os
import re
import shutil
import signal

import pyarrow.fs
import pytest
from books import DATES, assert_same_digits, write_book
from components import connector, moto_server, spark_environment, spark_home
from processes import LAUNCHER, ROOT, finish, started, wait_until
from tranchery import InputError, read

pytestmark = pytest.mark.slow

KEY, SECRET, REGION = "dummy-key", "dummy-secret", "us-east-1"
OUTPUT = "s3a://desk/out"
DAY = DATES[-1]


@pytest.fixture
def endpoint(tmp_path, monkeypatch):
    for name in [name for name in os.environ if name.startswith("AWS_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("AWS_EC2_METADATA_DISABLED", "true")
    for name in ("AWS_CONFIG_FILE", "AWS_SHARED_CREDENTIALS_FILE"):
        monkeypatch.setenv(name, os.devnull)
    log = tmp_path / "moto.log"
    with log.open("w") as file, started(moto_server(), "-H", "127.0.0.1", "-p", 0, stdout=file) as server:
        yield wait_until(lambda: re.search(r"http://127\.0\.0\.1:[1-9]\d+", log.read_text()), server)[0]


@pytest.fixture
def s3(endpoint):
    files = pyarrow.fs.S3FileSystem(
        access_key=KEY, secret_key=SECRET, region=REGION, endpoint_override=endpoint, allow_bucket_creation=True
    )
    files.create_dir("desk")
    return files


@pytest.fixture
def submit(endpoint, jar):
    settings = {
        "endpoint": endpoint,
        "endpoint.region": REGION,
        "path.style.access": "true",
        "aws.credentials.provider": "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
        "access.key": KEY,
        "secret.key": SECRET,
    }
    words = [spark_home("4.3") / "bin" / "spark-submit", "--properties-file", ROOT / "conf" / "local.conf"]
    words += ["--driver-class-path", connector("s3a-4.3").replace(",", os.pathsep)]
    return [*words, *(f"--conf=spark.hadoop.fs.s3a.{key}={value}" for key, value in settings.items()), jar]


def keys(s3):
    listed = s3.get_file_info(pyarrow.fs.FileSelector("desk/out", recursive=True, allow_not_found=True))
    return [entry.path.removeprefix("desk/out/") for entry in listed if entry.is_file]


def seen_by_a_plain_reader(s3):
    """The tables that have files of the day, by run."""
    tables = collections.defaultdict(set)
    for key in keys(s3):
        if part := re.fullmatch(rf"([a-z]\w+)/as_of={DAY}/part-\d+-(.+)\.parquet", key):
            tables[part[2]].add(part[1])
    return tables


def test_a_run_a_kill_while_publishing_and_a_rerun(s3, submit, tmp_path):
    env = spark_environment("4.3")
    finish(LAUNCHER, "run", *write_book(tmp_path / "book"), "--output", tmp_path / "local")
    shutil.copytree(ROOT / "src" / "test" / "resources" / "format-1", tmp_path / "released")
    for folder, target in (("book", "desk/book"), ("released", "desk/out")):
        pyarrow.fs.copy_files(str(tmp_path / folder), target, destination_filesystem=s3)
    run = [*submit, "run", "--input", "s3a://desk/book", "--job", "s3a://desk/book/job.json", "--output", OUTPUT]
    ((released, tables),) = seen_by_a_plain_reader(s3).items()

    def new_files_are_moving_in():
        seen = seen_by_a_plain_reader(s3)
        assert len(seen) <= 1, "files of two runs at once"
        assert "runs" not in seen.get(released, ()) or seen[released] == tables, "runs marks a part as complete"
        return set(seen) - {released}

    with started(*run, env=env) as process:
        (killed,) = wait_until(new_files_are_moving_in, process, pause=0.01)
        os.killpg(process.pid, signal.SIGKILL)
    assert "runs" not in seen_by_a_plain_reader(s3)[killed]
    with pytest.raises(InputError, match="no complete results"):
        read(OUTPUT, filesystem=s3)

    assert released in finish(*submit, "show", "--output", OUTPUT, "--table", "runs", env=env)
    assert seen_by_a_plain_reader(s3) == {released: tables}
    assert_same_digits(read(OUTPUT, filesystem=s3), read(tmp_path / "released"))

    finish(*run, env=env)
    results = read(OUTPUT, filesystem=s3)
    assert_same_digits(results, read(tmp_path / "local"))
    assert list(seen_by_a_plain_reader(s3)) == [results.run_id]
    assert not [key for key in keys(s3) if key.startswith("_staging-")]
    assert "first" in results.report(tmp_path / "report.html").read_text()
