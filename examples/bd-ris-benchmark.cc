// SPDX-License-Identifier: GPL-2.0-or-later

// Times the module, each figure beside a baseline from the same run.

#include "bd-ris-benchmark/bd-ris-benchmark-table.h"
#include "bd-ris-benchmark/bd-ris-design-benchmark.h"
#include "bd-ris-benchmark/bd-ris-loop-benchmark.h"

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-flags.h"

#include <iostream>

using namespace ns3::bdris;

namespace
{

int
Main(int argc, char** argv)
{
    std::string trace = "../shared/data/zara01.csv";
    std::string street = "../shared/places/street/scene.toml";
    std::string part = "all";
    std::string versus;
    uint32_t tries = 5;
    Flags flags(__FILE__, "Prints the module's speed and memory, each beside a baseline.");
    flags.Add("trace", "The trace of pedestrians on which the closed loop is timed", trace);
    flags.Add("street", "The scene in which reflections are timed", street);
    flags.Add("versus", "Another build's bd-ris-tracking, to time beside this build's", versus);
    flags.Add("tries", "How often each simulation runs; its least time counts", tries, 1, 100);
    flags.Add("part",
              "The part of the benchmark to run",
              part,
              {"all", "versus", "loop", "settings", "street", "city", "link", "design"});
    flags.Parse(argc, argv);
    if (versus.empty() ? part == "versus" : part != "versus" && part != "all")
    {
        throw Error("--versus=PROGRAM goes with --part=versus, which needs it, or with --part=all");
    }

    benchmark::PrintHeading(std::cout);
    const auto count = static_cast<int>(tries);
    // Simulations come first, while the process that they are forked from is still small.
    if (!versus.empty())
    {
        BenchmarkVersus(std::cout, versus, trace, count);
    }
    if (part == "all" || part == "loop")
    {
        BenchmarkScale(std::cout, count);
        BenchmarkTrace(std::cout, trace, count);
    }
    if (part == "all" || part == "settings")
    {
        BenchmarkSettings(std::cout, count);
    }
    if (part == "all" || part == "street")
    {
        BenchmarkStreet(std::cout, street, count);
    }
    if (part == "all" || part == "city")
    {
        BenchmarkCity(std::cout, count);
    }
    if (part == "all" || part == "link")
    {
        BenchmarkDataLink(std::cout);
    }
    if (part == "all" || part == "design")
    {
        BenchmarkDesign(std::cout);
    }
    return 0;
}

} // namespace

int
main(int argc, char** argv)
{
    return GuardedMain(argc, argv, Main);
}
