# SPDX-License-Identifier: GPL-2.0-or-later
"""bd-ris-design on channels in the forms that NumPy, SciPy and instruments give them."""

import gzip
import struct
import zipfile

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from results_support import ROOT, TRACKING, run

INPUT = ROOT / "test" / "data" / "input"
DESIGN = TRACKING.with_name("bd-ris-design")
G = np.loadtxt(INPUT / "G-2x6.csv", dtype=complex, delimiter=",")


def attempt(channel, *flags):
    done = run(DESIGN, "--angle=25", f"--channel={channel}", *flags)
    if "built without" in done.stderr:
        pytest.skip(done.stderr)
    return done


def design(channel, *flags):
    done = attempt(channel, *flags)
    assert done.returncode == 0, done.stderr
    return dict(line.split("=") for line in done.stdout.splitlines()) | {"notes": done.stderr}


def refusal(channel, *flags):
    done = attempt(channel, *flags)
    assert done.returncode == 1 and done.stderr.count("\n") == 1 and not done.stdout
    return done.stderr


def matrix_of(channel, *flags, folder):
    """The design's matrix, which differs wherever the channel does."""
    design(channel, "--method=pair", f"--output={folder / 'phi.npy'}", *flags)
    return np.load(folder / "phi.npy")


@pytest.mark.parametrize(
    "name, flags, shape",
    [
        ("G-2x6.csv", "", "2x6"),
        ("G-re-im-header.csv", "", "2x6"),
        ("G-singleton-axes.npy", "", "1x1x2x1x6"),
        ("G.mat", "", "2x6"),
        ("G-v7.3.mat", "", "2x6"),
        ("G.npz", "", "2x6"),
        ("G-6x2-transposed.npy", "--transpose", "6x2"),
        ("G-stack.npy", "--slice=0", "3x2x6"),
    ],
)
def test_every_form_of_the_channel_gives_one_answer(name, flags, shape):
    printed = design(INPUT / name, *flags.split())
    assert float(printed["information"]) == pytest.approx(1213.477, abs=0.001)
    assert (printed["shape"], printed["antennas"], printed["elements"]) == (shape, "2", "6")
    assert "warning" not in printed["notes"]


def test_a_tall_channel_may_be_transposed():
    printed = design(INPUT / "G-6x2-transposed.npy")
    assert printed["shape"] == "6x2"
    assert "6 antennas and 2 elements, so it may be transposed; use --transpose" in printed["notes"]


@pytest.mark.parametrize(
    "name, words",
    [
        ("G-stack.npy", "(3, 2, 6), a stack of matrices; choose one with --slice, from 0 to 2"),
        ("G-vector.npy", "was read as 6 antennas and 1 element,"),
        ("touchstone.s2p", "Touchstone"),
        ("touchstone-refused.s2p", "Touchstone"),
    ],
)
def test_a_refusal_says_what_was_found(name, words):
    assert words in refusal(INPUT / name)


SAVERS = {
    "savez": np.savez,
    "savez_compressed": np.savez_compressed,
    "savemat": lambda file, **arrays: scipy.io.savemat(file, arrays),
    "savemat_zlib": lambda file, **arrays: scipy.io.savemat(file, arrays, do_compression=True),
}


@pytest.mark.parametrize("saver", SAVERS)
def test_a_variable_and_a_slice_are_the_ones_that_numpy_means(tmp_path, saver):
    normal = np.random.default_rng(1).normal
    stack = (normal(size=(3, 1, 5, 2)) + 1j * normal(size=(3, 1, 5, 2))).astype(np.complex64)
    counts = np.array([[1, -2, 3], [4, 5, -6]], dtype=np.int16)
    path = tmp_path / "several"
    with path.open("wb") as file:
        SAVERS[saver](file, note="text", H=stack, counts=counts, fc=28e9)
    message = refusal(path)
    assert "'H' (3, 1, 5, 2), 'counts' (2, 3)" in message and "with --variable" in message
    assert "no matrix for --variable=note" in refusal(path, "--variable=note")
    for flags, expected in [
        ("--variable=H --slice=2 --transpose", stack[2, 0].T),
        ("--variable=counts", counts),
    ]:
        np.savetxt(tmp_path / "one.csv", expected.astype(complex), delimiter=",")
        np.testing.assert_array_equal(
            matrix_of(path, *flags.split(), folder=tmp_path),
            matrix_of(tmp_path / "one.csv", folder=tmp_path),
        )


def test_the_only_matrix_among_other_variables_is_taken_and_named(tmp_path):
    others = {"fc": 28e9, "setup": {"a": 1}, "mask": scipy.sparse.eye(3, format="csc")}
    scipy.io.savemat(tmp_path / "g.mat", others | {"H": G})
    printed = design(tmp_path / "g.mat")
    assert float(printed["information"]) == pytest.approx(1213.477, abs=0.001)
    assert printed["variable"] == "H" and "'H' is taken" in printed["notes"]


def test_scipy_reads_the_mat_files_that_are_written(tmp_path):
    for suffix in ("mat", "npy"):
        files = f"--output={tmp_path}/p.{suffix}", f"--susceptance={tmp_path}/b.{suffix}"
        design(INPUT / "G-2x6.csv", "--reciprocal", "--method=pair", *files)
    for stem, name in (("p", "Phi"), ("b", "B")):
        written = scipy.io.loadmat(tmp_path / f"{stem}.mat")[name]
        np.testing.assert_array_equal(written, np.load(tmp_path / f"{stem}.npy"))


def test_a_changed_byte_in_a_compressed_or_archived_array_is_noticed(tmp_path):
    for saver, place in (("savez", 250), ("savemat_zlib", 200)):
        with (tmp_path / "g").open("wb") as file:
            SAVERS[saver](file, G=G)
        content = bytearray((tmp_path / "g").read_bytes())
        content[place] ^= 4
        (tmp_path / "g").write_bytes(content)
        assert "damaged" in refusal(tmp_path / "g")


def test_the_limit_holds_for_what_a_file_expands_to(tmp_path):
    (tmp_path / "g.gz").write_bytes(gzip.compress((INPUT / "G-2x6.csv").read_bytes()))
    assert design(tmp_path / "g.gz")["shape"] == "2x6"
    (tmp_path / "g.gz").write_bytes(gzip.compress(b"0" * 2**20) * 1025)
    assert "expands to more than the limit" in refusal(tmp_path / "g.gz")
    content = (INPUT / "G.mat").read_bytes()
    huge = content.replace(struct.pack("<2i", 2, 6), struct.pack("<2i", 20000, 60000))
    (tmp_path / "g.mat").write_bytes(huge)
    assert "(20000, 60000) is past the limit" in refusal(tmp_path / "g.mat")


def test_a_shape_that_the_entries_do_not_fill_is_refused(tmp_path):
    content = (INPUT / "G.mat").read_bytes()
    wider = content.replace(struct.pack("<2i", 2, 6), struct.pack("<2i", 2, 7))
    (tmp_path / "g.mat").write_bytes(wider)
    assert "damaged" in refusal(tmp_path / "g.mat")


def test_the_oldest_mat_files_are_named(tmp_path):
    scipy.io.savemat(tmp_path / "g.mat", {"G": G}, format="4")
    assert "version 4; save it with -v7" in refusal(tmp_path / "g.mat")


def test_a_workbook_is_not_taken_for_an_npz(tmp_path):
    with zipfile.ZipFile(tmp_path / "g.xlsx", "w") as archive:
        archive.writestr("xl/workbook.xml", "<workbook/>")
    assert "save it as CSV" in refusal(tmp_path / "g.xlsx")
