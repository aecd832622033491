import gzip
import os
import re
import shutil

import pytest

from callbacks import bundles


@pytest.fixture
def assets(tmp_path, monkeypatch):
    """A copy of the folder, whose files have other times, as those of another replica do."""
    copy = shutil.copytree(bundles.ASSETS, tmp_path / "assets", copy_function=shutil.copy)
    monkeypatch.setattr(bundles, "ASSETS", copy)
    return copy


def address_of(client, suffix):
    (address,) = re.findall(rf'"(/_bundle/\w+\.{suffix})"', client.get("/").text)
    return address


@pytest.mark.parametrize("suffix", ["js", "css"])
def test_a_bundle_holds_every_file_in_the_order_of_the_names(client, assets, suffix):
    (assets / f"55-new.{suffix}").write_text("/* añadido */", "utf-8")
    joined = client.get(address_of(client, suffix)).text
    names = sorted(name for name in os.listdir(assets) if name.endswith(f".{suffix}") and name != "before-all.js")
    places = [joined.index((assets / name).read_text("utf-8")) for name in names]
    assert places == sorted(places)
    assert "chagas-failed-starts" not in joined


def test_the_page_asks_for_no_script_or_style_sheet_of_its_own_but_the_bundles(client):
    assert re.findall(r'"/assets/([^"]+)"', client.get("/").text) == ["icon.svg"]


def test_replicas_agree_on_the_address(client, request):
    address = address_of(client, "js")
    request.getfixturevalue("assets")
    assert address_of(client, "js") == address


def test_a_changed_file_changes_the_address_and_the_old_one_is_not_found(client, assets):
    old = address_of(client, "css")
    (assets / "theme.css").write_text("p { margin: 0; }")
    os.utime(assets / "theme.css", (0, 0))
    assert address_of(client, "css") != old
    assert client.get(old).status_code == 404


def test_a_bundle_is_compressed_and_kept_by_the_browser(client):
    address = address_of(client, "js")
    response = client.get(address, headers={"Accept-Encoding": "gzip"})
    assert "immutable" in response.headers["Cache-Control"]
    assert gzip.decompress(response.data) == client.get(address).data
