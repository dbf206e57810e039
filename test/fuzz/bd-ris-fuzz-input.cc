// SPDX-License-Identifier: GPL-2.0-or-later

// A libFuzzer target for all that we parse ourselves. Any bytes must give either a result that
// keeps the readers' promises, or an Error of one line that names the file. test/fuzz/run builds
// and runs it.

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
CheckMessage(const std::string& message)
{
    Require(StartsWith(message, "file:") && !Contains(message, "\n"));
}

void
CheckTrace(const std::string& bytes, bool withOptions)
{
    const TraceRequest plain{"file", "", 0, 1, false, 0, CheckMessage};
    const TraceRequest named{"file", "frame,id,x,-,y", 25, 100, true, 1, CheckMessage};
    std::set<std::string> ids;
    for (const TracedTarget& track : ParseTrace(bytes, withOptions ? named : plain))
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
CheckMatrix(const std::string& bytes, bool withOptions)
{
    const MatrixOptions plain{"", {}, false, CheckMessage};
    const MatrixOptions sliced{"", 1, true, CheckMessage};
    const CMatrix matrix = ParseMatrix(bytes, "file", withOptions ? sliced : plain).matrix;
    Require(matrix.size() > 0 && matrix.allFinite());
}

} // namespace

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    for (const auto check : {CheckTrace, CheckMatrix})
    {
        for (const bool withOptions : {false, true})
        {
            try
            {
                check(std::string(data, data + size), withOptions);
            }
            catch (const Error& error)
            {
                CheckMessage(error.what());
            }
        }
    }
    return 0;
}
