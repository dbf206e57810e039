// SPDX-License-Identifier: GPL-2.0-or-later

// Times the module, each figure beside a baseline from the same run.

#include "bd-ris-benchmark/bd-ris-benchmark-table.h"
#include "bd-ris-benchmark/bd-ris-design-benchmark.h"
#include "bd-ris-benchmark/bd-ris-loop-benchmark.h"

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
    Flags flags(__FILE__, "Prints the module's speed and memory against their targets.");
    flags.Add("trace", "The trace of pedestrians on which the closed loop is timed", trace);
    flags.Add("street", "The scene in which reflections are timed", street);
    flags.Add("part",
              "The part of the benchmark to run",
              part,
              {"all", "loop", "settings", "street", "link", "design"});
    flags.Parse(argc, argv);

    benchmark::PrintHeading(std::cout);
    // First, while the process that the runs are forked from is still small.
    if (part == "all" || part == "loop")
    {
        BenchmarkLoop(std::cout, trace);
    }
    if (part == "all" || part == "settings")
    {
        BenchmarkSettings(std::cout);
    }
    if (part == "all" || part == "street")
    {
        BenchmarkStreet(std::cout, street);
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
