"""write_dot: destinations, and what a failure leaves behind."""

import bz2
import gzip
import io
import os
import subprocess
import sys
import tempfile

import networkx as nx
import pytest

from nx_monotone import to_dot, write_dot

G = nx.path_graph(["Åland", "日本"])
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files")


def test_every_destination_gets_utf_8(tmp_path):
    write_dot(G, tmp_path / "path")
    write_dot(G, str(tmp_path / "str"))
    with open(tmp_path / "binary", "wb") as file:
        write_dot(G, file)
    with open(tmp_path / "latin", "w", encoding="latin-1") as file:
        write_dot(G, file)
    with tempfile.NamedTemporaryFile(
        "w", encoding="utf-8", dir=tmp_path, delete=False
    ) as file:
        write_dot(G, file)
    assert [p.read_text("utf-8") for p in tmp_path.iterdir()] == [to_dot(G)] * 5
    write_dot(G, stream := io.StringIO())
    assert stream.getvalue() == to_dot(G)


def test_bad_input_writes_nothing(tmp_path):
    with pytest.raises(nx.NetworkXError):
        write_dot(G, tmp_path / "new", {})
    with pytest.raises(FileNotFoundError, match=r"absent.out\.dot"):
        write_dot(G, tmp_path / "absent" / "out.dot")
    with pytest.raises(TypeError, match="path must be"):
        write_dot(G, {"Åland": (0, 0)})
    assert not list(tmp_path.iterdir())


@posix
def test_a_write_that_runs_out_of_room_leaves_the_old_file(tmp_path):
    (tmp_path / "out").write_text("old")
    program = """if True:
        import resource, networkx, nx_monotone
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
        nx_monotone.write_dot(networkx.path_graph(99), "out")
    """
    done = subprocess.run(
        [sys.executable, "-B", "-c", program], cwd=tmp_path, capture_output=True
    )
    assert b"File too large" in done.stderr
    assert [p.read_text() for p in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("suffix", "module"), [(".gz", gzip), (".gzip", gzip), (".bz2", bz2)]
)
def test_the_suffix_compresses_as_in_networkx(tmp_path, suffix, module):
    write_dot(G, path := tmp_path / f"out.dot{suffix}")
    assert module.decompress(path.read_bytes()).decode() == to_dot(G)


@posix
@pytest.mark.parametrize("mode", ["ab", "r+b"])
@pytest.mark.parametrize("path", ["/dev/stdout", "/dev/fd/1", "link"])
def test_redirected_output_loses_nothing(tmp_path, path, mode):
    (tmp_path / "link").symlink_to("/dev/stdout")
    (log := tmp_path / "log").write_text("old\n")
    program = f"""if True:
        import networkx, nx_monotone
        print("before")
        nx_monotone.write_dot(networkx.path_graph(2), {path!r})
        print("after")
    """
    with log.open(mode) as file:
        file.seek(0, os.SEEK_END)
        command = [sys.executable, "-c", program]
        subprocess.run(command, cwd=tmp_path, stdout=file, check=True)
    assert log.read_text() == f"old\nbefore\n{to_dot(nx.path_graph(2))}after\n"


@posix
def test_links_and_permissions_are_kept(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.touch(mode=0o600)
    link.symlink_to(real)
    write_dot(G, link)
    assert link.is_symlink()
    assert real.read_text("utf-8") == to_dot(G)
    assert real.stat().st_mode & 0o777 == 0o600
