// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-test-files.h"
#include "bd-ris-test.h"

#include "ns3/bd-ris-limits.h"
#include "ns3/bd-ris-matrix-file.h"

#include <csignal>
#include <cstring>
#include <iostream>
#include <sys/resource.h>

using namespace ns3;
using namespace ns3::bdris;
using namespace std::complex_literals;
namespace fs = std::filesystem;

namespace
{

test::Suite g_suite("bd-ris-matrix-file");

CMatrix
Read(const std::string& bytes)
{
    return ReadMatrix(test::ScratchFolder().Write("g", bytes));
}

bool
Same(const CMatrix& a, const CMatrix& b)
{
    return a.rows() == b.rows() && a.cols() == b.cols() && a == b;
}

CMatrix
Sample()
{
    return (CMatrix(2, 3) << 1.5 + 2i, -0.25 - 1i, 4, 8i, 0.5 - 7i, -3).finished();
}

std::string
Npy(const std::string& name)
{
    return test::ContentOf(test::SourcePath("test/data/npy/" + name + ".npy"));
}

BD_RIS_TEST(EveryDialectGivesTheSameMatrix)
{
    for (const char* text : {
             "1.5+2j,-2.5e-1-1j,4+0j\n0+8j,0.5-7j,-3+0j\n",
             "1.5+2i,-0.25-1i,4\r\n0+8i,0.5-7i,-3",
             " (1.5e+00+2.0e+00j)  (-2.5e-01-1e+00j)  (4+0j)\n (0+8j)  (5e-01-7j)  (-3-0j)\n",
             "# header\n (1.5+2j), (-0.25+-1j), (4+0j)\n 8j, (0.5+-7j), (-3+0j)\n",
             "\xef\xbb\xbf"
             "1,5+2i;-0,25-i;4\n;;\n8i;0,5-7i;-3\n",
             "1.5 + 2i\t-0.25 - 1i\t4\n8I\t.5 - 7i\t-3.\n",
             "1.5+2j,\t-0.25-1j,\t4,\n8j,\t0.5-7j,\t-3,\n",
             "Channel at 28 GHz\n\nVar1,Var2,Var3\n\"1.5+2j\",-0.25-1j,+4\n% note\n8j,0.5-7j,-3\n",
             "\"1,5+2j\",\"-0,25-1j\",4\n8j,\"0,5-7j\",-3\n",
         })
    {
        BD_RIS_EXPECT(Same(Read(text), Sample()), text);
    }
    BD_RIS_EXPECT(Same(Read("1.5 + 2i\n0 + 8i\n"), Sample().col(0)), "one column");
    BD_RIS_EXPECT(Same(Read("0,1\n1,0\n"), (CMatrix(2, 2) << 0, 1, 1, 0).finished()), "swap");
}

BD_RIS_TEST(WhatIsWrongOrAmbiguousNamesItsLine)
{
    for (const auto& [text, words] : std::initializer_list<std::pair<const char*, const char*>>{
             {"", "g:1: the file is empty"},
             {"# none\na,b\n", "g:2: the file ends with no rows"},
             {"1,2\n\n3\n", "g:3: 1 cell, but line 1 has 2"},
             {"1,2\n3,4,5\n", "g:2: 3 cells"},
             {"1,,2\n", "g:1: column 2 is ''"},
             {"NaN,NaN\n1,2\n", "g:1: column 1 is 'NaN'"},
             {"Inf+0i,Inf+0i\n1,2\n", "g:1: column 1"},
             {"1,2\n#N/A,#N/A\n", "g:2: column 1 is '#N/A'"},
             {"1,2\n#DIV/0!,1\n", "g:2: column 1"},
             {"x,2\n1,2\n", "g:1: column 1 is 'x'"},
             {"（1+2j）,（3j）\n1,2\n", "g:1: column 1"},
             {"１,２\n1,2\n", "g:1: column 1"},
             {"j2,j3\n1,2\n", "g:1: column 1"},
             {"1,(0.5)\n", "g:1: column 2"},
             {"1,2\na,b\n", "g:2: column 1 is 'a'"},
             {"1,1+1e999j\n", "g:1: column 2"},
             {"1+2\n", "g:1: column 1"},
             {"1+2+3j\n", "g:1: column 1"},
             {"1--2j\n", "g:1: column 1"},
             {"(1,2);(3,4)\n", "g:1: column 1"},
             {"1,234\t2\n3\t4\n", "g:1: the comma in '1,234' could mark"},
             {"1,5;2\n1.234;4\n", "g:2: numbers have a point on line 2 and a comma on line 1"},
             {"0,1\n(1+2j),(3+4j)\n", "g:1: this row may be column numbers"},
             {"\"\",\"V1\"\n\"1\",1+2i\n", "g:1: the first column labels the rows"},
             {"n,re,im\n0,1,2\n", "g:1: 'im' suggests that a column holds only a part"},
             {"a_re,b_im\n1,2\n", "g:1: 'b_im' suggests"},
             {"# Created by Octave\n# name: a\n1 2\n# name: b\n3 4\n", "Octave's own text"},
             {"re1,im1,re2,im2\n1,2,3,\n", "g:1: 'im1' suggests"},
             {"mag1,phase1\n1,2\n", "g:1: 'phase1' suggests"},
             {"re,im\n1+2j,2\n", "g:1: 'im' suggests"},
             {"! a\n#\tmhz y  MA r 75 ! b\n1 2 3\n", "g:2: this is a Touchstone file"},
             {"[Version] 2.0\n#\n[Number of Ports] 1\n1 2 3\n", "g:3: this is a Touchstone file"},
             {"1,2\n\"3,4\n", "g:2: a quote is never closed"},
             {"MATLAB 5.0 MAT-file", "MAT-file"},
         })
    {
        BD_RIS_EXPECT_REFUSAL(Read(text), words);
    }
    BD_RIS_EXPECT_REFUSAL(ReadMatrix(test::ScratchFolder().Path("none")), "none: cannot read");
    BD_RIS_EXPECT_REFUSAL(ReadMatrix(test::ScratchFolder().Path("")), "directory");
}

BD_RIS_TEST(ReadsWhatNumPySaves)
{
    for (const char* name : {"complex128", "complex64-fortran", "complex128-big-endian"})
    {
        BD_RIS_EXPECT(Same(Read(Npy(name)), Sample()), name);
    }
    const CMatrix real = (CMatrix(2, 3) << 1, -2, 3, -4, 5, -128).finished();
    for (const char* name : {"float32", "float64-version-2", "int8", "int64"})
    {
        BD_RIS_EXPECT(Same(Read(Npy(name)), real), name);
    }
    BD_RIS_EXPECT(Same(Read(Npy("vector")), Sample().row(0).transpose()), "a column");
}

BD_RIS_TEST(RealAndImaginaryColumnsAreJoinedWhereTheHeaderSaysSo)
{
    for (const char* text : {
             "re,im,re,im,re,im\n1.5,2,-0.25,-1,4,0\n0,8,0.5,-7,-3,0\n",
             "Re(h1);Re(h2);Re(h3);Im(h1);Im(h2);Im(h3)\n1,5;-0,25;4;2;-1;0\n0;0,5;-3;8;-7;0\n",
             "# bImag bReal aImag aReal cImag cReal\n2 1.5 -1 -0.25 0 4\n8 0 -7 0.5 0 -3\n",
             "At 28 GHz\nI0,Q0,I1,Q1,I2,Q2\n1.5,2,-0.25,-1,4,0\n0,8,0.5,-7,-3,0\n",
         })
    {
        BD_RIS_EXPECT(Same(Read(text), Sample()), text);
    }
    std::string warning;
    MatrixOptions options;
    options.warn = [&warning](const std::string& doubt) { warning = doubt; };
    const test::ScratchFolder folder;
    ReadMatrixFile(folder.Write("g", "# H 28 GHz\n1,2\n"), options);
    BD_RIS_EXPECT(warning.empty(), warning);
    ReadMatrixFile(folder.Write("g", "# real and imaginary parts in turn\n1,2\n"), options);
    BD_RIS_EXPECT(warning.find("'imaginary' suggests") != std::string::npos, warning);
    for (const char* text : {"h1,h10,h2\n1,2,3\n", "re2,im2,re1,im1\n1,2,3,4\n"})
    {
        warning.clear();
        ReadMatrixFile(folder.Write("g", text), options);
        BD_RIS_EXPECT(warning.find("in the order of the file") != std::string::npos, text);
    }
}

BD_RIS_TEST(OptionsPickAMatrixOrAreRefused)
{
    const auto read = [](const std::string& name, const MatrixOptions& options) {
        return ReadMatrixFile(test::SourcePath("test/data/npy/" + name + ".npy"), options);
    };
    const MatrixFile cube = read("cube", {});
    const std::vector<uint64_t> shape{2, 1, 2};
    BD_RIS_EXPECT(cube.shape == shape && cube.matrix.rows() == 2, "without the axis of length 1");
    BD_RIS_EXPECT(Same(read("cube", {"", 1, false, {}}).matrix, cube.matrix.row(1)), "a slice");
    for (const char* name : {"complex128", "complex64-fortran"})
    {
        BD_RIS_EXPECT(Same(read(name, {"", {}, true, {}}).matrix, Sample().transpose()), name);
    }
    BD_RIS_EXPECT_REFUSAL(read("cube", {"", 2, false, {}}), "--slice, from 0 to 1");
    BD_RIS_EXPECT_REFUSAL(read("vector", {"", 0, false, {}}), "leave out --slice");
    BD_RIS_EXPECT_REFUSAL(read("vector", {"G", {}, false, {}}), "--variable is for");
}

BD_RIS_TEST(NoPartOfAnArchiveOrAMatFilePassesForTheWhole)
{
    const CMatrix channel = ReadMatrix(test::SourcePath("test/data/input/G-2x6.csv"));
    for (const char* name : {"G.mat", "G.npz"})
    {
        const std::string bytes = test::ContentOf(test::SourcePath("test/data/input/") + name);
        if (test::Refusal([&] { Read(bytes); }).find("built without") != std::string::npos)
        {
            std::clog << "skipped: this build cannot read " << name << '\n';
            continue;
        }
        BD_RIS_EXPECT(Same(Read(bytes), channel), name);
        for (size_t size = 20; size < bytes.size(); size += 7)
        {
            BD_RIS_EXPECT_REFUSAL(Read(bytes.substr(0, size)), "cut short");
        }
    }
}

BD_RIS_TEST(RefusesDamagedNpy)
{
    const std::string good = Npy("complex128");
    const auto with = [&](const std::string& from, const std::string& to) {
        return std::string(good).replace(good.find(from), to.size(), to);
    };
    BD_RIS_EXPECT_REFUSAL(Read(good + good), "bytes follow the array");
    BD_RIS_EXPECT_REFUSAL(Read(with("<c16", "|O' ")), "the type '|O'");
    BD_RIS_EXPECT_REFUSAL(Read(with("(2, 3)", "(0, 3)")), "with entries");
    BD_RIS_EXPECT_REFUSAL(Read(with("(2, 3)", "(4611686018427387904, 4)}")), "past the limit");
    BD_RIS_EXPECT_REFUSAL(Read(with("(2, 3)", "(8000, 8000)}")), "cut short");
    BD_RIS_EXPECT_REFUSAL(Read(good.substr(0, good.size() - 2) + "\xf8\x7f"),
                          "[1, 2] is not finite");
    for (size_t size = 6; size < good.size(); ++size)
    {
        BD_RIS_EXPECT_REFUSAL(Read(good.substr(0, size)), "cut short");
    }
}

BD_RIS_TEST(LimitsAreExact)
{
    std::string row;
    for (uint32_t i = 0; i < MAX_ELEMENTS; ++i)
    {
        row += "1,";
    }
    BD_RIS_EXPECT(Read(row).cols() == MAX_ELEMENTS, "the widest row");
    BD_RIS_EXPECT_REFUSAL(Read(row + "1"), "g:1: more than the limit of 65536 columns");
    BD_RIS_EXPECT_REFUSAL(Read(row + row), "g:1: more than the limit of 65536 columns");

    const test::ScratchFolder folder;
    fs::resize_file(folder.Write("sparse", ""), MAX_FILE_BYTES + 1);
    BD_RIS_EXPECT_REFUSAL(ReadMatrix(folder.Path("sparse")), "larger than the limit");
}

BD_RIS_TEST(WrittenMatricesComeBackBitForBit)
{
    const auto normal = test::Normal(1);
    CMatrix matrix(3, 4096);
    for (Eigen::Index i = 0; i < matrix.size(); ++i)
    {
        matrix(i) = {normal() * std::pow(10, 40 * normal()), normal()};
    }
    matrix(0) = {-0.0, -0.0};
    matrix(1) = {5e-324, -1.7976931348623157e308};
    const test::ScratchFolder folder;
    for (const char* name : {"phi.csv", "phi.npy"})
    {
        WriteMatrix(folder.Path(name), matrix);
        const CMatrix back = ReadMatrix(folder.Path(name));
        BD_RIS_EXPECT(Same(back, matrix) && std::signbit(back(0).real()) &&
                          std::signbit(back(0).imag()),
                      name);
    }
    WriteMatrix(folder.Path("phi.csv"), Sample());
    BD_RIS_EXPECT(test::ContentOf(folder.Path("phi.csv")) ==
                      "1.5+2j,-0.25-1j,4+0j\n0+8j,0.5-7j,-3+0j\n",
                  "text");
}

BD_RIS_TEST(AFailedWriteLeavesTheOldFile)
{
    const test::ScratchFolder folder;
    const std::string path = folder.Write("phi.csv", "old");
    BD_RIS_EXPECT_REFUSAL(WriteMatrix(path, CMatrix::Constant(1, 1, NAN)), "not finite");
    BD_RIS_EXPECT_REFUSAL(WriteMatrix(path, CMatrix()), "empty");
    BD_RIS_EXPECT_REFUSAL(WriteMatrix(folder.Path("no/phi.csv"), Sample()), "cannot write");
    BD_RIS_EXPECT_REFUSAL(WriteMatrix(folder.Path(""), Sample()), "cannot write");

    // A limit on file size stands in for a full disk.
    rlimit usual{};
    getrlimit(RLIMIT_FSIZE, &usual);
    const rlimit small{1000, usual.rlim_max};
    const auto handler = std::signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &small);
    const std::string message = test::Refusal([&] { WriteMatrix(path, CMatrix::Ones(64, 64)); });
    setrlimit(RLIMIT_FSIZE, &usual);
    std::signal(SIGXFSZ, handler);

    BD_RIS_EXPECT(message == path + ": cannot write: " + std::strerror(EFBIG), message);
    BD_RIS_EXPECT(test::ContentOf(path) == "old", "the old file");
    BD_RIS_EXPECT(std::distance(fs::directory_iterator(folder.Path("")), {}) == 1, "no draft left");
}

BD_RIS_TEST(WritingKeepsLinksAndPermissions)
{
    const test::ScratchFolder folder;
    const auto mode = fs::perms::owner_read | fs::perms::owner_write;
    fs::permissions(folder.Write("real.csv", "old"), mode);
    fs::create_symlink("real.csv", folder.Path("link.csv"));
    WriteMatrix(folder.Path("link.csv"), Sample());
    BD_RIS_EXPECT(fs::is_symlink(folder.Path("link.csv")), "still a link");
    BD_RIS_EXPECT(Same(ReadMatrix(folder.Path("real.csv")), Sample()), "written through it");
    BD_RIS_EXPECT(fs::status(folder.Path("real.csv")).permissions() == mode, "still private");
}

} // namespace
