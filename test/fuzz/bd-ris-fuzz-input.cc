// SPDX-License-Identifier: GPL-2.0-or-later

// A libFuzzer target for every reader. Any bytes must give either a result that keeps the readers'
// promises, or an Error of one line that names the file. test/fuzz/run builds and runs it.

#include "../../io/detail/bd-ris-matrix-formats.h"
#include "../../io/detail/bd-ris-text.h"
#include "../../io/detail/bd-ris-trace.h"

#include <cmath>
#include <cstdlib>
#include <set>

using namespace ns3::bdris;
using namespace ns3::bdris::detail;

namespace
{

void
Require(bool condition)
{
    if (!condition)
    {
        std::abort();
    }
}

void
CheckTrace(const std::string& bytes)
{
    std::set<std::string> ids;
    for (const TracedTarget& track : ParseTrace(bytes, "file"))
    {
        Require(!track.id.empty() && ids.insert(track.id).second && !track.samples.empty());
        int64_t last = -1;
        for (const Sample& sample : track.samples)
        {
            Require(sample.time > last && sample.time <= static_cast<int64_t>(MAX_SECONDS * 1e9));
            last = sample.time;
            for (const double coordinate : sample.position)
            {
                Require(std::abs(coordinate) <= MAX_METRES + 1);
            }
        }
    }
    Require(!ids.empty());
}

void
CheckMatrix(const std::string& bytes)
{
    const CMatrix matrix = ParseMatrix(bytes, "file");
    Require(matrix.size() > 0 && matrix.allFinite());
}

} // namespace

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    for (const auto check : {CheckTrace, CheckMatrix})
    {
        try
        {
            check(std::string(data, data + size));
        }
        catch (const Error& error)
        {
            Require(StartsWith(error.what(), "file:") && !Contains(error.what(), "\n"));
        }
    }
    return 0;
}
