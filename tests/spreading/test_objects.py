"""Stored files in another folder, or in a bucket."""

import sys
from hashlib import sha256
from uuid import uuid4

import pytest

import gridsettle
from gridsettle.operations.site import Site
from gridsettle.store.bucket import Bucket
from gridsettle.store.database import Unavailable
from gridsettle.store.objects import Objects
from tests.intake.area import TARIFF, USUAL, amounts, refusal, whole_day
from tests.spreading.s3 import BUCKET, KEY_ID, SECRET, TOKEN


def name_of(content):
    return sha256(content).hexdigest()


def moved(area, objects):
    area.edit("gridsettle.toml", "format = 1\n", f'format = 1\nobjects = "{objects}"\n')
    area.workspace = gridsettle.Workspace(area.path)
    return area


@pytest.fixture
def url(s3):
    return f"s3://{BUCKET}/{uuid4().hex}/office"


@pytest.fixture(params=["folder", "bucket"])
def home(request, tmp_path, s3, url):
    """The files, and a way to write one behind their back."""

    def in_folder(name, content):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(content)

    def in_bucket(name, content):
        s3.files[f"{url.split('/', 3)[3]}/{name}"] = content

    return (Objects(tmp_path), in_folder) if request.param == "folder" else (Objects(Bucket(url)), in_bucket)


def test_digests_lists_what_is_stored_and_nothing_else(home):
    objects, write = home
    assert objects.digests() == []
    contents = [b"", *(bytes([number]) for number in range(11))]
    for content in contents * 2:
        assert objects.get(objects.put(content)) == content
    stray = name_of(b"stray")
    for name in ("README", f"{stray[:2]}/.draft/{stray}", f"00/{stray}", f"{stray[:2]}/{stray}.bak"):
        write(name, b"stray")
    assert objects.digests() == sorted(map(name_of, contents))
    assert (objects.has(name_of(b"")), objects.has(stray)) == (True, False)


def test_damage_is_found_and_storing_again_mends_it(home):
    (objects, write), digest = home, name_of(b"right")
    assert f"/{digest[:2]}/{digest}: this stored file is missing" in refusal(objects.get, digest)
    write(f"{digest[:2]}/{digest}", b"wrong")
    assert "has been altered" in refusal(objects.get, digest)
    assert objects.get(objects.put(b"right")) == b"right"


def test_a_day_is_settled_and_replayed_from_a_bucket(empty, url):
    moved(empty, url).take(whole_day())
    assert amounts(empty.settled()) == USUAL
    assert empty.workspace.verify().files == len(Site(empty.path).objects.digests())
    assert not (empty.path / "store/objects").exists()


def test_init_makes_the_folder_and_records_its_whole_path(tmp_path, printed, monkeypatch):
    monkeypatch.chdir(tmp_path)
    printed("init", "office", "--tariff", TARIFF, "--objects", 'the "share"')
    monkeypatch.chdir(tmp_path / "office")
    digest = Site(tmp_path / "office").objects.put(b"kept")
    assert (tmp_path / 'the "share"' / digest[:2] / digest).read_bytes() == b"kept"


def test_stored_files_can_be_moved_and_an_unmounted_folder_is_not_made(loaded):
    shared = loaded.folder / "shared"
    objects = Site(moved(loaded, "../shared").path).objects
    for job in (lambda: objects.put(b"lost"), objects.digests, lambda: objects.get(name_of(b"lost"))):
        with pytest.raises(Unavailable, match="the folder of stored files is missing"):
            job()
    assert not shared.exists()
    (loaded.path / "store/objects").rename(shared)
    assert amounts(loaded.settled()) == USUAL


@pytest.mark.parametrize(
    ("objects", "changed", "message"),
    [
        (f"s3://{KEY_ID}:{SECRET}@{BUCKET}/office", {}, "a URL like s3://bucket/prefix"),
        (f"s3://{BUCKET}/office?token={TOKEN}", {}, "a URL like s3://bucket/prefix"),
        (f"s3://{BUCKET}/../office", {}, "a URL like s3://bucket/prefix"),
        (f"ftp://{BUCKET}/office", {}, "a URL like s3://bucket/prefix"),
        ("s3://other", {}, "s3://other: the object store cannot be used: it answered 404 NoSuchBucket"),
        (f"s3://{BUCKET}", {"AWS_ACCESS_KEY_ID": "dummy-stranger"}, "it answered 403 InvalidAccessKeyId"),
        (f"s3://{BUCKET}", {"AWS_SECRET_ACCESS_KEY": ""}, "there are no credentials"),
        (f"s3://{BUCKET}", {"AWS_SESSION_TOKEN": f"{TOKEN}\n"}, "AWS_SESSION_TOKEN holds"),
        (f"s3://{BUCKET}", {"AWS_ALLOW_HTTP": "false"}, "the request failed"),
        ("no/such/folder", {}, "the folder for stored files cannot be made"),
    ],
)
def test_init_refuses_a_place_that_it_cannot_use(tmp_path, s3, monkeypatch, capfd, objects, changed, message):
    monkeypatch.chdir(tmp_path)
    for name, value in changed.items():
        monkeypatch.setenv(name, value)
    said = refusal(gridsettle.init, "office", tariff=TARIFF, objects=objects)
    assert message in said
    assert "dummy" not in said + "".join(capfd.readouterr())
    assert list(tmp_path.iterdir()) == []


def test_an_import_that_the_bucket_refuses_is_not_recorded(empty, s3, url, monkeypatch):
    monkeypatch.setattr(s3, "full", True)
    with pytest.raises(Unavailable, match="it answered 400 QuotaExceeded") as caught:
        moved(empty, url).take(whole_day())
    assert "dummy" not in str(caught.value)
    assert empty.workspace.imports().is_empty()


def test_a_missing_driver_is_named(url, monkeypatch):
    monkeypatch.setitem(sys.modules, "obstore.exceptions", None)
    with pytest.raises(Unavailable, match="pip install obstore"):
        Objects(Bucket(url)).digests()
